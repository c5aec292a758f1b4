// AssemblyScript: `multiplyPlainly` of `numerics/row-product.ts`, two rows by eight columns at a time.
import { plusProduct, storeEight } from "./complex";

/**
 * Each of the `rows` has `size` numbers. Those of the square `matrix` are padded to `padded`, a multiple of 8. It reads up
 * to one row beyond the last, and writes up to a row and 7 numbers beyond it.
 */
export function multiplyRows(
  source: usize,
  rows: i32,
  matrix: usize,
  size: i32,
  padded: i32,
  target: usize,
): void {
  const width = <usize>size * 8;
  const stride = <usize>padded * 8;
  for (let row = 0; row < rows; row += 2, source += 2 * width, target += 2 * width) {
    // From the right, so that what spills from a row into the next is written over.
    for (let column = stride; column > 0;) {
      column -= 64;
      let a0 = f64x2.splat(0),
        a1 = a0,
        a2 = a0,
        a3 = a0;
      let b0 = a0,
        b1 = a0,
        b2 = a0,
        b3 = a0;
      for (
        let at = source, end = source + width, entry = matrix + column;
        at < end;
        at += 8, entry += stride
      ) {
        const a = v128.load64_splat(at);
        const b = v128.load64_splat(at + width);
        let pair = v128.load(entry);
        a0 = plusProduct(a0, a, pair);
        b0 = plusProduct(b0, b, pair);
        pair = v128.load(entry, 16);
        a1 = plusProduct(a1, a, pair);
        b1 = plusProduct(b1, b, pair);
        pair = v128.load(entry, 32);
        a2 = plusProduct(a2, a, pair);
        b2 = plusProduct(b2, b, pair);
        pair = v128.load(entry, 48);
        a3 = plusProduct(a3, a, pair);
        b3 = plusProduct(b3, b, pair);
      }
      storeEight(target + column, a0, a1, a2, a3);
      storeEight(target + column + width, b0, b1, b2, b3);
    }
  }
}
