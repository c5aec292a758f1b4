// Passes at finer and finer levels, until each value has its accuracy or cannot be expected to reach it.
import { unlessOutOfTime } from "../../../numerics/deadline";
import { countUnder, distinctAscending, sum } from "../../../numerics/lists";
import type { Integral } from "../../../numerics/quadrature";
import { truncationError } from "../series";
import type { Target } from "../tile";
import { UNKNOWN } from "../tiles";
import { expectedIn, type VaryingBook } from "./book";
import type { Bounds } from "./bounds";
import { layoutOf, LEVELS, type Layout, type Reach } from "./layout";
import type { Value } from "./line";
import { march } from "./march";
import type { Payment } from "./step";
import type { Outline } from "./outline";
import { VaryingRipples } from "./ripples";

/** The most work in one level, about two seconds, and that which is always worth a try, some tens of milliseconds. */
const [MOST_WORK, CHEAP_WORK] = [2e6, 3e4];
/** The lattice takes about this much work for each claim, so a small book that is rough is soon left to it. */
const WORK_PER_CLAIM = 2000;
/** A level takes twice the work of the one before, and at a kink it seldom gains more than that. */
const KINK_GAIN = 2;
/** A tail falls by up to this many e-folds in one spread of the total. */
const STEEPEST = 40;
/** The roundings of a term, in units of the last place. They are of either sign, so they add up far more slowly than this. */
const ROUNDINGS = 16;

export interface Task extends Pick<Reach, "decay" | "rarity"> {
  readonly targets: readonly Target[];
  readonly payment: Payment;
  /** On the values, where they are probabilities. */
  readonly bounds?: Bounds;
  readonly deadline: number;
}

/** The best that was found before the deadline. The capitals include any premium that is paid at time 0. */
export function refine(book: VaryingBook, outline: Outline, task: Task): Integral[] {
  const { targets, payment, decay, rarity, deadline } = task;
  const capitals = distinctAscending(targets.map(({ capital }) => capital));
  const horizons = distinctAscending(targets.map(({ horizon }) => horizon));
  const count = sum(outline.whole.counts);
  const ripples = new VaryingRipples(book, outline, task.bounds);
  const meanClaim = expectedIn(outline.whole) / count;
  const shift = sum(book.periods.map(({ misfit }) => misfit.premium + meanClaim * misfit.count));
  const best = targets.map(() => UNKNOWN);
  const sums = targets.map((): number[] => []);
  for (const table of book.tables) table.restart();
  let [open, budget] = [[...targets.keys()], MOST_WORK];
  for (let level = 0; level < LEVELS && open.length > 0; level++) {
    const layout = layoutOf(book, outline, { capitals, horizons, decay, rarity }, level);
    if (!layout) break;
    if (level === 2)
      budget = Math.min(MOST_WORK, Math.max(2 * layout.work, 4 * CHEAP_WORK, WORK_PER_CLAIM * count));
    if (!(layout.work * 2 ** Math.max(0, 2 - level) <= budget)) break;
    const curves = unlessOutOfTime(() =>
      march(book, layout, horizons, payment === "one" ? [payment] : ["one", payment], deadline),
    );
    if (!curves) break;
    const read = open.map((i) =>
      curves[countUnder(horizons, targets[i].horizon)][payment === "one" ? 0 : 1](targets[i].capital),
    );
    open.forEach((i, k) => sums[i].unshift(read[k].value));
    if (level < 2) continue;

    const truncations = open.map((i) => truncationError(sums[i]));
    const points = open.map((i, k) => ({
      ...targets[i],
      slope: slopeAt(targets[i].capital, read[k], outline, payment),
      allowed: Math.max(truncations[k], targets[i].allowed(read[k].value)),
    }));
    const heights = ripples.heights(points, resolved(layout, outline, capitals[capitals.length - 1]));
    const share = layout.aliasing + (STEEPEST * (misfitOf(book, outline) + shift)) / outline.spread;
    const [levelsLeft, jump] = [Math.min(LEVELS - 1 - level, Math.log2(budget / layout.work)), ripples.jump];
    open = open.filter((i, k) => {
      const { value, magnitude } = read[k];
      const fixed =
        share * Math.abs(value) + ROUNDINGS * Number.EPSILON * magnitude + jump + shift * points[k].slope;
      const found = { value, error: truncations[k] + heights[k] + fixed };
      const [allowed, before] = [targets[i].allowed(value), best[i]];
      // Coarser levels may have agreed by chance, so they only stand if the finer one bears them out.
      if (found.error < before.error || Math.abs(value - before.value) > before.error) best[i] = found;
      if (!(found.error > allowed)) return false;
      const gain = Math.max(KINK_GAIN, before.error / found.error);
      return (
        jump < allowed && (layout.work < CHEAP_WORK || found.error < allowed * gain ** Math.floor(levelsLeft))
      );
    });
  }
  return best;
}

/** The most by which the fit to the claims' laws shifts their expected total. */
function misfitOf(book: VaryingBook, { stretches }: Outline): number {
  const misfits = new Map(book.tables.map((table) => [table, table.misfit]));
  return sum(
    stretches.map(({ period, counts }) => sum(counts) * (misfits.get(book.tableIn(period)) as number)),
  );
}

/** The frequency up to which both the filter and the steps follow a ripple. It turns at the premium rate times its frequency. */
function resolved({ steps, cutoff }: Layout, { rise }: Outline, capital: number): number {
  const longest = steps.reduce((most, { period, from, to }) => {
    const amount = period.isFlat ? period.lump / cutoff : (to - from) * period.premiumRate((from + to) / 2);
    return Math.max(most, amount);
  }, rise / 1e9);
  return Math.min(cutoff / (4 * capital), 2 / longest);
}

/** At 0 there is no series to give it, but survival there rises by about itself over a mean claim. */
function slopeAt(
  capital: number,
  { value, slope }: Value,
  { stretches, whole, spread }: Outline,
  payment: Payment,
): number {
  // A time or a deficit can be level in the capital where the probability, which makes the ripples, is not.
  if (capital > 0) return Math.abs(slope) + (payment === "one" ? Number.MIN_VALUE : Math.abs(value) / spread);
  const premium = whole.premium + sum(stretches.map(({ lump }) => lump));
  const perClaim = Math.min(expectedIn(whole), premium) / sum(whole.counts);
  return Math.abs(payment === "one" ? 1 - value : value) / perClaim + Number.MIN_VALUE;
}
