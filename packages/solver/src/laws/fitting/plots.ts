// The data as plots and tables show them beside a fit. All is by the product-limit estimate, so it is of the true losses
// given the least threshold, as a fit is. The losses must be valid, with lists of equal length.
import { countUpTo, firstIndex } from "../../numerics/lists";
import { memoPerObject } from "../../numerics/memo";
import { lawOf, type Distribution } from "../distributions";
import { productLimitOf } from "./product-limit";
import { recordsOf, type Losses, type Records } from "./records";

export interface TailPoint {
  readonly size: number;
  /** The chance of a loss of at least that size. */
  readonly share: number;
  /** Marks the largest value, where that is censored. */
  readonly isCensored?: boolean;
}

export interface QuantilePoint {
  /** The chance of a larger loss, halfway down the data's step at `observed`. */
  readonly share: number;
  readonly observed: number;
  readonly fitted: number;
}

export interface MeanExcessPoint {
  readonly threshold: number;
  /** The mean of a loss less the threshold, given that it is over it. Too low where `LossSummary.isCapped`. */
  readonly meanExcess: number;
  readonly standardError: number;
  /** How many values are over the threshold. */
  readonly count: number;
}

export interface LossSummary {
  /** The values that reach their threshold, of which `censored` are censored. */
  readonly count: number;
  readonly censored: number;
  readonly leftOut: number;
  /** The least threshold, or 0. */
  readonly above: number;
  readonly largest: number;
  /** The largest value is censored, so means are those of the losses capped there. */
  readonly isCapped: boolean;
  /** No loss was at risk over some stretch of sizes, so the shares beyond it are a guess. */
  readonly hasGap: boolean;
  readonly mean: number;
  /** The least size that at most this share of the losses exceed. Undefined where censoring hides it. */
  upperQuantile(share: number): number | undefined;
  /** Undefined where no value is over the threshold. */
  meanExcess(threshold: number): MeanExcessPoint | undefined;
}

/** A point is kept when the share, or its complement, or the size has changed by this factor: 30 to a decade. */
const SPACING = 10 ** (1 / 30);
/** Sizes that span many decades get no more points for it than this. */
const MOST_ACROSS = 120;
/** A mean of fewer excesses is noise. */
const FEWEST_EXCESSES = 3;
/** A product of many factors is off by some roundings, which must not move a quantile to the next value. */
const ROUNDING = 1e-9;

const estimateOf = memoPerObject((records: Records) => {
  const limit = productLimitOf(records);
  const { sizes, ties, atRisk, survival } = limit;
  const largest = records.used[records.used.length - 1];
  // From each step on: the area under the estimate, and Greenwood's variance of that area.
  const [areas, variances] = [0, 1].map(() => new Float64Array(sizes.length + 1));
  for (let i = sizes.length - 1; i >= 0; i--) {
    areas[i] = areas[i + 1] + survival[i] * ((i + 1 < sizes.length ? sizes[i + 1] : largest) - sizes[i]);
    const own = areas[i] > 0 ? (areas[i] ** 2 * ties[i]) / (atRisk[i] * (atRisk[i] - ties[i])) : 0;
    variances[i] = variances[i + 1] + own;
  }
  const shareFrom = (step: number): number => (step > 0 ? survival[step - 1] : 1);
  return { ...limit, largest, areas, variances, shareFrom, isCapped: shareFrom(sizes.length) > 0 };
});

/** The steps that the eye can tell apart, ascending: a few hundred, with all of the largest dozen. */
const stepsToDraw = memoPerObject((records: Records): number[] => {
  const { sizes, shareFrom } = estimateOf(records);
  const least = sizes.find((size) => size > 0) ?? 1;
  const narrower = Math.max(SPACING, (sizes[sizes.length - 1] / least) ** (1 / MOST_ACROSS));
  const steps: number[] = [];
  let [lastSize, lastShare] = [Infinity, 0];
  for (let i = sizes.length - 1; i >= 0; i--) {
    const share = shareFrom(i);
    const isNear = share < Math.min(lastShare * SPACING, lastShare + 0.01) && sizes[i] * narrower > lastSize;
    if (isNear && sizes[i] > least) continue;
    [lastSize, lastShare] = [sizes[i], share];
    steps.push(i);
  }
  return steps.reverse();
});

/** Some value must reach its threshold. */
export function summaryOf(losses: Losses): LossSummary {
  const records = recordsOf(losses);
  const { used, above, leftOut } = records;
  const { sizes, survival, largest, areas, variances, shareFrom, isCapped, hasGap } = estimateOf(records);
  const sizeAt = (step: number): number => (step < sizes.length ? sizes[step] : largest);
  return {
    count: used.length,
    censored: records.censored.length,
    leftOut,
    above,
    largest,
    isCapped,
    hasGap,
    mean: sizeAt(0) + areas[0],
    upperQuantile: (share) => sizes[firstIndex(sizes.length, (i) => survival[i] <= share * (1 + ROUNDING))],
    meanExcess(threshold) {
      const [step, count] = [countUpTo(sizes, threshold), used.length - countUpTo(used, threshold)];
      if (count === 0) return undefined;
      const meanExcess = sizeAt(step) - threshold + areas[step] / shareFrom(step);
      return { threshold, meanExcess, standardError: Math.sqrt(variances[step]) / shareFrom(step), count };
    },
  };
}

/** Ascending. It is for logarithmic axes, on which a size of 0 has no place. */
export function tailPlot(losses: Losses): TailPoint[] {
  const records = recordsOf(losses);
  const { sizes, shareFrom, largest, isCapped } = estimateOf(records);
  const points: TailPoint[] = stepsToDraw(records).map((i) => ({ size: sizes[i], share: shareFrom(i) }));
  if (isCapped && points.at(-1)?.size !== largest)
    points.push({ size: largest, share: shareFrom(sizes.length), isCensored: true });
  return points.filter(({ size }) => size > 0);
}

/** The exact values, ascending, against the quantiles of `claims`, which is a fit or `FitEvidence.claims`. */
export function quantilePlot(losses: Losses, claims: Distribution): QuantilePoint[] {
  const [records, law] = [recordsOf(losses), lawOf(claims)];
  const { sizes, survival, shareFrom } = estimateOf(records);
  return stepsToDraw(records).map((i) => {
    const share = (shareFrom(i) + survival[i]) / 2;
    return { share, observed: sizes[i], fitted: law.upperQuantile(share) };
  });
}

/** Ascending. Over a threshold from which `gpd` fits, the points follow a line of slope shape / (1 - shape). */
export function meanExcessPlot(losses: Losses): MeanExcessPoint[] {
  const [records, { meanExcess }] = [recordsOf(losses), summaryOf(losses)];
  const { sizes } = estimateOf(records);
  return stepsToDraw(records).flatMap((i) => {
    const point = meanExcess(sizes[i]);
    return point && point.count >= FEWEST_EXCESSES ? [point] : [];
  });
}
