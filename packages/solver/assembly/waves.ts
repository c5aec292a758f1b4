// AssemblyScript: what `polynomialAt` and `addDamped` do for `laws/laplace`, at two points of a vertical line at a time.
import { imaginaryOf, normOf, plusProduct, realOf } from "./complex";

/** Pi in three parts, of which the first two have so few digits that their products with a count of turns are exact. */
const PI_HIGH = 3.1415926534682512;
const PI_MIDDLE = 1.2154201012607932e-10;
const PI_LOW = 4.044532497591901e-21;
/** Side by side, the Taylor coefficients of cos x and of sin x / x, in x^2 and from the highest. They leave 2e-17 at pi / 2. */
const TAYLOR = memory.data<f64>([
  4.110317623312165e-19, 1.9572941063391263e-20, -1.5619206968586225e-16, -8.22063524662433e-18,
  4.779477332387385e-14, 2.8114572543455206e-15, -1.1470745597729725e-11, -7.647163731819816e-13,
  2.08767569878681e-9, 1.6059043836821613e-10, -2.755731922398589e-7, -2.505210838544172e-8,
  2.48015873015873e-5, 2.7557319223985893e-6, -0.001388888888888889, -0.0001984126984126984,
  0.041666666666666664, 0.008333333333333333, -0.5, -0.16666666666666666, 1.0, 1.0,
]);

/**
 * At s = damping + i frequency, adds factor exp(-i frequency place) P(z) to the sum, where z is scale s or its inverse.
 * `pairs` is half the number of P's coefficients. The sum has its real and then its imaginary parts in the two rows of
 * `width` bytes after the frequencies.
 */
export function addWaves(
  coefficients: usize,
  pairs: usize,
  isInverse: bool,
  scale: f64,
  place: f64,
  factor: f64,
  damping: f64,
  from: usize,
  to: usize,
  width: usize,
): void {
  const zero = f64x2.splat(0);
  for (let at = from; at < to; at += 16) {
    const frequency = v128.load(at);
    let re = f64x2.splat(scale * damping);
    let im = f64x2.mul(f64x2.splat(scale), frequency);
    if (isInverse) {
      const size = f64x2.div(f64x2.splat(1), normOf(re, im));
      re = f64x2.mul(re, size);
      im = f64x2.neg(f64x2.mul(im, size));
    }
    // The even and the odd terms do not wait for each other.
    const squareRe = realOf(re, im, re, im);
    const squareIm = f64x2.mul(im, f64x2.add(re, re));
    let evenRe = zero,
      evenIm = zero,
      oddRe = zero,
      oddIm = zero;
    for (let term = coefficients + 16 * pairs; term > coefficients;) {
      term -= 16;
      const even = f64x2.add(realOf(evenRe, evenIm, squareRe, squareIm), v128.load64_splat(term));
      const odd = f64x2.add(realOf(oddRe, oddIm, squareRe, squareIm), v128.load64_splat(term, 8));
      evenIm = imaginaryOf(evenRe, evenIm, squareRe, squareIm);
      oddIm = imaginaryOf(oddRe, oddIm, squareRe, squareIm);
      evenRe = even;
      oddRe = odd;
    }
    const valueRe = f64x2.add(evenRe, realOf(oddRe, oddIm, re, im));
    const valueIm = f64x2.add(evenIm, imaginaryOf(oddRe, oddIm, re, im));

    const angle = f64x2.mul(frequency, f64x2.splat(-place));
    const turns = f64x2.nearest(f64x2.mul(angle, f64x2.splat(1 / Math.PI)));
    let rest = plusProduct(angle, turns, f64x2.splat(-PI_HIGH));
    rest = plusProduct(plusProduct(rest, turns, f64x2.splat(-PI_MIDDLE)), turns, f64x2.splat(-PI_LOW));
    // An angle that is lost in its rounding may leave any rest.
    rest = f64x2.pmin(f64x2.pmax(rest, f64x2.splat(-2)), f64x2.splat(2));
    const square = f64x2.mul(rest, rest);
    let cos = zero,
      sin = zero;
    for (let term = TAYLOR; term < TAYLOR + 16 * 11; term += 16) {
      cos = plusProduct(v128.load64_splat(term), cos, square);
      sin = plusProduct(v128.load64_splat(term, 8), sin, square);
    }
    const half = f64x2.mul(turns, f64x2.splat(0.5));
    const sign = plusProduct(f64x2.splat(1), f64x2.sub(half, f64x2.floor(half)), f64x2.splat(-4));
    const size = f64x2.mul(sign, f64x2.splat(factor));
    cos = f64x2.mul(cos, size);
    sin = f64x2.mul(f64x2.mul(sin, rest), size);
    const sumRe = f64x2.add(v128.load(at + width), realOf(valueRe, valueIm, cos, sin));
    const sumIm = f64x2.add(v128.load(at + 2 * width), imaginaryOf(valueRe, valueIm, cos, sin));
    if (at + 8 < to) {
      v128.store(at + width, sumRe);
      v128.store(at + 2 * width, sumIm);
    } else {
      store<f64>(at + width, f64x2.extract_lane(sumRe, 0));
      store<f64>(at + 2 * width, f64x2.extract_lane(sumIm, 0));
    }
  }
}
