import type { Measure, Penalty } from "../../../answers/mean";
import { hiddenFactorOf, sharedChanceOf } from "../../../laws/dependence";
import { lawOf } from "../../../laws/distributions";
import { steadyValue } from "../../../laws/time/varying";
import { checkDeadline } from "../../../numerics/deadline";
import { longRunRate } from "../../../process/claim-stream";
import { isConstant } from "../../../process/net-profit";
import type { RuinProblem } from "../../../process/ruin-problem";
import { negligibleTail } from "../../../process/tails";
import { resolvedOrWhyNot } from "../../average/levels";
import { zeros, type Values } from "../../average/values";
import { ultimatePenalty } from "../penalty";
import { claimsOf, earningsOf } from "../risk";
import { sizesOf, type Sizes } from "../sizes";
import { overFactor, overSharedSize } from "./given";

/** The tolerance of the first average, which only finds the size of the penalty. */
const FIRST_TOLERANCE = 0.03;
/** The next aims at this share of the tolerance, in case that size was too large. A third follows if it still was. */
const [HEADROOM, MOST_ATTEMPTS] = [2 / 3, 3];
/** The bound on a tail is made for this many claims, of which the one that ruins can be the largest. */
const TAIL_CLAIMS = 1000;

/** E[measure; ruin] over all time, to a relative tolerance. `ruin` is the probability of the problem's one cell. */
export function ultimateMean(
  problem: RuinProblem,
  measure: Measure,
  tolerance: number,
  ruin: number,
): Penalty {
  const { process, deadline } = problem;
  const { perClaim } = earningsOf(process);
  const risk = { measure, capital: problem.cells[0].capital, perClaim, deadline };
  const unit = measure === "time" ? 1 / (steadyValue(longRunRate(process)) as number) : 1;
  const inUnits = (sum: Penalty): Penalty => ({ ...sum, value: unit * sum.value, error: unit * sum.error });
  const marginal = lawOf(claimsOf(process));
  const [factor, chance] = [hiddenFactorOf(process.dependence), sharedChanceOf(process.dependence)];
  if (isConstant(marginal) || (!factor && chance === undefined))
    return inUnits(ultimatePenalty(risk, sizesOf(marginal), (value) => tolerance * value));

  const solve = (claimsGiven: () => Sizes, [allowed]: Float64Array): Values => {
    checkDeadline(deadline);
    const claims = claimsGiven();
    // Claims this small never ruin, unless there is no premium, and then they are not averaged.
    if (!(claims.mean > 1e-100 * perClaim)) return zeros(1);
    const { value, error } = ultimatePenalty(risk, claims, (size) =>
      Math.max(allowed, 0.1 * tolerance * size),
    );
    return { values: Float64Array.of(value), errors: Float64Array.of(error), exact: false };
  };
  const average = factor
    ? overFactor(process, factor, { solve }, deadline)
    : overSharedSize(process, chance as number, { solve });
  const tail = negligibleTail([marginal], TAIL_CLAIMS, tolerance * ruin);
  let best: Penalty = { value: 0, error: Infinity };
  let allowed = FIRST_TOLERANCE * ruin * (measure === "time" ? 1 : marginal.mean);
  const stop = resolvedOrWhyNot(() => {
    for (let attempt = 0; attempt < MOST_ATTEMPTS && !(best.error <= tolerance * best.value); attempt++) {
      let sum = zeros(1);
      for (sum of average({ tolerances: Float64Array.of(allowed), negligible: tail.mass, tailBound: 0 }))
        if (sum.errors[0] <= allowed) break;
      const [value] = sum.values;
      const tailError = measure === "time" ? (tail.mass * TAIL_CLAIMS * value) / ruin : tail.penalty;
      best = { value, error: sum.errors[0] + tailError };
      allowed = HEADROOM * tolerance * value;
    }
    return undefined;
  });
  return inUnits({ ...best, stop });
}
