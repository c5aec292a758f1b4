import { maximise, type Point } from "./minimise";

export interface Peak extends Point {
  /** Set where there is no true peak: `f` is highest at an end of the grid, or beside where it is undefined. */
  readonly edge?: "low" | "high" | "undefined";
}

/** The root of the rounding: that near a peak, a function is flat to its last digit. */
const TOLERANCE = 1e-8;
/** A peak that stands less than this above an end is rounding on a plateau. */
const PROMINENCE = 1e-11;
/** The second highest point of the grid may stand beside the highest peak. */
const MOST_CANDIDATES = 2;
/** A peak this near to where the function is undefined is taken to be cut off there. */
const BESIDE = 1e-4;

/** The highest point of a function whose values are of order 1, searched for around an ascending grid. */
export function findPeak(
  raw: (x: number) => number,
  grid: readonly number[],
  tolerance: number = TOLERANCE,
): Peak {
  const f = (x: number): number => {
    const value = raw(x);
    return Number.isFinite(value) ? value : -Infinity;
  };
  const points = grid.map((at) => ({ at, value: f(at) }));
  const last = points.length - 1;
  const [best] = points
    .map((point, i) => ({ point, left: points[Math.max(0, i - 1)], right: points[Math.min(last, i + 1)] }))
    .filter(({ point, left, right }) => point.value >= Math.max(left.value, right.value))
    .sort((a, b) => b.point.value - a.point.value)
    .slice(0, MOST_CANDIDATES)
    .map(({ point, left, right }) =>
      point.value > -Infinity ? maximise(f, left.at, right.at, tolerance, point) : point,
    )
    .sort((a, b) => b.value - a.value);
  if (best.value === -Infinity) return { ...best, edge: "undefined" };
  const level = best.value - PROMINENCE * Math.max(1, Math.abs(best.value));
  if (points[0].value >= level) return { ...best, edge: "low" };
  if (points[last].value >= level) return { ...best, edge: "high" };
  return Math.min(f(best.at - BESIDE), f(best.at + BESIDE)) > -Infinity
    ? best
    : { ...best, edge: "undefined" };
}

/** From `low` to `high` in equal steps of at most `step`. */
export function evenGrid(low: number, high: number, step: number): number[] {
  const steps = Math.ceil((high - low) / step);
  return Array.from({ length: steps + 1 }, (_, i) => low + ((high - low) * i) / steps);
}
