// The coarsest grids under covers. A group whose own claims are many has a smooth total, which hides whatever is added to
// it, so each group inside has a span of its own. Any other shares its span with those inside, and all their breaks show.
import type { Law } from "../../../laws/distributions";
import { asWholeNumber, commonUnit } from "../../../numerics/common-unit";
import { sum } from "../../../numerics/lists";
import type { Grids } from "../../../numerics/refinement";
import { errorPowers } from "../../../numerics/refinement/extrapolation";
import { GridTooLarge } from "../../grid/limits";
import {
  FEWEST_BETWEEN_BREAKS,
  fitterFor,
  latticeLayout,
  MOST_COARSE_CELLS,
  MOST_STRIDE,
  NO_JUMP,
  REGULAR,
  SPANS_READ,
  UNLIKELY_JUMP,
  type Layout,
} from "../layout";
import { chanceOfAtom, hasClaimsFarUnder, hiddenSteps, lawsOf } from "../roughness";
import { MOST_CELLS } from "../tail";
import { expectedClaims } from "../total";
import { MOST_NODES, TOO_WIDE, type CededGrid } from "./hits";
import type { Plan } from "./outgo";
import { feltWidthOf, type Programme } from "./programme";
import {
  allIn,
  claimBreaksOf,
  edgesOf,
  partsOf,
  premiumBreaksOf,
  sharersOf,
  sketchOf,
  type CoveredExtent,
  type LayerSketch,
  type Sketch,
} from "./sketch";
import type { Years } from "./years";

/** A grid this far under the layer's natural span serves tiny funds or close breaks, for which the second will do. */
const [TINY_SPAN, ENOUGH_FOR_TINY] = [1 / 16, 1 / 8];
/** Up to so many natural spans, the grids that follow still come to see the claims. */
const COARSEST_CEDED = 4;

/** `around` is the span of the group, which may be finer than a `smooth` one needs. */
function cededGridOf(sketch: LayerSketch, around: number, smooth?: number): CededGrid {
  const { layer, natural, largest, length, slopes } = sketch;
  if (sketch.isDiscrete && sketch.unit !== undefined)
    return { span: sketch.unit, unit: sketch.unit, isExact: true, largest };
  const width = feltWidthOf(layer);
  const steepest = Math.max(0, ...slopes);
  const inStep = smooth ? Math.min(smooth, around / steepest) : around / Math.ceil(Math.max(1, steepest));
  const suited = inStep < TINY_SPAN * natural ? ENOUGH_FOR_TINY * natural : Math.min(inStep, natural);
  const wanted = Math.max(suited, length / MOST_COARSE_CELLS);
  if (wanted > COARSEST_CEDED * natural || length / wanted > MOST_NODES) throw new GridTooLarge(TOO_WIDE);
  const unit = sketch.unit ?? commonUnit([width, layer.paid.from], wanted / 4) ?? width;
  return { span: unit / Math.ceil(unit / wanted - 1e-9), unit, isExact: false, largest };
}

/** The span that some groups share, and how well it holds their breaks. */
interface Fit {
  readonly span: number;
  /** Of all the breaks and incomes, where the span holds them. */
  readonly unit?: number;
  readonly holdsClaims: boolean;
}

function fitOf(sharers: readonly Sketch[], extent: CoveredExtent): Fit {
  const [first] = sharers;
  const isCompany = !first.group.stopLoss;
  if (isCompany && first.smooth) return { span: first.wanted, holdsClaims: true };
  const length = Math.max(...sharers.map((sketch) => sketch.length));
  const paid = isCompany ? extent.incomes.filter((income) => income > 0) : [];
  const natural = Math.min(...sharers.map(({ wanted }) => wanted), sum(paid) / paid.length || Infinity);
  const wanted = Math.max(natural, length / MOST_COARSE_CELLS);
  const fitted = fitterFor(wanted, length);
  const breaks = sharers.flatMap((sketch) =>
    sketch.smooth
      ? edgesOf(sketch)
      : claimBreaksOf(sketch, sketch.reach + Math.min(sketch.reach, SPANS_READ * wanted)),
  );
  const premiums = premiumBreaksOf(allIn(first).flatMap(({ layers }) => layers));
  const ofAll = premiums && fitted([...breaks, ...premiums, ...paid], FEWEST_BETWEEN_BREAKS);
  if (ofAll) return { ...ofAll, holdsClaims: true };
  const needsIncomes = isCompany && extent.holdsIncomes;
  const ofClaims = fitted([...breaks, ...paid], 1) ?? (needsIncomes ? undefined : fitted(breaks, 1));
  const span = (
    ofClaims ?? (needsIncomes ? fitted(paid, 1) : (fitted(sharers.flatMap(edgesOf), 1) ?? fitted(paid, 1)))
  )?.span;
  return { span: span ?? wanted, holdsClaims: ofClaims !== undefined || breaks.length === 0 };
}

