import { checkDeadline } from "../../numerics/deadline";
import { gammaP, poissonMass } from "../../numerics/special";
import type { Extent } from "./algorithm";
import { convolutionCost, Convolver } from "../../numerics/convolution";
import type { Grid } from "./grid";
import { withoutTrailing, type Intensity } from "./panjer";

/** The chance of the numbers of claims that are left out. */
export const NEGLECTED = 1e-30;

/** Poisson counts further than this from their mean have less than the neglected chance. */
function spreadOf(load: number): number {
  return 12 * Math.sqrt(load) + 48;
}

export function fewestClaims(load: number): number {
  return Math.max(0, Math.floor(load - spreadOf(load)));
}

export function mostClaims(load: number): number {
  return Math.ceil(load + spreadOf(load));
}

/** The sum of a fixed number of claims, each of at least one span. */
export class SumOfClaims {
  count = 0;
  masses: Float64Array;
  /** The total error in the masses from Fourier transforms. */
  noise = 0;
  /** The expected number of such claims in a unit of time. */
  readonly rate: number;
  private readonly claimTail: Float64Array;
  private readonly convolver: Convolver;

  /** For claims that do not vary in time. */
  constructor(private readonly grid: Grid) {
    const intensity = grid.steady?.intensity as Intensity;
    this.rate = intensity[0];
    const tail = (this.claimTail = intensity.map((over) => over / this.rate || 0));
    const claim = tail.map((over, j) => (j === 0 ? 0 : tail[j - 1] - over));
    this.convolver = new Convolver(withoutTrailing(claim), grid.fast);
    this.masses = new Float64Array(grid.size).fill(1, 0, 1);
  }

  /** The chance that the next claim is the one to take the sum over `level`. */
  chanceToPass(level: number): number {
    let sum = 0;
    for (let n = 0; n <= level; n++) sum += this.masses[n] * this.claimTail[level - n];
    return sum;
  }

  addClaim(): void {
    checkDeadline(this.grid.deadline);
    const { values, noise } = this.convolver.apply(this.masses, this.grid.size);
    this.masses = values;
    this.noise += noise * Math.sqrt(this.grid.size);
    this.count++;
  }
}

/** A law on the grid, with what ballots need of it. */
interface Totals {
  readonly masses: Float64Array;
  /** P(total <= n). */
  readonly atMost: Float64Array;
  /** E max(n - total, 0). */
  readonly shortfall: Float64Array;
}

/** Expectations under the total of the claims up to many times. */
export class Series {
  readonly values: Float64Array;
  private readonly weights: Float64Array;

  /** `term` is linear in the law. */
  constructor(
    readonly times: readonly number[],
    private readonly term: (totals: Totals, index: number) => number,
  ) {
    this.values = new Float64Array(times.length);
    this.weights = new Float64Array(times.length);
  }

  /** Adds the share of one more number of claims, starting from none. */
  add(totals: Totals, count: number, rate: number): void {
    const { times, weights, values } = this;
    for (let i = 0; i < times.length; i++) {
      const load = rate * times[i];
      if (Math.abs(count - load) > spreadOf(load)) continue;
      weights[i] = weights[i] > 0 ? (weights[i] * load) / count : poissonMass(count, load);
      values[i] += weights[i] * this.term(totals, i);
    }
  }
}

/** P(total > level) at a time, as a sum of positive terms. */
export interface Excess {
  readonly time: number;
  readonly level: number;
  value: number;
}

/**
 * Fills in the values by conditioning on the number of claims, so that one convolution for each number serves
 * every time. Returns the error that transforms and the neglected numbers may leave in any one of them.
 */
export function sumOverCounts(
  grid: Grid,
  series: readonly Series[],
  excesses: readonly Excess[] = [],
): number {
  const sum = new SumOfClaims(grid);
  const latest = [...series.flatMap(({ times }) => times), ...excesses.map(({ time }) => time)].reduce(
    (a, b) => Math.max(a, b),
  );
  const last = Math.min(grid.size - 1, mostClaims(sum.rate * latest));
  const [atMost, shortfall] = [new Float64Array(grid.size), new Float64Array(grid.size)];
  for (; ; sum.addClaim()) {
    const { masses, count, rate } = sum;
    atMost[0] = masses[0];
    for (let n = 1; n < grid.size; n++) {
      atMost[n] = atMost[n - 1] + masses[n];
      shortfall[n] = shortfall[n - 1] + atMost[n - 1];
    }
    for (const one of series) one.add({ masses, atMost, shortfall }, count, rate);
    for (const excess of excesses)
      excess.value += sum.chanceToPass(excess.level) * gammaP(count + 1, rate * excess.time);
    if (count === last) return sum.noise + NEGLECTED;
  }
}

export function countsCost({ size, width, counts }: Extent, fast: boolean): number {
  return counts * (convolutionCost(size, width, fast) + 40 * size);
}

/** E[1 - total / funds; total <= level], with the funds in spans. */
export function ballotTerm({ atMost, shortfall }: Totals, level: number, funds: number): number {
  return level === 0 ? atMost[0] : (shortfall[level] + (funds - level) * atMost[level]) / funds;
}

/** Survival from no capital over k whole steps and a part of one, for k under `count`: the ballot formula (2.15). */
export function ballots(step: number, part: number, count: number): Series {
  const times = Array.from({ length: count }, (_, k) => k * step + part);
  return new Series(times, (totals, k) => ballotTerm(totals, k, times[k] / step));
}
