import { noValue, weakestKind, type Answer } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { hasFixedEffort } from "../../methods";
import { OUT_OF_TIME } from "../../numerics/deadline";
import type { NetProblem } from "../../problem";
import { claimsCanCome } from "../../process/claim-stream";
import type { QuantityEntry } from "../quantity";
import { allowedShare } from "../search/aim";
import type { Search } from "../search/search";
import { hasInfiniteMean, OF_TOTAL_CLAIMS, searchQuantiles, withoutPremium } from "../total-claims";
import { excessOver } from "./excess";

export interface TailValueAtRisk {
  readonly kind: "tail_value_at_risk";
  readonly level: number;
}

/** The share of the allowed error that the value at risk may take. */
const QUANTILE_SHARE = 0.5;
/** The share of the time that it may take. It is rough, but its first round pays for all that the later ones share. */
const QUANTILE_TIME = 0.75;

const INFINITE = "The tail value at risk is infinite, because the claims have no finite mean.";

/** The least of v + E max(total - v, 0) / (1 - level) over v, which the value at risk attains (Rockafellar and Uryasev, 2002). */
function* tailMean(problem: NetProblem, search: Search, deadline: number): Steps<Answer> {
  const quantile = search.answer();
  const { under } = search.bracket;
  if (!under) return { ...noValue(quantile.notes[0]), method: quantile.method };
  if (problem.horizon === 0 || !claimsCanCome(problem.model, problem.horizon)) return quantile;
  const { target: chance, grain } = search.goal;
  const { x: threshold, overshoot } = search.nearMinimum;
  const share = allowedShare(problem, quantile.errorKind);
  const allowed = (excess: number): number => {
    const whole = share * (chance * threshold + excess);
    return Math.max(0.95 * whole - (chance * overshoot) / 2, whole / 4);
  };

  const goal = { problem, threshold, grain, deadline, allowed };
  const { excess, isLate, hasOwnNotes } = yield* excessOver(goal, chance, quantile);
  if (excess.value === null) return excess;

  const errorKind = weakestKind([quantile.errorKind, excess.errorKind]);
  const value = threshold + excess.value / chance - overshoot / 2;
  const error = (excess.error ?? 0) / chance + overshoot / 2 + 8 * Number.EPSILON * value;
  const converged =
    errorKind === "none" ||
    error <= allowedShare(problem, errorKind) * value ||
    (hasFixedEffort(problem.method) && !isLate);
  const notes = hasOwnNotes ? excess.notes : quantile.converged ? quantile.notes : [];
  const whyShort =
    isLate || quantile.notes.some((note) => note.includes(OUT_OF_TIME))
      ? OUT_OF_TIME
      : "The tail could not be found any more accurately.";
  return {
    value,
    error: errorKind === "none" ? null : error,
    errorKind,
    converged,
    method: excess.method || quantile.method,
    notes: converged ? notes : [...new Set([whyShort, ...excess.notes])],
  };
}

export const tailValueAtRisk: QuantityEntry<TailValueAtRisk> = {
  ...OF_TOTAL_CLAIMS,
  name: "tail_value_at_risk",
  doc:
    "The mean of the values at risk above `level`: the average of the worst `1 - level` of the total retained claims " +
    "up to the horizon. Also called expected shortfall. It is infinite if the claims have no mean.",
  example: "tail_value_at_risk(level: 99.5%)",
  label: "Tail value at risk",
  *steps(questions, deadline) {
    const now = Date.now();
    const searchEnds = now + QUANTILE_TIME * (deadline - now);
    const finite = questions.filter((question) => !hasInfiniteMean(question));
    const searches =
      finite.length > 0
        ? yield* searchQuantiles(finite, { budget: QUANTILE_SHARE, isForMinimum: true }, searchEnds)
        : [];
    const searchOf = new Map(finite.map((question, index) => [question, searches[index]]));
    const found = new Map<Search, Answer>();
    for (const [question, search] of searchOf) {
      if (!found.has(search)) found.set(search, yield* tailMean(withoutPremium(question), search, deadline));
    }
    return questions.map(
      (question) =>
        found.get(searchOf.get(question) as Search) ?? {
          ...noValue(INFINITE),
          method: question.method?.kind ?? "auto",
        },
    );
  },
};
