import { orderedArrivalsChance } from "../../engines/appell";
import { lawOf, type Law } from "../../laws/distributions";
import { jointDensityOf } from "../../laws/joint/density";
import { jointMassOf, unitsOf, type ClaimGrid } from "../../laws/joint/mass";
import type { RuinWhen } from "../../model/scenario";
import { TIE } from "../../numerics/common-unit";
import { memo } from "../../numerics/memo";
import { logGamma } from "../../numerics/special";
import { classicalStream } from "../../process/claim-stream";
import { incomeOf } from "../../process/income";
import type { Process } from "../../process/process";
import { descendingOrderStatistics, sequentialSample } from "./ordered-samples";

/** The terms of one probability that are sampled. */
export interface SampledTerms {
  readonly process: Process;
  readonly ruinWhen: RuinWhen;
  readonly capital: number;
  readonly horizon: number;
  /** Set for discrete claims, whose amounts are then counted in its units. */
  readonly grid?: ClaimGrid;
  readonly first: number;
  readonly last: number;
}

/** The summand of (22) or (23), without the Poisson mass, is `weight` times `chance`. */
export interface Integrand {
  readonly law: Law;
  /** The most that the claims may add up to. */
  readonly top: number;
  /** Of the joint law, as a share of the probability. */
  readonly error: number;
  /** How many products the joint law adds up at each point. */
  readonly terms: number;
  amountOf(claim: number): number;
  /** Turns a point of the unit cube into the partial sums of as many claims. */
  spread(uniforms: Float64Array, top: number, sums: Float64Array): void;
  /** The joint density or mass of the claims, over that of uniform order statistics. */
  weight(amounts: Float64Array): number;
  /** The chance that claims with these partial sums all come late enough. */
  chance(sums: Float64Array): number;
}

function build({ process, ruinWhen, capital, horizon, grid, last }: SampledTerms): Integrand {
  const law = lawOf(classicalStream(process).claims);
  const income = incomeOf(process, horizon);
  const top = grid ? grid.top : capital + income.at(horizon);
  const masses = grid && jointMassOf(process.dependence, law, grid, last);
  const logJoint = masses ? masses.logMass : jointDensityOf(process.dependence, law);
  if (!logJoint) throw new RangeError("The claims have no joint density.");

  const logVolumes = Float64Array.from(
    { length: last + 1 },
    (_, k) => (grid ? logGamma(top + 1) - logGamma(top - k + 1) : k * Math.log(top)) - logGamma(k + 1),
  );
  const unit = grid?.unit ?? 1;
  const timeToAfford = (sum: number): number =>
    ruinWhen === "negative"
      ? income.timeToReach(sum * unit * (1 - TIE) - capital)
      : income.timeToExceed(sum * unit * (1 + TIE) - capital);
  const times = Array.from(logVolumes, (_, count) => new Float64Array(count));
  return {
    law,
    top,
    error: masses?.error ?? 0,
    terms: masses?.terms ?? 1,
    amountOf: (claim) => (grid ? unitsOf(claim, grid) : claim),
    spread: grid ? sequentialSample : descendingOrderStatistics,
    weight: (amounts) => Math.exp(logVolumes[amounts.length] + logJoint(amounts)),
    chance(sums) {
      const earliest = times[sums.length];
      for (let i = 0; i < sums.length; i++) earliest[i] = timeToAfford(sums[i]);
      return orderedArrivalsChance(earliest, horizon);
    },
  };
}

/** Its tables are kept from one task to the next. */
export const integrandOf = memo(build);
