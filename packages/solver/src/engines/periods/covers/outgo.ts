// What a period costs under its covers, on one grid. The years are independent, and so are the lines and groups of one.
// A stop loss is no function of a transform, so the claims that come to it are inverted on a grid of their own, moved,
// and transformed again.
//
//   programme.ts    the tree of layers and stop losses; years.ts cuts each year's claims at the layers
//   plan.ts         the coarsest grid of each group and layer
//   layer.ts        a line with a layer, from its hits.ts and their tally.ts; placement.ts puts amounts on a grid
//   joint.ts        claims and reinstatement premiums side by side, as a stop loss needs them
//   moments.ts      the mean and the variance; exponent.ts, the moment generating function
import { insideLayer } from "../../../laws/retained/treaty";
import { checkDeadline } from "../../../numerics/deadline";
import { sum } from "../../../numerics/lists";
import { addScaled } from "../../../numerics/small-arrays";
import { GridTooLarge, gridFull } from "../../grid/limits";
import { capOver, sizeOf, type Cutoff } from "../bounds";
import { mergedJumps, withJumps, type Jump } from "../jumps";
import type { Choice } from "../mixture";
import { spectrumOfMixture, type Circle, type Spectrum } from "../spectrum";
import { circleFor, MOST_CELLS, tailOf, type Profile, type Window } from "../tail";
import { logOfTotal } from "../total";
import { layerClaimsOf, refinedBy, weighed, type CededGrid } from "./hits";
import { convolved, plainJoint, sumOf, TOO_MANY_SLICES, weightOf, type Joint, type Slice } from "./joint";
import { layerJoint } from "./layer";
import { massTransformOn, Placement, snapped, type Target } from "./placement";
import { linesUnder, type Group, type Programme } from "./programme";
import { leftBy, ownLines, type Range, type Year, type Years } from "./years";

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
  /** The atoms that its stop losses make together, in spans. The grid has shared each of the `parts` by itself. */
  readonly plateaus?: readonly Plateau[];
}

export interface Plateau {
  readonly parts: readonly number[];
  readonly mass: number;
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
  /** Where several choices share a grid: the parts that are the same for all. */
  readonly kept?: Map<string, Joint>;
}

/** The numbers that may be held for the next choice: 32 MB. */
const MOST_KEPT = 2 ** 22;

/** `part` says which it is, on a circle that only its span and its cells can change. */
function keptOr<Part extends Joint>(
  { kept, choice }: Context,
  lines: readonly number[],
  part: string,
  circle: Circle,
  compute: () => Part,
): Part {
  if (!kept || choice.cases.size === 0 || lines.some((line) => choice.cases.has(line))) return compute();
  const key = [part, lines, circle.span, circle.cells].join(" ");
  const joint = (kept.get(key) as Part | undefined) ?? compute();
  const held = sum([joint, ...kept.values()].map(({ slices }) => slices.length * slices[0].values.length));
  if (held <= MOST_KEPT) kept.set(key, joint);
  return joint;
}

/** Of the company, or of the lines and groups that its `plan` has been cut down to. */
export function outgoOf({ whole, years }: Years, plan: Plan, circle: Circle, context: Context): Outgo {
  const { cutoff } = context;
  const plain = plan.group.lines.filter((line) => !plan.ceded.has(line));
  let joint = sumOfAll(
    plain.map((line) => lineJoint(whole, line, circle, context)),
    circle,
    cutoff,
  );
  const none = Math.exp(logOfTotal(ownLines(plan.group, whole.gross), (law) => -law.survival(0)));
  let plateaus: Plateau[] = circle.isSmooth || plan.inner.length === 0 ? [] : [{ parts: [], mass: none }];
  let latest: { year: Year; joint: Joint; groups: readonly Stopped[] } | undefined;
  for (const year of years) {
    if (year !== latest?.year) {
      const groups = stopLossJoints(plan, year, circle, undefined, context);
      const layers = layerJoints(plan, year, circle, undefined, context);
      latest = { year, groups, joint: sumOfAll([...layers, ...groups], circle, cutoff) };
    }
    joint = sumOf(joint, latest.joint, cutoff);
    plateaus = latest.groups.reduce(withPlateausOf, plateaus);
  }
  const { logScale, slices, claims, premiums, noise, meanNoise } = joint;
  return { logScale, values: slices[0].values, mean: claims + premiums, noise, meanNoise, plateaus };
}

/** The likeliest few are those that a search can end on. */
const [MOST_PLATEAUS, RAREST_PLATEAU] = [50, 1e-12];

function withPlateausOf(plateaus: readonly Plateau[], group: Stopped): Plateau[] {
  return plateaus
    .flatMap(({ parts, mass }) =>
      group.atoms.map(({ at, size }) => ({ parts: [...parts, at], mass: mass * size })),
    )
    .filter(({ mass }) => mass > RAREST_PLATEAU)
    .sort((a, b) => b.mass - a.mass)
    .slice(0, MOST_PLATEAUS);
}

