// An `estimate` judges its error by refining one computation, so it cannot see a fault that every refinement shares.
// A short seeded simulation shares next to nothing with it, and shows such a fault where it is gross.
import type { Estimate } from "../answers/answer";
import type { Steps } from "../answers/steps";
import { cellGrid, type PathInput } from "../engines/paths/cells";
import { effortPerPath } from "../engines/paths/effort";
import { countPaths } from "../engines/paths/estimate";
import { proportion } from "../engines/paths/proportion";
import type { Block } from "../engines/paths/rounds";
import { simulatePaths } from "../engines/paths/ruin-counter";
import type { Tally } from "../engines/paths/tally";
import { isIndependent } from "../laws/dependence";
import { steadyValue } from "../laws/time/varying";
import { formatNumber } from "../numerics/format";
import { linesOf, longRunRate, steadyClaims } from "../process/claim-stream";
import { longestHorizon, type Cell, type RuinProblem } from "../process/ruin-problem";
import { obstacleTo, type Method } from "./method";
import { simulation } from "./simulation";

/** A plain model is solved in about a millisecond, and one with a copula or a varying law in ten or more. */
const PATHS = { plain: 128, involved: 1000 };
/** Long paths are fewer, to stay near 10 ms. Even 32 show a probability of 24% that was taken for 0. */
const [MOST_EFFORT, FEWEST_PATHS] = [300_000, 32];
/** Work of about half a millisecond is quicker done than sent to a thread. */
const EFFORT_IN_PLACE = 20_000;
/** Ruin within so many claims is a lower bound on ruin over all time. */
const CLAIMS_OF_AN_ENDLESS_PATH = 50;

/** By Chernoff's bound, chance gives a surprise over s less than once in e^s. A first look of 5 earns a second. */
const [SUSPICIOUS, SECOND_LOOK_GROWTH] = [5, 16];
/** A sound answer is disputed less than once in a billion. */
const GROSS = 21;
/** Keeps these paths apart from those of a simulation that follows. */
const FIRST_STREAM = 2 ** 29;

const DISPUTED = "A simulation disagrees:";
/** Why a method was passed over. */
export const DISAGREED = "disagreed with a simulation";

export function disputeIn({ notes }: Estimate): string | undefined {
  return notes.find((note) => note.startsWith(DISPUTED));
}

/** The estimates, with any that a simulation contradicts marked as not converged, and its error widened to match. */
export function* crossChecked(
  problem: RuinProblem,
  estimates: readonly Estimate[],
  { isQuick }: Pick<Method, "isQuick"> = {},
): Steps<Estimate[]> {
  const checked = [...estimates];
  let places = [...estimates.keys()].filter((place) => estimates[place].errorKind === "estimate");
  const finite = places.length > 0 && !problem.hasPrecedent ? asSimulated(problem) : undefined;
  if (!finite) return checked;
  const isEndless = finite !== problem;

  let paths = firstPaths(finite, isQuick);
  if (paths === 0) return checked;
  for (const [look, threshold] of [SUSPICIOUS, GROSS].entries()) {
    if (places.length === 0) return checked;
    const cells = places.map((place) => finite.cells[place]);
    const tally = yield* simulate({ ...finite, cells }, paths, FIRST_STREAM + look);
    // Paths that the time limit cut short would bias the count.
    if (tally.paths - tally.unfinished < paths) return checked;
    places = places.filter((place, i) => {
      const [estimate, ruins] = [estimates[place], tally.sums[i]];
      if (!(surprise(estimate, cells[i], ruins / paths, isEndless) * paths > threshold)) return false;
      if (threshold === GROSS) checked[place] = disputed(estimate, cells[i], ruins, paths, isEndless);
      return true;
    });
    paths *= SECOND_LOOK_GROWTH;
  }
  return checked;
}

/** The problem over a finite horizon. Undefined where a simulation would be no small share of the work. */
function asSimulated(problem: RuinProblem): RuinProblem | undefined {
  const { process, cells } = problem;
  if (longestHorizon(problem) < Infinity) return obstacleTo(simulation, problem) ? undefined : problem;
  const rate = isIndependent(process.dependence) ? undefined : steadyValue(longRunRate(process));
  if (!rate) return undefined;
  const horizon = CLAIMS_OF_AN_ENDLESS_PATH / rate;
  return asSimulated({ ...problem, cells: cells.map((cell) => ({ ...cell, horizon })) });
}

/** None where even the fewest would take longer than a quick method did. */
function firstPaths(problem: RuinProblem, isQuick: boolean = false): number {
  const { process } = problem;
  const isPlain = linesOf(process).every((line) => isIndependent(line.dependence) && steadyClaims(line));
  const effort = isQuick && isPlain ? EFFORT_IN_PLACE : MOST_EFFORT;
  const affordable = Math.floor(effort / effortPerPath(process, longestHorizon(problem)));
  if (affordable < FEWEST_PATHS) return isQuick ? 0 : FEWEST_PATHS;
  return Math.min(isPlain ? PATHS.plain : PATHS.involved, affordable);
}

function* simulate(problem: RuinProblem, paths: number, stream: number): Steps<Tally> {
  const { process, ruinWhen, seed, cells, deadline } = problem;
  const input = { process, ruinWhen, seed, grid: cellGrid(cells) };
  const block: Block<PathInput> = { input, stream, paths, deadline };
  if (paths * effortPerPath(process, longestHorizon(problem)) <= EFFORT_IN_PLACE) return simulatePaths(block);
  const [tally] = yield { tasks: [{ method: simulation.name, input: block }] };
  return tally as Tally;
}

/** For each path, the Kullback-Leibler divergence of the share ruined from the nearest that the estimate allows. */
function surprise(
  { value, error }: Estimate,
  { event }: Cell,
  ruined: number,
  isLowerBound: boolean,
): number {
  const ruin = event === "ruin" ? (value as number) : 1 - (value as number);
  const [low, high] = [isLowerBound ? 0 : ruin - (error as number), ruin + (error as number)];
  const allowed = Math.min(Math.max(ruined, low), high);
  const term = (seen: number, chance: number): number =>
    seen > 0 ? seen * Math.log(seen / Math.max(chance, Number.MIN_VALUE)) : 0;
  return allowed === ruined ? 0 : term(ruined, allowed) + term(1 - ruined, 1 - allowed);
}

function disputed(
  estimate: Estimate,
  cell: Cell,
  ruins: number,
  paths: number,
  isEndless: boolean,
): Estimate {
  const value = estimate.value as number;
  const seen = proportion(cell.event === "ruin" ? ruins : paths - ruins, paths);
  const widest = Math.max(value, 1 - value);
  const note =
    `${DISPUTED} ${countPaths(paths)} gave a probability of ${cell.event} of ${formatNumber(seen.value, 2)}` +
    `${isEndless ? ` within ${CLAIMS_OF_AN_ENDLESS_PATH} claims` : ""}, against ${formatNumber(value, 3)}.`;
  return {
    ...estimate,
    // Twice a 95% interval all but surely holds the truth. Over all time, nothing bounds it on the other side.
    error: isEndless ? widest : Math.min(widest, Math.abs(seen.value - value) + 2 * seen.halfWidth),
    converged: false,
    notes: [note],
  };
}
