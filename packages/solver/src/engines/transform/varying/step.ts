// One step back in time. At each point s of the line, the values Y of the transform at the stages solve
//
//   (SLOPES - length k) Y = START_SLOPES y + length (source - outflow),
//
// where y is its value before the step. The outflow at each stage is one real number for all the points, and is found from
// the condition that the function is 0 below a surplus of 0: the integral along the line of Y / (1 + s / b)^16 vanishes.
import { spectrumOf, type Line, type Spectrum } from "./line";
import { invert, SLOPES, solve, STAGES, START_SLOPES } from "./radau";

/** The test function has the power 2^this. A higher power lets the line end sooner, but reaches further below 0. */
const SQUARINGS = 4;
/** b over the root of k(s) = the fastest rate of the step. At that root, the test function is then 1.25^-16, or 1 / 36. */
const TEST_SCALE = 4;

const LAST = (STAGES - 1) * STAGES;

/** What a step does to any transform. It is built once, and serves every horizon. */
export class Step {
  /** For each point and stage, times the step's length: the exponent k, and the source. The caller fills them. */
  readonly exponent: Spectrum;
  readonly source: Spectrum;
  /** For each point: the factor on y, and the result of the source. */
  private readonly growth: Spectrum;
  private readonly gain: Spectrum;
  /** For each point and stage: the weight of y in the condition, and of the outflow in the result. */
  private readonly tested: Spectrum;
  private readonly drained: Spectrum;
  /** The condition is `response` times the outflow = `testedSource` + the sum of `tested` times y. */
  private readonly response = new Float64Array(STAGES * STAGES);
  private readonly testedSource = new Float64Array(STAGES);
  private readonly matrix = spectrumOf(STAGES * STAGES);
  private readonly outflow = new Float64Array(STAGES);

  constructor(readonly line: Line) {
    const count = line.frequencies.length;
    [this.growth, this.gain] = [spectrumOf(count), spectrumOf(count)];
    [this.exponent, this.source, this.tested, this.drained] = [0, 1, 2, 3].map(() =>
      spectrumOf(STAGES * count),
    );
  }

  /** `known` has the outflow at each stage at which no premium comes. The condition says nothing about those. */
  build(root: number, known: readonly (number | undefined)[]): void {
    const { damping, frequencies, weights } = this.line;
    const { exponent, source, growth, gain, tested, drained, testedSource } = this;
    const { re, im } = this.matrix;
    const response = this.response.fill(0);
    testedSource.fill(0);
    const base = 1 + damping / (TEST_SCALE * root);
    for (let j = 0; j < frequencies.length; j++) {
      const turn = frequencies[j] / (TEST_SCALE * root);
      let testRe = base / (base * base + turn * turn);
      let testIm = -turn / (base * base + turn * turn);
      for (let k = 0; k < SQUARINGS; k++) {
        const real = testRe * testRe - testIm * testIm;
        testIm *= 2 * testRe;
        testRe = real;
      }
      testRe *= weights[j];
      testIm *= weights[j];

      const first = j * STAGES;
      for (let k = 0; k < STAGES * STAGES; k++) {
        re[k] = SLOPES[k];
        im[k] = 0;
      }
      for (let i = 0; i < STAGES; i++) {
        re[i * (STAGES + 1)] -= exponent.re[first + i];
        im[i * (STAGES + 1)] = -exponent.im[first + i];
      }
      invert(re, im);
      for (let i = 0; i < STAGES; i++) {
        let growthRe = 0;
        let growthIm = 0;
        let gainRe = 0;
        let gainIm = 0;
        for (let k = 0, entry = i * STAGES; k < STAGES; k++, entry++) {
          growthRe += re[entry] * START_SLOPES[k];
          growthIm += im[entry] * START_SLOPES[k];
          gainRe += re[entry] * source.re[first + k] - im[entry] * source.im[first + k];
          gainIm += re[entry] * source.im[first + k] + im[entry] * source.re[first + k];
          response[entry] += testRe * re[entry] - testIm * im[entry];
        }
        tested.re[first + i] = testRe * growthRe - testIm * growthIm;
        tested.im[first + i] = testRe * growthIm + testIm * growthRe;
        testedSource[i] += testRe * gainRe - testIm * gainIm;
        drained.re[first + i] = re[LAST + i];
        drained.im[first + i] = im[LAST + i];
        if (i < STAGES - 1) continue;
        growth.re[j] = growthRe;
        growth.im[j] = growthIm;
        gain.re[j] = gainRe;
        gain.im[j] = gainIm;
      }
    }
    known.forEach((outflow, i) => {
      if (outflow === undefined) return;
      response.fill(0, i * STAGES, (i + 1) * STAGES)[i * (STAGES + 1)] = 1;
      testedSource[i] = outflow;
      for (let entry = i; entry < tested.re.length; entry += STAGES) tested.re[entry] = tested.im[entry] = 0;
    });
  }

  /** Takes the transform through the step, and returns the outflow at its end, times its length. */
  apply({ re, im }: Spectrum): number {
    const { growth, gain, tested, drained, outflow } = this;
    for (let i = 0; i < STAGES; i++) {
      let sum = this.testedSource[i];
      for (let j = 0, entry = i; j < re.length; j++, entry += STAGES)
        sum += tested.re[entry] * re[j] - tested.im[entry] * im[j];
      outflow[i] = sum;
    }
    solve(this.response.slice(), outflow);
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
    return outflow[STAGES - 1];
  }
}
