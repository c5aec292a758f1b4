import { gammaP, gammaQ, poissonMass } from "../../numerics/special";

/** The numbers of claims whose terms are summed. None is, where `last` is under `first`. */
export interface Truncation {
  readonly first: number;
  readonly last: number;
  /** The terms left out add up to no more than this. */
  readonly bound: number;
}

export interface TruncationOptions {
  /** No more claims than this can be survived: n in (19). */
  readonly mostClaims?: number;
  /** Upper bounds on the chance of survival given 0, 1, ..., k* claims. It can only fall with more claims. */
  readonly survivalGiven?: readonly number[];
}

/** Past this, whole numbers near the mean cannot be searched. All terms are kept, and the callers refuse so many. */
const LARGEST_MEAN = 1e15;

/** The least whole number from `low` on at which `holds` does, for a test that stays true from there. */
function leastWhere(low: number, holds: (count: number) => boolean): number {
  let stride = 1;
  while (!holds(low + stride - 1)) [low, stride] = [low + stride, 2 * stride];
  for (stride /= 2; stride >= 1; stride /= 2) if (!holds(low + stride - 1)) low += stride;
  return low;
}

/**
 * The truncation points (18) and (19) of Dimitrova, Kaishev and Zhao (2016), where `meanCount` claims are expected.
 * Up to half of the `allowed` error goes to the low terms, and the rest to the high ones.
 */
export function truncationPoints(
  meanCount: number,
  allowed: number,
  { mostClaims = Infinity, survivalGiven = [1] }: TruncationOptions = {},
): Truncation {
  const refine = survivalGiven.length - 1;
  const atLeast = (count: number): number =>
    count <= 0 ? 1 : count === Infinity ? 0 : gammaP(count, meanCount);
  const under = (count: number): number =>
    count <= 0 ? 0 : count === Infinity ? 1 : gammaQ(count, meanCount);
  /** A bound on the terms from `from` up to, but without, `to`. */
  const between = (from: number, to: number): number => {
    const [start, end] = [Math.max(from, refine), Math.min(to, mostClaims + 1)];
    let sum = 0;
    for (let k = from; k < Math.min(end, refine); k++) sum += poissonMass(k, meanCount) * survivalGiven[k];
    if (start >= end) return sum;
    const mass = start > meanCount ? atLeast(start) - atLeast(end) : under(end) - under(start);
    return sum + survivalGiven[refine] * mass;
  };
  if (between(0, Infinity) <= allowed / 2) return { first: 0, last: -1, bound: between(0, Infinity) };
  if (!(meanCount < LARGEST_MEAN))
    return { first: 0, last: Math.min(mostClaims, 2 * meanCount, Number.MAX_VALUE), bound: 0 };
  const first = leastWhere(0, (count) => between(0, count + 1) > allowed / 2);
  const below = between(0, first);
  const end = leastWhere(first, (count) => below + between(count, Infinity) <= allowed);
  return { first, last: end - 1, bound: below + between(end, Infinity) };
}

/** The note of a row that says which terms it has. */
export function termsKept({ first, last }: Pick<Truncation, "first" | "last">): string {
  return last < first ? "No term is large enough to keep." : `Kept the terms for ${first} to ${last} claims.`;
}
