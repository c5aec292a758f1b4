import type { ErrorKind } from "./answer";

/**
 * Asks for E[the total of a group of lines; tail] / chance. The tail is all totals above the value at risk, and as much of
 * an atom at it as makes up the chance. So the parts of all the lines add up to the tail value at risk.
 */
export interface TailSplit {
  /** That of the tail: 1 - level. */
  readonly chance: number;
  /** Places in `linesOf`. Groups may overlap. Each has a finite mean, though a line outside them may have none. */
  readonly groups: readonly (readonly number[])[];
  /** The error allowed in a part, as a share of it. */
  allowedShare(kind: ErrorKind): number;
}
