// Claims of a few sizes, or of nearly one, leave ripples in the answer, as the funds pass one sum of them after another.
// Where those are finer than the series can see, every level of it agrees on the same smoothed value. They come from
// the frequencies at which the total's characteristic function returns toward 1, so those are looked for.
import type { Atom } from "../../laws/distributions/law";
import { memoPerObject } from "../../numerics/memo";
import type { Register } from "../../numerics/polynomial";
import type { Exponent, Point } from "./exponent";
import type { Target } from "./tile";

/** A peak leaves next to nothing at frequencies over this divided by its width. */
export const PEAK_REACH = 12;
/** A ripple that is damped by exp(-30) is under any tolerance that the inversion can meet. */
const DAMPED = 30;
/** A few milliseconds. What lies beyond is counted as if undamped, unless the sizes are scattered. */
const [MOST_STEPS, STEPS_AMONG_SCATTERED] = [4000, 200];
/** Sizes are scattered where this many claims are expected among those that have under a hundredth of the mass each. */
const [SCATTERED_CLAIMS, LIGHT] = [20, 0.01];
/** So many of the commonest gaps between sizes are tried as a unit to which most of them were rounded. */
const UNITS_TRIED = 6;
/** The variation of a density is read from its means over short ranges, which cut off the top of each peak. */
const VARIATION_MARGIN = 1.25;
/** The ripples from some frequency on add up to no more than so many of the highest that there can be. */
const HARMONICS = 10;

const part: Register = { re: 0.5, im: 0.5 };

export function canRipple({ claims }: Exponent): boolean {
  return claims.atoms !== undefined || (claims.continuous?.peaks.length ?? 0) > 0;
}

/**
 * As the funds pass through one wavelength, the rate of ruin swings by up to the wavelength over the mean claim, and by
 * a factor of e where the two are equal. A quarter of that swing over the time that it takes bounds the ripple.
 */
export function rippleInTime({ premium, claims }: Exponent, wavelength: number): number {
  return (wavelength / premium / 4) * Math.min(2, (2 * wavelength) / claims.mean);
}

/**
 * The ripples that a measure has in the capital even where ruin is sure, as a shift of the capital. The claims that make
 * ruin damp them, and so does the premium over each wait between those, which is an exponential amount.
 */
export function rippleAtRuin(
  exponent: Exponent,
  { capital, horizon }: Point,
  from: number,
  allowed: number,
): number {
  const { claims, rate, premium } = exponent;
  const count = capital / claims.mean;
  const heightOf = (wavelength: number): number =>
    (wavelength / 2) * Math.hypot(1, (2 * Math.PI * premium) / (rate * wavelength)) ** -Math.max(1, count);
  return canRipple(exponent)
    ? rippleHeight(exponent, Math.min(horizon, count / rate), from, heightOf, allowed)
    : 0;
}

/** The ripples of one tile. The search is repeated for a longer series only while they matter. */
export class Ripples {
  private height = Infinity;
  private allowed = Infinity;

  constructor(
    private readonly exponent: Exponent,
    private readonly horizon: number,
    private readonly heightOf: (wavelength: number) => number,
  ) {}

  /** `sums` has each target's value first and its slope fourth. A height is in the variable of that slope. */
  at(targets: readonly Target[], sums: readonly (readonly number[])[], cutoff: number): number[] {
    if (!canRipple(this.exponent)) return targets.map(() => 0);
    const slopes = sums.map(([, , , slope]) => Math.abs(slope) + Number.MIN_VALUE);
    const allowed = (this.allowed = targets.reduce(
      (least, target, i) => Math.min(least, target.allowed(sums[i][0]) / slopes[i]),
      Number.MAX_VALUE,
    ));
    if (this.height > allowed / 4)
      this.height = rippleHeight(this.exponent, this.horizon, cutoff, this.heightOf, allowed);
    return slopes.map((slope) => this.height * slope);
  }

