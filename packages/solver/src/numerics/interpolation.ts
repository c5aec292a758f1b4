import { scratchArray } from "./small-arrays";
/** The weights of the values at 0, 1, ..., count - 1 in their polynomial's value at `position`. */
export function lagrangeWeights(count: number, position: number): Float64Array {
  const weights = new Float64Array(count);
  let before = 1;
  for (let i = 0; i < count; i++) {
    weights[i] = before;
    before *= (position - i) / (i + 1);
  }
  let after = 1;
  for (let i = count - 1; i >= 0; i--) {
    weights[i] *= after;
    after *= (i - position) / (count - i);
  }
  return weights;
}

/** The polynomial through the `points` entries nearest to `position`, among those from `first` to `last`. */
export function interpolate(
  values: Float64Array,
  position: number,
  points: number,
  first: number = 0,
  last: number = values.length - 1,
): number {
  const { start, weights } = stencilAt(position, points, first, last);
  return weightedSum(values, start, weights);
}

export interface Stencil {
  readonly start: number;
  readonly weights: Float64Array;
}

const WHOLE = Float64Array.of(1);

export function stencilAt(position: number, points: number, first: number, last: number): Stencil {
  if (Number.isInteger(position) && position >= first && position <= last)
    return { start: position, weights: WHOLE };
  const count = Math.min(points, last - first + 1);
  const start = Math.max(first, Math.min(Math.floor(position) - ((count - 1) >> 1), last - count + 1));
  return { start, weights: lagrangeWeights(count, position - start) };
}

/** Five terms at a time: the usual stencil has ten, and V8 checks the arrays at each turn of a loop. */
export function weightedSum(values: Float64Array, start: number, weights: Float64Array): number {
  let sum = 0;
  let i = 0;
  for (const end = weights.length - 4; i < end; i += 5) {
    const at = (start + i) | 0;
    sum = sum + weights[i] * values[at] + weights[i + 1] * values[at + 1] + weights[i + 2] * values[at + 2];
    sum = sum + weights[i + 3] * values[at + 3] + weights[i + 4] * values[at + 4];
  }
  for (; i < weights.length; i++) sum += weights[i] * values[start + i];
  return sum;
}

/** Visits the stencil of each of the positions `offset`, `offset + stride`, ... among `length` entries. */
function forEachStencil(
  length: number,
  offset: number,
  stride: number,
  count: number,
  points: number,
  visit: (index: number, start: number, weights: Float64Array) => void,
): void {
  const size = Math.min(points, length);
  const lead = (size - 1) >> 1;
  // Away from the ends, the weights repeat when a whole number of positions fit between two entries.
  const period = Number.isInteger(1 / stride) ? 1 / stride : 0;
  const repeating: Float64Array[] = [];
  for (let j = 0; j < count; j++) {
    const position = Math.min(offset + j * stride, length - 1);
    const centred = period
      ? Math.floor(j / period) + Math.floor(offset + (j % period) * stride) - lead
      : Math.floor(position) - lead;
    const start = Math.max(0, Math.min(centred, length - size));
    const weights =
      period && start === centred
        ? (repeating[j % period] ??= lagrangeWeights(size, position - start))
        : lagrangeWeights(size, position - start);
    visit(j, start, weights);
  }
}

/** The values at `offset`, `offset + stride`, and so on. Past the last entry they stay level. */
export function resample(
  values: Float64Array,
  offset: number,
  stride: number,
  count: number,
  points: number,
): Float64Array {
  if (stride === 1 && offset >= 0 && values.length >= points) return shifted(values, offset, count, points);
  const result = new Float64Array(count);
  forEachStencil(values.length, offset, stride, count, points, (j, start, weights) => {
    result[j] = weightedSum(values, start, weights);
  });
  return result;
}

/** The weights for each place in a stencil. Many profiles in a row are shifted alike. */
let lastShift = { fraction: NaN, weights: [] as Float64Array[] };

function shifted(values: Float64Array, offset: number, count: number, points: number): Float64Array {
  const result = scratchArray(count);
  const last = values.length - 1;
  const whole = Math.floor(offset);
  const lead = (points - 1) >> 1;
  const fraction = offset - whole;
  if (!(Math.abs(fraction - lastShift.fraction) < 1e-13) || points !== lastShift.weights.length) {
    lastShift = {
      fraction,
      weights: Array.from({ length: points }, (_, k) => lagrangeWeights(points, k + fraction)),
    };
  }
  const { weights } = lastShift;
  const centredEnd = points === 8 ? Math.min(count, values.length - points + lead - whole) : 0;
  for (let j = 0; j < count; j++) {
    if (j < centredEnd && whole + j >= lead) {
      slideEight(values, whole - lead, weights[lead], result, j, centredEnd);
      j = centredEnd - 1;
      continue;
    }
    const start = Math.max(0, Math.min(whole + j - lead, values.length - points));
    result[j] = j + offset >= last ? values[last] : weightedSum(values, start, weights[whole + j - start]);
  }
  return result;
}

/** `weightedSum` from `j + shift` for each j in a range. The usual stencil is written out, so that it stays in registers. */
function slideEight(
  values: Float64Array,
  shift: number,
  weights: Float64Array,
  result: Float64Array,
  from: number,
  to: number,
): void {
  const w0 = weights[0],
    w1 = weights[1],
    w2 = weights[2],
    w3 = weights[3];
  const w4 = weights[4],
    w5 = weights[5],
    w6 = weights[6],
    w7 = weights[7];
  for (let j = from; j < to; j++) {
    const at = (j + shift) | 0;
    const lower = w0 * values[at] + w1 * values[at + 1] + w2 * values[at + 2] + w3 * values[at + 3];
    result[j] = lower + w4 * values[at + 4] + w5 * values[at + 5] + w6 * values[at + 6] + w7 * values[at + 7];
  }
}

/** The transpose of resampling: shares each weight among the nodes, which stand at every `stride`-th of them. */
export function anterpolate(
  weights: Float64Array,
  stride: number,
  nodes: number,
  points: number,
): Float64Array {
  const result = new Float64Array(nodes);
  forEachStencil(nodes, 0, 1 / stride, weights.length, points, (j, start, shares) => {
    for (let i = 0; i < shares.length; i++) result[start + i] += weights[j] * shares[i];
  });
  return result;
}

/** The polynomial through f at the Chebyshev points of [low, high], in barycentric form. */
export function chebyshevFit(
  f: (x: number) => number,
  low: number,
  high: number,
  points: number,
): (x: number) => number {
  const angles = Array.from({ length: points }, (_, i) => (Math.PI * (i + 0.5)) / points);
  const nodes = angles.map((angle) => (low + high + (high - low) * Math.cos(angle)) / 2);
  const weights = angles.map((angle, i) => (i % 2 === 0 ? 1 : -1) * Math.sin(angle));
  const values = nodes.map((node) => f(node));
  return (x) => {
    let [sum, total] = [0, 0];
    for (let i = 0; i < points; i++) {
      if (x === nodes[i]) return values[i];
      const share = weights[i] / (x - nodes[i]);
      sum += share * values[i];
      total += share;
    }
    return sum / total;
  };
}
