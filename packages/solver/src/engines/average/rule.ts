// The average as a rule: nodes and weights, chosen on one coarse grid. The grid engine then refines and extrapolates
// the weighted sum as a whole, which is far smoother than its terms.
import { mixtureOf, surely, type ClaimLaw } from "../../laws/claim-law";
import { type FactorNode, type HiddenFactor } from "../../laws/dependence/factor";
import { OUT_OF_TIME, TOO_SLOW } from "../../numerics/deadline";
import type { RuinProblem } from "../../process/ruin-problem";
import { checkPace } from "../hand-over";
import { overLevels } from "./levels";
import { NodeCache, type CoarseSolver, type IndependentEngine } from "./nodes";
import { thinnedSum, type ThinnedSum } from "./thinning";
import type { Averager } from "./tolerance";
import { scaled, zeros, type Values } from "./values";
import { TRAPEZOID, type HiddenVariable } from "./variable";

/** The rule's share of the tolerance. The grids get more, since a digit of theirs costs more than one of the rule. */
export const RULE_SHARE = 0.3;
/** The rule's error is measured on the coarse grid but stands for that on the fine ones, so it counts twice. */
const COARSE_MARGIN = 2;

/**
 * The shares of the tolerance for the nodes and for the whole rule. On a coarse grid, the nodes' errors are cheap to keep
 * small. Without a grid, the nodes are all the work, and nothing else needs a share. Their errors count `margin` times,
 * and the step is refined no further once its own is under `noise` times theirs.
 */
const SHARES = {
  onGrids: { nodes: 0.02, rule: RULE_SHARE, margin: COARSE_MARGIN, noise: 1 },
  gridless: { nodes: 0.15, rule: 0.9, margin: 1, noise: 0.1 },
};

/** While the levels go on for others, a cell is cheap. One that is barely accurate stays in, as a search steers by its digits. */
const SETTLED_MARGIN = 4;

/** The five grids have eight times the points of the coarse one, but their laws may go through a pass together. */
const LEAST_FINE_COST = 4;

/** The probabilities of a finite horizon. Their error is that of the rule plus that of the grids. */
export function averageByRule(
  problem: RuinProblem,
  { factor, quadrature, lawAt }: HiddenVariable,
  engine: IndependentEngine,
): Averager {
  const shares = engine.isGridless ? SHARES.gridless : SHARES.onGrids;
  // The laws at all the nodes have the same atoms and kinks, so any one serves to lay out the grid.
  const solveCoarsely = engine.coarseSolver?.(lawAt(factor.rule(0, 0.1)[0].at));
  const coarseSum = coarseSummer(problem, lawAt, engine, solveCoarsely, shares.nodes);
  return function* ({ tolerances, negligible, isAccurate }) {
    // Without a coarse grid each sum is an answer, and a cell that has its accuracy is left out of the finer levels.
    const answer = { ...zeros(tolerances.length), exact: false };
    let open = tolerances;
    const levels = overLevels(quadrature, factor, negligible, (nodes) => coarseSum(nodes, open));
    const start = Date.now();
    let latest: ThinnedSum | undefined;
    for (const { sum, stepErrors, errorsBefore, isLast } of levels) {
      const before = latest ?? sum;
      latest = sum;
      const values = sum.values.map((value, i) => (open[i] < Infinity ? value : answer.values[i]));
      // The coarse sum shows the size of the answer, by which the caller may tighten the tolerances.
      yield { values, errors: values.map(() => Infinity), exact: false };
      // A finer step would reduce these, but not the errors at the nodes and of the skipped ones.
      const reducible = stepErrors.map((error, i) => error + sum.gapErrors[i]);
      const ruleErrors = sum.errors.map(
        (error, i) => negligible + shares.margin * error + COARSE_MARGIN * reducible[i],
      );
      if (!solveCoarsely) {
        answer.values = values;
        answer.errors = ruleErrors.map((error, i) => (open[i] < Infinity ? error : answer.errors[i]));
        const left = open.map((aim, i) =>
          isAccurate?.(i, values[i], SETTLED_MARGIN * answer.errors[i]) ? Infinity : aim,
        );
        if (left.some((aim, i) => aim !== open[i])) open = left;
      }
      const wouldGain = (error: number, i: number): boolean =>
        error > shares.rule * open[i] && reducible[i] > shares.noise * sum.errors[i];
      if (stepErrors.includes(Infinity) || (!isLast && ruleErrors.some(wouldGain))) {
        // Each level has as many new nodes as all those before it, unless the factor is a count.
        const growth = sum.weights.size / before.weights.size - 1;
        const openShare = open.filter((aim) => aim < Infinity).length / open.length;
        checkPace(problem, Date.now() - start, growth * openShare * (Date.now() - start));
        continue;
      }
      if (!solveCoarsely) return yield answer;

      // The last level has often only shown that the one before, with half the nodes, was good enough.
      const withFewer = errorsBefore.map(
        (error, i) =>
          negligible + COARSE_MARGIN * (error + before.gapErrors[i] + before.errors[i]) + sum.errors[i],
      );
      const canDoWithFewer = withFewer.every((error, i) => error <= RULE_SHARE * tolerances[i]);
      const [{ weights }, errors] = canDoWithFewer ? [before, withFewer] : [sum, ruleErrors];
      const mixture = mixtureOf([...weights].map(([{ at }, weight]) => ({ weight, law: lawAt(at) })));
      // A spread that adds a key would give each cell a shape of its own, which slows every later reading of them.
      const cells = problem.cells.map((cell, i) =>
        Object.assign({}, cell, { tolerance: Math.max(tolerances[i] - errors[i], errors[i]) }),
      );
      const estimates = engine.solve({ ...problem, cells }, mixture);
      return yield {
        values: sum.values.map((value, i) => estimates[i].value ?? value),
        errors: errors.map((error, i) => error + (estimates[i].error ?? Infinity)),
        exact: false,
        stop: estimates
          .flatMap(({ notes }) => notes)
          .find((note) => note === TOO_SLOW || note === OUT_OF_TIME),
      };
    }
  };
}

