import { dividedExp, twiceDividedExp } from "../../numerics/divided-exponential";
import { findRoot } from "../../numerics/roots";
import type { ScaledModel } from "./scaled-model";

/**
 * Both ruin probabilities are positive combinations of one function Y and its tail integral:
 * ruin(u) = firstRate Y(u) + below above ∫[u, ∞] Y. With a the threshold, Y has the transform
 * start (s - growth) / d(s), where d(s) = (s - above)(s + 1 - below) - (below - above) exp(-(s + 1) a).
 * The roots of d are the modes of the delay equation. See docs/methods/kwan-yang.md.
 */
export interface Modes extends ScaledModel {
  readonly firstRate: number;
  readonly loading: number;
  /** The positive root, σ in the paper. */
  readonly growth: number;
  /** The adjustment coefficient R: -R is the largest of the other roots. */
  readonly decay: number;
  /** Y(0). */
  readonly start: number;
  /** d(s) / (s - growth) at 0. */
  readonly reducedAtZero: number;
  /** The slope of d(s) / (s - growth) at -R. */
  readonly reducedSlope: number;
  /** From this capital on, Y is a multiple of exp(-R u) to within rounding. It may be infinite. */
  readonly asymptoticFrom: number;
}

const UNDER_ROUNDING = Number.EPSILON / 8;

/** The part of the slope of d(s) / (s - growth) between -x and -y that comes from the delay, negated. */
function feedback({ threshold: a, below, above }: ScaledModel, growth: number, x: number, y: number): number {
  return (below - above) * a * a * twiceDividedExp((x - 1) * a, (y - 1) * a, -(growth + 1) * a);
}

function growthOf({ threshold, below, above }: ScaledModel): number {
  if (below === above) return below;
  const d = (s: number): number =>
    (s - above) * (s - (below - 1)) - (below - above) * Math.exp(-(s + 1) * threshold);
  const least = Math.max(above, below - 1);
  return below > above ? findRoot(d, least, 2 * least + 2) : findRoot(d, below / 2, above);
}

/**
 * Y(u) exp(R u) solves a renewal equation. Where its kernel, weighted by exp(gap u), has a total size under 1,
 * the distance from the limit is at most Y(0) exp(-gap u) size / (1 - size).
 */
function asymptoticCapital(model: ScaledModel, growth: number, decay: number): number {
  let least = Infinity;
  for (let reach = 64; reach > 1e-3; reach /= Math.SQRT2) {
    const gap = reach / Math.max(model.threshold, UNDER_ROUNDING);
    const size = Math.abs(feedback(model, growth, decay, decay + gap));
    if (size < 1) least = Math.min(least, Math.log(size / (1 - size) / UNDER_ROUNDING) / gap);
  }
  return Math.max(least, 0);
}

/** For a model with a net profit and no `scaleObstacle`. */
export function modesOf(model: ScaledModel): Modes {
  const { threshold, below, above, first } = model;
  const loading = -Math.expm1(-threshold) / below + Math.exp(-threshold) / above - 1;
  const growth = growthOf(model);
  const reducedAtZero = (below * above * loading) / growth;
  // This form keeps the digits of a root near 0, and has the known sign at 1 whatever the rounding.
  const reduced = (r: number): number =>
    r < 1 ? reducedAtZero - r * (1 - feedback(model, growth, 0, r)) : (-above * (1 + below)) / (1 + growth);
  const decay = findRoot(reduced, 0, 1);
  return {
    ...model,
    firstRate: first === "below" ? below : above,
    loading,
    growth,
    decay,
    start: 1 / (1 + growth + growth / loading),
    reducedAtZero,
    reducedSlope: 1 - feedback(model, growth, decay, decay),
    asymptoticFrom: asymptoticCapital(model, growth, decay),
  };
}

/** The constant κ in d(s) / (s - growth) = s + κ + a delayed term, free of the cancellation between large rates. */
export function reducedConstant({ threshold: a, below, above, growth, reducedAtZero }: Modes): number {
  return reducedAtZero - (below - above) * a * dividedExp(-a, -(growth + 1) * a);
}

/** The relative error in ruin that comes of rounding the inputs and the two roots, at each capital. */
export function inherentError(modes: Modes): (capital: number) => number {
  const { threshold, below, above, loading, growth, decay, reducedSlope } = modes;
  const rounding = 16 * Number.EPSILON;
  const shiftAt = (s: number): number =>
    Math.abs(s - above) * (below + Math.abs(s)) +
    above * Math.abs(s + 1 - below) +
    (below + above) * Math.exp(-(s + 1) * threshold) * (1 + threshold);
  const delayed = (below - above) * threshold * Math.exp(-(growth + 1) * threshold);
  const growthError = shiftAt(growth) / Math.abs(2 * growth + 1 - below - above + delayed) / growth;
  const loadingError = (1 + loading + (threshold * Math.exp(-threshold)) / above) / (loading + growth);
  const decayError = (decay + shiftAt(-decay) / (decay + growth)) / reducedSlope;
  return (capital) => rounding * (2 + growthError + loadingError + decayError * capital);
}
