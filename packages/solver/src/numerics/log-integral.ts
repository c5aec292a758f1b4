import { edgesBetween } from "./lists";
import { maximise, type Point } from "./minimise";
import { integrate, type Integral } from "./quadrature";

/** As a share of the interval searched. It is well inside the nearest of the `FLANKS`. */
const PEAK_TOLERANCE = 2e-9;
/** Shares of its place, at which to look for the flanks of a peak of unknown width. */
const FLANKS = Array.from({ length: 8 }, (_, k) => 8 ** -(k + 1)).flatMap((share) => [1 - share, 1 + share]);

/** The highest point found between the neighbours of the highest of the ascending `points`. */
function peakOf(f: (x: number) => number, points: readonly number[]): Point {
  const heights = points.map(f);
  const best = heights.reduce((top, height, i) => (height > heights[top] ? i : top), 0);
  const [low, high] = [points[Math.max(0, best - 1)], points[Math.min(points.length - 1, best + 1)]];
  return maximise(f, low, high, PEAK_TOLERANCE * (high - low), { at: points[best], value: heights[best] });
}

/**
 * The logarithm of the integral of exp(exponent) over a finite range from `a` >= 0, however far out of range the
 * integral is. `size` says how large the terms of the exponent are at a point, which sets its rounding.
 */
export function logIntegral(
  exponent: (x: number) => number,
  [a, b]: readonly [number, number],
  breaks: readonly number[],
  size: (x: number) => number,
): Integral {
  const points = edgesBetween(a, b, breaks);
  const { at: peak, value: height } = peakOf(exponent, points);
  if (!Number.isFinite(height)) return { value: height, error: height > 0 ? 0 : Infinity };
  const rounding = 4 * Number.EPSILON * (8 + Math.abs(height) + size(peak));
  const { value, error } = integrate((x) => Math.exp(exponent(x) - height), a, b, {
    breaks: [...points, peak, ...FLANKS.map((share) => share * peak)],
    relative: Math.max(1e-13, 4 * rounding),
  });
  return { value: height + Math.log(value), error: error / value + rounding };
}
