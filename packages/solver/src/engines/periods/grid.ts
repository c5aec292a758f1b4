// One chain of periods on one grid: the windows that it needs, their totals, and the pass.
import type { Measure } from "../../answers/mean";
import { sum } from "../../numerics/lists";
import { GridTooLarge, gridFull } from "../grid/limits";
import { laplaceExcess, sizeOf, type Cutoff, type Floor } from "./bounds";
import { entryOf, type Chain } from "./chain";
import { outgoOf, withPlateaus, type Context, type Plan } from "./covers/outgo";
import type { Years } from "./covers/years";
import { mergedJumps, scaledJumps, type Jump } from "./jumps";
import type { Layout } from "./layout";
import { choicesFor, Spectra, totalGiven, weightLeftOut, type Choice } from "./mixture";
import { goBackward, Kernel, SHIFT_POINTS, shiftOf } from "./pass";
import type { Period, Stretch } from "./schedule";
import type { Circle } from "./spectrum";
import { circleFor, MOST_CELLS, tailOf, type Inversion, type Profile, type Window } from "./tail";
import { logOfTotal, meanOf, type Total } from "./total";

/** All that the grids of one chain have in common. */
export interface Setup {
  readonly chain: Chain;
  readonly layout: Layout;
  readonly cutoff: Cutoff;
  readonly tilt: number;
  readonly measure?: Measure;
  /** Whether the mean of a total is needed, besides its tail. */
  readonly needsMean: boolean;
  readonly deadline: number;
  /** Where the window of each total starts. */
  floorOf(period: Period): Floor;
}

/** The totals at one resolution, and the mass that may be left out of the factors. */
export interface Totals {
  readonly negligible: number;
  /** Under covers, this is only what lies outside the layers. */
  of(period: Period): Total;
  readonly yearsOf?: (period: Stretch) => Years;
}

export interface Grid {
  readonly circle: Circle;
  /** For each period, how many cells its answer needs. */
  readonly cells: readonly number[];
  windowOf(period: Period): Window;
}

/** The cells that reading takes on either side of an amount, for each stride. */
const CELLS_TO_READ = 9;
/** Under covers, reading from the sides of a kink takes so many more. */
const CELLS_FOR_SIDES = 3;

function cellsNeeded(
  { chain, layout, floorOf }: Setup,
  span: number,
): { cells: number[]; firstOf(period: Period): number } {
  const margin = layout.isLattice ? 1 : (CELLS_TO_READ + (layout.plan ? CELLS_FOR_SIDES : 0)) * layout.stride;
  const firstOf = (period: Period): number => Math.max(0, Math.floor(floorOf(period).amount / span) - margin);
  const cells = chain.periods.map((period) => Math.ceil(floorOf(period).depth / span));
  for (const target of chain.targets) {
    const place = entryOf(chain, target);
    cells[place] = Math.max(
      cells[place],
      Math.ceil(target.funds / span) - firstOf(chain.periods[place]) + margin,
    );
  }
  for (let place = 1; place < cells.length; place++) {
    const period = chain.periods[place];
    const shift = shiftOf(period, { span, first: firstOf(period) });
    const reach = Number.isInteger(shift) ? shift : Math.ceil(shift) + SHIFT_POINTS / 2;
    cells[place] = Math.max(cells[place], cells[place - 1] + reach);
  }
  return { cells, firstOf };
}

/** The grid that is `factor` times finer than the coarsest. `nudge` is added to the damping. */
export function gridOf(setup: Setup, factor: number, nudge?: number): Grid {
  const { layout, tilt, cutoff, chain } = setup;
  const span = layout.span / factor;
  const { cells, firstOf } = cellsNeeded(setup, span);
  const longest = new Map(chain.periods.map(({ key }, place) => [key, cells[place]]));
  // Smooth totals share their values among grids of one length.
  const coarse =
    layout.band === undefined ? 0 : factor * (cellsNeeded(setup, layout.span).cells.at(-1) as number);
  const most = Math.max(coarse, cells[cells.length - 1]);
  if (!(most <= MOST_CELLS)) throw new GridTooLarge(gridFull(MOST_CELLS));
  return {
    circle: circleFor({ span, tilt }, most, { ...cutoff, band: layout.band }, nudge),
    cells,
    windowOf: (period) => ({ span, tilt, first: firstOf(period), cells: longest.get(period.key) as number }),
  };
}

/** The margin on the bound of a tilted tail, since claims on a grid are a little more spread than the true ones. */
const CEILING_MARGIN = 10;

export function inversionOf(
  total: Total,
  { span, first }: Window,
  { tilt, cutoff, layout }: Setup,
): Inversion {
  const logMoment = tilt > 0 ? logOfTotal(total, laplaceExcess(cutoff, -tilt)) - tilt * span * first : 0;
  return {
    mass: 1,
    size: sizeOf(total, cutoff),
    ceiling: tilt > 0 ? CEILING_MARGIN * Math.exp(logMoment) : 1,
    leftOut: layout.leftOut,
  };
}

/** For the covers of a setup, on one of its grids. */
export function contextOf(
  { layout, needsMean, cutoff }: Setup,
  { programme }: Years,
  { span }: Circle,
  choice: Choice,
): Context {
  return { programme, factor: Math.round(layout.span / span), choice, needsMean, cutoff };
}

