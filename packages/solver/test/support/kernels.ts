import { vi } from "vitest";
import * as wasm from "../../src/numerics/kernels";

/** Runs the plain code that the WebAssembly is tested against. */
export function withoutKernels<Result>(compute: () => Result): Result {
  const spy = vi.spyOn(wasm, "kernels").mockReturnValue(undefined);
  try {
    return compute();
  } finally {
    spy.mockRestore();
  }
}
