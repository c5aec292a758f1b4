import { claimSampler, isIndependent, type ClaimSampler } from "../../laws/dependence";
import { lawOf, type Law } from "../../laws/distributions";
import { fallOnDates } from "../../model/arrivals";
import type { LineClaims } from "../../model/claims";
import type { Random } from "../../numerics/random";
import { plainClaims, steadyClaims } from "../../process/claim-stream";
import { varyingDraw } from "./varying-draw";

/** A `ClaimSampler` whose law may depend on time. A score is the claim, or what `claimAt` turns into the claim. */
export interface ClaimSizes extends Omit<ClaimSampler, "nextScore"> {
  nextScore(time: number): number;
}

/** Stands for an amount or a wait that is positive but underflows, as those of a gamma law of tiny shape do. */
export const TINY = 1e-300;
/** No simulation is long enough to see an event of this chance. */
const NEVER = 1e-20;

/** What a draw of 0 stands for. A capital of 0 tells the two apart, and so does a threshold of 0. */
export function leastDraw(law: Pick<Law, "cdf">): number {
  return law.cdf(0) === 0 ? TINY : 0;
}

/** For a process with one stream of claims. */
export function claimSizes(process: Omit<LineClaims, "names">, horizon: number, random: Random): ClaimSizes {
  const steady = steadyClaims(process);
  if (!steady) return varyingSizes(process, horizon, random);
  const law = lawOf(steady);
  const sampler = claimSampler(process.dependence, law, random);
  // Guarding every draw would slow the usual laws, which never come near to underflow.
  if (law.cdf(0) > 0 || law.cdf(TINY) < NEVER) return sampler;
  const { claimAt } = sampler;
  return claimAt
    ? { ...sampler, claimAt: (score) => Math.max(claimAt(score), TINY) }
    : { ...sampler, nextScore: () => Math.max(sampler.nextScore(), TINY) };
}

/** The dependence ties the ranks of the claims, and each rank goes through the quantile of its own time. */
function varyingSizes(process: Omit<LineClaims, "names">, horizon: number, random: Random): ClaimSizes {
  // A rank is carried as a standard exponential, which keeps the digits of both tails.
  const ranks = claimSampler(process.dependence, lawOf({ kind: "exponential", mean: 1 }), random);
  const isTied = !isIndependent(process.dependence);
  const tiedClaim = (law: Law): number => {
    const score = ranks.nextScore();
    const rank = ranks.claimAt ? ranks.claimAt(score) : score;
    return rank > Math.LN2 ? law.upperQuantile(Math.exp(-rank)) : law.quantile(-Math.expm1(-rank));
  };
  const drawFrom = (law: Law): number => {
    const claim = isTied ? tiedClaim(law) : law.sample(random);
    return claim === 0 ? leastDraw(law) : claim;
  };
  return {
    startPath: () => ranks.startPath(),
    nextScore: varyingDraw(plainClaims(process), horizon, fallOnDates(process.arrivals), drawFrom),
  };
}
