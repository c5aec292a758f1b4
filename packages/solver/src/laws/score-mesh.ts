import { gaussLegendre, LOBATTO_NODE } from "../numerics/quadrature";
import { scratchArray } from "../numerics/small-arrays";
import { evaluateCurve } from "../numerics/tabulate";
import type { HiddenFactor } from "./dependence/factor";
import type { Law } from "./distributions/law";

/** What the cell averages may be off by, on average over the factor. */
export const MESH_ERROR = 1e-12;

const POINTS = 4;
/** The error of the Gauss rule over a piece, as a share of the fall, is about this times the stride to the eighth. */
const RULE_CONSTANT = 1e-7;
const BEND_MARGIN = 4;
const DEEPEST_SPLIT = 50;

/** Gauss points on the cells of a grid, dense enough for the law of a claim at every value of the factor. */
export class ScoreMesh {
  private readonly scores: Float64Array;
  private readonly survivals: Float64Array;
  private readonly weights: number[] = [];
  /** Where each cell's points end. */
  private readonly ends: number[] = [];

  constructor(
    private readonly factor: HiddenFactor,
    marginal: Law,
    scoreAt: (x: number) => number,
    span: number,
    readonly count: number,
  ) {
    const { nodes, weights } = gaussLegendre(POINTS);
    const scores: number[] = [];
    const meanOf = (values: readonly number[]): number =>
      values.reduce((sum, value, k) => sum + weights[k] * value, 0);
    const add = (a: number, b: number, atA: number, atB: number, depth: number): void => {
      const inside = nodes.map((node) => scoreAt(a + (b - a) * node));
      const middle = (a + b) / 2;
      const [first, second, third] = [scoreAt(a), scoreAt(middle), scoreAt(b)];
      const stride = factor.stride(first, third);
      // A score that bends, as it does near an end of the support or a narrow peak, shows in a second rule.
      const half = LOBATTO_NODE * (b - a);
      const lobatto =
        (9 * (first + third) + 49 * (scoreAt(middle - half) + scoreAt(middle + half)) + 64 * second) / 180;
      const share =
        RULE_CONSTANT * stride ** 8 + (BEND_MARGIN * factor.stride(lobatto, meanOf(inside))) / stride;
      if (((b - a) / span) * (atA - atB) * (share < 1 ? share : 1) > MESH_ERROR && depth < DEEPEST_SPLIT) {
        const atMiddle = marginal.survival(middle);
        add(a, middle, atA, atMiddle, depth + 1);
        return add(middle, b, atMiddle, atB, depth + 1);
      }
      scores.push(...inside);
      for (const weight of weights) this.weights.push((weight * (b - a)) / span);
    };
    for (let j = 0, atStart = marginal.survival(0); j < count && atStart > MESH_ERROR / 1e4; j++) {
      const edges = [
        j * span,
        ...marginal.kinks.filter((kink) => kink > j * span && kink < (j + 1) * span),
        (j + 1) * span,
      ];
      for (let k = 1; k < edges.length; k++) {
        const atEnd = marginal.survival(edges[k]);
        add(edges[k - 1], edges[k], atStart, atEnd, 0);
        atStart = atEnd;
      }
      this.ends.push(scores.length);
    }
    this.scores = Float64Array.from(scores);
    this.survivals = new Float64Array(scores.length);
  }

  /** The cell averages of the survival function at one value of the factor. */
  tailGiven(at: readonly number[]): Float64Array {
    const { survivals, weights, ends } = this;
    const { curve, scale, shift } = this.factor.curveGiven(at);
    evaluateCurve(curve, scale, shift, this.scores, survivals);
    const tail = scratchArray(ends.length);
    for (let j = 0, i = 0; j < ends.length; j++) {
      let sum = 0;
      for (const end = ends[j]; i < end; i++) sum += weights[i] * survivals[i];
      tail[j] = sum;
    }
    return tail;
  }
}
