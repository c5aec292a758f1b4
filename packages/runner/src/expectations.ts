import type { Condition, ScenarioPlan } from "@ruin/language";
import { traitsOf } from "@ruin/solver";
import { formatWithError } from "./output/digits";
import { describePoint, describeQuantity } from "./output/labels";
import type { ExpectationResult, Row } from "./results";

const FAILURES_LISTED = 5;

const RELATIONS = {
  "<": { words: "below", holds: (value: number, limit: number) => value < limit },
  "<=": { words: "at most", holds: (value: number, limit: number) => value <= limit },
  ">": { words: "above", holds: (value: number, limit: number) => value > limit },
  ">=": { words: "at least", holds: (value: number, limit: number) => value >= limit },
};

/** An expectation passes if it holds at every point. */
export function judgeExpectations(plan: ScenarioPlan, rows: readonly Row[]): ExpectationResult[] {
  const failures = plan.expectations.map((): string[] => []);
  let firstRow = 0;
  for (const point of plan.points) {
    for (const { expectation, quantity, condition } of point.checks) {
      const failure = whyNot(condition, rows[firstRow + quantity]);
      if (failure) failures[expectation].push(`${describePoint(point)}: ${failure}`);
    }
    firstRow += point.quantities.length;
  }
  return plan.expectations.map((text, index) => {
    const found = failures[index];
    if (found.length === 0) return { text, passed: true };
    const notes = found.slice(0, FAILURES_LISTED);
    if (found.length > notes.length) notes.push(`It fails at ${found.length} points in all.`);
    return { text, passed: false, notes };
  });
}

function whyNot(condition: Condition, row: Row): string | undefined {
  const { value, error } = row;
  if (value === null) return `${describeQuantity(row)} has no value.`;
  if (error === null && !row.converged)
    return `${describeQuantity(row)} was cut short with only a rough value, which decides nothing.`;
  const found = (): string => `${describeQuantity(row)} is ${formatWithError(value, error)}`;

  if (condition.relation === "=") {
    const distance = Math.abs(value - condition.target);
    if (distance <= condition.tolerance) return undefined;
    return `${found()}, which is ${Number(distance.toPrecision(3))} from ${tidy(condition.target)}.`;
  }

  const { words, holds } = RELATIONS[condition.relation];
  const [least, most] = traitsOf(row.quantity)?.range ?? [-Infinity, Infinity];
  const ends = [value - (error ?? 0), value + (error ?? 0)].map((end) =>
    Math.min(most, Math.max(least, end)),
  );
  const verdicts = ends.map((end) => holds(end, condition.limit));
  if (verdicts.every(Boolean)) return undefined;
  const claim = `${words} ${tidy(condition.limit)}`;
  return verdicts.some(Boolean)
    ? `${found()}, so the error leaves it undecided whether it is ${claim}.`
    : `${found()}, which is not ${claim}.`;
}

/** Without the rounding of binary arithmetic, as in 0.1 + 0.2. */
function tidy(limit: number): number {
  return Number(limit.toPrecision(15));
}