/** A tail that names the jumps of an outgo's plateaus, and has them as sharp as one sharing leaves them. */
export function withPlateaus(
  { values, noise }: Profile,
  { plateaus = [] }: Outgo,
  { first }: Window,
): Profile {
  const jumps = plateaus.flatMap(({ parts, mass }) => {
    let own = [{ at: -first, size: mass }];
    for (const at of parts) {
      const below = Math.floor(at);
      own = mergedJumps(
        own.flatMap((jump) => [
          { at: jump.at + below, size: jump.size * (below + 1 - at) },
          { at: jump.at + below + 1, size: jump.size * (at - below) },
        ]),
        first,
      );
    }
    return { sharp: { at: sum(parts) - first, size: mass }, blurred: own };
  });
  const [sharp, blurred] = [jumps.map((one) => one.sharp), jumps.flatMap((one) => one.blurred)];
  return {
    values: withJumps(withJumps(values, blurred, -1), sharp, 1),
    noise,
    jumps: mergedJumps(sharp, first),
  };
}

function sumOfAll(joints: readonly Joint[], circle: Circle, cutoff: Context["cutoff"]): Joint {
  if (joints.length > 0) return joints.reduce((total, joint) => sumOf(total, joint, cutoff));
  const values = new Float64Array(2 * circle.places.length).map((_, k) => 1 - (k % 2));
  return plainJoint({ logScale: 0, values }, 0);
}

function lineJoint({ outside, key }: Years["whole"], line: number, circle: Circle, context: Context): Joint {
  const [{ cases, mean }, chosen] = [outside[line], context.choice.cases.get(line)];
  const given = chosen === undefined ? cases : [{ ...cases[chosen], weight: 1 }];
  return keptOr(context, [line], `line ${key}`, circle, () =>
    plainJoint(spectrumOfMixture(given, circle, context.cutoff.deadline), mean),
  );
}

/** A group's own lines that have a layer. */
function layerJoints(
  plan: Plan,
  year: Year,
  circle: Circle,
  axis: Target | undefined,
  context: Context,
): Joint[] {
  const { programme, factor, choice, cutoff } = context;
  return [...plan.ceded].flatMap(([line, grid]) => {
    const [claims, { layer }] = [layerClaimsOf(year, line, choice.cases.get(line)), programme.lines[line]];
    if (!claims || !layer) return [];
    const [premium, outsideMean] = [year.premiums[line], year.outside[line].mean];
    return keptOr(context, [line], `layer ${year.key}`, circle, () =>
      layerJoint(
        { claims, layer, premium, outsideMean, grid: refinedBy(grid, factor) },
        circle,
        axis,
        cutoff,
      ),
    );
  });
}

function stopLossJoints(
  plan: Plan,
  year: Year,
  circle: Circle,
  axis: Target | undefined,
  context: Context,
): Stopped[] {
  return plan.inner.map((inner) =>
    keptOr(context, linesUnder(inner.group), `${depthOf(inner)} stop losses ${year.key}`, circle, () =>
      stopLossJoint(inner, year, circle, axis, context),
    ),
  );
}

function depthOf({ inner }: Plan): number {
  return 1 + Math.max(0, ...inner.map(depthOf));
}

/** The most claims of a group that have to be told apart, for a window of some `length` over the least that they leave. */
export function topOf(group: Group, range: Range, length: number, needsMean: boolean): number {
  const [{ from = 0, width = 0 } = {}, wanted] = [group.stopLoss, leftBy(group, range.amount) + length];
  const top = wanted < from && !needsMean ? wanted : width < Infinity ? Math.max(wanted, from) + width : from;
  return Math.max(Math.min(top, range.ceiling), range.amount + range.depth);
}

/** The cells under a floor and over a top that rounding may need, and the fewest that a transform takes. */
const [SPARE_CELLS, FEWEST_CELLS] = [2, 16];

/** The rounding of a transform, once the damping has magnified it. */
const CANCELLED = 1e-13;

