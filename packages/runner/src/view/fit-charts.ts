// The plots by which a fit is judged. The data's side of each allows for censoring and thresholds.
import { lawOf, type Distribution, type LossPlots } from "@ruin/solver";
import type { Candidate } from "../fits/ranking";
import { formatAmount, grouped } from "../output/labels";
import { sentences } from "./charts";
import type { ChartPoint, ChartView, SeriesView } from "./model";

export const FIT_CHARTS = { tail: "Fitted tail against the data", qq: "Q-Q plot", excess: "Mean excess" };

/** More curves than these cannot be told apart. Those that the scenario itself fits may go on to `MOST_TAILS`. */
const [USUAL_TAILS, MOST_TAILS] = [3, 5];
const CURVE_STEPS = 60;
/** A curve goes this many times beyond the largest size, and this many times under the rarest. */
const [REACH, DEPTH] = [2, 10];
/** Where the largest value is more times the median, plain axes would crowd nearly all the points into a corner. */
const MOST_ON_PLAIN_AXES = 20;
/** A mean of fewer excesses swings so far that it would flatten the rest. A small sample still keeps this share of its points. */
const [STEADY_EXCESSES, SHARE_KEPT] = [10, 3 / 4];
const NORMAL_95 = 1.96;

export type Drawing = Omit<ChartView, "id" | "title">;

export interface DrawnFit {
  readonly family: string;
  readonly claims: Distribution;
  readonly candidate: Candidate;
  readonly colour: number;
}

/** The model's family, the best, the others that the scenario fits, and then the next best. */
export function drawnFits(candidates: readonly Candidate[], families: readonly string[]): DrawnFit[] {
  const fitted = candidates.filter(({ evidence }) => evidence?.claims);
  const needed = new Set([
    ...fitted.filter(({ isOwn }) => isOwn),
    ...fitted.slice(0, 1),
    ...fitted.filter(({ family }) => families.includes(family)),
  ]);
  // A family that comes to the same law as another would only hide it.
  const isNew = ({ evidence }: Candidate): boolean =>
    [...needed].every(
      (other) => other.evidence?.logLikelihood?.toFixed(3) !== evidence?.logLikelihood?.toFixed(3),
    );
  for (const candidate of fitted) if (needed.size < USUAL_TAILS && isNew(candidate)) needed.add(candidate);
  return [...needed].slice(0, MOST_TAILS).map((candidate, colour) => {
    return {
      family: candidate.family,
      claims: candidate.evidence?.claims as Distribution,
      candidate,
      colour,
    };
  });
}

export function tailDrawing(plots: LossPlots, fits: readonly DrawnFit[], hasOneThreshold: boolean): Drawing {
  const { tail, count, censored, above, largest, hasGap } = plots;
  const curveOf = ({ family, claims, colour }: DrawnFit): SeriesView => {
    const [law, from] = [lawOf(claims), tail[0].size];
    const end = Math.min(REACH * largest, law.upperQuantile(tail[tail.length - 1].share / DEPTH));
    const points = steps(end > from, (share) => from * (end / from) ** share).map((x) =>
      point(x, law.survival(x)),
    );
    return { label: family, colour, points: points.filter(({ y }) => y > 0) };
  };
  const curves = tail.length > 0 ? fits.map(curveOf).filter(({ points }) => points.length > 0) : [];
  const observed = tail.map(({ size, share }) => point(size, share, true));
  const reach = hasOneThreshold
    ? above > 0
      ? ` of at least ${formatAmount(above)}`
      : ""
    : ", each from its own threshold";
  return {
    xLabel: "Size",
    yLabel: "Share at least this large",
    logarithmic: true,
    ...(tail.length > 0 && { yRange: [tail[tail.length - 1].share / DEPTH, 1] }),
    series: tail.length > 0 ? [...curves, { label: "Data", role: "scattered", points: observed }] : [],
    caption: sentences([
      `${formatAmount(count)} values${reach}${censored > 0 ? `, of which ${formatAmount(censored)} ${censored > 1 ? "are" : "is"} censored` : ""}.`,
      (censored > 0 || !hasOneThreshold) && "The shares are Kaplan and Meier's estimates.",
      hasGap && "No loss was at risk over some sizes, so the shares beyond them are a guess.",
    ]),
  };
}

