// Claims that vary in time, under Poisson arrivals or yearly counts. With a_k the integral over a year of E[claim^k], and
// f_k the factorial cumulants of the year's count, the year's total has the cumulants
//
//   f_1 a_2 + f_2 a_1²        f_1 a_3 + 3 f_2 a_1 a_2 + f_3 a_1³
//
// Poisson arrivals have only the first terms, with the rate inside the integral. After constant waits, the cumulants of
// the claims on their dates simply add up.
import { isIndependent } from "../../laws/dependence";
import type { Law } from "../../laws/distributions";
import { compileFormula } from "../../laws/time/evaluate";
import { areYearly } from "../../model/arrivals";
import { checkDeadline } from "../../numerics/deadline";
import { sum } from "../../numerics/lists";
import { integrate, type Integral } from "../../numerics/quadrature";
import { lawByTime } from "../../process/claim-periods";
import { longRunRate, streamBreaks } from "../../process/claim-stream";
import type { Process } from "../../process/process";
import { claimsBy, setWait } from "../periods/schedule";
import { correlationOf, type Effort } from "./correlation";
import { beyondPoisson } from "./counts";
import { centralMoment, LAW_ERROR } from "./sizes";

/** Each year is integrated by itself. */
export const MOST_YEARS = 10_000;

/** Each date takes a law of its own, so that these take seconds. */
const MOST_DATES = 100_000;

/** Above the noise of a law's own moments. */
const RELATIVE_ERROR = 1e-10;
/** Two laws whose standardised quantiles agree at these chances above, to this share, differ only in place and scale. */
const [SHAPE_LEVELS, SAME_SHAPE] = [[0.9, 0.5, 0.1, 1e-2, 1e-4, 1e-8], 1e-9];

/** Whether the claims come after constant waits, on dates that can be taken one by one. */
export function isDated({ arrivals }: Process, horizon: number): boolean {
  const wait = setWait(arrivals);
  return wait !== undefined && claimsBy(wait, horizon) <= MOST_DATES;
}

/** An amount of the claims' law, for each of some independent stretches of time. */
interface Sums {
  /** The largest error of any so far, as a share of the sum over the stretches. */
  readonly error: number;
  /** The second factorial cumulant of a stretch's count, over the square of its mean. */
  readonly second: number;
  readonly effort: Effort;
  of(amountOf: (law: Law) => number): number[];
}

/** Each date has exactly one claim. */
function datedSums(line: Process, horizon: number, effort: Effort): Sums {
  const [wait, lawAt] = [setWait(line.arrivals) as number, lawByTime(line, horizon, true)];
  const of: Sums["of"] = (amountOf) =>
    Array.from({ length: claimsBy(wait, horizon) }, (_, k) => {
      checkDeadline(effort.deadline);
      return amountOf(lawAt(Math.min((k + 1) * wait, horizon)));
    });
  return { error: LAW_ERROR.variance, second: -1, effort, of };
}

/** The sums of an amount over the claims that are expected in each year, or in all the time for Poisson arrivals. */
class YearlySums implements Sums {
  error = LAW_ERROR.variance;
  /** The count's factorial cumulants over the powers of its mean. */
  readonly second: number = 0;
  readonly third: number = 0;
  private readonly edges: readonly number[];

  constructor(
    private readonly line: Process,
    private readonly horizon: number,
    readonly effort: Effort,
  ) {
    const { arrivals } = line;
    const years = areYearly(arrivals) ? Math.ceil(horizon) : 1;
    this.edges = [...Array.from({ length: years }, (_, year) => year), horizon];
    if (areYearly(arrivals))
      [this.second, this.third] = beyondPoisson(arrivals).map(
        (cumulant, k) => cumulant / (longRunRate(line) as number) ** (k + 2),
      );
  }

