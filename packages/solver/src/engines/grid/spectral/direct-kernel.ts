import { checkDeadline } from "../../../numerics/deadline";
import { BYTES, kernels, REGIONS, type Kernels } from "../../../numerics/kernels";
import { oddFft } from "../../../numerics/odd-fft";
import { firstNonZero, scratchArray } from "../../../numerics/small-arrays";
import { designContour } from "./contour";
import type { ClaimTail, Frame } from "./frame";
import type { DirectPass, Leg, Run } from "./run";

const LARGEST_SIZE = 2 ** 17;
const WORK_BETWEEN_CHECKS = 2 ** 23;
/** Up to this length, a loop copies faster than a view can be made. */
const LONGEST_LOOP = 48;

/** The tables of size n stand 3n numbers after the first free one. */
const WORKSPACE = REGIONS.direct.start + 6 * LARGEST_SIZE;

const tabulated = new Set<number>();

export function hasDirectKernel(count: number, run: Run, frame: Frame): boolean {
  return (
    frame.tilt === 0 &&
    kernels() !== undefined &&
    designContour(count, run.work, frame.precision).size <= LARGEST_SIZE
  );
}

/** One contour and one run's loads, set up in the kernel's memory. */
class KernelPass {
  readonly size: number;
  /** The first free place in the memory. */
  readonly end: number;
  private readonly kernel = kernels() as Kernels;
  private readonly buffer: number;
  private readonly loads: number;
  private readonly boundary: number;
  private readonly correction: number;
  private done = 0;

  constructor(
    private readonly count: number,
    private readonly run: Run,
    private readonly frame: Frame,
  ) {
    const { size, damping } = designContour(count, run.work, frame.precision);
    this.kernel.setContour(size, -damping, BYTES * tablesOf(this.kernel.memory, size), BYTES * WORKSPACE);
    this.size = size;
    this.buffer = WORKSPACE + 7 * size;
    this.loads = this.buffer + size;
    this.boundary = this.loads + size;
    this.end = this.boundary + size;
    this.correction = 1 / (1 + Math.exp(damping * size));
    this.kernel.memory.set(run.loads, this.loads);
  }

  /** Without `ruin`, from the horizon. */
  start(claims: ClaimTail, ruin: Float64Array | undefined, firstRemoved: number): void {
    this.kernel.setClaims(BYTES * this.buffer, this.copyIn(claims));
    if (ruin && firstNonZero(ruin) < ruin.length) this.kernel.setRuin(BYTES * this.buffer, this.copyIn(ruin));
    else this.kernel.setSurvival();
    this.kernel.memory[this.boundary] = firstRemoved;
    this.done = 0;
    checkDeadline(this.frame.deadline);
  }

  /** Goes on from other values, with the same claims. */
  resume(ruin: Float64Array): void {
    this.kernel.setRuin(BYTES * this.buffer, this.copyIn(ruin));
    this.kernel.memory[this.boundary + this.done] = 1 - ruin[0];
  }

  stepTo(stop: number): void {
    while (this.done < stop) {
      const next = Math.min(stop, this.done + WORK_BETWEEN_CHECKS / this.size);
      this.kernel.makeSteps(BYTES * this.loads, BYTES * this.boundary, this.done, next, this.correction);
      this.done = next;
      if (next < stop) checkDeadline(this.frame.deadline);
    }
  }

  ruin(outputs: number): Float64Array {
    this.kernel.getRuin(BYTES * this.buffer, outputs);
    return copyOut(this.kernel.memory, this.buffer, outputs);
  }

  /** The same without a copy, and so only until the next call. */
  ruinInPlace(outputs: number): Float64Array {
    this.kernel.getRuin(BYTES * this.buffer, outputs);
    return this.kernel.memory.subarray(this.buffer, this.buffer + outputs);
  }

  boundaryValues(): Float64Array {
    return copyOut(this.kernel.memory, this.boundary, this.run.steps);
  }

  private copyIn(entries: Float64Array): number {
    this.kernel.memory.set(
      entries.length > this.count ? entries.subarray(0, this.count) : entries,
      this.buffer,
    );
    return Math.min(entries.length, this.count);
  }
}

