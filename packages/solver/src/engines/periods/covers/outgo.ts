// What a period costs under its covers, on one grid. The years are independent, and so are the lines and groups of one.
// A stop loss is no function of a transform, so the claims that come to it are inverted on a grid of their own, moved,
// and transformed again.
import { insideLayer } from "../../../laws/retained/treaty";
import { checkDeadline } from "../../../numerics/deadline";
import { GridTooLarge, gridFull } from "../../grid/limits";
import { capOver, sizeOf, type Cutoff, type Floor } from "../bounds";
import type { Choice } from "../mixture";
import { spectrumOfMixture, type Circle, type Spectrum } from "../spectrum";
import { circleFor, MOST_CELLS, tailOf } from "../tail";
import type { LineTotal } from "../total";
import { layerClaimsOf, refinedBy, type CededGrid } from "./hits";
import { plainJoint, Slices, sumOf, TOO_MANY_SLICES, type Joint, type Slice } from "./joint";
import { layerJoint } from "./layer";
import { Placement, snapped, transformOfMasses, type Target } from "./placement";
import { linesUnder, type Group, type Programme } from "./programme";
import { leftBy, type Year, type Years } from "./years";

/** The coarsest grids of a group. */
export interface Plan {
  readonly group: Group;
  readonly span: number;
  /** As in a `Layout`. */
  readonly band?: number;
  readonly leftOut: number;
  /** For each of its own lines that has a layer. */
  readonly ceded: ReadonlyMap<number, CededGrid>;
  readonly inner: readonly Plan[];
}

export interface Outgo extends Spectrum, Pick<Joint, "noise" | "meanNoise"> {
  readonly mean: number;
}

/** What all the parts of an outgo on one grid have in common. */
export interface Context {
  readonly programme: Programme;
  /** How many times finer the grids are than their plans. */
  readonly factor: number;
  readonly choice: Choice;
  /** The mean needs the whole of each stop loss, and a probability only what lies under the funds. */
  readonly needsMean: boolean;
  readonly cutoff: Omit<Cutoff, "cap">;
}

/** Of the company, or of the lines and groups that its `plan` has been cut down to. */
export function outgoOf({ whole, years }: Years, plan: Plan, circle: Circle, context: Context): Outgo {
  const { deadline } = context.cutoff;
  const plain = plan.group.lines.filter((line) => !plan.ceded.has(line));
  let joint = sumOfAll(
    plain.map((line) => lineJoint(whole.outside[line], line, circle, context)),
    circle,
    deadline,
  );
  let latest: { year: Year; joint: Joint } | undefined;
  for (const year of years) {
    if (year !== latest?.year)
      latest = { year, joint: sumOfAll(coveredIn(plan, year, circle, undefined, context), circle, deadline) };
    joint = sumOf(joint, latest.joint, deadline);
  }
  const { logScale, slices, claims, premiums, noise, meanNoise } = joint;
  return { logScale, values: (slices.get(0) as Slice).values, mean: claims + premiums, noise, meanNoise };
}

function sumOfAll(joints: readonly Joint[], circle: Circle, deadline: number): Joint {
  if (joints.length > 0) return joints.reduce((sum, joint) => sumOf(sum, joint, deadline));
  const values = new Float64Array(2 * circle.places.length).map((_, k) => 1 - (k % 2));
  return plainJoint({ logScale: 0, values }, 0);
}

function lineJoint({ cases, mean }: LineTotal, line: number, circle: Circle, context: Context): Joint {
  const chosen = context.choice.cases.get(line);
  const given = chosen === undefined ? cases : [{ ...cases[chosen], weight: 1 }];
  return plainJoint(spectrumOfMixture(given, circle, context.cutoff.deadline), mean);
}

