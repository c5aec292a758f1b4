import { noValue, type Answer, type Estimate } from "../../answers/answer";
import {
  IMPOSSIBLE,
  meanGivenRuin,
  NAMES,
  PENALTY_SHARE,
  RUIN_SHARE,
  toleranceOf,
  TOO_RARE,
  whyNoCondition,
  type Measure,
} from "../../answers/mean";
import type { Steps } from "../../answers/steps";
import { finiteDeficit } from "../../engines/grid/finite-deficit";
import { guarded } from "../../engines/grid/limits";
import { ultimateMean } from "../../engines/ladder/dependent/penalty";
import { simulateBlock, simulateMeans } from "../../engines/paths/means";
import type { PathInput } from "../../engines/paths/paths";
import type { Block } from "../../engines/paths/rounds";
import { answerCells, type MethodSpec } from "../../methods";
import type { Problem } from "../../problem";
import { toRuinProblem } from "../../process/compile";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { closedFormMean, evidentMean } from "./evident";
import { finiteTimes } from "./finite-time";
import { refusalOf, routesOf, ruinProblemOf } from "./route";

interface PenaltyTask {
  readonly problem: RuinProblem;
  readonly ruin: Estimate;
  readonly tolerance: number;
}

/** The share of the time left that a method may take while simulation could follow it. */
const TIME_SHARE = 0.7;
/** What simulation reaches by default. A mean with a smaller error is not simulated too. */
const SIMULATED_ERROR = 0.01;
/** The integral over time only takes the size of its tolerance from the probability by the horizon. */
const FIRST_LOOK = 1e-3;

export function runMeanTask(input: unknown, measure: Measure): unknown {
  if (!("problem" in (input as object))) return simulateBlock(input as Block<PathInput>, measure);
  const { problem, ruin, tolerance } = input as PenaltyTask;
  const [relative, chance] = [PENALTY_SHARE * tolerance, ruin.value as number];
  return guarded(problem, () => {
    const penalty =
      problem.cells[0].horizon === Infinity
        ? ultimateMean(problem, measure, relative, chance)
        : finiteDeficit(problem, relative, chance);
    return [meanGivenRuin(penalty, ruin, tolerance)];
  })[0];
}

function* byMethod(
  problems: readonly Problem[],
  measure: Measure,
  method: MethodSpec,
  deadline: number,
): Steps<Answer[]> {
  if (method.kind === "simulation") return yield* simulateMeans(problems, measure, deadline);
  const named = (estimate: Estimate): Answer => ({ ...estimate, method: method.kind });
  const [first] = problems;
  const isIntegral = measure === "time" && first.horizon < Infinity;
  if (method.kind === "closed_form" && !isIntegral)
    return problems.map((problem) => named(closedFormMean(problem, measure) as Estimate));

  const tolerance = toleranceOf(first);
  const cells = problems.map(({ model, horizon }): Cell => ({
    capital: model.capital,
    horizon,
    event: "ruin",
  }));
  const relativeAccuracy = isIntegral ? FIRST_LOOK : RUIN_SHARE * tolerance;
  const asked = toRuinProblem({ ...first, accuracy: undefined, relativeAccuracy }, cells, deadline);
  const ruins = yield* answerCells(asked, method);
  if (isIntegral) return yield* finiteTimes(problems, ruins, method, deadline);

  const refusals = ruins.map(whyNoCondition);
  const tasks = problems.flatMap((problem, i) => {
    const input: PenaltyTask = { problem: ruinProblemOf(problem, deadline), ruin: ruins[i], tolerance };
    return refusals[i] ? [] : [{ method: NAMES[measure], input }];
  });
  const estimates = tasks.length > 0 ? yield { tasks } : [];
  let next = 0;
  return refusals.map((refusal) => named(refusal ?? (estimates[next++] as Estimate)));
}

/** One mean for each problem. They differ only in capital and finite horizon. */
export function* meanSteps(
  problems: readonly Problem[],
  measure: Measure,
  deadline: number,
): Steps<Answer[]> {
  const named = problems[0].method?.kind ?? "auto";
  const answers: Answer[] = [];
  const routes = problems.map((problem, i) => {
    const evident = evidentMean(problem, measure);
    const own = evident ? [] : routesOf(problem, measure);
    if (own.length === 0)
      answers[i] = { ...(evident ?? noValue(refusalOf(problem, measure, NAMES[measure]))), method: named };
    return own;
  });
  const canSimulate = (i: number): boolean => routes[i].slice(1).some(({ kind }) => kind === "simulation");

  const firstChoices = new Map(routes.flatMap(([spec]) => (spec ? [[spec.kind, spec] as const] : [])));
  for (const [kind, spec] of firstChoices) {
    const places = [...problems.keys()].filter((i) => routes[i][0]?.kind === kind);
    const limit = places.some(canSimulate) ? Date.now() + TIME_SHARE * (deadline - Date.now()) : deadline;
    const found = yield* byMethod(
      places.map((i) => problems[i]),
      measure,
      { ...spec, isAutomatic: named === "auto" },
      limit,
    );
    places.forEach((i, k) => (answers[i] = found[k]));
  }

  const short = [...problems.keys()].filter((i) => canSimulate(i) && fallsShort(answers[i]));
  if (short.length === 0) return answers;
  const simulated = yield* simulateMeans(
    short.map((i) => problems[i]),
    measure,
    deadline,
  );
  short.forEach((i, k) => {
    if ((simulated[k].error ?? Infinity) >= (answers[i].error ?? Infinity)) return;
    const reason = `Chosen because ${answers[i].method} fell short of the accuracy.`;
    answers[i] = { ...simulated[k], notes: [...simulated[k].notes, reason] };
  });
  return answers;
}

function fallsShort({ value, error, converged, notes }: Answer): boolean {
  if (value === null) return !notes.includes(IMPOSSIBLE) && !notes.includes(TOO_RARE);
  return !converged && (error ?? 0) > SIMULATED_ERROR * value;
}