/** `stepDirectly` in WebAssembly, where `hasDirectKernel` holds. */
export function stepInKernel(
  values: Float64Array,
  run: Run,
  stops: readonly number[],
  outputs: number,
  frame: Frame,
  firstRemoved: number,
): DirectPass {
  const pass = new KernelPass(outputs + run.steps, run, frame);
  pass.start(run.claims, values, firstRemoved);
  const snapshots = stops.map((stop) => {
    pass.stepTo(stop);
    return pass.ruin(outputs);
  });
  pass.stepTo(run.steps);
  return { boundary: pass.boundaryValues(), snapshots };
}

/** The values after the legs of a run, which all use the contour and the claims' transform of the first. */
export function legsInKernel(
  values: Float64Array,
  run: Run,
  legs: readonly Leg[],
  frame: Frame,
): Float64Array {
  const pass = new KernelPass(values.length, run, frame);
  pass.start(run.claims, values, 1 - values[0]);
  let done = 0;
  let outputs = values.length;
  for (const { steps, enter } of legs) {
    const entered = enter?.(pass.ruinInPlace(outputs));
    if (entered) pass.resume(entered);
    pass.stepTo((done += steps));
    outputs = (entered?.length ?? outputs) - steps;
  }
  return pass.ruin(outputs);
}

/**
 * Ruin at each stop, averaged over laws of the claims that all go through the same run from the horizon. The spectra
 * are summed, so that each stop is transformed back just once. Undefined where they do not fit in the kernel's memory.
 */
export function averageInKernel<Part extends { readonly weight: number }>(
  parts: readonly Part[],
  claimsOf: (part: Part) => ClaimTail,
  run: Run,
  stops: readonly number[],
  outputs: number,
  frame: Frame,
): Float64Array[] | undefined {
  const kernel = kernels() as Kernels;
  const pass = new KernelPass(outputs + run.steps, run, frame);
  const sumAt = (stop: number): number => pass.end + stop * pass.size;
  if (sumAt(stops.length) > REGIONS.direct.end) return undefined;
  kernel.memory.fill(0, sumAt(0), sumAt(stops.length));
  const total = parts.reduce((sum, { weight }) => sum + weight, 0);
  for (const part of parts) {
    pass.start(claimsOf(part), undefined, 1);
    for (let i = 0; i < stops.length; i++) {
      pass.stepTo(stops[i]);
      kernel.addSpectrumTo(BYTES * sumAt(i), part.weight / total);
    }
  }
  return stops.map((_, i) => {
    kernel.setSpectrum(BYTES * sumAt(i));
    const ruin = pass.ruin(outputs);
    for (let j = 0; j < outputs; j++) ruin[j] *= total;
    return ruin;
  });
}

function copyOut(memory: Float64Array, start: number, length: number): Float64Array {
  const copy = scratchArray(length);
  if (length > LONGEST_LOOP) copy.set(memory.subarray(start, start + length));
  else for (let i = 0; i < length; i++) copy[i] = memory[start + i];
  return copy;
}

/** Where the tables of a size stand: the transform's roots, its twist, and the angles in bit-reversed order. */
function tablesOf(memory: Float64Array, size: number): number {
  const start = REGIONS.direct.start + 3 * size;
  if (tabulated.has(size)) return start;
  tabulated.add(size);
  const half = size / 2;
  const bits = Math.log2(half);
  const { sines, versines } = oddFft(size);
  const put = (table: number, j: number, re: number, im: number): void => {
    memory[start + table * size + j] = re;
    memory[start + table * size + half + j] = im;
  };
  for (let j = 0; j < half; j++) {
    const stage = 2 ** (31 - Math.clz32(j || 1));
    const [root, twist] = [(-Math.PI * (j - stage)) / stage, (-Math.PI * j) / size];
    let reversed = 0;
    for (let bit = 0; bit < bits; bit++) reversed |= ((j >> bit) & 1) << (bits - 1 - bit);
    put(0, j, Math.cos(root), Math.sin(root));
    put(1, j, Math.cos(twist), Math.sin(twist));
    put(2, j, versines[reversed], sines[reversed]);
  }
  return start;
}
