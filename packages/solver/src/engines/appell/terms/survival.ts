import { allowedError, type Accuracy } from "../../../answers/accuracy";
import { noValue, type Estimate } from "../../../answers/answer";
import { byGroup } from "../../../numerics/by-group";
import { OUT_OF_TIME, unlessOutOfTime } from "../../../numerics/deadline";
import { formatNumber } from "../../../numerics/format";
import type { Cell, RuinProblem } from "../../../process/ruin-problem";
import { total } from "../walk";
import { riskAt, type CellRisk } from "./cell-risk";
import { COST_OF_SECOND, MOST_COST, type RefinedTerms } from "./refine";

/** Terms that add up to less than this are lost in rounding. */
export const UNDER_ROUNDING = 1e-17;

/** A probability of survival, with the three sources of its error. */
export interface Survival {
  readonly value: number;
  readonly truncation: number;
  readonly integration: number;
  readonly rounding: number;
  /** Whether nothing had to be integrated. */
  readonly exact: boolean;
  /** Set where the user fixed the last term, so that the error is unknown. */
  readonly fixed?: boolean;
  readonly note: string;
}

export function survivalFrom(terms: RefinedTerms, truncation: number, note: string): Survival {
  const { values, errors, rounding, exact } = terms;
  return { value: total(values), truncation, integration: total(errors), rounding, exact, note };
}

function estimateOf(survival: Survival, event: Cell["event"], accuracy: Accuracy): Estimate {
  const { truncation, integration, rounding, exact, note } = survival;
  const alternating = "The recurrence alternates in sign, and with this many claims rounding";
  if (!(rounding < 0.1)) return noValue(`${alternating} leaves no digit. Use another method.`);
  const value = Math.min(1, Math.max(0, event === "ruin" ? 1 - survival.value : survival.value));
  const allowed = allowedError(accuracy, value);
  const lost = rounding > allowed / 2 && rounding > 1e-12;
  const notes = lost ? [note, `${alternating} may cost ${formatNumber(rounding, 2)}.`] : [note];
  if (survival.fixed) {
    // No error is shown, so nothing else would tell of integrals that stopped short.
    const converged = integration <= Math.max(firstAim(accuracy), rounding);
    if (!converged)
      notes.push(`Their integrals did not converge, and last moved by ${formatNumber(integration, 2)}.`);
    return { value, error: null, errorKind: "none", converged, notes };
  }
  const error = Math.min(1, truncation + integration + rounding);
  const errorKind = !exact ? "estimate" : truncation > UNDER_ROUNDING ? "bound" : "exact";
  return { value, error, errorKind, converged: error <= allowed, notes };
}

/** The error to aim at before the probability is known. */
export function firstAim(accuracy: Accuracy): number {
  return allowedError(accuracy, 1);
}

/** An attempt may show only that the probability is under its error, so a relative accuracy can take several. */
const MOST_ATTEMPTS = 4;

/** Answers each capital and horizon by `compute`, and again more closely where the probability turns out small. */
export function answerBySurvival(
  problem: RuinProblem,
  compute: (risk: CellRisk, allowed: number) => Survival,
): Estimate[] {
  const { accuracy } = problem;
  const answerAlike = (cells: readonly Cell[]): Estimate[] => {
    const risk = riskAt(problem, cells[0]);
    let best = cells.map(() => noValue(OUT_OF_TIME));
    for (let [attempt, allowed] = [0, firstAim(accuracy)]; attempt < MOST_ATTEMPTS; attempt++) {
      const survival = unlessOutOfTime(() => compute(risk, allowed));
      if (!survival) break;
      const estimates = cells.map(({ event }) => estimateOf(survival, event, accuracy));
      if (attempt > 0 && !((estimates[0].error ?? Infinity) < (best[0].error ?? Infinity))) break;
      best = estimates;
      const missed = estimates.filter(({ converged }) => !converged);
      // Where the aim itself was missed, a closer one would be too.
      if (missed.length === 0 || (missed[0].error ?? Infinity) > 2 * allowed) break;
      const aims = missed.map(({ value, error }) => {
        const least = Math.max((value ?? 0) - (error ?? 0), (error ?? 0) / 100);
        return Math.min(allowed, allowedError(accuracy, least));
      });
      allowed = Math.max(UNDER_ROUNDING, Math.min(...aims) / 2);
    }
    return best;
  };
  return byGroup(problem.cells, ({ capital, horizon }) => `${capital} ${horizon}`, answerAlike);
}

/** The problem's largest capital and longest horizon, which costs the most. */
export function costliestRisk(problem: RuinProblem): CellRisk {
  const most = (key: "capital" | "horizon"): number =>
    problem.cells.reduce((max, cell) => Math.max(max, cell[key]), 0);
  return riskAt(problem, { capital: most("capital"), horizon: most("horizon") });
}

export function whyTooLong(cost: number, claims: number): string | undefined {
  if (cost <= MOST_COST) return undefined;
  const seconds = cost / COST_OF_SECOND;
  const time = seconds < 3600 ? `about ${Number(seconds.toPrecision(1))} seconds` : "hours";
  return `its terms for up to ${formatNumber(claims)} claims would take too long (${time})`;
}
