import { DEFAULT_SIMULATED_RELATIVE } from "../../answers/accuracy";
import { noValue, type Answer, type Estimate } from "../../answers/answer";
import { IMPOSSIBLE, NAMES, TOO_RARE, type Measure } from "../../answers/mean";
import type { Steps } from "../../answers/steps";
import { answerCells, findMethod, type MethodSpec } from "../../methods";
import { earlierDeadline, failureOf } from "../../methods/auto";
import { crossChecked } from "../../methods/cross-check";
import type { Means } from "../../methods/method";
import { LIMITED_BY_ROUNDING } from "../../numerics/refinement";
import type { NetProblem } from "../../problem";
import { inRealTime, ruinCellOf, toRuinProblem } from "../../process/compile";
import type { TimeLimits } from "../../process/ruin-problem";
import { evidentMean } from "./evident";
import { finiteTimes } from "./finite-time";
import { isAnIntegral, isIntegrated, refusalOf, routesOf } from "./route";

/** The integral over time only takes the size of its tolerance from the probability by the horizon. */
const FIRST_LOOK = 1e-3;

/** The probability is the first of two solves for a mean, or of about four rounds of an integral over time. */
const SOLVES = { own: 2, integrated: 4 };

function* byMethod(
  problems: readonly NetProblem[],
  measure: Measure,
  spec: MethodSpec,
  { deadline, overtime }: TimeLimits,
): Steps<Answer[]> {
  const [[first], method, cells] = [problems, findMethod(spec.kind), problems.map(ruinCellOf)];
  const now = Date.now();
  const timeFor = (solves: number): TimeLimits => {
    const shareOf = (end: number): number => now + (end - now) / solves;
    return { deadline: shareOf(deadline), overtime: overtime && shareOf(overtime) };
  };
  const ruinsTo = (relativeAccuracy: number, solves: number = SOLVES.own): Steps<Answer[]> =>
    answerCells(
      { ...toRuinProblem({ ...first, accuracy: undefined, relativeAccuracy }, cells), ...timeFor(solves) },
      spec,
    );
  // The longest horizon has the most features, and what gives its mean gives the others too.
  const longest = problems.reduce((a, b) => (b.horizon > a.horizon ? b : a));
  function* integrated(): Steps<Answer[]> {
    return yield* finiteTimes(problems, yield* ruinsTo(FIRST_LOOK, SOLVES.integrated), spec, timeFor(1));
  }
  if (isIntegrated(longest, measure, spec)) return yield* integrated();
  const means = method.means as Means;
  function* checked(ruins: readonly Estimate[]): Steps<readonly Estimate[]> {
    const asked = toRuinProblem(first, cells, overtime ?? deadline);
    return spec.isAutomatic ? yield* crossChecked(asked, ruins, method) : ruins;
  }
  const asked = { ...inRealTime(first, cells), ...timeFor(1) };
  const estimates = yield* means.steps(asked, measure, spec, { to: ruinsTo, checked });
  const answers = estimates.map((estimate) => ({ ...estimate, method: method.name }));
  // The rounding of a pass is a share of the horizon, which drowns a mean far under that.
  const isNoisy = ({ notes }: Answer): boolean => notes.includes(`${LIMITED_BY_ROUNDING}.`);
  if (!isAnIntegral(longest, measure) || !answers.some(isNoisy)) return answers;
  const others = yield* integrated();
  return answers.map((answer, i) => (isNoisy(answer) && others[i].converged ? others[i] : answer));
}

/** One mean for each problem, by its best route, and by a sampling one if that falls short. */
export function* meanSteps(
  problems: readonly NetProblem[],
  measure: Measure,
  deadline: number,
  triesQuick: boolean = true,
  endOfTrial: number = earlierDeadline(deadline),
): Steps<Answer[]> {
  const named = problems[0].method?.kind ?? "auto";
  const answers: Answer[] = [];
  const routes = problems.map((problem, i) => {
    const evident = evidentMean(problem, measure);
    const own = evident
      ? []
      : routesOf(problem, measure).filter(({ kind }) => triesQuick || !findMethod(kind).isQuick);
    if (own.length === 0)
      answers[i] = { ...(evident ?? noValue(refusalOf(problem, measure, NAMES[measure]))), method: named };
    return own;
  });
  const fallbacks = routes.map((own) => own.slice(1).find(({ kind }) => findMethod(kind).isRoughInTime));
  const solve = (places: readonly number[], spec: MethodSpec, isOnTrial: boolean): Steps<Answer[]> =>
    byMethod(
      places.map((i) => problems[i]),
      measure,
      { ...spec, isAutomatic: named === "auto" },
      isOnTrial ? { deadline: endOfTrial, overtime: deadline } : { deadline },
    );

  const firstChoices = new Map(routes.flatMap(([spec]) => (spec ? [[spec.kind, spec] as const] : [])));
  for (const [kind, spec] of firstChoices) {
    const places = [...problems.keys()].filter((i) => routes[i][0]?.kind === kind);
    const found = yield* solve(
      places,
      spec,
      places.some((i) => fallbacks[i]),
    );
    places.forEach((i, k) => (answers[i] = found[k]));
  }

  const takeBetter = (places: readonly number[], later: readonly Answer[]): void =>
    places.forEach((i, k) => {
      const isFirstValue = answers[i].value === null && later[k].value !== null;
      if (!isFirstValue && (later[k].error ?? Infinity) >= (answers[i].error ?? Infinity)) return;
      const reason = `Chosen because ${answers[i].method} ${failureOf(answers[i])}.`;
      answers[i] = { ...later[k], notes: [...later[k].notes, reason] };
    });
  const wasQuick = (i: number): boolean =>
    routes[i].length > 1 && findMethod(routes[i][0].kind).isQuick === true;
  const handedOn = [...problems.keys()].filter((i) => wasQuick(i) && !answers[i].converged);
  if (handedOn.length > 0)
    takeBetter(
      handedOn,
      yield* meanSteps(
        handedOn.map((i) => problems[i]),
        measure,
        deadline,
        false,
        endOfTrial,
      ),
    );
  const short = [...problems.keys()].filter((i) => !wasQuick(i) && fallbacks[i] && fallsShort(answers[i]));
  if (short.length > 0) takeBetter(short, yield* solve(short, fallbacks[short[0]] as MethodSpec, false));
  return answers;
}

/** A mean with an error under what sampling reaches by default is not sampled too. */
function fallsShort({ value, error, converged, notes }: Answer): boolean {
  if (value === null) return !notes.includes(IMPOSSIBLE) && !notes.includes(TOO_RARE);
  return !converged && (error ?? Infinity) > DEFAULT_SIMULATED_RELATIVE * value;
}
