import type { Dynamics } from "../../engines/paths/surplus";
import { sharedChanceOf } from "../../laws/dependence";
import { lawOf, type Law } from "../../laws/distributions";
import { byWaits } from "../../model/arrivals";
import { gapRuleOf } from "../../model/claims";
import { memo } from "../../numerics/memo";
import { poissonRate, typicalLaws } from "../../process/claim-stream";
import { expectedClaimsRate } from "../../process/expected-claims";
import { incomeOf, type Income } from "../../process/income";
import type { Process } from "../../process/process";
import { chanceOfSide, firstSide, rateAfter, SIDES, thresholdLaw } from "../../process/threshold";
import { Bins } from "./bins";
import { ladderHeightLaw } from "./ladder-height";

/** The plain data from which any thread builds the same `Chain`, with the largest capital and horizon. */
export type Scope = Dynamics & { readonly capital: number };

/** What follows a wait: the stream of its claim, and the next state if that claim is below or above the threshold. */
export interface Move {
  readonly stream: number;
  readonly next: readonly [below: number, above: number];
}

export interface State {
  /** A place in `Chain.waits`. */
  readonly wait: number;
  /** After a short wait and, under a gap rule, after a long one. */
  readonly moves: readonly Move[];
}

/**
 * The process as a Markov chain whose step is a wait and then a claim. A state leads to itself, a later state or state 0.
 * With a heavy tail and no horizon, the claims are the ladder heights, a geometric number of them, with no premium.
 */
export interface Chain extends Dynamics {
  readonly states: readonly State[];
  readonly start: number;
  readonly waits: readonly { readonly bins: Bins; readonly rate: number | undefined }[];
  /** A wait over this is long. */
  readonly longWait: number;
  readonly streams: readonly Bins[];
  /** The chance that a claim is below the threshold of `after_claim`. */
  readonly chanceBelow?: (claim: number) => number;
  /** The chance that a claim has the size that its stream shares. */
  readonly sharedChance: number;
  readonly isHeavy: boolean;
  readonly income: Income;
}

/** Ladder heights come after waits of 0, and the first wait of 1 ends them. */
const LADDER_HORIZON = 0.999;

export function hasHeavyTail(process: Process): boolean {
  return typicalLaws(process, 0).some(({ tail }) => tail.kind === "heavy" || tail.kind === "power");
}

function waitLaws(process: Process): Law[] {
  const arrivals = byWaits(process);
  if (arrivals.kind === "renewal") return [lawOf(arrivals.wait)];
  const rates =
    arrivals.kind === "poisson"
      ? [poissonRate(process) ?? NaN]
      : SIDES.map((side) => rateAfter(arrivals, side));
  return rates.map((rate) => lawOf({ kind: "exponential", rate }));
}

function statesOf(process: Process): Pick<Chain, "states" | "start" | "longWait" | "chanceBelow"> {
  const { arrivals } = process;
  if (arrivals.kind === "after_claim") {
    const threshold = thresholdLaw(arrivals.threshold);
    return {
      states: SIDES.map((_, wait) => ({ wait, moves: [{ stream: 0, next: [0, 1] }] })),
      start: SIDES.indexOf(firstSide(arrivals)),
      longWait: Infinity,
      chanceBelow: (claim) => chanceOfSide(threshold, "below", claim),
    };
  }
  const rule = gapRuleOf(process);
  if (!rule)
    return { states: [{ wait: 0, moves: [{ stream: 0, next: [0, 0] }] }], start: 0, longWait: Infinity };
  const states = Array.from({ length: rule.states }, (_, from) => ({
    wait: 0,
    moves: [false, true].map((isLong): Move => {
      const { state, stream } = rule.after(from, isLong);
      return { stream, next: [state, state] };
    }),
  }));
  return { states, start: rule.start, longWait: rule.longestShortWait };
}

export const chainOf = memo((scope: Scope): Chain => {
  const { process, ruinWhen, capital } = scope;
  const laws = typicalLaws(process, 0);
  const isHeavy = hasHeavyTail(process);
  const isLadder = scope.horizon === Infinity && isHeavy;
  const horizon = isLadder ? LADDER_HORIZON : scope.horizon;
  const followed: Process = isLadder ? { ...process, premium: { kind: "rate", c: 0 } } : process;
  const income = incomeOf(followed, horizon);
  const anotherLow = isLadder ? expectedClaimsRate(process) / incomeOf(process, Infinity).at(1) : 0;
  const waits = isLadder
    ? [lawOf({ kind: "discrete", values: [0, 1], probabilities: [anotherLow, 1 - anotherLow] })]
    : waitLaws(process);
  const states = statesOf(process);
  const waitCuts = states.longWait < Infinity ? [states.longWait] : [];
  const { arrivals } = process;
  const claimCuts =
    arrivals.kind === "after_claim" && typeof arrivals.threshold === "number" ? [arrivals.threshold] : [];
  const limit = horizon < Infinity ? capital + income.at(horizon) : Infinity;
  // Ruin comes of short waits and large claims, so the bins reach far into those tails and not into the others.
  return {
    ...states,
    waits: waits.map((law) => ({
      bins: new Bins(law, { from: law.exponentialRate ? -40 : -120, to: 12, limit: Infinity }, waitCuts),
      rate: law.exponentialRate,
    })),
    streams: laws.map(
      (law) => new Bins(isLadder ? ladderHeightLaw(law) : law, { from: -8, to: 680, limit }, claimCuts),
    ),
    sharedChance: sharedChanceOf(process.dependence) ?? 0,
    isHeavy,
    horizon,
    income,
    process: followed,
    ruinWhen,
  };
});
