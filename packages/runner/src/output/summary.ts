import type { Row, ScenarioResult } from "../results";
import { formatWithError } from "./digits";
import { describeQuantity } from "./labels";

const MOST_QUANTITIES = 2;

/** A result in one line: each quantity's value, or its least and greatest over the points. */
export function summarise({ rows, expectations }: ScenarioResult): string {
  const quantities = [...new Set(rows.map(describeQuantity))];
  const parts = quantities.slice(0, MOST_QUANTITIES).map((quantity) => {
    return `${quantity} ${span(rows.filter((row) => describeQuantity(row) === quantity))}`;
  });
  const optima = rows.flatMap(({ optimum, point }) =>
    optimum ? [`${optimum.name} = ${point[optimum.name]}`] : [],
  );
  if (optima.length === 1) parts.unshift(optima[0]);
  if (quantities.length > MOST_QUANTITIES) parts.push("…");
  if (rows.some(({ value }) => value === null)) parts.push("incomplete");
  else if (rows.some(({ converged }) => !converged)) parts.push("accuracy missed");
  if (expectations.length > 0) parts.push(expectations.every(({ passed }) => passed) ? "passed" : "failed");
  return parts.join(" · ");
}

function span(rows: readonly Row[]): string {
  const found = rows
    .flatMap(({ value, error }) => (value === null ? [] : [{ value, error }]))
    .sort((a, b) => a.value - b.value);
  if (found.length === 0) return "has no value";
  const [least, most] = [found[0], found[found.length - 1]].map(({ value, error }) =>
    error === null ? `${formatWithError(value, error)} (error unknown)` : formatWithError(value, error),
  );
  return rows.length === 1 ? `= ${least}` : `from ${least} to ${most}`;
}
