import type { Law } from "../../laws/distributions";
import { abscissaOf, EXPECTATION_ERROR, mgfOf } from "../../laws/distributions/integrated-mgf";
import { INFINITE, withRelativeError, type Approximation } from "../../laws/distributions/mgf";
import { landmarksOf, partialExpectation } from "../../laws/distributions/partial-expectation";
import { RARE_THRESHOLD } from "../../laws/threshold-tails";
import type { AfterClaim, Side } from "../../model/arrivals";
import { TIE } from "../../numerics/common-unit";
import { edgesBetween } from "../../numerics/lists";
import { expRemainder } from "../../numerics/remainders";
import type { RandomWalk } from "../random-walk";
import { chanceOfSide, chancesOf, firstSide, rateAfter, SIDES, thresholdLaw } from "../threshold";
import type { LundbergEquation } from "./balance";

const LAST_LEVEL = 1e-256;
/** Up to this exponent at the last level, what lies beyond it is nothing. */
const SAFE_EXPONENT = 450;
const LARGEST_EXPONENT = 700;
const FIXED_CHANCE_ERROR = 1e-14;
const RANDOM_CHANCE_ERROR = 1e-13;

/** E[g(X); X <= end, and X is on the side], in pieces on which the chance of the side is smooth. */
function expectationOn(
  side: Side,
  g: (x: number) => number,
  claims: Law,
  threshold: Law,
  end: number,
): number {
  const jumps = threshold.atoms(Math.min(2 * end, threshold.upperQuantile(RARE_THRESHOLD)));
  const breaks = [
    ...jumps.map(({ value }) => value * (1 - TIE)),
    ...(threshold.atomicMass < 1 ? landmarksOf(threshold) : []),
  ];
  const edges = [-1, ...edgesBetween(0, end, breaks).slice(1)];
  return edges.slice(1).reduce((sum, high, i) => {
    const low = edges[i];
    if (threshold.atomicMass < 1)
      return sum + partialExpectation(claims, (x) => g(x) * chanceOfSide(threshold, side, x), low, high);
    const chance = chanceOfSide(threshold, side, (Math.max(0, low) + high) / 2);
    return chance === 0 ? sum : sum + chance * partialExpectation(claims, g, low, high);
  }, 0);
}

/** E[exp(rX) - 1 - rX; side] for each side, or undefined where it is infinite. */
function remaindersOf(claims: Law, threshold: Law, last: number): (r: number) => Approximation[] | undefined {
  const mgf = mgfOf(claims);
  return (r) => {
    const whole = r * last > SAFE_EXPONENT ? mgf.remainder(r) : undefined;
    if (whole?.value === Infinity) return undefined;
    const end = Math.min(last, LARGEST_EXPONENT / r);
    const [below, above] = SIDES.map((side) =>
      withRelativeError(
        expectationOn(side, (x) => expRemainder(r * x), claims, threshold, end),
        EXPECTATION_ERROR,
      ),
    );
    if (!whole) return [below, above];
    // Near the abscissa, sizes whose probabilities underflow still count, and only the whole law knows them.
    const missing = Math.max(0, whole.value - below.value - above.value);
    const missingError = whole.error + below.error + above.error;
    const half = chanceOfSide(threshold, "below", end) / 2;
    return [
      { value: below.value + half * missing, error: below.error + half * (missing + 2 * missingError) },
      { value: above.value + (1 - half) * missing, error: above.error + half * missing + missingError },
    ];
  };
}

function total(terms: readonly Approximation[]): Approximation {
  return terms.reduce(
    (sum, { value, error }) => ({
      value: sum.value + value,
      error: sum.error + error + 4 * Number.EPSILON * Math.abs(value),
    }),
    { value: 0, error: 0 },
  );
}

const times = (factor: number, { value, error }: Approximation): Approximation => ({
  value: factor * value,
  error: Math.abs(factor) * error,
});

/**
 * E exp(r (claim - premium * the wait after it)) = 1, which is Theorem 3.1 of Kwan and Yang. With m the mean premium
 * over the wait of a side, that is the sum over the sides of E[exp(rX); side] / (1 + r m).
 */
export function afterClaimEquation(walk: RandomWalk, arrivals: AfterClaim): LundbergEquation {
  const { claims, premium, givenLoading } = walk;
  const threshold = thresholdLaw(arrivals.threshold);
  const chances = chancesOf(arrivals.threshold, claims);
  const last = claims.tail.kind === "bounded" ? claims.tail.max : claims.upperQuantile(LAST_LEVEL);
  const sides = SIDES.map((side) => {
    const income = premium / rateAfter(arrivals, side);
    const chanceError =
      typeof arrivals.threshold === "number"
        ? FIXED_CHANCE_ERROR * chances[side]
        : RANDOM_CHANCE_ERROR * (side === "below" ? 1 : chances.above);
    const earned = { value: income * chances[side], error: income * chanceError };
    const paid = expectationOn(side, (x) => x, claims, threshold, last);
    return { income, earned, gain: total([earned, withRelativeError(-paid, EXPECTATION_ERROR)]) };
  });
  const { meanError } = mgfOf(claims);
  const margin =
    givenLoading === undefined
      ? total([...sides.map(({ earned }) => earned), withRelativeError(-claims.mean, meanError)])
      : withRelativeError(givenLoading * claims.mean, meanError + Number.EPSILON);
  const remaindersAt = remaindersOf(claims, threshold, last);
  return {
    balance(r) {
      const remainders = remaindersAt(r);
      if (!remainders) return INFINITE;
      const weights = sides.map(({ income }) => 1 / (1 + r * income));
      const curved = remainders.map((remainder, i) => times(weights[i] / r, remainder));
      const direct = total([...curved, ...sides.map(({ gain }, i) => times(-weights[i], gain))]);
      // With a small loading the gains of the sides nearly cancel, so their sum is taken out once.
      const centred = total([
        ...curved,
        times(-1, margin),
        ...sides.map(({ gain, income }, i) => times(r * income * weights[i], gain)),
      ]);
      return centred.error < direct.error ? centred : direct;
    },
    abscissa: abscissaOf(claims),
    guess: Math.min(1, (2 * margin.value) / claims.mean) / claims.mean,
    exact: false,
    marginError: margin.error / margin.value,
  };
}

/**
 * The factor of exp(-Ru) in Lundberg's inequality, with its slope in R. With w = rate / (rate + R premium) for the
 * wait under way, w exp(-R surplus) is a martingale at the claims, and it is over the least w at ruin.
 */
export function boundFactor(
  arrivals: AfterClaim,
  premium: number,
  root: number,
): { value: number; slope: number } {
  const first = premium / rateAfter(arrivals, firstSide(arrivals));
  const slowest = premium / Math.min(arrivals.rate_below, arrivals.rate_above);
  return {
    value: (1 + root * slowest) / (1 + root * first),
    slope: (slowest - first) / (1 + root * first) ** 2,
  };
}
