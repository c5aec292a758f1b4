import { lazy } from "../../../numerics/lazy";
import { gaussLegendre } from "../../../numerics/quadrature";
import type { Moves } from "../walk";
import { NODES, type Panels } from "./panels";

/** A piece of an integral reads the survival function at its two ends and at Gauss nodes between. */
export const POINTS_PER_PIECE = NODES + 2;

/** Toward a claim of 0, where a density may be unbounded, the pieces shrink by this ratio so many times. */
const GRADING = 4;
export const GRADED_PIECES = 9;

/** The coefficients, in powers of the distance from the middle, of the Lagrange polynomials of a panel. */
const basis = lazy(() => {
  const nodes = Array.from(gaussLegendre(NODES).nodes, (node) => node - 0.5);
  const coefficients = nodes.flatMap((own) =>
    nodes
      .filter((other) => other !== own)
      .reduce(
        (product, other) =>
          [...product, 0].map((c, p) => ((product[p - 1] ?? 0) - other * c) / (own - other)),
        [1],
      ),
  );
  return new Float64Array(coefficients);
});

/** From the start and the end of each piece in turn. */
function pointsOfPieces(bounds: readonly number[]): Float64Array {
  const { nodes } = gaussLegendre(NODES);
  const points = new Float64Array((bounds.length / 2) * POINTS_PER_PIECE);
  for (let i = 0, at = 0; i < bounds.length; i += 2) {
    const from = (points[at++] = bounds[i]);
    const to = (points[at++] = bounds[i + 1]);
    for (let g = 0; g < NODES; g++) points[at++] = from + nodes[g] * (to - from);
  }
  return points;
}

/**
 * The integral over the next claim, from each sum, of the polynomials on the panels. It is taken by parts, against
 * the survival function, so that no mass is lost however sharp the density is.
 */
export class Kernel {
  /** The claim sizes at which `moves` needs the survival function, `POINTS_PER_PIECE` to a piece. */
  readonly sizes: Float64Array;
  /** For each piece: its first move, its start from the middle of the panel and its width, both in panels. */
  private readonly pieces: number[] = [];
  private readonly starts: Int32Array;
  private readonly targets: Int32Array;

  /**
   * Class c has the claims between `classEdges` c and c + 1. `cuts` are other sizes at which to start a new piece.
   */
  constructor(panels: Panels, classEdges: readonly number[], cuts: readonly number[], checkTime: () => void) {
    const { edges, sums } = panels;
    const classes = classEdges.length - 1;
    const starts = [0];
    /** The first target of each `NODES` moves, which lead to the nodes of one panel. */
    const firstTargets: number[] = [];
    const bounds: number[] = [];
    let own = 0;
    for (const sum of sums) {
      checkTime();
      while (own + 2 < edges.length && edges[own + 1] <= sum) own++;
      const room = edges[own + 1] - sum;
      const graded = Array.from(
        { length: GRADED_PIECES + 3 },
        (_, i) => room * GRADING ** (i - GRADED_PIECES),
      );
      const allCuts = [...graded, ...cuts].sort((a, b) => a - b);
      let [panel, cut] = [own, 0];
      for (let c = 0; c < classes; c++) {
        let size = classEdges[c];
        while (size < classEdges[c + 1] && panel + 1 < edges.length) {
          const end = Math.min(edges[panel + 1] - sum, classEdges[c + 1]);
          const width = edges[panel + 1] - edges[panel];
          const move = NODES * firstTargets.length;
          if (size < end) firstTargets.push((1 + panel * NODES) * classes + c);
          while (size < end) {
            while (allCuts[cut] <= size) cut++;
            const stop = Math.min(end, allCuts[cut] ?? Infinity);
            this.pieces.push(move, (sum + size - edges[panel]) / width - 0.5, (stop - size) / width);
            bounds.push(size, stop);
            size = stop;
          }
          if (edges[panel + 1] - sum <= classEdges[c + 1]) panel++;
        }
        starts.push(NODES * firstTargets.length);
      }
    }
    this.starts = new Int32Array(starts);
    this.targets = new Int32Array(NODES * firstTargets.length);
    for (let i = 0; i < firstTargets.length; i++)
      for (let b = 0; b < NODES; b++) this.targets[NODES * i + b] = firstTargets[i] + b * classes;
    this.sizes = pointsOfPieces(bounds);
  }

  /** The moves of claims whose survival function has these values at `sizes`. */
  moves(survivals: Float64Array): Moves {
    const { nodes, weights: nodeWeights } = gaussLegendre(NODES);
    const { pieces, starts, targets } = this;
    // First the moments of the place in the panel, which are then turned into those of the basis.
    const weights = new Float64Array(targets.length);
    for (let i = 0, point = 0; i < pieces.length; i += 3, point += POINTS_PER_PIECE) {
      const move = pieces[i];
      const place = pieces[i + 1];
      const width = pieces[i + 2];
      const atEnd = survivals[point + 1];
      let term = survivals[point] - atEnd;
      if (term === 0) continue;
      for (let p = 0; p < NODES; p++, term *= place) weights[move + p] += term;
      for (let g = 0; g < NODES; g++) {
        const at = place + nodes[g] * width;
        term = nodeWeights[g] * width * (survivals[point + 2 + g] - atEnd);
        for (let p = 1; p < NODES; p++, term *= at) weights[move + p] += p * term;
      }
    }
    const [polynomials, moments] = [basis(), new Float64Array(NODES)];
    for (let move = 0; move < weights.length; move += NODES) {
      for (let p = 0; p < NODES; p++) moments[p] = weights[move + p];
      for (let b = 0; b < NODES; b++) {
        let sum = 0;
        for (let p = 0; p < NODES; p++) sum += polynomials[NODES * b + p] * moments[p];
        weights[move + b] = sum;
      }
    }
    return { starts, targets, weights };
  }
}
