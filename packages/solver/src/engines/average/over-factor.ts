import { mixtureOf, surely } from "../../laws/claim-law";
import { givesBackMarginal, MARGINAL_LOST } from "../../laws/dependence/conservation";
import { FINEST_LEVEL, type FactorNode, type HiddenFactor } from "../../laws/dependence/factor";
import type { RuinProblem } from "../../process/ruin-problem";
import { addWeighted, NodeCache, zeros, type IndependentEngine, type Values } from "./nodes";
import { UNKNOWN, Unresolved, type Averager } from "./tolerance";
import { conditionalLaws } from "./varying";

/** How the tolerance is shared. The rule's share includes the skipped nodes and the tails. */
const RULE_SHARE = 0.3;
const SKIP_SHARE = 0.02;
const TAIL_SHARE = 0.02;

/** The rule's error is measured on sketches, and counts this many times over. */
const SKETCH_MARGIN = 2;

const MOST_NODES = 200_000;

/** A probability that changes by more than this between neighbouring nodes has not been resolved. */
const CLIFF = 0.45;

/**
 * Averages over a copula's factor by the trapezoid rule. Its step is halved until the sums of sketches settle, and
 * then the mixture of its nodes is solved as a whole: the average is far smoother than its terms.
 */
export function overFactor(
  problem: RuinProblem,
  factor: HiddenFactor,
  { solve, sketcher }: IndependentEngine,
): Averager {
  const lawAt = conditionalLaws(problem, factor);
  const solved = new NodeCache(problem);
  const sketch = sketcher(lawAt(factor.rule(0, 0.1)[0].at));
  const sketches = new Map<
    string,
    { readonly values: Values; readonly tolerances: Float64Array; readonly share: number }
  >();
  const sketchAt = (key: string, at: readonly number[], tolerances: Float64Array, share: number): Values => {
    const known = sketches.get(key);
    const isGood = (error: number, i: number): boolean => error <= share * tolerances[i];
    if (
      known &&
      ((known.tolerances === tolerances && known.share <= 2 * share) || known.values.errors.every(isGood))
    )
      return known.values;
    const aims = tolerances.slice();
    for (let i = 0; i < aims.length; i++) aims[i] *= share;
    const values = sketch
      ? sketch(lawAt(at), aims)
      : solved.get(key, aims, (cells) => solve(cells, surely(lawAt(at))));
    sketches.set(key, { values, tolerances, share });
    return values;
  };
  return function* (tolerances) {
    const negligible = TAIL_SHARE * tolerances.reduce((least, tolerance) => Math.min(least, tolerance));
    const sums: Float64Array[] = [];
    for (let level = 0; level <= FINEST_LEVEL; level++) {
      const nodes = factor.rule(level, negligible);
      if (nodes.length > MOST_NODES) break;
      const keys = new Map(nodes.map((node) => [node, String(node.at)]));
      const rule: Rule = {
        tolerances,
        // A larger claim can bring a longer wait, and so less ruin.
        isMonotone: problem.process.arrivals.kind !== "after_claim",
        nodeCount: nodes.length,
        weights: new Map(),
        total: zeros(tolerances.length),
        cliffs: new Float64Array(tolerances.length),
        isKnown: (node) => sketches.has(keys.get(node) as string),
        valuesAt: (node, weight) =>
          sketchAt(
            keys.get(node) as string,
            node.at,
            tolerances,
            SKIP_SHARE / Math.min(1, weight * nodes.length),
          ),
      };
      for (const line of monotoneLines(nodes)) addLine(rule, line);
      const { values } = rule.total;
      sums.push(values);
      const isWholeSum = nodes.every(({ isAtom }) => isAtom);
      const stepErrors = rule.cliffs.map((cliff, i) =>
        isWholeSum ? 0 : cliff + stepError(sums.map((sum) => sum[i])),
      );
      const ruleErrors = rule.total.errors.map(
        (error, i) => negligible + SKETCH_MARGIN * (error + stepErrors[i]),
      );
      yield { values, errors: values.map(() => UNKNOWN), exact: false };
      // A finer step does nothing for the noise and the skipped nodes.
      const wouldGain = (error: number, i: number): boolean =>
        error > RULE_SHARE * tolerances[i] && stepErrors[i] > rule.total.errors[i];
      const isLast = isWholeSum || level === FINEST_LEVEL || 2 * nodes.length > MOST_NODES;
      if (!isLast && ruleErrors.some(wouldGain)) continue;
      if (!givesBackMarginal(factor, nodes, negligible)) {
        if (isLast) throw new Unresolved(MARGINAL_LOST);
        continue;
      }

      const mixture = mixtureOf([...rule.weights].map(([{ at }, weight]) => ({ weight, law: lawAt(at) })));
      const cells = problem.cells.map((cell, i) => ({
        ...cell,
        tolerance: Math.max(tolerances[i] - ruleErrors[i], ruleErrors[i]),
      }));
      const estimates = solve({ ...problem, cells }, mixture);
      return yield {
        values: values.map((value, i) => estimates[i].value ?? value),
        errors: ruleErrors.map((error, i) => error + (estimates[i].error ?? UNKNOWN)),
        exact: false,
      };
    }
  };
}

