import type { ClaimTransform } from "../../laws/laplace";
import { CHEBYSHEV_DEGREE, sumSeries } from "../../numerics/chebyshev";
import { legendreAt, legendreSlopes } from "../../numerics/legendre";
import { firstIndex } from "../../numerics/lists";
import { gaussLegendre } from "../../numerics/quadrature";
import { addScaled } from "../../numerics/small-arrays";

/** The integrals of P(claim > x) from `from` to `to`, against the first Legendre polynomials of that range. */
export type TailMoments = (from: number, to: number) => Float64Array;

/** They are exact for the polynomials and the atoms that the law was cut into. */
export function tailMomentsOf({ continuous, atoms }: ClaimTransform, count: number): TailMoments {
  const [fits, sizes] = [continuous?.fits ?? [], atoms?.list ?? []];
  const massFrom = new Float64Array(sizes.length + 1);
  for (let i = sizes.length - 1; i >= 0; i--) massFrom[i] = massFrom[i + 1] + sizes[i].mass;
  const { nodes, weights } = gaussLegendre(Math.ceil((CHEBYSHEV_DEGREE + count) / 2));
  const [values, slopes] = [new Float64Array(count), new Float64Array(count)];

  return (from, to) => {
    const [moments, width] = [new Float64Array(count), to - from];
    for (let i = firstIndex(fits.length, (k) => fits[k].to > from); fits[i]?.from < to; i++) {
      const fit = fits[i];
      const [low, high] = [Math.max(from, fit.from), Math.min(to, fit.to)];
      for (let k = 0; k < nodes.length; k++) {
        const past = (high - low) * nodes[k];
        const tail = sumSeries(fit.series, (2 * (low - fit.from + past)) / (fit.to - fit.from) - 1);
        addScaled(moments, legendreAt((low - from + past) / width, values), weights[k] * (high - low) * tail);
      }
    }
    let i = firstIndex(sizes.length, (k) => sizes[k].value > from);
    for (; sizes[i]?.value < to; i++) {
      // By Legendre's equation, the integral of the k-th up to x is x (x - 1) / k (k + 1) times its slope.
      const x = (sizes[i].value - from) / width;
      const area = sizes[i].mass * width * x;
      legendreSlopes(legendreAt(x, values), slopes);
      moments[0] += area;
      for (let k = 1; k < count; k++) moments[k] += (area * (x - 1) * slopes[k]) / (k * (k + 1));
    }
    moments[0] += width * massFrom[i];
    return moments;
  };
}
