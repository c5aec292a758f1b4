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
}

export interface Kernels extends Exports {
  /** All of the module's memory, which never moves. The module's own data lies under `FIRST_FREE`. */
  readonly memory: Float64Array;
}

/** The little that is used of the standard WebAssembly API, whose types come only with those of the browser. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => {
    exports: Exports & { memory: { buffer: ArrayBuffer; grow(pages: number): void } };
  };
};

export const FIRST_FREE = 8192;
const PAGES = 256;

/** The hot loops in WebAssembly, where it is available. */
export const kernels = lazy((): Kernels | undefined => {
  try {
    const bytes = Uint8Array.from(atob(KERNELS_IN_BASE64), (character) => character.charCodeAt(0));
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    exports.memory.grow(PAGES);
    return { ...exports, memory: new Float64Array(exports.memory.buffer) };
  } catch {
    // Without SIMD, or under a cap on address space, the plain code gives the same results more slowly.
    return undefined;
  }
});
