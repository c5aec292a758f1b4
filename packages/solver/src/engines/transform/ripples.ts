// Claims of a few sizes, or of nearly one, leave ripples in the answer, as the funds pass one sum of them after another.
// Where those are finer than the series can see, every level of it agrees on the same smoothed value. They come from
// the frequencies at which the total's characteristic function returns toward 1, so those are looked for.
import type { Register } from "../../numerics/polynomial";
import type { Exponent } from "./exponent";

/** A peak of density f has a width of about 0.4 / f, and leaves next to nothing at frequencies over this times f. */
const PEAK_REACH = 12;
/** A ripple that is damped by exp(-30) is under any tolerance that the inversion can meet. */
const DAMPED = 30;
/** Some tens of milliseconds. What lies beyond is counted as if undamped. */
const MOST_STEPS = 4000;

const part: Register = { re: 0.5, im: 0.5 };

export function canRipple({ claims }: Exponent): boolean {
  return claims.atoms !== undefined || (claims.continuous?.steepDensity ?? 0) > 0;
}

/**
 * The sum of the heights of the ripples over the frequency `from`. `heightOf` gives that of an undamped one, from its
 * wavelength. The search ends once the sum is over `allowed`, or nothing further off could add a tenth of that.
 */
export function rippleHeight(
  exponent: Exponent,
  horizon: number,
  from: number,
  heightOf: (wavelength: number) => number,
  allowed: number,
): number {
  const { claims } = exponent;
  const count = exponent.rate * horizon;
  const { continuous, atoms } = claims;
  // The root of the damping, count (1 - Re phi), changes by at most 1 over this much frequency.
  const stride = exponent.argumentFor(1, horizon);
  const noClaim = Math.exp(-count * claims.chanceAboveZero);
  let [total, last, isRising] = [0, Infinity, false];
  for (let frequency = from, steps = 0; ; steps++) {
    const height = heightOf((2 * Math.PI) / frequency);
    if (!(height > allowed / 10) || steps === MOST_STEPS) return total + height;
    if (continuous && frequency > PEAK_REACH * continuous.steepDensity) {
      // From here on, the claims with a density damp no less than they do now.
      continuous.integrate(0, frequency, part);
      if (!atoms || count * frequency * part.im > 2 * DAMPED) return total + height * Math.exp(-DAMPED);
    }
    claims.evaluate(0, frequency);
    const [damping, angle] = [-count * claims.re, count * (claims.im - frequency * claims.mean)];
    // The chance of no claim is the same at all frequencies, and makes no ripple.
    const size = Math.exp(-damping);
    const strength = Math.hypot(size * Math.cos(angle) - noClaim, size * Math.sin(angle));
    if (isRising && strength <= last) total += height * last;
    if (total > allowed) return total + height;
    [last, isRising] = [strength, strength > last];
    frequency += stride * Math.max(0.5, Math.sqrt(Math.max(0, damping)) - Math.sqrt(DAMPED));
  }
}
