// Ruin is monotone in the factor, so at the nodes between two that nearly agree it is known without solving.
// Such nodes are skipped: the two ends take over their weight, and half the gap between the ends goes into the error.
import type { FactorNode } from "../../laws/dependence/factor";
import { addWeighted, zeros, type Values } from "./values";

/** A probability that changes by about half its range between neighbouring nodes may do anything between them. */
const UNRESOLVED_GAP = 0.45;

/** The probabilities at the nodes, by their indices. */
interface NodeValues {
  readonly isMonotone: boolean;
  /** The share of the tolerance for the skipped nodes, and again for the errors at the others. */
  readonly nodesShare: number;
  /** To the given share of the tolerances. */
  solveAt(index: number, share: number): Values;
  isKnown(index: number): boolean;
}

/** The sum over one level of a rule. */
export interface ThinnedSum extends Values {
  /** The nodes that are kept, each with its own weight and its share of those skipped beside it. */
  readonly weights: Map<FactorNode, number>;
  /** What may hide between neighbours that differ a lot. */
  readonly gapErrors: Float64Array;
}

export function thinnedSum(
  nodes: readonly FactorNode[],
  { isMonotone, nodesShare, solveAt, isKnown }: NodeValues,
  tolerances: Float64Array,
): ThinnedSum {
  const cells = tolerances.length;
  const sum: ThinnedSum = { ...zeros(cells), weights: new Map(), gapErrors: new Float64Array(cells) };
  // The more weight the values are to carry, the less error they may have.
  const valuesAt = (k: number, weight: number): Values =>
    solveAt(k, nodesShare / Math.min(1, weight * nodes.length));
  const add = (k: number, values: Values, weight: number): void => {
    addWeighted(sum, values, weight);
    sum.weights.set(nodes[k], (sum.weights.get(nodes[k]) ?? 0) + weight);
  };
  const keep = (k: number): void => add(k, valuesAt(k, nodes[k].weight), nodes[k].weight);
  const halfGap = (left: number, right: number): number => (isMonotone ? Math.abs(left - right) / 2 : 1);

  const addBetween = (from: number, to: number): void => {
    const ends = (weight: number): Float64Array[] => [from, to].map((k) => valuesAt(k, weight).values);
    if (to === from + 1) {
      if (nodes[from].isNearAtom && nodes[to].isNearAtom) return;
      return addGaps(sum.gapErrors, ends(0), Math.min(nodes[from].weight, nodes[to].weight));
    }
    let mass = 0;
    for (let k = from + 1; k < to; k++) mass += nodes[k].weight;
    const share = nodesShare * (mass + (to - from - 1) / nodes.length);
    const canSkip = ([left, right]: Float64Array[]): boolean => {
      for (let i = 0; i < cells; i++)
        if (mass * halfGap(left[i], right[i]) > share * tolerances[i]) return false;
      return true;
    };
    // The ends as they are known rule most skips out, before they are solved again for their new weight.
    if (canSkip(ends(0)) && canSkip(ends(mass))) {
      const [left, right] = ends(mass);
      for (const k of [from, to]) add(k, valuesAt(k, mass), mass / 2);
      for (let i = 0; i < cells; i++) sum.errors[i] += mass * halfGap(left[i], right[i]);
      return;
    }
    const split = splitPoint(from, to, isKnown);
    keep(split);
    addBetween(from, split);
    addBetween(split, to);
  };

  // Ruin is monotone along each run of nodes that share their second variable.
  for (let first = 0, last = 0; first < nodes.length; first = ++last) {
    while (last + 1 < nodes.length && nodes[last + 1].at[1] === nodes[first].at[1]) last++;
    keep(first);
    if (last === first) continue;
    keep(last);
    addBetween(first, last);
  }
  return sum;
}

function addGaps(gapErrors: Float64Array, [left, right]: Float64Array[], weight: number): void {
  for (let i = 0; i < gapErrors.length; i++) {
    const gap = Math.abs(left[i] - right[i]);
    if (gap > UNRESOLVED_GAP) gapErrors[i] += (weight * gap) / 2;
  }
}

/** The middle, or a node near it that is already solved. */
function splitPoint(from: number, to: number, isKnown: (index: number) => boolean): number {
  const middle = (from + to) >> 1;
  for (let away = 0; middle + away < to; away++) {
    if (isKnown(middle + away)) return middle + away;
    if (middle - away > from && isKnown(middle - away)) return middle - away;
  }
  return middle;
}