/** A group's own lines that have a layer, and the groups in it. */
function coveredIn(
  plan: Plan,
  year: Year,
  circle: Circle,
  axis: Target | undefined,
  context: Context,
): Joint[] {
  const { programme, factor, choice, cutoff } = context;
  const layered = [...plan.ceded].flatMap(([line, grid]) => {
    const [claims, { layer }] = [layerClaimsOf(year, line, choice.cases.get(line)), programme.lines[line]];
    if (!claims || !layer) return [];
    const [premium, outsideMean] = [year.premiums[line], year.outside[line].mean];
    return layerJoint(
      { claims, layer, premium, outsideMean, grid: refinedBy(grid, factor) },
      circle,
      axis,
      cutoff,
    );
  });
  return [...layered, ...plan.inner.map((inner) => stopLossJoint(inner, year, circle, axis, context))];
}

/** The most claims of a group that have to be told apart, for a window of some `length` over the least that they leave. */
export function topOf(group: Group, floor: Floor, length: number, needsMean: boolean): number {
  const [{ from = 0, width = 0 } = {}, wanted] = [group.stopLoss, leftBy(group, floor.amount) + length];
  const top = wanted < from && !needsMean ? wanted : width < Infinity ? Math.max(wanted, from) + width : from;
  return Math.max(top, floor.amount + floor.depth);
}

/** The cells under a floor and over a top that rounding may need, and the fewest that a transform takes. */
const [SPARE_CELLS, FEWEST_CELLS] = [2, 16];

/** The claims that come to a group's stop loss, and their tail in each slice, on the group's own grid. */
export function incomingOf(
  plan: Plan,
  year: Year,
  length: number,
  axis: Target | undefined,
  context: Context,
): { joint: Joint; amounts: Float64Array; noise: number; massesOf: (slice: Slice) => Float64Array } {
  const { group, band, leftOut } = plan;
  const [span, floor] = [plan.span / context.factor, year.floorOf(group)];
  const first = Math.max(0, Math.floor(floor.amount / span) - SPARE_CELLS);
  const top = topOf(group, floor, length, context.needsMean);
  const cells = Math.max(FEWEST_CELLS, Math.ceil(top / span) - first + SPARE_CELLS);
  if (!(cells <= MOST_CELLS)) throw new GridTooLarge(gridFull(MOST_CELLS));
  const [window, cutoff] = [
    { span, first, cells, tilt: 0 },
    { ...context.cutoff, cap: capOver(cells * span) },
  ];
  const circle = circleFor(window, cells, { ...cutoff, band });
  const plain = group.lines.filter((line) => !plan.ceded.has(line));
  const joint = sumOfAll(
    [
      ...plain.map((line) => lineJoint(year.outside[line], line, circle, context)),
      ...coveredIn(plan, year, circle, axis, context),
    ],
    circle,
    cutoff.deadline,
  );
  const gross = linesUnder(group).map((line) => year.gross[line]);
  const incoming = {
    joint,
    amounts: Float64Array.from({ length: cells + 1 }, (_, j) => (first + j) * span),
    noise: joint.noise,
    /** The last is that of all larger claims. Each call adds to the noise. */
    massesOf({ mass, values }: Slice): Float64Array {
      checkDeadline(cutoff.deadline);
      const about = { mass, size: sizeOf(gross, cutoff), ceiling: Math.abs(mass), leftOut };
      const { values: tail, noise } = tailOf({ logScale: joint.logScale, values }, circle, window, about);
      const masses = new Float64Array(cells + 1);
      for (let j = 0; j <= cells; j++) masses[j] = (j === 0 ? mass : tail[j - 1]) - (j < cells ? tail[j] : 0);
      incoming.noise += noise;
      return masses;
    },
  };
  return incoming;
}

