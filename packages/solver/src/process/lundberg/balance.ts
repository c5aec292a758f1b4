import { INFINITE, type Approximation } from "../../laws/distributions/mgf";

/** Lundberg's equation with its root at 0 divided out. Each kind of arrivals has its own; the solver is shared. */
export interface LundbergEquation {
  /** Rises with r > 0, from under 0, and is 0 at the adjustment coefficient. */
  balance(r: number): Approximation;
  /** Beyond this r, which may be Infinity, the balance is infinite. */
  readonly abscissa: number;
  /** The order of size of the root, or more. */
  readonly guess: number;
  /** Whether the errors are rounding only. */
  readonly exact: boolean;
  /** The relative error of premium less expected claims, which no solver can take out of the root. */
  readonly marginError: number;
}

/** From terms that add up to r times the balance, each of which may be off by a further share of `rounding`. */
export function balanceOf(terms: readonly Approximation[], r: number, rounding: number): Approximation {
  let [value, error] = [0, 0];
  for (const term of terms) {
    if (term.value === Infinity) return term.error === Infinity ? term : INFINITE;
    if (!(term.value > -Infinity)) return { value: -Infinity, error: Infinity };
    value += term.value;
    error += term.error + rounding * Math.abs(term.value);
  }
  return { value: value / r, error: error / r };
}
