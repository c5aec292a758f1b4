/** The errors allowed in a probability. Those that are set must hold. */
export interface Accuracy {
  readonly absolute?: number;
  readonly relative?: number;
  /** Where it is set, these decide the error, and `absolute` only shows how small it may have to be. */
  readonly marks?: readonly Mark[];
}

/** A probability that values are to be compared with. One far from it may be rough. */
export interface Mark {
  readonly probability: number;
  /** The error allowed next to the mark. */
  readonly tolerance: number;
  /** The error allowed further off, as a share of the distance. */
  readonly share: number;
}

const DEFAULT_ABSOLUTE = 1e-6;
const THREE_DIGITS = 5e-4;

/** By default, the relative error allowed in anything simulated. */
export const DEFAULT_SIMULATED_RELATIVE = 0.01;

/** By default, the relative error allowed in a computed amount, such as a capital or a mean. */
export const DEFAULT_AMOUNT_RELATIVE = 1e-5;

/** By default, a probability under this only has to be shown to be under it. */
export const NEGLIGIBLE_PROBABILITY = 1e-12;

function requestedError({ absolute, relative, marks }: Accuracy, value: number): number | undefined {
  if (marks) {
    return marks.reduce(
      (least, { probability, tolerance, share }) =>
        Math.min(least, Math.max(tolerance, share * Math.abs(value - probability))),
      Infinity,
    );
  }
  if (absolute === undefined && relative === undefined) return undefined;
  return Math.min(absolute ?? Infinity, relative === undefined ? Infinity : relative * value);
}

/** The largest error that a computed probability may have. */
export function allowedError(accuracy: Accuracy, value: number): number {
  const digits = Math.max(THREE_DIGITS * value, NEGLIGIBLE_PROBABILITY - value);
  return requestedError(accuracy, value) ?? Math.min(DEFAULT_ABSOLUTE, digits);
}

/** The largest half-width that a simulated probability may have. */
export function allowedHalfWidth(accuracy: Accuracy, value: number): number {
  return requestedError(accuracy, value) ?? DEFAULT_SIMULATED_RELATIVE * value;
}

/** The error worth reaching where it comes cheaply: by default, three digits of even a negligible probability. */
export function desiredError(accuracy: Accuracy, value: number): number {
  return requestedError(accuracy, value) ?? Math.min(DEFAULT_ABSOLUTE, THREE_DIGITS * value);
}

/** The accuracy that holds for one cell of a problem. */
export function accuracyFor(accuracy: Accuracy, { tolerance }: { readonly tolerance?: number }): Accuracy {
  return tolerance === undefined ? accuracy : { absolute: tolerance };
}
