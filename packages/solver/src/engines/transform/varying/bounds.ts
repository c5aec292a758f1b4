// Exponential bounds on ruin and on survival. They settle the cells that are all but sure, and choose the tilt for rare ruin.
import type { ClaimTransform } from "../../../laws/laplace";
import { sum } from "../../../numerics/lists";
import type { Point } from "../exponent";
import { driftIn, expectedIn, type VaryingBook } from "./book";
import type { Outline } from "./outline";

/** The arguments that are tried are this factor apart. At worst that costs a sixth of the best exponent. */
const RUNG = 2 ** 0.25;
/** exp(600) leaves room in a double for the factors beside it. */
const LARGEST_POWER = 600;
/** They span a factor of a million, and a larger argument than that is no use. */
const MOST_RUNGS = 80;
/** The drift is sampled at so many steps of each stretch, for its lowest value. */
const SAMPLES = 4;

/** For each stretch, a bound on the exponent of the surplus at one real s. */
interface Rung {
  readonly s: number;
  readonly exponents: readonly number[];
}

/** Ruin falls with the capital at the rate `decay`, and at one point is at most `ceiling`. */
export interface Ceiling {
  readonly decay: number;
  readonly ceiling: number;
}

export function lowestOf(ceilings: readonly Ceiling[]): Ceiling {
  return ceilings.reduce((best, next) => (next.ceiling < best.ceiling ? next : best), {
    decay: 0,
    ceiling: 1,
  });
}

export class Bounds {
  /** At s < 0, from time 0 up to any time in the stretch. */
  private readonly falling: Rung[] = [];
  /** At s > 0, from time 0 up to its end. */
  private readonly rising: Rung[] = [];

  constructor(
    book: VaryingBook,
    private readonly outline: Outline,
    largestCapital: number,
  ) {
    const { stretches, whole, spread, fall } = outline;
    const parts = stretches.map((stretch) => {
      const { period, from, to, lump } = stretch;
      const [table, count, drift] = [book.tableIn(period), sum(stretch.counts), driftIn(stretch)];
      const samples = Array.from({ length: SAMPLES + 1 }, (_, k) =>
        book.at(period, from + ((to - from) * k) / SAMPLES, to - from),
      );
      const drifts = samples.map(driftIn);
      // The rate is monotone in a period, so it is highest at an end.
      const unevenness = Math.max(...samples.map(({ counts }) => sum(counts))) / count;
      // Between two samples the drift may dip further, but by less than it changes over all of them.
      const lowest = 2 * Math.min(...drifts) - Math.max(...drifts);
      return {
        unevenness,
        laws: table.around(from, to),
        count,
        lump,
        drift,
        lowest,
        doubt: count * (table.meanError + table.misfit),
      };
    });
    const rungAt = (s: number): Rung => {
      // Under 0, the argument magnifies the error of the fit to the far tail.
      const mostAt = (law: ClaimTransform): number =>
        law.at(s) + (s < 0 ? -4 * s * (law.continuous?.tiltedMisfit(-s, false) ?? 0) : 0);
      const values = new Map(whole.laws.map((law) => [law, mostAt(law)]));
      let [total, most] = [0, 0];
      const exponents = parts.map(({ unevenness, laws, count, lump, drift, lowest, doubt }) => {
        const curvature = count > 0 ? count * Math.max(...laws.map((law) => values.get(law) as number)) : 0;
        total += s * lump + Math.abs(s) * doubt;
        most = Math.max(most, total + (curvature && curvature * unevenness) + s * lowest);
        total += curvature + s * drift;
        return s < 0 ? most : total;
      });
      return { s, exponents };
    };
    const steepest = LARGEST_POWER / Math.max(...whole.laws.map(({ cap }) => cap));
    for (let s = steepest; s * largestCapital > 1 && this.falling.length < MOST_RUNGS; s /= RUNG)
      this.falling.push(rungAt(-s));
    // Past the top, the chance of no claim is all that is left.
    const top = (10 * sum(whole.counts)) / expectedIn(whole);
    for (let s = 1 / spread; fall > spread && s < top && this.rising.length < MOST_RUNGS; s *= RUNG)
      this.rising.push(rungAt(s));
  }

  /** By Doob's inequality. */
  ceilings({ capital, horizon }: Point): Ceiling[] {
    const last = this.outline.stretches.findLastIndex(({ from }) => from < horizon);
    return this.falling.map(({ s, exponents }) => ({
      decay: -s,
      ceiling: Math.exp(exponents[last] + s * capital),
    }));
  }

  /** Survival is at most the chance that the funds cover all the claims at one time, and that has Chernoff's bound. */
  mostSurvival({ capital, horizon }: Point): number {
    const ended = this.outline.stretches.findLastIndex(({ to }) => to <= horizon) + 1;
    const logs = this.rising.map(
      ({ s, exponents }) => s * capital + Math.min(Infinity, ...exponents.slice(0, ended)),
    );
    return Math.exp(Math.min(0, ...logs));
  }
}