interface Planned {
  readonly plan: Plan;
  /** Whether the error is a series in the spans. */
  readonly isRegular: boolean;
  /** The least ratio of the detail in any group to its span. */
  readonly resolution: number;
}

function planOf(sketch: Sketch, fit: Fit, extent: CoveredExtent): Planned {
  const { group, smooth, layers } = sketch;
  const inner = sketch.inner.map((one) => planOf(one, smooth ? fitOf(sharersOf(one), extent) : fit, extent));
  const ceded = new Map(layers.map((layer) => [layer.line, cededGridOf(layer, fit.span, smooth?.span)]));
  const isHidden = smooth && !group.stopLoss;
  const areInStep = layers.every(({ line, unit, slopes }) => {
    const { span, isExact } = ceded.get(line) as CededGrid;
    const isOnGrid = smooth || isExact || asWholeNumber(fit.span / span) !== undefined;
    return unit !== undefined && isOnGrid && (isHidden || slopes.length === 0);
  });
  return {
    plan: {
      group,
      span: fit.span,
      band: smooth?.band,
      leftOut: smooth?.leftOut ?? 0,
      ceded,
      inner: inner.map(({ plan }) => plan),
    },
    isRegular: fit.holdsClaims && areInStep && inner.every(({ isRegular }) => isRegular),
    resolution: Math.min(
      (smooth?.span ?? 2 * sketch.scale) / fit.span || 1,
      ...inner.map(({ resolution }) => resolution),
    ),
  };
}

/** Premiums may make a lattice so fine that grids which only come near them are quicker. */
const MOST_CELLS_FOR_PREMIUMS = 2 ** 16;

/** Where all amounts are multiples of one unit. The `others` have to be so too. */
export function coveredLattice(extent: CoveredExtent, others: readonly number[]): Layout | undefined {
  const isDiscrete = ({ whole }: Years): boolean =>
    lawsOf([whole.gross]).every((law) => law.atomicMass === 1);
  if (extent.breaksMove || !extent.periods.every(isDiscrete)) return undefined;
  const company = sketchOf(extent.periods[0].programme.company, extent.length, extent.reach, extent);
  const all = allIn(company);
  const layers = all.flatMap((sketch) => sketch.layers);
  const premiums = premiumBreaksOf(layers);
  if (!premiums || layers.some(({ unit }) => unit === undefined)) return undefined;
  const breaks = all.flatMap((sketch) => claimBreaksOf(sketch, 2 * sketch.reach));
  const cells = premiums.length > 0 ? MOST_CELLS_FOR_PREMIUMS : MOST_CELLS;
  const finest = (1.1 * Math.max(...all.map(({ length }) => length))) / cells;
  const unit = commonUnit([...breaks, ...premiums, ...others], finest);
  if (unit === undefined || unit < finest) return undefined;
  return { ...latticeLayout(unit), plan: planOf(company, { span: unit, holdsClaims: true }, extent).plan };
}

