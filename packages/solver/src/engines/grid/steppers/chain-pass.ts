import { checkDeadline } from "../../../numerics/deadline";
import { GridTooLarge, MOST_STEP_FACTORS } from "../limits";
import { Contour, contourNoise, designContour } from "../spectral/contour";
import {
  largestWeighted,
  carriesSurvival,
  tiltedExcess,
  type ClaimTail,
  type Frame,
  type Profile,
} from "../spectral/frame";
import { returnsToZero } from "../spectral/run";
import type { Transition } from "./transition";

/** The steps of a pass, from the latest back. */
export interface ChainRun {
  readonly transition: Transition;
  /** One for each branch. */
  readonly tails: readonly ClaimTail[];
  readonly durations: readonly number[];
  /** What the first step takes off each state's entry at surplus 0. */
  readonly firstRemoved: readonly number[];
}

/** The direct pass with a spectrum for each state: the step is a small matrix at each frequency. */
export function stepChain(
  profiles: readonly Profile[],
  run: ChainRun,
  frame: Frame,
  stops: readonly number[],
): Profile[][] {
  const { transition, durations } = run;
  const count = profiles[0].values.length;
  const moves = transition.pace * durations.reduce((sum, duration) => sum + duration, 0);
  const returns = returnsToZero(moves);
  // Squaring a matrix doubles its rounding, so the moves count for more than they do without states.
  const work = (durations.length * transition.states + 16 * moves) / returns;
  if (designContour(count, work, frame.precision).size * transition.states ** 2 > MOST_STEP_FACTORS) {
    throw new GridTooLarge(
      `A grid of ${count} points is too large for memory when the waits have ${transition.states} phases. ` +
        "Use fewer phases, a wider span or `simulation`.",
    );
  }
  const contour = new Contour(count, work, frame);
  const share = contourNoise(count, work, frame.precision) * returns;
  const exponents = run.tails.map((tail) => contour.claimExponent(tail));
  const spectra = profiles.map(({ values }) => contour.survivalSpectrum(values));
  const factors = new Float64Array(contour.fft.size * transition.states ** 2);
  const limits = new Limits(profiles, run, frame);

  const results: Profile[][] = [];
  let removed = run.firstRemoved;
  durations.forEach((duration, k) => {
    checkDeadline(frame.deadline);
    if (duration !== durations[k - 1]) writeFactors(factors, contour, transition, exponents, duration);
    limits.step(duration, removed);
    removed = multiply(spectra, factors, removed).map((sum) => contour.survivalAtZero(sum));
    while (stops[results.length] === k + 1) {
      results.push(
        spectra.map((spectrum, i) => ({
          values: contour.carriedValues(spectrum, count - durations.length),
          noise: limits.noises[i] + share * Math.max(...limits.ceilings),
          ceiling: limits.ceilings[i],
        })),
      );
    }
  });
  return results;
}

function writeFactors(
  factors: Float64Array,
  contour: Contour,
  transition: Transition,
  exponents: readonly Float64Array[],
  duration: number,
): void {
  const inverseRadius = Math.exp(-contour.logRadius);
  for (let k = 0, at = 0; k < contour.frequencies; k++) {
    if (k % 1024 === 1023) checkDeadline(contour.frame.deadline);
    const matrix = transition.over(duration, exponents, 2 * k);
    const re = inverseRadius * (1 - contour.fft.versines[k]);
    const im = inverseRadius * contour.fft.sines[k];
    for (let i = 0; i < matrix.length; i += 2, at += 2) {
      factors[at] = matrix[i] * re - matrix[i + 1] * im;
      factors[at + 1] = matrix[i] * im + matrix[i + 1] * re;
    }
  }
}

/** One step in place. Returns each state's sum of real parts. */
function multiply(
  spectra: readonly Float64Array[],
  factors: Float64Array,
  removed: readonly number[],
): number[] {
  const states = spectra.length;
  const before = new Float64Array(2 * states);
  const sums = new Float64Array(states);
  for (let k = 0, at = 0; k < spectra[0].length; k += 2) {
    for (let j = 0; j < states; j++) {
      before[2 * j] = spectra[j][k] - removed[j];
      before[2 * j + 1] = spectra[j][k + 1];
    }
    for (let i = 0; i < states; i++) {
      let re = 0;
      let im = 0;
      for (let j = 0; j < 2 * states; j += 2, at += 2) {
        re += factors[at] * before[j] - factors[at + 1] * before[j + 1];
        im += factors[at] * before[j + 1] + factors[at + 1] * before[j];
      }
      spectra[i][k] = re;
      spectra[i][k + 1] = im;
      sums[i] += re;
    }
  }
  return [...sums];
}

/** Each state's ceiling and inherited noise, which grow as the weighted entries may. */
class Limits {
  ceilings: number[];
  noises: number[];
  private readonly floor: number;
  private readonly excesses: number[];

  constructor(
    profiles: readonly Profile[],
    private readonly run: ChainRun,
    private readonly frame: Frame,
  ) {
    this.floor = carriesSurvival(frame) ? 0 : 1;
    this.excesses = run.tails.map((tail) => tiltedExcess(tail, frame.tilt));
    this.ceilings = profiles.map(({ values }) => largestWeighted(values, frame.tilt, this.floor));
    const worst = Math.max(...profiles.map(({ noise }) => noise));
    this.noises = profiles.map(({ noise }) => (frame.tilt === 0 ? worst : noise));
  }

  step(duration: number, removed: readonly number[]): void {
    if (this.frame.tilt === 0) return;
    const grow = (vector: readonly number[]): number[] =>
      this.run.transition
        .applyReal(duration, this.excesses, vector)
        .map((entry) => entry * Math.exp(-this.frame.tilt));
    this.noises = grow(this.noises);
    this.ceilings = grow(this.ceilings.map((ceiling, i) => Math.max(ceiling, removed[i]))).map((ceiling) =>
      Math.max(ceiling, this.floor),
    );
  }
}
