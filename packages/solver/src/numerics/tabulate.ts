import { BYTES, kernels, REGIONS, type Kernels } from "./kernels";
import { memoPerObject } from "./memo";
import { scratchArray } from "./small-arrays";

const PIECES_IN_A_UNIT = 16;
const TERMS = 7;
/** A 0 follows the terms of a piece, so that they can be read in pairs. */
const STRIDE = 8;

/** A smooth step between 0 and 1, which is level to rounding outside [low, high]. */
export interface Curve {
  readonly low: number;
  readonly high: number;
  at(x: number): number;
}

/** The monomial coefficients on [0, 1] of the polynomial through f at the Chebyshev points. */
function fitPiece(f: (x: number) => number): number[] {
  const nodes = Array.from({ length: TERMS }, (_, i) => (1 - Math.cos((Math.PI * (i + 0.5)) / TERMS)) / 2);
  const terms = nodes.map((node) => f(node));
  for (let order = 1; order < TERMS; order++) {
    for (let i = TERMS - 1; i >= order; i--)
      terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
  }
  for (let order = TERMS - 2; order >= 0; order--) {
    for (let i = order; i < TERMS - 1; i++) terms[i] -= nodes[order] * terms[i + 1];
  }
  return terms;
}

/** The pieces from `low` to `high`, between two that are level. */
const tableOf = memoPerObject((curve: Curve): Float64Array => {
  const pieces = Math.ceil((curve.high - curve.low) * PIECES_IN_A_UNIT);
  const table = new Float64Array(STRIDE * (pieces + 2));
  for (let k = 0; k < pieces; k++)
    table.set(
      fitPiece((x) => curve.at(curve.low + (k + x) / PIECES_IN_A_UNIT)),
      STRIDE * (k + 1),
    );
  table[0] = Math.round(curve.at(curve.low));
  table[STRIDE * (pieces + 1)] = Math.round(curve.at(curve.high));
  return table;
});

/** Points in groups, such as those of a quadrature rule on each cell of a grid. It must not change. */
export interface WeightedPoints {
  /** Each x, followed by its weight. */
  readonly points: Float64Array;
  /** How many points there are up to the end of each group. */
  readonly ends: Float64Array;
}

/**
 * For each group, the weighted sum of curve(scale x + shift), from a table of polynomials: several times quicker than
 * an exponential, and right to about 1e-14 of the curve's height for one that changes over a length of 1.
 */
export function sumCurve(curve: Curve, scale: number, shift: number, groups: WeightedPoints): Float64Array {
  const table = tableOf(curve);
  const slope = scale * PIECES_IN_A_UNIT;
  const offset = (shift - curve.low) * PIECES_IN_A_UNIT + 1;
  const kernel = kernels();
  const room = REGIONS.curve.end - REGIONS.curve.start;
  return kernel && table.length + groups.points.length + 2 * groups.ends.length <= room
    ? sumInKernel(kernel, table, slope, offset, groups)
    : sumPlainly(table, slope, offset, groups);
}

function sumPlainly(
  table: Float64Array,
  slope: number,
  offset: number,
  { points, ends }: WeightedPoints,
): Float64Array {
  const last = table.length / STRIDE - 1;
  const sums = scratchArray(ends.length);
  for (let group = 0, i = 0; group < ends.length; group++) {
    for (; i < ends[group]; i++) {
      const place = Math.min(last, Math.max(0, slope * points[2 * i] + offset || 0));
      const piece = place | 0;
      let value = 0;
      for (let term = TERMS - 1; term >= 0; term--)
        value = value * (place - piece) + table[STRIDE * piece + term];
      sums[group] += points[2 * i + 1] * value;
    }
  }
  return sums;
}

/** What is in the kernel's memory. Many sums in a row differ only in their scale and shift. */
let loaded: { table: Float64Array; groups: WeightedPoints } | undefined;

function sumInKernel(
  kernel: Kernels,
  table: Float64Array,
  slope: number,
  offset: number,
  groups: WeightedPoints,
): Float64Array {
  const { memory } = kernel;
  const count = groups.ends.length;
  const { start } = REGIONS.curve;
  const points = start + table.length;
  const ends = points + groups.points.length;
  const results = ends + count;
  if (loaded?.table !== table || loaded.groups !== groups) {
    if (loaded?.table !== table) memory.set(table, start);
    memory.set(groups.points, points);
    memory.set(groups.ends, ends);
    loaded = { table, groups };
  }
  const last = table.length / STRIDE - 1;
  kernel.sumCurve(
    BYTES * start,
    last,
    slope,
    offset,
    BYTES * points,
    BYTES * ends,
    BYTES * results,
    BYTES * results,
  );
  const sums = scratchArray(count);
  for (let group = 0; group < count; group++) sums[group] = memory[results + group];
  return sums;
}
