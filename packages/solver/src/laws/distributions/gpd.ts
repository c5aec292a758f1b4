import { continuousLaw } from "./continuous";
import { exponentialLaw } from "./exponential";
import { nonNegative, positive, type Family } from "./family";
import type { Law, Tail } from "./law";
import { gammaMgf } from "./mgf";

export interface Gpd {
  readonly kind: "gpd";
  readonly shape: number;
  readonly scale: number;
  readonly location?: number;
}

function tailOf(shape: number, scale: number, location: number): Tail {
  if (shape > 0) return { kind: "power", index: 1 / shape, scale: scale / shape };
  return shape < 0 ? { kind: "bounded", max: location - scale / shape } : { kind: "light", rate: 1 / scale };
}

function gpdLaw({ shape, scale, location = 0 }: Gpd): Law {
  if (shape === 0 && location === 0) return exponentialLaw(scale);
  const meanExcess = shape < 1 ? scale / (1 - shape) : Infinity;
  const hazard = (x: number): number => {
    const z = (x - location) / scale;
    // Rounding may carry a point just inside the upper end onto it.
    return shape === 0 ? z : Math.log1p(Math.max(shape * z, Number.EPSILON / 2 - 1)) / shape;
  };
  const atHazard = (h: number): number =>
    location + (shape === 0 ? scale * h : (scale * Math.expm1(shape * h)) / shape);
  return continuousLaw({
    min: location,
    mean: location + meanExcess,
    variance: shape < 0.5 ? (meanExcess * meanExcess) / (1 - 2 * shape) : Infinity,
    tail: tailOf(shape, scale, location),
    mgf: shape === 0 ? () => gammaMgf(1, 1 / scale, location) : undefined,
    cdf: (x) => -Math.expm1(-hazard(x)),
    survival: (x) => Math.exp(-hazard(x)),
    density: (x) => Math.exp(-(1 + shape) * hazard(x)) / scale,
    quantile: (p) => atHazard(-Math.log1p(-p)),
    upperQuantile: (q) => atHazard(-Math.log(q)),
    stopLoss: (x) => meanExcess * Math.exp((shape - 1) * hazard(x)),
    sample: (random) => atHazard(random.exponential()),
  });
}

export const gpd: Family<Gpd> = {
  name: "gpd",
  category: "distribution",
  doc:
    "The generalised Pareto distribution: `P(X > x) = (1 + shape * (x - location) / scale)^(-1 / shape)`, " +
    "with the mean `location + scale / (1 - shape)` for a shape under 1.",
  example: "gpd(shape: 0.25, scale: 1)",
  parameters: [
    {
      name: "shape",
      type: "number",
      doc: "Above 0, one over the tail index. At 0 the tail is exponential, and under 0 there is a largest size.",
    },
    positive("scale", "The unit of the excess over the location."),
    { ...nonNegative("location", "The least size. The default is 0."), optional: true },
  ],
  law: gpdLaw,
};
