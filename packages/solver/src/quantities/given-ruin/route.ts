// Which methods can give a mean, and how: by a way of their own, or for the time up to a finite horizon, as an integral
// of their probabilities.
import type { Measure } from "../../answers/mean";
import { findMethod, METHODS, type MethodSpec } from "../../methods";
import { featuresIn, obstacleTo, type Means } from "../../methods/method";
import { checkStepOf } from "../../model/ruin-check";
import type { NetProblem } from "../../problem";
import { inRealTime, toRuinProblem } from "../../process/compile";
import { refusal } from "../../process/forms";
import { roughCount } from "../search/scale";

/** With more, a pass on a grid takes longer than hundreds of solves by a quick method. */
const MOST_CLAIMS_IN_A_PASS = 5000;

/** Whether the probabilities by all horizons give the mean. A horizon between two checks would be a check of its own. */
export function isAnIntegral({ model, horizon }: NetProblem, measure: Measure): boolean {
  return measure === "time" && horizon < Infinity && checkStepOf(model) === undefined;
}

/** Whether the mean is an integral of the method's probabilities over time, for want of a way of its own. */
export function isIntegrated(problem: NetProblem, measure: Measure, spec: MethodSpec): boolean {
  const method = findMethod(spec.kind);
  if (!isAnIntegral(problem, measure) || method.isRoughInTime) return false;
  return !method.means || ownObstacle(problem, measure, spec, method.means) !== undefined;
}

function ownObstacle(
  problem: NetProblem,
  measure: Measure,
  spec: MethodSpec,
  means: Means,
): string | undefined {
  const asked = inRealTime(problem);
  return refusal(means.takes[measure], featuresIn(asked)) ?? means.limit?.(asked, measure, spec);
}

/** Why a method cannot give the mean, as a clause. */
function meanObstacle(problem: NetProblem, measure: Measure, spec: MethodSpec): string | undefined {
  const method = findMethod(spec.kind);
  const forProbabilities = (): string | undefined => obstacleTo(method, toRuinProblem(problem), spec);
  if (isIntegrated(problem, measure, spec)) return forProbabilities();
  if (!method.means) return "it gives only probabilities";
  // A formula needs no work, and none of the method's probabilities.
  const inherited = method.means.work ? forProbabilities() : undefined;
  return inherited ?? ownObstacle(problem, measure, spec, method.means);
}

function candidates(): MethodSpec[] {
  return METHODS.filter(({ means }) => means).map(({ name }) => ({ kind: name }) as MethodSpec);
}

/** The methods that can give the mean, the best first. A named method is the only one. */
export function routesOf(problem: NetProblem, measure: Measure): MethodSpec[] {
  const { method } = problem;
  if (method && method.kind !== "auto") return meanObstacle(problem, measure, method) ? [] : [method];
  const routes = candidates().filter((spec) => {
    const { isQuick, suits, means } = findMethod(spec.kind);
    const isSuited = (): boolean | undefined =>
      means?.suits ? means.suits(inRealTime(problem), measure) : suits?.(toRuinProblem(problem));
    return !meanObstacle(problem, measure, spec) && (!isQuick || isSuited());
  });
  // A method has a pass for the time only where each horizon of an integral would take a solve of its own.
  const [first, second] = routes;
  const isBetterPassed =
    second &&
    findMethod(first.kind).isQuick &&
    !findMethod(second.kind).isRoughInTime &&
    isIntegrated(problem, measure, first) &&
    !isIntegrated(problem, measure, second) &&
    roughCount(problem) <= MOST_CLAIMS_IN_A_PASS;
  return isBetterPassed ? routes.slice(1) : routes;
}

/** The message for a problem without a route, or with a named method that has none. */
export function refusalOf(problem: NetProblem, measure: Measure, name: string): string {
  const { method, horizon } = problem;
  if (method && method.kind !== "auto") {
    const others = routesOf({ ...problem, method: undefined }, measure).map(({ kind }) =>
      kind === method.kind ? `${kind} without arguments` : kind,
    );
    const advice =
      others.length > 0 ? `Methods that do: ${others.join(", ")}.` : "No other method does either.";
    return `The method ${method.kind} does not give ${name}, because ${meanObstacle(problem, measure, method)}. ${advice}`;
  }
  const reasons = candidates().map((spec) => `${spec.kind}: ${meanObstacle(problem, measure, spec)}`);
  return horizon === Infinity
    ? `No method gives ${name} over an infinite horizon (${reasons.join("; ")}). Use a finite horizon.`
    : `No method gives ${name} (${reasons.join("; ")}).`;
}
