import { oddFft } from "../../numerics/odd-fft";
import type { Contour } from "../grid/spectral/contour";
import { weighted, type ClaimTail } from "../grid/spectral/frame";
import { contourAt, findTilt, powerSum, type Curve } from "./curve";

/** A step of the walk is a rise less an independent fall. Both are tails on one grid. */
export interface GridStep {
  readonly rise: ClaimTail;
  readonly fall: ClaimTail;
}

/** The chance that the walk ever exceeds each number of spans. */
export interface Maximum extends Curve {
  /** The chance that it ever comes back to 0 or above. */
  readonly returns: number;
  /** Noise that does not fall with the values, where the step had such. */
  readonly flatNoise?: number;
}

/** The transforms are this many windows long, against the wrap-around of a heavy tail's multiples. */
const OVERSAMPLING = 8;
/** The log of the damping over the whole transform. */
const DAMPING = 36;

function massesOf(tail: ClaimTail): Float64Array {
  return new Float64Array(tail.length + 1).map((_, j) => (j === 0 ? 1 : tail[j - 1]) - (tail[j] ?? 0));
}

/** A circle this many over the transform's length from both Lundberg's root and 1 damps enough on either side. */
const ROOMY = 48;

/**
 * The maximum of a random walk, by the Wiener-Hopf factorisation (Spitzer, 1956). Undefined unless it drifts down.
 * No tail is longer than `window`, a power of two.
 *
 * One minus the step's generating function is (1 - 1/z) K(z). Lundberg's root is divided out of K, since it would make
 * the series of the logarithm long when the loading is small. The positive powers of that series give the maximum.
 * The series is taken between 1 and the root, or inside 1 if that is cramped and the negative powers `dieOut` fast,
 * as they do for light-tailed falls without a period.
 */
export function maximumOfWalk(
  step: GridStep,
  window: number,
  count: number,
  dieOut: boolean,
): Maximum | undefined {
  const { rise, fall } = step;
  const masses = massesOf(fall);
  const falling = (t: number): number => powerSum(fall, Math.exp(-t));
  const rising = (t: number): number =>
    Math.exp(t) * (powerSum(rise, Math.exp(t)) * powerSum(masses, Math.exp(-t)));
  const gain = (t: number): number => Math.log(rising(t) / falling(t));
  const slack = -Math.expm1(gain(0));
  if (!(slack > 0)) return undefined;
  const tilt = findTilt(gain, 1 / window);
  // Where there is no root before overflow, Lundberg's inequality is all that is left to say.
  if (!(Math.abs(gain(tilt)) < 1e-6)) {
    const values = new Float64Array(count);
    return { values, tilt, slack, ceiling: 1, noise: Math.exp(-tilt), returns: NaN };
  }

  const size = OVERSAMPLING * window;
  const isInside = dieOut && tilt * size < ROOMY;
  const inset = isInside ? Math.max(tilt, DAMPING / size) : Math.min(tilt / 2, DAMPING / size);
  const wrapped = logSeries(step, size, tilt, inset);
  const series = weighted(wrapped.subarray(0, isInside ? count : size / 2), inset - tilt);
  const constant = series[0];
  series[0] = 0;
  const logNear = powerSum(series.subarray(0, count), 1) + Math.log(-Math.expm1(-tilt));
  // Inside, the far positive powers are lost in noise, but K(1) and the negative ones give their sum.
  const shrink = Math.exp(tilt - inset);
  const logFar = isInside
    ? Math.log(slack * falling(0)) -
      constant +
      shrink * powerSum(wrapped.slice(-window).reverse(), shrink) -
      logNear
    : powerSum(series.subarray(count), 1);

  const [contour, contourNoise] = contourAt(tilt, count, Number.EPSILON);
  const [within, beyond] = [Math.exp(logFar), -Math.expm1(logFar)];
  const values = tailOfMaximum(series, logNear, contour).map((value) => beyond + within * value);
  const cancelled = isInside ? (32 * (1 - values[count - 1])) / slack : 0;
  const rounding = Number.EPSILON * (256 + 16 * count + window + cancelled) * Math.exp(inset * count);
  const noise = contourNoise + rounding;
  return { values, tilt, slack, ceiling: 1, noise, returns: -Math.expm1(constant + logNear + logFar) };
}

/**
 * The series of log(K(z) / (1 - z / root)) on the circle `inset` inside the root, each term at that radius.
 * The negative powers wrap round to the end, with their signs changed.
 */
function logSeries({ rise, fall }: GridStep, size: number, tilt: number, inset: number): Float64Array {
  const fft = oddFft(size);
  const logRadius = tilt - inset;
  const radius = Math.exp(logRadius);
  const up = fft.forward(weighted(rise, logRadius));
  // Powers of 1 / z have the conjugate spectrum.
  const [down, wait] = [fall, massesOf(fall)].map((values) => fft.forward(weighted(values, -logRadius)));
  const [near, far] = [-Math.expm1(-inset), Math.exp(-inset)];
  const logs = new Float64Array(fft.size);
  for (let i = 0; i < logs.length; i += 2) {
    const [zRe, zIm] = [radius * (1 - fft.versines[i / 2]), -radius * fft.sines[i / 2]];
    const [x, y] = [up[i] * wait[i] + up[i + 1] * wait[i + 1], up[i + 1] * wait[i] - up[i] * wait[i + 1]];
    const [kRe, kIm] = [down[i] - zRe * x + zIm * y, -(down[i + 1] + zRe * y + zIm * x)];
    const [re, im] = [near + far * fft.versines[i / 2], far * fft.sines[i / 2]];
    const norm = re * re + im * im;
    // The quotient of two numbers with positive real parts never crosses the cut of the logarithm.
    const [a, b] = [(kRe * re + kIm * im) / norm, (kIm * re - kRe * im) / norm];
    logs[i] = Math.log(a * a + b * b) / 2;
    logs[i + 1] = Math.atan2(b, a);
  }
  return fft.inverse(logs, size);
}

/** The tail of the law whose generating function is exp(logAtZero - series(z)) / (1 - z / root), and is 1 at 1. */
function tailOfMaximum(series: Float64Array, logAtZero: number, contour: Contour): Float64Array {
  const { tilt } = contour.frame;
  const spectrum = contour.transform(series);
  const { gap } = contour;
  const [close, shrink] = [-Math.expm1(contour.logRadius - tilt), Math.exp(contour.logRadius - tilt)];
  for (let i = 0; i < spectrum.length; i += 2) {
    const [re, im] = [close + shrink * contour.fft.versines[i / 2], shrink * contour.fft.sines[i / 2]];
    const size = Math.exp(logAtZero - spectrum[i]) / (re * re + im * im);
    const [cos, sin] = [Math.cos(spectrum[i + 1]), Math.sin(spectrum[i + 1])];
    const [a, b] = [1 - size * (cos * re - sin * im), size * (sin * re + cos * im)];
    const norm = gap[i] * gap[i] + gap[i + 1] * gap[i + 1];
    spectrum[i] = (a * gap[i] + b * gap[i + 1]) / norm;
    spectrum[i + 1] = (b * gap[i] - a * gap[i + 1]) / norm;
  }
  return contour.invert(spectrum, contour.count);
}
