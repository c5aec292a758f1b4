// The correlation of two claims. Given a copula's hidden factor they are independent, so their covariance is the variance
// of a claim's mean given the factor. That mean is the area under the survival function.
import { lawsGiven } from "../../laws/claim-law";
import { hiddenFactorOf, isIndependent, sharedChanceOf, type Dependence } from "../../laws/dependence";
import { FINEST_LEVEL, type HiddenFactor } from "../../laws/dependence/factor";
import type { Law } from "../../laws/distributions";
import { ifAtomsFit } from "../../laws/distributions/law";
import { checkDeadline } from "../../numerics/deadline";
import { memoByNumber } from "../../numerics/memo";
import type { Integral } from "../../numerics/quadrature";
import { areaOver, farEnd } from "./sizes";

export interface Effort {
  /** The relative error to aim at in a variance, where less would cost time. */
  readonly share: number;
  readonly deadline: number;
}

/** Most correlations are above this. One that is not takes a second, finer pass. */
const FIRST_GUESS = 0.01;
/** With more error than this share, a simulation would know the variance as well. */
const USELESS = 1e-2;
/** Heights of the survival function: some seconds' work. */
const MOST_WORK = 6e7;
/** Two coarse rules can agree by chance. */
const FEWEST_LEVELS = 3;

/**
 * For a law with a variance, and any dependence but `serial`. With about `count` claims, it matters beside 1 / count.
 * Undefined where it cannot be worked out.
 */
export function correlationOf(
  dependence: Dependence | undefined,
  law: Law,
  count: number,
  { share, deadline }: Effort,
): Integral | undefined {
  if (isIndependent(dependence) || law.variance === 0) return { value: 0, error: 0 };
  const shared = sharedChanceOf(dependence);
  if (shared !== undefined) return { value: shared ** 2, error: 0 };
  const factor = hiddenFactorOf(dependence) as HiddenFactor;
  const sizeOf = (correlation: number): number => correlation + 1 / Math.max(1, count);
  const near = (guess: number): Integral | undefined =>
    ifAtomsFit(() => throughFactor(factor, law, share * sizeOf(guess), deadline), undefined);
  let found = near(FIRST_GUESS);
  if (found && found.value < FIRST_GUESS && found.error > 2 * share * sizeOf(found.value))
    found = near(found.value);
  return found && found.error <= USELESS * sizeOf(found.value) ? found : undefined;
}

function throughFactor(factor: HiddenFactor, law: Law, allowed: number, deadline: number): Integral {
  const sd = Math.sqrt(law.variance);
  const { size, beyond } = farEnd(law, allowed / 4);
  const area = areaOver(law, size);
  // The factor has up to four tails, and in them a claim is off its mean by at most `size`.
  const negligible = Math.max((allowed / 16) * (sd / size) ** 2, 1e-200);
  const leftOut = (beyond + 4 * negligible * size ** 2) / law.variance;
  const given = lawsGiven(factor, law);
  const survival = memoByNumber((x) => law.survival(x));
  let work = 0;
  let previous = NaN;
  for (let level = 0; ; level++) {
    const workBefore = work;
    const nodes = factor.rule(level, negligible).filter(({ weight }) => weight > 0);
    let [value, noise, drift] = [0, 0, 0];
    for (const { weight, at } of nodes) {
      checkDeadline(deadline);
      const conditional = given(at);
      const height = (x: number): number => (work++, conditional.survival(x) - survival(x));
      const shift = area(height, ((allowed / 4) * sd) / Math.sqrt(weight * nodes.length));
      drift += (weight * shift.value) / sd;
      value += weight * (shift.value / sd) ** 2;
      noise += (weight * shift.error * (2 * Math.abs(shift.value) + shift.error)) / law.variance;
    }
    // A true rule gives back the mean.
    const change = Math.abs(value - previous) + Math.abs(drift) * Math.sqrt(value);
    const isExact = nodes.every(({ isAtom }) => isAtom);
    if (isExact) return { value, error: noise + leftOut + Math.abs(drift) };
    const isSettled = level + 1 >= FEWEST_LEVELS && change <= Math.max(allowed, noise, leftOut);
    if (isSettled || level === FINEST_LEVEL || work + 2 * (work - workBefore) > MOST_WORK)
      return { value, error: (isSettled ? 1 : 4) * change + noise + leftOut };
    previous = value;
  }
}
