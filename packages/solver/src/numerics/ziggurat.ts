import { BYTES, REGIONS, type Kernels } from "./kernels";
import { lazy } from "./lazy";
import { normalCdf } from "./special";

/** One for each value of a byte. */
const LAYERS = 256;

/** The draws that are made at a time. */
export const BATCH = 256;

// The places in the kernel's memory. The edges of one ziggurat after another follow them.
const STATE = REGIONS.draws.start;
const DRAWS = STATE + 2;
const UNDECIDED = DRAWS + BATCH;
let nextEdges = UNDECIDED + BATCH;

/** A density with one peak, of height 1. */
interface Shape {
  density(x: number): number;
  /** Where the density has a height under 1, on either side of the peak. */
  edgesAt(height: number): [left: number, right: number];
  /** The height of the lowest layer. Any is exact if the layers reach the peak, and the least wastes fewest draws. */
  readonly base: number;
  /** The area under the density outside the edges. */
  tailArea(left: number, right: number): number;
  drawTail(left: number, right: number, uniform: () => number): number;
}

/**
 * Layers of equal area that cover a density (Marsaglia and Tsang, 2000). A point of a random layer nearly always
 * lies between the edges of the layer above, and so under the density, which then need not be computed.
 */
export class Ziggurat {
  /** For each layer: its left edge and width, and the edges of the density at its top. */
  private readonly edges = new Float64Array(4 * LAYERS);
  /** The top of each layer. */
  private readonly heights = new Float64Array(LAYERS);
  private undecided = new Int32Array(0);
  private inKernel?: { readonly edges: number; readonly draws: Float64Array };

  constructor(private readonly shape: Shape) {
    let height = shape.base;
    let [left, right] = shape.edgesAt(height);
    // The lowest layer is widened by the area of the tails.
    let width = right - left + shape.tailArea(left, right) / height;
    const area = width * height;
    for (let layer = 0; layer < LAYERS; layer++) {
      const top = height < 1 ? shape.edgesAt(height) : [0, 0];
      this.edges.set([left, width, ...top], 4 * layer);
      this.heights[layer] = height;
      [left, right] = top;
      width = right - left;
      height += area / width;
    }
    const peak = this.heights[LAYERS - 1];
    if (!(peak >= 1 && peak < Infinity)) throw new RangeError("The layers do not end at the peak.");
  }

  /** Each draw takes two random words: 8 bits for its layer, and 52 others for its place there. */
  fill(draws: Float64Array, words: Int32Array, uniform: () => number): void {
    const { edges } = this;
    if (this.undecided.length < draws.length) this.undecided = new Int32Array(draws.length);
    const { undecided } = this;
    let undecidedCount = 0;
    for (let index = 0; index < draws.length; index++) {
      const low = words[2 * index + 1];
      const at = (low & 0xff) << 2;
      const place = words[2 * index] * 2 ** -32 + ((low >>> 12) * 2 ** -52 + (0.5 + 2 ** -53));
      const x = edges[at] + place * edges[at + 1];
      draws[index] = x;
      if (!(x > edges[at + 2] && x < edges[at + 3])) undecided[undecidedCount++] = index;
    }
    // Calls are kept out of the loop above, which then holds everything in registers.
    for (let i = 0; i < undecidedCount; i++) {
      const index = undecided[i];
      draws[index] = this.settle(words[2 * index + 1] & 0xff, draws[index], uniform);
    }
  }

  /** The same for a `BATCH`, with the words drawn from the `state` of a `Random`. */
  fillInKernel(kernel: Kernels, draws: Float64Array, state: Int32Array, uniform: () => number): void {
    const { words } = kernel;
    const own = (this.inKernel ??= this.loadInto(kernel));
    for (let i = 0; i < 4; i++) words[2 * STATE + i] = state[i];
    const count = kernel.drawInLayers(
      BYTES * STATE,
      BYTES * own.edges,
      BYTES * DRAWS,
      BATCH,
      BYTES * UNDECIDED,
    );
    for (let i = 0; i < 4; i++) state[i] = words[2 * STATE + i];
    draws.set(own.draws);
    for (let i = 0; i < count; i++) {
      const entry = words[2 * UNDECIDED + i];
      draws[entry >> 8] = this.settle(entry & 0xff, draws[entry >> 8], uniform);
    }
  }

  private loadInto({ memory }: Kernels): { edges: number; draws: Float64Array } {
    const edges = nextEdges;
    nextEdges += this.edges.length;
    if (nextEdges > REGIONS.draws.end) throw new RangeError("The kernel has no room for another ziggurat.");
    memory.set(this.edges, edges);
    return { edges, draws: memory.subarray(DRAWS, DRAWS + BATCH) };
  }

  /** The draw that follows from a point outside the edges at the top of its layer. */
  private settle(layer: number, x: number, uniform: () => number): number {
    const { shape, edges, heights } = this;
    for (;;) {
      if (layer === 0) return shape.drawTail(edges[2], edges[3], uniform);
      const height = heights[layer - 1] + uniform() * (heights[layer] - heights[layer - 1]);
      if (height < shape.density(x)) return x;
      layer = Math.floor(LAYERS * uniform());
      x = edges[4 * layer] + uniform() * edges[4 * layer + 1];
      if (x > edges[4 * layer + 2] && x < edges[4 * layer + 3]) return x;
    }
  }
}

export const exponentialLayers = lazy(
  () =>
    new Ziggurat({
      density: (x) => Math.exp(-x),
      edgesAt: (height) => [0, -Math.log(height)],
      base: 0.00045414,
      tailArea: (_, right) => Math.exp(-right),
      drawTail: (_, right, uniform) => right - Math.log(uniform()),
    }),
);

export const normalLayers = lazy(
  () =>
    new Ziggurat({
      density: (x) => Math.exp((-x * x) / 2),
      edgesAt: (height) => [-Math.sqrt(-2 * Math.log(height)), Math.sqrt(-2 * Math.log(height))],
      base: 0.00126029,
      tailArea: (left) => 2 * Math.sqrt(2 * Math.PI) * normalCdf(left),
      drawTail(left, right, uniform) {
        for (;;) {
          const excess = -Math.log(uniform()) / right;
          if (excess * excess < -2 * Math.log(uniform()))
            return uniform() < 0.5 ? left - excess : right + excess;
        }
      },
    }),
);

/** Solves e^x - 1 - x = depth by Newton's method, which closes in on either root from its outer side. */
function logExponentialEdge(depth: number, x: number): number {
  for (;;) {
    const slope = Math.expm1(x);
    const step = (slope - x - depth) / slope;
    x -= step;
    if (!(Math.abs(step) > 1e-12)) return x;
  }
}

export const logExponentialLayers = lazy(
  () =>
    new Ziggurat({
      density: (x) => Math.exp(x - Math.expm1(x)),
      edgesAt(height) {
        const depth = -Math.log(height);
        return [logExponentialEdge(depth, -1 - depth), logExponentialEdge(depth, Math.sqrt(2 * depth))];
      },
      base: 0.00093821,
      tailArea: (left, right) => Math.E * (Math.exp(-Math.exp(right)) - Math.expm1(-Math.exp(left))),
      drawTail(left, right, uniform) {
        const [below, above] = [-Math.expm1(-Math.exp(left)), Math.exp(-Math.exp(right))];
        return uniform() * (below + above) < below
          ? Math.log(-Math.log1p(-below * uniform()))
          : Math.log(Math.exp(right) - Math.log(uniform()));
      },
    }),
);
