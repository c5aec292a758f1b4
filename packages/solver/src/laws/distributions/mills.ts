import { gaussLegendre } from "../../numerics/quadrature";
import { millsRatio } from "../../numerics/special";

/** millsRatio(z) - millsRatio(z + width), for z > -30. Where they would cancel, the slope is integrated. */
export function millsDrop(z: number, width: number): number {
  if (width * Math.max(1, -z) > 0.1 * Math.max(1, z)) return millsRatio(z) - millsRatio(z + width);
  const { nodes, weights } = gaussLegendre(6);
  let slope = 0;
  for (let i = 0; i < nodes.length; i++) {
    const point = z + width * nodes[i];
    slope += weights[i] * (1 - point * millsRatio(point));
  }
  return width * slope;
}
