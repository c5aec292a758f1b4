import type { Measure } from "../../answers/mean";
import { earningsOf, ultimateObstacle } from "../../engines/ladder/risk";
import { hiddenFactorOf, isIndependent, sharedChanceOf } from "../../laws/dependence";
import { findMethod } from "../../methods";
import type { Problem } from "../../problem";
import { toRuinProblem } from "../../process/compile";
import { exceeds } from "../../process/net-profit";
import type { RuinProblem } from "../../process/ruin-problem";
import { hasMoment, tellingLaws } from "../../process/tails";
import { closedFormMean, hasCountFactor } from "./evident";

/** The methods that have a way of their own to the means, as `auto` tries them. */
const ROUTES = ["closed_form", "pollaczek_khinchine", "lattice", "simulation"] as const;

export function ruinProblemOf(problem: Problem, deadline: number = Infinity): RuinProblem {
  return toRuinProblem(
    problem,
    [{ capital: problem.model.capital, horizon: problem.horizon, event: "ruin" }],
    deadline,
  );
}

/** Why a method cannot give the mean, as a clause. */
function meanObstacle(
  problem: Problem,
  measure: Measure,
  spec: NonNullable<Problem["method"]>,
): string | undefined {
  const { model, horizon } = problem;
  const isIntegral = measure === "time" && horizon < Infinity;
  if (spec.kind === "closed_form" && !isIntegral)
    return closedFormMean(problem, measure)
      ? undefined
      : "it needs independent exponential claims" + (measure === "time" ? " and the classical model" : "");
  if (isIntegral ? findMethod(spec.kind).isRoughInTime : !ROUTES.some((name) => name === spec.kind))
    return "it gives only probabilities";
  const asked = ruinProblemOf(problem);
  const obstacle = findMethod(spec.kind).obstacle(asked, spec);
  if (obstacle || isIntegral) return obstacle;
  const laws = tellingLaws(model, horizon);
  if (spec.kind === "simulation")
    return hasMoment(laws, 2)
      ? undefined
      : "the claims have no variance, so simulated deficits have no confidence interval";
  if (Object.entries(spec).some(([name, value]) => name !== "kind" && value))
    return "the mean needs the default grids, without `span` or `bracket`";
  if (horizon === Infinity) return endlessObstacle(problem, measure);
  if (model.arrivals.kind !== "poisson") return "the deficit needs Poisson arrivals";
  const isMixed = laws.some(({ atomicMass }) => atomicMass > 0 && atomicMass < 1);
  return isMixed && sharedChanceOf(model.dependence) !== undefined
    ? "the shared size has both atoms and a density"
    : undefined;
}

function endlessObstacle(problem: Problem, measure: Measure): string | undefined {
  const { model } = problem;
  if (model.arrivals.kind === "after_claim" || earningsOf(model).premiums)
    return "a mean over all time needs Poisson arrivals";
  const [law] = tellingLaws(model, Infinity);
  const { perClaim } = earningsOf(model);
  if (isIndependent(model.dependence))
    return perClaim === 0 && law.atomicMass > 0
      ? "there is no premium, and the claims have atoms"
      : undefined;
  if (perClaim === 0) return "the claims are dependent, and there is no premium";
  if (!hiddenFactorOf(model.dependence))
    return law.mean < Infinity ? undefined : "the claims are dependent and have no mean";
  if (!hasMoment([law], 2))
    return "the claims are dependent and have no variance, so the mean may be infinite";
  const keepsClear = exceeds(law.quantile(0), perClaim) || exceeds(perClaim, law.upperQuantile(0));
  if (measure === "deficit" || keepsClear) return undefined;
  return `${hasCountFactor(problem) ? "a count" : "a value"} of the hidden factor may come too near break-even for the time to be resolved`;
}

/** The methods that can give the mean, the best first. A named method is the only one. */
export function routesOf(problem: Problem, measure: Measure): NonNullable<Problem["method"]>[] {
  const { method } = problem;
  const specs = method && method.kind !== "auto" ? [method] : ROUTES.map((kind) => ({ kind }));
  return specs.filter((spec) => !meanObstacle(problem, measure, spec));
}

/** The message for a problem without a route, or with a named method that has none. */
export function refusalOf(problem: Problem, measure: Measure, name: string): string {
  const { method, horizon } = problem;
  if (method && method.kind !== "auto") {
    const others = routesOf({ ...problem, method: undefined }, measure).map(({ kind }) =>
      kind === method.kind ? `${kind} without arguments` : kind,
    );
    const advice =
      others.length > 0 ? `Methods that do: ${others.join(", ")}.` : "No other method does either.";
    return `The method ${method.kind} does not give ${name}, because ${meanObstacle(problem, measure, method)}. ${advice}`;
  }
  if (horizon === Infinity) {
    const reason =
      ultimateObstacle(ruinProblemOf(problem)) ?? meanObstacle(problem, measure, { kind: "lattice" });
    return `No method gives ${name} over an infinite horizon, because ${reason}. Use a finite horizon.`;
  }
  const reasons = (["lattice", "simulation"] as const).map(
    (kind) => `${kind}: ${meanObstacle(problem, measure, { kind })}`,
  );
  return `No method gives ${name} (${reasons.join("; ")}).`;
}
