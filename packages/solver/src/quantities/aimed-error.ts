// The error that an answer aims at, for a caller that compares many answers and has to ask some of them more sharply.
import {
  allowedError,
  allowedHalfWidth,
  DEFAULT_AMOUNT_RELATIVE,
  DEFAULT_SIMULATED_RELATIVE,
} from "../answers/accuracy";
import type { ErrorKind } from "../answers/answer";
import { hasFixedEffort } from "../methods";
import { findQuantity, type Question } from "./index";

/** Both settings must stay under 1. */
const LOOSEST = 0.5;

export function isProbability(kind: string): boolean {
  return ["ruin", "survival", "total_above"].includes(kind);
}

/** The error allowed in an answer with this value and kind of error. */
export function aimedError(question: Question, value: number, kind: ErrorKind): number {
  const { accuracy: absolute, relativeAccuracy: relative } = question;
  const isSimulated = kind === "confidence";
  if (isProbability(question.quantity.kind))
    return (isSimulated ? allowedHalfWidth : allowedError)({ absolute, relative }, value);
  return Math.abs(value) * (relative ?? (isSimulated ? DEFAULT_SIMULATED_RELATIVE : DEFAULT_AMOUNT_RELATIVE));
}

/** Whether the accuracy asked for has any bearing on the answer. */
export function heedsAccuracy({ quantity, method }: Question): boolean {
  return findQuantity(quantity.kind).dependsOnHorizon && !hasFixedEffort(method);
}

/** The question with another aim, for an answer near `value`. */
export function withAimedError(question: Question, error: number, value: number): Question {
  const share = (whole: number): number => Math.min(LOOSEST, error / whole);
  return isProbability(question.quantity.kind)
    ? { ...question, accuracy: share(1), relativeAccuracy: undefined }
    : { ...question, relativeAccuracy: share(Math.abs(value)) };
}

/** A first look at a computed amount, which is a search of its own and can be several times quicker to this share. */
const ROUGH_AMOUNT = 1e-3;

/** The question for a first look at a computed answer. Undefined where that would save little, as for a probability. */
export function withRoughAim(question: Question): Question | undefined {
  const isSharp = (question.relativeAccuracy ?? DEFAULT_AMOUNT_RELATIVE) < ROUGH_AMOUNT;
  return isSharp && !isProbability(question.quantity.kind)
    ? { ...question, relativeAccuracy: ROUGH_AMOUNT }
    : undefined;
}

/** The question with so many times the error that a simulation of it would be allowed. */
export function withLooserAim(question: Question, factor: number): Question {
  const absolute = isProbability(question.quantity.kind) ? question.accuracy : undefined;
  const relative = question.relativeAccuracy ?? (absolute ? undefined : DEFAULT_SIMULATED_RELATIVE);
  const [accuracy, relativeAccuracy] = [absolute, relative].map(
    (aim) => aim && Math.max(aim, Math.min(LOOSEST, factor * aim)),
  );
  return { ...question, accuracy, relativeAccuracy };
}
