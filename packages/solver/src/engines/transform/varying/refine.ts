// Passes at finer and finer levels, until each value has its accuracy or cannot be expected to reach it.
import { unlessOutOfTime } from "../../../numerics/deadline";
import { lazy } from "../../../numerics/lazy";
import { countUnder, distinctAscending, sum } from "../../../numerics/lists";
import type { Integral } from "../../../numerics/quadrature";
import { truncationError } from "../series";
import type { Target } from "../tile";
import { UNKNOWN } from "../tiles";
import { expectedIn, type VaryingBook } from "./book";
import type { Bounds } from "./bounds";
import { COARSEST, GROWTH, layoutOf, LEVELS, type Layout, type Reach } from "./layout";
import type { Value } from "./line";
import { march } from "./march";
import type { Payment } from "./step";
import type { Outline } from "./outline";
import { VaryingRipples } from "./ripples";

/** The most work in one level, some seconds, and that which is always worth a try, about ten milliseconds. */
const [MOST_WORK, CHEAP_WORK] = [3e7, 1e5];
/** The lattice takes about this much work for each claim, so a small book that is rough is soon left to it. */
const WORK_PER_CLAIM = 10_000;
/** A level takes twice the work of the one before, and at a kink it seldom gains more than that. */
const KINK_GAIN = 2;
/** About the error, as a share of the ceiling, of three levels from each of those under 0. */
const COARSE_ERRORS = [3e-4, 1e-5];
/** A tail falls by up to this many e-folds in one spread of the total. */
const STEEPEST = 40;
/** The roundings of a term, in units of the last place. They are of either sign, so they add up far more slowly than this. */
const ROUNDINGS = 16;

export interface PaidTarget extends Target {
  /** Its place among the task's payments. */
  readonly payment: number;
  /** The most that is paid at ruin, on average. */
  readonly unit: number;
}

export interface Task extends Pick<Reach, "decay" | "rarity"> {
  readonly targets: readonly PaidTarget[];
  /** "one", and any measure after it. */
  readonly payments: readonly Payment[];
  /** On the probabilities. */
  readonly bounds: Bounds;
  readonly deadline: number;
}

/** The best that was found before the deadline. The capitals include any premium that is paid at time 0. */
export function refine(book: VaryingBook, outline: Outline, task: Task): Integral[] {
  const { targets, payments, decay, rarity, deadline } = task;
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
  const first = firstLevel(task);
  for (let level = first; level < LEVELS && open.length > 0; level++) {
    const layout = layoutOf(
      book,
      outline,
      { capitals, horizons, decay, rarity, first, hasMeasure: payments.length > 1 },
      level,
    );
    if (!layout) break;
    if (level === first + 2)
      budget = Math.min(MOST_WORK, Math.max(2 * layout.work, 4 * CHEAP_WORK, WORK_PER_CLAIM * count));
    if (!(layout.work * 2 ** Math.max(0, first + 2 - level) <= budget)) break;
    const curves = unlessOutOfTime(() => march(book, layout, horizons, payments, deadline));
    if (!curves) break;
    const read = open.map((i) =>
      curves[countUnder(horizons, targets[i].horizon)][targets[i].payment](targets[i].capital),
    );
    open.forEach((i, k) => sums[i].unshift(read[k].value));
    if (level < first + 2) continue;

    const truncations = open.map((i) => truncationError(sums[i]));
    const points = open.map((i, k) => {
      const { capital, horizon, payment, unit, allowed } = targets[i];
      const slope = slopeAt(capital, read[k], outline, payments[payment]);
      return { capital, horizon, unit, slope, allowed: Math.max(truncations[k], allowed(read[k].value)) };
    });
    const frequency = resolved(layout, outline, capitals[capitals.length - 1]);
    const heights = ripples.heights(points, frequency);
    const share = layout.aliasing + (STEEPEST * (misfitOf(book, outline) + shift)) / outline.spread;
    const [levelsLeft, jump] = [Math.min(LEVELS - 1 - level, Math.log2(budget / layout.work)), ripples.jump];
    const lasting = lazy(() => ripples.heights(points, frequency * GROWTH ** Math.floor(levelsLeft)));
    open = open.filter((i, k) => {
      const [{ value, magnitude }, { unit }] = [read[k], targets[i]];
      const fixed =
        share * Math.abs(value) +
        ROUNDINGS * Number.EPSILON * magnitude +
        jump * unit +
        shift * points[k].slope;
      const found = { value, error: truncations[k] + heights[k] + fixed };
      const [allowed, before] = [targets[i].allowed(value), best[i]];
      // Coarser levels may have agreed by chance, so they only stand if the finer one bears them out.
      if (found.error < before.error || Math.abs(value - before.value) > before.error) best[i] = found;
      if (!(found.error > allowed)) return false;
      const gain = Math.max(KINK_GAIN, before.error / found.error);
      if (jump * unit >= allowed) return false;
      // A ripple is gone at once when the levels reach it.
      if (heights[k] > found.error / 2 && levelsLeft >= 1 && lasting()[k] < allowed) return true;
      return layout.work < CHEAP_WORK || found.error < allowed * gain ** Math.floor(levelsLeft);
    });
  }
  return best;
}

/** Light nodes of an average need few digits. If they need more after all, the series goes on. */
function firstLevel({ targets, rarity }: Task): number {
  const least = targets.reduce(
    (least, { payment, allowed }) => Math.min(least, payment === 0 ? allowed(0) : 1),
    1,
  );
  return COARSEST + COARSE_ERRORS.filter((error) => least * Math.exp(rarity) < error).length;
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
