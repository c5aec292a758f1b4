// A book that varies in time, as the exponent of its surplus at each time.
import type { ClaimLaw } from "../../../laws/claim-law";
import { hiddenFactorOf } from "../../../laws/dependence";
import { lazy } from "../../../numerics/lazy";
import { ClaimTransform } from "../../../laws/laplace";
import { legAt } from "../../../laws/time/course";
import type { TimeFunction } from "../../../laws/time/evaluate";
import { sum } from "../../../numerics/lists";
import { gaussLegendre } from "../../../numerics/quadrature";
import { expectedCount } from "../../../process/claim-stream";
import type { Process } from "../../../process/process";
import { areaBeyond } from "../../ladder/sizes";
import { LawTable } from "./law-table";
import type { Period } from "./periods";
import { STAGE_TIMES } from "./radau";

/** The premium that comes over some time, and the number of claims expected in it with each law of a table. */
export interface Slice {
  readonly premium: number;
  readonly laws: readonly ClaimTransform[];
  readonly counts: readonly number[];
}

/** A premium rate under this share of the highest in its step is the rounding of its polynomial. */
const NO_PREMIUM = 1e-9;

export class VaryingBook {
  readonly tables: readonly LawTable[];
  /** The chance that each claim may lose. */
  readonly negligible: number;
  readonly countBy: TimeFunction;
  private readonly overCap = new Map<ClaimTransform, () => number>();

  /** The claims are capped at `cap`. */
  constructor(
    process: Process,
    readonly periods: readonly Period[],
    readonly law: ClaimLaw,
    readonly cap: number,
    negligibleInAll: number,
  ) {
    const horizon = periods[periods.length - 1].end;
    this.countBy = expectedCount(process, horizon);
    this.negligible = negligibleInAll / Math.max(1, this.countBy(horizon));
    const isGivenFactor = hiddenFactorOf(process.dependence) !== undefined;
    const transformAt = (time: number): ClaimTransform => {
      const own = law.at?.(time) ?? law;
      const transform = new ClaimTransform(own, cap, this.negligible);
      const { marginal } = own;
      const given = (): number =>
        areaBeyond(own, transform.cap, marginal.upperQuantile(marginal.survival(0) / 2));
      this.overCap.set(
        transform,
        lazy(() => (isGivenFactor ? given() : marginal.stopLoss(transform.cap))),
      );
      return transform;
    };
    this.tables = [...new Set(periods.map(({ era }) => era))].map((era) => new LawTable(era, transformAt));
  }

  /** Whether no claim is above 0, but for the negligible chance. */
  get isFree(): boolean {
    return this.tables.every(({ laws }) => laws.every(({ mean }) => mean === 0));
  }

  tableIn({ era }: Period): LawTable {
    return legAt(this.tables, era.start);
  }

  /** A time of the given length at the rates of one instant. */
  at(period: Period, time: number, length: number): Slice {
    const table = this.tableIn(period);
    const count = length * period.claimRate(time);
    const premium = period.isFlat ? 0 : length * period.premiumRate(time);
    return { premium, laws: table.laws, counts: table.sharesAt(time).map((share) => share * count) };
  }

  /** The stages of a step back in time. Where the premium rate touches 0, it is made exactly 0. */
  stagesOf(period: Period, from: number, to: number): Slice[] {
    const stages = STAGE_TIMES.map((share) => this.at(period, to - (to - from) * share, to - from));
    const least = NO_PREMIUM * Math.max(...stages.map(({ premium }) => premium));
    return stages.map((stage) => (stage.premium > least ? stage : { ...stage, premium: 0 }));
  }

  /** All of a part of a period, by a rule that is exact for the product of its polynomials. */
  over(period: Period, from: number, to: number): Slice {
    const table = this.tableIn(period);
    const { nodes, weights } = gaussLegendre(8 + (table.laws.length >> 1));
    const parts = nodes.map((node, i) =>
      this.at(period, from + (to - from) * node, (to - from) * weights[i]),
    );
    const counts = table.laws.map((_, i) => sum(parts.map((part) => part.counts[i])));
    return { premium: sum(parts.map(({ premium }) => premium)), laws: table.laws, counts };
  }

  /** The expected amount that the cap takes off the claims of a slice. */
  overCapIn({ laws, counts }: Slice): number {
    return sum(laws.map((law, i) => counts[i] * (this.overCap.get(law) as () => number)()));
  }
}

export function together(slices: readonly Slice[]): Slice {
  const counts = new Map<ClaimTransform, number>();
  for (const slice of slices)
    slice.laws.forEach((law, i) => counts.set(law, (counts.get(law) ?? 0) + slice.counts[i]));
  return {
    premium: sum(slices.map(({ premium }) => premium)),
    laws: [...counts.keys()],
    counts: [...counts.values()],
  };
}

export function expectedIn({ laws, counts }: Slice): number {
  return laws.reduce((total, { mean }, i) => total + counts[i] * mean, 0);
}

export function driftIn(slice: Slice): number {
  return slice.premium - expectedIn(slice);
}

/** The counts times J, at a real s: the exponent without its drift. */
export function curvatureIn({ laws, counts }: Slice, s: number): number {
  return laws.reduce((total, law, i) => total + counts[i] * law.at(s), 0);
}

/** The nearest of the values of s that `crossingOf` tries from a power of 2. The laws keep J at those. */
export function onRung(s: number): number {
  return 2 ** (Math.round(8 * Math.log2(s)) / 8);
}

/** Within a tenth, where a function that is under `level` up to some s > 0, and over it from there on, crosses it. */
export function crossingOf(f: (s: number) => number, level: number, guess: number): number {
  let s = guess;
  while (f(s) > level) s /= 4;
  for (let factor = 4; factor > 1.05; factor = Math.sqrt(factor))
    while (s > 0 && s < 1e150 && f(factor * s) < level) s *= factor;
  return s;
}
