// AssemblyScript: `sumPlainly` of `numerics/tabulate.ts`. The even and the odd terms of a polynomial go side by side.

/** A piece of the table has 8 coefficients. */
const PIECE_BYTES: usize = 64;

/** The addresses from `ends` to `lastEnd` say where each group ends in `points`, which has an x and a weight for each. */
export function sumCurve(
  table: usize,
  lastPiece: f64,
  slope: f64,
  offset: f64,
  points: usize,
  ends: usize,
  lastEnd: usize,
  sums: usize,
): void {
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const slopes = f64x2.splat(slope);
  const offsets = f64x2.splat(offset);
  const lasts = f64x2.splat(lastPiece);
  // Adding 2^52 leaves a whole number in the low bits, without the checks of a conversion.
  const toBits = f64x2.splat(4503599627370496.0);
  for (let at = points; ends < lastEnd; ends += 8, sums += 8) {
    let sum = zero;
    for (
      const end = points + 16 * <usize>reinterpret<u64>(load<f64>(ends) + 4503599627370496.0);
      at < end;
      at += 16
    ) {
      // In vectors throughout, because V8's scalar floor waits for the last use of its register.
      const unbounded = f64x2.add(f64x2.mul(slopes, v128.load64_splat(at)), offsets);
      const place = f64x2.pmin(f64x2.pmax(zero, unbounded), lasts);
      const whole = f64x2.floor(place);
      const terms = table + PIECE_BYTES * <usize>i32x4.extract_lane(f64x2.add(whole, toBits), 0);
      const x = f64x2.sub(place, whole);
      const square = f64x2.mul(x, x);
      const lower = f64x2.add(v128.load(terms), f64x2.mul(square, v128.load(terms, 16)));
      const upper = f64x2.add(v128.load(terms, 32), f64x2.mul(square, v128.load(terms, 48)));
      const both = f64x2.add(lower, f64x2.mul(f64x2.mul(square, square), upper));
      const weights = f64x2.mul(v128.load64_splat(at, 8), v128.shuffle<f64>(one, x, 0, 2));
      sum = f64x2.add(sum, f64x2.mul(weights, both));
    }
    store<f64>(sums, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  }
}
