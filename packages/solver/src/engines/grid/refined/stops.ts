import { lagrangeWeights } from "../../../numerics/interpolation";

/** Their error is then of the order of the last power that extrapolation removes. */
const POINTS = 8;
const ON_A_STEP = 1e-11;

/** A horizon as a weighted sum of whole numbers of steps. */
export interface Stop {
  readonly steps: number;
  readonly weight: number;
}

/**
 * At a constant rate, the last k steps before a horizon are like the first k after time 0, so one pass goes through
 * every horizon. One that lies between two steps is interpolated.
 */
export function stopsFor(position: number): Stop[] {
  const nearest = Math.round(position);
  if (Math.abs(position - nearest) <= ON_A_STEP * position) return [{ steps: nearest, weight: 1 }];
  const first = Math.max(0, Math.floor(position) - POINTS / 2 + 1);
  return [...lagrangeWeights(POINTS, position - first)].map((weight, k) => ({ steps: first + k, weight }));
}
