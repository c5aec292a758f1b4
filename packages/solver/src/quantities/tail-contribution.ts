import { exactEstimate, noValue, type Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { TailSplit } from "../answers/tail-split";
import type { Finding } from "../catalog/entry";
import { argumentError, methodError } from "../catalog/findings";
import { code, series, suggestion } from "../catalog/wording";
import { findMethod, LAST_RESORT, METHODS, type MethodSpec } from "../methods";
import { earlierDeadline, failureOf } from "../methods/auto";
import { obstacleTo, type Parts } from "../methods/method";
import { OUT_OF_TIME } from "../numerics/deadline";
import type { NetProblem } from "../problem";
import { claimsCanCome, linesOf } from "../process/claim-stream";
import { inRealTime } from "../process/compile";
import { exposedLinesOf } from "../process/covers";
import { sideBySide } from "../process/rewrites/join-lines";
import type { Asking, QuantityEntry } from "./quantity";
import { allowedShare } from "./search/aim";
import {
  chanceAbove,
  checkHorizon,
  hasInfiniteMean,
  judged,
  LEVEL,
  lineByLine,
  OF_TOTAL_CLAIMS,
} from "./total-claims";

export interface TailContribution {
  readonly kind: "tail_contribution";
  readonly level: number;
  readonly line: string;
}

const MOST_NAMES_LISTED = 8;
const INFINITE = "The line's part in the tail is infinite, because its claims have no finite mean.";

/** Why a method cannot split the tail, as a clause. */
function partsObstacle(problem: NetProblem, spec: MethodSpec): string | undefined {
  const method = findMethod(spec.kind);
  if (!method.parts) return "it does not tell the lines apart";
  const asked = inRealTime(problem);
  return obstacleTo(method, asked, spec) ?? method.parts.limit?.(asked, spec);
}

/** The methods that can, the best first. A named method is the only one. */
function routesOf(problem: NetProblem): MethodSpec[] {
  const { method } = problem;
  const specs =
    method && method.kind !== "auto"
      ? [method]
      : METHODS.filter(({ whyChosen }) => whyChosen).map(({ name }) => ({ kind: name }) as MethodSpec);
  return specs.filter((spec) => !partsObstacle(problem, spec));
}

function checkName(problem: NetProblem, line: string): Finding[] {
  const names = [...new Set(linesOf(problem.model).flatMap(({ names }) => names))];
  if (names.includes(line)) return [];
  if (names.length === 0)
    return [
      argumentError(["line"], "`tail_contribution` is of one of a model's `lines`, and this model has none."),
    ];
  const all = names.length > MOST_NAMES_LISTED ? "" : ` It has ${series(names.map(code), "and")}.`;
  return [
    argumentError(["line"], `The model has no line named ${code(line)}.${suggestion(line, names) || all}`),
  ];
}

function checkRoute(problem: NetProblem): Finding[] {
  if (routesOf(problem).length > 0) return [];
  const { method } = problem;
  const others = routesOf({ ...problem, method: undefined }).map(({ kind }) => kind);
  const named = method && method.kind !== "auto" ? method : LAST_RESORT;
  const advice =
    others.length > 0 ? `Methods that do: ${others.join(", ")}.` : "No other method does either.";
  const reason = partsObstacle(problem, named);
  return [
    methodError([], `The method ${named.kind} does not give tail_contribution, because ${reason}. ${advice}`),
  ];
}

/** One answer for each group. A later method is given only those that the one before fell short on. */
function* splitTail(problem: NetProblem, split: TailSplit, deadline: number): Steps<Answer[]> {
  const routes = routesOf(problem);
  const answers: Answer[] = [];
  let open = split.groups.map((_, index) => index);
  for (const [place, spec] of routes.entries()) {
    if (open.length === 0) break;
    const { parts, whyChosen } = findMethod(spec.kind);
    const limit = place === routes.length - 1 ? deadline : earlierDeadline(deadline);
    const groups = open.map((index) => split.groups[index]);
    const found = yield* (parts as Parts).steps(inRealTime(problem, undefined, limit), spec, {
      ...split,
      groups,
    });
    const stop = Date.now() >= limit ? OUT_OF_TIME : undefined;
    open.forEach((index, i) => {
      const earlier: Answer | undefined = answers[index];
      if (earlier && (found[i].error ?? Infinity) >= (earlier.error ?? Infinity)) return;
      const answer = judged(problem, { ...found[i], method: spec.kind }, stop);
      const reason = earlier ? `${earlier.method} ${failureOf(earlier)}` : whyChosen;
      answers[index] =
        spec === problem.method
          ? answer
          : { ...answer, notes: [...answer.notes, `Chosen because ${reason}.`] };
    });
    // Only a simulation follows, which would do no better than this.
    const simulated = allowedShare(problem, "confidence");
    open = open.filter(
      (index) => !((answers[index].error ?? Infinity) <= simulated * (answers[index].value ?? 0)),
    );
  }
  return answers;
}

/** For questions at one horizon and level: the answer for each name. */
function* partsOf(
  questions: readonly Asking<TailContribution>[],
  deadline: number,
): Steps<Map<string, Answer>> {
  const [first] = questions;
  const problem = lineByLine(first, first.gross);
  const { model, horizon } = problem;
  const lines = linesOf(model);
  const method = problem.method?.kind ?? "auto";
  const answers = new Map<string, Answer>();
  const groups = new Map<string, number[]>();
  for (const name of new Set(questions.map(({ quantity }) => quantity.line))) {
    const group = lines.flatMap(({ names }, place) => (names.includes(name) ? [place] : []));
    const own = sideBySide(group.map((place) => lines[place]));
    const exposed = { ...model, ...sideBySide(exposedLinesOf(model, group)), covers: undefined };
    if (horizon === 0 || !claimsCanCome(own, horizon)) answers.set(name, { ...exactEstimate(0), method });
    else if (hasInfiniteMean({ model: exposed, horizon }))
      answers.set(name, { ...noValue(INFINITE), method });
    else groups.set(name, group);
  }
  const split: TailSplit = {
    chance: chanceAbove(first.quantity.level),
    groups: [...groups.values()],
    allowedShare: (kind) => allowedShare(problem, kind),
  };
  const found = yield* splitTail(problem, split, deadline);
  [...groups.keys()].forEach((name, index) => answers.set(name, found[index]));
  return answers;
}

export const tailContribution: QuantityEntry<TailContribution> = {
  ...OF_TOTAL_CLAIMS,
  name: "tail_contribution",
  doc:
    "The mean of one line's retained claims in the worst `1 - level` of the company's totals up to the horizon. " +
    "The lines' parts add up to `tail_value_at_risk`.",
  example: "tail_contribution(level: 99.5%, line: Storm)",
  parameters: [LEVEL, { name: "line", type: "line_name", doc: "A model among the `lines`, at any depth." }],
  label: "Tail contribution",
  findings(problem, spec, gross) {
    const apart = lineByLine(problem, gross);
    const findings = [...checkHorizon(problem, spec), ...checkName(apart, spec.line)];
    return findings.length > 0 ? findings : checkRoute(apart);
  },
  cells: undefined,
  *steps(questions, deadline) {
    const keyOf = ({ horizon, quantity }: Asking<TailContribution>): string => `${horizon} ${quantity.level}`;
    const found = new Map<string, Map<string, Answer>>();
    for (const key of new Set(questions.map(keyOf)))
      found.set(
        key,
        yield* partsOf(
          questions.filter((question) => keyOf(question) === key),
          deadline,
        ),
      );
    return questions.map((question) => found.get(keyOf(question))?.get(question.quantity.line) as Answer);
  },
};
