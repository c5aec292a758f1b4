import { describe, expect, test } from "vitest";
import { netOf, solve } from "../../src";
import { NOT_SMOOTH } from "../../src/engines/transform";
import { METHODS } from "../../src/methods";
import { featuresOf } from "../../src/process/features";
import { RUIN } from "../support/models";
import { methodsFor, PROBLEMS } from "./consistency-problems";

/** Twice a 95% interval is nearly four standard errors. */
const reach = ({ error, errorKind }) => (errorKind === "confidence" ? 2 * error : error);

describe.each(Object.entries(PROBLEMS))("%s", (_, problem) => {
  test("every method that applies agrees with every other, within their errors", () => {
    const answers = methodsFor(problem).map((kind) =>
      solve({ ...problem, method: { kind }, quantity: RUIN }),
    );
    // So few claims of set sizes are too rough for the transform. It must say so, and its error must still hold.
    const features = featuresOf(netOf(problem.model), problem.horizon);
    const isRough = features.some((feature) =>
      ["discreteClaims", "mixedClaims", "sharedSize"].includes(feature),
    );
    const short = answers.filter(({ value, converged }) => value === null || !converged);
    expect(short.filter(({ notes }) => !(isRough && notes.includes(NOT_SMOOTH)))).toEqual([]);
    const withErrors = answers.filter(({ error }) => error !== null);
    expect(withErrors.length).toBeGreaterThan(1);
    for (const one of withErrors) {
      for (const other of withErrors) {
        expect(Math.abs(one.value - other.value), JSON.stringify([one, other])).toBeLessThanOrEqual(
          reach(one) + reach(other),
        );
      }
    }
  });
});

test("every method applies to at least one of the problems", () => {
  const used = new Set(Object.values(PROBLEMS).flatMap(methodsFor));
  expect(METHODS.map(({ name }) => name).filter((name) => !used.has(name))).toEqual([]);
});