/** The tail and the mean of what a period costs, given a choice. */
export function invertedOn(
  setup: Setup,
  totals: Totals,
  period: Period,
  window: Window,
  spectra: Spectra,
  choice: Choice,
): { tail: Profile; mean: number; meanNoise: number } {
  const [total, years, { plan }, { circle }] = [
    totals.of(period),
    totals.yearsOf?.(period),
    setup.layout,
    spectra,
  ];
  const about = inversionOf(setup.tilt > 0 ? totalGiven(total, choice) : total, window, setup);
  if (!years || !plan)
    return {
      tail: tailOf(spectra.of(total, choice), circle, window, about),
      mean: meanOf(total),
      meanNoise: 0,
    };
  const { span, cells } = window;
  const reaches = REACHES.get(plan) ?? new Map<string, number>();
  REACHES.set(plan, reaches);
  const known = choice.cases.size === 0 ? reaches.get(period.key) : undefined;
  const own = { ...window, cells: Math.min(cells, Math.ceil((known ?? Infinity) / span)) };
  const isShort = 2 * own.cells <= circle.cells;
  const near = isShort ? circleFor(own, own.cells, { ...setup.cutoff, band: setup.layout.band }) : circle;
  const outgo = outgoOf(years, plan, near, {
    ...contextOf(setup, years, near, choice),
    kept: spectra.joints,
  });
  const size = sizeOf(years.whole.gross, setup.cutoff);
  const found = tailOf(outgo, near, own, { ...about, size });
  const values = new Float64Array(cells);
  values.set(found.values);
  // A tail only falls, so its last value bounds all that is taken for 0.
  const noise = found.noise + outgo.noise + (own.cells < cells ? Math.abs(values[own.cells - 1]) : 0);
  const end = found.values.findIndex((chance) => chance < outgo.noise + found.noise / 2);
  if (known === undefined && end >= 0 && choice.cases.size === 0)
    reaches.set(period.key, Math.max(setup.floorOf(period).depth, (end + CELLS_TO_READ) * span));
  const isHeld = setup.layout.isLattice || setup.layout.smoothBetween !== undefined;
  return { ...outgo, tail: isHeld ? { values, noise } : withPlateaus({ values, noise }, outgo, window) };
}

/**
 * For each period's key, how far from the start of its window a first grid found the tail to reach. A window for many
 * years is far longer than that, and the covers cost many transforms of its length.
 */
const REACHES = new WeakMap<Plan, Map<string, number>>();

/** Whether a line can be averaged over its factor by itself, which no other period, year or cover then sees. */
function standsAlone({ chain: { periods } }: Setup, totals: Totals, line: number): boolean {
  if (periods.length > 1) return false;
  const { programme, years } = totals.yearsOf?.(periods[0]) ?? {};
  if (!programme) return true;
  return !programme.lines[line].layer && (years?.length === 1 || programme.company.lines.includes(line));
}

/** The kernels of one choice. Only the latest is held, as periods that are alike follow each other. */
export function kernelsFor(
  setup: Setup,
  grid: Grid,
  totals: Totals,
  spectra: Spectra,
  choice: Choice,
): (period: Period) => Kernel {
  let latest: { key: string; kernel: Kernel } | undefined;
  return (period) => {
    if (latest?.key === period.key) return latest.kernel;
    const window = grid.windowOf(period);
    const { tail, mean, meanNoise } = invertedOn(setup, totals, period, window, spectra, choice);
    const kernel = new Kernel(window, tail, mean, meanNoise);
    return (latest = { key: period.key, kernel }).kernel;
  };
}

export interface Solved {
  /** U at each place in the chain at which a target enters. */
  readonly profiles: ReadonlyMap<number, Profile>;
  /** The weight of the combinations of factors that were left out. */
  readonly leftOut: number;
  /** About the mean of all the claims, and the cells of all the passes. */
  readonly claimed: number;
  readonly work: number;
}

/** Most combinations of several factors are very light, so together they may weigh as much as this many tails. */
const LIGHT_CHOICES = 50;

/** A year under covers takes about so many times as many transforms. */
const WORK_OF_COVERS = 10;

export function solveOnGrid(setup: Setup, grid: Grid, totals: Totals, last?: Profile): Solved {
  const { chain, measure, deadline } = setup;
  const { periods } = chain;
  const choices = choicesFor(
    totals.of(periods[0]),
    (line) => standsAlone(setup, totals, line),
    LIGHT_CHOICES * totals.negligible,
  );
  const spectra = new Spectra(grid.circle, deadline);
  const entries = new Set(chain.targets.map((target) => entryOf(chain, target)));
  const profiles = new Map(
    [...entries].map((place) => [
      place,
      { values: new Float64Array(grid.cells[place]), noise: 0, jumps: [] as Jump[], ramps: [] as Jump[] },
    ]),
  );
  for (const choice of choices) {
    const add = (place: number, profile: Profile): void => {
      const [mixed, { values, noise }] = [profiles.get(place), profile];
      if (!mixed) return;
      for (let j = 0; j < values.length; j++) mixed.values[j] += choice.weight * values[j];
      mixed.noise += choice.weight * noise;
      for (const kind of ["jumps", "ramps"] as const) {
        const own = scaledJumps(profile[kind], choice.weight);
        if (own.length > 0)
          mixed[kind] = mergedJumps([...mixed[kind], ...own], grid.windowOf(periods[place]).first);
      }
    };
    goBackward(
      { periods, cells: grid.cells, measure, deadline },
      kernelsFor(setup, grid, totals, spectra, choice),
      add,
      last,
    );
  }
  const cases = totals.of(periods[0]).reduce((count, line) => count + line.cases.length, 0);
  return {
    profiles,
    leftOut: weightLeftOut(choices),
    claimed: sum(
      periods.map((period) =>
        sizeOf(totals.yearsOf?.(period).whole.gross ?? totals.of(period), setup.cutoff),
      ),
    ),
    work:
      Math.max(cases, choices.length * periods.length) *
      grid.circle.fft.size *
      (totals.yearsOf ? WORK_OF_COVERS : 1),
  };
}
