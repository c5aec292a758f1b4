/**
 * `exact`: rounding only. `bound`: proved. `estimate`: from the convergence of the method.
 * `confidence`: half a 95% interval. `none`: the error is unknown.
 */
export type ErrorKind = "exact" | "bound" | "estimate" | "confidence" | "none";

const LEAST_TO_MOST_DOUBTFUL: readonly ErrorKind[] = ["exact", "bound", "estimate", "confidence", "none"];

export function weakestKind(kinds: readonly ErrorKind[]): ErrorKind {
  return LEAST_TO_MOST_DOUBTFUL.findLast((kind) => kinds.includes(kind)) ?? "exact";
}

export interface Estimate {
  /** Null where there is no answer; the notes then say why. */
  readonly value: number | null;
  /** Null exactly when `errorKind` is `none`. */
  readonly error: number | null;
  readonly errorKind: ErrorKind;
  /** Whether the error meets the accuracy that was asked for. */
  readonly converged: boolean;
  readonly notes: readonly string[];
}

export interface Answer extends Estimate {
  /** The method that gave the value. */
  readonly method: string;
}

export function noValue(reason: string): Estimate {
  return { value: null, error: null, errorKind: "none", converged: false, notes: [reason] };
}

/** A value whose only error is rounding. */
export function exactEstimate(value: number, error: number = 0, notes: readonly string[] = []): Estimate {
  return { value, error, errorKind: "exact", converged: true, notes };
}

const ROUGH = "The value is a rough one, whose error is not known.";

/** The best that a computation has which was cut short before it knew its error. It is only sure to be a probability. */
export function roughProbability(rough: number, reason: string): Estimate {
  const value = Math.min(1, Math.max(0, rough));
  if (Number.isNaN(value)) return noValue(reason);
  return {
    value,
    error: Math.max(value, 1 - value),
    errorKind: "bound",
    converged: false,
    notes: [reason, ROUGH],
  };
}

/** The same for an amount, which nothing bounds. */
export function roughAmount(value: number, reason: string): Estimate {
  return { value, error: null, errorKind: "none", converged: false, notes: [reason, ROUGH] };
}

export function isRough({ notes }: Estimate): boolean {
  return notes.includes(ROUGH);
}
