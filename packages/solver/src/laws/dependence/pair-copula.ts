import { clayton } from "./clayton";
import { frank } from "./frank";
import { gumbel } from "./gumbel";
import { joe } from "./joe";
import { claytonPair, frankPair, gumbelPair, joePair } from "./pairs/archimedean";
import { gaussianPair, studentPair } from "./pairs/elliptical";
import { INDEPENDENT_PAIR, OPPOSITE_PAIR, repeatingPair } from "./pairs/frechet";
import { inside, reflect, rotate, type Pair } from "./pairs/pair";
import type { Serial } from "./spec";

/**
 * The copula of one claim's uniform U and the next one's V. The arguments `uAbove` and `vAbove` are 1 - u and
 * 1 - v, for a caller who has more of their digits than a subtraction leaves.
 */
export interface PairCopula {
  /** False where the next claim may be a function of the last: `logDensity` then throws. */
  readonly hasDensity: boolean;
  /** P(U <= u, V <= v), to about 1e-15 absolute. */
  cdf(u: number, v: number, uAbove?: number, vAbove?: number): number;
  logDensity(u: number, v: number, uAbove?: number, vAbove?: number): number;
  /** P(V <= v | U = u). */
  conditional(v: number, u: number, vAbove?: number, uAbove?: number): number;
  /** P(V > v | U = u), without losing a small value. */
  conditionalSurvival(v: number, u: number, vAbove?: number, uAbove?: number): number;
}

/** No double can show dependence this weak. */
const NEGLIGIBLE = 1e-100;

/** The mathematics of the copula inside `serial`. */
export function pairOf({ copula }: Serial): Pair {
  const turned = (pair: Required<Pair>): Pair =>
    "rotated" in copula && copula.rotated ? rotate(pair) : pair;
  switch (copula.kind) {
    case "independent":
      return INDEPENDENT_PAIR;
    case "comonotonic":
      return repeatingPair(1);
    case "common_shock":
      return copula.p === 0 ? INDEPENDENT_PAIR : repeatingPair(copula.p ** 2);
    case "clayton": {
      const { tau = 0 } = copula;
      const theta = copula.theta ?? (tau < 0 ? (2 * tau) / (1 - tau) : clayton.theta(copula));
      if (theta === -1) return OPPOSITE_PAIR;
      return Math.abs(theta) < NEGLIGIBLE ? INDEPENDENT_PAIR : turned(claytonPair(theta));
    }
    case "gumbel":
      return gumbel.isIndependent(copula) ? INDEPENDENT_PAIR : turned(gumbelPair(gumbel.theta(copula)));
    case "joe":
      return joe.isIndependent(copula) ? INDEPENDENT_PAIR : turned(joePair(joe.theta(copula)));
    case "frank": {
      // Between two claims this copula is its own rotation, and a change of sign reflects it.
      const { tau = 0 } = copula;
      const theta = copula.theta ?? Math.sign(tau) * frank.theta({ kind: "frank", tau: Math.abs(tau) });
      if (Math.abs(theta) < NEGLIGIBLE) return INDEPENDENT_PAIR;
      return theta > 0 ? frankPair(theta) : reflect(frankPair(-theta));
    }
    case "gaussian":
    case "student":
      if (Math.abs(copula.rho) === 1) return copula.rho > 0 ? repeatingPair(1) : OPPOSITE_PAIR;
      if (copula.kind === "student") return studentPair(copula.rho, copula.df);
      return copula.rho === 0 ? INDEPENDENT_PAIR : gaussianPair(copula.rho);
  }
}

export function pairCopulaOf(spec: Serial): PairCopula {
  const pair = pairOf(spec);
  return {
    hasDensity: pair.logDensity !== undefined,
    cdf(u, v, uAbove = 1 - u, vAbove = 1 - v) {
      if (u <= 0 || v <= 0) return 0;
      if (uAbove <= 0 || vAbove <= 0) return Math.min(u, v, 1);
      return Math.max(0, Math.min(u, v, pair.cdf(inside(u, uAbove), inside(v, vAbove))));
    },
    logDensity(u, v, uAbove = 1 - u, vAbove = 1 - v) {
      if (!pair.logDensity) throw new RangeError(`This ${spec.copula.kind} copula has no density.`);
      return pair.logDensity(inside(u, uAbove), inside(v, vAbove));
    },
    conditional(v, u, vAbove = 1 - v, uAbove = 1 - u) {
      if (v <= 0 || vAbove <= 0) return v <= 0 ? 0 : 1;
      return pair.conditional(inside(v, vAbove), inside(u, uAbove)).below;
    },
    conditionalSurvival(v, u, vAbove = 1 - v, uAbove = 1 - u) {
      if (v <= 0 || vAbove <= 0) return v <= 0 ? 1 : 0;
      return pair.conditional(inside(v, vAbove), inside(u, uAbove)).above;
    },
  };
}
