// The law of a year under yearly terms, on a plain grid. A layer with such terms adds a second dimension, for what it counts.
// It takes independent claims, one such layer to a line with only quota shares after it, and a stop loss over all.
import { lawOf } from "@ruin/solver";
import { addClaims, massesOf, transformOf } from "./fourier";
import { bandOf, reinstatedOf } from "./ledger";
import {
  at,
  frequencyOf,
  hasYearlyTerms,
  inTurn,
  isIndependent,
  isYearly,
  keptOf,
  stopLossOf,
  sumOver,
  varies,
} from "./lines";
import { claimOnGrid, generatingOf } from "./plain-grid";

/** At the coarsest level: the cells to a layer's limit, and the times of a year at which claims that vary are read. */
const [CELLS_IN_A_LAYER, TIMES_IN_A_YEAR] = [4, 4];
/** A layer that may count more limits in a year than this takes too long. */
const MOST_LIMITS = 32;
/** The chance that a layer counts more than its rows hold. */
export const BEYOND_THE_ROWS = 1e-9;

export const isOnGrid = (line) =>
  isIndependent(line) && (isYearly(line.arrivals) || line.arrivals.kind === "poisson");

/** What a layer counts of a claim, given the mean of what that claim has above each amount. */
export const inLayer =
  (stopLoss, { retention, limit = Infinity }) =>
  (amount) =>
    amount < limit ? stopLoss(retention + amount) - stopLoss(retention + limit) : 0;

/**
 * A line over a `spell` within one year, as if its claims were alike: the `generating` function of their number, its `count`
 * on average, and the mean of what they have above each amount once they have been `through` some treaties.
 */
export function pooled({ arrivals, claims }, [from, to], level) {
  const count = varies([arrivals, claims]) ? TIMES_IN_A_YEAR << level : 1;
  const times = Array.from({ length: count }, (_, k) => from + ((k + 0.5) * (to - from)) / count);
  const rate = sumOver(times, (time) => frequencyOf(arrivals, time)) / count;
  const parts = varies(claims)
    ? times.map((time) => [frequencyOf(arrivals, time) / rate / count, lawOf(at(claims, time))])
    : [[1, lawOf(claims)]];
  return {
    count: rate * (to - from),
    generating: generatingOf(isYearly(arrivals) ? arrivals : { kind: "poisson", rate }, from, to),
    through(treaties) {
      const each = parts.map(([weight, law]) => [weight, stopLossOf(law, treaties)]);
      return (amount) => sumOver(each, ([weight, stopLoss]) => weight * stopLoss(amount));
    },
  };
}

/** The masses of the sum of streams, each with the `generating` function of its count and the masses of a `claim`. */
export function compound(streams, cells) {
  const size = 2 * streams[0].claim.length;
  const sum = { re: new Float64Array(size).fill(1), im: new Float64Array(size) };
  for (const { generating, claim } of streams) addClaims(sum, transformOf(claim, cells), generating);
  return massesOf(sum, cells);
}

export function convolve(first, second) {
  const sum = transformOf(first);
  addClaims(sum, transformOf(second), (re, im) => [1 + re, im]);
  return massesOf(sum);
}

/** Adds a mass between two cells, with its mean kept. */
function put(masses, position, mass) {
  const cell = Math.floor(position);
  if (cell < masses.length) masses[cell] += mass * (cell + 1 - position);
  if (cell + 1 < masses.length) masses[cell + 1] += mass * (position - cell);
}

function shift(masses, by, into) {
  masses.forEach((mass, cell) => put(into, cell + by, mass));
}

/**
 * The masses of what is kept of a claim, in a row for each amount that is `counted`. Inside the layer the insurer keeps
 * `inside`, under it less, and above it more.
 */
function paired(stopLoss, inside, counted, lastRow, { span, cells }) {
  const beyond = stopLoss(inside);
  const [under, atLayer, above] = [
    (amount) => (amount < inside ? stopLoss(amount) - beyond : 0),
    (amount) => Math.max(0, inside - amount),
    (amount) => (amount < inside ? inside - amount + beyond : stopLoss(amount)),
  ].map((part) => claimOnGrid(part, span, cells));
  const joint = new Float64Array(counted.length * cells);
  atLayer.forEach((mass, cell) => {
    for (let row = 0; row <= lastRow; row++) joint[row * cells + cell] = mass * counted[row];
    joint[cell] += under[cell] - mass;
    joint[lastRow * cells + cell] += above[cell] - mass;
  });
  return joint;
}

/** A line's `layer` with yearly terms, the treaties `before` it, the `share` that is kept after it, and what is kept of a claim `inside` it. Undefined if it is not taken. */
function aroundLayer({ stages, treaties }) {
  const [layer, ...more] = treaties.filter(hasYearlyTerms);
  if (!layer) return {};
  const place = stages.findIndex((stage) => stage.includes(layer));
  const after = stages.slice(place + 1).flat();
  if (more.length > 0 || layer.kind === "stop_loss" || !(layer.limit < Infinity)) return undefined;
  if (after.some(({ kind }) => kind !== "quota_share")) return undefined;
  const share = after.reduce((kept, { retained }) => kept * retained, 1);
  const inside = share * keptOf(inTurn([stages[place]]), layer.retention);
  return { layer, before: inTurn(stages.slice(0, place)), share, inside };
}

