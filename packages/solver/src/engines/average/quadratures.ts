// The two sequences of quadratures over a copula's factor. Each level halves the step of the one before.
import {
  FINEST_LEVEL,
  type FactorLine,
  type FactorNode,
  type HiddenFactor,
} from "../../laws/dependence/factor";
import { overCounts } from "./line";
import { addWeighted, zeros, type Values } from "./values";

/** Adds `weight` times some function's values at one value of the factor to `total`. */
type AddTerm = (total: Float64Array, at: readonly number[], weight: number) => void;

export interface Quadrature<Node> {
  readonly factor: HiddenFactor;
  /** The mass that the nodes may leave out in each tail. */
  readonly negligible: number;
  readonly finestLevel: number;
  readonly mostNodes: number;
  /** The error of a sum is taken to be at least this share of the change before the last. */
  readonly errorFloor: number;
  nodes(level: number): readonly Node[];
  /** Whether nothing lies between the nodes, so that the step has no error. */
  isComplete(nodes: readonly Node[]): boolean;
  /** Adds to `total` the average of a cheap and smooth function, to within `tolerance`. */
  addAverage(total: Values, nodes: readonly Node[], addTerm: AddTerm, tolerance: number): void;
}

/** The trapezoid rule in each of the factor's variables. */
export function ruleOf(factor: HiddenFactor, negligible: number, mostNodes: number): Quadrature<FactorNode> {
  return {
    factor,
    negligible,
    finestLevel: FINEST_LEVEL,
    mostNodes,
    errorFloor: 0,
    nodes: (level) => factor.rule(level, negligible),
    isComplete: (nodes) => nodes.every(({ isAtom }) => isAtom),
    addAverage: (total, nodes, addTerm) =>
      nodes.forEach(({ at, weight }) => addTerm(total.values, at, weight)),
  };
}

/** The step is then 1/64, which makes a thousand lines or more, each a whole adaptive integral. */
const FINEST_LEVEL_OF_LINES = 7;
/** The densities along a line are already known at these steps, and the trapezoid rule is then right to 1e-8. */
const STEP_ALONG_A_LINE = 1 / 2;

/** Lines along one variable, to be integrated adaptively. Only `student` has a second, and a trapezoid rule in it. */
export function linesOf(factor: HiddenFactor, negligible: number): Quadrature<FactorLine> {
  return {
    factor,
    negligible,
    finestLevel: FINEST_LEVEL_OF_LINES,
    mostNodes: Infinity,
    // Across lines the errors can fall fast and then slowly: 2e-4, 3e-8, 1e-9 for one ruin floor.
    errorFloor: 1e-3,
    nodes: (level) => factor.lines(level, negligible),
    isComplete: (lines) => lines.length === 1,
    addAverage: (total, lines, addTerm, tolerance) =>
      lines.forEach((line) => addAlong(total, line, addTerm, tolerance)),
  };
}

function addAlong(total: Values, line: FactorLine, addTerm: AddTerm, tolerance: number): void {
  const spread = line.spread(tolerance);
  if (!line.isCount) {
    for (let x = spread.from; x <= spread.to; x += STEP_ALONG_A_LINE)
      addTerm(total.values, line.at(x), line.weight * STEP_ALONG_A_LINE * spread.density(x));
    return;
  }
  const valuesAt = (x: number): Values => {
    const term = zeros(total.values.length);
    addTerm(term.values, line.at(x), 1);
    return term;
  };
  const tolerances = total.values.map(() => tolerance);
  addWeighted(total, overCounts({ ...spread, edges: [], jumps: [], valuesAt }, tolerances), line.weight);
}
