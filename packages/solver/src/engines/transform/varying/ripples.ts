// What claims of a few sizes hide from the steps and the filter. A ripple starts at a horizon or a corner, and is damped by
// all the claims before that, so ../ripples.ts looks for it in their pool. Ruin falls with the capital, so no ripple
// is higher than half its wavelength times the slope.
import { ClaimTransform } from "../../../laws/laplace";
import { distinctAscending, firstIndex, sum } from "../../../numerics/lists";
import { gammaP } from "../../../numerics/special";
import { Exponent, type Point } from "../exponent";
import { farSteps } from "../far-steps";
import { canRipple, rippleHeight } from "../ripples";
import { expectedIn, type VaryingBook } from "./book";
import { lowestOf, type Bounds } from "./bounds";
import type { Outline } from "./outline";
import type { Period } from "./periods";
import { poolOf } from "./pooled";

/** After this many claims, a ripple that starts any later meets no less damping, and no chance of none at all. */
const ENOUGH_CLAIMS = 30;
/**
 * The laws are pooled from a few times. They come into step where those of all times do, but also by chance. So if that
 * shows ripples, one atom is pooled from many times, and several from fewer.
 */
const [FEW_TIMES, MANY_TIMES] = [3, 24];
/** A peak ends so many of its widths over its middle. */
const PEAK_WIDTHS = 3;
/** A chance under this share of the error allowed is left out. */
const UNFELT = 1e-6;

/** The ripples that start at one time, as a shift of the capital. */
interface Source {
  readonly time: number;
  readonly isCorner: boolean;
  readonly shift: number;
  readonly meanClaim: number;
}

/** A point, the slope of its value in the capital, and the error that it may have. */
export interface Sloping extends Point {
  readonly slope: number;
  readonly allowed: number;
  /** The most that is paid at ruin, on average. */
  readonly unit: number;
}

export class VaryingRipples {
  private readonly pools = new Map<string, Exponent>();

  /** By the `bounds`, ripples count for little where they start before ruin is likely. */
  constructor(
    private readonly book: VaryingBook,
    private readonly outline: Outline,
    private readonly bounds: Bounds,
  ) {}

  /** At each point, the height of the ripples over the frequency `from`. */
  heights(points: readonly Sloping[], from: number): number[] {
    const laws = this.book.tables.flatMap(({ laws }) => laws);
    if (!laws.some((claims) => canRipple(new Exponent(claims, 1, 0)))) return points.map(() => 0);
    const horizons = distinctAscending(points.map(({ horizon }) => horizon));
    const longest = points.reduce((least, { allowed, slope }) => Math.min(least, allowed / slope), Infinity);
    const sources = this.sources(horizons, from, longest, (time) => this.isUnfelt(time, laws, points));
    return points.map(({ capital, horizon, slope, unit }) =>
      sources.reduce((most, { time, isCorner, shift, meanClaim }) => {
        if (!(shift * slope > most && (time === horizon || (isCorner && time < horizon)))) return most;
        const { decay, ceiling } = lowestOf(this.bounds.ceilings({ capital, horizon: time }));
        return Math.max(
          most,
          shift * (ceiling < 1 ? Math.min(slope, unit * ceiling * Math.max(decay, 1 / meanClaim)) : slope),
        );
      }, 0),
    );
  }

  /**
   * A ripple reaches a capital only along paths whose claims all lie on atoms or peaks, since any other smooths it. Early
   * on, there are too few claims for those to add up to the capital.
   */
  private isUnfelt(time: number, laws: readonly ClaimTransform[], points: readonly Sloping[]): boolean {
    const largest = laws.reduce(
      (most, { atoms, continuous }) =>
        Math.max(
          most,
          atoms?.list.at(-1)?.value ?? 0,
          ...(continuous?.peaks ?? []).map(({ value, width }) => value + PEAK_WIDTHS * width),
        ),
      0,
    );
    const count = this.book.countBy(time);
    return points.every(
      ({ capital, allowed, unit }) =>
        capital > largest && gammaP(Math.floor(capital / largest), count) < (UNFELT * allowed) / unit,
    );
  }