function monotoneLines(nodes: readonly FactorNode[]): FactorNode[][] {
  const lines: FactorNode[][] = [];
  nodes.forEach((node, i) =>
    i > 0 && node.at[1] === nodes[i - 1].at[1] ? lines[lines.length - 1].push(node) : lines.push([node]),
  );
  return lines;
}

/** One level of the rule, as it is added up. */
interface Rule {
  readonly tolerances: Float64Array;
  readonly isMonotone: boolean;
  readonly nodeCount: number;
  /** The nodes that are kept, each with its own weight and its share of those skipped beside it. */
  readonly weights: Map<FactorNode, number>;
  readonly total: Values;
  /** What may hide between neighbours that differ a lot. */
  readonly cliffs: Float64Array;
  /** The more weight the values are to carry, the less noise they may have. */
  valuesAt(node: FactorNode, weight: number): Values;
  isKnown(node: FactorNode): boolean;
}

/** Along a line the probability is monotone, so nodes between two that nearly agree, or of little weight, are skipped. */
function addLine(
  { valuesAt, isKnown, tolerances, isMonotone, nodeCount, weights, total, cliffs }: Rule,
  line: readonly FactorNode[],
): void {
  const add = (index: number, values: Values, weight: number): void => {
    addWeighted(total, values, weight);
    weights.set(line[index], (weights.get(line[index]) ?? 0) + weight);
  };
  const take = (index: number): void =>
    add(index, valuesAt(line[index], line[index].weight), line[index].weight);
  const fill = (from: number, to: number): void => {
    let mass = 0;
    for (let k = from + 1; k < to; k++) mass += line[k].weight;
    const ends = (weight: number): Float64Array[] =>
      [from, to].map((index) => valuesAt(line[index], weight).values);
    if (to === from + 1) {
      if (line[from].isAtom && line[to].isAtom) return;
      return addCliffs(cliffs, ends(0), Math.min(line[from].weight, line[to].weight));
    }
    const share = SKIP_SHARE * (mass + (to - from - 1) / nodeCount);
    const halfGap = (left: number, right: number): number => (isMonotone ? Math.abs(left - right) / 2 : 1);
    const canSkip = ([left, right]: Float64Array[]): boolean => {
      for (let i = 0; i < left.length; i++)
        if (mass * halfGap(left[i], right[i]) > share * tolerances[i]) return false;
      return true;
    };
    if (canSkip(ends(0)) && canSkip(ends(mass))) {
      const [left, right] = ends(mass);
      for (const index of [from, to]) add(index, valuesAt(line[index], mass), mass / 2);
      for (let i = 0; i < left.length; i++) total.errors[i] += mass * halfGap(left[i], right[i]);
      return;
    }
    const split = splitPoint(from, to, (k) => isKnown(line[k]));
    take(split);
    fill(from, split);
    fill(split, to);
  };
  take(0);
  if (line.length === 1) return;
  take(line.length - 1);
  fill(0, line.length - 1);
}

function addCliffs(cliffs: Float64Array, [left, right]: Float64Array[], weight: number): void {
  for (let i = 0; i < cliffs.length; i++) {
    const gap = Math.abs(left[i] - right[i]);
    if (gap > CLIFF) cliffs[i] += (weight * gap) / 2;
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

/**
 * The error of the last of the sums. Halving the step about squares the error, so once the changes fall fast, the
 * next is taken to fall as the last did, with a wide margin. A change that is small by chance is not believed.
 */
function stepError(sums: readonly number[]): number {
  if (sums.length < 3) return UNKNOWN;
  const [last, before, first] = [1, 2, 3].map((back) =>
    Math.abs(sums[sums.length - back] - sums[sums.length - back - 1]),
  );
  if (before === 0) return 2 * last;
  const expected = before * (first > 0 ? Math.min(1 / 8, (before / first) ** 2) : 1e-3);
  const change = Math.max(last, expected);
  return change * Math.min(2, Math.max((16 * change) / before, 0.003));
}