/** Of the model's family and the best one. */
export function quantileDrawing(
  { largest, median = largest, censored }: LossPlots,
  fits: readonly DrawnFit[],
): Drawing {
  const logarithmic = largest > MOST_ON_PLAIN_AXES * median;
  const isBest = ({ candidate }: DrawnFit): boolean => candidate.lag === 0;
  const series = fits
    .filter((fit) => fit.candidate.isOwn || fit === fits.find(isBest))
    .map(({ family, colour, candidate }): SeriesView => {
      const points = (candidate.evidence?.quantiles ?? [])
        .map(({ fitted, observed }) => point(fitted, observed, true))
        .filter(({ x, y }) => Number.isFinite(x) && (!logarithmic || (x > 0 && y > 0)));
      return { label: family, colour, role: "scattered", points };
    })
    .filter(({ points }) => points.length > 0);
  const sizes = series.flatMap(({ points }) => points.map(({ x }) => x));
  const heights = series.flatMap(({ points }) => points.map(({ y }) => y));
  const diagonal = [Math.min(...sizes), Math.max(...sizes)].map((size) => point(size, size));
  return {
    xLabel: "Fitted size",
    yLabel: "Observed size",
    logarithmic,
    fitsData: true,
    ...(logarithmic && series.length > 0 && { yRange: [Math.min(...heights), REACH * Math.max(...heights)] }),
    series: series.length > 0 ? [...series, { label: "Equal", role: "guide", points: diagonal }] : [],
    caption: sentences([
      "Points over the line are larger than the fit expects.",
      censored > 0 && "A censored value has no point, but counts in placing the others.",
    ]),
  };
}

/** `plots` is of all the values, those under the threshold too. */
export function meanExcessDrawing(plots: LossPlots, threshold?: number, fit?: DrawnFit): Drawing {
  const { meanExcesses, count, largest, isCapped } = plots;
  const fewest = Math.min(STEADY_EXCESSES, (1 - SHARE_KEPT) * count);
  const observed = meanExcesses
    .filter((each) => each.count >= fewest || each.threshold <= REACH * (threshold ?? 0))
    .map(({ threshold: x, meanExcess: y, standardError, count: over }): ChartPoint => {
      const { text, marked } = point(x, y);
      const [low, high] = [Math.max(0, y - NORMAL_95 * standardError), y + NORMAL_95 * standardError];
      return { x, y, low, high, marked, text: `${text}, from ${grouped(String(over))} values` };
    });
  const labels = { xLabel: "Threshold", yLabel: "Mean excess" };
  if (observed.length < 2)
    return { ...labels, series: [], caption: "There are too few different values to draw it." };

  const [first, last] = [observed[0].x, observed[observed.length - 1].x];
  const from = Math.max(first, threshold ?? 0);
  const fitted = fit && !isCapped ? fittedExcess(fit, from, last) : [];
  return {
    ...labels,
    xRange: [Math.min(first, threshold ?? first), Math.max(last, threshold ?? last)],
    series: [{ label: "Data", points: observed }, ...fitted],
    marks: threshold === undefined ? [] : [{ x: threshold, label: "threshold" }],
    caption: sentences([
      `All ${formatAmount(count)} values, with a 95% band. A gpd suits a threshold from which the curve runs straight.`,
      isCapped && `Censoring hides what lies over ${formatAmount(largest)}, so the curve is too low.`,
    ]),
  };
}

/** None where the mean is infinite. */
function fittedExcess({ family, claims, colour }: DrawnFit, from: number, to: number): SeriesView[] {
  const law = lawOf(claims);
  const points = steps(to > from && law.mean < Infinity, (share) => from + share * (to - from))
    .map((x) => point(x, law.stopLoss(x) / law.survival(x)))
    .filter(({ y }) => Number.isFinite(y));
  return points.length > 1 ? [{ label: family, colour, role: "guide", points }] : [];
}

function steps(hasLength: boolean, at: (share: number) => number): number[] {
  return hasLength ? Array.from({ length: CURVE_STEPS + 1 }, (_, step) => at(step / CURVE_STEPS)) : [];
}

function point(x: number, y: number, marked = false): ChartPoint {
  return { x, y, text: String(Number(y.toPrecision(3))), marked };
}