  private sources(
    horizons: readonly number[],
    from: number,
    allowed: number,
    isUnfelt: (time: number) => boolean,
  ): Source[] {
    const { book } = this;
    const last = horizons[horizons.length - 1];
    const all = book.periods.flatMap(({ end, endsInCorner }) => (endsInCorner && end < last ? [end] : []));
    const corners = all.slice(firstIndex(all.length, (i) => !isUnfelt(all[i])));
    let searched = { time: 0, count: 0, claims: 0, shift: 0, meanClaim: 0 };
    return distinctAscending([...corners, ...horizons]).map((time) => {
      const count = book.countBy(time);
      const hasNewLaw = book.tables.some(({ start }) => searched.time <= start && start < time);
      if (searched.claims < ENOUGH_CLAIMS && count > 0 && (hasNewLaw || count > 2 * searched.count)) {
        const quick = this.search(this.poolUpTo(time, FEW_TIMES), from, allowed);
        const isEnough = quick.shift < allowed / 4 || book.periods.every(({ era }) => era.isSteady);
        searched = {
          time,
          count,
          ...(isEnough ? quick : this.search(this.poolUpTo(time, MANY_TIMES), from, allowed)),
        };
      }
      return { ...searched, time, isCorner: corners.includes(time) };
    });
  }

  private search(
    pool: Exponent,
    from: number,
    allowed: number,
  ): { claims: number; shift: number; meanClaim: number } {
    const [meanClaim, claims] = [pool.claims.mean, pool.rate * pool.claims.chanceAboveZero];
    if (!(meanClaim > 0)) return { claims, shift: 0, meanClaim };
    // A premium that keeps coming smooths the steps that are short beside a claim.
    const isSmoothed = this.outline.stretches.every((slice) => 2 * slice.premium >= expectedIn(slice));
    const heightOf = (wavelength: number): number =>
      (wavelength / 2) * (isSmoothed ? Math.min(1, (4 * wavelength) / meanClaim) : 1);
    const ripple = canRipple(pool) ? rippleHeight(pool, 1, from, heightOf, allowed) : 0;
    const { passing, lasting } = farSteps(pool, 1, from);
    const smoothing = heightOf((2 * Math.PI) / from) / (Math.PI / from);
    return { claims, shift: Math.max(ripple, smoothing * (passing + lasting)), meanClaim };
  }

  /** While no premium comes, atoms make ruin jump, by no more than the chance that no claim has smoothed it. */
  get jump(): number {
    const first = this.book.periods.find(({ isQuiet }) => !isQuiet) as Period;
    const { laws, counts } = this.book.over(first, first.start, first.end);
    if (!first.isFlat || !this.book.tables.some(({ laws }) => laws.some(({ atoms }) => atoms))) return 0;
    const smoothing = laws.map((law) => law.chanceAboveZero - (law.continuous ? (law.atoms?.mass ?? 0) : 0));
    return Math.exp(-sum(smoothing.map((chance, i) => counts[i] * chance)));
  }

  private poolUpTo(time: number, times: number): Exponent {
    const key = `${time} ${times}`;
    let pool = this.pools.get(key);
    if (pool) return pool;
    const { periods, law: typical, cap, negligible } = this.book;
    const atoms = typical.atomicMass === 1 ? typical.atoms(cap).length : 1;
    const begun = periods.filter(({ start }) => start < time).length;
    const inEach = Math.max(Math.ceil(FEW_TIMES / begun), Math.ceil(times / Math.sqrt(begun * (atoms || 1))));
    const { count, law } = poolOf(periods, typical, time, inEach);
    pool = new Exponent(new ClaimTransform(law, cap, negligible), count, 0);
    this.pools.set(key, pool);
    return pool;
  }
}
