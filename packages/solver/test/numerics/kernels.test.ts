import { expect, test } from "vitest";
import { solve } from "../../src";
import { claimLawOf } from "../../src/laws/claim-law";
import { lawOf } from "../../src/laws/distributions";
import { ClaimTransform } from "../../src/laws/laplace";
import { resample } from "../../src/numerics/interpolation";
import { Random } from "../../src/numerics/random";
import { multiplyRows, SquareMatrix } from "../../src/numerics/row-product";
import { normalCdf } from "../../src/numerics/special";
import { sumCurve } from "../../src/numerics/tabulate";
import { withoutKernels } from "../support/kernels";

test("a seed gives the same draws to the bit with and without WebAssembly", () => {
  const draw = () => {
    const [one, other] = [new Random(7, 3), new Random(8)];
    return Array.from({ length: 6000 }, () => [
      one.exponential(),
      other.normal(),
      one.logExponential(),
      one.gamma(2),
    ]).join();
  };
  expect(draw()).toBe(withoutKernels(draw));
});

test("sums of a tabulated curve are those of the curve itself, also beyond its ends", () => {
  const curves = [
    { low: -8.5, high: 8.5, at: normalCdf },
    { low: -37, high: 4, at: (x) => Math.exp(-Math.exp(x)) },
  ];
  const random = new Random(1);
  // The longer one does not fit in the kernel's memory.
  for (const groups of [40, 60_000]) {
    const xs = Array.from({ length: 3 * groups }, () => 12 * random.normal());
    [xs[0], xs[4]] = [-Infinity, Infinity];
    const points = new Float64Array(xs.flatMap((x, i) => [x, (1 + (i % 3)) / 6]));
    const cells = { points, ends: new Float64Array(groups).map((_, j) => 3 * j + 3) };
    for (const curve of curves) {
      const compute = () => sumCurve(curve, -0.7, 0.3, cells);
      for (const sums of [compute(), withoutKernels(compute)]) {
        const misses = sums.map((sum, j) =>
          Math.abs(
            [0, 1, 2].reduce((rest, k) => rest - ((1 + k) / 6) * curve.at(0.3 - 0.7 * xs[3 * j + k]), sum),
          ),
        );
        expect(misses).toHaveLength(groups);
        expect(misses.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-13);
      }
    }
  }
});

test.each([0.4, 2.25, 9.5])("a shift by %f keeps a polynomial, and stays level past the end", (offset) => {
  const f = (x) => (x / 20 - 1) ** 7 + x / 40;
  const values = new Float64Array(40).map((_, j) => f(j));
  resample(values, offset, 1, 40, 8).forEach((value, j) =>
    expect(value).toBeCloseTo(f(Math.min(j + offset, 39)), 12),
  );
});

test.each([1, 3, 7, 8, 9, 37])("rows times a matrix of size %d, in whole numbers", (size) => {
  const entry = (i, j) => ((3 * i + 5 * j * j) % 11) - 4;
  const matrix = new SquareMatrix(
    size,
    new Float64Array(size * size).map((_, k) => entry(k % size, Math.floor(k / size))),
  );
  for (const count of [0, 1, 2, 5]) {
    const rows = new Float64Array(count * size).map((_, k) => (k * k) % 7);
    const truth = Array.from(rows, (_, k) => {
      const column = k % size;
      return rows
        .subarray(k - column, k - column + size)
        .reduce((sum, x, i) => sum + x * entry(i, column), 0);
    });
    const compute = () => [...multiplyRows(rows, matrix.transposed())];
    expect(compute()).toEqual(truth);
    expect(withoutKernels(compute)).toEqual(truth);
  }
});

test.each([
  [1e-4, 2.5],
  [-0.05, 30],
  [3, 1e4],
])("the transform of gamma claims along the line at %f, up to %f", (damping, highest) => {
  const law = new ClaimTransform(claimLawOf(lawOf({ kind: "gamma", shape: 2.5, scale: 2 })), 1024, 1e-30);
  const frequencies = Float64Array.from({ length: 101 }, (_, j) => highest * (j / 100) ** 3);
  const compute = () => law.along(damping, frequencies);
  for (const [re, im] of [compute(), withoutKernels(compute)]) {
    frequencies.forEach((frequency, j) => {
      // J(s) is (1 + 2 s)^-2.5 - 1 + 5 s.
      const size = Math.hypot(1 + 2 * damping, 2 * frequency) ** -2.5;
      const angle = -2.5 * Math.atan2(2 * frequency, 1 + 2 * damping);
      const miss = Math.hypot(
        re[j] - (size * Math.cos(angle) - 1 + 5 * damping),
        im[j] - (size * Math.sin(angle) + 5 * frequency),
      );
      expect(miss).toBeLessThan(1e-15 + 1e-11 * Math.hypot(damping, frequency));
    });
  }
});

test.each(["ruin", "mean_ruin_time", "mean_deficit"])(
  "%s of a varying book is the same without WebAssembly",
  (kind) => {
    const h = {
      op: "+",
      left: { op: "*", left: 40, right: { op: "t" } },
      right: { op: "*", left: 15, right: { op: "floor", operand: { op: "t" } } },
    };
    const mean = { op: "^", left: 1.1, right: { op: "t" } };
    const model = {
      capital: 20,
      premium: { kind: "schedule", h },
      arrivals: { kind: "poisson", rate: 45 },
      claims: { kind: "exponential", mean },
    };
    const compute = () => solve({ model, horizon: 2.5, quantity: { kind }, method: { kind: "transform" } });
    const [quick, plain] = [compute(), withoutKernels(compute)];
    expect(quick.converged).toBe(true);
    expect(quick.value / plain.value).toBeCloseTo(1, 9);
  },
);
