import { OUT_OF_TIME, OutOfTime } from "../../numerics/deadline";
import { givesBackMarginal, MARGINAL_LOST } from "./marginal";
import type { Quadrature } from "./quadratures";
import type { Values } from "./values";

class MarginalLost extends Error {}

/** The result of an average, or the reason why it has none. */
export function resolvedOrWhyNot<Result>(average: () => Result): Result | string {
  try {
    return average();
  } catch (error) {
    if (error instanceof OutOfTime) return OUT_OF_TIME;
    if (error instanceof MarginalLost) return MARGINAL_LOST;
    throw error;
  }
}

export interface Level<Sum> {
  readonly sum: Sum;
  /** The error that the step leaves in each cell. Infinity where the sum cannot yet be believed. */
  readonly stepErrors: Float64Array;
  readonly isLast: boolean;
}

/** Three sums make two changes, the fewest that show how fast the changes fall. */
const FEWEST_SUMS = 3;

/** Yields the sums over finer and finer levels of a quadrature. The caller stops when the step's error is small enough. */
export function* overLevels<Node, Sum extends Values>(
  quadrature: Quadrature<Node>,
  sumOver: (nodes: readonly Node[]) => Sum,
): Generator<Level<Sum>> {
  const { finestLevel, mostNodes, errorFloor } = quadrature;
  const sums: Float64Array[] = [];
  for (let level = 0, isLast = false; !isLast; level++) {
    const nodes = quadrature.nodes(level);
    if (nodes.length > mostNodes) return;
    const sum = sumOver(nodes);
    sums.push(sum.values);
    const isComplete = quadrature.isComplete(nodes);
    isLast = isComplete || level === finestLevel || 2 * nodes.length > mostNodes;
    const canTell = isComplete || sums.length >= FEWEST_SUMS;
    const isSound = canTell && givesBackMarginal(quadrature, nodes);
    if (isLast && canTell && !isSound) throw new MarginalLost();
    const stepErrors = sum.values.map((_, i) =>
      !isSound
        ? Infinity
        : isComplete
          ? 0
          : stepError(
              sums.map((values) => values[i]),
              errorFloor,
            ),
    );
    yield { sum, stepErrors, isLast };
  }
}

/** Where no earlier fall is known, a change is believed down to this share of the one before. */
const STEEPEST_FIRST_FALL = 1e-3;
/** The next change is taken to fall this many times less than the last did. */
const MARGIN = 16;
/** However fast the changes fall, the error is at least this share of the last. */
const LEAST_SHARE = 0.003;

/** The error of the last of the sums. On a smooth function, halving the step about squares the trapezoid rule's error. */
function stepError(sums: readonly number[], errorFloor: number): number {
  const [last, before, first] = [1, 2, 3].map((back) =>
    Math.abs(sums[sums.length - back] - sums[sums.length - back - 1]),
  );
  if (before === 0) return 2 * last;
  // A change that is smaller than squaring explains is small by chance, and is not believed.
  const expected = before * (first > 0 ? Math.min(1 / 8, (before / first) ** 2) : STEEPEST_FIRST_FALL);
  const change = Math.max(last, expected);
  // Where the changes fall slowly, twice the last covers the rest of a series that shrinks by 2/3.
  const share = Math.min(2, Math.max((MARGIN * change) / before, LEAST_SHARE));
  return Math.max(share * change, errorFloor * before);
}