export function coveredLayout(extent: CoveredExtent): Layout {
  const [{ programme }] = extent.periods;
  const company = sketchOf(programme.company, extent.length, extent.reach, extent);
  const sharers = sharersOf(company);
  const fit = fitOf(sharers, extent);
  const { plan, isRegular, resolution } = planOf(company, fit, extent);
  const { span } = fit;
  const rough = sharers.filter(({ smooth }) => !smooth);
  const laws = lawsOf(
    rough.flatMap(({ claims }) => claims.flatMap(({ outside, ceded }) => [outside, ceded])),
  );
  const powers = powersOf(laws);
  const grids = { plan, span, scale: span * resolution };
  if (company.smooth) return { ...company.smooth, ...grids, powers: isRegular ? powers : undefined };

  const isCharged = hasPremiums(programme);
  const jumps =
    sharers.length > 1 || isCharged || programme.lines.some(({ layer }) => layer?.retention === 0)
      ? 1
      : chanceOfAtom(company.claims[0].outside, company.reach);
  const claims = sum(rough.map((sketch) => expectedClaims(sketch.claims[0].outside)));
  // Each year shares an atom between two points at each stop loss and premium, and each later period at its income.
  const years = extent.periods[0].years.length + (extent.incomes.length > 0 ? LATER_YEARS : 0);
  const sharings = years * (sharers.length - 1 + sum(rough.map(({ layers }) => layers.length)));
  const blur = Math.sqrt((fit.holdsClaims ? 0 : claims / 3) + sharings);
  const hidden = rough.map((sketch) => stepsHiddenIn(sketch, fit, sharings));
  return {
    ...grids,
    powers: isRegular && (fit.unit !== undefined || jumps < UNLIKELY_JUMP) ? powers : undefined,
    leftOut: 0,
    breaksMove: extent.breaksMove,
    hidesSmallClaims: (fine) => laws.some((law) => hasClaimsFarUnder(law, fine)),
    smoothBetween: fit.unit,
    stride: fit.unit === undefined && jumps > NO_JUMP ? Math.min(MOST_STRIDE, Math.ceil(blur)) : 1,
    blurring:
      fit.holdsClaims && sharings <= MOST_SHORT_SHARINGS
        ? Math.min(MOST_BLURRING, BLURRING ** sharings)
        : undefined,
    hiddenSteps: (fine) => Math.max(0, ...hidden.map((at) => at(fine))),
  };
}

/** For single numbers, where the company's own claims need no grid. The spans are in those of the coarsest grids. */
export function planAlone(
  about: Pick<CoveredExtent, "periods" | "negligible" | "deadline" | "breaksMove" | "tolerance">,
): Grids & { readonly plan: Plan } {
  const extent = { ...about, totals: [], incomes: [], length: 0, reach: 0, cap: 0, tilt: 0, needsMean: true };
  const company = { ...partsOf(about.periods[0].programme.company, 0, extent), reach: 0, length: 0 };
  const alone = { ...company, scale: Infinity, wanted: Infinity, smooth: latticeLayout(Infinity) };
  const { plan, isRegular, resolution } = planOf(alone, { span: Infinity, holdsClaims: true }, extent);
  const laws = lawsOf([about.periods[0].whole.gross]);
  return { plan, span: 1, scale: resolution, powers: isRegular ? powersOf(laws) : undefined };
}

function powersOf(laws: readonly Law[]): number[] {
  return errorPowers(
    REGULAR,
    laws.flatMap(({ originPowers }) => originPowers),
  );
}

/** An atom that is shared evenly 1, 2, 4 and 8 times has eighth differences 2.3, 4.6, 32 and 114 times too low to show it. */
const [BLURRING, MOST_BLURRING, MOST_SHORT_SHARINGS] = [2.6, 120, 8];
/** A jump that comes through more later periods than these is seldom likely enough to matter. */
const LATER_YEARS = 3;

function hasPremiums({ lines }: Programme): boolean {
  return lines.some(({ layer }) => layer && layer.reinstated.length > 0);
}

/** As `hiddenSteps`. Claims that have set sizes inside a layer also leave steps by their premiums, which no grid need hold. */
function stepsHiddenIn(
  { claims, reach, layers }: Sketch,
  fit: Fit,
  sharings: number,
): (span: number) => number {
  const [{ gross, outside }] = claims;
  const whole = reach + sum(layers.map(({ largest }) => largest));
  const ofOutside = hiddenSteps(outside, reach, fit.holdsClaims);
  const ofGross = hiddenSteps(gross, whole, fit.holdsClaims);
  const isCharged = fit.unit === undefined && layers.some(({ slopes }) => slopes.length > 0);
  const onSteps = isCharged && fit.holdsClaims ? chanceOfAtom(gross, whole) * Math.sqrt(1 + sharings) : 0;
  return (span) => Math.max(ofOutside(span), ofGross(span), onSteps * span);
}
