import { checkDeadline, OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { Random } from "../../numerics/random";
import type { Cell } from "../../process/ruin-problem";
import { candidateTilts, cappedTilts, LOG_UNDERFLOW, lundbergTilt } from "./candidates";
import { chainOf, type Scope, type Chain } from "./chain";
import type { Mixture } from "./generator";
import { Scorer, type Sampler, type Technique } from "./scorer";
import type { Tilt } from "./tilt";

export interface PlanInput {
  readonly scope: Scope;
  /** Descending in capital. The plan is for the first, and for those of the others that it also suits. */
  readonly cells: readonly Cell[];
  readonly seed: number;
  readonly deadline: number;
}

export interface Plan extends Sampler {
  /** The places of the cells that it serves. */
  readonly served: readonly number[];
  /** For each of those, about its probability: the unit of its scores, whose powers would otherwise underflow. */
  readonly units: readonly number[];
  readonly effortPerPath: number;
}

/** What a short trial run shows of a sampler. */
interface Pilot {
  readonly means: readonly number[];
  /** For each cell, the effective share of the paths. */
  readonly efficiencies: readonly number[];
  /** For each tilt, its credit: its part in the first cell's mean and second moment. They sum to 1, or 0. */
  readonly credits: readonly number[];
  readonly stepsPerPath: number;
}

interface Piloted {
  readonly sampler: Sampler;
  readonly pilot: Pilot;
}

/** The least share of the paths that follow the model's own law. It keeps every weight under 20. */
const UNTILTED_SHARE = 0.05;
/** A pilot run follows over a hundred paths, so longer ones would use up the time limit. */
export const MAX_CLAIMS_PER_PATH = 1e6;
/** Some tens of milliseconds. */
const PILOT_STEPS = 150_000;
/** Every tilt adds to the cost of each claim, so only those with the most credit are kept. */
const [LEAST_CREDIT, MOST_TILTS] = [0.02, 8];
/** Conditioning that is good needs no rival. Tilting must be fair to replace it, as it is the riskier for a heavy tail. */
const [GOOD_EFFICIENCY, FAIR_EFFICIENCY] = [0.15, 0.03];
/** The part of the probability that may come from claims too large for any tilt to favour in full. */
const NEGLIGIBLE_PART = 1e-5;
/** Past those of any run. Fresh paths for the estimate keep it free of the pilot's choices. */
const PILOT_STREAM = 2 ** 40;

/** In the units of `Tally.effort`. */
export function effortPerStep({ technique, mixture }: Sampler, cells: number): number {
  return 3 + mixture.tilts.length / 3 + (technique === "conditioning" ? 2 * cells : 0);
}

function runPilot(chain: Chain, sampler: Sampler, input: PlanInput, round: number): Pilot {
  const { cells, seed, deadline } = input;
  const { mixture } = sampler;
  const scorer = new Scorer(chain, sampler, cells, new Random(seed, PILOT_STREAM + round));
  const [values, credits]: Float64Array[][] = [[], []];
  const least = 100 + 30 * mixture.tilts.length;
  while (values.length < least || (scorer.evaluator.draws < PILOT_STEPS && values.length < 20 * least)) {
    checkDeadline(deadline);
    const scores = scorer.nextPath();
    values.push(scores.values.slice());
    credits.push(scores.credits.slice());
  }
  const average = (of: (path: number) => number): number =>
    values.reduce((sum, _, path) => sum + of(path), 0) / values.length;
  const means = cells.map((_, cell) => average((path) => values[path][cell]));
  const squares = means.map((mean, cell) => average((path) => (values[path][cell] / mean) ** 2));
  const creditOf = (k: number): number =>
    average((path) => (credits[path][k] / means[0]) * (1 + values[path][0] / means[0] / squares[0])) / 2;
  return {
    means,
    efficiencies: squares.map((square) => 1 / square || 0),
    credits: mixture.tilts.map((_, k) => creditOf(k) || 0),
    stepsPerPath: scorer.evaluator.draws / values.length,
  };
}

/** Shares the paths by credit among at most `most` tilts, and the first, which is no tilt. */
function reweighted(mixture: Mixture, { credits }: Pilot, least: number, most: number): Mixture {
  const bar = Math.max(least, credits.toSorted((a, b) => b - a)[most - 1] ?? 0);
  const kept = credits.map((_, k) => k).filter((k) => k === 0 || credits[k] >= bar);
  const total = kept.reduce((sum, k) => sum + credits[k], 0);
  if (!(total > 0)) return mixture;
  return {
    tilts: kept.map((k) => mixture.tilts[k]),
    shares: kept.map((k) => ((1 - UNTILTED_SHARE) * credits[k]) / total + (k === 0 ? UNTILTED_SHARE : 0)),
  };
}

/** Narrows tilts down to those that the first cell needs. */
function tuned(chain: Chain, technique: Technique, tilts: readonly Tilt[], input: PlanInput): Piloted {
  const focus = { ...input, cells: input.cells.slice(0, 1) };
  const shares = tilts.map(
    (_, k) => (1 - 2 * UNTILTED_SHARE) / tilts.length + (k === 0 ? 2 * UNTILTED_SHARE : 0),
  );
  const all = { tilts, shares };
  const first = runPilot(chain, { technique, mixture: all }, focus, 0);
  const fewer = reweighted(all, first, LEAST_CREDIT / 4, 2 * MOST_TILTS);
  const second = runPilot(chain, { technique, mixture: fewer }, focus, 1);
  const sampler = { technique, mixture: reweighted(fewer, second, LEAST_CREDIT, MOST_TILTS) };
  return { sampler, pilot: runPilot(chain, sampler, input, 2) };
}

function finiteSampler(chain: Chain, input: PlanInput): Piloted {
  const [cell] = input.cells;
  const tilts = candidateTilts(chain, cell, input.deadline);
  const usual = tuned(chain, chain.isHeavy ? "conditioning" : "tilting", tilts, input);
  const { means, efficiencies, stepsPerPath } = usual.pilot;
  if (!chain.isHeavy || chain.sharedChance > 0 || !(means[0] > 0) || efficiencies[0] > GOOD_EFFICIENCY)
    return usual;
  // A tail that is barely heavy ruins by many claims together, as a light one does.
  const chance = (NEGLIGIBLE_PART * means[0]) / stepsPerPath;
  const largest = Math.max(...chain.streams.map(({ law }) => law.upperQuantile(chance)));
  const other = tuned(chain, "tilting", cappedTilts(chain, cell, largest), input);
  return other.pilot.efficiencies[0] > Math.max(efficiencies[0], FAIR_EFFICIENCY) ? other : usual;
}

function ultimateSampler(chain: Chain, input: PlanInput): Piloted | string {
  const root = lundbergTilt(chain);
  if (!root) return "No tilt was found under which ruin is certain. Use a finite horizon.";
  if (-root.tilt.theta * input.cells[0].capital < LOG_UNDERFLOW)
    return "The probability is too small to hold in a number.";
  const wait = Math.min(...chain.waits.map(({ bins }) => bins.law.upperQuantile(0.3)));
  const climb = input.cells[0].capital + Math.max(...chain.streams.map(({ law }) => law.upperQuantile(0.3)));
  if (wait > 0 && !(climb / (root.drift * wait) < MAX_CLAIMS_PER_PATH))
    return "A path would take more than a million claims to reach ruin.";
  const sampler: Sampler = { technique: "tilting", mixture: { tilts: [root.tilt], shares: [1] } };
  return { sampler, pilot: runPilot(chain, sampler, input, 0) };
}

/** The plan, or why there is none. */
export function planPaths(given: PlanInput): Plan | string {
  const chain = chainOf(given.scope);
  const cells = given.cells.map((cell) => ({ ...cell, horizon: Math.min(cell.horizon, chain.horizon) }));
  const input = { ...given, cells };
  const isUltimate = chain.horizon === Infinity;
  const plan = unlessOutOfTime((): Plan | string => {
    const tried = isUltimate ? ultimateSampler(chain, input) : finiteSampler(chain, input);
    if (typeof tried === "string") return tried;
    const { means, efficiencies, stepsPerPath } = tried.pilot;
    const served = cells
      .map((_, cell) => cell)
      .filter((cell) => isUltimate || cell === 0 || efficiencies[cell] > Math.max(efficiencies[0] / 3, 0.01));
    const effortPerPath = stepsPerPath * effortPerStep(tried.sampler, served.length);
    return { ...tried.sampler, served, units: served.map((cell) => means[cell] || 1), effortPerPath };
  });
  return plan ?? OUT_OF_TIME;
}
