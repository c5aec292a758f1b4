// The terms of a transform at many points of a vertical line, in WebAssembly. Its plain twin takes one point at a time.
import { BYTES, kernels, REGIONS, type Kernels } from "../../numerics/kernels";
import { countUnder } from "../../numerics/lists";

/** Room for the coefficients of one polynomial. */
const MOST_TERMS = 32;
const FREQUENCIES = REGIONS.waves.start + MOST_TERMS;

/** The polynomial with the first `count` of these coefficients, at `scale` s or at the inverse of that. */
export interface Wave {
  readonly coefficients: Float64Array;
  readonly count: number;
  readonly scale: number;
  readonly isInverse: boolean;
}

/** A sum at each s = damping + i frequency. Only the latest one that was started holds. */
export class WaveSums {
  readonly re: Float64Array;
  readonly im: Float64Array;

  private constructor(
    private readonly kernel: Kernels,
    readonly damping: number,
    private readonly frequencies: Float64Array,
  ) {
    const { length } = frequencies;
    kernel.memory.set(frequencies, FREQUENCIES);
    this.re = kernel.memory.subarray(FREQUENCIES + length, FREQUENCIES + 2 * length).fill(0);
    this.im = kernel.memory.subarray(FREQUENCIES + 2 * length, FREQUENCIES + 3 * length).fill(0);
  }

  /** The frequencies ascend from 0 or more. Undefined without the kernel, or room in it. */
  static start(damping: number, frequencies: Float64Array): WaveSums | undefined {
    const kernel = kernels();
    const fits = FREQUENCIES + 3 * frequencies.length < REGIONS.waves.end;
    return kernel && fits ? new WaveSums(kernel, damping, frequencies) : undefined;
  }

  /** The number of points at which |s| is under `size`. */
  countWithin(size: number): number {
    const square = size * size - this.damping * this.damping;
    return square > 0 ? countUnder(this.frequencies, Math.sqrt(square)) : 0;
  }

  /** Adds `factor` exp(-s place) times the wave, at the points from one index up to another. */
  add(wave: Wave, factor: number, place: number, from: number, to: number): void {
    if (from >= to) return;
    const { kernel, damping } = this;
    const { coefficients, count, scale, isInverse } = wave;
    const { start } = REGIONS.waves;
    kernel.memory.set(coefficients, start);
    kernel.memory[start + count] = 0;
    kernel.addWaves(
      BYTES * start,
      (count + 1) >> 1,
      isInverse ? 1 : 0,
      scale,
      place,
      factor * Math.exp(-damping * place),
      damping,
      BYTES * (FREQUENCIES + from),
      BYTES * (FREQUENCIES + to),
      BYTES * this.re.length,
    );
  }
}