/** The claims that come to a group's stop loss, and their tail in each slice, on the group's own grid. */
export function incomingOf(
  plan: Plan,
  year: Year,
  length: number,
  axis: Target | undefined,
  context: Context,
): { joint: Joint; amounts: Float64Array; noise: number; massesOf: (slice: Slice) => Float64Array } {
  const { group, band, leftOut } = plan;
  const [span, floor] = [plan.span / context.factor, year.rangeOf(group)];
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
      ...plain.map((line) => lineJoint(year, line, circle, context)),
      ...layerJoints(plan, year, circle, axis, context),
      ...stopLossJoints(plan, year, circle, axis, context),
    ],
    circle,
    cutoff,
  );
  const gross = linesUnder(group).map((line) => year.gross[line]);
  const incoming = {
    joint,
    amounts: Float64Array.from({ length: cells + 1 }, (_, j) => (first + j) * span),
    noise: joint.noise,
    /** The last is that of all larger claims. Each call adds to the noise. */
    massesOf({ premiums, values, mass, size }: Slice): Float64Array {
      checkDeadline(cutoff.deadline);
      const about = { mass, size: sizeOf(gross, cutoff), ceiling: size, leftOut };
      const { values: tail, noise } = tailOf({ logScale: joint.logScale, values }, circle, window, about);
      const masses = new Float64Array(cells + 1);
      for (let j = 0; j <= cells; j++) masses[j] = (j === 0 ? mass : tail[j - 1]) - (j < cells ? tail[j] : 0);
      // Where a slice's parts cancel, their rounding does not.
      incoming.noise += weightOf(premiums) * (noise + CANCELLED * (size - Math.abs(mass)));
      return masses;
    },
  };
  return incoming;
}

interface Stopped extends Joint {
  /** Where the stop loss pays, and the premiums have an atom. In spans of the group's grid. */
  readonly atoms: readonly Jump[];
}

/** What a group's stop loss leaves, on the `circle` around it. Without an `outerAxis`, the premiums join the claims here. */
function stopLossJoint(
  plan: Plan,
  year: Year,
  circle: Circle,
  outerAxis: Target | undefined,
  context: Context,
): Stopped {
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
  // With a limit, the mean is that of the claims less the recoveries. Without one, the claims may have none.
  const changes = width < Infinity ? amounts.map((amount) => -insideLayer(amount, from, width)) : left;
  const over = (edge: number, amount: number): number => insideLayer((amount - edge) / span, -0.5, 1);
  const isPaid = amounts.map((amount, j) =>
    j < known ? over(from, amount) - over(from + width, amount) : 0,
  );

  const first = Math.floor(left[0] / span);
  const positions = left.subarray(0, known).map((amount) => Math.max(0, snapped(amount / span) - first));
  const shifts = joint.slices.map(({ premiums }) =>
    typeof premiums === "number" ? premiums : premiums.length,
  );
  const count = Math.ceil(positions[known - 1] + (outerAxis ? 0 : Math.max(...shifts))) + 2;
  if (count > 2 * MOST_CELLS) throw new GridTooLarge(TOO_MANY_SLICES);
  const target = massTransformOn(circle);
  const amountsLeft = Float64Array.from({ length: count }, (_, j) =>
    Math.max(0, (first + j) * span - base * circle.span),
  );
  const placement = new Placement(amountsLeft, target);
  const transform = (masses: Float64Array): Float64Array =>
    shifted(target.of(placement.of(masses)), circle, base);

  const [slices, atoms, outgo]: [Slice[], Jump[], Float64Array] = [[], [], new Float64Array(count)];
  let claims = width < Infinity ? joint.claims : 0;
  for (const slice of joint.slices) {
    const [{ premiums }, masses] = [slice, incoming.massesOf(slice)];
    const share = typeof premiums === "number" ? 1 : premiums.reduce((total, weight) => total + weight, 0);
    claims += share * weighed({ first: 0, masses }, changes);
    if (outerAxis) slices.push({ ...slice, values: transform(shared(masses, positions, 0)) });
    else if (typeof premiums === "number") {
      const moved = shared(masses, positions, premiums);
      addScaled(outgo.subarray(0, moved.length), moved, 1);
      atoms.push({ at: snapped(from / span) + premiums, size: weighed({ first: 0, masses }, isPaid) });
    } else {
      const moved = convolved(shared(masses, positions, 0), premiums).subarray(0, count);
      addScaled(outgo.subarray(0, moved.length), moved, 1);
    }
  }
  if (!outerAxis) slices.push({ premiums: 0, values: transform(outgo), mass: 1, size: 1 });
  const { noise } = incoming;
  const meanNoise = joint.meanNoise + noise * Math.min(width, amounts.length * span);
  const logScale = -circle.damping * circle.span * base;
  return { logScale, slices, atoms, claims, premiums: joint.premiums, noise, meanNoise };
}

/** The masses at some ascending positions, moved by `shift`, and each shared between two whole numbers. */
function shared(masses: Float64Array, positions: Float64Array, shift: number): Float64Array {
  const moved = new Float64Array(Math.floor(positions[positions.length - 1] + shift) + 2);
  for (let j = 0; j < positions.length; j++) {
    const below = Math.floor(positions[j] + shift);
    moved[below] += masses[j] * (below + 1 - positions[j] - shift);
    moved[below + 1] += masses[j] * (positions[j] + shift - below);
  }
  return moved;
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
