import { expect, it } from "vitest";
import { associationOf } from "../src";
import { pairCopulaOf } from "./support/pair-copula";

it.each([
  [{ kind: "independent" }, 0, 0, 0],
  [{ kind: "comonotonic" }, 1, 1, 1],
  [{ kind: "clayton", theta: 2 }, 0.5, Math.SQRT1_2, 0],
  [{ kind: "clayton", tau: 0.5, rotated: true }, 0.5, 0, Math.SQRT1_2],
  [{ kind: "clayton", theta: 0 }, 0, 0, 0],
  [{ kind: "clayton", theta: -1 }, -1, 0, 0],
  [{ kind: "clayton", tau: -0.2 }, -0.2, 0, 0],
  [{ kind: "gumbel", theta: 2 }, 0.5, 0, 2 - Math.SQRT2],
  [{ kind: "joe", theta: 2 }, 2 - Math.PI ** 2 / 6, 0, 2 - Math.SQRT2],
  [{ kind: "joe", theta: 1 }, 0, 0, 0],
  [{ kind: "frank", theta: 0 }, 0, 0, 0],
  [{ kind: "gaussian", rho: 0.5 }, 1 / 3, 0, 0],
  [{ kind: "gaussian", rho: 1 }, 1, 1, 1],
  // With one degree of freedom, the tail dependence is 1 - sqrt((1 - rho) / 2).
  [{ kind: "student", rho: 0.5, df: 1 }, 1 / 3, 0.5, 0.5],
  [{ kind: "student", rho: 1, df: 4 }, 1, 1, 1],
  [{ kind: "student", rho: -1, df: 4 }, -1, 0, 0],
  [{ kind: "serial", copula: { kind: "gaussian", rho: -0.5 } }, -1 / 3, 0, 0],
])("%j has its known tau and tail dependence", (spec, tau, lowerTail, upperTail) => {
  expect(associationOf(spec)).toEqual({
    tau: expect.closeTo(tau, 10),
    lowerTail: expect.closeTo(lowerTail, 10),
    upperTail: expect.closeTo(upperTail, 10),
  });
});

it.each([
  { kind: "common_shock", p: 0.7 },
  { kind: "frank", theta: 5 },
  { kind: "frank", theta: -3 },
  { kind: "joe", theta: 3, rotated: true },
  { kind: "student", rho: 0.3, df: 3 },
])("%j meets the definitions", (copula) => {
  const pair = pairCopulaOf({ kind: "serial", copula });
  const { tau, lowerTail, upperTail } = associationOf(copula);
  // tau = 1 - 4 times the integral of the product of the two conditionals. The grids avoid the diagonal.
  const [rows, columns] = [100, 101];
  let sum = 0;
  for (let i = 0.5; i < rows; i++) {
    for (let j = 0.5; j < columns; j++)
      sum += pair.conditional(i / rows, j / columns) * pair.conditional(j / columns, i / rows);
  }
  expect(tau).toBeCloseTo(1 - (4 * sum) / (rows * columns), 2);
  const q = 1e-7;
  expect(lowerTail).toBeCloseTo(pair.cdf(q, q) / q, 3);
  expect(upperTail).toBeCloseTo((pair.cdf(1 - q, 1 - q, q, q) - 1 + 2 * q) / q, 3);
});
