import { DEFAULT_SIMULATED_RELATIVE } from "../../answers/accuracy";
import { noValue, type Answer } from "../../answers/answer";
import { IMPOSSIBLE, NAMES, TOO_RARE, type Measure } from "../../answers/mean";
import type { Steps } from "../../answers/steps";
import { answerCells, findMethod, type MethodSpec } from "../../methods";
import { earlierDeadline } from "../../methods/auto";
import type { Means } from "../../methods/method";
import type { NetProblem } from "../../problem";
import { inRealTime, ruinCellOf, toRuinProblem } from "../../process/compile";
import { evidentMean } from "./evident";
import { finiteTimes } from "./finite-time";
import { isIntegrated, refusalOf, routesOf } from "./route";

/** The integral over time only takes the size of its tolerance from the probability by the horizon. */
const FIRST_LOOK = 1e-3;

function* byMethod(
  problems: readonly NetProblem[],
  measure: Measure,
  spec: MethodSpec,
  deadline: number,
): Steps<Answer[]> {
  const [[first], method, cells] = [problems, findMethod(spec.kind), problems.map(ruinCellOf)];
  const ruinsTo = (relativeAccuracy: number): Steps<Answer[]> =>
    answerCells(toRuinProblem({ ...first, accuracy: undefined, relativeAccuracy }, cells, deadline), spec);
  if (isIntegrated(first, measure, method))
    return yield* finiteTimes(problems, yield* ruinsTo(FIRST_LOOK), spec, deadline);
  const means = method.means as Means;
  const estimates = yield* means.steps(inRealTime(first, cells, deadline), measure, spec, ruinsTo);
  return estimates.map((estimate) => ({ ...estimate, method: method.name }));
}

/** One mean for each problem, by its best route, and by a sampling one if that falls short. */
export function* meanSteps(
  problems: readonly NetProblem[],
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
  const fallbacks = routes.map((own) => own.slice(1).find(({ kind }) => findMethod(kind).isRoughInTime));
  const solve = (places: readonly number[], spec: MethodSpec, limit: number): Steps<Answer[]> =>
    byMethod(
      places.map((i) => problems[i]),
      measure,
      { ...spec, isAutomatic: named === "auto" },
      limit,
    );

  const firstChoices = new Map(routes.flatMap(([spec]) => (spec ? [[spec.kind, spec] as const] : [])));
  for (const [kind, spec] of firstChoices) {
    const places = [...problems.keys()].filter((i) => routes[i][0]?.kind === kind);
    const found = yield* solve(
      places,
      spec,
      places.some((i) => fallbacks[i]) ? earlierDeadline(deadline) : deadline,
    );
    places.forEach((i, k) => (answers[i] = found[k]));
  }

  const short = [...problems.keys()].filter((i) => fallbacks[i] && fallsShort(answers[i]));
  if (short.length === 0) return answers;
  const sampled = yield* solve(short, fallbacks[short[0]] as MethodSpec, deadline);
  short.forEach((i, k) => {
    if ((sampled[k].error ?? Infinity) >= (answers[i].error ?? Infinity)) return;
    const reason = `Chosen because ${answers[i].method} fell short of the accuracy.`;
    answers[i] = { ...sampled[k], notes: [...sampled[k].notes, reason] };
  });
  return answers;
}

/** A mean with an error under what sampling reaches by default is not sampled too. */
function fallsShort({ value, error, converged, notes }: Answer): boolean {
  if (value === null) return !notes.includes(IMPOSSIBLE) && !notes.includes(TOO_RARE);
  return !converged && (error ?? 0) > DEFAULT_SIMULATED_RELATIVE * value;
}
