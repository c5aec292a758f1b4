// The two charts of the retained total: the chance of each range of amounts, and the chance of exceeding each amount.
import type { Answer } from "@ruin/solver";
import { isReinsured, paysReinstatements } from "../company";
import { supportedDigits } from "../output/digits";
import { formatAmount, formatLevel, grouped } from "../output/labels";
import type { Exceedance, TotalDistribution, TotalSubject } from "../totals";
import { answerPoint, describeAnswers, sentences } from "./charts";
import type { ChartPoint, ChartView, MarkView } from "./model";

/** A band wider than this would cover the chart, and tell nothing. */
const WIDEST_ERROR = 0.05;
/** A chance of no claims that is this many times the tallest bar would flatten the others, and is cut off. */
const TALLEST_ZERO = 1.5;
/** The bar of a single amount has this share of the width, to show that nothing lies between them. */
const SPIKE = 0.6;
const X_LABEL = "Total claims";

type Heading = Pick<ChartView, "id" | "title">;

/** `which` tells the subject from the scenario's other points. */
export function totalHeadings({ problem }: TotalSubject, place: number, which: string): Heading[] {
  const time = `by time ${formatAmount(problem.horizon)}`;
  return [
    { id: `total-${place + 1}`, title: `Total claims ${time}${which}` },
    { id: `total-above-${place + 1}`, title: `Chance of a larger total ${time}${which}` },
  ];
}

export function totalCharts(
  subject: TotalSubject,
  [ofBars, ofCurve]: readonly Heading[],
  found: TotalDistribution | undefined,
): ChartView[] {
  if (!found?.curve.some(isUsable)) {
    const caption = "The total could not be computed in the few seconds that a chart is given.";
    return [ofBars, ofCurve].map((heading) => ({ ...heading, xLabel: "", yLabel: "", series: [], caption }));
  }
  const { model } = subject.problem;
  const net = sentences([
    isReinsured(model) && "Net of reinsurance.",
    found.funds &&
      paysReinstatements(model) &&
      "The funds must also pay the reinstatement premiums, which are not in the total.",
  ]);
  return [
    { ...ofBars, ...barChart(subject, found, net) },
    { ...ofCurve, ...exceedanceChart(subject, found, net) },
  ];
}

function isUsable({ answer: { value, error } }: Exceedance): boolean {
  return value !== null && error !== null && error <= WIDEST_ERROR;
}

function barChart(
  subject: TotalSubject,
  found: TotalDistribution,
  net: string,
): Omit<ChartView, keyof Heading> {
  const { edges, unit } = found;
  const width = Number((edges[1].amount - edges[0].amount).toPrecision(12));
  const isSingle = unit !== undefined && width < 1.5 * unit;
  // A bar holds its upper edge and not its lower, so it is centred on the multiples that it holds.
  const shift = (unit ?? 0) / 2;
  const bar = (x: number, place: string, mass: number, error: number): ChartPoint[] =>
    answerPoint(x, { value: Math.max(0, mass), error }, false).map((point) => ({ ...point, place }));
  const bars = edges.slice(1).flatMap((upper, index) => {
    const lower = edges[index];
    if (!isUsable(lower) || !isUsable(upper)) return [];
    const [[above, aboveError], [beyond, beyondError]] = [figuresOf(lower.answer), figuresOf(upper.answer)];
    const [from, to] = [lower.amount, upper.amount].map((amount) => formatAmount(amount, 12));
    const place = isSingle ? `A total of ${to}` : `A total over ${from}, up to ${to}`;
    return bar(
      upper.amount - width / 2 + shift,
      place,
      above - beyond,
      aboveError + beyondError + Number.EPSILON,
    );
  });

  const [anything, error] = figuresOf(edges[0].answer);
  const hasZero = edges[0].amount === 0 && isUsable(edges[0]) && 1 - anything > error + 1e-6;
  const zero = hasZero
    ? bar(isSingle ? 0 : shift - width / 2, "A total of exactly 0", 1 - anything, error + Number.EPSILON)
    : [];
  const tallest = Math.max(0, ...bars.map(({ high = 0 }) => high));
  const isCut = hasZero && tallest > 0 && zero[0].y > TALLEST_ZERO * tallest;
  const last = edges[edges.length - 1];
  const { marks, offChart } = marksOf(subject, found, edges);
  return {
    xLabel: X_LABEL,
    yLabel: "Probability",
    series: [
      {
        label: isSingle ? "Chance of each total" : `Chance of each range of ${formatAmount(width)}`,
        colour: 0,
        points: bars,
      },
      { label: "Chance of exactly 0", colour: 2, points: zero },
    ]
      .filter(({ points }) => points.length > 0)
      .map((series) => ({ ...series, role: "bars", barWidth: isSingle ? SPIKE * width : width })),
    yRange: isCut ? [0, TALLEST_ZERO * tallest] : undefined,
    marks,
    caption: sentences([
      net,
      ...marks.map(({ name, amount }) => `${name}: ${amount}.`),
      ...offChart,
      isCut && `The bar at 0 goes on up to ${briefly(1 - anything, error)}.`,
      last !== found.curve.at(-1) &&
        isUsable(last) &&
        `The chance of a total beyond the chart is ${chance(last)}.`,
      "A bar is the difference of two chances of a larger total, and has both their errors.",
      bars.length < edges.length - 1 && `${edges.length - 1 - bars.length} bars could not be computed.`,
    ]),
  };
}

