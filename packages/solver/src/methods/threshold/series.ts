import { checkDeadline } from "../../numerics/deadline";
import { FixedPoint } from "../../numerics/fixed-point";
import type { Modes } from "./modes";
import type { Route } from "./route";

/** The paper's x: the slope of ruin and ruin itself, for a first wait `below` and then for one `above`. */
type State = readonly [bigint, bigint, bigint, bigint];

/** The terms may reach the exponential of this. Their number and their bits both grow with it. */
const MOST_GROWTH = 500;
/** For the digits of the answer, the smallest rates, and the rounding of every term. */
const GUARD_BITS = 320;
/** The terms left out are this many bits under the size of the answer. */
const TRUNCATED_BITS = 160;
const ZERO: State = [0n, 0n, 0n, 0n];

/** At least the norm of A plus that of B. */
function normOf({ threshold, below, above }: Modes): number {
  const present = Math.max(1, Math.abs(below - 1), Math.abs(above - 1) + 2 * above);
  return present + 2 * Math.max(below, above) * Math.exp(-threshold);
}

/** The solution of the paper's (4). It must hold to all the bits, or the growing mode takes over. */
function initialState(modes: Modes, fixed: FixedPoint): State {
  const { one } = fixed;
  const [a, below, above] = [modes.threshold, modes.below, modes.above].map((x) => fixed.from(x));
  let growth = fixed.from(modes.growth);
  for (let goodBits = 4; goodBits < 2 * fixed.bits; goodBits *= 2) {
    const delayed = fixed.times(below - above, fixed.decay(fixed.times(growth + one, a)));
    const value = fixed.times(growth - above, growth + one - below) - delayed;
    growth -= fixed.over(value, 2n * growth + one - below - above + fixed.times(a, delayed));
  }
  const share = fixed.decay(a);
  const loading = fixed.over(one - share, below) + fixed.over(share, above) - one;
  const start = fixed.over(one, one + growth + fixed.over(growth, loading));
  const [first, second] = [below, above].map((rate) => fixed.times(start, growth + one - rate));
  return [-fixed.times(below, first), one - first, -fixed.times(above, second), one - second];
}

/** The recursion (17), applied to the initial state: A present + B delayed, times `span` over the power. */
function recursion(
  modes: Modes,
  fixed: FixedPoint,
  span: bigint,
): (present: State, delayed: State, power: number) => State {
  const [below, above] = [fixed.from(modes.below), fixed.from(modes.above)];
  const share = fixed.decay(fixed.from(modes.threshold));
  return ([slope1, ruin1, slope2, ruin2], delayed, power) => {
    const force = fixed.times(share, delayed[1] - delayed[3]);
    const next = (x: bigint): bigint => (x * span) / BigInt(power);
    return [
      next(fixed.times(below, slope1 + force) - slope1),
      next(slope1),
      next(fixed.times(above, slope2 + ruin2 - ruin1 + force) - slope2),
      next(slope2),
    ];
  };
}

/** A power past which the terms of exp(size) add up to under 2^-bits. */
function lastPower(size: number, bits: number): number {
  let [power, logTerm] = [0, 0];
  while (power < 2 * size || logTerm > -bits) logTerm += Math.log2(size / ++power);
  return power;
}

/**
 * Formula (15). Its integral only carries the solution across the first delay, so term by term it is the
 * fundamental matrix (16), started at capital 0, times the initial state.
 */
export const series: Route = {
  errorKind: "exact",
  refusal: (modes, capital) =>
    normOf(modes) * capital > MOST_GROWTH
      ? "At this capital the terms of the series could cancel by over 200 digits. Use `scheme: runge_kutta`, or `laplace`."
      : undefined,
  ruinAt(modes, capitals, deadline) {
    const richest = capitals.reduce((most, capital) => Math.max(most, capital));
    const span = Math.max(1, Math.ceil(richest));
    const size = normOf(modes) * richest;
    const answerBits = Math.ceil(modes.decay * richest * Math.LOG2E);
    const powers = lastPower(size, answerBits + TRUNCATED_BITS);
    const fixed = new FixedPoint(Math.ceil(size * Math.LOG2E) + answerBits + GUARD_BITS);
    const next = recursion(modes, fixed, BigInt(span));
    const entry = modes.first === "below" ? 1 : 3;
    const delay = fixed.from(modes.threshold);

    const sums = capitals.map(() => 0n);
    let previous: State[] = [];
    // Each delay adds at least two to the least power.
    for (let delays = 0; 2 * delays <= powers && delays * modes.threshold <= richest; delays++) {
      const row = [delays === 0 ? initialState(modes, fixed) : ZERO];
      for (let k = 1; k <= powers; k++) row.push(next(row[k - 1], previous[k - 1] ?? ZERO, k));
      capitals.forEach((capital, i) => {
        checkDeadline(deadline);
        const share = (fixed.from(capital) - BigInt(delays) * delay) / BigInt(span);
        if (share >= 0n) sums[i] += row.reduceRight((sum, term) => fixed.times(sum, share) + term[entry], 0n);
      });
      previous = row;
    }
    return sums.map((sum) => {
      const value = fixed.toNumber(sum);
      return { value, error: Number.EPSILON * Math.abs(value) };
    });
  },
};
