import type { Curve } from "../../numerics/tabulate";

export interface FactorNode {
  readonly weight: number;
  readonly at: readonly number[];
  /** Whether it is one value of a factor that counts, with that value's own mass. Nothing lies between two such. */
  readonly isAtom?: boolean;
  /** Whether it is so near such a value that no answer can change steeply between the two. */
  readonly isNearAtom?: boolean;
}

/** Rules are not refined beyond this level. Far beyond it, rounding moves the nodes of a count off the whole numbers. */
export const FINEST_LEVEL = 24;

/** The law of one hidden variable, in a coordinate in which it changes over a length of about 1. */
export interface Spread {
  /** The range that leaves out only negligible tails. */
  readonly from: number;
  readonly to: number;
  density(x: number): number;
}

/** The factor along one of its variables, for a quadrature that has to place its own nodes. */
export interface FactorLine {
  readonly weight: number;
  /** Whether the claims grow or shrink steadily along the line. */
  readonly isMonotone: boolean;
  /** Whether the coordinate is the log of a count, whose mass is the density over the count. */
  readonly isCount: boolean;
  spread(negligible: number): Spread;
  at(x: number): readonly number[];
}

/** A hidden variable given which the claims are independent. */
export interface HiddenFactor {
  /**
   * A quadrature rule whose weights sum to 1. It leaves out tails of about the `negligible` mass, and its error falls
   * geometrically with the number of nodes, which doubles with each `level` from 0 until all of them are atoms.
   * Along nodes that differ only in their first coordinate, the claims grow or shrink steadily.
   */
  rule(level: number, negligible: number): FactorNode[];
  /** One line, or for two variables a rule across lines, whose levels are like those of `rule`. */
  lines(level: number, negligible: number): FactorLine[];
  /** All that the conditional law needs to know of a claim size, from the two tails of the marginal there. */
  score(cdf: number, survival: number): number;
  survivalGiven(score: number, at: readonly number[]): number;
  cdfGiven(score: number, at: readonly number[]): number;
  /** The survival given the factor as curve(scale score + shift), for many scores at once where `isAffine` holds. */
  curveGiven(at: readonly number[]): {
    readonly curve: Curve;
    readonly scale: number;
    readonly shift: number;
  };
  readonly isAffine: boolean;
  /** How far the curve's argument can move between two scores, at any value of the factor for which it matters. */
  stride(one: number, other: number): number;
}