  /** Whether the ripples that were last found matter, and a series up to this cutoff would leave none that do. */
  endBy(cutoff: number): boolean {
    const { exponent, horizon, heightOf, allowed, height } = this;
    return height > allowed / 2 && rippleHeight(exponent, horizon, cutoff, heightOf, allowed) < allowed / 2;
  }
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
  const at = (frequency: number): { damping: number; strength: number } => {
    claims.evaluate(0, frequency);
    const [damping, angle] = [-count * claims.re, count * (claims.im - frequency * claims.mean)];
    // The chance of no claim is the same at all frequencies, and makes no ripple.
    const size = Math.exp(-damping);
    return { damping, strength: Math.hypot(size * Math.cos(angle) - noClaim, size * Math.sin(angle)) };
  };
  const lightMass = atoms?.list.reduce((sum, { mass }) => sum + (mass < LIGHT ? mass : 0), 0) ?? 0;
  const scattered = count * lightMass >= SCATTERED_CLAIMS ? atoms?.list : undefined;
  const narrowest = Math.min(...(continuous?.peaks ?? []).map(({ width }) => width));
  let [total, last, isRising] = [0, Infinity, false];
  for (let frequency = from, steps = 0; ; steps++) {
    const height = heightOf((2 * Math.PI) / frequency);
    if (!(height > allowed / 10) || steps === MOST_STEPS) return total + height;
    if (continuous) {
      const leastDamping = count * (continuous.mass - (VARIATION_MARGIN * continuous.variation) / frequency);
      const rest = HARMONICS * height * Math.exp(-leastDamping);
      if (rest < allowed / 100) return total + rest;
    }
    if (continuous && frequency * narrowest > PEAK_REACH) {
      // From here on, the claims with a density damp no less than they do now.
      continuous.integrate(0, frequency, part);
      if (!atoms || count * frequency * part.im > 2 * DAMPED) return total + height * Math.exp(-DAMPED);
    }
    if (scattered && steps >= STEPS_AMONG_SCATTERED && frequency * claims.mean > STEPS_AMONG_SCATTERED / 4) {
      // So many sizes do not fall into step by chance, but only where they were rounded.
      const { least, commonest } = gapsBetween(scattered);
      const rounded = commonest.map((unit) => heightOf(unit) * at((2 * Math.PI) / unit).strength);
      const byChance = height * Math.exp((-count * lightMass) / 2);
      return total + Math.min(height, heightOf(least) + Math.max(0, ...rounded) + byChance);
    }
    const { damping, strength } = at(frequency);
    if (isRising && strength <= last) total += height * last;
    if (total > allowed) return total + height;
    [last, isRising] = [strength, strength > last];
    frequency += stride * Math.max(0.5, Math.sqrt(Math.max(0, damping)) - Math.sqrt(DAMPED));
  }
}

/** No unit of all the sizes is over the least gap. The last size is left out, as it may be the cap. */
export const gapsBetween = memoPerObject((atoms: readonly Atom[]): { least: number; commonest: number[] } => {
  const gaps = new Float64Array(Math.max(0, atoms.length - 2)).map(
    (_, i) => atoms[i + 1].value - atoms[i].value,
  );
  // Sorting finds the few that repeat without an entry for each of a million.
  const keys = new Float32Array(gaps).sort();
  const counts = new Map<number, number>();
  for (let i = 1; i < keys.length; i++)
    if (keys[i] === keys[i - 1]) counts.set(keys[i], (counts.get(keys[i]) ?? 1) + 1);
  const repeated: { gap: number; count: number }[] = [];
  for (const gap of gaps) {
    const count = counts.get(Math.fround(gap));
    if (count) repeated.push({ gap, count });
    counts.delete(Math.fround(gap));
  }
  return {
    least: gaps.reduce((least, gap) => Math.min(least, gap), Infinity),
    commonest: repeated
      .sort((a, b) => b.count - a.count)
      .slice(0, UNITS_TRIED)
      .map(({ gap }) => gap),
  };
});
