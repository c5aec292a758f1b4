import type { Problem } from "../problem";
import { adjustmentCoefficient, type AdjustmentCoefficient } from "./adjustment-coefficient";
import { expectedProfit, meanCeded, reinsuranceCost, type OfProgramme } from "./covers";
import { meanDeficit, meanRuinTime, type MeanGivenRuin } from "./given-ruin";
import { lundbergBound, type LundbergBound } from "./lundberg-bound";
import type { MomentOfTotal } from "./line-moments";
import { meanTotal, sdTotal } from "./moments-of-total";
import { ruin, survival, type Probability } from "./probability";
import type { QuantityEntry, QuantityTraits } from "./quantity";
import { requiredCapital, type RequiredCapital } from "./required-capital";
import { requiredLoading, type RequiredLoading } from "./required-loading";
import { stopLossPremium, type StopLossPremium } from "./stop-loss-premium";
import { tailContribution, type TailContribution } from "./tail-contribution";
import { tailValueAtRisk, type TailValueAtRisk } from "./tail-value-at-risk";
import { totalAbove, type TotalAbove } from "./total-above";
import { valueAtRisk, type ValueAtRisk } from "./value-at-risk";

export type Quantity =
  | Probability
  | AdjustmentCoefficient
  | LundbergBound
  | RequiredCapital
  | RequiredLoading
  | MeanGivenRuin
  | ValueAtRisk
  | TailValueAtRisk
  | MomentOfTotal
  | TotalAbove
  | StopLossPremium
  | TailContribution
  | OfProgramme;

export interface Question extends Problem {
  readonly quantity: Quantity;
}

export const QUANTITIES: readonly QuantityEntry[] = [
  ruin,
  survival,
  adjustmentCoefficient,
  lundbergBound,
  requiredCapital,
  requiredLoading,
  meanRuinTime,
  meanDeficit,
  valueAtRisk,
  tailValueAtRisk,
  meanTotal,
  sdTotal,
  totalAbove,
  stopLossPremium,
  tailContribution,
  reinsuranceCost,
  meanCeded,
  expectedProfit,
];

export function findQuantity(name: string): QuantityEntry {
  const quantity = QUANTITIES.find((candidate) => candidate.name === name);
  if (!quantity) throw new RangeError(`There is no quantity named ${name}.`);
  return quantity;
}

export function traitsOf(name: string): QuantityTraits | undefined {
  return QUANTITIES.find((candidate) => candidate.name === name);
}

/** Whether a model needs its capital and its premium to answer these. Without any, it is asked for ruin. */
export function needFunds(quantities: readonly { readonly kind?: unknown }[]): boolean {
  const needs = (traits?: QuantityTraits): boolean => !traits?.isOfTotal && !traits?.isOfAccounts;
  return quantities.length === 0 || quantities.some((quantity) => needs(traitsOf(String(quantity?.kind))));
}
