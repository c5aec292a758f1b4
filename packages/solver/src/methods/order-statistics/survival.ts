import { allowedHalfWidth } from "../../answers/accuracy";
import { noValue, type Estimate } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { termsKept } from "../../engines/appell";
import { countTerms } from "../../engines/appell/terms/terms";
import type { Approximation } from "../../laws/distributions/mgf";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { formatNumber } from "../../numerics/format";
import { classicalStream } from "../../process/claim-stream";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { SECOND } from "./effort";
import {
  firstAim,
  canSumDirectly,
  planOf,
  SHARE_OF_ERROR,
  type OrderStatistics,
  type Place,
  type Plan,
} from "./plan";
import { replicate, REPLICATIONS, type Average, type Run } from "./replications";

/** Half of one core, so that the plan still fits the time limit on a slow or busy machine. */
const EFFORT_PER_MINUTE = 30 * SECOND;
/** What is spent on sampling while the direct sums could still take over more terms. */
const TRIAL_EFFORT = SECOND;
/** Truncating any closer than this is lost in rounding. */
const CLOSEST_AIM = 1e-14;

export interface DirectInput {
  readonly problem: RuinProblem;
  readonly last: number;
  readonly tolerance: number;
}

/** The terms from 0 to `last` claims of the problem's first cell. Undefined if the deadline passes first. */
export function sumDirectly({ problem, last, tolerance }: DirectInput): Approximation | undefined {
  const [place] = problem.cells;
  if (last === 0)
    return { value: Math.exp(-classicalStream(problem.process).rate * place.horizon), error: 1e-15 };
  return unlessOutOfTime(() => {
    const { values, errors, rounding } = countTerms(problem, place, last, tolerance);
    const total = (terms: Float64Array): number => terms.reduce((sum, term) => sum + term);
    return { value: total(values), error: total(errors) + rounding };
  });
}

function probabilityOf(event: Cell["event"], survival: number): number {
  return Math.min(1, Math.max(0, event === "ruin" ? 1 - survival : survival));
}

function notesOn({ kept, direct }: Plan, { average }: Run): string[] {
  const notes = [termsKept(kept)];
  if (!average) return [...notes, "All were summed directly, so none was sampled."];
  const samples = `${average.samples.toLocaleString("en-US")} samples in ${REPLICATIONS} replications`;
  notes.push(
    direct > 0 ? `Summed those up to ${direct} directly, and averaged ${samples}.` : `Averaged ${samples}.`,
  );
  if (average.missed > 0) {
    notes.push(
      `The joint law has peaks too narrow for uniform samples, which missed about ${formatNumber(average.missed, 2)} ` +
        "of the chance of survival. The error includes that. Raise `exact_up_to`, or use `simulation`.",
    );
  }
  return notes;
}

const SHORTFALLS: Record<Run["ending"], string> = {
  complete: "The direct sums could not reach the accuracy. Ask for less, or use another method.",
  deadline: OUT_OF_TIME,
  "out-of-reach":
    "Stopped early, as the accuracy needs more samples than the time limit allows. " +
    "Ask for less accuracy, raise `exact_up_to`, or use `simulation`.",
};

/** The next `exact_up_to` to try: one that leaves only this `share` to the samples, or as near as can be afforded. */
function moreDirect(
  problem: RuinProblem,
  place: Place,
  aim: number,
  plan: Plan,
  share: number,
): number | undefined {
  let direct: number | undefined;
  for (
    let next = plan.sampled.first;
    next <= plan.sampled.last && canSumDirectly(problem, place, next);
    next++
  ) {
    direct = next;
    if (planOf(problem, place, aim, next).mass <= share * plan.mass) break;
  }
  return direct;
}

/** Answers cells of one capital and horizon. `share` is their part of the time. */
export function* answerPlace(
  problem: RuinProblem,
  cells: readonly Cell[],
  spec: OrderStatistics,
  share: number,
): Steps<Estimate[]> {
  const { accuracy, seed, deadline } = problem;
  const { kind: method, samples, sequence = "sobol" } = spec;
  const [place] = cells;
  // Whole minutes, so that the moment of starting does not change the digits.
  const budget = share * EFFORT_PER_MINUTE * Math.max(1, Math.ceil((deadline - Date.now()) / 60_000));
  const allowedAt = (survival: number): number =>
    Math.min(...cells.map(({ event }) => allowedHalfWidth(accuracy, probabilityOf(event, survival))));
  let best = cells.map(() => noValue(OUT_OF_TIME));
  let [aim, exactUpTo] = [firstAim(accuracy), spec.exact_up_to];
  for (;;) {
    const plan = planOf(problem, place, aim, exactUpTo);
    const input = { problem: { ...problem, cells }, last: plan.direct, tolerance: SHARE_OF_ERROR * aim };
    const [direct] = (yield { tasks: [{ method, input: { direct: input } }] }) as [Approximation | undefined];
    if (!direct) return best;
    const unsampledError = direct.error + plan.kept.bound;
    const isFree = samples === undefined && spec.exact_up_to === undefined;
    const canSumMore = isFree && moreDirect(problem, place, aim, plan, 1) !== undefined;

    let run: Run = { ending: "complete" };
    if (plan.sampled.first <= plan.sampled.last) {
      const { sampled: terms, mass } = plan;
      const allowedFor = ({ value }: Average): number => allowedAt(direct.value + value) - unsampledError;
      const effort = canSumMore ? Math.min(budget, TRIAL_EFFORT) : budget;
      run = yield* replicate(
        { terms, sequence, seed, deadline, mass, samples, budget: effort, allowedFor },
        method,
      );
      if (!run.average) return best;
    }
    const survival = direct.value + (run.average?.value ?? 0);
    if (Number.isNaN(survival))
      return cells.map(() => noValue("The joint law of the claims could not be evaluated."));
    const estimates = cells.map(({ event }): Estimate => {
      const value = probabilityOf(event, survival);
      const error = Math.min(unsampledError + (run.average?.error ?? 0), Math.max(value, 1 - value));
      const converged =
        samples === undefined ? error <= allowedHalfWidth(accuracy, value) : run.ending === "complete";
      const notes = [...notesOn(plan, run), ...(converged ? [] : [SHORTFALLS[run.ending]])];
      return { value, error, errorKind: run.average ? "confidence" : "estimate", converged, notes };
    });
    if (estimates.every(({ converged }) => converged)) return estimates;
    if ((estimates[0].error ?? 1) <= (best[0].error ?? 1)) best = estimates;
    if (run.ending === "deadline") return best;

    // A probability that turns out small needs a closer truncation than was aimed at.
    const noise = run.average?.error ?? 0;
    const allowed = Math.min(allowedAt(survival), allowedAt(survival + unsampledError));
    if (
      unsampledError > allowed / 2 &&
      unsampledError > noise / 100 &&
      aim > Math.max(CLOSEST_AIM, 2 * allowed)
    )
      aim = Math.max(CLOSEST_AIM, allowed, aim / 1000);
    else if (canSumMore) exactUpTo = moreDirect(problem, place, aim, plan, Math.min(1, allowed / noise) / 4);
    else return best;
  }
}
