import type { Penalty } from "../../answers/mean";
import { hiddenFactorOf } from "../../laws/dependence";
import type { Integral } from "../../numerics/quadrature";
import { expectedCount } from "../../process/claim-stream";
import type { RuinProblem } from "../../process/ruin-problem";
import { negligibleTail } from "../../process/tails";
import { resolvedOrWhyNot } from "../average/levels";
import { ruleForMean } from "../average/rule";
import { conditionalLaws, typicalLaw } from "../average/varying";
import { integratedSizes, sizesOf, type Sizes } from "../ladder/sizes";
import { NOT_SMOOTH } from ".";
import { exponentOf, fitError, invertible } from "./book";
import { ceilingAt, NO_TILT } from "./exponent";
import { deficitPayoff } from "./sides";
import { invertAll, WORTH_TILTING } from "./tiles";

/** The series in time reaches this many horizons ahead, at the most. */
const HORIZONS_AHEAD = 50;
/** Each node of a factor takes some milliseconds. */
const MOST_NODES = 2000;
/** The shares of the tolerance for the rule over a factor, and for the values at its nodes. */
const [RULE_SHARE, NODES_SHARE] = [0.6, 0.1];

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

  const [lawAt, median] = [
    conditionalLaws(problem, factor),
    marginal.upperQuantile(marginal.survival(0) / 2),
  ];
  const allowed = (value: number): number => NODES_SHARE * tolerance * Math.max(value, scale);
  const errors = new Map<string, number>();
  const solveAt = (at: readonly number[]): number => {
    const { value, error } = deficitGiven(problem, integratedSizes(lawAt(at), median), scale, allowed);
    errors.set(String(at), error);
    return error < Infinity ? value : 0;
  };
  const [{ horizon }] = problem.cells;
  const tail = negligibleTail(
    [marginal],
    1 + expectedCount(problem.process, horizon)(horizon),
    tolerance * ruin,
  );
  const limits = { tolerance: RULE_SHARE * tolerance, negligible: tail.mass, mostNodes: MOST_NODES };
  const rule = ruleForMean(factor, solveAt, limits);
  if (!rule) return { value: 0, error: Infinity };
  const atNodes = rule.all.reduce(
    (sum, { weight, at }) => sum + weight * (errors.get(String(at)) as number),
    0,
  );
  return { value: rule.total, error: rule.relativeError * rule.total + atNodes + tail.penalty };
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
