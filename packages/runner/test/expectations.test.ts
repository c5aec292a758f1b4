import type { Condition } from "@ruin/language";
import { expect, test } from "vitest";
import { judgeExpectations } from "../src/expectations";
import { exponentialPoint, plan, row } from "./fixtures";

function judge(condition: Condition, ...rows: ReturnType<typeof row>[]) {
  const checks = [{ expectation: 0, quantity: 0, condition }];
  const points = rows.map((_, capital) => exponentialPoint(capital, 2, { checks }));
  return judgeExpectations(plan(points, { expectations: ["it"] }), rows)[0];
}

test.each([
  ["<", 0.27, undefined],
  ["<", 0.255, "undecided"],
  ["<", 0.245, "undecided"],
  ["<", 0.23, "not below 0.23"],
  [">=", 0.23, undefined],
  [">", 0.245, "undecided"],
  [">=", 0.27, "not at least 0.27"],
] as const)("0.25 ± 0.01 %s %d", (relation, limit, reason) => {
  const { passed, notes } = judge({ relation, limit }, row());
  expect(passed).toBe(reason === undefined);
  expect(notes).toEqual(reason && [expect.stringContaining(reason)]);
});

test("an exact value on the limit meets only the inclusive relations", () => {
  const relations = ["<", "<=", ">", ">="] as const;
  const verdicts = relations.map((relation) => judge({ relation, limit: 0.25 }, row({ error: 0 })).passed);
  expect(verdicts).toEqual([false, true, false, true]);
});

test("a probability is at least 0 whatever its error", () => {
  expect(judge({ relation: ">=", limit: 0 }, row({ value: 0 })).passed).toBe(true);
  expect(judge({ relation: ">", limit: 0 }, row({ value: 0 })).passed).toBe(false);
});

test("equality compares the value, not its interval", () => {
  expect(judge({ relation: "=", target: 0.2505, tolerance: 1e-3 }, row()).passed).toBe(true);
  expect(judge({ relation: "=", target: 0.255, tolerance: 1e-3 }, row()).notes![0]).toContain(
    "0.005 from 0.255",
  );
});

test("a rough value decides nothing, but a formula that claims no error is taken at its word", () => {
  const unknown = { error: null, errorKind: "none" } as const;
  expect(judge({ relation: "<", limit: 1 }, row({ ...unknown, converged: false })).passed).toBe(false);
  expect(judge({ relation: "<", limit: 1 }, row({ ...unknown, converged: true })).passed).toBe(true);
});

test("one point without a value fails it, and is named", () => {
  expect(judge({ relation: "<", limit: 1 }, row(), row({ value: null }), row())).toEqual({
    text: "it",
    passed: false,
    notes: ["M, capital = 1, c = 2: ruin has no value."],
  });
});
