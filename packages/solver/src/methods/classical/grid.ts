import { SMALLEST } from "../../engines/grid/blend";
import { discretise, roundClaims } from "../../engines/grid/discretise";
import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import { lawOf } from "../../laws/distributions";
import { checkDeadline } from "../../numerics/deadline";
import { expectedCount, poissonRate, steadyClaims } from "../../process/claim-stream";
import { constantPremiumRate } from "../../process/income";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { aggregateOf, type Aggregate, type Intensity } from "./panjer";
import { lastLevel, type Query } from "./query";
import { integrateClaims } from "./varying-claims";

export interface GridChoice {
  readonly span: number;
  /** Whether all claims that can be paid are multiples of the span. */
  readonly isOwnLattice: boolean;
  /** Whether convolutions may go by Fourier transforms. */
  readonly fast: boolean;
}

/** A problem's claims on the multiples of a span. */
export class Grid {
  readonly span: number;
  readonly fast: boolean;
  readonly deadline: number;
  /** The points that any query can reach. */
  readonly size: number;
  /** The time in which the premium brings in one span. NaN unless its rate is constant. */
  readonly step: number;
  /** The intensity of one unit of time, and the expected claims in it in spans, unless the claims vary. */
  readonly steady?: { readonly intensity: Intensity; readonly mean: number };
  /** The error in a probability from integrating claims that vary in time. */
  readonly integrationError: number = 0;
  /** The share of one probability from Panjer's recursion that rounding may take. */
  readonly termRounding: number;
  private readonly cumulative?: ReadonlyMap<number, Intensity>;
  private readonly share: number;
  private latest?: { readonly duration: number; readonly aggregate: Aggregate };

  constructor(problem: RuinProblem, choice: GridChoice, queries: readonly Query[]) {
    const { process } = problem;
    const { span } = choice;
    const horizon = longestHorizon(problem);
    const size = queries.reduce((most, query) => Math.max(most, lastLevel(query) + 1), 1);
    [this.span, this.fast, this.deadline, this.size] = [span, choice.fast, problem.deadline, size];
    this.step = span / (constantPremiumRate(process, horizon) || NaN);

    const tailOf = (law: ClaimLaw): Float64Array => {
      const tail = new Float64Array(size);
      // Claims over the funds may lie off their own lattice, and must stay over the funds.
      tail.set(choice.isOwnLattice ? roundClaims(law, span, size, "up") : discretise(law, span, size));
      return tail;
    };
    const [rate, claims] = [poissonRate(process), steadyClaims(process)];
    if (rate !== undefined && claims !== undefined) {
      const law = lawOf(claims);
      const intensity = tailOf(claimLawOf(law)).map((over) => rate * over);
      this.steady = { intensity, mean: (rate * law.mean) / span };
    } else {
      const times = [...new Set(queries.map((query) => query.times))].flat();
      const integrated = integrateClaims(problem, times, tailOf);
      [this.cumulative, this.integrationError] = [integrated.cumulative, integrated.integrationError];
    }

    const load = horizon === Infinity ? 0 : expectedCount(process, horizon)(horizon);
    const steps = queries.reduce((most, { times }) => Math.max(most, times.length), 0);
    // Periods that differ by the rounding of their ends count as equal, which adds up unless the step is known.
    const drift = Number.isNaN(this.step) ? steps * load : 0;
    this.termRounding = Number.EPSILON * (8 + Math.sqrt(size) + load);
    this.share = Number.EPSILON * ((8 + Math.sqrt(size)) * (steps + load + 8) + drift);
  }

  /** The error of a result whose terms, without their signs, add up to `magnitude`. */
  rounding(magnitude: number): number {
    return this.share * Math.abs(magnitude) + this.integrationError + SMALLEST;
  }

  isWholeStep(from: number, to: number): boolean {
    return Math.abs(to - from - this.step) <= 8 * Number.EPSILON * to;
  }

  /** Between two of the queries' times, on the first `count` points. */
  intensity(from: number, to: number, count: number = this.size): Intensity {
    checkDeadline(this.deadline);
    if (this.steady) return this.steady.intensity.subarray(0, count).map((over) => over * (to - from));
    const [before, after] = [from, to].map((time) => this.cumulative?.get(time) as Intensity);
    return after.subarray(0, count).map((over, j) => over - before[j]);
  }

  /** The claims of one period. Equal periods in a row give the same object. */
  aggregate(from: number, to: number): Aggregate {
    checkDeadline(this.deadline);
    if (from === to) return { masses: Float64Array.of(1), tail: new Float64Array(this.size), tailError: 0 };
    if (!this.steady) return aggregateOf(this.intensity(from, to), this.deadline);
    const duration = this.isWholeStep(from, to) ? this.step : to - from;
    if (!this.latest || Math.abs(this.latest.duration - duration) > 2 * Number.EPSILON * to) {
      this.latest = { duration, aggregate: aggregateOf(this.intensity(0, duration), this.deadline) };
    }
    return this.latest.aggregate;
  }
}
