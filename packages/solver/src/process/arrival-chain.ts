import type { ClaimLaw } from "../laws/claim-law";
import { lawOf, type Law } from "../laws/distributions";
import { byWaits, type AfterClaim, type Side } from "../model/arrivals";
import type { ClaimStream } from "./claim-stream";
import { firstSide, rateAfter, SIDES, splitAtThreshold } from "./threshold";

/** Some of the claims, and the state that the arrivals are in after one of them. */
export interface Branch {
  /** Its survival function is the chance that a claim is over a size and belongs to this branch. */
  readonly law: ClaimLaw;
  readonly chance: number;
  readonly restart: readonly number[];
}

/** Arrivals that a Markov chain drives. */
export interface ArrivalChain {
  readonly initial: readonly number[];
  /** The rates of the moves without a claim. What a row's sum falls short of 0 is the rate of claims in that state. */
  readonly rates: readonly (readonly number[])[];
  branches(law: ClaimLaw): readonly Branch[];
}

/** Undefined for Poisson arrivals, which need no chain, and for waits that are not phase-type. */
export function arrivalChainOf(model: Pick<ClaimStream, "arrivals">): ArrivalChain | undefined {
  const arrivals = byWaits(model);
  switch (arrivals.kind) {
    case "poisson":
      return undefined;
    case "renewal":
      return phaseChain(lawOf(arrivals.wait));
    case "after_claim":
      return thresholdChain(arrivals);
  }
}

/** The state is the phase of the wait. */
function phaseChain(wait: Law): ArrivalChain | undefined {
  const phases = wait.phases?.();
  if (!phases || wait.atomicMass > 0) return undefined;
  const { initial, rates } = phases;
  return { initial, rates, branches: (law) => [{ law, chance: 1, restart: initial }] };
}

/** The state is the side of the threshold that the last claim fell on. */
function thresholdChain(arrivals: AfterClaim): ArrivalChain {
  const only = (side: Side, value: number): number[] => SIDES.map((other) => (other === side ? value : 0));
  return {
    initial: only(firstSide(arrivals), 1),
    rates: SIDES.map((side) => only(side, -rateAfter(arrivals, side))),
    branches(law) {
      const split = splitAtThreshold(arrivals.threshold, law);
      return SIDES.map((side) => ({ ...split[side], restart: only(side, 1) }));
    },
  };
}

export function claimRates({ rates }: ArrivalChain): number[] {
  return rates.map((row) => Math.max(0, -row.reduce((sum, rate) => sum + rate, 0)));
}
