// Amounts that are read down a column: all rounded to one place, and with an error only where it shows there.
import type { Answer } from "@ruin/solver";
import type { FigureView } from "../view/model";
import { supportedDigits, unitOfDigit } from "./digits";
import { formatAmount, grouped } from "./labels";

/** Of the largest figure. The smallest gets `FEWEST_DIGITS`, where `MOST_DIGITS` of the largest allow. */
const [USUAL_DIGITS, FEWEST_DIGITS, MOST_DIGITS] = [5, 3, 8];

/** Undefined while it is still to come. */
export type Amount = Pick<Answer, "value" | "error"> | undefined;

/** The power of ten that figures of these sizes are rounded to. */
export function lastPlace(figures: readonly (number | null | undefined)[]): number {
  const decades = figures.flatMap((figure) => (figure ? [Math.floor(Math.log10(Math.abs(figure)))] : []));
  if (decades.length === 0) return -2;
  const [least, most] = [Math.min(...new Set(decades)), Math.max(...new Set(decades))];
  return Math.max(most - MOST_DIGITS, Math.min(most - USUAL_DIGITS, least - FEWEST_DIGITS)) + 1;
}

export function figureView(amount: Amount, place: number): FigureView {
  if (!amount) return { value: "…" };
  const { value, error } = amount;
  if (value === null) return { value: "no value" };
  if (error === null) return { value: formatAmount(value, FEWEST_DIGITS), error: "error unknown" };
  const unit = 10 ** place;
  if (error <= unit / 2)
    return {
      value: grouped((Math.round(value / unit) * unit + 0).toFixed(Math.min(100, Math.max(0, -place)))),
    };
  const printed = supportedDigits(value, error);
  return { value: grouped(printed.value), error: `± ${grouped(printed.error ?? "")}` };
}

export function figureText(amount: Amount, place: number): string {
  const { value, error } = figureView(amount, place);
  return error ? `${value} ${error}` : value;
}

/** What a figure without an error promises, and what the errors of simulated ones mean. */
export function describeFigures(place: number, answers: readonly Answer[]): string {
  const isSimulated = answers.some(({ errorKind }) => errorKind === "confidence");
  const promise = `A figure without ± is right to within ${formatAmount(10 ** place)}.`;
  return isSimulated ? `${promise} Some are simulated, with 95% intervals.` : promise;
}

/** For figures that differ too much to share a last place. */
export function threeDigits(amount: Amount): FigureView {
  if (typeof amount?.value !== "number" || amount.error === null) return figureView(amount, 0);
  const { value, error } = amount;
  const unit = unitOfDigit(value, FEWEST_DIGITS);
  const isSharp = error <= unit / 2;
  const printed = supportedDigits(value, isSharp ? unit : error);
  const [figure, margin] = [printed.value, printed.error ?? ""].map(grouped);
  return isSharp ? { value: figure } : { value: figure, error: `± ${margin}` };
}
