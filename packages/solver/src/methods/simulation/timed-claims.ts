import { fallOnDates } from "../../model/arrivals";
import { lawByTime } from "../../model/claim-periods";
import { claimSampler, isIndependent } from "../../model/dependence";
import { lawOf } from "../../model/distributions";
import type { Random } from "../../numerics/random";
import type { RuinProblem } from "../method";

/** Draws claims whose distribution depends on their time. */
export interface TimedClaims {
  startPath(): void;
  draw(time: number): number;
}

/** Stands for claims that are positive but underflow, as those of a gamma law of tiny shape do. */
export const TINY_CLAIM = 1e-300;

/** The dependence ties the ranks of the claims, and each rank goes through the quantile of its own time. */
export function timedClaims(model: RuinProblem["model"], horizon: number, random: Random): TimedClaims {
  const lawAt = lawByTime(model, horizon, fallOnDates(model.arrivals));
  // A rank is carried as a standard exponential, which keeps the digits of both tails.
  const ranks = claimSampler(model.dependence, lawOf({ kind: "exponential", mean: 1 }), random);
  const isTied = !isIndependent(model.dependence);
  return {
    startPath: () => ranks.startPath(),
    draw(time) {
      const law = lawAt(time);
      let claim: number;
      if (isTied) {
        const score = ranks.nextScore();
        const rank = ranks.claimAt ? ranks.claimAt(score) : score;
        claim = rank > Math.LN2 ? law.upperQuantile(Math.exp(-rank)) : law.quantile(-Math.expm1(-rank));
      } else claim = law.sample(random);
      return claim === 0 && law.cdf(0) === 0 ? TINY_CLAIM : claim;
    },
  };
}
