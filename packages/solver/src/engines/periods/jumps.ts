// Jumps whose places are known. A stop loss puts much of a year's mass on one amount, which the grid need not hold, and a
// search for a capital often ends just there. So a profile names such jumps, and is read with them taken out.
//
// A size need not be exact: what is left of its jump stays in the values, where reading sees it like any other.
import { TIE } from "../../numerics/common-unit";

/** A function has `size` more under the position `at`, in cells, than from it on. Each cell holds its mean of that. */
export interface Jump {
  readonly at: number;
  readonly size: number;
}

/** A lower jump costs a reading nothing, and more of them would cost a pass more than its transforms. */
const [LOWEST, MOST_JUMPS] = [1e-13, 200];

/** The largest, with those in one place made one. `first` is the number of cells under the position 0. */
export function mergedJumps(jumps: readonly Jump[], first: number): Jump[] {
  const merged: Jump[] = [];
  for (const { at, size } of jumps.toSorted((a, b) => a.at - b.at)) {
    const before = merged.at(-1);
    if (before && areTied(before.at, at, first))
      merged[merged.length - 1] = { ...before, size: before.size + size };
    else merged.push({ at, size });
  }
  return merged
    .filter(({ size }) => Math.abs(size) > LOWEST)
    .sort((a, b) => Math.abs(b.size) - Math.abs(a.size))
    .slice(0, MOST_JUMPS);
}

function areTied(one: number, other: number, first: number): boolean {
  return Math.abs(one - other) <= TIE * Math.abs(first + one);
}

export function scaledJumps(jumps: readonly Jump[] | undefined, times: number): Jump[] {
  return jumps?.map(({ at, size }) => ({ at, size: times * size })) ?? [];
}

/** The values with so many `times` the jumps added. */
export function withJumps(values: Float64Array, jumps: readonly Jump[], times: number): Float64Array {
  if (jumps.length === 0) return values;
  const rises = new Float64Array(values.length);
  for (const { at, size } of jumps) {
    const inside = Math.min(at, values.length);
    const below = Math.floor(inside);
    if (below > 0) rises[below - 1] += size * (below + 1 - inside);
    if (below >= 0 && below < values.length) rises[below] += size * (inside - below);
  }
  for (let j = values.length - 1, level = 0; j >= 0; j--) rises[j] = values[j] + times * (level += rises[j]);
  return rises;
}

/** The values less the area under the jumps beyond the middle of each cell, for cells of some `span`. */
export function withoutRamps(values: Float64Array, jumps: readonly Jump[], span: number): Float64Array {
  if (jumps.length === 0) return values;
  let beyond = areaAt(jumps, 0);
  const heights = withJumps(new Float64Array(values.length), jumps, 1);
  return heights.map((height, j) => values[j] - span * ((beyond -= height) + height / 2));
}

/** The area under the jumps beyond a position, in cells. */
export function areaAt(jumps: readonly Jump[], position: number): number {
  return jumps.reduce((area, { at, size }) => area + size * Math.max(0, at - position), 0);
}

/** What the jumps add at a position. One that lies on it counts if it `isUnder`. */
export function heightAt(jumps: readonly Jump[], position: number, first: number, isUnder: boolean): number {
  const counts = (at: number): boolean => (areTied(position, at, first) ? isUnder : position < at);
  return jumps.reduce((height, { at, size }) => height + (counts(at) ? size : 0), 0);
}

/**
 * The jumps of a convolution with some `atoms`. The grid has shared each atom between two points, and so blurred those
 * jumps, which is undone in the `values`.
 */
export function carried(
  values: Float64Array,
  atoms: readonly Jump[],
  jumps: readonly Jump[],
): { values: Float64Array; jumps: Jump[] } {
  const pairs = atoms.flatMap((atom) => jumps.map((jump) => ({ atom, jump, size: atom.size * jump.size })));
  const sharp = pairs.map(({ atom, jump, size }) => ({ at: atom.at + jump.at, size }));
  const blurred = pairs.flatMap(({ atom: { at }, jump, size }) => [
    { at: Math.floor(at) + jump.at, size: -size * (Math.floor(at) + 1 - at) },
    { at: Math.floor(at) + 1 + jump.at, size: -size * (at - Math.floor(at)) },
  ]);
  return { values: withJumps(values, [...sharp, ...blurred], 1), jumps: sharp };
}
