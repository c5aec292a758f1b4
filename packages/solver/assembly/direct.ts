// AssemblyScript: the direct pass of `spectral/direct.ts` without a tilt, two frequencies at a time.
// All arguments named for arrays are addresses. Complex arrays are split, as in fft.ts.

import { imaginaryOf, normOf, realOf } from "./complex";
import { forward, inverse } from "./fft";

/** Factors are computed afresh this often, so that the rounding of their updates does not build up. */
const REFRESH_EVERY = 16;

/** The size of the real parts of a spectrum. */
let bytes: usize = 0;
let radius: f64 = 0;
let updates = 0;

// The tables of one size: the roots of the transform, exp(-i pi j / size), and 1 - cos and sin of each angle.
let roots: usize = 0;
let twist: usize = 0;
let angles: usize = 0;

let weights: usize = 0;
let gap: usize = 0;
/** 1 / (1 - z), the spectrum of a sequence of ones. */
let ones: usize = 0;
let exponent: usize = 0;
let factors: usize = 0;
let spectrum: usize = 0;
let scratch: usize = 0;

/** `tables` holds 3 and `workspace` 7 times `size` numbers. */
export function setContour(size: i32, logRadius: f64, tables: usize, workspace: usize): void {
  bytes = <usize>size * 4;
  radius = Math.exp(logRadius);
  roots = tables;
  twist = tables + 2 * bytes;
  angles = tables + 4 * bytes;
  weights = workspace;
  gap = workspace + 2 * bytes;
  exponent = workspace + 4 * bytes;
  factors = workspace + 6 * bytes;
  spectrum = workspace + 8 * bytes;
  scratch = workspace + 10 * bytes;
  ones = workspace + 12 * bytes;

  store<f64>(weights, 1);
  for (let known: usize = 8; known < 2 * bytes; known <<= 1) {
    const ratio = Math.exp(logRadius * <f64>(known >> 3));
    for (let at = weights; at < weights + known; at += 8) store<f64>(at + known, load<f64>(at) * ratio);
  }
  const inset = f64x2.splat(-Math.expm1(logRadius));
  const r = f64x2.splat(radius);
  for (let i: usize = 0; i < bytes; i += 16) {
    const re = f64x2.add(inset, f64x2.mul(r, v128.load(angles + i)));
    const im = f64x2.mul(r, v128.load(angles + i + bytes));
    const scale = f64x2.div(f64x2.splat(1), normOf(re, im));
    v128.store(gap + i, re);
    v128.store(gap + i + bytes, im);
    v128.store(ones + i, f64x2.mul(re, scale));
    v128.store(ones + i + bytes, f64x2.neg(f64x2.mul(im, scale)));
  }
}

function transform(values: usize, count: i32, target: usize): void {
  const filled = <usize>count * 8;
  const width = bytes;
  const toWeights = weights - target;
  const toTwist = twist - target;
  memory.copy(target, values, filled);
  memory.fill(target + filled, 0, 2 * width - filled);
  // Beyond the values, both parts are 0.
  for (let at = target, end = target + min(width, filled); at < end; at += 16) {
    const re = f64x2.mul(v128.load(at), v128.load(at + toWeights));
    const im = f64x2.neg(f64x2.mul(v128.load(at + width), v128.load(at + toWeights + width)));
    const wRe = v128.load(at + toTwist);
    const wIm = v128.load(at + toTwist + width);
    v128.store(at, realOf(re, im, wRe, wIm));
    v128.store(at + width, imaginaryOf(re, im, wRe, wIm));
  }
  forward(target, width, roots);
}

/** 1 / (1 - z) minus the source. */
function complement(source: usize, target: usize): void {
  for (let at = ones, end = ones + 2 * bytes; at < end; at += 16, source += 16, target += 16)
    v128.store(target, f64x2.sub(v128.load(at), v128.load(source)));
}

