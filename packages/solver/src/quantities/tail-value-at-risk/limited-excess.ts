import { weakestKind, type Answer } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { momentOfTotal } from "../../engines/moments";
import { namedMethod } from "../../methods";
import { obstacleTo } from "../../methods/method";
import { toRuinProblem } from "../../process/compile";
import { singleExcess, type ExcessGoal } from "./integrated-excess";

/** A sum over a grid, or over a hidden factor, gives back the mean to about this share. */
const FINEST_SHARE = 1e-9;

/** The mean less E min(total, threshold). Undefined unless the method has its own way to that. */
export function* limitedExcess(goal: ExcessGoal): Steps<Answer | undefined> {
  const { problem, threshold, deadline } = goal;
  const allowed = goal.allowed(singleExcess(problem, threshold));
  const spec = problem.method;
  const method = namedMethod(spec?.kind);
  if (!spec || !method?.limited || threshold === 0 || allowed < FINEST_SHARE * threshold) return undefined;
  const asked = toRuinProblem(
    problem,
    [{ capital: threshold, horizon: problem.horizon, event: "ruin" }],
    deadline,
  );
  const mean =
    !obstacleTo(method, asked, spec) &&
    method.limited.applies(asked, spec) &&
    momentOfTotal(problem.model, problem.horizon, 1);
  if (!mean || mean.error > allowed / 2) return undefined;
  const body = yield* method.limited.steps(asked, allowed - mean.error);
  if (body.value === null || body.error === null) return { ...body, method: method.name };
  const errorKind = weakestKind(["estimate", body.errorKind]);
  const [value, error] = [Math.max(0, mean.value - body.value), mean.error + body.error];
  return { ...body, value, error, errorKind, method: method.name };
}
