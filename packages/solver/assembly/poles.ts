// AssemblyScript: `sumPlainly` of `numerics/poles.ts`, two poles at a time.
import { bothLanes, plusProduct } from "./complex";

/** The poles have their places, real parts and imaginary parts in three rows of `width` bytes. Each x gets two sums. */
export function sumPoles(poles: usize, width: usize, from: usize, to: usize, sums: usize): void {
  for (let x = from; x < to; x += 8, sums += 16) {
    const place = v128.load64_splat(x);
    let re = f64x2.splat(0),
      im = re;
    for (let at = poles, end = poles + width; at < end; at += 16) {
      const weight = f64x2.div(f64x2.splat(1), f64x2.sub(place, v128.load(at)));
      re = plusProduct(re, weight, v128.load(at + width));
      im = plusProduct(im, weight, v128.load(at + 2 * width));
    }
    store<f64>(sums, bothLanes(re));
    store<f64>(sums, bothLanes(im), 8);
  }
}
