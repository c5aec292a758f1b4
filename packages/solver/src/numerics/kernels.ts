import { KERNELS_IN_BASE64 } from "../generated/kernels";
import { lazy } from "./lazy";

/** The exports of `assembly/index.ts`. Arrays are passed as addresses in `memory`. */
interface Exports {
  setContour(size: number, logRadius: number, tables: number, workspace: number): void;
  setClaims(tail: number, count: number): void;
  setRuin(values: number, count: number): void;
  setSurvival(): void;
  setSpectrum(source: number): void;
  addSpectrumTo(sum: number, share: number): void;
  getRuin(values: number, count: number): void;
  makeSteps(loads: number, boundary: number, from: number, to: number, correction: number): void;
  sumCurve(
    table: number,
    lastPiece: number,
    slope: number,
    offset: number,
    points: number,
    ends: number,
    lastEnd: number,
    sums: number,
  ): void;
  multiplyRows(
    source: number,
    rows: number,
    matrix: number,
    size: number,
    padded: number,
    target: number,
  ): void;
  drawInLayers(state: number, edges: number, draws: number, count: number, undecided: number): number;
  convolve(source: number, width: number, taps: number, lastTap: number, target: number): void;
  sumPoles(poles: number, width: number, from: number, to: number, sums: number): void;
  addWaves(
    coefficients: number,
    pairs: number,
    isInverse: number,
    scale: number,
    place: number,
    factor: number,
    damping: number,
    from: number,
    to: number,
    width: number,
  ): void;
  buildStep(
    line: number,
    width: number,
    damping: number,
    testScale: number,
    values: number,
    laws: number,
    stages: number,
    payments: number,
    slopes: number,
    work: number,
    records: number,
    condition: number,
  ): void;
  testState(records: number, state: number, width: number, sums: number): void;
  advanceState(records: number, state: number, width: number, payment: number, outflow: number): void;
}

export interface Kernels extends Exports {
  /** All of the module's memory, which never moves. */
  readonly memory: Float64Array;
  /** The same memory. */
  readonly words: Int32Array;
}

/** The little that is used of the standard WebAssembly API, whose types come only with those of the browser. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (limits: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Exports };
};

export const BYTES = Float64Array.BYTES_PER_ELEMENT;

/**
 * Where each kernel's places in `memory` start and end. The module's own data comes first. They do not overlap, since
 * one kernel may run in the middle of another's work, and each keeps its tables. A page costs nothing until it is used.
 */
export const REGIONS = {
  draws: { start: 2 ** 13, end: 2 ** 14 },
  curve: { start: 2 ** 14, end: 2 ** 18 },
  product: { start: 2 ** 18, end: 2 ** 21 },
  direct: { start: 2 ** 21, end: 2 ** 22 },
  poles: { start: 2 ** 22, end: 2 ** 22 + 2 ** 16 },
  waves: { start: 2 ** 22 + 2 ** 16, end: 2 ** 22 + 2 ** 17 },
  step: { start: 2 ** 22 + 2 ** 17, end: 2 ** 22 + 2 ** 20 },
  convolution: { start: 2 ** 22 + 2 ** 20, end: 2 ** 22 + 2 ** 20 + 2 ** 19 },
} as const;
const PAGES = (BYTES * REGIONS.convolution.end) / 2 ** 16;

/** The hot loops in WebAssembly, where it is available. */
export const kernels = lazy((): Kernels | undefined => {
  try {
    const text = atob(KERNELS_IN_BASE64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    // At its full size at once. Growing would detach a buffer, after which V8 checks every typed array at every access.
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } });
    const { buffer } = memory;
    return { ...exports, memory: new Float64Array(buffer), words: new Int32Array(buffer) };
  } catch {
    // Without SIMD, or under a cap on address space, the plain code gives the same results more slowly.
    return undefined;
  }
});
