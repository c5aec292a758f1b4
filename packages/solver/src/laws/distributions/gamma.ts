import gammaincinv from "@stdlib/math-base-special-gammaincinv";
import { gammaP, gammaQ, poissonMass } from "../../numerics/special";
import { continuousLaw, seriesPowers } from "./continuous";
import { exponentialLaw } from "./exponential";
import { checkMoments, MOMENTS, positive, type ByMoments, type Family } from "./family";
import { smoothQuantiles } from "./inversion";
import type { Law } from "./law";
import { gammaMgf } from "./mgf";
import { erlangPhases } from "./phases";

export type GammaArguments = { readonly shape: number } & (
  | { readonly scale: number; readonly rate?: undefined }
  | { readonly rate: number; readonly scale?: undefined }
);

export type Gamma = { readonly kind: "gamma" } & (
  (GammaArguments & { readonly mean?: undefined }) | ByMoments
);

export function gammaLaw(spec: GammaArguments): Law {
  const { shape } = spec;
  const scale = spec.scale === undefined ? 1 / spec.rate : spec.scale;
  const rate = spec.rate ?? 1 / scale;
  if (shape === 1) return exponentialLaw(scale, rate);
  const cdf = (x: number): number => gammaP(shape, x / scale);
  const survival = (x: number): number => gammaQ(shape, x / scale);
  const density = (x: number): number =>
    x > 0 ? (shape * poissonMass(shape, x / scale)) / x : shape < 1 ? Infinity : 0;
  // The library's inverse can be wrong in its first digits far in a tail, so it is only a first guess.
  const guess = (p: number, q: number): number => scale * gammaincinv(Math.min(p, q), shape, q < p);
  return continuousLaw({
    mean: shape * scale,
    variance: shape * scale * scale,
    tail: { kind: "light", rate },
    originPowers: seriesPowers(shape, 1),
    mgf: () => gammaMgf(shape, rate),
    phases: () => erlangPhases(shape, rate),
    cdf,
    survival,
    density,
    ...smoothQuantiles({ cdf, survival, density }, guess),
    stopLoss: (x) => (shape * scale - x) * survival(x) + shape * scale * poissonMass(shape, x / scale),
    sample: (random) => scale * random.gamma(shape),
  });
}

export const gamma: Family<Gamma> = {
  name: "gamma",
  category: "distribution",
  doc:
    "The gamma distribution, with a density proportional to `x^(shape - 1) exp(-x / scale)` " +
    "and the mean `shape * scale`. Give `shape` with `scale` or `rate`, or else `mean` and `sd`. Its tail is light.",
  example: "gamma(shape: 2, scale: 0.5)",
  parameters: [
    positive("shape", "One over the squared coefficient of variation. A shape of 1 is the exponential."),
    positive("scale", "The mean divided by the shape."),
    positive("rate", "One over the scale."),
    ...MOMENTS,
  ],
  alternatives: [
    ["shape", "scale"],
    ["shape", "rate"],
    ["mean", "sd"],
  ],
  check: (spec) => checkMoments("gamma", spec),
  law: (spec) =>
    gammaLaw(
      spec.mean === undefined
        ? spec
        : { shape: (spec.mean / spec.sd) ** 2, scale: spec.sd * (spec.sd / spec.mean) },
    ),
};
