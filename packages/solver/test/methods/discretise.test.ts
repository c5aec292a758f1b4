import { expect, test } from "vitest";
import { lawOf } from "../../src";
import { discretise } from "../../src/engines/grid/discretise";
import { claimLawOf } from "../../src/laws/claim-law";
import { constant, exponential, pareto } from "../support/models";

const [SPAN, COUNT] = [0.01, 5000];
const ofExponential = (x) => (Math.exp(-x) * -Math.expm1(-SPAN)) / SPAN;
const withAtom = (x) => ({
  kind: "mixture",
  weights: [1 - 1e-6, 1e-6],
  parts: [exponential(1), constant(x)],
});

/** Each with the mean of its survival function over the cell from x. */
test.each([
  [exponential(1), ofExponential],
  [pareto(2, 1), (x) => 1 / ((1 + x) * (1 + x + SPAN))],
  [{ kind: "pareto1", shape: 2, min: 7 }, (x) => (x < 6.999 ? 1 : 49 / (x * (x + SPAN)))],
  [
    withAtom(3.333),
    (x) => (1 - 1e-6) * ofExponential(x) + 1e-6 * Math.min(1, Math.max(0, (3.333 - x) / SPAN)),
  ],
])("every cell of %j keeps its digits, however far out", (claims, meanFrom) => {
  const tail = discretise(claimLawOf(lawOf(claims)), SPAN, COUNT);
  expect(tail).toHaveLength(COUNT);
  const worst = tail.reduce((most, mean, j) => Math.max(most, Math.abs(mean / meanFrom(j * SPAN) - 1)), 0);
  expect(worst).toBeLessThan(3e-12);
});
