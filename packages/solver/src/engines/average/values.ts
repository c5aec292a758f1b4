import { addScaled } from "../../numerics/small-arrays";

/** A value and an error for each cell of a problem. */
export interface Values {
  readonly values: Float64Array;
  readonly errors: Float64Array;
  /** Whether the errors are rounding only. */
  exact: boolean;
  /** Whether the next refinement cuts at known steps, which may take several rounds to show in the errors. */
  readonly isCutting?: boolean;
  /** Why the engine could do no better, where trying again would not help. */
  readonly stop?: string;
}

export function zeros(cells: number): Values {
  return { values: new Float64Array(cells), errors: new Float64Array(cells), exact: true };
}

export function addWeighted(total: Values, part: Values, weight: number): void {
  addScaled(total.values, part.values, weight);
  addScaled(total.errors, part.errors, weight);
  total.exact &&= part.exact;
}

export function scaled(tolerances: Float64Array, share: number): Float64Array {
  const shares = tolerances.slice();
  for (let i = 0; i < shares.length; i++) shares[i] *= share;
  return shares;
}

export function leastOf(tolerances: Float64Array): number {
  return tolerances.reduce((a, b) => Math.min(a, b));
}

/** The largest of the errors, each in units of its tolerance. */
export function worstRatio(errors: Float64Array, tolerances: Float64Array): number {
  return errors.reduce((worst, error, i) => Math.max(worst, error / tolerances[i]), 0);
}

/** What one attempt at an average aims at. */
export interface Goal {
  /** The absolute error for each cell. */
  readonly tolerances: Float64Array;
  /** The mass that may be left out in a tail of the hidden variable. */
  readonly negligible: number;
  /** The error for each unit of mass left out: 1 for a probability, and 0 where the caller bounds the tails itself. */
  readonly tailBound: number;
  /** Whether a cell may stay as it is. The tolerances are set before the values are known, and so may ask for more. */
  isAccurate?(cell: number, value: number, error: number): boolean;
}
