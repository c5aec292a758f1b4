// Far from 0 and from its breaks, a survival function changes little over many cells, and one polynomial gives all their
// averages for the price of four. It only falls, so a step that lies between the nodes still shows in their values.
import { chebyshevPoints, seriesThrough, sumSeries } from "../../numerics/chebyshev";

/** At a kink any one coefficient can vanish by chance, but not three in a row. */
const LAST_COEFFICIENTS = 3;

/**
 * Writes the averages of `survival` over the cells from `first` up to `end` into `tail`, each to a share `precision` of
 * itself or to `negligible`. Says whether it could.
 */
export function fillSmoothCells(
  tail: Float64Array,
  [first, end]: readonly [number, number],
  span: number,
  survival: (x: number) => number,
  { precision, negligible }: { readonly precision: number; readonly negligible: number },
): boolean {
  const heights = chebyshevPoints(first * span, end * span).map((x) => survival(x));
  const series = seriesThrough(heights);
  const allowed = Math.max(precision * heights[0], Math.min(negligible, heights[0])) / LAST_COEFFICIENTS;
  if (!series.slice(-LAST_COEFFICIENTS).every((coefficient) => Math.abs(coefficient) < allowed)) return false;
  const cells = end - first;
  const averages = movingAverage(series, 1 / cells);
  for (let j = 0; j < cells; j++) tail[first + j] = sumSeries(averages, (2 * j + 1) / cells - 1);
  return true;
}

/** The mean of a series p over x ± h is the sum of p's derivatives of even order k, times h^k / (k + 1)!. */
function movingAverage(series: readonly number[], h: number): number[] {
  const total = [...series];
  let term = [...series];
  for (let order = 2; order < series.length; order += 2) {
    term = derivativeOf(derivativeOf(term, h / order), h / (order + 1));
    for (let k = 0; k < term.length; k++) total[k] += term[k];
  }
  return total;
}

/** Times a `factor`, and one term shorter. */
function derivativeOf(series: readonly number[], factor: number): number[] {
  const slope = series.slice(1);
  for (let k = slope.length - 1; k >= 0; k--)
    slope[k] = 2 * (k + 1) * factor * series[k + 1] + (k + 2 < slope.length ? slope[k + 2] : 0);
  slope[0] /= 2;
  return slope;
}
