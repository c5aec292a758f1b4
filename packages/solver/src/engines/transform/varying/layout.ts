// The line and the steps of one level. From each level to the next everything changes at once: the steps, the points,
// the period, the damping, the filter and the table of laws. So no source of error is the same in two levels.
import { countUnder, edgesBetween, sum } from "../../../numerics/lists";
import { crossingOf, driftIn, onRung, type Slice, type VaryingBook } from "./book";
import { lineOf, pointsUpTo, type Line } from "./line";
import type { Outline } from "./outline";
import type { Period } from "./periods";
import { FASTEST_RATE } from "./radau";

/** Level 0, which gives about 1e-7 on a smooth book. Each of these grows with the sharpness of any front. */
const STEPS = { least: 4, perWidth: 1.5, perRarity: 0.25, withoutPremium: 24 };
const CUTOFF = { least: 72, perWidth: 14 };
const DENSITY = { least: 22, perWidth: 3 };
/** The period over the highest surplus. The damping then magnifies rounding by the cube root of what it takes off the period's share. */
const STRETCH = 3;
const DEPTH = 17;
/** The line ends at this many times the highest root, where the test function is 1e-9. */
const TOP = 14;
/** A step is tested as the one with the highest root, up to this many times its own. */
const SHARED_TEST = 8;
/** The polynomial of a constant rate is level to this share. */
const SAME_RATE = 1e-10;
/** More steps than this are beyond any budget, and are not even planned. */
const MOST_STEPS = 5000;
/** The transforms of so many laws take up to 100 MB. */
const MOST_LAWS = 2000;

/** From each level to the next. */
export const GROWTH = Math.SQRT2;
/** The levels run from this one up to, but not including, `LEVELS`. Most series of them start at 0. */
export const [COARSEST, LEVELS] = [-2, 9];
/** The fewest steps between two breaks, from the first level of a series on. */
const LEAST_STEPS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48];
/** The most degree that a table of laws may take, from the coarsest level on. */
const MOST_DEGREES = [4, 4, 8, 8, 16, 16, 32, 32, 64, 64, 128];

export interface PlannedStep {
  readonly period: Period;
  readonly from: number;
  readonly to: number;
  /** The s from which the exponent is over the step's fastest rate at every stage. 0 where no premium comes. */
  readonly root: number;
}

export interface Layout {
  /** The latest first. Each horizon is the end of one. */
  readonly steps: readonly PlannedStep[];
  /** The highest frequency times the surplus that is read. */
  readonly cutoff: number;
  /** The share of ruin that the period may add. */
  readonly aliasing: number;
  readonly mostDegree: number;
  /** In steps of one point, of about a tenth of a microsecond each. */
  readonly work: number;
  line(): Line;
}

/** The capitals and the horizons that one pass serves, ascending. The line is moved left by `decay`. */
export interface Reach {
  readonly capitals: readonly number[];
  readonly horizons: readonly number[];
  readonly decay: number;
  /** Minus the logarithm of the lowest ceiling on ruin. */
  readonly rarity: number;
  /** The level at which the series starts. */
  readonly first: number;
  /** Whether a time or a deficit is paid too. */
  readonly hasMeasure: boolean;
}

/** Undefined where it takes too many steps or laws. */
export function layoutOf(
  book: VaryingBook,
  outline: Outline,
  reach: Reach,
  level: number,
): Layout | undefined {
  const { capitals, horizons, decay } = reach;
  const steps = planSteps(book, outline, reach, level);
  if (!steps) return undefined;
  const lumps = steps.flatMap(({ period, from }) =>
    from === period.start && from > 0 && period.lump > 0 ? [period.lump] : [],
  );
  const cutoff = (CUTOFF.least + CUTOFF.perWidth * outline.sharpness) * GROWTH ** level;
  // A cut needs twice the points, since it takes every other one.
  const density =
    (lumps.length > 0 ? 2 : 1) * (DENSITY.least + DENSITY.perWidth * outline.sharpness) * GROWTH ** level;
  const period = (STRETCH + level / 5) * (outline.rise + capitals[capitals.length - 1]);
  const depth = DEPTH + 1.5 * level;
  const nearest = Math.min(capitals.find((capital) => capital > 0) ?? Infinity, ...lumps);
  const root = steps.reduce((most, { root }) => Math.max(most, root), 0);
  const highest = Math.max((TOP + 2 * level) * root, cutoff / nearest);
  const points = pointsUpTo(period, density, highest);
  const passes = sum(steps.map(({ to }) => horizons.length - countUnder(horizons, to)));
  const mostDegree = MOST_DEGREES[level - COARSEST];
  const laws = sum(book.tables.map(({ laws, isSettled }) => (isSettled ? laws.length : mostDegree + 1)));
  if (laws > MOST_LAWS) return undefined;
  return {
    steps,
    cutoff,
    aliasing: Math.exp(-depth),
    mostDegree,
    work:
      points *
      (steps.length + 2 * laws + passes / 20 + (passes / steps.length) * lumps.length * (points / 300)),
    line: () => lineOf(period, depth / period - decay, density, highest),
  };
}

