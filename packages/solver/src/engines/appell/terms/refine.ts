import { unlessOutOfTime } from "../../../numerics/deadline";
import { memo } from "../../../numerics/memo";
import { FEWEST_LEVELS, limitOf } from "../../../numerics/refinement/limit";
import type { Terms } from "../recurrences";
import { total, type Walk } from "../walk";
import { classCount } from "./continuous";
import type { JointLaw, Resolution } from "./joint-law";

/** About how many of the multiplications that a cost counts are done in a second. */
export const COST_OF_SECOND = 5e8;
/** A computation that is expected to cost more is not begun. */
export const MOST_COST = 20 * COST_OF_SECOND;

/** No error is claimed from fewer than three sets of panels, or rules for the factor. */
const FIRST_TRUSTED = 2;
/** The level of what is hidden while the sums are refined: coarse, as it only has to show how they converge. */
const PROVISIONAL = { exact: 0, factor: 0, classes: 4 };
/** And the one that the default accuracy tends to need. */
const USUAL = { exact: 0, factor: 3, classes: 7 };
/** Averaging a copula over rectangles is off by a series in the even powers of their width. */
const CLASS_POWERS = [2, 4, 6, 8];

/** What to compute on each walk. */
export interface Job {
  readonly steps: number;
  run(walk: Walk): Terms;
}

export interface RefinedTerms {
  readonly values: Float64Array;
  /** What the integration may cost each term. */
  readonly errors: Float64Array;
  /** What rounding may cost any sum of the terms. It is Infinity where every digit is lost. */
  readonly rounding: number;
  /** Whether nothing had to be integrated. */
  readonly exact: boolean;
}

type Limit = Pick<RefinedTerms, "values" | "errors">;

/** About how many multiplications the default accuracy takes. */
export function usualCost(law: JointLaw, steps: number): number {
  const overSums = law.cost({ sums: FIRST_TRUSTED + 1, hidden: PROVISIONAL[law.hidden] }, steps);
  const overHidden = law.cost({ sums: FIRST_TRUSTED, hidden: USUAL[law.hidden] }, steps);
  // The coarser levels together cost about as much as the last.
  return law.hidden === "exact" ? (law.refinesSums ? 2 : 1) * overSums : 2 * (overSums + overHidden);
}

function average(law: JointLaw, resolution: Resolution, job: Job): Terms {
  let [values, rounding] = [new Float64Array(0), law.massError];
  for (const { weight, walk } of law.walks(resolution)) {
    if (weight === 0) continue;
    const terms = job.run(walk);
    values = terms.values.map((value, k) => (values[k] ?? 0) + weight * value);
    rounding += weight * terms.rounding;
  }
  return { values, rounding };
}

/** The last level, which is off by less than it moved from the level before and from the one before that. */
function lastOf(levels: readonly Terms[], olderWeight: number): Limit {
  const [older, old, { values }] = levels.slice(-3);
  const errors = values.map((value, k) =>
    Math.max(2 * Math.abs(value - old.values[k]), olderWeight * Math.abs(value - older.values[k])),
  );
  return { values, errors };
}

function limitOverClasses(levels: readonly Terms[]): Limit {
  const limits = Array.from(levels[0].values, (_, k) =>
    limitOf(
      levels.map(({ values }, level) => ({ step: 1 / classCount(level), value: values[k] })),
      CLASS_POWERS,
    ),
  );
  return {
    values: Float64Array.from(limits, ({ value }) => value),
    errors: Float64Array.from(limits, ({ error }) => error),
  };
}

/**
 * The job's terms, refined until their errors add up to `tolerance` or less: first in the sums, and then in what is
 * hidden. It settles for more where rounding, the cost or the time limit stands in the way, and throws `OutOfTime`
 * if that is before any error is known.
 */
export function refineTerms(law: JointLaw, job: Job, tolerance: number): RefinedTerms {
  const termsAt = memo((resolution: Resolution) => average(law, resolution, job), { capacity: 1000 });
  let rounding = 0;
  const pass = (resolution: Resolution): Terms => {
    const terms = termsAt(resolution);
    rounding = Math.max(rounding, terms.rounding);
    return terms;
  };
  const refine = (
    at: (level: number) => Resolution,
    fewest: number,
    limit: (levels: readonly Terms[]) => Limit,
    goal: number,
    isAffordable: (level: number) => boolean,
  ): Limit & { level: number } => {
    const levels = Array.from({ length: fewest }, (_, level) => pass(at(level)));
    for (;;) {
      const result = limit(levels);
      const goesOn = total(result.errors) > Math.max(goal, rounding) && isAffordable(levels.length);
      const next = goesOn && unlessOutOfTime(() => pass(at(levels.length)));
      if (!next) return { ...result, level: levels.length - 1 };
      levels.push(next);
    }
  };
  const fits = (sums: number, hidden: number, share: number = 1): boolean =>
    law.cost({ sums, hidden }, job.steps) <= share * MOST_COST;

  const provisional = PROVISIONAL[law.hidden];
  const fewestHidden = { exact: 1, factor: FIRST_TRUSTED + 1, classes: FEWEST_LEVELS }[law.hidden];
  const first = pass({ sums: 0, hidden: provisional });
  const unrefined = { values: first.values, errors: first.values.map(() => 0), level: 0 };
  if (!(rounding < 1)) return { ...unrefined, rounding: Infinity, exact: true };
  const overSums = law.refinesSums
    ? refine(
        (sums) => ({ sums, hidden: provisional }),
        FIRST_TRUSTED + 1,
        (levels) => lastOf(levels, 1),
        law.hidden === "exact" ? tolerance : tolerance / 2,
        (sums) => fits(sums - 1, USUAL[law.hidden]) && fits(sums, provisional, 1 / 4),
      )
    : unrefined;
  if (law.hidden === "exact") return { ...overSums, rounding, exact: !law.refinesSums };
  // The two errors nearly add, so the level before the last will do here, and the rest is added as a correction.
  const sums = Math.max(0, overSums.level - 1);
  const { values, errors } = refine(
    (hidden) => ({ sums, hidden }),
    fewestHidden,
    law.hidden === "classes" ? limitOverClasses : (levels) => lastOf(levels, 1 / 1024),
    Math.max(tolerance - total(overSums.errors), tolerance / 2, total(overSums.errors) / 4),
    (hidden) => fits(sums, hidden),
  );
  const uncorrected = pass({ sums, hidden: provisional }).values;
  return {
    values: values.map((value, k) => value + overSums.values[k] - uncorrected[k]),
    errors: errors.map((error, k) => error + overSums.errors[k]),
    rounding,
    exact: false,
  };
}
