// The steps of Poisson arrivals in Fourier space. With G the generating function of a claim and L the load, which is
// the expected number of claims in a step, one step takes the spectrum V of survival to
//
//   (V(z) - V at surplus 0) exp(L (G(z) - 1)) / z.
//
// Only the entry at 0, the boundary, ties the frequencies together. A short run is stepped directly. A long one finds its
// boundary first; then each frequency goes its own way, and most die out early (Seal, 1969, in Fourier space).
//
//   frame.ts, run.ts, contour.ts   the tilt and precision of a pass, a series of steps, and the points z
//   direct.ts, direct-kernel.ts    every frequency through every step, and the same in WebAssembly
//   boundary.ts, propagate.ts      the two halves of a long run
//   band.ts, thinning.ts           neighbouring frequencies, and long strides for the slow ones

import { scratchArray } from "../../../numerics/small-arrays";
import { boundaryOf, DIRECT_MEMORIES } from "./boundary";
import { contourNoise } from "./contour";
import { stepDirectly } from "./direct";
import { averageInKernel, hasDirectKernel, legsInKernel } from "./direct-kernel";
import {
  largestWeighted,
  carriesSurvival,
  survivalOf,
  tiltedExcess,
  type ClaimTail,
  type Frame,
  type Profile,
} from "./frame";
import { propagate } from "./propagate";
import { Run, type DirectPass, type Leg } from "./run";

/** How many times faster a direct pass is in WebAssembly. */
const KERNEL_SPEED = 4;

/** The profile after each number of steps in `stops`, which ascend to the length of the run. */
export function advance(
  profile: Profile,
  run: Run,
  frame: Frame,
  stops: readonly number[] = [run.steps],
): Profile[] {
  const { values } = profile;
  const outputs = values.length - run.steps;
  const { boundary, snapshots } = isQuickerDirectly(run, outputs, clustersOf(stops), frame)
    ? stepDirectly(values, run, stops, outputs, frame)
    : stepByBoundary(values, run, stops, outputs, frame);
  return limitsAfter(profile, run, boundary, stops, frame).map(({ noise, ceiling }, i) => ({
    values: snapshots[i],
    noise,
    ceiling,
  }));
}

/** As `advance` from the horizon without a tilt, averaged over laws of the claims. Undefined where that gains nothing. */
export function advanceTogether<Part extends { readonly weight: number }>(
  parts: readonly Part[],
  claimsOf: (part: Part) => ClaimTail,
  count: number,
  run: Run,
  frame: Frame,
  stops: readonly number[],
): Profile[] | undefined {
  const outputs = count - run.steps;
  if (!hasDirectKernel(count, run, frame) || !isQuickerDirectly(run, outputs, clustersOf(stops), frame))
    return undefined;
  const noise = contourNoise(count, run.work, frame.precision) * run.returns;
  return averageInKernel(parts, claimsOf, run, stops, outputs, frame)?.map((values) => ({
    values,
    noise,
    ceiling: 1,
  }));
}

/** As `advance` through one short leg after another, with less to set up. Undefined where that is not possible. */
export function advanceByLegs(
  profile: Profile,
  run: Run,
  legs: readonly Leg[],
  frame: Frame,
): Profile | undefined {
  const count = profile.values.length;
  if (run.steps >= count || !hasDirectKernel(count, run, frame)) return undefined;
  const noise = legs.length * contourNoise(count, run.work, frame.precision) * run.returns;
  return { values: legsInKernel(profile.values, run, legs, frame), noise: profile.noise + noise, ceiling: 1 };
}

function clustersOf(stops: readonly number[]): number {
  return stops.filter((steps, i) => i === 0 || steps > stops[i - 1] + 1).length;
}

/** Leaps to the first of each series of consecutive stops, and steps through the rest. */
function stepByBoundary(
  values: Float64Array,
  run: Run,
  stops: readonly number[],
  outputs: number,
  frame: Frame,
): DirectPass {
  const boundary = boundaryOf(values, run, frame);
  const snapshots: Float64Array[] = [];
  for (let first = 0, next = 1; first < stops.length; first = next++) {
    while (stops[next] === stops[next - 1] + 1) next++;
    const [from, to] = [stops[first], stops[next - 1]];
    const landed = propagate(values, run.slice(0, from), boundary, outputs + to - from, frame);
    const later = stops.slice(first + 1, next).map((steps) => steps - from);
    snapshots.push(landed.subarray(0, outputs));
    if (to > from)
      snapshots.push(...stepDirectly(landed, run.slice(from, to), later, outputs, frame).snapshots);
  }
  return { boundary, snapshots };
}

/**
 * The profile before a time without premium, for claims that stand for a continuous law: half of the mass at
 * surplus 0 stands for ruin. The entry at 0 is the chance of no claim at all, which is `quiet`.
 */
export function advanceFlat(
  profile: Profile,
  claims: ClaimTail,
  load: number,
  quiet: number,
  frame: Frame,
): Profile {
  const run = Run.uniform(claims, load, 1);
  const atZero = survivalOf(profile.values[0], frame);
  const values = scratchArray(profile.values.length);
  const { boundary, snapshots } = stepDirectly(
    profile.values,
    run,
    [1],
    values.length - 1,
    frame,
    atZero / 2,
  );
  values.set(snapshots[0], 1);
  values[0] = survivalOf(quiet * atZero, frame);
  const [{ noise, ceiling }] = limitsAfter(profile, run, boundary, [1], frame);
  return { values, noise: noise * Math.exp(frame.tilt), ceiling: ceiling * Math.exp(frame.tilt) };
}

function isQuickerDirectly(run: Run, outputs: number, stops: number, frame: Frame): boolean {
  const { steps, memory } = run;
  const isQuickerAt = (speed: number): boolean =>
    run.uniform
      ? steps * (outputs + steps) <= speed * (2 * stops + 2) * memory * (outputs + memory)
      : steps <= 2 * speed * DIRECT_MEMORIES * memory;
  return isQuickerAt(1) || (isQuickerAt(KERNEL_SPEED) && hasDirectKernel(outputs + steps, run, frame));
}

/** About how many steps times frequencies `advance` takes. */
export function stepCost(steps: number, outputs: number, memory: number): number {
  return 2 * (outputs + steps) * Math.min(steps, 2 * memory);
}

/** The old noise grows as the weighted entries may, and the new is a share of the largest that they can be. */
function limitsAfter(
  profile: Profile,
  run: Run,
  boundary: Float64Array,
  stops: readonly number[],
  frame: Frame,
): Omit<Profile, "values">[] {
  const share = contourNoise(profile.values.length, run.work, frame.precision);
  if (frame.tilt === 0) return stops.map(() => ({ noise: profile.noise + share * run.returns, ceiling: 1 }));
  const excess = tiltedExcess(run.claims.subarray(0, profile.values.length), frame.tilt);
  const floor = carriesSurvival(frame) ? 0 : 1;
  let largest = largestWeighted(profile.values, frame.tilt, floor);
  let inherited = profile.noise;
  let done = 0;
  return stops.map((steps) => {
    for (; done < steps; done++) {
      const growth = Math.exp(run.loads[done] * excess - frame.tilt);
      inherited *= growth;
      largest = Math.max(floor, growth * Math.max(largest, boundary[done]));
    }
    return { noise: inherited + share * run.returns * largest, ceiling: largest };
  });
}
