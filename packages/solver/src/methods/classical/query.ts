import { barrierOf } from "../../engines/grid/barrier";
import { asWholeNumber, TIE } from "../../numerics/common-unit";
import { checkDeadline } from "../../numerics/deadline";
import { incomeOf } from "../../process/income";
import { largestCapital, longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";

/** A cell on a grid. Between `times[k]` and `times[k + 1]`, the claims so far may be at most `top + k` spans. */
export interface Query extends Cell {
  readonly top: number;
  /** From 0 to the horizon. Queries with the same times hold the same array. */
  readonly times: readonly number[];
}

export function longestOf(queries: readonly Query[]): Query {
  return queries.reduce((longest, query) => (query.horizon > longest.horizon ? query : longest));
}

export function highestTop(queries: readonly Query[]): number {
  return queries.reduce((most, { top }) => Math.max(most, top), 0);
}

/** The most spans of claims that can be paid by the horizon. */
export function lastLevel({ top, times }: Query): number {
  return top + times.length - 2;
}

export function queriesOf(problem: RuinProblem, span: number): Query[] {
  const { process, cells, ruinWhen } = problem;
  const longest = longestHorizon(problem);
  const income = longest === Infinity ? undefined : incomeOf(process, longest);
  const slack = TIE * largestCapital(cells);
  const barriers = new Map<string, { atStart: number; times: readonly number[] }>();
  return cells.map((cell) => {
    checkDeadline(problem.deadline);
    const spans = asWholeNumber(cell.capital / span) ?? cell.capital / span;
    const key = `${cell.horizon} ${(spans % 1).toPrecision(13)}`;
    const barrier =
      barriers.get(key) ??
      (income
        ? barrierOf(income, cell.horizon, span, (spans % 1) * span, slack, ruinWhen)
        : { atStart: 0, times: [0, Infinity] });
    barriers.set(key, barrier);
    return { ...cell, top: Math.floor(spans) + barrier.atStart, times: barrier.times };
  });
}