/** What a group's stop loss leaves, on the `circle` around it. Without an `outerAxis`, the premiums join the claims here. */
function stopLossJoint(
  plan: Plan,
  year: Year,
  circle: Circle,
  outerAxis: Target | undefined,
  context: Context,
): Joint {
  const { group } = plan;
  const { from = 0, width = 0 } = group.stopLoss ?? {};
  const [span, length] = [plan.span / context.factor, (circle.cells + SPARE_CELLS) * circle.span];
  const axis = outerAxis ?? {
    span,
    cells: context.needsMean ? Infinity : Math.ceil(length / span),
    isSmooth: false,
  };
  const incoming = incomingOf(plan, year, length, axis, context);
  const { joint, amounts } = incoming;
  const left = amounts.map((amount) => leftBy(group, amount));
  const base = Math.floor(left[0] / circle.span);
  // The last mass is beyond the window, unless the stop loss brings it back.
  const known = width === Infinity && amounts[amounts.length - 1] >= from ? left.length : left.length - 1;
  const recoveries = amounts.map((amount) => insideLayer(amount, from, width));

  const slices = new Slices(2 * circle.places.length);
  const own = new OwnGrid(left.subarray(0, known), span, outerAxis ? 0 : Math.max(...joint.slices.keys()));
  const onCircle = new Placement(
    own.amounts.map((amount) => Math.max(0, amount - base * circle.span)),
    circle,
  );
  const close = (premiums: number, mass: number): void => {
    const slice = slices.at(premiums);
    slice.mass = mass;
    slice.values.set(shifted(transformOfMasses(onCircle.of(own.take()), circle), circle, base));
  };
  let claims = width < Infinity ? joint.claims : 0;
  for (const [premiums, slice] of joint.slices) {
    const masses = incoming.massesOf(slice);
    for (let j = 0; j < masses.length; j++)
      claims += masses[j] * (width < Infinity ? -recoveries[j] : left[j]);
    own.add(masses, outerAxis ? 0 : premiums);
    if (outerAxis) close(premiums, slice.mass);
  }
  if (!outerAxis) close(0, 1);
  const { noise } = incoming;
  const meanNoise = joint.meanNoise + noise * Math.min(width, amounts.length * span);
  const logScale = -circle.damping * circle.span * base;
  return { logScale, slices, claims, premiums: joint.premiums, noise, meanNoise };
}

/** What a stop loss leaves, back on its group's grid, where premiums are added by a shift. */
class OwnGrid {
  readonly amounts: Float64Array;
  private readonly positions: Float64Array;
  private masses: Float64Array;

  constructor(left: Float64Array, span: number, longestShift: number) {
    const first = Math.floor(left[0] / span);
    this.positions = left.map((amount) => Math.max(0, snapped(amount / span) - first));
    const length = Math.floor(this.positions[left.length - 1]) + longestShift + 2;
    if (length > 2 * MOST_CELLS) throw new GridTooLarge(TOO_MANY_SLICES);
    this.amounts = Float64Array.from({ length }, (_, j) => (first + j) * span);
    this.masses = new Float64Array(length);
  }

  add(masses: Float64Array, shift: number): void {
    const { positions, masses: own } = this;
    for (let j = 0; j < positions.length; j++) {
      const below = Math.floor(positions[j]);
      own[below + shift] += masses[j] * (below + 1 - positions[j]);
      own[below + shift + 1] += masses[j] * (positions[j] - below);
    }
  }

  /** Hands over what was added, and starts afresh. */
  take(): Float64Array {
    const { masses } = this;
    this.masses = new Float64Array(masses.length);
    return masses;
  }
}

/** The transform of amounts that are so many spans larger, but for its scale. */
function shifted(values: Float64Array, { fft, places }: Circle, spans: number): Float64Array {
  for (let m = 0; spans > 0 && m < places.length; m++) {
    const [re, im, angle] = [values[2 * m], values[2 * m + 1], fft.angle(places[m], spans)];
    values[2 * m] = re * Math.cos(angle) + im * Math.sin(angle);
    values[2 * m + 1] = im * Math.cos(angle) - re * Math.sin(angle);
  }
  return values;
}
