import { accuracyFor, allowedError } from "../../answers/accuracy";
import type { Estimate } from "../../answers/answer";
import { estimateFrom, goalFor, type CellGoal } from "../../engines/grid/refine";
import { byGroup } from "../../numerics/by-group";
import { asWholeNumber } from "../../numerics/common-unit";
import { lagrangeWeights } from "../../numerics/interpolation";
import { LEAST_REFINEMENT, LIMITED_BY_ROUNDING, refine, type Refined } from "../../numerics/refinement";
import { noiseGain } from "../../numerics/refinement/extrapolation";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import type { Algorithm, Evaluation } from "./algorithm";
import { evaluate } from "./evaluate";
import { fitGrid, type Fit } from "./fit";
import { atomsOf, costOn, MOST_COST, inputsOf, type GridInputs } from "./inputs";
import { hasDigits, LIMITED_BY_TRUNCATION, limitedByRounding, lostToRounding } from "./verdict";

/** Once there is an answer, no finer grid may take more multiplications than this. */
const MOST_FURTHER_COST = MOST_COST / 10;
/** Grids that cannot lead to the accuracy are still worth this many, for a better answer. */
const MOST_IDLE_COST = 3e8;
/** Its error is then of the order of the last power that extrapolation removes for smooth claims. */
const STENCIL = 6;
const TOO_LONG = "A finer grid would take too long. Use the method lattice, or ask for less accuracy.";

/** Solves on finer and finer grids, and extrapolates, until each cell has its accuracy. */
export function solveByRefining(whole: RuinProblem, algorithm: Algorithm): Estimate[] {
  // Continuous claims tie with the funds only at 0, which must be in line with the capitals beside it.
  const problem: RuinProblem =
    atomsOf(inputsOf(whole)).length > 0 ? whole : { ...whole, ruinWhen: "negative" };
  const { fitsAll } = fitGrid(inputsOf(problem));
  return byGroup(
    problem.cells,
    ({ horizon }) => fitsAll || horizon,
    (cells) => refineGroup(inputsOf({ ...problem, cells }), algorithm),
  );
}

function refineGroup(inputs: GridInputs, algorithm: Algorithm): Estimate[] {
  const { cells, accuracy } = inputs.problem;
  const fit = fitGrid(inputs);
  const gain = noiseGain(fit.powers);
  const costAt = (span: number): number => costOn(inputs, algorithm, span, true);
  /** For each cell, the errors of its latest grid as extrapolation magnifies them. */
  const latest = new Map<Cell, { noise: number; truncation: number }>();
  const lost = new Map<Cell, Estimate>();
  const lose = (cell: Cell, noise: number): string => {
    lost.set(cell, lostToRounding(algorithm, noise));
    return LIMITED_BY_ROUNDING;
  };

  // These algorithms cannot aim at a precision, and a finer grid costs them far more than it does the lattice.
  const whyStop = ({ cell, allowedError }: CellGoal, best: Refined, span: number): string | undefined => {
    const { noise, truncation } = latest.get(cell) as { noise: number; truncation: number };
    const allowed = allowedError(best.value);
    if (noise + truncation < allowed || best.gridError > 4 * (noise + truncation)) {
      // At best, an erratic error falls like the cube of the span.
      const needed = fit.powers ? span : span * Math.cbrt(allowed / best.error);
      return costAt(needed) <= MOST_FURTHER_COST || costAt(span) <= MOST_IDLE_COST ? undefined : TOO_LONG;
    }
    if (truncation > noise) return LIMITED_BY_TRUNCATION;
    return hasDigits(best.limit, noise) ? limitedByRounding(algorithm) : lose(cell, noise);
  };
  const goals = cells.map((cell) => {
    const goal = goalFor(accuracy, cell);
    return { ...goal, whyStop: (best: Refined, span: number) => whyStop(goal, best, span) };
  });

  return refine(fit, goals, (factor, open) => {
    const [span, asked] = [fit.span / factor, open.map(({ cell }) => cell)];
    if (!(costAt(span) <= (factor <= LEAST_REFINEMENT ? MOST_COST : MOST_FURTHER_COST))) return TOO_LONG;
    const found = readLevel(inputs, algorithm, fit, asked, span);
    const values = found.map(({ value, noise, truncation = 0 }, i) => {
      latest.set(asked[i], { noise: gain * noise, truncation: gain * truncation });
      if (!(gain * noise < 1)) return lose(asked[i], gain * noise);
      return { value, noise: noise + truncation, ceiling: 1, interpolationError: 0 };
    });
    return { values };
  }).map((outcome, i) => lost.get(cells[i]) ?? estimateFrom(outcome));
}

/** A capital between grid points has an error that does not follow the span, so it is read from those around it. */
function readLevel(
  inputs: GridInputs,
  algorithm: Algorithm,
  fit: Fit,
  cells: readonly Cell[],
  span: number,
): Evaluation[] {
  const stencils = cells.map((cell) => {
    const position = cell.capital / span;
    if (!fit.interpolates || asWholeNumber(position) !== undefined) return [{ cell, weight: 1 }];
    const first = Math.max(0, Math.floor(position) + 1 - STENCIL / 2);
    return Array.from(lagrangeWeights(STENCIL, position - first), (weight, i) => ({
      cell: { ...cell, capital: (first + i) * span },
      weight,
    }));
  });
  const readings = evaluate(
    inputs,
    algorithm,
    stencils.flat().map(({ cell }) => cell),
    { span, isOwnLattice: false },
    ({ value, noise }, cell) =>
      8 * noiseGain(fit.powers) * noise > allowedError(accuracyFor(inputs.problem.accuracy, cell), value),
  );
  let next = 0;
  return stencils.map((stencil) => {
    const blend = { value: 0, noise: 0, truncation: 0 };
    for (const { weight } of stencil) {
      const { value, noise, truncation = 0 } = readings[next++];
      blend.value += weight * value;
      blend.noise += Math.abs(weight) * noise;
      blend.truncation += Math.abs(weight) * truncation;
    }
    return blend;
  });
}
