// How smoothly ruin follows the capital or the premium. Paths whose claims are all atoms, or nearly, leave a kink wherever
// their total meets the funds, and a jump if those stay level or are due on a date.
import { staircasesOf } from "../../engines/grid/refined/staircase";
import type { Law } from "../../laws/distributions";
import { fallOnDates } from "../../model/arrivals";
import { commonUnit } from "../../numerics/common-unit";
import type { NetProblem } from "../../problem";
import { typicalLaws } from "../../process/claim-stream";
import { featuresOf } from "../../process/features";
import { atAnyHorizon, fits, ONE_BOOK } from "../../process/forms";
import { incomeOf } from "../../process/income";
import { atomsOf, FINEST_UNIT, roughCount } from "./scale";

/** With a few claims of one size, the slope on one side of a kink can be a third of that on the other. */
const LARGEST_KINK = 2;
/** Ruin over all time may come with the first claim. */
const ENDLESS_COUNT = 1;

/**
 * The share by which the slope of ruin may change at once, near the target. Undefined where it may be a staircase.
 * `isBetween` says that there will be readings on both sides, which show a jump that stands alone.
 */
export function kinkOf(problem: NetProblem, target: number, isBetween: boolean): number | undefined {
  const laws = typicalLaws(problem.model, problem.horizon);
  if (mayBeStaircase(problem, laws, isBetween)) return undefined;
  // A yearly count, or the time to a first check, may have far fewer claims than are expected in all.
  if (!isOneBook(problem) && mostAtomic(problem, laws) > 0) return LARGEST_KINK;
  const expectedClaims = problem.horizon < Infinity ? roughCount(problem) : ENDLESS_COUNT;
  const chances = laws.flatMap((law) => [
    law.atomicMass > 0 ? Math.exp(-expectedClaims * (1 - law.atomicMass)) : 0,
    ...staircasesOf(law, undefined, () => [{ expectedClaims, isLevel: true }]).map(
      ({ sharpness }) => sharpness,
    ),
  ]);
  return Math.min(LARGEST_KINK, (LARGEST_KINK * Math.max(...chances)) / Math.min(target, 1 - target));
}

/** The largest chance that a claim has a set size. Covers give some totals one, whatever the claims. */
function mostAtomic({ model }: NetProblem, laws: readonly Law[]): number {
  return Math.max(model.covers ? Number.EPSILON : 0, ...laws.map(({ atomicMass }) => atomicMass));
}

function isOneBook({ model, horizon }: NetProblem): boolean {
  return fits([atAnyHorizon(ONE_BOOK)], featuresOf(model, horizon));
}

function mayBeStaircase(problem: NetProblem, laws: readonly Law[], isBetween: boolean): boolean {
  const { model, horizon } = problem;
  const atoms = mostAtomic(problem, laws);
  if (isBetween ? atoms < 1 : atoms === 0) return false;
  if (!isOneBook(problem)) return true;
  // Sizes without a unit go on a grid that smooths their stairs, and its error allows for them.
  const sizes = isBetween ? atomsOf(laws) : [];
  if (sizes.length > 0 && commonUnit(sizes, FINEST_UNIT * sizes[0]) === undefined) return false;
  return fallOnDates(model.arrivals) || incomeOf(model, horizon).pieces.some(({ shape }) => shape === "flat");
}
