// The times of claims whose number is drawn for each year. They come in order, one draw each, and no count is stored.
import { normalise } from "../../laws/distributions/family";
import { indexPicker } from "../../laws/distributions/inversion";
import { sizeOf, type YearlyCounts } from "../../model/yearly-counts";
import type { Random } from "../../numerics/random";

interface TimesInYear {
  startYear(): void;
  /** The next time, from the year's start. One of 1 or more ends the year. */
  after(previous: number): number;
}

export function timesInYear(count: YearlyCounts, random: Random): TimesInYear {
  if (count.kind === "negative_binomial") {
    // Given a gamma rate, the year's claims are Poisson.
    const size = sizeOf(count);
    let meanWait = 0;
    return {
      startYear: () => (meanWait = size / (count.mean * random.gamma(size))),
      after: (previous) => previous + meanWait * random.exponential(),
    };
  }
  // A policy's claim falls uniformly on a stretch of 1 / p years, and so within the year with probability p.
  const reach = count.kind === "binomial" ? 1 / count.p : 1 - Number.EPSILON;
  const pick = count.kind === "counts" ? indexPicker(normalise(count.probabilities)) : () => 0;
  const values = count.kind === "counts" ? count.values : [count.size];
  let left = 0;
  return {
    startYear: () => (left = values[pick(random.uniform())]),
    // The least of `left` uniform times in what remains.
    after: (previous) =>
      left === 0 ? 1 : previous - (reach - previous) * Math.expm1(-random.exponential() / left--),
  };
}

export function yearByYear(times: TimesInYear, horizon: number): { first(): number; next(): number } {
  let [year, inYear] = [0, 0];
  const next = (): number => {
    while (!((inYear = times.after(inYear)) < 1)) {
      if (++year >= horizon) return Infinity;
      inYear = 0;
      times.startYear();
    }
    return year + inYear;
  };
  return {
    first() {
      year = inYear = 0;
      times.startYear();
      return next();
    },
    next,
  };
}
