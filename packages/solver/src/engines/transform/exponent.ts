import type { ClaimTransform } from "../../laws/laplace";
import { byGroup } from "../../numerics/by-group";
import { firstIndex } from "../../numerics/lists";
import { minimise } from "../../numerics/minimise";
import type { Register } from "../../numerics/polynomial";

/** A capital and a horizon. */
export interface Point {
  readonly capital: number;
  readonly horizon: number;
}

/** Ruin is at most exp(growth horizon - decay capital), at every point. */
export interface Tilt {
  readonly decay: number;
  readonly growth: number;
}

export const NO_TILT: Tilt = { decay: 0, growth: 0 };

export function ceilingAt({ decay, growth }: Tilt, { capital, horizon }: Point): number {
  return Math.exp(growth * horizon - decay * capital);
}

/** exp(600) leaves room in a double for the factors beside it. */
const LARGEST_POWER = 600;
/** A bound is flat near its best, so 2% in its argument is close enough, but at a corner it costs 2% of the exponent. */
const LOG_TOLERANCE = 0.005;

/** The Laplace exponent of the surplus, k(s) = log E exp(s (premium - claims)) over a unit of time. */
export class Exponent implements Register {
  /** The result of the last `evaluate`. */
  re = NaN;
  im = NaN;
  /** The premium less the expected claims. */
  readonly drift: number;

  constructor(
    readonly claims: ClaimTransform,
    readonly rate: number,
    readonly premium: number,
  ) {
    this.drift = premium - rate * claims.mean;
  }

  evaluate(re: number, im: number): void {
    this.claims.evaluate(re, im);
    this.re = this.drift * re + this.rate * this.claims.re;
    this.im = this.drift * im + this.rate * this.claims.im;
  }

  at(s: number): number {
    return this.drift * s + this.rate * this.claims.at(s);
  }

  /** For each point, the best tilt where that brings the ceiling under `worthwhile`. Ceilings fall with the capital. */
  tiltsFor(points: readonly Point[], worthwhile: number): Tilt[] {
    return byGroup(
      points,
      ({ horizon }) => horizon,
      (group) => {
        const ascending = group.toSorted((a, b) => a.capital - b.capital);
        const isLow = (i: number): boolean =>
          ceilingAt(this.bestTilt(ascending[i]), ascending[i]) < worthwhile;
        const first = group.length === 1 ? 0 : firstIndex(group.length, isLow);
        return group.map((point) =>
          point.capital >= ascending[first]?.capital ? this.bestTilt(point) : NO_TILT,
        );
      },
    );
  }

  /** The tilt with the lowest ceiling at a point, by Doob's inequality for the exponential martingale. */
  bestTilt({ capital, horizon }: Point): Tilt {
    const steepest = LARGEST_POWER / this.claims.cap;
    if (!(steepest * capital > 1)) return NO_TILT;
    // A steep tilt magnifies the misfit in the far tail, which may have either sign.
    const tiltAt = (decay: number): Tilt => {
      const doubt = 2 * this.rate * decay * (this.claims.continuous?.tiltedMisfit(decay, false) ?? 0);
      return { decay, growth: Math.max(0, this.at(-decay) + doubt) };
    };
    // The exponent spans hundreds of decades, which would mislead the minimiser's parabolas.
    const height = (log: number): number =>
      Math.asinh(tiltAt(Math.exp(log)).growth * horizon - Math.exp(log) * capital);
    const { at, value } = minimise(height, -Math.log(capital), Math.log(steepest), LOG_TOLERANCE);
    return value < 0 ? tiltAt(Math.exp(at)) : NO_TILT;
  }

  /** Survival is at most the chance that the funds cover all the claims by the horizon, and that has Chernoff's bound. */
  mostSurvival({ capital, horizon }: Point): number {
    const shortfall = -(capital + this.drift * horizon);
    if (!(shortfall > 0)) return 1;
    const height = (log: number): number =>
      Math.asinh(Math.exp(log) * capital + horizon * this.at(Math.exp(log)));
    // Past the top, the premium and the capital alone outweigh the chance of no claim.
    const top = (this.rate * horizon) / Math.max(capital + this.premium * horizon, 1e-9 * shortfall);
    const { value } = minimise(
      height,
      -Math.log(shortfall),
      Math.log(Math.max(top, 2 / shortfall)),
      10 * LOG_TOLERANCE,
    );
    return Math.min(1, Math.exp(Math.sinh(value)));
  }

  /**
   * Within a tenth, the s at which J(s) times the expected count is `level`. At a level of 1, that is about one over the
   * spread of the total, to which the rarest claims add nothing.
   */
  argumentFor(level: number, horizon: number): number {
    const count = this.rate * horizon;
    let s = level / (count * this.claims.mean);
    for (let factor = 4; factor > 1.05; factor = Math.sqrt(factor))
      while (count * this.claims.at(factor * s) < level) s *= factor;
    return s;
  }
}
