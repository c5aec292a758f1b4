import { expect } from "vitest";

export * from "./specs";

/** The answer reached its accuracy, and its error covers a truth that is itself known to within `doubt`. */
export function expectCovers(answer, truth, doubt = 0) {
  expect(answer.converged, JSON.stringify(answer)).toBe(true);
  expect(Math.abs(answer.value - truth), `${JSON.stringify(answer)} against ${truth}`).toBeLessThanOrEqual(
    answer.error + doubt,
  );
}
