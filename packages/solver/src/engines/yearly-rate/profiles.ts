// Ruin as a function of the capital, at each horizon. The last year, or part of one, comes first, and then
//
//   V(T + 1) = V(1) + the mean of V(T) at the end of a year without ruin.
import { checkDeadline } from "../../numerics/deadline";
import { distinctAscending, sum } from "../../numerics/lists";
import { addScaled } from "../../numerics/small-arrays";
import { decayLength, ruinByOneClaim, yearlyProfit, type Book } from "./book";
import { KnownImages } from "./known-images";
import { readAt } from "./mesh";
import { Resolvent, type Equation } from "./resolvent";
import type { Year } from "./year";

export interface Profile {
  readonly series: Float64Array;
  /** What was left out on the way, apart from the errors of the mesh and of the year. */
  readonly error: number;
}

/** Each year may leave out `negligible`. The profiles of a few shorter horizons are among those returned. */
export function finiteProfiles(
  year: Year,
  horizons: readonly number[],
  negligible: number,
  deadline: number,
): Map<number, Profile> {
  // Horizons such as 1.1 and 2.1 share their last part, but for rounding.
  const lastPart = (horizon: number): number =>
    horizon <= 1 ? horizon : Number((horizon + 1 - Math.ceil(horizon)).toFixed(14)) || Number.EPSILON;
  const parts = distinctAscending([...horizons.map(lastPart), Math.min(1, horizons[horizons.length - 1])]);
  const starts = year.ruinWithin(parts);
  const images = new KnownImages((series) => year.meanAtEnd(series), negligible);
  const profiles = new Map<number, Profile>();
  parts.forEach((part, i) => {
    let [series, years] = [starts[i], 1];
    if (part === 1) profiles.set(1, { series, error: negligible });
    for (const horizon of horizons.filter((one) => lastPart(one) === part)) {
      for (; years < Math.ceil(horizon); years++) {
        checkDeadline(deadline);
        addScaled((series = images.of(series)), starts[parts.length - 1], 1);
      }
      profiles.set(horizon, { series, error: 2 * years * negligible });
    }
  });
  return profiles;
}

/** Light tails take 10 to 30 steps. */
const MOST_STEPS = 120;
/** Ruin from this share of the top is a bound on what the top cuts off, unless the tail is heavy. */
const UNDER_TOP = 1 / 16;

/** Over all time, V is its own year before. `allowed` is the error to aim at. */
export function lastingProfile(book: Book, equation: Equation, year: Year, allowed: number): Profile {
  const { mesh } = equation;
  const [profit, length] = [yearlyProfit(book), decayLength(book, book.funds)];
  // A year changes little far from 0, so iterating would be slow. There, the book is like a Poisson one of its mean.
  const poisson = new Resolvent(equation, book.mean, 0);
  const overAllTime = (yearly: Float64Array): Float64Array => {
    const total = yearly.slice();
    poisson.solve(total);
    addScaled(total, yearly, 1);
    return total;
  };
  const images = new KnownImages((yearly) => {
    const total = overAllTime(yearly);
    return year.meanAtEnd(total).map((mean, j) => yearly[j] + mean - total[j]);
  }, 0);
  // A miss counts for each year that the surplus spends in its panel.
  const years = mesh.edges.slice(1).map((end) => 1 + (end + Math.min(end, length)) / profit);

  const [first] = year.ruinWithin([1]);
  let [best, steps] = [{ point: first, error: first.some((term) => term !== 0) ? Infinity : 0 }, 0];
  for (const { point, miss } of images.fixedPoints(first)) {
    const error = sum([...miss].map((term, j) => Math.abs(term) * years[Math.floor(j / mesh.terms)]));
    if (error < best.error) best = { point, error };
    if (error <= allowed || ++steps === MOST_STEPS) break;
  }
  const series = overAllTime(best.point);
  const nearTop = Math.abs(readAt(mesh, series, UNDER_TOP * book.top).value);
  return { series, error: best.error + nearTop + 2 * ruinByOneClaim(book, book.top) };
}