export function setClaims(tail: usize, count: i32): void {
  transform(tail, count, exponent);
  for (let i: usize = 0; i < bytes; i += 16) {
    const re = f64x2.neg(v128.load(exponent + i));
    const im = f64x2.neg(v128.load(exponent + i + bytes));
    const gapRe = v128.load(gap + i);
    const gapIm = v128.load(gap + i + bytes);
    v128.store(exponent + i, realOf(re, im, gapRe, gapIm));
    v128.store(exponent + i + bytes, imaginaryOf(re, im, gapRe, gapIm));
  }
}

export function setRuin(values: usize, count: i32): void {
  transform(values, count, spectrum);
  complement(spectrum, spectrum);
}

export function getRuin(values: usize, count: i32): void {
  complement(spectrum, scratch);
  inverse(scratch, bytes, roots);
  const length = f64x2.splat(<f64>(bytes >> 3));
  const wanted = <usize>count * 8;
  for (let i: usize = 0; i < min(bytes, wanted); i += 16) {
    const re = v128.load(scratch + i);
    const im = v128.load(scratch + i + bytes);
    const wRe = v128.load(twist + i);
    const wIm = f64x2.neg(v128.load(twist + i + bytes));
    const low = realOf(re, im, wRe, wIm);
    const high = f64x2.neg(imaginaryOf(re, im, wRe, wIm));
    v128.store(scratch + i, f64x2.div(low, f64x2.mul(length, v128.load(weights + i))));
    v128.store(scratch + i + bytes, f64x2.div(high, f64x2.mul(length, v128.load(weights + i + bytes))));
  }
  memory.copy(values, scratch, wanted);
}

/** 1 / (n + 1)! for the terms of (exp(x) - 1) / x, of which a reach of 1/2 takes 14. */
const SERIES = memory.data(8 * 16);
for (let n = 0, term = 1.0; n < 16; term /= <f64>(++n + 1)) store<f64>(SERIES + 8 * n, term);

/** Multiplies the factors by exp(claims (G - 1)): a Taylor series for a fraction of the claims, then squarings. */
function growFactors(claims: f64): void {
  let squarings = 0;
  let reach = 2 * abs(claims);
  for (; reach > 0.5; reach /= 2) squarings++;
  const fraction = f64x2.splat(claims / <f64>(1 << squarings));
  let terms: usize = 1;
  for (let next = (reach * reach) / 2; next > 3e-17; next *= reach / <f64>(terms + 1)) terms++;

  const width = bytes;
  const toScratch = scratch - exponent;
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  // The series is divided by the real quadratic that has x for a root, which halves the products of Horner's rule.
  // Each term waits for the last, so two pairs of frequencies take turns. The remainder goes to the scratch.
  for (let at = exponent, end = exponent + width; at < end; at += 32) {
    const trace = f64x2.mul(f64x2.add(fraction, fraction), v128.load(at));
    const nextTrace = f64x2.mul(f64x2.add(fraction, fraction), v128.load(at, 16));
    const norm = normOf(f64x2.mul(fraction, v128.load(at)), f64x2.mul(fraction, v128.load(at + width)));
    const nextNorm = normOf(
      f64x2.mul(fraction, v128.load(at, 16)),
      f64x2.mul(fraction, v128.load(at + width, 16)),
    );
    let slope = zero;
    let nextSlope = zero;
    let level = v128.load64_splat(SERIES + 8 * (terms - 1));
    let nextLevel = level;
    for (let term = SERIES + 8 * (terms - 1); term > SERIES;) {
      const coefficient = v128.load64_splat((term -= 8));
      const lost = f64x2.mul(norm, slope);
      const nextLost = f64x2.mul(nextNorm, nextSlope);
      slope = f64x2.add(level, f64x2.mul(trace, slope));
      nextSlope = f64x2.add(nextLevel, f64x2.mul(nextTrace, nextSlope));
      level = f64x2.sub(coefficient, lost);
      nextLevel = f64x2.sub(coefficient, nextLost);
    }
    v128.store(at + toScratch, level);
    v128.store(at + toScratch, nextLevel, 16);
    v128.store(at + toScratch + width, slope);
    v128.store(at + toScratch + width, nextSlope, 16);
  }
  const toFactors = factors - exponent;
  const two = f64x2.splat(2);
  for (let at = exponent, end = exponent + width; at < end; at += 16) {
    const xRe = f64x2.mul(fraction, v128.load(at));
    const xIm = f64x2.mul(fraction, v128.load(at + width));
    const slope = v128.load(at + toScratch + width);
    const sumRe = f64x2.add(v128.load(at + toScratch), f64x2.mul(xRe, slope));
    const sumIm = f64x2.mul(xIm, slope);
    // The exponential less 1, which keeps its digits where it is small.
    let re = realOf(sumRe, sumIm, xRe, xIm);
    let im = imaginaryOf(sumRe, sumIm, xRe, xIm);
    for (let n = 0; n < squarings; n++) {
      const plusTwo = f64x2.add(re, two);
      const next = realOf(re, im, plusTwo, im);
      im = imaginaryOf(re, im, plusTwo, im);
      re = next;
    }
    re = f64x2.add(re, one);
    const fRe = v128.load(at + toFactors);
    const fIm = v128.load(at + toFactors + width);
    v128.store(at + toFactors, realOf(re, im, fRe, fIm));
    v128.store(at + toFactors + width, imaginaryOf(re, im, fRe, fIm));
  }
}

