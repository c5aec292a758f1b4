import type { Law } from "../../laws/distributions";
import { eliminate, exitRate } from "../../laws/distributions/phase-chain";
import type { Phases } from "../../laws/distributions/phases";
import { checkDeadline } from "../../numerics/deadline";
import { sum } from "../../numerics/lists";
import { added, product, rowTimes, type Matrix, type Vector } from "../../numerics/matrix";
import { marginOf, type RandomWalk } from "../../process/random-walk";

/** The first fall of the surplus under its starting level. Its size is phase-type, with the claims' rates. */
export interface Ladder {
  /** The probability that the level is passed in each phase of a claim. */
  readonly initial: Vector;
  /** The probability that it is never passed, to its own relative precision. */
  readonly escape: number;
  /** Relative errors. */
  readonly initialError: number;
  readonly escapeError: number;
}

/** Each doubles the depth of surplus that is accounted for. */
const MAX_DOUBLINGS = 1100;

/** The inverse of the matrix with minus `links` off its diagonal whose rows add up to `rowSums`. */
function inverse(links: Matrix, rowSums: Vector): Matrix {
  const solve = eliminate(links, rowSums);
  if (!solve) throw new RangeError("The rates of the phases are too far apart to compute with.");
  const columns = links.map((_, j) => solve(links.map((_, i) => Number(i === j))));
  return columns.map((_, i) => columns.map((column) => column[i]));
}

/**
 * How the surplus leaves a strip of levels. It enters at the bottom in a phase of a wait, and `rises` through or
 * `returns`; or at the top in a phase of a claim, and `falls` through or `recovers`.
 */
interface Strip {
  readonly rises: Matrix;
  readonly returns: Matrix;
  readonly recovers: Matrix;
  readonly falls: Matrix;
}

/** Where the surplus goes next, among the phases of a wait and then those of a claim. Steps of size 0 are skipped. */
function nextPhases(
  wait: Law,
  waits: Phases,
  claim: Law,
  claims: Phases,
): Record<"afterWait" | "afterClaim", Vector> {
  const [noWait, noClaim] = [wait.cdf(0), claim.cdf(0)];
  const something = wait.survival(0) + noWait * claim.survival(0);
  const weighted = (ofWait: number, ofClaim: number): Vector => [
    ...waits.initial.map((p) => (ofWait * p) / something),
    ...claims.initial.map((p) => (ofClaim * p) / something),
  ];
  return { afterWait: weighted(noClaim, 1), afterClaim: weighted(1, noWait) };
}

/** The Cayley transform (I - gA)^-1 (I + gA) of the generator A, whose first `count` phases are those of a wait. */
function firstStrip(generator: Matrix, count: number): Strip {
  const step = 0.5 / Math.max(...generator.map((row, i) => -row[i]));
  const jump = generator.map((row, i) => row.map((rate, j) => Number(i === j) + step * rate));
  const whole = product(
    inverse(
      jump,
      jump.map(() => 1),
    ),
    jump,
  );
  const [waits, claims] = [whole.slice(0, count), whole.slice(count)];
  return {
    rises: waits.map((row) => row.slice(0, count)),
    returns: waits.map((row) => row.slice(count)),
    recovers: claims.map((row) => row.slice(0, count)),
    falls: claims.map((row) => row.slice(count)),
  };
}

/** Passing through, and turning back from, two strips in a row. The `other` pair is for the opposite direction. */
function stacked(through: Matrix, back: Matrix, otherThrough: Matrix, otherBack: Matrix): [Matrix, Matrix] {
  const out = product(back, otherThrough);
  const leaving = through.map((row, i) => sum(row) + sum(out[i]));
  const atJoin = product(through, inverse(product(back, otherBack), leaving));
  const [passed, turned] = [product(atJoin, through), added(back, product(atJoin, out))];
  // Rounding in the total of 1 would double with every step.
  const totals = passed.map((row, i) => sum(row) + sum(turned[i]));
  const restored = (matrix: Matrix): Matrix => matrix.map((row, i) => row.map((entry) => entry / totals[i]));
  return [restored(passed), restored(turned)];
}

/** The doubling algorithm for a fluid queue, with pivots from row sums, so that nothing is subtracted. */
function deepestStrip(first: Strip, deadline: number): { strip: Strip; doublings: number } {
  let strip = first;
  for (let doublings = 1; doublings <= MAX_DOUBLINGS; doublings++) {
    checkDeadline(deadline);
    const [rises, returns] = stacked(strip.rises, strip.returns, strip.falls, strip.recovers);
    const [falls, recovers] = stacked(strip.falls, strip.recovers, strip.rises, strip.returns);
    strip = { rises, returns, recovers, falls };
    // What is still missing from `returns` has to fall through the whole strip.
    const least = Math.min(...returns.flat().filter((entry) => entry > 0), 1);
    if (falls.every((row) => sum(row) <= Number.EPSILON * least)) return { strip, doublings };
  }
  throw new RangeError("The rates of the phases are too far apart to compute with.");
}

/** For a walk with a net profit, and claims and waits that are not always 0. */
export function ladderOf(
  walk: RandomWalk,
  claims: Phases,
  wait: Law,
  waits: Phases,
  deadline: number,
): Ladder {
  const margin = marginOf(walk, wait);
  const exits = claims.rates.map(exitRate);
  const count = waits.initial.length;
  const rounding = 4 * (count + exits.length) * Number.EPSILON;
  if (wait.exponentialRate !== undefined) {
    const earned = walk.premium * wait.mean;
    const initial = rowTimes(claims.initial, inverse(claims.rates, exits)).map((time) => time / earned);
    const escapeError = rounding + margin.error / margin.value;
    return { initial, escape: margin.value / earned, initialError: rounding, escapeError };
  }

  // Time is counted in money: a wait raises the surplus, and a claim lowers it, at unit speed.
  const { afterWait, afterClaim } = nextPhases(wait, waits, walk.claims, claims);
  const generator = [
    ...waits.rates.map((row, i) =>
      afterWait.map((p, j) => ((row[j] ?? 0) + exitRate(row, i) * p) / walk.premium),
    ),
    ...claims.rates.map((row, i) => afterClaim.map((p, j) => (row[j - count] ?? 0) + exits[i] * p)),
  ];
  const { strip, doublings } = deepestStrip(firstStrip(generator, count), deadline);
  const start = afterClaim.slice(0, count);
  const initialError = rounding * (4 + doublings);
  return {
    initial: rowTimes(start, strip.returns).map((p, j) => p + afterClaim[count + j]),
    escape: sum(rowTimes(start, strip.rises)),
    initialError,
    escapeError: initialError + rounding * (1 + walk.claims.mean / margin.value),
  };
}
