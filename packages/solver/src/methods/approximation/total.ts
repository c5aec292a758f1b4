// Laws for the total that match its first moments, in standard units: a mean of 0 and a variance of 1.
import { gammaQ, normalCdf, normalDensity, poissonMass } from "../../numerics/special";

export interface StandardLaw {
  survival(y: number): number;
  /** E max(Y - y, 0). */
  stopLoss(y: number): number;
}

/**
 * Y = Z + skew (Z² - 1) / 6 for a standard normal Z, and so the normal law at a skew of 0. Past the parabola's vertex Y
 * would turn back, and is held there instead.
 */
export function normalPower(skew: number): StandardLaw {
  const vertex = { z: -3 / skew, y: -1.5 / skew - skew / 6 };
  const scoreAt = (y: number): number => {
    const shifted = y + skew / 6;
    return (2 * shifted) / (1 + Math.sqrt(Math.max(0, 1 + (2 * skew * shifted) / 3)));
  };
  const isPastVertex = (y: number): boolean => (skew > 0 ? y < vertex.y : skew < 0 && y >= vertex.y);
  const above = (y: number, z: number): number => (1 + (skew * z) / 6) * normalDensity(z) - y * normalCdf(-z);
  return {
    survival: (y) => (isPastVertex(y) ? Number(skew > 0) : normalCdf(-scoreAt(y))),
    stopLoss(y) {
      if (isPastVertex(y)) return skew > 0 ? above(vertex.y, vertex.z) + vertex.y - y : 0;
      return above(y, scoreAt(y)) - (skew < 0 ? above(vertex.y, vertex.z) : 0);
    },
  };
}

/** A gamma law, moved and scaled, for a skew above 0. */
export function translatedGamma(skew: number): StandardLaw {
  const root = 2 / skew;
  const shape = root ** 2;
  const sizeAt = (y: number): number => root * (root + y);
  return {
    survival: (y) => gammaQ(shape, sizeAt(y)),
    stopLoss: (y) => (y <= -root ? -y : root * poissonMass(shape, sizeAt(y)) - y * gammaQ(shape, sizeAt(y))),
  };
}
