// What must hold between the answers to related problems, whatever the truth is.
import { checkProblem, lawOf, solve } from "@ruin/solver";

const RUIN = { kind: "ruin" };
const changed = (problem, change) => ({ ...problem, model: { ...problem.model, ...change } });

function morePremium({ premium }) {
  if (premium.kind === "loading") return { ...premium, x: premium.x + 0.07 * Math.abs(premium.x) };
  return premium.kind === "rate"
    ? { ...premium, c: 1.07 * premium.c }
    : { ...premium, h: { op: "*", left: 1.07, right: premium.h } };
}

/** With a light tail and a wide loading, ruin that has not come after a thousand claims never does. */
function settledHorizon({ inUnits }) {
  const problem = inUnits(1, 1);
  const { capital, premium, arrivals, claims, dependence, reinsurance } = problem.model;
  if (arrivals.kind !== "poisson" || dependence.kind !== "independent" || reinsurance) return undefined;
  const { mean, variance, tail } = lawOf(claims);
  const isLight = tail.kind === "bounded" || tail.kind === "light";
  return isLight && variance < 2 * mean ** 2 && premium.c > 1.6 * mean && capital < 30 * mean
    ? { ...problem, horizon: 1000 }
    : undefined;
}

/** `order` is the sign of the change in ruin: at most 0, at least 0, or none. */
const LAWS = [
  {
    name: "ruin falls with the capital",
    order: -1,
    vary: ({ problem }) => changed(problem, { capital: 1.03 * problem.model.capital + 1e-4 }),
  },
  {
    name: "ruin falls with the premium",
    order: -1,
    vary: ({ problem }) => changed(problem, { premium: morePremium(problem.model) }),
  },
  {
    name: "ruin rises with the horizon",
    order: -1,
    vary: ({ problem, inUnits }) =>
      problem.horizon === Infinity
        ? { ...inUnits(1, 1), horizon: 5 }
        : { ...problem, horizon: 0.93 * problem.horizon },
  },
  { name: "the units change nothing", order: 0, vary: ({ inUnits }) => inUnits?.(7.3e5, 1 / 12) },
];
const LIMIT = { name: "a long horizon is as the infinite one", order: 0, vary: settledHorizon };

/** Tries one law. Undefined where the related problem is invalid or was not solved. */
export function tryLaw(drawn, answer, turn, seconds) {
  const law = drawn.problem.horizon === Infinity && settledHorizon(drawn) ? LIMIT : LAWS[turn % LAWS.length];
  const related = law.vary(drawn);
  if (!related || checkProblem(related, [RUIN]).some(({ severity }) => severity === "error"))
    return undefined;
  const other = solve({ ...related, quantity: RUIN }, seconds);
  if (other.value === null || other.error === null) return undefined;
  const reach = ({ error, errorKind }) => (errorKind === "confidence" ? 2 * error : error);
  const change = other.value - answer.value;
  return {
    name: law.name,
    isBroken: (law.order === 0 ? Math.abs(change) : -law.order * change) > reach(answer) + reach(other),
  };
}
