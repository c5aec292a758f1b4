// How finely the resamples of a row are solved: to a small share of the range, which a few of them show.
import {
  aimedError,
  batchesOf,
  heedsAccuracy,
  withAimedError,
  type Answer,
  type Question,
  type Resampled,
} from "@ruin/solver";

export interface Aim {
  readonly error: number;
  /** The size of the smallest answers that it is meant for. */
  readonly size: number;
}

/** A row's question on a resample, before it is given its aim. */
export interface Asking extends Resampled {
  readonly row: Answer;
  readonly aim: Aim;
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
function withAim({ question, row, aim: { error, size } }: Asking): Question {
  const isLooser = size > 0 && error > aimedError(question, size, row.errorKind);
  return isLooser && heedsAccuracy(question) ? withAimedError(question, error, size) : question;
}

const SEARCHED = ["required_capital", "value_at_risk"];

/** Questions that can share their work get the sharpest of their aims, so that they still can. */
export function withAims(askings: readonly Asking[]): Resampled[] {
  const aimed = new Array<Resampled>(askings.length);
  for (const batch of batchesOf(askings.map(({ question }) => question))) {
    const wishes = batch.map((place) => withAim(askings[place]));
    const [accuracy, relativeAccuracy] = (["accuracy", "relativeAccuracy"] as const).map(
      (key) => wishes.reduce((least, wish) => Math.min(least, wish[key] ?? 0), 1) || undefined,
    );
    const staysSharp = wishes.some((wish, at) => wish === askings[batch[at]].question);
    for (const place of batch) {
      const { question, row, real } = askings[place];
      const isSearched = batch.length === 1 && SEARCHED.includes(question.quantity.kind);
      const precedent = { amount: isSearched ? (row.value ?? 0) : undefined };
      aimed[place] = {
        real,
        question: { ...question, precedent, ...(!staysSharp && { accuracy, relativeAccuracy }) },
      };
    }
  }
  return aimed;
}
