// The chances that a layer or a stop loss pays at all, and that it pays all that it can. Both are of the total that its
// yearly terms look at: that it is above the deductible, and that it reaches the top. Claims that take a whole limit give
// that total an atom at the top, so reaching it is asked as ruin at a surplus of exactly 0.
import { exactEstimate, type Answer } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { treatiesOf, type ExcessOfLoss, type Treaty } from "../../model/reinsurance";
import type { RiskModel } from "../../model/risk-model";
import type { RuinWhen } from "../../model/scenario";
import { TIE } from "../../numerics/common-unit";
import type { Problem } from "../../problem";
import { paidBandOf } from "../../process/covers";
import { withFitsResolved } from "../../process/from-data";
import type { NetModel } from "../../process/process";
import { accountsOf, type Placement } from "../../process/reinsurance/accounts";
import { totalFacing, totalOfLines } from "../../process/reinsurance/yearly-total";
import { ruinAt } from "../search/capitals";
import { withFullClaimsApart } from "./full-claims";

/** The treaties of a model, or of one of its lines. */
export interface PlacedProgramme {
  /** Those of the line, from the outside in. */
  readonly names: readonly string[];
  readonly treaties: readonly Treaty[];
  /** The place of the first among all of the model's. */
  readonly first: number;
  /** Whether its lines have treaties of their own, which come before. */
  readonly followsLines: boolean;
}

export interface ChancesOfLayer {
  readonly hit: Answer;
  /** Left out where the year's recoveries have no limit. */
  readonly runsOut?: Answer;
}

/** A simulation has this in a moment. A method that does without one is then asked for three digits. */
const [ROUGH_ERROR, SHARP_SHARE, LEAST_ERROR] = [2e-3, 4e-4, 1e-9];
const NEVER: Answer = { ...exactEstimate(0), method: "auto" };

/** In the order in which they apply, which is that of the `placements`. */
export function programmesOf(model: RiskModel): PlacedProgramme[] {
  const programmes: PlacedProgramme[] = [];
  let first = 0;
  const visit = (part: RiskModel, names: readonly string[]): void => {
    const before = first;
    for (const line of part.lines ?? []) visit(line, [...names, line.name]);
    const treaties = treatiesOf(part);
    if (treaties.length > 0) programmes.push({ names, treaties, first, followsLines: first > before });
    first += treaties.length;
  };
  visit(model, []);
  return programmes;
}

/** For a valid problem with a horizon of at most a year. The treaty at `place` is no quota share, and needs no price. */
export function* chancesOfLayer(problem: Problem, place: number, deadline: number): Steps<ChancesOfLayer> {
  const placement = accountsOf(withFitsResolved(problem.model)).placements[place];
  const { from, width } = paidBandOf(placement.treaty);
  const isLimited = width < Infinity;
  if (placement.role === "idle") return { hit: NEVER, ...(isLimited && { runsOut: NEVER }) };

  const facing = totalFacing(placement, 0);
  const total = {
    horizon: problem.horizon,
    seed: problem.seed,
    model: facing ?? totalAfterCovers(placement),
  };
  const chanceOf = function* (amount: number, ruinWhen: RuinWhen, until: number): Steps<Answer> {
    const at = (absolute: number): Steps<Answer> =>
      withFullClaimsApart(
        { ...total, ruinWhen },
        largestClaimIn(placement.treaty),
        amount,
        (asked, amounts) =>
          ruinAt(
            asked,
            amounts.map((capital) => ({ capital, horizon: total.horizon, event: "ruin" })),
            { absolute },
            until,
          ),
      );
    const rough = yield* at(ROUGH_ERROR);
    const wanted = Math.max(LEAST_ERROR, SHARP_SHARE * (rough.value ?? 0));
    if (!rough.converged || rough.errorKind === "confidence" || (rough.error ?? 0) <= wanted) return rough;
    const sharp = yield* at(wanted);
    return (sharp.error ?? Infinity) < (rough.error ?? Infinity) ? sharp : rough;
  };
  // What earlier covers leave of a claim may be over the retention by rounding alone.
  const least = facing ? from : Math.max(from, TIE * (placement.treaty as ExcessOfLoss).retention);
  const hit = yield* chanceOf(least, "negative", isLimited ? (Date.now() + deadline) / 2 : deadline);
  return isLimited ? { hit, runsOut: yield* chanceOf(from + width, "nonpositive", deadline) } : { hit };
}

function largestClaimIn(treaty: Treaty): number {
  return treaty.kind === "excess_of_loss" ? (treaty.limit ?? Infinity) : Infinity;
}

/** The total in a layer that follows other covers: two more take away what each claim has under it, and then over it. */
function totalAfterCovers({ treaty, incoming, covers }: Placement): NetModel {
  const { kind, retention, limit = Infinity } = treaty as ExcessOfLoss;
  const lines = incoming.map((_, place) => place);
  const outside = [
    ...(retention > 0 ? [{ kind, retention: 0, limit: retention }] : []),
    ...(limit < Infinity ? [{ kind, retention: limit }] : []),
  ];
  return totalOfLines(incoming, [...covers, ...outside.map((part) => ({ treaty: part, lines }))]);
}
