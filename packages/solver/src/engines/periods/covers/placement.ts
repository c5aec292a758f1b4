// From masses at amounts that need not lie on a grid, to masses on it and to their transform.
import { lagrangeWeights } from "../../../numerics/interpolation";
import { memoPerObject } from "../../../numerics/memo";
import { oddFft, type OddFft } from "../../../numerics/odd-fft";
import { lowestPlaces, type Circle } from "../spectrum";

/** For a smooth total a mass is spread by a polynomial through so many points, which keeps its transform in the band. */
const POINTS = 10;
/** Masses on a grid start so many entries before the amount 0, which that polynomial reaches past. */
export const LEAD = POINTS / 2;
/** An amount within so many spans of a point of the grid is on it, but for rounding. */
const ON_THE_GRID = 1e-9;

export function snapped(position: number): number {
  return Math.abs(position - Math.round(position)) < ON_THE_GRID ? Math.round(position) : position;
}

export interface Target {
  readonly span: number;
  /** Larger amounts are left out. As nothing makes a total smaller, they count as beyond every window. */
  readonly cells: number;
  readonly isSmooth: boolean;
}

/** Weights on the points of a grid from the `first` on. */
interface Row {
  readonly first: number;
  readonly weights: ArrayLike<number>;
}

/** How a mass at each of some ascending amounts goes on a grid. */
export class Placement {
  /** Of the masses on the grid. */
  readonly length: number;
  private readonly firsts: Int32Array;
  private readonly starts: Int32Array;
  private readonly weights: Float64Array;

  /** A mass that `isSpread` stands for a smooth density around its amount. Any other is taken as an atom. */
  constructor(amounts: Float64Array, target: Target, isSpread: (node: number) => boolean = () => false) {
    const positions = amounts.map((amount) => snapped(amount / target.span));
    const last = Math.min(target.cells, Math.ceil(positions[positions.length - 1])) + 1;
    const weights: number[] = [];
    [this.firsts, this.starts] = [new Int32Array(amounts.length), new Int32Array(amounts.length + 1)];
    for (let node = 0; node < amounts.length; node++) {
      const row = target.isSmooth
        ? byPolynomial(positions[node], last)
        : withMeanKept(positions, node, last, isSpread);
      this.firsts[node] = LEAD + (row?.first ?? 0);
      for (let j = 0; row && j < row.weights.length; j++) weights.push(row.weights[j]);
      this.starts[node + 1] = weights.length;
    }
    this.weights = Float64Array.from(weights);
    this.length = last + 2 * LEAD + 1;
  }

  /** The masses on the grid, for those on the nodes from the `first` on. */
  of(masses: Float64Array, first: number = 0): Float64Array {
    const { firsts, starts, weights } = this;
    const placed = new Float64Array(this.length);
    for (let k = 0; k < masses.length; k++) {
      const [mass, end] = [masses[k], starts[first + k + 1]];
      for (let i = starts[first + k], j = firsts[first + k]; i < end; i++, j++)
        placed[j] += mass * weights[i];
    }
    return placed;
  }
}

const WHOLE = [1];

function byPolynomial(position: number, last: number): Row | undefined {
  if (position > last) return undefined;
  if (Number.isInteger(position)) return { first: position, weights: WHOLE };
  const first = Math.floor(position) - LEAD + 1;
  return { first, weights: lagrangeWeights(POINTS, position - first) };
}

/**
 * Sharing a mass between two points reads the stop-loss function there off the chord between two nodes. Where the nodes
 * are out of step with the points, that alone would leave an error of first order. So the chord is bent to a parabola, by
 * the density that the nodes at its ends stand for.
 */
function withMeanKept(
  positions: Float64Array,
  node: number,
  last: number,
  isSpread: (node: number) => boolean,
): Row | undefined {
  const position = positions[node];
  if (Number.isInteger(position) && !isSpread(node))
    return position > last ? undefined : { first: position, weights: WHOLE };
  const [low, high] = isSpread(node)
    ? [positions[node - 1] ?? position, positions[node + 1] ?? position]
    : [position, position];
  const first = Math.floor(low);
  if (first > last) return undefined;
  const weights = new Array<number>(Math.min(last, Math.ceil(high)) - first + 1).fill(0);
  const add = (point: number, weight: number): void => {
    if (point - first < weights.length) weights[point - first] += weight;
  };
  const below = Math.floor(position);
  add(below, below + 1 - position);
  add(below + 1, position - below);
  const bend = (from: number, to: number, other: number): void => {
    const share = (isSpread(other) ? 0.25 : 0.5) / (to - from);
    for (let point = Math.floor(from) + 1; point < Math.min(to, last + 2); point++) {
      const sag = share * (point - from) * (to - point);
      add(point - 1, -sag);
      add(point, 2 * sag);
      add(point + 1, -sag);
    }
  };
  bend(low, position, node - 1);
  bend(position, high, node + 1);
  return { first, weights };
}

/** A band is served by a grid so many times finer than it needs. The polynomial is then right to 1e-14 where that counts. */
const OVERSAMPLING = 8;

/** Transforms masses at any amounts, at the points of a circle. */
export class MassTransform implements Target {
  readonly span: number;
  readonly cells: number;
  readonly isSmooth: boolean;
  readonly fft: OddFft;
  private readonly places: Int32Array;
  private readonly dampings: Float64Array;
  private readonly damped: Float64Array;

  constructor({ fft, span, cells, damping, places, isSmooth }: Circle) {
    const size = Math.min(
      fft.size,
      2 ** Math.ceil(Math.log2(2 * OVERSAMPLING * Math.max(POINTS, places.length))),
    );
    this.span = (span * fft.size) / size;
    this.cells = Math.ceil((cells * size) / fft.size);
    this.isSmooth = isSmooth;
    this.fft = oddFft(size);
    this.places = size < fft.size ? lowestPlaces(size, places.length) : places;
    this.dampings = new Float64Array(this.cells + 2 * LEAD + 2).map((_, j) =>
      Math.exp(-damping * this.span * (j - LEAD)),
    );
    this.damped = new Float64Array(size);
  }

  /** Of masses that were placed for it. */
  of(masses: Float64Array): Float64Array {
    const { fft, places, dampings, damped } = this;
    const count = Math.min(fft.size, Math.min(masses.length, dampings.length) - LEAD);
    for (let j = 0; j < count; j++) damped[j] = masses[LEAD + j] * dampings[LEAD + j];
    if (!this.isSmooth) return fft.forward(damped.subarray(0, count));
    damped.fill(0, count);
    // What lies under 0 wraps round with its sign changed.
    for (let j = 0; j < LEAD; j++) damped[fft.size - LEAD + j] -= masses[j] * dampings[j];
    const [all, values] = [fft.forward(damped), new Float64Array(2 * places.length)];
    for (let m = 0; m < places.length; m++) {
      values[2 * m] = all[2 * places[m]];
      values[2 * m + 1] = all[2 * places[m] + 1];
    }
    return values;
  }

  /** exp(-s amount), or 0 beyond every window. */
  ofAmount(amount: number): Float64Array {
    return this.of(new Placement(Float64Array.of(amount), this).of(Float64Array.of(1)));
  }
}

export const massTransformOn = memoPerObject((circle: Circle) => new MassTransform(circle));
