import { checkDeadline } from "../../../numerics/deadline";
import { forLivingBands, type Band } from "./band";
import { Contour } from "./contour";
import { carriesSurvival, type Frame } from "./frame";
import type { Run } from "./run";
import { Thinning } from "./thinning";

/** The ratio of the lags that neighbouring contours serve. */
export const RUNG = 4;

/**
 * The first `outputs` carried probabilities after a run whose boundary (survival at surplus 0 before each step) is
 * known. The result is the free evolution of `values` less that of each boundary value, as in Seal's formula. Old
 * steps need a large contour but only its low frequencies, and recent ones all frequencies of a small contour.
 */
export function propagate(
  values: Float64Array,
  run: Run,
  boundary: Float64Array,
  outputs: number,
  frame: Frame,
): Float64Array {
  const sign = carriesSurvival(frame) ? 1 : -1;
  let result: Float64Array | undefined;
  for (let oldest = run.steps; oldest > 0;) {
    const newest = oldest > Math.max(2 * run.memory, outputs) ? Math.floor(oldest / RUNG) : 0;
    const [from, to] = [run.steps - oldest, run.steps - newest];
    const contour = new Contour(outputs + oldest, run.work, frame);
    const spectrum = from === 0 ? contour.survivalSpectrum(values) : new Float64Array(contour.fft.size);
    const laterClaims = run.expectedClaims(to, run.steps);
    const carry = carrier(run, boundary, from, to);
    forLivingBands(contour, contour.claimExponent(run.claims), spectrum, laterClaims, (band, lifetime) => {
      checkDeadline(frame.deadline);
      carry(band, Math.max(from, run.stepLeaving(lifetime)));
    });
    if (result) addTo(result, contour.invert(spectrum, outputs), sign);
    else result = contour.carriedValues(spectrum, outputs);
    oldest = newest;
  }
  return result ?? values.slice(0, outputs);
}

/** Takes a band to the end of the run, removing the boundary of the steps from `from` up to `to` on the way. */
function carrier(
  run: Run,
  boundary: Float64Array,
  from: number,
  to: number,
): (band: Band, start: number) => void {
  const thinning = new Thinning(run, from, to);
  const thinned = new Map<number, Float64Array>();
  return (band, start) => {
    // All that came before `start` has faded by the end.
    if (start > from) band.spectrum.fill(0);
    const stride = thinning.strideFor(band);
    const first = stride === 1 ? to : thinning.firstNode(stride);
    for (let k = start; k < first; k++) band.step(run.loads[k], boundary[k]);
    let atEnd = 0;
    if (stride > 1) {
      const weights = thinned.get(stride) ?? thinning.toNodes(boundary, stride);
      thinned.set(stride, weights);
      for (let i = Math.max(0, Math.floor((start - first) / stride)); i < weights.length - 1; i++) {
        band.step(run.expectedClaims(first + i * stride, first + (i + 1) * stride), weights[i], stride);
      }
      atEnd = weights[weights.length - 1];
    }
    if (stride > 1 || to < run.steps) band.step(run.expectedClaims(to, run.steps), atEnd, run.steps - to);
  };
}

function addTo(total: Float64Array, part: Float64Array, sign: number): void {
  for (let j = 0; j < total.length; j++) total[j] += sign * part[j];
}
