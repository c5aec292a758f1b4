import { memoPerObject } from "./memo";

const PIECES_IN_A_UNIT = 16;
const TERMS = 7;

/** A smooth step between 0 and 1, which is level to rounding outside [low, high]. */
export interface Curve {
  readonly low: number;
  readonly high: number;
  at(x: number): number;
}

/** The monomial coefficients on [0, 1] of the polynomial through f at the Chebyshev points. */
function fitPiece(f: (x: number) => number): number[] {
  const nodes = Array.from({ length: TERMS }, (_, i) => (1 - Math.cos((Math.PI * (i + 0.5)) / TERMS)) / 2);
  const terms = nodes.map((node) => f(node));
  for (let order = 1; order < TERMS; order++) {
    for (let i = TERMS - 1; i >= order; i--)
      terms[i] = (terms[i] - terms[i - 1]) / (nodes[i] - nodes[i - order]);
  }
  for (let order = TERMS - 2; order >= 0; order--) {
    for (let i = order; i < TERMS - 1; i++) terms[i] -= nodes[order] * terms[i + 1];
  }
  return terms;
}

const tableOf = memoPerObject((curve: Curve): Float64Array => {
  const pieces = Array.from({ length: Math.ceil((curve.high - curve.low) * PIECES_IN_A_UNIT) }, (_, k) =>
    fitPiece((x) => curve.at(curve.low + (k + x) / PIECES_IN_A_UNIT)),
  );
  return Float64Array.from(pieces.flat());
});

/**
 * Writes curve(scale x + shift) for each x, from a table of polynomials: several times quicker than an exponential,
 * and right to about 1e-14 of the curve's height for one that changes over a length of 1.
 */
export function evaluateCurve(
  curve: Curve,
  scale: number,
  shift: number,
  xs: Float64Array,
  results: Float64Array,
): void {
  const { low, high } = curve;
  const table = tableOf(curve);
  const pieces = table.length / TERMS;
  const [atLow, atHigh] = [Math.round(curve.at(low)), Math.round(curve.at(high))];
  const [slope, offset] = [scale * PIECES_IN_A_UNIT, (shift - low) * PIECES_IN_A_UNIT];
  for (let i = 0; i < xs.length; i++) {
    const place = slope * xs[i] + offset;
    if (!(place > 0 && place < pieces)) {
      results[i] = place > 0 ? atHigh : atLow;
      continue;
    }
    const piece = place | 0;
    const x = place - piece;
    const square = x * x;
    const at = TERMS * piece;
    const upper = table[at + 4] + x * table[at + 5] + square * table[at + 6];
    results[i] =
      table[at] + x * table[at + 1] + square * (table[at + 2] + x * table[at + 3] + square * upper);
  }
}
