import type { Accuracy } from "../../answers/accuracy";
import { truncationPoints, type Truncation } from "../../engines/appell";
import { riskAt, type CellRisk } from "../../engines/appell/terms/cell-risk";
import { mostClaims, countTermsCost } from "../../engines/appell/terms/terms";
import type { ClaimGrid } from "../../laws/joint/mass";
import { commonUnit, TIE } from "../../numerics/common-unit";
import { gammaP } from "../../numerics/special";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import type { Sequence } from "./block";
import { SECOND } from "./effort";
import type { SampledTerms } from "./integrand";

export interface OrderStatistics {
  readonly kind: "order_statistics";
  readonly samples?: number;
  readonly sequence?: Sequence;
  readonly exact_up_to?: number;
}

/** A capital and a horizon. Ruin and survival there are one computation. */
export type Place = Omit<Cell, "event">;

/** The funds may be no more than this many units of discrete claims: the joint masses are tabulated by unit. */
export const MOST_UNITS = 2000;

/** The share of the allowed error that goes to the truncation, and again to the direct terms. */
export const SHARE_OF_ERROR = 0.1;

/** As Dimitrova, Kaishev and Zhao (2016) suggest. */
const USUAL_DIRECT = { continuous: 5, discrete: 10 };
/** The effort that direct sums may take: at first, and where sampling falls short. */
const CHEAP = SECOND;
export const MOST_DIRECT_EFFORT = 10 * SECOND;

/** Which terms of one probability are kept, and how each is found. */
export interface Plan {
  readonly kept: Truncation;
  /** The terms up to this one are summed directly. */
  readonly direct: number;
  /** There are none where `last` is under `first`. */
  readonly sampled: SampledTerms;
  /** The chance that the number of claims is that of a sampled term. */
  readonly mass: number;
}

/** For discrete claims. Undefined where they have no unit that is coarse enough. */
export function gridOf({ law, funds }: CellRisk): ClaimGrid | undefined {
  const smallest = law.quantile(Number.MIN_VALUE);
  const reach = funds * (1 + 2 * TIE);
  if (smallest > reach) return { unit: smallest, top: 0 };
  if (reach / smallest > MOST_UNITS + 1) return undefined;
  const amounts = law.atoms(reach).map(({ value }) => value);
  const unit = commonUnit(amounts, reach / (MOST_UNITS + 1));
  return unit === undefined ? undefined : { unit, top: Math.floor(reach / unit) };
}

/** The error to aim at before the probability is known. */
export function firstAim({ absolute = Infinity, relative }: Accuracy): number {
  return Math.min(absolute, relative === undefined ? 1e-4 : relative / 100);
}

export function canSumDirectly(
  problem: RuinProblem,
  place: Place,
  last: number,
  effort: number = MOST_DIRECT_EFFORT,
): boolean {
  return last === 0 || countTermsCost(problem, place, last) * problem.cells.length <= effort;
}

export function planOf(problem: RuinProblem, place: Place, aim: number, exactUpTo?: number): Plan {
  const { capital, horizon } = place;
  const risk = riskAt(problem, place);
  const { law, meanCount, funds } = risk;
  const grid = law.atomicMass === 1 ? gridOf(risk) : undefined;
  const kept = truncationPoints(meanCount, SHARE_OF_ERROR * aim, {
    mostClaims: funds > 0 ? mostClaims(risk) : 0,
  });
  const last = Math.max(0, kept.last);
  let direct = Math.min(last, exactUpTo ?? USUAL_DIRECT[grid ? "discrete" : "continuous"]);
  if (direct < kept.first) direct = 0;
  while (exactUpTo === undefined && !canSumDirectly(problem, place, direct, CHEAP)) direct--;
  const first = Math.max(kept.first, direct + 1);
  const { process, ruinWhen } = problem;
  return {
    kept,
    direct,
    sampled: { process, ruinWhen, capital, horizon, grid, first, last },
    mass: first > last ? 0 : gammaP(first, meanCount) - gammaP(last + 1, meanCount),
  };
}
