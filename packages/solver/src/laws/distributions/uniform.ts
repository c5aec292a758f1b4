import { rangeError } from "../../catalog/findings";
import { formatApart } from "../../numerics/format";
import { expRemainder } from "../../numerics/remainders";
import { continuousLaw } from "./continuous";
import { nonNegative, positive, type Family } from "./family";
import type { Law } from "./law";
import { cumulantMgf, type Mgf } from "./mgf";

export interface Uniform {
  readonly kind: "uniform";
  readonly min: number;
  readonly max: number;
}

function uniformMgf(min: number, max: number): Mgf {
  /** log(sinh(y) / y), for y half the width times r. */
  function centred(r: number): number {
    const y = (Math.abs(r) * (max - min)) / 2;
    if (y > 2) return y + Math.log(-Math.expm1(-2 * y) / (2 * y));
    let series = 0;
    for (let k = 25; k > 1; k -= 2) series = ((1 + series) * y * y) / (k * (k - 1));
    return Math.log1p(series);
  }
  function log(r: number): number {
    const y = -Math.abs(r) * (max - min);
    return (
      r * (r > 0 ? max : min) + (y < -1 ? Math.log(Math.expm1(y) / y) : y && Math.log1p(expRemainder(y) / y))
    );
  }
  return cumulantMgf(Infinity, log, centred);
}

function uniformLaw({ min, max }: Uniform): Law {
  const width = max - min;
  return continuousLaw({
    min,
    mean: (min + max) / 2,
    variance: (width * width) / 12,
    tail: { kind: "bounded", max },
    mgf: () => uniformMgf(min, max),
    cdf: (x) => (x - min) / width,
    survival: (x) => (max - x) / width,
    density: () => 1 / width,
    quantile: (p) => min + p * width,
    upperQuantile: (q) => max - q * width,
    stopLoss: (x) => (max - x) ** 2 / (2 * width),
    sample: (random) => min + width * random.uniform(),
  });
}

export const uniform: Family<Uniform> = {
  name: "uniform",
  category: "distribution",
  doc: "All sizes from `min` to `max` are equally likely: `P(X > x) = (max - x) / (max - min)`.",
  example: "uniform(min: 0, max: 2)",
  parameters: [nonNegative("min", "The least size."), positive("max", "The largest size.")],
  check({ min, max }) {
    if (min < max) return [];
    const fault = `\`max\` is ${formatApart(max, min)}, but it must be above \`min\`, which is ${formatApart(min, max)}.`;
    return [rangeError(["max"], min === max ? `${fault} For a single size, use \`constant\`.` : fault)];
  },
  law: uniformLaw,
};