/** Even steps suffice, though ruin is singular at the horizon: their error is weighted by the law of the surplus, which is smooth there. */
function planSteps(
  book: VaryingBook,
  outline: Outline,
  { horizons, rarity, first, hasMeasure }: Reach,
  level: number,
): PlannedStep[] | undefined {
  const { stretches, spread, fall, sharpness } = outline;
  const steps: PlannedStep[] = [];
  let root = onRung(1 / spread);
  for (const period of book.periods) {
    const edges = edgesBetween(period.start, Math.min(period.end, horizons[horizons.length - 1]), horizons);
    const own = stretches.filter((stretch) => stretch.period === period);
    if (own.length === 0) break;
    // A front must be carried along with the expected surplus, by no more than its width in a step.
    const travel =
      fall > 0 ? Math.min(2, sum(own.map((slice) => Math.abs(driftIn(slice)))) / fall) * sharpness : 0;
    const pace = (STEPS.perWidth * travel) / (edges[edges.length - 1] - period.start);
    for (let i = 1; i < edges.length; i++) {
      const [start, end] = [edges[i - 1], edges[i]];
      if (period.isFlat && (!hasMeasure || isUniform(period))) {
        steps.push({ period, from: start, to: end, root: 0 });
        continue;
      }
      const perHorizon = period.isFlat ? STEPS.withoutPremium : STEPS.least + STEPS.perRarity * rarity;
      const need =
        (end - start) * (perHorizon / horizons[countUnder(horizons, end)] + (period.isFlat ? 0 : pace));
      const count = Math.max(LEAST_STEPS[level - first], Math.ceil(need * GROWTH ** level));
      if (!(steps.length + count <= MOST_STEPS)) return undefined;
      for (let k = 0; k < count; k++) {
        const from = start + ((end - start) * k) / count;
        const to = k + 1 === count ? end : start + ((end - start) * (k + 1)) / count;
        if (!period.isFlat) root = rootOf(book.stagesOf(period, from, to), root);
        steps.push({ period, from, to, root: period.isFlat ? 0 : root });
      }
    }
  }
  // A change of the test function shows up what the period adds, which the next step magnifies near a surplus of 0.
  const highest = steps.reduce((most, { root }) => Math.max(most, root), 0);
  return steps.reverse().map((step) => ({ ...step, root: Math.min(highest, SHARED_TEST * step.root) }));
}

/** Whether the claims come in the same way throughout. A step without premium is then exact for a measure too. */
function isUniform({ isQuiet, era, claimRate, start, end }: Period): boolean {
  // The rate is monotone in a period.
  return (
    isQuiet || (era.isSteady && Math.abs(claimRate(end) - claimRate(start)) <= SAME_RATE * claimRate(end))
  );
}

function rootOf(stages: readonly Slice[], guess: number): number {
  const paid = stages
    .filter(({ premium }) => premium > 0)
    .map((stage) => ({ counts: stage.counts, drift: driftIn(stage) }));
  const leastExponent = (near: number): number => {
    const s = onRung(near);
    const values = stages[0].laws.map((law) => law.kept(s));
    return Math.min(
      ...paid.map(({ drift, counts }) =>
        counts.reduce((total, count, i) => total + count * values[i], drift * s),
      ),
    );
  };
  return paid.length > 0 ? crossingOf(leastExponent, FASTEST_RATE, guess) : guess;
}
