// The cost and the profit in a table that compares treaties, and what they and the marks mean.
import type { Row, Trade } from "../results";
import { LOSES, MAY_LOSE, PERHAPS, WITH_PROFIT } from "../trade/marks";
import { describeFigures, figureText, lastPlace } from "./figures";
import { formatAmount, whyNotFound } from "./labels";

const MOST_REASONS = 3;

const MEANINGS = {
  cost: "the reinsurers' initial premiums",
  profit: "the premium, less all expected reinsurance premiums and retained claims",
};

export interface TradeColumns {
  readonly headings: readonly string[];
  cellsOf(row: Row): string[];
  readonly notes: readonly string[];
}

/** The power of ten that the costs and the profits are rounded to. The cost of a remote layer needs no digits of its own. */
export function placeOfTrades(trades: readonly Trade[]): number {
  const sizes = trades.flatMap(({ cost, profit }) => [cost.value, profit.value]);
  return lastPlace([sizes.reduce<number>((most, size) => Math.max(most, Math.abs(size ?? 0)), 0)]);
}

/** A column without any value is left out, as the profit is where there is no premium. */
export function tradeColumns(rows: readonly Row[]): TradeColumns {
  const trades = rows.flatMap(({ trade }) => trade ?? []);
  const columns = (["cost", "profit"] as const).filter((column) =>
    trades.some((trade) => trade[column].value !== null),
  );
  const place = placeOfTrades(trades);
  const answers = trades.flatMap((trade) => columns.map((column) => trade[column]));
  const reasons = trades.flatMap((trade) =>
    (["cost", "profit"] as const).flatMap((column) =>
      trade[column].value === null ? [`No value for the ${column}: ${whyNotFound(trade[column])}`] : [],
    ),
  );
  return {
    headings: columns,
    cellsOf: ({ trade }) => columns.map((column) => (trade ? figureText(trade[column], place) : "")),
    notes: [
      ...columns.map((column) => `${column}: ${MEANINGS[column]}, ${describeSpans(trades)}.`),
      ...(columns.length > 0 ? [describeFigures(place, answers)] : []),
      ...[...new Set(reasons)].slice(0, MOST_REASONS),
      ...[...new Set(trades.flatMap(({ marks }) => marks))].map((mark) => `${mark}: ${meaningOf(mark)}`),
    ],
  };
}

/** As in `by time 5`. */
export function describeSpans(trades: readonly Trade[]): string {
  const [{ horizon }] = trades;
  if (trades.some((trade) => trade.horizon !== horizon))
    return "up to each row's horizon, or in the first year of an infinite one";
  return horizon === 1 ? "in the first year" : `by time ${formatAmount(horizon)}`;
}

function meaningOf(mark: string): string {
  if (mark === LOSES) return "the expected profit is below 0.";
  if (mark === MAY_LOSE) return "the expected profit cannot be told from 0.";
  const among = mark.endsWith(WITH_PROFIT) ? "that make one" : "with a value";
  return mark.startsWith(PERHAPS)
    ? `of the treaties ${among}, one of these has it, but they agree within their errors.`
    : `of the treaties ${among}, by more than the errors.`;
}
