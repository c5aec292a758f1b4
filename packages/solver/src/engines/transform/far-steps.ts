// A rare large claim of a set size repeats the bulk of the total that far up, as a step in the answer. Where the bulk is
// narrower than the series can see, every level of it gives half of that step, and they agree. The search for ripples
// misses this, as the characteristic function has then not yet fallen, let alone returned.
import type { Atom } from "../../laws/distributions/law";
import type { Exponent } from "./exponent";
import { PEAK_REACH } from "./ripples";

/** A book that gains makes a ramp of the step. Past this angle along the ramp, the levels see its kinks. */
const RAMP_ANGLE = 6;
/** A bulk that damps less than this needs thousands of times the terms. */
const HOPELESS = 1e-6;

/** What the steps may hide, as shifts of the capital: times the slope, they are errors. */
export interface FarSteps {
  /** More terms would resolve it. */
  readonly passing: number;
  readonly lasting: number;
}

/** For a series that ends at the frequency `cutoff`. */
export function farSteps(exponent: Exponent, horizon: number, cutoff: number): FarSteps {
  const { atoms, continuous, cap } = exponent.claims;
  const wavelength = (2 * Math.PI) / cutoff;
  let [size, weight] = [0, 0];
  const weigh = ({ value, mass }: Atom): void => {
    if (value >= wavelength && value < cap && mass * value > weight) [size, weight] = [value, mass * value];
  };
  atoms?.list.forEach(weigh);
  continuous?.peaks.filter(({ width }) => width * cutoff < PEAK_REACH).forEach(weigh);
  if (size === 0) return { passing: 0, lasting: 0 };
  // At a whole number of turns, that size damps nothing, and the rest of the claims are left.
  exponent.evaluate(0, (2 * Math.PI * Math.floor(size / wavelength)) / size);
  const [damping, angle] = [-horizon * exponent.re, horizon * exponent.im];
  const shift = 0.6 * wavelength * Math.exp(-damping - (Math.max(0, angle) / RAMP_ANGLE) ** 2);
  const isHopeless = damping < HOPELESS && angle < Math.sqrt(HOPELESS);
  return isHopeless ? { passing: 0, lasting: shift } : { passing: shift, lasting: 0 };
}
