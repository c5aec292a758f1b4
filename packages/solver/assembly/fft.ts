// AssemblyScript. Complex arrays are split: `bytes` of real parts, then as many of imaginary parts.
// The forward transform leaves its output in bit-reversed order and the inverse takes it so: no caller needs the order.
// `roots` holds exp(-i pi j / half) at entry half + j, for each power of two `half`.

import { imaginaryOf, realOf } from "./complex";

function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** The last two stages of the forward transform, within blocks of four. Their roots are 1 and -i, and need no product. */
function forwardInFours(data: usize, bytes: usize): void {
  for (let at = data; at < data + bytes; at += 32) {
    const sumRe = f64x2.add(v128.load(at), v128.load(at, 16));
    const sumIm = f64x2.add(v128.load(at + bytes), v128.load(at + bytes, 16));
    const gapRe = f64x2.sub(v128.load(at), v128.load(at, 16));
    const gapIm = f64x2.sub(v128.load(at + bytes), v128.load(at + bytes, 16));
    storePairs(at, firsts(sumRe, gapRe), seconds(sumRe, gapIm));
    storePairs(at + bytes, firsts(sumIm, gapIm), seconds(sumIm, f64x2.neg(gapRe)));
  }
}

/** Stores a + b and a - b, for the first entries and then for the second. */
function storePairs(at: usize, a: v128, b: v128): void {
  const sum = f64x2.add(a, b);
  const gap = f64x2.sub(a, b);
  v128.store(at, firsts(sum, gap));
  v128.store(at, seconds(sum, gap), 16);
}

function inverseInFours(data: usize, bytes: usize): void {
  for (let at = data; at < data + bytes; at += 32) {
    const evenRe = firsts(v128.load(at), v128.load(at, 16));
    const oddRe = seconds(v128.load(at), v128.load(at, 16));
    const evenIm = firsts(v128.load(at + bytes), v128.load(at + bytes, 16));
    const oddIm = seconds(v128.load(at + bytes), v128.load(at + bytes, 16));
    const sumRe = f64x2.add(evenRe, oddRe);
    const sumIm = f64x2.add(evenIm, oddIm);
    const gapRe = f64x2.sub(evenRe, oddRe);
    const gapIm = f64x2.sub(evenIm, oddIm);
    storeHalves(at, firsts(sumRe, gapRe), seconds(sumRe, f64x2.neg(gapIm)));
    storeHalves(at + bytes, firsts(sumIm, gapIm), seconds(sumIm, gapRe));
  }
}

function storeHalves(at: usize, a: v128, b: v128): void {
  v128.store(at, f64x2.add(a, b));
  v128.store(at, f64x2.sub(a, b), 16);
}

export function forward(data: usize, bytes: usize, roots: usize): void {
  for (let half = bytes >> 1; half > 16; half >>= 1) {
    for (let block = data; block < data + bytes; block += 2 * half) {
      for (let j: usize = 0; j < half; j += 16) {
        const a = block + j;
        const b = a + half;
        const aRe = v128.load(a);
        const aIm = v128.load(a + bytes);
        const bRe = v128.load(b);
        const bIm = v128.load(b + bytes);
        const wRe = v128.load(roots + half + j);
        const wIm = v128.load(roots + half + j + bytes);
        const re = f64x2.sub(aRe, bRe);
        const im = f64x2.sub(aIm, bIm);
        v128.store(a, f64x2.add(aRe, bRe));
        v128.store(a + bytes, f64x2.add(aIm, bIm));
        v128.store(b, realOf(re, im, wRe, wIm));
        v128.store(b + bytes, imaginaryOf(re, im, wRe, wIm));
      }
    }
  }
  forwardInFours(data, bytes);
}

/** Not divided by the length. */
export function inverse(data: usize, bytes: usize, roots: usize): void {
  inverseInFours(data, bytes);
  for (let half: usize = 32; half < bytes; half <<= 1) {
    for (let block = data; block < data + bytes; block += 2 * half) {
      for (let j: usize = 0; j < half; j += 16) {
        const a = block + j;
        const b = a + half;
        const wRe = v128.load(roots + half + j);
        const wIm = f64x2.neg(v128.load(roots + half + j + bytes));
        const bRe = v128.load(b);
        const bIm = v128.load(b + bytes);
        const re = realOf(bRe, bIm, wRe, wIm);
        const im = imaginaryOf(bRe, bIm, wRe, wIm);
        const aRe = v128.load(a);
        const aIm = v128.load(a + bytes);
        v128.store(a, f64x2.add(aRe, re));
        v128.store(a + bytes, f64x2.add(aIm, im));
        v128.store(b, f64x2.sub(aRe, re));
        v128.store(b + bytes, f64x2.sub(aIm, im));
      }
    }
  }
}
