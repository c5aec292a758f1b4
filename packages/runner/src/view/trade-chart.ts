// Expected profit against risk, for the treaties that a scenario compares.
import { traitsOf, treatiesOf, type Answer, type RiskModel } from "@ruin/solver";
import { groupBy } from "../group-by";
import { formatWithError, supportedDigits } from "../output/digits";
import { figureText } from "../output/figures";
import { describeQuantity, describeTreaty } from "../output/labels";
import { describeSpans, placeOfTrades } from "../output/trade-columns";
import type { Row, Trade } from "../results";
import type { SolvedPoint } from "../solved-points";
import { spreadEvenly } from "../spread-evenly";
import { choicesOf, programmeOf } from "../trade/choices";
import { efficientAmong, type Range } from "../trade/efficient";
import { LOSES } from "../trade/marks";
import { sentences } from "./charts";
import type { ChartPoint, ChartView, SeriesView } from "./model";
import { inSentence, quantityLabel } from "./sentence";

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
/** Of the width of the points, so that none lies on the frame and the last has room for its name. */
const [LEFT_MARGIN, RIGHT_MARGIN] = [0.06, 0.22];

type Found = { readonly value: number; readonly error: number };
type Known = Found & { readonly trade: Trade & { readonly profit: Found } };
type Candidate = Row & Known & { readonly gross: RiskModel };

function isFound({ value, error }: Answer): boolean {
  return value !== null && error !== null && Number.isFinite(value + error);
}

function isCandidate<Given extends Row>(row: Given): row is Given & Known {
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
  const rivals = choicesOf(points).map((choice) =>
    groupBy(choice, programmeOf).flatMap(([{ rows, problem }]) =>
      rows.filter((row) => describeQuantity(row) === name).map((row) => ({ ...row, gross: problem.model })),
    ),
  );
  const choices = rivals.map((rows) => rows.filter(isCandidate)).filter((rows) => rows.length > 1);
  if (choices.length === 0) return [];

  const shown = spreadEvenly(choices, MOST_CHOICES);
  const all = shown.flat();
  const label = quantityLabel(risk);
  const series = seriesOf(shown, label);
  const largest = (measure: (row: Candidate) => number): number =>
    all.reduce((most, row) => Math.max(most, measure(row)), -Infinity);
  const [left, right] = [-largest(({ value }) => -value), largest(({ value }) => value)];
  const worst = (errorOf: (row: Candidate) => number): string =>
    `± ${supportedDigits(0, largest(errorOf)).error}`;
  const width = right - left;
  const [least, most] = traitsOf(risk.quantity)?.range ?? [-Infinity, Infinity];
  const missing = rivals.flat().filter((row) => !isCandidate(row)).length;
  return [
    {
      id: "trade",
      title: `Expected profit against ${inSentence(label)}`,
      xLabel: label,
      yLabel: "Expected profit",
      fitsData: true,
      xRange:
        width > 0
          ? [Math.max(least, left - LEFT_MARGIN * width), Math.min(most, right + RIGHT_MARGIN * width)]
          : undefined,
      series,
      levels: all.some(losesMoney) ? [{ y: 0, label: "break-even" }] : [],
      caption: sentences([
        `Profits are ${describeSpans(all.map(({ trade }) => trade))}.`,
        "A treaty is efficient unless another is surely better on one count and no worse on the other.",
        `Each point is to ${worst(({ error }) => error)} across and ${worst(({ trade }) => trade.profit.error)} up, or better.`,
        shown.length < choices.length && `Showing ${shown.length} of ${choices.length} comparisons.`,
        series.some(({ points }) => points.length === MOST_POINTS) &&
          `At most ${MOST_POINTS} of a kind are drawn.`,
        missing > 0 && `Left out for want of a value or an error: ${missing}.`,
      ]),
    },
  ];
}

function seriesOf(choices: readonly Candidate[][], risk: string): SeriesView[] {
  const place = placeOfTrades(choices.flat().map(({ trade }) => trade));
  const losing: ChartPoint[] = [];
  const series = choices.flatMap((rows, index): SeriesView[] => {
    const pointsOf = (members: readonly Candidate[]): ChartPoint[] =>
      spreadEvenly(
        members.toSorted((a, b) => a.value - b.value),
        MOST_POINTS,
      ).map((row) => treatyPoint(row, rows, risk, place));
    const efficient = efficientAmong(rows, rangesOf);
    // Where the line ends at a loss, the cross has the marker and the name.
    const line = pointsOf([...efficient]).map((point) =>
      (point.high as number) < 0 ? { ...point, label: undefined, marked: false } : point,
    );
    losing.push(...pointsOf(rows.filter(losesMoney)));
    const which = choices.length > 1 ? `: ${describeAmong(rows[0], rows, false)}` : "";
    const colour = COLOURS[index];
    return [
      { label: `Efficient${which}`, colour, points: line },
      {
        label: `Beaten${which}`,
        role: "beaten",
        colour,
        points: pointsOf(rows.filter((row) => !efficient.has(row) && !losesMoney(row))),
      },
    ];
  });
  series.push({ label: "Loses money", role: "ruined", lines: [], points: losing });
  return series.filter(({ points }) => points.length > 0);
}

function losesMoney({ trade }: Candidate): boolean {
  return trade.marks.includes(LOSES);
}

/** Its risk and its loss, of both of which less is better. */
function rangesOf({ quantity, value, error, trade: { profit } }: Candidate): [Range, Range] {
  const risk = traitsOf(quantity)?.better === "higher" ? -value : value;
  return [
    [risk - error, risk + error],
    [-profit.value - profit.error, -profit.value + profit.error],
  ];
}

function treatyPoint(row: Candidate, rivals: readonly Row[], risk: string, place: number): ChartPoint {
  const name = describeAmong(row, rivals, true);
  // The source of a treaty is too long to stand beside a point.
  const reinsurance = treatiesOf(row.gross).map(describeTreaty).join(" + ") || "none";
  const { cost, profit } = row.trade;
  return {
    x: row.value,
    y: profit.value,
    low: profit.value - profit.error,
    high: profit.value + profit.error,
    label: "reinsurance" in row.point ? name.replace(String(row.point.reinsurance), reinsurance) : name,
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
