// Tells the averaging engine where claims that are independent given the hidden variable leave no net profit.
import { lawsGiven } from "../../../laws/claim-law";
import type { HiddenFactor } from "../../../laws/dependence/factor";
import { lawOf, type Law } from "../../../laws/distributions";
import { checkDeadline } from "../../../numerics/deadline";
import { exceeds } from "../../../process/net-profit";
import type { Process } from "../../../process/process";
import { integralOverFactor, type FactorIntegrand } from "../../average/integral";
import { bestOf } from "../../average/line";
import { integralOverSize, lawGivenSize, type SizeIntegrand } from "../../average/shared-size";
import type { Averager } from "../../average/tolerance";
import { scaled, type Values } from "../../average/values";
import { claimsOf, earningsOf, isAlwaysCovered } from "../risk";
import { integratedSizes, sizesOf, type Sizes } from "../sizes";

/** The answer given the hidden variable. */
export interface Given extends Pick<FactorIntegrand, "withoutProfit" | "jumps"> {
  /** The `key` names the value of the variable. */
  solve(claims: () => Sizes, tolerances: Float64Array, key: string | number): Values;
}

/** A mean claim within this share of the premium is equal to it, but for rounding. */
const TIE = 1e-13;
/** Each atom costs a solution, but their sum has no error of quadrature. */
const MOST_ATOMS = 2000;

export function overFactor(process: Process, factor: HiddenFactor, given: Given, deadline: number): Averager {
  const [marginal, { perClaim }] = [lawOf(claimsOf(process)), earningsOf(process)];
  const lawAt = lawsGiven(factor, marginal);
  const unit = marginal.upperQuantile(marginal.survival(0) / 2);
  const claimsAt = (at: readonly number[]): Sizes => integratedSizes(lawAt(at), unit);
  const loss = (at: readonly number[]): number => {
    checkDeadline(deadline);
    const logRatio = Math.log(claimsAt(at).mean / perClaim) || 0;
    return Math.abs(logRatio) < TIE ? 0 : logRatio;
  };
  const valuesAt = (at: readonly number[], tolerances: Float64Array): Values =>
    given.solve(() => claimsAt(at), tolerances, String(at));
  return (goal) => integralOverFactor(factor, { ...given, loss, valuesAt }, goal);
}

/** `chance` is that of a claim having the shared size. */
export function overSharedSize(process: Process, chance: number, { solve, withoutProfit }: Given): Averager {
  const claims = claimsOf(process);
  const [marginal, breakEven] = [lawOf(claims), largestSafeSize(process, chance)];
  return (goal) => {
    const integrand: SizeIntegrand = {
      valuesAt: (size, share) =>
        solve(() => sizesOf(lawGivenSize(claims, chance, size)), scaled(goal.tolerances, share), size),
      alike: withoutProfit && { over: breakEven, values: () => withoutProfit },
      hasFewAtoms: (largest) => marginal.atoms(largest).length <= MOST_ATOMS,
      breakEven,
    };
    return [bestOf(integralOverSize(marginal, integrand, goal), goal.tolerances)];
  };
}

/** The shared size at which the net profit ends. */
export function breakEvenSize(marginal: Law, chance: number, perClaim: number): number {
  return (perClaim - (chance === 1 ? 0 : (1 - chance) * marginal.mean)) / chance;
}

/** The largest shared size at which ruin is not certain, or -1. At break-even it is, unless the surplus never falls. */
export function largestSafeSize(process: Process, chance: number): number {
  const [claims, earnings] = [claimsOf(process), earningsOf(process)];
  const [marginal, { perClaim }] = [lawOf(claims), earnings];
  const size = breakEvenSize(marginal, chance, perClaim);
  if (size === Infinity) return size;
  const tie = (TIE * perClaim) / chance;
  if (size >= 0 && isAlwaysCovered(lawGivenSize(claims, chance, size), earnings)) return size + tie;
  return exceeds(perClaim, chance === 1 ? 0 : (1 - chance) * marginal.mean) ? size - tie : -1;
}
