// The probability of ruin and E[measure; ruin] in a steady book with a premium. The deficit has a transform of its own, and
//
//   E[time; ruin by T] = T ruin(T) - the integral of ruin(t) up to T.
import type { Measure } from "../../answers/mean";
import type { ClaimLaw } from "../../laws/claim-law";
import { hiddenFactorOf } from "../../laws/dependence";
import type { Integral } from "../../numerics/quadrature";
import type { RuinProblem } from "../../process/ruin-problem";
import { sizesGiven, type Sizes } from "../ladder/sizes";
import { ruinAt } from ".";
import { exponentOf, fitError, invertible } from "./book";
import { ceilingAt, NO_TILT, type Exponent, type Point, type Tilt } from "./exponent";
import { areaPayoff, deficitPayoff, type Payoff } from "./sides";
import { INVERSION_SHARE } from "./tile";
import { invertAll, WORTH_TILTING } from "./tiles";

/** The series in time reaches this many horizons ahead, at the most. */
const HORIZONS_AHEAD = 50;
/** The chance that is ignored in the claims' far tail, and the deficit that is ignored over the cap, as shares of the tolerance. */
export const [IGNORED_CHANCE, IGNORED_DEFICIT] = [1e-8, 1e-3];

/** For the one cell of a problem, as the `solve` of a `MeanEngine`. */
export function steadyMean(
  problem: RuinProblem,
  measure: Measure,
  law: ClaimLaw,
  [forRuin, forPenalty]: readonly number[],
): Integral[] {
  const [cell] = problem.cells;
  const ruinTo = (tolerance: number): Integral =>
    ruinAt({ ...problem, cells: [{ ...cell, tolerance }] }, law)[0];
  if (measure === "deficit") {
    const sizes = sizesGiven(law, hiddenFactorOf(problem.process.dependence) !== undefined);
    const ruin = ruinTo(forRuin);
    return [ruin, deficitOf(problem, sizes, forPenalty, atMost(ruin))];
  }
  const { horizon } = cell;
  const ruin = ruinTo(Math.min(forRuin, forPenalty / horizon / 2));
  const most = horizon * atMost(ruin);
  if (most <= forPenalty) return [ruin, { value: most / 2, error: most / 2 }];
  const area = areaOf(problem, law, forPenalty / 2, atMost(ruin));
  return [ruin, { value: horizon * ruin.value - area.value, error: horizon * ruin.error + area.error }];
}

function atMost({ value, error }: Integral): number {
  return Math.min(1, value + error);
}

function areaOf(problem: RuinProblem, law: ClaimLaw, tolerance: number, ruin: number): Integral {
  const { horizon } = problem.cells[0];
  const ignored = IGNORED_CHANCE * tolerance;
  const exponent = exponentOf(problem, law, ignored / horizon);
  const point = invertible(exponent, problem.cells[0]);
  const unit = HORIZONS_AHEAD * horizon;
  const aim = { point, tilt: tiltAt(exponent, point), unit, tolerance };
  const { value, error } = inverted(
    problem,
    exponent,
    areaPayoff(unit, ruin / (exponent.rate * exponent.claims.mean * unit)),
    aim,
  );
  return { value, error: error + 2 * ignored };
}

function deficitOf(problem: RuinProblem, sizes: Sizes, tolerance: number, ruin: number): Integral {
  const negligible = IGNORED_CHANCE * Math.min(1, tolerance / sizes.marginal.mean);
  const exponent = exponentOf(problem, sizes, negligible);
  const point = invertible(exponent, problem.cells[0]);
  const count = exponent.rate * point.horizon;
  // No deficit is over the total of the claims.
  if (count * sizes.mean <= tolerance) return { value: 0, error: count * sizes.mean };
  const overCap = sizes.stopLoss(exponent.claims.cap);
  // The claims over the cap put a pole at 0, which a tilt cannot pass.
  const isLight = count * overCap < IGNORED_DEFICIT * tolerance;
  const tilt = isLight ? tiltAt(exponent, point) : NO_TILT;
  // The deficit is under the largest claim, and under exp(decay deficit) / decay.
  const large = 1 / exponent.argumentFor(1, point.horizon);
  const unit = Math.max(large + HORIZONS_AHEAD * count * sizes.stopLoss(large), tilt.decay && 1 / tilt.decay);
  const ignored = negligible * unit + (isLight ? count * overCap : 0);
  const payoff = deficitPayoff(unit, isLight ? 0 : overCap, ruin / unit);
  const { value, error } = inverted(problem, exponent, payoff, { point, tilt, unit, tolerance });
  return { value, error: error + ignored };
}

function tiltAt(exponent: Exponent, point: Point): Tilt {
  const best = exponent.bestTilt(point);
  return ceilingAt(best, point) < WORTH_TILTING ? best : NO_TILT;
}

/** For a payoff that is under the tilt's ceiling in the given unit. */
function inverted(
  { deadline }: RuinProblem,
  exponent: Exponent,
  payoff: Payoff,
  { point, tilt, unit, tolerance }: { point: Point; tilt: Tilt; unit: number; tolerance: number },
): Integral {
  const most = unit * ceilingAt(tilt, point);
  if (most <= tolerance) return { value: 0, error: most };
  const allowed = (): number => (INVERSION_SHARE * tolerance) / unit;
  const [{ value, error }] = invertAll(
    exponent,
    payoff,
    [{ ...point, tilt, allowed, desired: allowed }],
    deadline,
  );
  return {
    value: unit * value,
    error: unit * (error + Math.abs(value) * fitError(exponent, point.horizon, tilt)),
  };
}
