// Expected profit against risk, for the treaties that a scenario compares.
import { traitsOf, type Answer } from "@ruin/solver";
import { groupBy } from "../group-by";
import { formatWithError, supportedDigits } from "../output/digits";
import { figureText } from "../output/figures";
import { describeQuantity } from "../output/labels";
import { describeSpans, placeOfTrades } from "../output/trade-columns";
import type { Row, Trade } from "../results";
import type { SolvedPoint } from "../solved-points";
import { spreadEvenly } from "../spread-evenly";
import { choicesOf, programmeOf } from "../trade/choices";
import { efficientAmong, type Range } from "../trade/efficient";
import { LOSES } from "../trade/marks";
import { sentences } from "./charts";
import type { ChartPoint, ChartView, SeriesView } from "./model";
import { quantityLabel } from "./sentence";

const MOST_CHOICES = 4;
const MOST_POINTS = 400;
/** Each choice has its own colour, but not that of ruin, which marks the treaties that lose money. */
const COLOURS = [0, 2, 3, 4];
/** More cover always lowers these, so the table ranks none of them. Against the profit they show a trade. */
const RISKS_OF_TOTAL = [
  "value_at_risk",
  "tail_value_at_risk",
  "sd_total",
  "total_above",
  "stop_loss_premium",
];
/** Of the width of the points, on each side, so that none lies on the frame. */
const MARGIN = 0.06;

type Found = { readonly value: number; readonly error: number };
type Candidate = Row & Found & { readonly trade: Trade & { readonly profit: Found } };

function isFound({ value, error }: Answer): boolean {
  return value !== null && error !== null && Number.isFinite(value + error);
}

function isCandidate(row: Row): row is Candidate {
  return isFound(row) && !!row.trade && isFound(row.trade.profit);
}

function isRisk({ quantity }: Row): boolean {
  return (
    RISKS_OF_TOTAL.includes(quantity) || (quantity !== "expected_profit" && !!traitsOf(quantity)?.better)
  );
}

/** Against the required capital if that is reported, and otherwise against the first risk that is. */
export function tradeCharts(points: readonly SolvedPoint[]): ChartView[] {
  const risks = points.flatMap(({ rows }) => rows).filter((row) => isCandidate(row) && isRisk(row));
  const risk = risks.find(({ quantity }) => quantity === "required_capital") ?? risks.at(0);
  if (!risk) return [];
  const name = describeQuantity(risk);
  const choices = choicesOf(points)
    .map((choice) =>
      groupBy(choice, programmeOf)
        .flatMap(([{ rows }]) => rows.filter((row) => describeQuantity(row) === name))
        .filter(isCandidate),
    )
    .filter((rows) => rows.length > 1);
  if (choices.length === 0) return [];

  const shown = spreadEvenly(choices, MOST_CHOICES);
  const all = shown.flat();
  const trades = all.map(({ trade }) => trade);
  const place = placeOfTrades(trades);
  const label = quantityLabel(risk);
  const drawn = shown.map((rows) => {
    const efficient = efficientAmong(rows, rangesOf);
    const others = rows.filter((row) => !efficient.has(row));
    const pointOf = (row: Candidate): ChartPoint =>
      treatyPoint(row, describeAmong(row, rows, true), label, place);
    const pointsOf = (members: readonly Candidate[]): ChartPoint[] =>
      spreadEvenly(
        members.toSorted((a, b) => a.value - b.value),
        MOST_POINTS,
      ).map(pointOf);
    return {
      which: shown.length > 1 ? `: ${describeAmong(rows[0], rows, false)}` : "",
      efficient: pointsOf([...efficient]),
      others: pointsOf(others),
      losing: pointsOf(rows.filter(({ trade }) => trade.marks.includes(LOSES))),
      isThinned: Math.max(efficient.size, others.length) > MOST_POINTS,
    };
  });
  const losing = drawn.flatMap(({ losing }) => losing).map((point) => ({ ...point, label: undefined }));
  const series = [
    ...drawn.flatMap(({ which, efficient, others }, index): SeriesView[] => [
      { label: `Efficient${which}`, colour: COLOURS[index], points: efficient },
      { label: `Beaten${which}`, role: "beaten", colour: COLOURS[index], points: others },
    ]),
    { label: "Loses money", role: "ruined" as const, lines: [], points: losing },
  ].filter(({ points }) => points.length > 0);

  const largest = (measure: (row: Candidate) => number): number =>
    all.reduce((most, row) => Math.max(most, measure(row)), -Infinity);
  const [left, right] = [-largest(({ value }) => -value), largest(({ value }) => value)];
  const worst = (errorOf: (row: Candidate) => number): string =>
    `± ${supportedDigits(0, largest(errorOf)).error}`;
  const margin = MARGIN * (right - left);
  const [least, most] = traitsOf(risk.quantity)?.range ?? [-Infinity, Infinity];
  const missing = points.length - points.filter(({ rows }) => rows.some(isCandidate)).length;
  return [
    {
      id: "trade",
      title: `Expected profit against ${label.replace(/^(?!Lundberg)./, (first) => first.toLowerCase())}`,
      xLabel: label,
      yLabel: "Expected profit",
      fitsData: true,
      xRange: margin > 0 ? [Math.max(least, left - margin), Math.min(most, right + margin)] : undefined,
      series,
      levels: losing.length > 0 ? [{ y: 0, label: "break-even" }] : [],
      caption: sentences([
        `The profit is that ${describeSpans(trades)}.`,
        "A treaty is efficient unless, whatever the errors, another is better on one count and no worse on the other.",
        `Each point is to ${worst(({ error }) => error)} across and ${worst(({ trade }) => trade.profit.error)} up, or better.`,
        shown.length < choices.length && `Showing ${shown.length} of ${choices.length} comparisons.`,
        drawn.some(({ isThinned }) => isThinned) && "Not every treaty is drawn.",
        missing > 0 && `Left out for want of a value or an error: ${missing} of ${points.length}.`,
      ]),
    },
  ];
}

/** Its risk and its loss, of both of which less is better. */
function rangesOf({ quantity, value, error, trade: { profit } }: Candidate): [Range, Range] {
  const risk = traitsOf(quantity)?.better === "higher" ? -value : value;
  return [
    [risk - error, risk + error],
    [-profit.value - profit.error, -profit.value + profit.error],
  ];
}

function treatyPoint(row: Candidate, name: string, risk: string, place: number): ChartPoint {
  const { cost, profit } = row.trade;
  return {
    x: row.value,
    y: profit.value,
    low: profit.value - profit.error,
    high: profit.value + profit.error,
    label: name,
    place: `${name}\n${risk}: ${formatWithError(row.value, row.error)}`,
    text: `a profit of ${figureText(profit, place)}, at a cost of ${figureText(cost, place)}`,
    marked: true,
  };
}

/** A row by what tells it from its rivals, or else by what they all share. */
function describeAmong(row: Row, rivals: readonly Row[], isOwn: boolean): string {
  const isTold = (read: (row: Row) => unknown): boolean =>
    rivals.some((rival) => read(rival) !== read(row)) === isOwn;
  const swept = Object.entries(row.point).filter(([name]) => isTold(({ point }) => point[name]));
  return [
    ...(isTold(({ model }) => model) ? [row.model] : []),
    ...swept.map(([name, value]) => (name === "reinsurance" ? String(value) : `${name} = ${value}`)),
  ].join(", ");
}
