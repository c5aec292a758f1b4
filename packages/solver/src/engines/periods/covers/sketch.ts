// What each group and layer under covers asks of its grid: how far it reaches, which span suits it, and where it breaks.
import type { Law } from "../../../laws/distributions";
import { commonUnit } from "../../../numerics/common-unit";
import { capOver } from "../bounds";
import {
  claimSpan,
  FEWEST_CELLS,
  MOST_COARSE_CELLS,
  smoothLayout,
  type Extent,
  type Layout,
} from "../layout";
import { atomSizes, lawsOf } from "../roughness";
import { claimsAboveZero, type Total } from "../total";
import { topOf } from "./outgo";
import { feltWidthOf, lastBreakOf, type Group, type Layer } from "./programme";
import { ownLines, type Cuts, type Year, type Years } from "./years";

/** What the grids have to hold. `periods` starts with the first, and has each other once. */
export interface CoveredExtent extends Extent {
  readonly periods: readonly Years[];
  readonly needsMean: boolean;
}

/** A line's layer, as far as it bears on the grids. */
export interface LayerSketch {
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

export interface Sketch {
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

export function partsOf(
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
    const ranges = years.map((year) => year.rangeOf(one));
    const tops = ranges.map((range) => topOf(one, range, length, extent.needsMean));
    const own = Math.max(...tops.map((top, i) => top - ranges[i].amount));
    return sketchOf(one, own || length || 1, Math.max(...tops), extent);
  });
  return { group, claims, layers, inner };
}

/** A layer that is narrower than this share of the claims is left to its own grid. */
const NARROWEST = 1 / 8;

export function sketchOf(group: Group, length: number, reach: number, extent: CoveredExtent): Sketch {
  const { claims, layers, inner } = partsOf(group, length, extent);
  // The mean is of all amounts, however small those are that are asked about.
  const isWhole = extent.needsMean && !group.stopLoss;
  const cap = isWhole ? Infinity : capOver(length);
  const spanOf = (cut: keyof Cuts<Total>): number =>
    claimSpan(
      claims.map((cuts) => cuts[cut]),
      cap,
    );
  const scale = Math.min(
    spanOf("outside"),
    ...layers.map(({ natural }) => Math.max(natural, NARROWEST * spanOf("gross"))),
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
export function sharersOf(sketch: Sketch): Sketch[] {
  return [sketch, ...(sketch.smooth ? [] : sketch.inner.flatMap(sharersOf))];
}

export function allIn(sketch: Sketch): Sketch[] {
  return [sketch, ...sketch.inner.flatMap(allIn)];
}

export function edgesOf({ group: { stopLoss } }: Sketch): number[] {
  return stopLoss ? [stopLoss.from, stopLoss.width].filter((edge) => edge > 0 && edge < Infinity) : [];
}

/** Where the claims that a group keeps may jump or kink. */
export function claimBreaksOf(sketch: Sketch, reach: number): number[] {
  const outside = lawsOf(sketch.claims.map((cuts) => cuts.outside));
  const ofLayers = sketch.layers.flatMap(({ layer, breaks }) => [layer.retention, ...breaks]);
  return [...breaksOf(outside, reach), ...ofLayers.filter((amount) => amount > 0), ...edgesOf(sketch)];
}

/** The same for the reinstatement premiums. Undefined where they have no unit. */
export function premiumBreaksOf(layers: readonly LayerSketch[]): number[] | undefined {
  const charged = layers.filter(({ slopes }) => slopes.length > 0);
  if (charged.some(({ unit }) => unit === undefined)) return undefined;
  return charged.flatMap(({ slopes, unit }) => slopes.map((slope) => slope * (unit as number)));
}
