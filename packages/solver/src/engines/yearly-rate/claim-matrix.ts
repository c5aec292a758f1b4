// What one claim X does to ruin V as a function of the surplus: E V(u - X) - V(u), with V = 1 under 0.
//
// For a polynomial p of one panel and q of another, let C(x) be the integral of p(u) q(u - x) over u. Their entry is
//
//   E C(X) - C(0) = the integral of C'(x) P(X > x) over x.
//
// C is a polynomial between the differences of the panels' ends, so this is exact, however small the claims are beside
// the panels.
import type { ClaimTransform } from "../../laws/laplace";
import { legendreAt, legendreSlopes } from "../../numerics/legendre";
import { edgesBetween } from "../../numerics/lists";
import { gaussLegendre } from "../../numerics/quadrature";
import type { Mesh } from "./mesh";
import { tailMomentsOf } from "./tail-moments";

/** The rows of one panel. A claim only lowers the surplus, so they end with the panel's own columns. */
export interface PanelRows {
  /** The first column that a claim can reach. */
  readonly first: number;
  /** Row by row, the columns from `first` up to the panel's own. */
  readonly lower: Float64Array;
  readonly own: Float64Array;
  /** The part of the claims that are ruin. */
  readonly source: Float64Array;
}

export function claimMatrix(claims: ClaimTransform, { edges, terms }: Mesh): PanelRows[] {
  const momentsOver = tailMomentsOf(claims, 2 * terms);
  const [inSize, inSurplus] = [gaussLegendre(2 * terms), gaussLegendre(terms)];
  const atNodes = inSize.nodes.map((node) => legendreAt(node, new Float64Array(2 * terms)));
  const [ofRow, ofColumn, slopes] = [terms, terms, 2 * terms].map((length) => new Float64Array(length));

  /** Adds `weight` times C(x) for each pair of polynomials, over the width of the rows' panel. */
  function addOverlap(block: Float64Array, row: number, column: number, x: number, weight: number): void {
    const [rowWidth, columnWidth] = [edges[row + 1] - edges[row], edges[column + 1] - edges[column]];
    // Measured from the start of the columns' panel, which is the narrower.
    const start = edges[row] - x - edges[column];
    const [low, high] = [Math.max(0, start), Math.min(columnWidth, start + rowWidth)];
    for (let k = 0; k < terms; k++) {
      const at = low + (high - low) * inSurplus.nodes[k];
      legendreAt((at - start) / rowWidth, ofRow);
      legendreAt(at / columnWidth, ofColumn);
      const share = (weight * inSurplus.weights[k] * (high - low)) / rowWidth;
      for (let a = 0; a < terms; a++) {
        const factor = share * (2 * a + 1) * ofRow[a];
        for (let b = 0; b < terms; b++) block[a * terms + b] += factor * ofColumn[b];
      }
    }
  }

  function blockOf(row: number, column: number): Float64Array {
    const block = new Float64Array(terms * terms);
    const cuts = edgesBetween(Math.max(0, edges[row] - edges[column + 1]), edges[row + 1] - edges[column], [
      edges[row] - edges[column],
      edges[row + 1] - edges[column + 1],
    ]);
    for (let i = 1; i < cuts.length && cuts[i - 1] < claims.cap; i++) {
      const width = cuts[i] - cuts[i - 1];
      legendreSlopes(momentsOver(cuts[i - 1], cuts[i]), slopes);
      inSize.nodes.forEach((node, k) => {
        let weight = 0;
        for (let m = 1; m < slopes.length; m++) weight += (2 * m + 1) * atNodes[k][m] * slopes[m];
        addOverlap(block, row, column, cuts[i - 1] + width * node, (weight * inSize.weights[k]) / width);
      });
    }
    return block;
  }

  return edges.slice(1).map((end, row) => {
    const nearest = edges.findIndex((_, column) => edges[row] - edges[column + 1] < claims.cap);
    const length = (row - nearest) * terms;
    const lower = new Float64Array(terms * length);
    for (let column = nearest; column < row; column++) {
      const block = blockOf(row, column);
      for (let a = 0; a < terms; a++)
        lower.set(block.subarray(a * terms, (a + 1) * terms), a * length + (column - nearest) * terms);
    }
    const source = momentsOver(edges[row], end)
      .slice(0, terms)
      .map((moment, a) => ((2 * a + 1) * moment) / (end - edges[row]));
    return { first: nearest * terms, lower, own: blockOf(row, row), source };
  });
}
