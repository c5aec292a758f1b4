import { accuracyFor, allowedError } from "../../answers/accuracy";
import { noValue, type Estimate } from "../../answers/answer";
import { asProbability } from "../../engines/grid/reading";
import { FEWEST_LEVELS, limitOf, noiseGain, refinements } from "../../engines/grid/refined/convergence";
import { byGroup } from "../../numerics/by-group";
import { asWholeNumber } from "../../numerics/common-unit";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import type { Level } from "../../numerics/extrapolation";
import { lagrangeWeights } from "../../numerics/interpolation";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import type { Algorithm, Reading } from "./algorithm";
import { fitGrid, type Fit } from "./fit";
import { readCells } from "./reading";
import { atomsOf, costOn, MOST_COST, settingOf, type Setting } from "./setting";
import { hasDigits, LIMITED_BY_TRUNCATION, limitedByRounding, lostToRounding } from "./verdict";

/** Once there is an answer, no finer grid may take more multiplications than this. */
const MOST_FURTHER_COST = MOST_COST / 10;
/** Grids that cannot lead to the accuracy are still worth this many, for a better answer. */
const MOST_IDLE_COST = 3e8;
const STENCIL = 6;
const TOO_LONG = "A finer grid would take too long. Use the method lattice, or ask for less accuracy.";

/** Solves on finer and finer grids, and extrapolates, until each cell has its accuracy. */
export function solveByRefining(whole: RuinProblem, algorithm: Algorithm): Estimate[] {
  // Continuous claims tie with the funds only at 0, which must be in line with the capitals beside it.
  const problem: RuinProblem =
    atomsOf(settingOf(whole)).length > 0 ? whole : { ...whole, ruinWhen: "negative" };
  const { fitsAll } = fitGrid(settingOf(problem));
  return byGroup(
    problem.cells,
    ({ horizon }) => fitsAll || horizon,
    (cells) => refine(settingOf({ ...problem, cells }), algorithm),
  );
}

/** One cell's values on successive grids. */
interface Track {
  readonly cell: Cell;
  readonly levels: Level[];
  estimate: Estimate;
}

function refine(setting: Setting, algorithm: Algorithm): Estimate[] {
  const fit = fitGrid(setting);
  const tracks = setting.problem.cells.map((cell): Track => ({
    cell,
    levels: [],
    estimate: noValue(TOO_LONG),
  }));
  let open = tracks;
  for (const factor of refinements()) {
    const span = fit.span / factor;
    const limit = open[0].levels.length < FEWEST_LEVELS ? MOST_COST : MOST_FURTHER_COST;
    const isAffordable = costOn(setting, algorithm, span, true) <= limit;
    const cells = open.map(({ cell }) => cell);
    const readings = isAffordable && unlessOutOfTime(() => readLevel(setting, algorithm, fit, cells, span));
    if (!readings) {
      for (const track of open)
        track.estimate = { ...track.estimate, notes: [isAffordable ? OUT_OF_TIME : TOO_LONG] };
      break;
    }
    open = open.filter((track, i) => addLevel(track, readings[i], span, fit, setting, algorithm));
    if (open.length === 0) break;
  }
  return tracks.map(({ estimate }) => estimate);
}

/** A capital between grid points has an error that does not follow the span, so it is read from those around it. */
function readLevel(
  setting: Setting,
  algorithm: Algorithm,
  fit: Fit,
  cells: readonly Cell[],
  span: number,
): Reading[] {
  const stencils = cells.map((cell) => {
    const position = cell.capital / span;
    if (!fit.interpolates || asWholeNumber(position) !== undefined) return [{ cell, weight: 1 }];
    const first = Math.max(0, Math.floor(position) + 1 - STENCIL / 2);
    return Array.from(lagrangeWeights(STENCIL, position - first), (weight, i) => ({
      cell: { ...cell, capital: (first + i) * span },
      weight,
    }));
  });
  const readings = readCells(
    setting,
    algorithm,
    stencils.flat().map(({ cell }) => cell),
    { span, isOwnLattice: false },
    ({ value, noise }, cell) =>
      8 * noiseGain(fit.powers) * noise > allowedError(accuracyFor(setting.problem.accuracy, cell), value),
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

/** Takes in one more grid, and says whether a finer one is wanted. */
function addLevel(
  track: Track,
  reading: Reading,
  span: number,
  { powers }: Fit,
  setting: Setting,
  algorithm: Algorithm,
): boolean {
  const gain = noiseGain(powers);
  const [noise, truncation] = [gain * reading.noise, gain * (reading.truncation ?? 0)];
  if (!(noise < 1)) {
    track.estimate = lostToRounding(algorithm, noise);
    return false;
  }
  track.levels.push({ step: span, value: reading.value });
  if (track.levels.length < FEWEST_LEVELS) return true;

  const limit = limitOf(track.levels, powers);
  const value = asProbability(limit.value);
  const error = Math.min(limit.error + noise + truncation, Math.max(value, 1 - value));
  const allowed = allowedError(accuracyFor(setting.problem.accuracy, track.cell), value);
  const estimate: Estimate = { value, error, errorKind: "estimate", converged: error <= allowed, notes: [] };
  track.estimate = estimate;
  if (estimate.converged) return false;
  if (noise + truncation < allowed || limit.error > 4 * (noise + truncation)) {
    // At best, an erratic error falls like the cube of the span.
    const needed = powers ? span : span * Math.cbrt(allowed / error);
    const isWorthwhile =
      costOn(setting, algorithm, needed, true) <= MOST_FURTHER_COST ||
      costOn(setting, algorithm, span, true) <= MOST_IDLE_COST;
    if (!isWorthwhile) track.estimate = { ...estimate, notes: [TOO_LONG] };
    return isWorthwhile;
  }
  if (truncation > noise) track.estimate = { ...estimate, notes: [LIMITED_BY_TRUNCATION] };
  else if (hasDigits(limit.value, noise))
    track.estimate = { ...estimate, notes: [limitedByRounding(algorithm)] };
  else track.estimate = lostToRounding(algorithm, noise);
  return false;
}
