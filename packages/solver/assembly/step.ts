// AssemblyScript: `PlainPoints` of `engines/transform/varying/points.ts`, two points at a time.
// A complex number is two vectors: the real parts of both points, and then their imaginary parts.
import { bothLanes, imaginaryOf, normOf, plusProduct, realOf } from "./complex";

const STAGES: usize = 5;
const COMPLEX: usize = 32;
const ROW: usize = STAGES * COMPLEX;
/** What is kept for two points: `tested` and `drained` for each stage, the growth, and the gains of two payments. */
const DRAINED: usize = ROW;
const GROWTH: usize = 2 * ROW;
const GAINS: usize = GROWTH + COMPLEX;
const RECORD: usize = GAINS + 2 * COMPLEX;

/** The workspace: the matrix, J / s at each stage, the sources, and the sums for the condition. */
const RATIOS: usize = STAGES * ROW;
const SOURCES: usize = RATIOS + ROW;
const SUMS: usize = SOURCES + ROW;
/** A stage has its drift, three factors for the source of each of two payments, and then the count of each law. */
const FACTORS: usize = 8;
const COUNTS: usize = 56;

function storeComplex(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

function addTo(at: usize, value: v128): void {
  v128.store(at, f64x2.add(v128.load(at), value));
}

/** Sets a vector to the one a column further on, less `amount`. */
function moveLess(at: usize, amount: v128): void {
  v128.store(at, f64x2.sub(v128.load(at, 32), amount));
}

/** Each round moves the columns one to the left, so that the pivot is always in the first. */
function invert(matrix: usize): void {
  const end = matrix + STAGES * ROW;
  for (let pivot = matrix; pivot < end; pivot += ROW) {
    const scale = f64x2.div(f64x2.splat(1), normOf(v128.load(pivot), v128.load(pivot, 16)));
    const re = f64x2.mul(v128.load(pivot), scale);
    const im = f64x2.neg(f64x2.mul(v128.load(pivot, 16), scale));
    const re0 = realOf(v128.load(pivot, 32), v128.load(pivot, 48), re, im);
    const im0 = imaginaryOf(v128.load(pivot, 32), v128.load(pivot, 48), re, im);
    const re1 = realOf(v128.load(pivot, 64), v128.load(pivot, 80), re, im);
    const im1 = imaginaryOf(v128.load(pivot, 64), v128.load(pivot, 80), re, im);
    const re2 = realOf(v128.load(pivot, 96), v128.load(pivot, 112), re, im);
    const im2 = imaginaryOf(v128.load(pivot, 96), v128.load(pivot, 112), re, im);
    const re3 = realOf(v128.load(pivot, 128), v128.load(pivot, 144), re, im);
    const im3 = imaginaryOf(v128.load(pivot, 128), v128.load(pivot, 144), re, im);
    for (let row = matrix; row < end; row += ROW) {
      if (row === pivot) continue;
      const fRe = v128.load(row);
      const fIm = v128.load(row, 16);
      moveLess(row, realOf(fRe, fIm, re0, im0));
      moveLess(row + 16, imaginaryOf(fRe, fIm, re0, im0));
      moveLess(row + 32, realOf(fRe, fIm, re1, im1));
      moveLess(row + 48, imaginaryOf(fRe, fIm, re1, im1));
      moveLess(row + 64, realOf(fRe, fIm, re2, im2));
      moveLess(row + 80, imaginaryOf(fRe, fIm, re2, im2));
      moveLess(row + 96, realOf(fRe, fIm, re3, im3));
      moveLess(row + 112, imaginaryOf(fRe, fIm, re3, im3));
      v128.store(row, f64x2.neg(realOf(fRe, fIm, re, im)), 128);
      v128.store(row, f64x2.neg(imaginaryOf(fRe, fIm, re, im)), 144);
    }
    storeComplex(pivot, re0, im0);
    storeComplex(pivot + COMPLEX, re1, im1);
    storeComplex(pivot + 2 * COMPLEX, re2, im2);
    storeComplex(pivot + 3 * COMPLEX, re3, im3);
    storeComplex(pivot + 4 * COMPLEX, re, im);
  }
}

/**
 * `line` has the frequencies and then the weights, and `values` the real and then the imaginary parts of each law, all
 * in rows of `width` bytes. `slopes` has those of the stages and then those of the start. `condition` gets the response,
 * and then the tested source of each payment.
 */
export function buildStep(
  line: usize,
  width: usize,
  damping: f64,
  testScale: f64,
  values: usize,
  laws: usize,
  stages: usize,
  payments: usize,
  slopes: usize,
  work: usize,
  records: usize,
  condition: usize,
): void {
  const zero = f64x2.splat(0);
  const real = f64x2.splat(damping);
  const base = f64x2.splat(1 + damping / testScale);
  const stageBytes = COUNTS + 8 * laws;
  const sums = STAGES * (STAGES + payments);
  memory.fill(work + SUMS, 0, 16 * sums);
  for (let point: usize = 0, record = records; point < width; point += 16, record += RECORD) {
    const frequency = v128.load(line + point);
    const scale = f64x2.div(f64x2.splat(1), normOf(real, frequency));
    const inverseRe = f64x2.mul(real, scale);
    const inverseIm = f64x2.neg(f64x2.mul(frequency, scale));
    for (let i: usize = 0; i < STAGES; i++) {
      const stage = stages + i * stageBytes;
      let re = zero;
      let im = zero;
      for (
        let at = stage + COUNTS, law = values + point;
        at < stage + stageBytes;
        at += 8, law += 2 * width
      ) {
        const count = v128.load64_splat(at);
        re = plusProduct(re, count, v128.load(law));
        im = plusProduct(im, count, v128.load(law + width));
      }
      const ratio = work + RATIOS + i * COMPLEX;
      storeComplex(ratio, realOf(re, im, inverseRe, inverseIm), imaginaryOf(re, im, inverseRe, inverseIm));
      const row = work + i * ROW;
      const own = slopes + 8 * STAGES * i;
      storeComplex(row, v128.load64_splat(own), zero);
      storeComplex(row + COMPLEX, v128.load64_splat(own, 8), zero);
      storeComplex(row + 2 * COMPLEX, v128.load64_splat(own, 16), zero);
      storeComplex(row + 3 * COMPLEX, v128.load64_splat(own, 24), zero);
      storeComplex(row + 4 * COMPLEX, v128.load64_splat(own, 32), zero);
      const drift = v128.load64_splat(stage);
      storeComplex(
        row + i * COMPLEX,
        f64x2.sub(v128.load64_splat(own + 8 * i), plusProduct(re, drift, real)),
        f64x2.neg(plusProduct(im, drift, frequency)),
      );
    }
    invert(work);

    const turn = f64x2.div(frequency, f64x2.splat(testScale));
    const size = normOf(base, turn);
    let testRe = f64x2.div(base, size);
    let testIm = f64x2.neg(f64x2.div(turn, size));
    for (let k = 0; k < 4; k++) {
      const square = realOf(testRe, testIm, testRe, testIm);
      testIm = f64x2.mul(testIm, f64x2.add(testRe, testRe));
      testRe = square;
    }
    testRe = f64x2.mul(testRe, v128.load(line + width + point));
    testIm = f64x2.mul(testIm, v128.load(line + width + point));

    for (let i: usize = 0, entry = work, sum = work + SUMS; i < STAGES; i++) {
      let re = zero;
      let im = zero;
      for (let k: usize = 0; k < STAGES; k++, entry += COMPLEX, sum += 16) {
        const slope = v128.load64_splat(slopes + 8 * (STAGES * STAGES + k));
        re = plusProduct(re, v128.load(entry), slope);
        im = plusProduct(im, v128.load(entry, 16), slope);
        addTo(sum, realOf(testRe, testIm, v128.load(entry), v128.load(entry, 16)));
      }
      storeComplex(record + i * COMPLEX, realOf(testRe, testIm, re, im), imaginaryOf(testRe, testIm, re, im));
      const last = work + (STAGES - 1) * ROW + i * COMPLEX;
      storeComplex(record + DRAINED + i * COMPLEX, v128.load(last), v128.load(last, 16));
      storeComplex(record + GROWTH, re, im);
    }
    for (let payment: usize = 0; payment < payments; payment++) {
      for (let i: usize = 0; i < STAGES; i++) {
        const factors = stages + i * stageBytes + FACTORS + 24 * payment;
        const ratioRe = v128.load(work + RATIOS + i * COMPLEX);
        const ratioIm = v128.load(work + RATIOS + i * COMPLEX, 16);
        const re = plusProduct(v128.load64_splat(factors, 16), v128.load64_splat(factors, 8), ratioRe);
        const im = f64x2.mul(v128.load64_splat(factors, 8), ratioIm);
        storeComplex(
          work + SOURCES + i * COMPLEX,
          plusProduct(realOf(re, im, inverseRe, inverseIm), v128.load64_splat(factors), ratioRe),
          plusProduct(imaginaryOf(re, im, inverseRe, inverseIm), v128.load64_splat(factors), ratioIm),
        );
      }
      for (let i: usize = 0, entry = work; i < STAGES; i++) {
        let re = zero;
        let im = zero;
        for (let source = work + SOURCES; source < work + SUMS; source += COMPLEX, entry += COMPLEX) {
          const a = v128.load(entry);
          const b = v128.load(entry, 16);
          re = f64x2.add(re, realOf(a, b, v128.load(source), v128.load(source, 16)));
          im = f64x2.add(im, imaginaryOf(a, b, v128.load(source), v128.load(source, 16)));
        }
        addTo(work + SUMS + 16 * (STAGES * (STAGES + payment) + i), realOf(testRe, testIm, re, im));
        storeComplex(record + GAINS + payment * COMPLEX, re, im);
      }
    }
  }
  for (let k: usize = 0; k < sums; k++)
    store<f64>(condition + 8 * k, bothLanes(v128.load(work + SUMS + 16 * k)));
}

/** `state` has the real and then the imaginary parts, in rows of `width` bytes. */
export function testState(records: usize, state: usize, width: usize, sums: usize): void {
  for (let i: usize = 0; i < STAGES; i++) {
    let sum = f64x2.splat(0);
    for (let at = state, tested = records + i * COMPLEX; at < state + width; at += 16, tested += RECORD)
      sum = f64x2.add(
        sum,
        realOf(v128.load(tested), v128.load(tested, 16), v128.load(at), v128.load(at + width)),
      );
    store<f64>(sums + 8 * i, bothLanes(sum));
  }
}

export function advanceState(
  records: usize,
  state: usize,
  width: usize,
  payment: usize,
  outflow: usize,
): void {
  for (let at = state, record = records; at < state + width; at += 16, record += RECORD) {
    const a = v128.load(record + GROWTH);
    const b = v128.load(record + GROWTH, 16);
    const gain = record + GAINS + payment * COMPLEX;
    let re = f64x2.add(realOf(a, b, v128.load(at), v128.load(at + width)), v128.load(gain));
    let im = f64x2.add(imaginaryOf(a, b, v128.load(at), v128.load(at + width)), v128.load(gain, 16));
    for (let i: usize = 0; i < STAGES; i++) {
      const flow = v128.load64_splat(outflow + 8 * i);
      re = f64x2.sub(re, f64x2.mul(v128.load(record + DRAINED + i * COMPLEX), flow));
      im = f64x2.sub(im, f64x2.mul(v128.load(record + DRAINED + i * COMPLEX, 16), flow));
    }
    v128.store(at, re);
    v128.store(at + width, im);
  }
}
