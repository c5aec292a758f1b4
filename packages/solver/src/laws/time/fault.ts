import { memo } from "../../numerics/memo";

/** Why a function of time cannot be used up to a horizon. */
export type Fault =
  | { readonly kind: "undefined" | "infinite"; readonly time: number }
  /** It is lower at `end` than at `start` by `drop`. The two are equal for a step. */
  | { readonly kind: "falls"; readonly start: number; readonly end: number; readonly drop: number }
  | { readonly kind: "too-many-pieces" | "too-many-steps" };

/** Ends an analysis at the first fault. */
export class FaultError extends RangeError {
  constructor(readonly fault: Fault) {
    super(`The function of time cannot be used: ${JSON.stringify(fault)}.`);
  }
}

type ValueAtTime = { readonly time: number; readonly value: number };

export function fall(peak: ValueAtTime, trough: ValueAtTime): FaultError {
  const drop = peak.value - trough.value;
  return new FaultError({ kind: "falls", start: peak.time, end: trough.time, drop });
}

/** The result of an analysis, or the fault that ended it. */
export function orFault<Result>(analyse: () => Result): Result | FaultError {
  try {
    return analyse();
  } catch (error) {
    if (error instanceof FaultError) return error;
    throw error;
  }
}

export const MAX_PIECES = 100_000;

/** A step is about one operation on intervals. */
export const MAX_STEPS = 20_000_000;

/** Counts work rather than time, so that every machine gives the same verdict. */
export class Budget {
  private steps = 0;

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw new FaultError({ kind: "too-many-steps" });
  }

  allowPieces(count: number): void {
    if (!(count <= MAX_PIECES)) throw new FaultError({ kind: "too-many-pieces" });
  }
}

/** Room for two of the largest analyses, or for 256 small ones. */
const PIECES_REMEMBERED = 2 * MAX_PIECES;
const LEAST_WEIGHT = PIECES_REMEMBERED / 256;

/** A `memo` that also remembers a `FaultError`, and throws it again. `piecesIn` measures a result. */
export function memoWithFaults<Args extends unknown[], Result>(
  analyse: (...args: Args) => Result,
  piecesIn: (result: Result) => number,
): (...args: Args) => Result {
  const outcomeOf = memo((...args: Args) => orFault(() => analyse(...args)), {
    capacity: PIECES_REMEMBERED,
    weigh: (outcome) => Math.max(LEAST_WEIGHT, outcome instanceof FaultError ? 0 : piecesIn(outcome)),
  });
  return (...args) => {
    const outcome = outcomeOf(...args);
    if (outcome instanceof FaultError) throw outcome;
    return outcome;
  };
}
