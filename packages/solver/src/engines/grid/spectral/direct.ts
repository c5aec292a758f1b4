import { checkDeadline } from "../../../numerics/deadline";
import { Band } from "./band";
import { Contour } from "./contour";
import { hasDirectKernel, stepInKernel } from "./direct-kernel";
import { survivalOf, type Frame } from "./frame";
import type { DirectPass, Run } from "./run";

const STEPS_BETWEEN_CHECKS = 64;

/**
 * Steps every frequency through the run: take off the entry at surplus 0, convolve with the step's claims, and
 * shift down one place. `stops` ascend, and each snapshot has `outputs` entries.
 */
export function stepDirectly(
  values: Float64Array,
  run: Run,
  stops: readonly number[],
  outputs: number,
  frame: Frame,
  firstRemoved: number = survivalOf(values[0], frame),
): DirectPass {
  if (hasDirectKernel(outputs + run.steps, run, frame))
    return stepInKernel(values, run, stops, outputs, frame, firstRemoved);
  const contour = new Contour(outputs + run.steps, run.work, frame);
  const band = new Band(contour, contour.claimExponent(run.claims), 0, contour.survivalSpectrum(values));
  const boundary = new Float64Array(run.steps);
  const snapshots: Float64Array[] = [];
  let atZero = firstRemoved;
  for (let k = 0; k < run.steps; k++) {
    if (k % STEPS_BETWEEN_CHECKS === 0) checkDeadline(frame.deadline);
    boundary[k] = atZero;
    atZero = contour.survivalAtZero(band.step(run.loads[k], atZero));
    while (stops[snapshots.length] === k + 1) snapshots.push(contour.carriedValues(band.spectrum, outputs));
  }
  return { boundary, snapshots };
}