/** Sets the factors to 1 / z. */
function resetFactors(): void {
  const scale = f64x2.splat(1 / radius);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(factors + i, f64x2.mul(scale, f64x2.sub(f64x2.splat(1), v128.load(angles + i))));
    v128.store(factors + i + bytes, f64x2.mul(scale, v128.load(angles + i + bytes)));
  }
}

/** Returns the sum of the real parts. */
function step(removed: f64): f64 {
  const shift = f64x2.splat(removed);
  const width = bytes;
  const toFactors = factors - spectrum;
  let sum = f64x2.splat(0);
  for (let at = spectrum, end = spectrum + width; at < end; at += 16) {
    const re = f64x2.sub(v128.load(at), shift);
    const im = v128.load(at + width);
    const fRe = v128.load(at + toFactors);
    const fIm = v128.load(at + toFactors + width);
    const product = realOf(re, im, fRe, fIm);
    v128.store(at, product);
    v128.store(at + width, imaginaryOf(re, im, fRe, fIm));
    sum = f64x2.add(sum, product);
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/**
 * Makes the steps from `from` up to `to`. Each takes off what `boundary` holds for it, and writes the next one's
 * entry there: the mean of the spectrum plus `correction`.
 */
export function makeSteps(loads: usize, boundary: usize, from: i32, to: i32, correction: f64): void {
  for (let k = from; k < to; k++) {
    const at = <usize>k * 8;
    const stepLoad = load<f64>(loads + at);
    const change = k === 0 ? stepLoad : stepLoad - load<f64>(loads + at - 8);
    if (k === 0 || (change !== 0 && (++updates === REFRESH_EVERY || abs(change) > 0.1))) {
      updates = 0;
      resetFactors();
      growFactors(stepLoad);
    } else if (change !== 0) growFactors(change);
    store<f64>(boundary + at, step(load<f64>(boundary + at)) / <f64>(bytes >> 3) + correction, 8);
  }
}

/** Starts from a surplus that is never ruined. */
export function setSurvival(): void {
  memory.fill(spectrum, 0, 2 * bytes);
  complement(spectrum, spectrum);
}

/** Adds a share of the spectrum to the one at `sum`. */
export function addSpectrumTo(sum: usize, share: f64): void {
  const scale = f64x2.splat(share);
  for (let i: usize = 0; i < 2 * bytes; i += 16) {
    v128.store(sum + i, f64x2.add(v128.load(sum + i), f64x2.mul(scale, v128.load(spectrum + i))));
  }
}

export function setSpectrum(source: usize): void {
  memory.copy(spectrum, source, 2 * bytes);
}