/** A power of 2 that the claims in a layer hardly reach in number. */
function limitsIn(lines, layer, spell) {
  const streams = lines.map((line) => {
    const { generating, through } = pooled(line, spell, 0);
    const counted = inLayer(through(line.before), layer);
    const [missed] = claimOnGrid(counted, layer.limit / 256, 1);
    return { generating, claim: new Float64Array(2 * MOST_LIMITS).fill(missed, 0, 1).fill(1 - missed, 1, 2) };
  });
  const hits = compound(streams, 2 * MOST_LIMITS);
  let limits = 2;
  while (limits <= MOST_LIMITS && 1 - sumOver(hits.slice(0, limits), (mass) => mass) > BEYOND_THE_ROWS)
    limits *= 2;
  return limits;
}

/** The `masses` of what is kept, split by the reinstatement `premium` that is due. Each part has a `chance`, on the grid or past it. */
function underLayer(lines, spell, { span, cells, level }, initialPremium) {
  const [{ layer, share }] = lines;
  const [inALimit, { from, width }] = [CELLS_IN_A_LAYER << level, bandOf(layer)];
  const [rows, step] = [limitsIn(lines, layer, spell) * inALimit, layer.limit / inALimit];
  const streams = lines.map((line) => {
    const { generating, through } = pooled(line, spell, level);
    const counted = claimOnGrid(inLayer(through(line.before), layer), step, rows);
    return {
      generating,
      counted,
      claim: paired(through(line.treaties), line.inside, counted, inALimit, { span, cells }),
    };
  });
  const joint = compound(streams, cells);
  const chances = compound(
    streams.map(({ generating, counted }) => ({ generating, claim: counted })),
    rows,
  );
  const parts = [];
  for (let row = 0; row < rows; row++) {
    const recovered = Math.min(Math.max(row * step - from, 0), width);
    const premium = initialPremium * reinstatedOf(layer, recovered);
    if (premium !== parts.at(-1)?.premium)
      parts.push({ premium, chance: 0, masses: new Float64Array(cells) });
    parts.at(-1).chance += chances[row];
    shift(
      joint.subarray(row * cells, (row + 1) * cells),
      (share * (row * step - recovered)) / span,
      parts.at(-1).masses,
    );
  }
  return parts;
}

function withPremiums(parts, { span, cells }) {
  const outgo = new Float64Array(cells);
  for (const { masses, premium } of parts) shift(masses, premium / span, outgo);
  return outgo;
}

function stopped({ masses, chance }, { from, width }, span) {
  const net = new Float64Array(masses.length);
  masses.forEach((mass, cell) =>
    put(net, cell - Math.min(Math.max(cell * span - from, 0), width) / span, mass),
  );
  if (width === Infinity) put(net, from / span, chance - sumOver(masses, (mass) => mass));
  return net;
}

/** The lines by their layer with yearly terms, and the stop loss over them all. Undefined if they are not taken. */
function groupsOf(lines, spell) {
  const last = lines[0].treaties.at(-1);
  const stopLoss =
    last?.kind === "stop_loss" && lines.every(({ treaties }) => treaties.at(-1) === last) && last;
  const groups = new Map();
  for (const line of lines) {
    const below = stopLoss
      ? { ...line, stages: line.stages.slice(0, -1), treaties: line.treaties.slice(0, -1) }
      : line;
    const around = isOnGrid(line) && aroundLayer(below);
    if (!around) return undefined;
    groups.set(around.layer, [...(groups.get(around.layer) ?? []), { ...below, ...around }]);
  }
  const fits = [...groups].every(([layer, own]) => !layer || limitsIn(own, layer, spell) <= MOST_LIMITS);
  return fits ? { groups, stopLoss } : undefined;
}

/**
 * The masses `on` a grid of what the lines keep over a spell, with the reinstatement premiums of an `initialPremium`. The grid
 * must reach to `reachFor` the amounts that are wanted. Undefined if the lines are not taken.
 */
export function outgoOf(lines, spell, initialPremium: (treaty) => number = () => 0) {
  const { groups, stopLoss } = groupsOf(lines, spell) ?? {};
  if (!groups) return undefined;
  const layers = [...groups.keys()].filter(Boolean);
  // A stop loss covers no reinstatement premium, so each layer that has one would take a dimension.
  const [charged, ...more] = stopLoss
    ? layers.filter((layer) => layer.reinstatement_premium && initialPremium(layer) > 0)
    : [];
  if (more.length > 0) return undefined;
  const band = stopLoss ? bandOf(stopLoss) : { from: Infinity, width: 0 };
  return {
    layers: layers.length,
    reachFor: (amount) => (band.from < 1.05 * amount && band.width < Infinity ? amount + band.width : amount),
    on(grid) {
      const { span, cells, level } = grid;
      const partsOf = (layer) => underLayer(groups.get(layer), spell, grid, initialPremium(layer));
      const streams = (groups.get(undefined) ?? []).map((line) => {
        const { generating, through } = pooled(line, spell, level);
        return { generating, claim: claimOnGrid(through(line.treaties), span, cells) };
      });
      const rest = [
        ...(streams.length > 0 ? [compound(streams, cells)] : []),
        ...layers.filter((layer) => layer !== charged).map((layer) => withPremiums(partsOf(layer), grid)),
      ];
      const parts = charged ? partsOf(charged) : [{ premium: 0, chance: 1, masses: rest.pop() }];
      const net = parts.map((part) => ({
        ...part,
        masses: stopped({ ...part, masses: rest.reduce(convolve, part.masses) }, band, span),
      }));
      return withPremiums(net, grid);
    },
  };
}

/** Corners of the terms fall anywhere between the cells, so the error does not go neatly by the square of the span. */
export function limitOf([coarse, middle, fine]) {
  const value = (4 * fine - middle) / 3;
  return { value, error: Math.abs(fine - middle) + Math.abs(middle - coarse) / 4 };
}
