import { byGroup } from "../../numerics/by-group";
import { ANY_SIZES, finite, type Form } from "../../process/forms";
import type { Cell } from "../../process/ruin-problem";
import type { Grid } from "./grid";
import type { Query } from "./query";

/** The probability of a query's event for the claims on the grid. It is as computed, and may be far outside [0, 1]. */
export interface Evaluation {
  readonly value: number;
  /** How far rounding may have moved it. */
  readonly noise: number;
  /** How far a truncation that the user asked for may have moved it. */
  readonly truncation?: number;
}

/** What the cost of an algorithm depends on. */
export interface Extent {
  /** The spans in the capital, in the premium, in both, and in the largest claim that can be paid. */
  readonly top: number;
  readonly steps: number;
  readonly size: number;
  readonly width: number;
  /** The most claims that matter. */
  readonly counts: number;
  readonly claimsVary: boolean;
  /** How many periods differ from the one before in their claims. */
  readonly distinctSteps: number;
}

export const CLASSICAL_MODEL: Form = finite("constantPremium", "poisson", ANY_SIZES, "independent");
/** What an algorithm takes that steps through time. */
export const VARYING_MODEL: Form = finite(CLASSICAL_MODEL, "varyingPremium", "varyingRate", "varyingClaims");

/** A way to the probabilities of ruin for claims on a grid. */
export interface Algorithm {
  readonly takes: Form;
  /** Why it can lose its digits, as a clause, if it is unstable. */
  readonly instability?: string;
  /** About how many multiplications it takes. With `fast`, it may convolve by Fourier transforms. */
  cost(extent: Extent, fast: boolean): number;
  run(grid: Grid, queries: readonly Query[]): Evaluation[];
}

/** Runs a pass that serves any horizons, once for each capital. */
export function perCapital(
  queries: readonly Query[],
  pass: (group: readonly Query[]) => Evaluation[],
): Evaluation[] {
  return byGroup(queries, ({ capital }) => capital, pass);
}

/** The probability of a query's event, from that of either event. */
export function readAs(query: Cell, event: Cell["event"], reading: Evaluation): Evaluation {
  return query.event === event
    ? reading
    : { ...reading, value: 1 - reading.value, noise: reading.noise + Number.EPSILON };
}

/** An unstable algorithm's value, with its error measured against a stable one. Bounds would be far too wide. */
export function measuredAgainst(value: number, stable: Evaluation): Evaluation {
  return { value, noise: Math.abs(value - stable.value) + stable.noise };
}
