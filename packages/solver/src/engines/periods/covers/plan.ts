// The coarsest grids under covers. A group whose own claims are many has a smooth total, which hides whatever is added to
// it, so each group inside has a span of its own. Any other shares its span with those inside, and all their breaks show.
import type { Law } from "../../../laws/distributions";
import { asWholeNumber, commonUnit } from "../../../numerics/common-unit";
import { sum } from "../../../numerics/lists";
import type { Grids } from "../../../numerics/refinement";
import { errorPowers } from "../../../numerics/refinement/extrapolation";
import { GridTooLarge } from "../../grid/limits";
import { capOver } from "../bounds";
import {
  claimSpan,
  FEWEST_BETWEEN_BREAKS,
  FEWEST_CELLS,
  fitterFor,
  latticeLayout,
  MOST_COARSE_CELLS,
  MOST_STRIDE,
  NO_JUMP,
  REGULAR,
  smoothLayout,
  SPANS_READ,
  UNLIKELY_JUMP,
  type Extent,
  type Layout,
} from "../layout";
import { atomSizes, chanceOfAtom, hasClaimsFarUnder, hiddenSteps, lawsOf } from "../roughness";
import { MOST_CELLS } from "../tail";
import { claimsAboveZero, expectedClaims, type Total } from "../total";
import { MOST_NODES, TOO_WIDE, type CededGrid } from "./hits";
import { topOf, type Plan } from "./outgo";
import { feltWidthOf, lastBreakOf, type Group, type Layer, type Programme } from "./programme";
import { ownLines, type Cuts, type Year, type Years } from "./years";

/** What the grids have to hold. `periods` starts with the first, and has each other once. */
export interface CoveredExtent extends Extent {
  readonly periods: readonly Years[];
  readonly needsMean: boolean;
}

/** A line's layer, as far as it bears on the grids. */
interface LayerSketch {
  readonly line: number;
  readonly layer: Layer;
  /** Its width and deductible, and the atoms and kinks of the claims in it. */
  readonly breaks: readonly number[];
  /** Of those, if they have one. */
  readonly unit?: number;
  readonly isDiscrete: boolean;
  /** The span that suits the claims in it. */
  readonly natural: number;
  readonly largest: number;
  /** About the largest total in it that is followed. */
  readonly length: number;
  /** The reinstatement premiums for a unit of that total. */
  readonly slopes: readonly number[];
}

interface Sketch {
  readonly group: Group;
  /** Of its own lines, in each period or year. */
  readonly claims: readonly Cuts<Total>[];
  readonly layers: readonly LayerSketch[];
  readonly length: number;
  readonly reach: number;
  /** The span that suits its own claims, and the widest that it may have. */
  readonly scale: number;
  readonly wanted: number;
  readonly smooth?: Layout;
  readonly inner: readonly Sketch[];
}

function yearsIn({ periods }: CoveredExtent): Year[] {
  return [...new Set(periods.flatMap(({ years }) => years))];
}

/** A break under this share of the layer's retention is what rounding has left of an atom on its edge. */
const ON_THE_EDGE = 1e-12;
/** Breaks with a unit this far under a claim would make the layer's grid too long. */
const FINEST_FIT = 1 / 64;

function sketchLayer(line: number, layer: Layer, extent: CoveredExtent): LayerSketch {
  const years = yearsIn(extent);
  const totals = years.map(({ ceded }) => [ceded[line]]);
  const [laws, width] = [lawsOf(totals), feltWidthOf(layer)];
  const largest = Math.min(width, Math.max(0, ...laws.map((law) => law.upperQuantile(extent.negligible))));
  const breaks = [width, layer.paid.from, ...breaksOf(laws, largest)].filter(
    (amount) => amount > ON_THE_EDGE * layer.retention,
  );
  const natural = claimSpan(totals, width);
  const isDiscrete = !extent.breaksMove && laws.every(({ atomicMass }) => atomicMass === 1);
  const hits = Math.max(...totals.map(claimsAboveZero));
  const followed =
    layer.paid.width === Infinity && layer.reinstated.length > 0 ? Infinity : lastBreakOf(layer);
  const length = Math.min(followed + largest, (hits + 6 * Math.sqrt(hits) + 12) * largest);
  const finest = isDiscrete
    ? length / MOST_COARSE_CELLS
    : Math.max(FINEST_FIT * natural, length / MOST_COARSE_CELLS);
  const slopes = years.flatMap(({ premiums }) => layer.reinstated.map(({ rate }) => rate * premiums[line]));
  return {
    line,
    layer,
    breaks,
    unit: commonUnit(breaks, finest),
    isDiscrete,
    natural,
    largest,
    length,
    slopes: [...new Set(slopes)].filter((slope) => slope > 0),
  };
}

