import type { Penalty } from "../../answers/mean";
import { hiddenFactorOf } from "../../laws/dependence";
import type { Integral } from "../../numerics/quadrature";
import type { RuinProblem } from "../../process/ruin-problem";
import { resolvedOrWhyNot } from "../average/levels";
import { typicalLaw } from "../average/varying";
import { integratedSizes, sizesOf, type Sizes } from "../ladder/sizes";
import { NOT_SMOOTH } from ".";
import { exponentOf, fitError, invertible } from "./book";
import { ceilingAt, NO_TILT } from "./exponent";
import { penaltyOverFactor } from "./factor-mean";
import { deficitPayoff } from "./sides";
import { invertAll, WORTH_TILTING } from "./tiles";

/** The series in time reaches this many horizons ahead, at the most. */
const HORIZONS_AHEAD = 50;

/** E[deficit; ruin] in the one cell of a problem with a premium, to a relative tolerance. `ruin` is its probability. */
export function deficitByTransform(problem: RuinProblem, tolerance: number, ruin: number): Penalty {
  const found = resolvedOrWhyNot(() => averaged(problem, tolerance, ruin));
  return typeof found === "string"
    ? { value: 0, error: Infinity, stop: found }
    : { ...found, stop: NOT_SMOOTH };
}

function averaged(problem: RuinProblem, tolerance: number, ruin: number): Integral {
  const [marginal, factor] = [typicalLaw(problem), hiddenFactorOf(problem.process.dependence)];
  const scale = ruin * marginal.mean;
  if (!factor) return deficitGiven(problem, sizesOf(marginal), scale, (value) => 0.95 * tolerance * value);

  const median = marginal.upperQuantile(marginal.survival(0) / 2);
  return penaltyOverFactor(problem, factor, { measure: "deficit", tolerance, ruin }, (law, size, allowed) =>
    deficitGiven(problem, integratedSizes(law, median), size, allowed),
  );
}

/** For independent claims. `scale` is a guess at the size of the result. */
function deficitGiven(
  problem: RuinProblem,
  sizes: Sizes,
  scale: number,
  allowed: (value: number) => number,
): Integral {
  const negligible = (1e-13 * scale) / sizes.marginal.mean;
  const exponent = exponentOf(problem, sizes, negligible);
  const point = invertible(exponent, problem.cells[0]);
  const count = exponent.rate * point.horizon;
  // No deficit is over the total of the claims.
  if (count * sizes.mean <= allowed(0)) return { value: 0, error: count * sizes.mean };
  const overCap = sizes.stopLoss(exponent.claims.cap);
  // The claims over the cap put a pole at 0, which a tilt cannot pass.
  const isLight = count * overCap < 1e-9 * scale;
  const best = isLight ? exponent.bestTilt(point) : NO_TILT;
  const tilt = ceilingAt(best, point) < WORTH_TILTING ? best : NO_TILT;
  // The deficit is under the largest claim, and under exp(decay deficit) / decay.
  const large = 1 / exponent.argumentFor(1, point.horizon);
  const unit = Math.max(large + HORIZONS_AHEAD * count * sizes.stopLoss(large), tilt.decay && 1 / tilt.decay);
  const ignored = negligible * unit + (isLight ? count * overCap : 0);
  const most = unit * ceilingAt(tilt, point);
  if (most <= allowed(0)) return { value: 0, error: most + ignored };
  const inUnits = (value: number): number => allowed(unit * Math.abs(value)) / unit;
  const wanted = { ...point, tilt, allowed: inUnits, desired: () => inUnits(scale / unit) };
  const [{ value, error }] = invertAll(
    exponent,
    deficitPayoff(unit, isLight ? 0 : overCap),
    [wanted],
    problem.deadline,
  );
  return {
    value: unit * value,
    error: unit * (error + Math.abs(value) * fitError(exponent, point.horizon, tilt)) + ignored,
  };
}
