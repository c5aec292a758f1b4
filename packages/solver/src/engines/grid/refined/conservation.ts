// The slices of time must give back the expected claims.
//
// A grid holds the claims steady on each slice. Grids that all miss the same moment agree with each other, so their
// extrapolation cannot tell. Sums over the slices whose true values are known can: they are extrapolated like the
// probability, and a sum that is further from its integral than its own error allows shows that the grids deceive.

import type { Law } from "../../../laws/distributions/law";
import { meanBetween } from "../../../laws/retained/layer-law";
import { compileFormula, type TimeFunction } from "../../../laws/time/evaluate";
import { sum } from "../../../numerics/lists";
import { integrate, type Integral } from "../../../numerics/quadrature";
import type { Level } from "../../../numerics/refinement/extrapolation";
import { FEWEST_LEVELS, limitOf } from "../../../numerics/refinement/limit";
import { lawByTime } from "../../../process/claim-periods";
import { expectedCount, longRunRate, type ClaimStream } from "../../../process/claim-stream";
import type { Layout } from "./layout";
import type { Stretch } from "./stretches";

/** The share of a total that the check resolves. It is after gross misses, which a rough integral shows. */
const RESOLUTION = 1e-7;
/** An edge of the claims may pass the funds only at its peak, which ends a piece. Integrals are cut at these shares from there. */
const NEAR_ENDS = [1e-2, 1e-5];

/** What one claim at a time adds to a total, on average, in claims. */
type Measure = (law: Law, time: number) => number;

interface Slice {
  readonly time: number;
  readonly law: Law;
  readonly count: number;
}

interface Total {
  readonly integral: Integral;
  /** Its sum on each grid. */
  readonly levels: Level[];
  hiddenMiss: number;
}

export class Conservation {
  private readonly grids: { step: number; slices: Slice[] }[] = [];
  private readonly totals = new Map<string, Total>();
  private readonly lawAt: (time: number) => Law;
  private readonly countBy: TimeFunction;
  private readonly rateAt: TimeFunction;

  /** `funds` is the most that can ever be paid. */
  constructor(
    process: ClaimStream,
    private readonly layout: Pick<Layout, "income" | "powers" | "scale">,
    private readonly funds: number,
  ) {
    const { pieces } = layout.income;
    const horizon = pieces[pieces.length - 1].end;
    const [lawAt, laws] = [lawByTime(process, horizon, false), new Map<number, Law>()];
    this.lawAt = (time) => {
      const law = laws.get(time) ?? lawAt(time);
      laws.set(time, law);
      return law;
    };
    this.countBy = expectedCount(process, horizon);
    this.rateAt = compileFormula(longRunRate(process));
  }

  /** Takes in the slices of one more grid, which is `factor` times finer than the first. */
  add(stretches: readonly Pick<Stretch, "start" | "end">[], factor: number): void {
    const slices = stretches.map(({ start, end }): Slice => {
      const time = (start + end) / 2;
      return { time, law: this.lawAt(time), count: this.countBy(end) - this.countBy(start) };
    });
    this.grids.push({ step: 1 / factor, slices });
  }

  /**
   * The expected number of claims that the grids misplace without showing it, and so about what a probability may be
   * off by. It looks at the amount of the claims, and at the number of those that ruin a capital by themselves.
   */
  misplacedClaims(capital: number): number {
    if (this.grids.length < FEWEST_LEVELS) return 0;
    const { income, scale } = this.layout;
    return Math.max(
      this.hiddenMiss("amount", (law) => meanBetween(law, 0, this.funds) / scale),
      this.hiddenMiss(`over ${capital}`, (law, time) => law.survival(capital + income.at(time))),
    );
  }

  private hiddenMiss(key: string, measure: Measure): number {
    const total = this.totals.get(key) ?? { integral: this.integralOf(measure), levels: [], hiddenMiss: 0 };
    this.totals.set(key, total);
    const { integral, levels } = total;
    if (levels.length === this.grids.length) return total.hiddenMiss;
    for (const { step, slices } of this.grids.slice(levels.length))
      levels.push({ step, value: sum(slices.map(({ time, law, count }) => count * measure(law, time))) });
    const limit = limitOf(levels, this.layout.powers);
    const miss = Math.abs(limit.value - integral.value);
    return (total.hiddenMiss = miss > limit.error + integral.error + RESOLUTION * integral.value ? miss : 0);
  }

  private integralOf(measure: Measure): Integral {
    const density = (time: number): number => this.rateAt(time) * measure(this.lawAt(time), time);
    const parts = this.layout.income.pieces.map(({ start, end }) => {
      const { atomicMass, kinks } = this.lawAt((start + end) / 2);
      const breaks = (atomicMass > 0 || kinks.length > 0 ? NEAR_ENDS : []).flatMap((share) => [
        start + share * (end - start),
        end - share * (end - start),
      ]);
      return integrate(density, start, end, { relative: RESOLUTION, breaks });
    });
    return { value: sum(parts.map(({ value }) => value)), error: sum(parts.map(({ error }) => error)) };
  }
}
