// The loop over the levels of a quadrature over a copula's factor. Each level halves the step of the one before.
import type { FactorLine, FactorNode, HiddenFactor } from "../../laws/dependence/factor";
import { OUT_OF_TIME, OutOfTime } from "../../numerics/deadline";
import { givesBackMarginal } from "./marginal";
import type { Values } from "./values";

export const MARGINAL_LOST = "The average over the dependence did not give back the law of a single claim.";

/** Unwinds an average, with the reason as its message. */
export class GivenUp extends Error {}

/** The result of an average, or the reason why it has none. */
export function resolvedOrWhyNot<Result>(average: () => Result): Result | string {
  try {
    return average();
  } catch (error) {
    if (error instanceof OutOfTime) return error.message || OUT_OF_TIME;
    if (error instanceof GivenUp) return error.message;
    throw error;
  }
}

export interface Quadrature<Node> {
  readonly finestLevel: number;
  readonly mostNodes: number;
  /** The error of a sum is taken to be at least this share of the change before the last. */
  readonly errorFloor: number;
  nodes(factor: HiddenFactor, level: number, negligible: number): readonly Node[];
  /** Whether nothing lies between the nodes, so that the step has no error. */
  isComplete(nodes: readonly Node[]): boolean;
}

/** Three sums make two changes, the fewest that show how fast the changes fall. */
const FEWEST_SUMS = 3;

/**
 * Yields each level's sum, and the error that its step leaves: Infinity where the sum cannot yet be believed.
 * `errorsBefore` are those of the level before, which this one has shown. */
export function* overLevels<Node extends FactorNode | FactorLine, Sum extends Pick<Values, "values">>(
  quadrature: Quadrature<Node>,
  factor: HiddenFactor,
  negligible: number,
  sumOver: (nodes: readonly Node[]) => Sum,
): Generator<{ sum: Sum; stepErrors: Float64Array; errorsBefore: Float64Array; isLast: boolean }> {
  const { finestLevel, mostNodes, errorFloor } = quadrature;
  const sums: Float64Array[] = [];
  for (let level = 0, isLast = false; !isLast; level++) {
    const nodes = quadrature.nodes(factor, level, negligible);
    if (nodes.length > mostNodes) return;
    const sum = sumOver(nodes);
    sums.push(sum.values);
    const isComplete = quadrature.isComplete(nodes);
    isLast = isComplete || level === finestLevel || 2 * nodes.length > mostNodes;
    const canTell = isComplete || sums.length >= FEWEST_SUMS;
    const isSound = canTell && givesBackMarginal(factor, nodes, negligible);
    if (isLast && canTell && !isSound) throw new GivenUp(MARGINAL_LOST);
    const errorOf = (cell: number): number => (isComplete ? 0 : stepError(sums, cell, errorFloor));
    const stepErrors = sum.values.map((_, cell) => (isSound ? errorOf(cell) : Infinity));
    const errorsBefore = stepErrors.map(
      (error, cell) =>
        error + (sums.length >= FEWEST_SUMS ? lastChange(sums, cell, SLOWEST_FALL).change : Infinity),
    );
    yield { sum, stepErrors, errorsBefore, isLast };
  }
}

/** Where no earlier fall is known, a change is believed down to this share of the one before. */
const STEEPEST_FIRST_FALL = 1e-3;
/** A change that falls by no more than this is believed as it is. */
const SLOWEST_FALL = 1 / 8;
/** The next change is taken to fall this many times less than the last did. These margins are tuned, not derived: the audit tests them. */
const MARGIN = 16;
/** After a first fall that is too steep to believe, what is left may be the slow part that kinks make, and this many times the change. */
const HIDDEN_BY_CHANCE = 8;
/** However fast the changes fall, the error is at least this share of the last. */
const LEAST_SHARE = 0.003;

/** The last two changes of the sums. One that is smaller than squaring explains is small by chance, and is not believed. */
function lastChange(
  sums: readonly Float64Array[],
  cell: number,
  firstFall: number,
): { change: number; last: number; before: number } {
  const [last, before, first] = [1, 2, 3].map((back) =>
    Math.abs(sums[sums.length - back][cell] - sums[sums.length - back - 1]?.[cell]),
  );
  const expected = before * (first > 0 ? Math.min(SLOWEST_FALL, (before / first) ** 2) : firstFall);
  return { change: Math.max(last, expected), last, before };
}

/** The error of the last of the sums. On a smooth function, halving the step about squares the trapezoid rule's error. */
function stepError(sums: readonly Float64Array[], cell: number, errorFloor: number): number {
  const { change, last, before } = lastChange(sums, cell, STEEPEST_FIRST_FALL);
  if (before === 0) return 2 * change;
  // Where the changes fall slowly, twice the last covers the rest of a series that shrinks by 2/3.
  const share = Math.min(2, Math.max((MARGIN * change) / before, LEAST_SHARE));
  const ofKinks =
    sums.length === FEWEST_SUMS && last < change ? Math.min(change, HIDDEN_BY_CHANCE * last) : 0;
  return Math.max(share * change, errorFloor * before, ofKinks);
}
