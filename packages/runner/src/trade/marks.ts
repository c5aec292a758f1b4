// What a treaty is best at, and whether it loses money. Every mark holds whatever the errors hide.
import { traitsOf, type Answer } from "@ruin/solver";
import { groupBy } from "../group-by";
import { describeQuantity } from "../output/labels";
import type { Row } from "../results";
import type { SolvedPoint } from "../solved-points";
import { choicesOf, programmeOf } from "./choices";

export const LOSES = "loses money";
export const MAY_LOSE = "may lose money";
export const PERHAPS = "perhaps ";
export const WITH_PROFIT = " with a profit";

const VIRTUES: Readonly<Record<string, string>> = {
  ruin: "least ruin",
  survival: "least ruin",
  required_capital: "least capital",
  required_loading: "least loading",
  lundberg_bound: "least bound",
  adjustment_coefficient: "largest coefficient",
  expected_profit: "most profit",
};

/** A row, and the treaties behind it. */
interface Rival {
  readonly row: Row;
  readonly programme: string;
  readonly profit: Answer;
}

/** Nothing for a profit that is sure, or not known. */
export function lossMark({ value, error }: Answer): typeof LOSES | typeof MAY_LOSE | undefined {
  if (value === null || value - (error ?? Infinity) > 0) return undefined;
  return value + (error ?? Infinity) < 0 ? LOSES : MAY_LOSE;
}

export function isLossMark(mark: string): boolean {
  return mark === LOSES || mark === MAY_LOSE;
}

/** Whether a row is surely the best at something, and not at a loss. */
export function isAdvice(marks: readonly string[]): boolean {
  return !marks.some(isLossMark) && marks.some((mark) => !mark.startsWith(PERHAPS));
}

/** The marks of the rows that have any. */
export function markRows(
  points: readonly SolvedPoint[],
  profitOf: (point: SolvedPoint) => Answer,
): Map<Row, string[]> {
  const marks = new Map<Row, string[]>();
  const add = (row: Row, mark: string): unknown => marks.set(row, [...(marks.get(row) ?? []), mark]);
  for (const choice of choicesOf(points)) {
    const all = choice.flatMap((point) => {
      const [programme, profit] = [programmeOf(point), profitOf(point)];
      return point.rows.map((row): Rival => ({ row, programme, profit }));
    });
    const found = all.filter(({ row }) => row.value !== null);
    for (const rivals of groupBy(found, ({ row }) => describeQuantity(row)))
      for (const [row, mark] of virtuesAmong(rivals)) add(row, mark);
  }
  for (const point of points) {
    const mark = lossMark(profitOf(point));
    if (mark) for (const row of point.rows) add(row, mark);
  }
  return marks;
}

/** Where the least risk is bought at a loss, the best of those that make a profit is marked too. */
function virtuesAmong(rivals: readonly Rival[]): [Row, string][] {
  const { quantity } = rivals[0].row;
  const traits = traitsOf(quantity);
  if (!traits?.better || countProgrammes(rivals) < 2) return [];
  const sign = traits.better === "lower" ? 1 : -1;
  const virtue = VIRTUES[quantity] ?? `${sign > 0 ? "least" : "largest"} ${traits.label.toLowerCase()}`;
  const marked = (leaders: readonly Rival[], mark: string): [Row, string][] =>
    leaders.map(({ row }) => [row, countProgrammes(leaders) > 1 ? PERHAPS + mark : mark]);

  const leaders = leadersAmong(rivals, sign);
  const needsSecond =
    leaders.some(({ profit }) => lossMark(profit)) && rivals.every(({ profit }) => profit.value !== null);
  const profitable = needsSecond ? rivals.filter(({ profit }) => !lossMark(profit)) : [];
  return [...marked(leaders, virtue), ...marked(leadersAmong(profitable, sign), virtue + WITH_PROFIT)];
}

/** A model without a treaty has the same row at every value of a sweep over the terms, and is no rival of itself. */
function countProgrammes(rivals: readonly Rival[]): number {
  return new Set(rivals.map(({ programme }) => programme)).size;
}

/** Those that no other beats by more than both their errors. */
function leadersAmong(rivals: readonly Rival[], sign: number): Rival[] {
  // An unknown error makes these NaN, and so decides nothing.
  const endOf = ({ row: { value, error } }: Rival, side: number): number =>
    sign * (value ?? NaN) + side * (error ?? NaN);
  const assured = rivals.reduce((least, rival) => Math.min(least, endOf(rival, 1)), Infinity);
  return rivals.filter((rival) => endOf(rival, -1) <= assured);
}
