import { rangeError } from "../../catalog/findings";
import { formatApart } from "../../numerics/format";
import { continuousLaw } from "./continuous";
import { checkMoments, MOMENTS, positive, type ByMoments, type Family } from "./family";
import type { Law } from "./law";

export type Pareto = { readonly kind: "pareto" } & (
  { readonly shape: number; readonly scale: number; readonly mean?: undefined } | ByMoments
);

export const TAIL_INDEX = positive(
  "shape",
  "The tail index: the smaller, the heavier. The mean is finite above 1, and the variance above 2.",
);

/** The Lomax law, moved to start at `min`. */
export function paretoLaw(shape: number, scale: number, min: number): Law {
  const meanExcess = shape > 1 ? scale / (shape - 1) : Infinity;
  const logGrowth = (x: number): number => Math.log1p((x - min) / scale);
  const atHazard = (hazard: number): number => min + scale * Math.expm1(hazard / shape);
  return continuousLaw({
    min,
    mean: min + meanExcess,
    variance: shape > 2 ? meanExcess * meanExcess * (shape / (shape - 2)) : Infinity,
    tail: { kind: "power", index: shape, scale },
    cdf: (x) => -Math.expm1(-shape * logGrowth(x)),
    survival: (x) => Math.exp(-shape * logGrowth(x)),
    density: (x) => (shape / scale) * Math.exp(-(shape + 1) * logGrowth(x)),
    quantile: (p) => atHazard(-Math.log1p(-p)),
    upperQuantile: (q) => atHazard(-Math.log(q)),
    stopLoss: (x) => meanExcess * Math.exp((1 - shape) * logGrowth(x)),
    sample: (random) => atHazard(random.exponential()),
  });
}

export const pareto: Family<Pareto> = {
  name: "pareto",
  category: "distribution",
  doc:
    "The Pareto distribution that starts at 0 (Lomax): `P(X > x) = (scale / (x + scale))^shape`, " +
    "with the mean `scale / (shape - 1)`. Give `shape` and `scale`, or else `mean` and `sd`. " +
    "For the one that starts at a least size, use `pareto1`.",
  example: "pareto(shape: 4, scale: 3)",
  parameters: [
    TAIL_INDEX,
    positive("scale", "The unit of size. It is not a least size: claims start at 0."),
    ...MOMENTS,
  ],
  alternatives: [
    ["shape", "scale"],
    ["mean", "sd"],
  ],
  check(spec) {
    if (spec.mean === undefined || spec.sd > spec.mean) return checkMoments("pareto", spec);
    const message =
      `\`sd\` is ${formatApart(spec.sd, spec.mean)}, but that of a \`pareto\` is always above its \`mean\`, which is ` +
      `${formatApart(spec.mean, spec.sd)}. For less spread, use \`gamma\` or \`lognormal\`.`;
    return [rangeError(["sd"], message)];
  },
  law(spec) {
    if (spec.mean === undefined) return paretoLaw(spec.shape, spec.scale, 0);
    const { mean, sd } = spec;
    const shape = 2 * (sd / (sd - mean)) * (sd / (sd + mean));
    return paretoLaw(shape, mean * (shape - 1), 0);
  },
};
