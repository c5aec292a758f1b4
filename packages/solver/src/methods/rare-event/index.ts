// Importance sampling, for probabilities that plain simulation would not see. Paths are drawn under a measure Q that
// makes ruin likely, and weighed so that there is no bias: P(ruin) = E_Q[dP/dQ; ruin]. Q is a mixture of exponential
// tilts, one for each way in which ruin may come. Light tails are weighed at ruin (Siegmund, 1976). For heavy tails,
// the chance that the largest claim ruins is computed instead of drawn (Asmussen and Kroese, 2006).
//
// What is tilted: chain, whose laws are cut into bins (ladder-height is the law for a heavy tail with no horizon).
// Choosing Q: tilt defines one, candidates proposes some, and plan keeps those that pilot runs show to matter.
// Drawing: proposal makes a tilt into bin-tables, and generator draws from them for the path engine.
// Weighing: scorer runs the engine with an observer, at-ruin or largest-claim, which adds to scores.
// Answering: block sums the scores, and estimate gives their interval.
// When: obstacle says where it applies, and too-rare where `auto` prefers it.
import { noValue, type Estimate } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { runRounds, type Block } from "../../engines/paths/rounds";
import type { Tally } from "../../engines/paths/tally";
import { isIndependent } from "../../laws/dependence";
import { longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import type { Method } from "../method";
import { scorePaths, SUMS_PER_CELL, type ScoreInput } from "./block";
import { hasHeavyTail } from "./chain";
import { needOf, sampleOf, toEstimate, type Sample } from "./estimate";
import { limit, RARE_EVENT_TAKES } from "./obstacle";
import { planPaths, type Plan, type PlanInput } from "./plan";
import { whereTooRare } from "./too-rare";

export interface RareEvent {
  readonly kind: "rare_event";
  readonly paths?: number;
}

const NAME = "rare_event";
/** Every cell adds to the cost of a pilot run, even if it is not served. */
const MOST_CELLS_SHARING = 64;
/** One run may take this share of the time left, if other cells wait for theirs. */
const TIME_SHARE = 0.5;

function techniqueOf(problem: RuinProblem, { technique }: Plan): string {
  if (technique === "tilting") return "exponential tilting";
  return `conditioning on the largest ${longestHorizon(problem) === Infinity ? "ladder height" : "claim"}`;
}

/** Whether a cell is sure to be ruined in the same ways as a richer one, so that a pilot can judge their sharing paths. */
function mayShare(problem: RuinProblem, focus: Cell): (cell: Cell) => boolean {
  const hasOneWay = !hasHeavyTail(problem.process) && isIndependent(problem.process.dependence);
  return ({ capital, horizon }) =>
    hasOneWay ? horizon <= focus.horizon : horizon === focus.horizon && capital >= focus.capital / 2;
}

function* runPlan(problem: RuinProblem, input: ScoreInput, paths?: number): Steps<Estimate[]> {
  const { accuracy, deadline } = problem;
  const { cells, plan } = input;
  const samples = (tally: Tally): Sample[] =>
    cells.map((cell, place) => sampleOf(cell, place, plan.units[place], tally));
  const run = yield* runRounds<ScoreInput>({
    method: NAME,
    input,
    effortPerPath: plan.effortPerPath,
    sums: SUMS_PER_CELL * cells.length,
    paths,
    deadline,
    needs: (tally) => samples(tally).flatMap((sample) => needOf(sample, tally, accuracy) ?? []),
  });
  const binding = paths === undefined ? accuracy : undefined;
  return samples(run.tally).map((sample) => toEstimate(sample, run, binding, techniqueOf(problem, plan)));
}

function* steps(problem: RuinProblem, { paths }: RareEvent): Steps<Estimate[]> {
  const { process, ruinWhen, seed, cells } = problem;
  const estimates: Estimate[] = [];
  let open = cells
    .map((_, index) => index)
    .sort((a, b) => cells[b].capital - cells[a].capital || cells[b].horizon - cells[a].horizon || 0);
  while (open.length > 0) {
    const focus = cells[open[0]];
    const canShare = mayShare(problem, focus);
    const offered = open.filter((index) => canShare(cells[index])).slice(0, MOST_CELLS_SHARING);
    const scope = { process, ruinWhen, capital: focus.capital, horizon: focus.horizon };
    const input: PlanInput = {
      scope,
      cells: offered.map((index) => cells[index]),
      seed,
      deadline: problem.deadline,
    };
    const [plan] = (yield { tasks: [{ method: NAME, input }] }) as readonly (Plan | string)[];
    if (typeof plan === "string") {
      for (const index of Date.now() < problem.deadline ? [open[0]] : open) estimates[index] = noValue(plan);
    } else {
      const served = plan.served.map((place) => offered[place]);
      const now = Date.now();
      const deadline = now + (served.length < open.length ? TIME_SHARE : 1) * (problem.deadline - now);
      const scoreInput = { scope, cells: served.map((index) => cells[index]), plan, seed };
      const results = yield* runPlan({ ...problem, deadline }, scoreInput, paths);
      served.forEach((index, place) => (estimates[index] = results[place]));
    }
    open = open.filter((index) => !estimates[index]);
  }
  return estimates;
}

export const rareEvent: Method<RareEvent> = {
  name: NAME,
  category: "method",
  doc:
    "Simulation of very small probabilities: exponential tilting for light tails, and conditional Monte Carlo for " +
    "heavy ones. It takes independent, comonotonic and common-shock claims. The error is half a 95% confidence interval.",
  example: "rare_event(paths: 100_000)",
  parameters: [
    {
      name: "paths",
      type: "integer",
      range: { atLeast: 1, atMost: Number.MAX_SAFE_INTEGER },
      optional: true,
      doc: "How many paths to simulate. Without it, paths are added until the accuracy is reached.",
    },
  ],
  isRoughInTime: true,
  isForTail: true,
  whyChosen: "plain simulation would not do",
  whereChosen: whereTooRare,
  takes: RARE_EVENT_TAKES,
  limit,
  steps,
  work: (input) =>
    "stream" in (input as object) ? scorePaths(input as Block<ScoreInput>) : planPaths(input as PlanInput),
};
