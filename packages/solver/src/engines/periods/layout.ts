// The coarsest grid: its span, whether it holds the atoms and the incomes, and how the error falls as it is refined.
import { commonUnit } from "../../numerics/common-unit";
import { memo } from "../../numerics/memo";
import type { Grids } from "../../numerics/refinement";
import { errorPowers } from "../../numerics/refinement/extrapolation";
import { typicalClaim } from "../grid/discretise";
import type { Cutoff } from "./bounds";
import type { Plan } from "./covers/outgo";
import {
  atomSizes,
  bandOf,
  chanceOfAtom,
  hasClaimsFarUnder,
  heaviestAtom,
  hiddenSteps,
  lawsOf,
} from "./roughness";
import { MOST_CELLS } from "./tail";
import { claimsAboveZero, type Total } from "./total";

export interface Layout extends Grids {
  /** Whether the claims lie on the grid, so that one pass is exact. */
  readonly isLattice?: boolean;
  /** Where it is set, the totals are smooth: their transforms are under `leftOut` beyond this frequency. */
  readonly band?: number;
  readonly leftOut: number;
  /** Where it is set, the answer jumps and kinks only at its multiples, which lie on every grid. */
  readonly smoothBetween?: number;
  /** Whether the claims are on the grid, and an atom, a kink or a narrow peak of theirs moves with time. */
  readonly breaksMove?: boolean;
  /** Whether many claims are so far under a span that they seem to be 0. */
  hidesSmallClaims?(span: number): boolean;
  /** Over about so many cells, the grid blurs a jump that does not lie on it. */
  readonly stride: number;
  /** Where it is set, that blur is short, and lowers the differences between neighbours at most so many times. */
  readonly blurring?: number;
  hiddenSteps(span: number): number;
  /** Under covers: the grids of the layers, and of the claims that come to each stop loss. */
  readonly plan?: Plan;
}

/** What a grid has to hold. */
export interface Extent extends Cutoff {
  /** The total of the first period first, and then each other once. */
  readonly totals: readonly Total[];
  /** Of the periods after the first. */
  readonly incomes: readonly number[];
  /** Whether the incomes must be whole numbers of spans, even if the atoms then are not. */
  readonly holdsIncomes?: boolean;
  /** The length of the longest window. */
  readonly length: number;
  /** The largest amount in any window. */
  readonly reach: number;
  readonly breaksMove: boolean;
  readonly tilt: number;
  /** About the smallest error that will be asked for, as a share of the ceiling. */
  readonly tolerance: number;
}

/** The coarsest grid has between so many cells. The fifth, the first with an error, has six times as many. */
export const [FEWEST_CELLS, MOST_COARSE_CELLS] = [16, 2 ** 14];
/** A grid that stands in for the claims needs more refining than one that only samples a smooth total. */
const SMOOTH_ADVANTAGE = 4;
/** The damping magnifies what is left out of a transform up to 8,000 times, and a pass adds it up. */
const LEFT_OUT_SHARE = 1e-5;
/** Most smooth totals die out so fast that a band this much wider leaves out less than rounding. */
const [CHEAP_WIDENING, NOTHING_LEFT_OUT] = [1.5, 1e-17];
export const REGULAR = [2, 4, 6, 8];

/** The span that suits the claims, whatever the length of the window. */
export function claimSpan(totals: readonly Total[], cap: number): number {
  const laws = lawsOf(totals).filter((law) => law.survival(0) > 0);
  // A heavy tail raises the mean far over the bulk of the claims.
  return (
    Math.min(
      cap,
      ...laws.map((law) =>
        typicalClaim(law, Math.min(cap, 4 * law.upperQuantile(law.survival(0) / 4) || cap)),
      ),
    ) / 2
  );
}

/** The unit of claims that all lie on a lattice, if the window is not too long for it. */
export function latticeUnit(
  { totals, length, reach, breaksMove }: Extent,
  others: readonly number[] = [],
): number | undefined {
  const laws = lawsOf(totals);
  if (breaksMove || laws.some(({ atomicMass }) => atomicMass < 1)) return undefined;
  const [sizes, finest] = [[...atomSizes(laws, 2 * reach), ...others], (1.1 * length) / MOST_CELLS];
  const unit = sizes.length > 0 ? commonUnit(sizes, finest) : reach;
  return unit !== undefined && unit >= finest ? unit : undefined;
}

export function latticeLayout(span: number): Layout {
  return { span, scale: span, isLattice: true, leftOut: 0, stride: 1, hiddenSteps: () => 0 };
}

function bandOfAll(extent: Extent, leftOut: number, most: number): number | undefined {
  let band = 0;
  for (const total of extent.totals) {
    const own = bandOf(total, extent, leftOut, most);
    if (own === undefined) return undefined;
    band = Math.max(band, own);
  }
  return band;
}

