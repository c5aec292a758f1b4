import { clayton } from "./clayton";
import { frank } from "./frank";
import { gumbel } from "./gumbel";
import { joe } from "./joe";
import { claytonPair, frankPair, gumbelPair, joePair } from "./pairs/archimedean";
import { gaussianPair, studentPair } from "./pairs/elliptical";
import { INDEPENDENT_PAIR, OPPOSITE_PAIR, repeatingPair } from "./pairs/frechet";
import { inside, reflect, rotate, type Level, type Pair } from "./pairs/pair";
import type { Serial } from "./spec";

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

/** P(U <= u, V <= v) for the uniforms of two claims in a row, also at 0 and 1, to about 1e-15 absolute. */
export function pairCdfOf(spec: Serial): (u: Level, v: Level) => number {
  const pair = pairOf(spec);
  return (u, v) => {
    if (u.below <= 0 || v.below <= 0) return 0;
    if (u.above <= 0 || v.above <= 0) return Math.min(u.below, v.below, 1);
    return Math.max(
      0,
      Math.min(u.below, v.below, pair.cdf(inside(u.below, u.above), inside(v.below, v.above))),
    );
  };
}
