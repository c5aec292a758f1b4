// How finely the resamples of a row are solved: to a small share of the range, which a few of them show.
import { aimedError, heedsAccuracy, withAimedError, type Answer, type Question } from "@ruin/solver";

export interface Aim {
  readonly error: number;
  /** The size of the smallest answers that it is meant for. */
  readonly size: number;
}

/** Shares of an answer. An end is shown to two digits, and the errors of simulations average out over the resamples. */
const [COMPUTED_SHARE, SIMULATED_SHARE] = [0.01, 0.05];
/** Shares of the spread. The second widens a range by under 1%. */
const [OF_SPREAD, SIMULATED_OF_SPREAD] = [0.02, 0.08];
/** The low end of a probability may be next to 0, and then needs no digits of its own. */
const LEAST_SIZE = 0.01;

export function firstAim({ value, errorKind }: Answer): Aim {
  const size = Math.abs(value ?? 0);
  return { size, error: size * (errorKind === "confidence" ? SIMULATED_SHARE : COMPUTED_SHARE) };
}

/** The aim that these first resamples call for. */
export function aimAfter(row: Answer, outcomes: readonly Answer[]): Aim {
  const values = outcomes.flatMap(({ value }) => value ?? []);
  if (values.length < 2) return firstAim(row);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const own = Math.abs(row.value ?? 0);
  if (row.errorKind === "confidence")
    return { size: own, error: Math.min(2 * SIMULATED_SHARE * own, SIMULATED_OF_SPREAD * (most - least)) };
  const size = Math.max(LEAST_SIZE * own, Math.min(Math.abs(least), Math.abs(most)));
  return { size, error: Math.min(COMPUTED_SHARE * size, OF_SPREAD * (most - least)) };
}

/** Never sharper than the row itself. */
export function withAim(question: Question, row: Answer, { error, size }: Aim): Question {
  const isLooser = size > 0 && error > aimedError(question, size, row.errorKind);
  return isLooser && heedsAccuracy(question) ? withAimedError(question, error, size) : question;
}
