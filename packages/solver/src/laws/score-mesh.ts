import { gaussLegendre, LOBATTO_NODE } from "../numerics/quadrature";
import { sumCurve, type WeightedPoints } from "../numerics/tabulate";
import type { HiddenFactor } from "./dependence/factor";
import type { Law } from "./distributions/law";

/** What the cell averages may be off by, on average over the factor. */
export const MESH_ERROR = 1e-12;

const POINTS = 4;
/** The error of the Gauss rule over a piece, as a share of the fall, is about this times the stride to the eighth. */
const RULE_CONSTANT = 1e-7;
const BEND_MARGIN = 4;
const DEEPEST_SPLIT = 50;

interface Place {
  readonly x: number;
  readonly survival: number;
  readonly score: number;
}

/** Gauss points on the cells of a grid, dense enough for the law of a claim at every value of the factor. */
export class ScoreMesh {
  private readonly cells: WeightedPoints;

  constructor(
    private readonly factor: HiddenFactor,
    marginal: Law,
    span: number,
    readonly count: number,
  ) {
    const { nodes, weights } = gaussLegendre(POINTS);
    const points: number[] = [];
    const ends: number[] = [];
    const scoreAt = (x: number): number => scoreOf(factor, marginal, x);
    const placeAt = (x: number): Place => {
      const survival = marginal.survival(x);
      return { x, survival, score: scoreOf(factor, marginal, x, survival) };
    };
    const add = (from: Place, to: Place, depth: number): void => {
      const width = to.x - from.x;
      const middle = placeAt((from.x + to.x) / 2);
      const stride = factor.stride(from.score, to.score);
      const fall = depth < DEEPEST_SPLIT ? (width / span) * (from.survival - to.survival) : 0;
      const ruleShare = RULE_CONSTANT * stride ** 8;
      if (!isTooRough(fall, ruleShare)) {
        const known = points.length;
        let mean = 0;
        for (let k = 0; k < POINTS; k++) {
          const score = scoreAt(from.x + width * nodes[k]);
          mean += weights[k] * score;
          points.push(score, (weights[k] * width) / span);
        }
        // A score that bends, as it does near an end of the support or a narrow peak, shows in a second rule.
        const half = LOBATTO_NODE * width;
        const inner = scoreAt(middle.x - half) + scoreAt(middle.x + half);
        const lobatto = (9 * (from.score + to.score) + 49 * inner + 64 * middle.score) / 180;
        if (!isTooRough(fall, ruleShare + (BEND_MARGIN * factor.stride(lobatto, mean)) / stride)) return;
        points.length = known;
      }
      add(from, middle, depth + 1);
      add(middle, to, depth + 1);
    };
    for (let j = 0, from = placeAt(0); j < count && from.survival > MESH_ERROR / 1e4; j++) {
      const kinks = marginal.kinks.filter((kink) => kink > j * span && kink < (j + 1) * span);
      for (let k = 0; k <= kinks.length; k++) {
        const to = placeAt(k < kinks.length ? kinks[k] : (j + 1) * span);
        add(from, to, 0);
        from = to;
      }
      ends.push(points.length / 2);
    }
    this.cells = { points: new Float64Array(points), ends: new Float64Array(ends) };
  }

  /** The cell averages of the survival function at one value of the factor. */
  tailGiven(at: readonly number[]): Float64Array {
    const { curve, scale, shift } = this.factor.curveGiven(at);
    return sumCurve(curve, scale, shift, this.cells);
  }
}

/** Whether a rule may be off by too much, if that is a `share` of the `fall`. A share that is no number counts as all. */
function isTooRough(fall: number, share: number): boolean {
  return fall * (share < 1 ? share : 1) > MESH_ERROR;
}

/** The score of a claim size, from whichever tail of its law has the digits. */
export function scoreOf(
  factor: HiddenFactor,
  marginal: Law,
  x: number,
  survival: number = marginal.survival(x),
): number {
  return factor.score(survival > 0.5 ? marginal.cdf(x) : 1 - survival, survival);
}
