import { checkDeadline } from "../../../numerics/deadline";
import { forLivingBands } from "./band";
import { Contour } from "./contour";
import { stepDirectly } from "./direct";
import { survivalOf, type Frame } from "./frame";
import { propagate, RUNG } from "./propagate";
import type { Run } from "./run";
import { Thinning } from "./thinning";

/** Runs of up to so many memories are quicker to step through than to halve. */
export const DIRECT_MEMORIES = 4;

/** Survival at surplus 0 before each step of a long run. It depends only on the first `run.steps` values. */
export function boundaryOf(values: Float64Array, run: Run, frame: Frame): Float64Array {
  // These probabilities are not small unless survival is, so a tilt toward rare ruin would only cost digits.
  const level = { ...frame, tilt: Math.min(frame.tilt, 0) };
  return run.uniform ? byBallot(values, run, level) : byHalving(values, run, level);
}

/** By the ballot theorem (Takács), a path from 0 that stands at j after k equal steps has survived with chance j / k. */
function byBallot(values: Float64Array, run: Run, frame: Frame): Float64Array {
  const load = run.loads[0];
  const moments = values.subarray(0, run.steps).map((value, j) => j * survivalOf(value, frame));
  const boundary = new Float64Array(run.steps);
  boundary[0] = survivalOf(values[0], frame);
  for (let last = run.steps - 1; last > 0; last = Math.floor(last / RUNG)) {
    const skipped = Math.floor(last / RUNG);
    const contour = new Contour(last + 1, run.work, frame);
    const exponent = contour.claimExponent(run.claims);
    const thinning = new Thinning(run, skipped + 1, last);
    const sumsByStride = new Map<number, Float64Array>();
    forLivingBands(contour, exponent, contour.transform(moments), skipped * load, (band, lifetime) => {
      checkDeadline(frame.deadline);
      const stride = thinning.strideFor(band);
      const sums = sumsByStride.get(stride) ?? new Float64Array(thinning.nodeCount(stride));
      sumsByStride.set(stride, sums);
      const first = thinning.firstNode(stride);
      // The few steps before the first node are not worth interpolating.
      for (let k = skipped + 1; k <= first; k++) {
        const leap = k === skipped + 1 ? k : 1;
        const sum = band.step(leap * load, 0, leap);
        if (k < first) boundary[k] += sum;
        else sums[0] += sum;
      }
      const nodes = Math.min(sums.length, 2 + (lifetime / load - first) / stride);
      for (let i = 1; i < nodes; i++) sums[i] += band.step(stride * load, 0, stride);
    });
    for (const [stride, sums] of sumsByStride) {
      const first = thinning.firstNode(stride);
      (stride === 1 ? sums : thinning.fromNodes(sums, stride)).forEach(
        (sum, k) => (boundary[first + k] += sum),
      );
    }
    for (let k = skipped + 1; k <= last; k++) boundary[k] /= k * contour.frequencies;
  }
  return boundary;
}

function byHalving(values: Float64Array, run: Run, frame: Frame): Float64Array {
  if (run.steps <= Math.max(64, DIRECT_MEMORIES * run.memory)) {
    return stepDirectly(values, run, [], 0, frame).boundary;
  }
  const half = run.steps >> 1;
  const firstHalf = run.slice(0, half);
  const boundary = new Float64Array(run.steps);
  boundary.set(byHalving(values, firstHalf, frame));
  const halfway = propagate(values, firstHalf, boundary, run.steps - half, frame);
  boundary.set(byHalving(halfway, run.slice(half, run.steps), frame), half);
  return boundary;
}
