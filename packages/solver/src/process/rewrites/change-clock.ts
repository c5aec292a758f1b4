import { exactEstimate, type Answer } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import type { Premium } from "../../model/premium";
import { expectedCount, poissonRate, steadyClaims } from "../claim-stream";
import { incomeOf } from "../income";
import { longestHorizon, type RuinProblem } from "../ruin-problem";

/**
 * Counts time in expected claims, where only the Poisson rate varies. On that clock the rate is 1 and ruin is the
 * same event, so every method for a constant rate applies. Any other problem is returned as it is.
 */
export function inOperationalTime(problem: RuinProblem): RuinProblem {
  const { process, ruinWhen } = problem;
  const { arrivals } = process;
  if (arrivals.kind !== "poisson" || poissonRate(process) !== undefined) return problem;
  const claims = steadyClaims(process);
  const horizon = longestHorizon(problem);
  if (!claims || horizon === Infinity) return problem;

  const countBy = expectedCount(process, horizon);
  const staysAtZero = ruinWhen === "nonpositive" && incomeOf(process, horizon).timeToExceed(0) > 0;
  const premium: Premium =
    process.premium.kind !== "loading" && process.premium.kind !== "operational"
      ? { kind: "operational", premium: process.premium, rate: arrivals.rate, horizon }
      : process.premium;
  return {
    ...problem,
    process: { ...process, premium, arrivals: { kind: "poisson", rate: 1 }, claims },
    cells: problem.cells.map((cell) => ({
      ...cell,
      horizon: countBy(cell.horizon),
      ...(staysAtZero && cell.capital === 0 && cell.horizon > 0 && { isRuinedAtOnce: true }),
    })),
  };
}

const RUINED_AT_ONCE = "The surplus starts by staying at 0, which counts as ruin.";

/** Answers the cells that are ruined at once, and leaves the rest to `answer`. */
export function* apartFromRuinedAtOnce(
  problem: RuinProblem,
  method: string,
  answer: (rest: RuinProblem) => Steps<Answer[]>,
): Steps<Answer[]> {
  const cells = problem.cells.filter(({ isRuinedAtOnce }) => !isRuinedAtOnce);
  const answers = cells.length > 0 ? yield* answer({ ...problem, cells }) : [];
  let next = 0;
  return problem.cells.map(({ isRuinedAtOnce, event }) =>
    isRuinedAtOnce
      ? { ...exactEstimate(event === "ruin" ? 1 : 0, 0, [RUINED_AT_ONCE]), method }
      : answers[next++],
  );
}
