import { claimSampler, isIndependent } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import { fallOnDates } from "../../model/arrivals";
import type { Random } from "../../numerics/random";
import { lawByTime } from "../../process/claim-periods";
import type { Process } from "../../process/process";
import type { RuinProblem } from "../../process/ruin-problem";

/** Draws claims whose distribution depends on their time. */
export interface TimedClaims {
  startPath(): void;
  draw(time: number): number;
}

/** Stands for claims that are positive but underflow, as those of a gamma law of tiny shape do. */
export const TINY_CLAIM = 1e-300;

/** The dependence ties the ranks of the claims, and each rank goes through the quantile of its own time. */
export function timedClaims(process: Process, horizon: number, random: Random): TimedClaims {
  const lawAt = lawByTime(process, horizon, fallOnDates(process.arrivals));
  // A rank is carried as a standard exponential, which keeps the digits of both tails.
  const ranks = claimSampler(process.dependence, lawOf({ kind: "exponential", mean: 1 }), random);
  const isTied = !isIndependent(process.dependence);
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