function breaksOf(laws: readonly Law[], reach: number): number[] {
  return [...atomSizes(laws, reach), ...laws.flatMap(({ kinks }) => kinks.filter((kink) => kink <= reach))];
}

function partsOf(
  group: Group,
  length: number,
  extent: CoveredExtent,
): Pick<Sketch, "group" | "claims" | "layers" | "inner"> {
  const [{ programme }, years] = [extent.periods[0], yearsIn(extent)];
  const stretches = group.stopLoss ? years : extent.periods.map(({ whole }) => whole);
  const claims = stretches.map(({ gross, under, ceded, over, outside }): Cuts<Total> => {
    const own = (total: Total): Total => ownLines(group, total);
    return {
      gross: own(gross),
      under: own(under),
      ceded: own(ceded),
      over: own(over),
      outside: own(outside),
    };
  });
  const layers = group.lines.flatMap((line) => {
    const { layer } = programme.lines[line];
    return layer ? sketchLayer(line, layer, extent) : [];
  });
  const inner = group.groups.map((one) => {
    const floors = years.map((year) => year.floorOf(one));
    const tops = floors.map((floor) => topOf(one, floor, length, extent.needsMean));
    const own = Math.max(...tops.map((top, i) => top - floors[i].amount));
    return sketchOf(one, own || length || 1, Math.max(...tops), extent);
  });
  return { group, claims, layers, inner };
}

function sketchOf(group: Group, length: number, reach: number, extent: CoveredExtent): Sketch {
  const { claims, layers, inner } = partsOf(group, length, extent);
  // The mean is of all amounts, however small those are that are asked about.
  const isWhole = extent.needsMean && !group.stopLoss;
  const cap = isWhole ? Infinity : capOver(length);
  const scale = Math.min(
    claimSpan(
      claims.map(({ outside }) => outside),
      cap,
    ),
    ...layers.map(({ natural }) => natural),
  );
  const longest =
    isWhole && Math.min(scale, ...inner.map(({ wanted }) => wanted)) < Infinity
      ? Infinity
      : length / FEWEST_CELLS;
  const wanted = Math.max(Math.min(scale, longest), length / MOST_COARSE_CELLS);
  const totals = claims.map(({ under }) => under);
  const holdsIncomes = extent.holdsIncomes && !group.stopLoss;
  const smooth = smoothLayout({ ...extent, totals, length, cap: capOver(length), holdsIncomes }, wanted);
  return { group, claims, layers, length, reach, scale, wanted: smooth?.span ?? wanted, smooth, inner };
}

/** The groups that share the span of the first. */
function sharersOf(sketch: Sketch): Sketch[] {
  return [sketch, ...(sketch.smooth ? [] : sketch.inner.flatMap(sharersOf))];
}

function allIn(sketch: Sketch): Sketch[] {
  return [sketch, ...sketch.inner.flatMap(allIn)];
}

function edgesOf({ group: { stopLoss } }: Sketch): number[] {
  return stopLoss ? [stopLoss.from, stopLoss.width].filter((edge) => edge > 0 && edge < Infinity) : [];
}

/** Where the claims that a group keeps may jump or kink. */
function claimBreaksOf(sketch: Sketch, reach: number): number[] {
  const outside = lawsOf(sketch.claims.map((cuts) => cuts.outside));
  const ofLayers = sketch.layers.flatMap(({ layer, breaks }) => [layer.retention, ...breaks]);
  return [...breaksOf(outside, reach), ...ofLayers.filter((amount) => amount > 0), ...edgesOf(sketch)];
}

/** The same for the reinstatement premiums. Undefined where they have no unit. */
function premiumBreaksOf(layers: readonly LayerSketch[]): number[] | undefined {
  const charged = layers.filter(({ slopes }) => slopes.length > 0);
  if (charged.some(({ unit }) => unit === undefined)) return undefined;
  return charged.flatMap(({ slopes, unit }) => slopes.map((slope) => slope * (unit as number)));
}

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
