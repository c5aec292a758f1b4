import type { Approximation } from "../../laws/distributions/mgf";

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
