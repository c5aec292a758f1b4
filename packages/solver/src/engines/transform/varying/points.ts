// The part of a step that is done at each point of the line. kernel-points.ts does the same in WebAssembly.
import type { Tabulated } from "./law-table";
import { spectrumOf, type Line, type Spectrum } from "./line";
import { invert, SLOPES, STAGES, START_SLOPES } from "./radau";

/** The test function has the power 2^this. A higher power lets the line end sooner, but reaches further below 0. */
const SQUARINGS = 4;
const LAST = (STAGES - 1) * STAGES;

/** With K the counts times J, the source is the sum of these factors times K / s, K / s^2 and 1 / s. */
export type Source = readonly [number, number, number];

/** Times the step's length. The exponent is K + drift s. */
export interface Stage {
  readonly counts: readonly number[];
  readonly drift: number;
  /** One for each payment, of which there are one or two. */
  readonly sources: readonly Source[];
}

export interface Points {
  /**
   * Prepares a step whose test function has the scale b. Its condition is a matrix times the outflow = a tested source +
   * the result of `test`. Returns that matrix, and then the tested source of each payment.
   */
  build(values: Tabulated, stages: readonly Stage[], testScale: number): Float64Array;
  test(state: Spectrum): Float64Array;
  /** For the state that was last tested. */
  advance(state: Spectrum, payment: number, outflow: Float64Array): void;
}

export class PlainPoints implements Points {
  /** For each point: the factor on y, and the result of each source. */
  private readonly growth: Spectrum;
  private readonly gains: Spectrum[];
  /** For each point and stage: the weight of y in the condition, and of the outflow in the result. */
  private readonly tested: Spectrum;
  private readonly drained: Spectrum;
  private readonly matrix = spectrumOf(STAGES * STAGES);
  private readonly sources = [spectrumOf(STAGES), spectrumOf(STAGES)];

  constructor(private readonly line: Line) {
    const count = line.frequencies.length;
    [this.growth, ...this.gains] = [0, 1, 2].map(() => spectrumOf(count));
    [this.tested, this.drained] = [0, 1].map(() => spectrumOf(STAGES * count));
  }

  build(values: Tabulated, stages: readonly Stage[], testScale: number): Float64Array {
    const { damping, frequencies, weights } = this.line;
    const { growth, gains, tested, drained, sources } = this;
    const { re, im } = this.matrix;
    const payments = stages[0].sources.length;
    const condition = new Float64Array(STAGES * (STAGES + payments));
    const base = 1 + damping / testScale;
    for (let j = 0; j < frequencies.length; j++) {
      const turn = frequencies[j] / testScale;
      let testRe = base / (base * base + turn * turn);
      let testIm = -turn / (base * base + turn * turn);
      for (let k = 0; k < SQUARINGS; k++) {
        const real = testRe * testRe - testIm * testIm;
        testIm *= 2 * testRe;
        testRe = real;
      }
      testRe *= weights[j];
      testIm *= weights[j];

      this.setUp(values, stages, j);
      invert(re, im);
      for (let i = 0; i < STAGES; i++) {
        growth.re[j] = growth.im[j] = 0;
        for (let k = 0, entry = i * STAGES; k < STAGES; k++, entry++) {
          growth.re[j] += re[entry] * START_SLOPES[k];
          growth.im[j] += im[entry] * START_SLOPES[k];
          condition[entry] += testRe * re[entry] - testIm * im[entry];
        }
        tested.re[j * STAGES + i] = testRe * growth.re[j] - testIm * growth.im[j];
        tested.im[j * STAGES + i] = testRe * growth.im[j] + testIm * growth.re[j];
        drained.re[j * STAGES + i] = re[LAST + i];
        drained.im[j * STAGES + i] = im[LAST + i];
        for (let payment = 0; payment < payments; payment++) {
          const [gain, source] = [gains[payment], sources[payment]];
          gain.re[j] = gain.im[j] = 0;
          for (let k = 0, entry = i * STAGES; k < STAGES; k++, entry++) {
            gain.re[j] += re[entry] * source.re[k] - im[entry] * source.im[k];
            gain.im[j] += re[entry] * source.im[k] + im[entry] * source.re[k];
          }
          condition[STAGES * (STAGES + payment) + i] += testRe * gain.re[j] - testIm * gain.im[j];
        }
      }
    }
    return condition;
  }

  test({ re, im }: Spectrum): Float64Array {
    const { tested } = this;
    const sums = new Float64Array(STAGES);
    for (let i = 0; i < STAGES; i++)
      for (let j = 0, entry = i; j < re.length; j++, entry += STAGES)
        sums[i] += tested.re[entry] * re[j] - tested.im[entry] * im[j];
    return sums;
  }

  advance({ re, im }: Spectrum, payment: number, outflow: Float64Array): void {
    const [{ growth, drained }, gain] = [this, this.gains[payment]];
    for (let j = 0; j < re.length; j++) {
      let real = growth.re[j] * re[j] - growth.im[j] * im[j] + gain.re[j];
      let imaginary = growth.re[j] * im[j] + growth.im[j] * re[j] + gain.im[j];
      for (let i = 0, entry = j * STAGES; i < STAGES; i++, entry++) {
        real -= drained.re[entry] * outflow[i];
        imaginary -= drained.im[entry] * outflow[i];
      }
      re[j] = real;
      im[j] = imaginary;
    }
  }

  /** Fills the matrix and the sources for one point. */
  private setUp(values: Tabulated, stages: readonly Stage[], j: number): void {
    const { matrix, line } = this;
    const [damping, frequency] = [line.damping, line.frequencies[j]];
    const norm = damping * damping + frequency * frequency;
    const [inverseRe, inverseIm] = [damping / norm, -frequency / norm];
    matrix.re.set(SLOPES);
    matrix.im.fill(0);
    for (let i = 0; i < STAGES; i++) {
      const { counts, drift, sources } = stages[i];
      let [re, im] = [0, 0];
      for (let law = 0; law < counts.length; law++) {
        re += counts[law] * values.re[law][j];
        im += counts[law] * values.im[law][j];
      }
      matrix.re[i * (STAGES + 1)] -= re + drift * damping;
      matrix.im[i * (STAGES + 1)] -= im + drift * frequency;
      const [ratioRe, ratioIm] = [re * inverseRe - im * inverseIm, re * inverseIm + im * inverseRe];
      for (let payment = 0; payment < sources.length; payment++) {
        const [once, twice, level] = sources[payment];
        const [restRe, restIm] = [twice * ratioRe + level, twice * ratioIm];
        this.sources[payment].re[i] = once * ratioRe + restRe * inverseRe - restIm * inverseIm;
        this.sources[payment].im[i] = once * ratioIm + restRe * inverseIm + restIm * inverseRe;
      }
    }
  }
}
