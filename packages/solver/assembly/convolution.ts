// AssemblyScript: `convolvePlainly` of `numerics/sparse-convolution.ts`, sixteen terms at a time.
import { plusProduct, storeEight } from "./complex";

/** Each tap has its weight, and then its offset in bytes. The source has zeros on both sides, as far as they reach. */
export function convolve(source: usize, width: usize, taps: usize, lastTap: usize, target: usize): void {
  for (const end = source + width; source < end; source += 128, target += 128) {
    let a = f64x2.splat(0),
      b = a,
      c = a,
      d = a;
    let e = a,
      f = a,
      g = a,
      h = a;
    for (let tap = taps; tap < lastTap; tap += 16) {
      const weight = v128.load64_splat(tap);
      const at = source - <usize>load<u32>(tap, 8);
      a = plusProduct(a, weight, v128.load(at));
      b = plusProduct(b, weight, v128.load(at, 16));
      c = plusProduct(c, weight, v128.load(at, 32));
      d = plusProduct(d, weight, v128.load(at, 48));
      e = plusProduct(e, weight, v128.load(at, 64));
      f = plusProduct(f, weight, v128.load(at, 80));
      g = plusProduct(g, weight, v128.load(at, 96));
      h = plusProduct(h, weight, v128.load(at, 112));
    }
    storeEight(target, a, b, c, d);
    storeEight(target + 64, e, f, g, h);
  }
}
