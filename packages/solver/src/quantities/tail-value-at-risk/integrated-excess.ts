import { noValue, weakestKind, type Answer } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { momentOfTotal } from "../../engines/moments";
import { namedMethod } from "../../methods";
import { OUT_OF_TIME } from "../../numerics/deadline";
import type { Integral } from "../../numerics/quadrature";
import type { NetProblem } from "../../problem";
import { typicalLaws, streamsOf } from "../../process/claim-stream";
import { meanOverTime } from "../../process/mean-over-time";
import { stepsUpTo, type Grain } from "../search/probes";
import { roughCount } from "../search/scale";
import { SurvivalArea } from "./survival-area";

/** E max(total claims - threshold, 0) is wanted. */
export interface ExcessGoal {
  readonly problem: NetProblem;
  readonly threshold: number;
  readonly grain?: Grain;
  readonly deadline: number;
  /** The error allowed in an excess of this size. */
  allowed(excess: number): number;
}

const MOST_ROUNDS = 14;
/** The shares of the allowed error for the rule, the probabilities, and the part of the tail that is left out. */
const SHARES = { rule: 0.4, readings: 0.2, remainder: 0.1 };
/** Rounding leaves about this much in a probability near 1. */
const FINEST_PROBABILITY = 1e-12;
const RANGES_AT_A_TIME = 3;
/** The jumps of a total of more sizes are too low to be worth avoiding. */
const FEW_SIZES = 12;

/** What single claims above an amount add to the excess over it. The whole excess is at least about this. */
export function singleExcess(problem: NetProblem, amount: number): number {
  const { model, horizon } = problem;
  // A cover may take any claim away.
  if (model.covers) return 0;
  const excesses = streamsOf(model).map(({ claims }) =>
    meanOverTime({ arrivals: model.arrivals, claims }, horizon, (law) => law.stopLoss(amount)),
  );
  return roughCount(problem) * Math.max(...excesses);
}

/** The excess as an area under the probabilities of the scenario's method. */
export function integratedExcess(goal: ExcessGoal): Steps<Answer> {
  const { problem, threshold } = goal;
  const allowed = goal.allowed(singleExcess(problem, threshold));
  // A few sizes without a unit make a total with jumps anywhere, and there are far fewer of those under the threshold.
  const isLumpy =
    !goal.grain &&
    typicalLaws(problem.model, problem.horizon).every(
      (law) => law.atomicMass === 1 && law.tail.kind === "bounded" && law.atoms(Infinity).length <= FEW_SIZES,
    );
  const isLong = isLumpy || singleExcess(problem, 2 * threshold) > SHARES.remainder * allowed;
  const wouldCancel = allowed < FINEST_PROBABILITY * threshold;
  const isForTail = namedMethod(problem.method?.kind)?.isForTail;
  const mean =
    threshold === 0 || (isLong && !wouldCancel && !isForTail)
      ? momentOfTotal(problem.model, problem.horizon, 1)
      : undefined;
  return mean ? fromMean(goal, mean) : overTail(goal);
}

/** The mean less the area under the threshold, so that a heavy tail need not be followed. */
function* fromMean(
  { problem, threshold, grain, deadline, allowed }: ExcessGoal,
  mean: Integral,
): Steps<Answer> {
  const area = new SurvivalArea(problem, grain, deadline);
  if (threshold > 0) area.cover(0, threshold);
  let excess = { value: singleExcess(problem, threshold), error: 0 };
  for (let round = 1; ; round++) {
    yield* area.read((SHARES.readings * allowed(excess.value)) / threshold);
    const body = area.between(0, Infinity);
    excess = { value: Math.max(0, mean.value - body.value), error: mean.error + body.error };
    const canGoOn = round < MOST_ROUNDS && Date.now() < deadline && hasValues(area);
    if (!canGoOn || !area.refine(SHARES.rule * allowed(excess.value))) return toAnswer(excess, area);
  }
}

/** The area over ranges that double in width, until what they leave out is negligible. */
function* overTail({ problem, threshold, grain, deadline, allowed }: ExcessGoal): Steps<Answer> {
  const area = new SurvivalArea(problem, grain, deadline);
  const claim = Math.max(
    ...typicalLaws(problem.model, problem.horizon).map((law) => law.upperQuantile(law.survival(0) / 4)),
  );
  const width = Math.max(claim, threshold / Math.sqrt(1 + roughCount(problem)) / 2) || 1;
  const first = grain?.kind === "steps" ? (stepsUpTo(width, grain.unit) + 1) * grain.unit : width;
  const edges = [threshold];
  let excess = { value: singleExcess(problem, threshold), error: 0 };
  let isOpen = true;
  for (let round = 1; ; round++) {
    for (let added = 0; isOpen && added < RANGES_AT_A_TIME; added++) {
      edges.push(threshold + first * 2 ** (edges.length - 1));
      area.cover(edges[edges.length - 2], edges[edges.length - 1]);
    }
    const [start, middle, end] = edges.slice(-3);
    yield* area.read((SHARES.readings * allowed(excess.value)) / (end - threshold));
    const nudge = first * 1e-9;
    const remainder = Math.max(
      beyond(area.between(start - nudge, middle - nudge), area.between(middle - nudge, Infinity)),
      singleExcess(problem, end),
    );
    const doubt = Math.max(remainder, plateauAt(problem, area.lastChance));
    const { value, error } = area.between(0, Infinity);
    excess =
      remainder < Infinity ? { value: value + remainder, error: error + doubt } : { value, error: Infinity };
    isOpen = doubt > SHARES.remainder * allowed(value);
    const canGoOn = round < MOST_ROUNDS && Date.now() < deadline && hasValues(area);
    if (!canGoOn || !(area.refine(SHARES.rule * allowed(value)) || isOpen)) return toAnswer(excess, area);
  }
}

/** The sum of the ranges still to come, if they go on shrinking as the last two did. */
function beyond(before: Integral, last: Integral): number {
  if (last.value <= last.error) return last.value + last.error;
  const ratio = last.value / before.value;
  return ratio < 1 ? (last.value * ratio) / (1 - ratio) : Infinity;
}

/** After a cliff, the chance above an amount can stay level for the length of a rare large claim. This is the area under that. */
function plateauAt(problem: NetProblem, chance: number): number {
  const rarity = chance / (1 + roughCount(problem));
  if (rarity === 0) return 0;
  return (
    chance * Math.max(...typicalLaws(problem.model, problem.horizon).map((law) => law.upperQuantile(rarity)))
  );
}

function hasValues({ answers }: SurvivalArea): boolean {
  return answers.every(({ value }) => value !== null);
}

/** The caller judges the accuracy. A note says what kept the probabilities from theirs. */
function toAnswer({ value, error }: Integral, { answers }: SurvivalArea): Answer {
  const missing = answers.find((answer) => answer.value === null);
  if (missing) return missing;
  const errorKind = weakestKind(["estimate", ...answers.map((answer) => answer.errorKind)]);
  const method = (answers.find((answer) => answer.errorKind === errorKind) ?? answers[0])?.method ?? "";
  if (error === Infinity)
    return { ...noValue(`The tail could not be followed far enough. ${OUT_OF_TIME}`), method };
  const notes = answers.find(({ converged }) => !converged)?.notes.slice(0, 1) ?? [];
  return { value, error, errorKind, converged: true, method, notes };
}