function exceedanceChart(
  subject: TotalSubject,
  found: TotalDistribution,
  net: string,
): Omit<ChartView, keyof Heading> {
  const { curve, funds, aboveFunds, unit } = found;
  const usable = curve.filter(isUsable);
  const atFunds = funds && aboveFunds && { amount: funds.value, answer: aboveFunds };
  const stepped =
    unit !== undefined &&
    usable.every(({ amount }, i) => i === 0 || amount - usable[i - 1].amount < 1.5 * unit);
  const points = usable.flatMap(({ amount, answer }) => answerPoint(amount, answer, amount === funds?.value));
  const { marks, offChart } = marksOf(subject, found, usable);
  return {
    xLabel: X_LABEL,
    yLabel: "Probability",
    offersLog: true,
    startsLog: true,
    series: [{ label: "Chance of a larger total", colour: 0, stepped, points }],
    marks,
    caption: sentences([
      net,
      atFunds && isUsable(atFunds) && `The total is above the funds with a chance of ${chance(atFunds)}.`,
      ...offChart,
      describeAnswers(
        curve.map((point) => (isUsable(point) ? point.answer : { ...point.answer, value: null })),
      ),
    ]),
  };
}

/** The funds and the value at risk, as marks where they lie among the amounts, and otherwise in words. */
function marksOf(
  { level }: TotalSubject,
  { funds, valueAtRisk }: TotalDistribution,
  amounts: readonly Exceedance[],
): { marks: (MarkView & { name: string; amount: string })[]; offChart: string[] } {
  const { value, error } = valueAtRisk;
  const all = [
    ...(value === null || error === null
      ? []
      : [
          {
            x: value,
            label: `VaR ${formatLevel(level)}`,
            name: `Value at risk (VaR) at ${formatLevel(level)}`,
            amount: briefly(value, error),
          },
        ]),
    ...(funds === undefined
      ? []
      : [
          {
            x: funds.value,
            label: "Funds",
            name: "Funds",
            amount: `${briefly(funds.value, funds.error)} of capital and premium`,
            isAlarm: true,
          },
        ]),
  ];
  const isInside = ({ x }: MarkView): boolean =>
    x >= amounts[0].amount && x <= amounts[amounts.length - 1].amount;
  return {
    marks: all.filter(isInside),
    offChart: all
      .filter((mark) => !isInside(mark))
      .map(({ name, amount }) => `${name}, off the chart: ${amount}.`),
  };
}

function figuresOf({ value, error }: Answer): [value: number, error: number] {
  return [value ?? NaN, error ?? NaN];
}

function chance({ answer }: Exceedance): string {
  return briefly(...figuresOf(answer));
}

/** A caption has no use for an error that lies beyond its six digits. */
function briefly(value: number, error: number): string {
  if (error <= 1e-7 * Math.abs(value)) return formatAmount(value, 6);
  const printed = supportedDigits(value, error);
  return `${grouped(printed.value)} ± ${grouped(printed.error ?? "")}`;
}
