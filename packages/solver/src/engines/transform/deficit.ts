import type { Penalty } from "../../answers/mean";
import { claimLawOf } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions/law";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import type { RuinProblem } from "../../process/ruin-problem";
import { NOT_SMOOTH } from ".";
import { exponentOf, fitError, invertible } from "./book";
import { NO_TILT } from "./exponent";
import { deficitPayoff } from "./sides";
import { invertAll, UNKNOWN } from "./tiles";

/** The series in time reaches this many horizons ahead, at the most. */
const HORIZONS_AHEAD = 50;

/** E[deficit; ruin] in the one cell of a problem with a premium, to a relative tolerance. `ruin` is its probability. */
export function deficitByTransform(problem: RuinProblem, law: Law, tolerance: number, ruin: number): Penalty {
  const negligible = 1e-12 * ruin;
  const exponent = exponentOf(problem, claimLawOf(law), negligible);
  const point = invertible(exponent, problem.cells[0]);
  const count = exponent.rate * point.horizon;
  const overCap = law.stopLoss(exponent.claims.cap);
  // The claims over the cap put a pole at 0, which a tilt cannot pass.
  const isLight = count * overCap < 1e-9 * ruin * exponent.claims.mean;
  const tilt = isLight && ruin < 1e-5 ? exponent.bestTilt(point) : NO_TILT;
  // The deficit is under the largest claim, and under exp(decay deficit) / decay.
  const large = law.upperQuantile(Math.min(0.5, 1 / (HORIZONS_AHEAD * count)));
  const unit = Math.max(large + HORIZONS_AHEAD * count * law.stopLoss(large), tilt.decay && 1 / tilt.decay);
  const allowed = (value: number): number => 0.95 * tolerance * Math.abs(value);
  const desired = (): number => allowed((ruin * exponent.claims.mean) / unit);
  const payoff = deficitPayoff(unit, isLight ? 0 : overCap);
  const found = unlessOutOfTime(() =>
    invertAll(exponent, payoff, [{ ...point, tilt, allowed, desired }], problem.deadline),
  );
  const [{ value, error }] = found ?? [UNKNOWN];
  const ignored = negligible * unit + (isLight ? count * overCap : 0);
  return {
    value: unit * value,
    error: unit * (error + Math.abs(value) * fitError(exponent, point.horizon, tilt)) + ignored,
    stop: found ? NOT_SMOOTH : OUT_OF_TIME,
  };
}