export function layoutFor(extent: Extent): Layout {
  const { totals, length, tilt } = extent;
  const scale = claimSpan(totals, extent.cap);
  const wanted = Math.max(Math.min(scale, length / FEWEST_CELLS, 1 / tilt), length / MOST_COARSE_CELLS);
  return smoothLayout(extent, wanted) ?? roughLayout(extent, wanted, 2 * scale);
}

/** Undefined unless the totals are smooth enough to gain on a grid that has the span `wanted` by their claims. */
export function smoothLayout(extent: Extent, wanted: number): Layout | undefined {
  const { length, tilt } = extent;
  const longest = Math.min(length / FEWEST_CELLS, 1 / tilt);
  const most = Math.min((SMOOTH_ADVANTAGE * Math.PI) / wanted, (Math.PI * MOST_COARSE_CELLS) / length);
  const needed = Math.max(NOTHING_LEFT_OUT, LEFT_OUT_SHARE * extent.tolerance);
  const least = bandOfAll(extent, needed, most);
  if (least === undefined) return undefined;
  const wider = bandOfAll(extent, NOTHING_LEFT_OUT, CHEAP_WIDENING * least);
  const [band, leftOut] = wider === undefined ? [least, needed] : [wider, NOTHING_LEFT_OUT];
  const widest = Math.min(Math.PI / band, longest);
  const span = extent.holdsIncomes ? extent.incomes[0] / Math.ceil(extent.incomes[0] / widest) : widest;
  return { span, scale: span, powers: REGULAR, band, leftOut, stride: 1, hiddenSteps: () => 0 };
}

/** A stretch between two breaks needs so many cells to be read by itself. */
export const FEWEST_BETWEEN_BREAKS = 4;
/** A grid is made up to so many times finer to fit the breaks, or to as many cells as are cheap. */
const [MOST_FITTING, CHEAP_CELLS] = [4, 1000];
/** Jumps this unlikely cannot upset the extrapolation, and the second are under its rounding. */
export const [UNLIKELY_JUMP, NO_JUMP] = [1e-7, 1e-14];
export const MOST_STRIDE = 8;
/** Reading an amount takes so many cells beyond it. */
export const SPANS_READ = 10;

/** Gives a span near the one `wanted` that goes at least `fewest` times into the unit of some amounts, if there is one. */
export function fitterFor(
  wanted: number,
  length: number,
): (amounts: readonly number[], fewest: number) => { unit: number; span: number } | undefined {
  const finest = Math.max(
    length / MOST_COARSE_CELLS / 2,
    Math.min(wanted / MOST_FITTING, length / CHEAP_CELLS),
  );
  return (amounts, fewest) => {
    const unit = commonUnit(amounts, fewest * finest);
    if (unit === undefined || unit < fewest * finest) return undefined;
    return { unit, span: unit / Math.max(fewest, Math.ceil(unit / wanted - 1e-9)) };
  };
}

function roughLayout(extent: Extent, natural: number, scale: number): Layout {
  const { totals, incomes, holdsIncomes, length } = extent;
  const laws = lawsOf(totals);
  const reach = extent.reach + Math.min(extent.reach, SPANS_READ * natural);
  const breaks = [
    ...atomSizes(laws, reach),
    ...laws.flatMap(({ kinks }) => kinks.filter((kink) => kink <= reach)),
  ];
  const paid = incomes.filter((income) => income > 0);
  // An income of less than a span would be lost in the interpolation.
  const meanIncome = paid.reduce((sum, income) => sum + income, 0) / paid.length || Infinity;
  const wanted = Math.max(Math.min(natural, meanIncome), length / MOST_COARSE_CELLS);
  const fitted = fitterFor(wanted, length);
  const ofAll = breaks.length > 0 ? fitted([...breaks, ...paid], FEWEST_BETWEEN_BREAKS) : undefined;
  const ofBreaks = ofAll ?? (holdsIncomes ? undefined : fitted(breaks, 1));
  const span = (ofBreaks ?? fitted(paid.length > 0 ? paid : heaviestAtom(laws, reach), 1))?.span ?? wanted;

  const jumps = chanceOfAtom(totals[0], reach);
  const isRegular = breaks.length === 0 || ofAll || (ofBreaks && jumps < UNLIKELY_JUMP);
  const blurs = !ofBreaks && jumps > NO_JUMP;
  return {
    span,
    scale,
    powers: isRegular
      ? errorPowers(
          REGULAR,
          laws.flatMap(({ originPowers }) => originPowers),
        )
      : undefined,
    leftOut: 0,
    breaksMove: extent.breaksMove,
    hidesSmallClaims: memo((fine: number) => laws.some((law) => hasClaimsFarUnder(law, fine)), {
      capacity: 1,
    }),
    smoothBetween: ofAll?.unit,
    stride: blurs ? Math.min(MOST_STRIDE, Math.ceil(Math.sqrt(claimsAboveZero(totals[0]) / 3))) : 1,
    hiddenSteps: hiddenSteps(totals[0], reach, ofBreaks !== undefined),
  };
}