/** A level keeps the nodes of the one before, at half their weight, so their answers are kept while they serve. */
function coarseSummer(
  problem: RuinProblem,
  lawAt: (at: readonly number[]) => ClaimLaw,
  { solve }: IndependentEngine,
  solveCoarsely: CoarseSolver | undefined,
  nodesShare: number,
): (nodes: readonly FactorNode[], tolerances: Float64Array) => ThinnedSum {
  const solved = new NodeCache(problem);
  const known = new Map<string, { found: Values; tolerances: Float64Array; share: number }>();
  const spentBy = [0];
  // A larger claim can bring a longer wait, and so less ruin.
  const isMonotone = problem.process.arrivals.kind !== "after_claim";
  return (nodes, tolerances) => {
    const keys = nodes.map(({ at }) => String(at));
    const solveAt = (k: number, share: number): Values => {
      const old = known.get(keys[k]);
      if (old?.tolerances === tolerances && old.share <= 2 * share) return old.found;
      if (old?.found.errors.every((error, i) => error <= share * tolerances[i])) return old.found;
      const [law, aims] = [lawAt(nodes[k].at), scaled(tolerances, share)];
      const start = Date.now();
      const found =
        solveCoarsely?.(law, aims) ?? solved.get(keys[k], aims, (part) => solve(part, surely(law)));
      known.set(keys[k], { found, tolerances, share });
      if (solveCoarsely && !old) {
        const spent = spentBy[spentBy.length - 1] + Date.now() - start;
        // The first half of the nodes has paid for what they all share.
        const lately = spent - spentBy[spentBy.push(spent) >> 1];
        checkPace(problem, spent, LEAST_FINE_COST * Math.min(spent, 2 * lately));
      }
      return found;
    };
    return thinnedSum(
      nodes,
      { isMonotone, nodesShare, solveAt, isKnown: (k) => known.has(keys[k]) },
      tolerances,
    );
  };
}

/** The share of the rule's tolerance that the smallest terms may add up to, and how many times over they count. */
const [DROPPED_SHARE, DROPPED_MARGIN] = [1 / 20, 4];

interface MeanLimits {
  readonly tolerance: number;
  readonly negligible: number;
  readonly mostNodes: number;
}

interface MeanRule {
  /** Those that matter. */
  readonly nodes: readonly FactorNode[];
  readonly relativeError: number;
}

/**
 * The rule for a mean, to a relative tolerance, or undefined if too many nodes would be needed. A mean is not known to
 * be monotone in the factor, so every node is solved coarsely, and those that add next to nothing are dropped.
 */
export function ruleForMean(
  factor: HiddenFactor,
  solveCoarsely: (at: readonly number[]) => number,
  { tolerance, negligible, mostNodes }: MeanLimits,
): MeanRule | undefined {
  const known = new Map<string, number>();
  const levels = overLevels({ ...TRAPEZOID, mostNodes }, factor, negligible, (nodes) => {
    const terms = nodes.map((node) => {
      const value = known.get(String(node.at)) ?? solveCoarsely(node.at);
      known.set(String(node.at), value);
      return { node, size: Math.abs(node.weight * value) };
    });
    return { values: Float64Array.of(terms.reduce((total, { size }) => total + size, 0)), terms };
  });
  let best: MeanRule | undefined;
  let before: readonly Term[] = [];
  for (const { sum, stepErrors, errorsBefore } of levels) {
    const fewer = before;
    before = sum.terms;
    if (stepErrors[0] === Infinity) continue;
    best = withoutSmallest(sum.terms, stepErrors[0], tolerance);
    if (best.relativeError > tolerance) continue;
    const cheaper = withoutSmallest(fewer, errorsBefore[0], tolerance);
    return cheaper.relativeError <= tolerance ? cheaper : best;
  }
  return best;
}

interface Term {
  readonly node: FactorNode;
  readonly size: number;
}

function withoutSmallest(all: readonly Term[], stepError: number, tolerance: number): MeanRule {
  const terms = all.toSorted((a, b) => b.size - a.size);
  const total = all.reduce((sum, { size }) => sum + size, 0);
  let dropped = 0;
  while (terms.length > 1 && dropped + terms[terms.length - 1].size < DROPPED_SHARE * tolerance * total)
    dropped += terms.pop()?.size ?? 0;
  const relativeError = (COARSE_MARGIN * stepError + DROPPED_MARGIN * dropped) / total;
  return { nodes: terms.map(({ node }) => node), relativeError };
}
