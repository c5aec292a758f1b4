import type { Random } from "../../../numerics/random";

/** A probability with its complement, so that both keep their digits. */
export interface Level {
  readonly below: number;
  readonly above: number;
}

/** The copula of two uniforms U and V, at levels strictly between 0 and 1. */
export interface Pair {
  cdf(u: Level, v: Level): number;
  /** Left out where the copula has no density. */
  logDensity?(u: Level, v: Level): number;
  /** Draws V given U = u. */
  next(u: Level, random: Random): Level;
}

/** Keeps a level off 0 and 1, where scores are infinite. */
export function inside(below: number, above: number): Level {
  return { below: Math.max(below, 1e-300), above: Math.max(above, 1e-300) };
}

export function flip({ below, above }: Level): Level {
  return { below: above, above: below };
}

export function logOf({ below, above }: Level): number {
  return below < 0.5 ? Math.log(below) : Math.log1p(-above);
}

export function levelOfLog(log: number): Level {
  return { below: Math.exp(log), above: -Math.expm1(log) };
}

export function uniformLevel(random: Random): Level {
  const below = random.uniform();
  return { below, above: 1 - below };
}

/** The survival copula: that of 1 - U and 1 - V. */
export function rotate(pair: Required<Pair>): Required<Pair> {
  return {
    cdf: (u, v) => u.below - v.above + pair.cdf(flip(u), flip(v)),
    logDensity: (u, v) => pair.logDensity(flip(u), flip(v)),
    next: (u, random) => flip(pair.next(flip(u), random)),
  };
}

/** The copula of U and 1 - V. */
export function reflect(pair: Required<Pair>): Required<Pair> {
  return {
    cdf: (u, v) => u.below - pair.cdf(u, flip(v)),
    logDensity: (u, v) => pair.logDensity(u, flip(v)),
    next: (u, random) => flip(pair.next(u, random)),
  };
}