  of(amountOf: (law: Law) => number): number[] {
    const { line, horizon, edges } = this;
    const [lawAt, rateAt] = [lawByTime(line, horizon, false), compileFormula(longRunRate(line))];
    const density = (time: number): number => {
      checkDeadline(this.effort.deadline);
      return rateAt(time) && rateAt(time) * amountOf(lawAt(time));
    };
    const options = { relative: RELATIVE_ERROR, breaks: streamBreaks(line, horizon) };
    const years = edges.slice(1).map((end, year) => integrate(density, edges[year], end, options));
    const values = years.map(({ value }) => value);
    const error = sum(years.map((year) => year.error));
    if (error !== 0) this.error = Math.max(this.error, error / sum(values));
    return values;
  }
}

function squareOf({ mean, variance }: Law): number {
  return variance + mean ** 2;
}

function sumOfSquares(values: readonly number[]): number {
  return sum(values.map((value) => value ** 2));
}

function shapeOf(law: Law): number[] {
  return SHAPE_LEVELS.map((chance) => (law.upperQuantile(chance) - law.mean) / Math.sqrt(law.variance));
}

/** What the ties add to the variance. Undefined unless the claims keep their shape, as under inflation, and so one correlation. */
function tiedVariance(line: Process, sums: Sums): Integral | undefined {
  let first: { law: Law; shape: number[] } | undefined;
  let keepsShape = true;
  const spreads = sums.of((law) => {
    if (!keepsShape || law.variance === 0) return 0;
    const shape = shapeOf(law);
    first ??= { law, shape };
    keepsShape = first.shape.every(
      (size, k) => Math.abs(size - shape[k]) <= SAME_SHAPE * (1 + Math.abs(size)),
    );
    return Math.sqrt(law.variance);
  });
  if (!first) return { value: 0, error: 0 };
  const tie = keepsShape
    ? correlationOf(line.dependence, first.law, sum(sums.of(() => 1)), sums.effort)
    : undefined;
  const pairs = sum(spreads) ** 2 + sums.second * sumOfSquares(spreads);
  return (
    tie && {
      value: pairs * tie.value,
      error: pairs * (tie.error + (2 * sums.error + SAME_SHAPE) * tie.value),
    }
  );
}

export function datedMean(line: Process, horizon: number, effort: Effort): Integral {
  const sums = datedSums(line, horizon, effort);
  const value = sum(sums.of(({ mean }) => mean));
  return { value, error: sums.error * value };
}

export function varyingVariance(line: Process, horizon: number, effort: Effort): Integral | undefined {
  const onDates = isDated(line, horizon);
  const sums = onDates ? datedSums(line, horizon, effort) : new YearlySums(line, horizon, effort);
  const tied = isIndependent(line.dependence) ? { value: 0, error: 0 } : tiedVariance(line, sums);
  if (!tied) return undefined;
  if (onDates) {
    // Squares less squared means would lose the digits of claims that hardly vary.
    const own = sum(sums.of(({ variance }) => variance));
    return { value: own + tied.value, error: sums.error * own + tied.error };
  }
  const ofSizes = sum(sums.of(squareOf));
  const ofCount = sums.second && sums.second * sumOfSquares(sums.of(({ mean }) => mean));
  const error = sums.error * (ofSizes + 2 * Math.abs(ofCount)) + tied.error;
  return { value: Math.max(0, ofSizes + ofCount + tied.value), error };
}

/** For independent claims. */
export function varyingThird(line: Process, horizon: number, effort: Effort): Integral {
  if (isDated(line, horizon)) {
    const { of, error } = datedSums(line, horizon, effort);
    const thirds = of((law) => centralMoment(law, 3));
    const size = sum(thirds.map(Math.abs)) + sum(of(({ variance }) => variance ** 1.5));
    return { value: sum(thirds), error: error * size };
  }
  const sums = new YearlySums(line, horizon, effort);
  const [means, squares] = [sums.of(({ mean }) => mean), sums.of(squareOf)];
  const cubes = sums.of((law) => centralMoment(law, 3) + law.mean * (3 * law.variance + law.mean ** 2));
  const terms = cubes.flatMap((cube, year) => [
    cube,
    3 * sums.second * means[year] * squares[year],
    sums.third * means[year] ** 3,
  ]);
  return { value: sum(terms), error: 3 * sums.error * sum(terms.map(Math.abs)) };
}
