import { accuracyFor, allowedError, desiredError } from "../../answers/accuracy";
import { exactEstimate, noValue, type Estimate } from "../../answers/answer";
import { asProbability } from "../../engines/grid/attempt";
import { onFixedGrid } from "../../engines/grid/limits";
import { ifAtomsFit } from "../../laws/distributions/law";
import { byGroup } from "../../numerics/by-group";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { formatNumber } from "../../numerics/format";
import { LEAST_REFINEMENT } from "../../numerics/refinement";
import { refusal } from "../../process/forms";
import { constantPremiumRate, incomeOf } from "../../process/income";
import { hasNetProfit } from "../../process/net-profit";
import { longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { certainRuin } from "../../process/trivial";
import { featuresIn } from "../method";
import type { Algorithm, Evaluation } from "./algorithm";
import { evaluate } from "./evaluate";
import { fitGrid, hasFlatsOrJumps } from "./fit";
import { atomsOf, costOn, MOST_COST, ownSpan, inputsOf, type GridInputs } from "./inputs";
import { solveByRefining } from "./refine";
import {
  hasDigits,
  LIMITED_BY_TRUNCATION,
  limitedByRounding,
  lostToRounding,
  truncationNotes,
} from "./verdict";

/** An exact answer is computed again by direct sums unless it has this many digits. */
const EXACT_SHARE = 1e-7;

function affordableOwnSpan(inputs: GridInputs, algorithm: Algorithm): number | undefined {
  const span = ownSpan(inputs);
  return span !== undefined && costOn(inputs, algorithm, span, true) <= MOST_COST ? span : undefined;
}

export function classicalLimit(
  problem: RuinProblem,
  algorithm: Algorithm,
  span?: number,
): string | undefined {
  const { process } = problem;
  const horizon = longestHorizon(problem);
  const refused = refusal([algorithm.takes], featuresIn(problem));
  if (refused || (horizon === Infinity && !hasNetProfit(process))) return refused;
  const needsPremium = !algorithm.takes.includes("varyingPremium");
  if (needsPremium && horizon > 0 && constantPremiumRate(process, horizon) === 0)
    return "no premium comes in";
  if (horizon === 0) return undefined;
  const tooMany = "the claims have too many possible amounts";
  return ifAtomsFit(() => gridObstacle(inputsOf(problem), algorithm, span), tooMany);
}

function gridObstacle(inputs: GridInputs, algorithm: Algorithm, fixed?: number): string | undefined {
  if (fixed === undefined && affordableOwnSpan(inputs, algorithm) !== undefined) return undefined;
  const mayTie = fixed === undefined && hasFlatsOrJumps(inputs) && atomsOf(inputs).length > 0;
  if (mayTie && !fitGrid(inputs).fitsAll)
    return "no grid that it can afford holds both the claims' exact amounts and the levels at which h(t) rests";
  const span = fixed ?? fitGrid(inputs).span / LEAST_REFINEMENT;
  const points = Math.ceil((inputs.richest + inputs.received) / span);
  return costOn(inputs, algorithm, span, true) > MOST_COST
    ? `it would take too long on a grid of ${formatNumber(points)} points`
    : undefined;
}

/** Runs an algorithm on the span that the user fixed, on the claims' own lattice, or on finer and finer grids. */
export function solveClassically(whole: RuinProblem, algorithm: Algorithm, span?: number): Estimate[] {
  const horizon = longestHorizon(whole);
  if (horizon === Infinity && !hasNetProfit(whole.process)) return certainRuin(whole);
  const income = incomeOf(whole.process, horizon);
  const hasFunds = (cell: Cell): boolean =>
    cell.capital > 0 || (horizon < Infinity && income.at(cell.horizon) > 0);
  return byGroup(whole.cells, hasFunds, (cells) => {
    const inputs = inputsOf({ ...whole, cells });
    const chosen = span ?? affordableOwnSpan(inputs, algorithm);
    if (chosen === undefined) return solveByRefining(inputs.problem, algorithm);
    const solve = span === undefined ? onOwnLattice : withSpan;
    return unlessOutOfTime(() => solve(inputs, algorithm, chosen)) ?? cells.map(() => noValue(OUT_OF_TIME));
  });
}

/** The row has no error to show, so the rounding must be small against the default accuracy and the value. */
function withSpan(inputs: GridInputs, algorithm: Algorithm, span: number): Estimate[] {
  const isTooNoisy = ({ value, noise, truncation = 0 }: Evaluation): boolean =>
    !(noise <= Math.max(desiredError({}, value), truncation) && value <= 1 + noise);
  const { cells } = inputs.problem;
  return evaluate(inputs, algorithm, cells, { span, isOwnLattice: false }, isTooNoisy).map((reading) =>
    isTooNoisy(reading) && !(reading.value === 0 && reading.noise < 1e-280)
      ? lostToRounding(algorithm, reading.noise)
      : onFixedGrid(exactEstimate(asProbability(reading.value), 0, truncationNotes(reading))),
  );
}

function onOwnLattice(inputs: GridInputs, algorithm: Algorithm, span: number): Estimate[] {
  const { cells, accuracy } = inputs.problem;
  const isTooNoisy = ({ value, noise }: Evaluation): boolean => noise > EXACT_SHARE * value;
  return evaluate(inputs, algorithm, cells, { span, isOwnLattice: true }, isTooNoisy).map((reading, i) => {
    const { noise, truncation = 0 } = reading;
    const [value, error] = [asProbability(reading.value), noise + truncation];
    const converged = error <= allowedError(accuracyFor(accuracy, cells[i]), value);
    const errorKind = inputs.laws.length > 1 ? "estimate" : truncation > 0 ? "bound" : "exact";
    const isTruncated = truncation > noise;
    if (!converged && !isTruncated && !hasDigits(reading.value, noise))
      return lostToRounding(algorithm, noise);
    const notes = converged ? [] : [isTruncated ? LIMITED_BY_TRUNCATION : limitedByRounding(algorithm)];
    return { value, error, errorKind, converged, notes };
  });
}
