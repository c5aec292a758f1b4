import type { Parameter } from "../../catalog/entry";
import type { Random } from "../../numerics/random";
import { normalCdf, normalQuantile } from "../../numerics/special";
import type { Curve } from "../../numerics/tabulate";
import { axisRule, normalAxis } from "./axis";
import type { HiddenFactor } from "./factor";
import { whyNotNegative, type Family, type ScoreSampler } from "./family";

export interface Gaussian {
  readonly kind: "gaussian";
  readonly rho: number;
}

export function rhoParameter(copula: string): Parameter {
  return {
    name: "rho",
    type: "number",
    range: { atLeast: 0, atMost: 1 },
    rangeInside: { serial: { atLeast: -1, atMost: 1 } },
    whyNotLower: whyNotNegative(`${copula}(...)`),
    doc: "The correlation between any two claims' normal scores. 1 is comonotonic.",
  };
}

/** Standard normal scores, of which any two on one path have correlation `rho`. */
export function normalScores(rho: number, random: Random): ScoreSampler {
  const sharedWeight = Math.sqrt(rho);
  const ownWeight = Math.sqrt(1 - rho);
  let shared = 0;
  return {
    startPath(): void {
      shared = sharedWeight * random.normal();
    },
    nextScore: () => shared + ownWeight * random.normal(),
  };
}

const NORMAL: Curve = { low: -8.5, high: 8.5, at: normalCdf };

/** The shared part of the normal scores. */
export function normalFactor(rho: number): HiddenFactor {
  const [shared, own] = [Math.sqrt(rho), Math.sqrt(1 - rho)];
  return {
    rule: (level, negligible) =>
      rho === 0 ? [{ weight: 1, at: [0] }] : axisRule(normalAxis(own / shared), level, negligible),
    lines: () => [normalAxis(own / shared).line],
    score: (cdf, survival) => (cdf < 0.5 ? normalQuantile(cdf) : -normalQuantile(survival)),
    survivalGiven: (score, at) => normalCdf((shared * at[0] - score) / own),
    cdfGiven: (score, at) => normalCdf((score - shared * at[0]) / own),
    curveGiven: (at) => ({ curve: NORMAL, scale: -1 / own, shift: (shared * at[0]) / own }),
    isAffine: true,
    stride: (one, other) => Math.abs(one - other) / own,
  };
}

/** Kendall's tau of any elliptical copula. */
export function ellipticalTau(rho: number): number {
  return (2 * Math.asin(rho)) / Math.PI;
}

export const gaussian: Family<Gaussian> = {
  name: "gaussian",
  category: "dependence",
  doc:
    "The Gaussian copula, with the same correlation `rho` between any two claims. Neither extreme is tied. " +
    "Kendall's tau is 2 arcsin(ρ) / π.",
  example: "gaussian(rho: 0.4)",
  parameters: [rhoParameter("gaussian")],
  samplingCost: 2,
  association({ rho }) {
    const tail = rho === 1 ? 1 : 0;
    return { tau: ellipticalTau(rho), lowerTail: tail, upperTail: tail };
  },
  isIndependent: ({ rho }) => rho === 0,
  sharedChance: ({ rho }) => (rho === 1 ? 1 : undefined),
  factor: ({ rho }) => normalFactor(rho),
  sampler: ({ rho }, law, random) => ({
    ...normalScores(rho, random),
    claimAt: (score) => (score < 0 ? law.quantile(normalCdf(score)) : law.upperQuantile(normalCdf(-score))),
  }),
};
