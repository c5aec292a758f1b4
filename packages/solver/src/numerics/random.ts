import { kernels } from "./kernels";
import { BATCH, exponentialLayers, logExponentialLayers, normalLayers, type Ziggurat } from "./ziggurat";

const TWO_32 = 2 ** 32;
const UNIFORM_BATCH = 32;
const NOT_DRAWN = new Float64Array(0);
const batchWords = new Int32Array(2 * BATCH);
/** Apart from those, since a ziggurat asks for uniforms while it reads them. */
const uniformWords = new Int32Array(2 * UNIFORM_BATCH);

/** The kernel gives the same bits. Starting it takes milliseconds, which a thread that draws little is spared. */
const BATCHES_BEFORE_KERNEL = 16;
let batchesDrawn = 0;

/** The finaliser of MurmurHash3: a bijection in which every bit moves every other. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/**
 * Seeded random numbers, from xoshiro128** (Blackman and Vigna, 2021). Each pair of whole numbers
 * (seed, stream) starts at its own place in a period of 2^128 - 1, so work splits by giving each part a stream.
 */
export class Random {
  private readonly state: Int32Array;
  // These are drawn in batches, so that taking one is little enough code to be inlined, and allocates nothing.
  private readonly uniforms = new Float64Array(UNIFORM_BATCH);
  private exponentials: Float64Array = NOT_DRAWN;
  private logExponentials: Float64Array = NOT_DRAWN;
  private normals: Float64Array = NOT_DRAWN;
  private uniformsLeft = 0;
  private exponentialsLeft = 0;
  private logExponentialsLeft = 0;
  private normalsLeft = 0;

  constructor(seed: number, stream: number = 0) {
    const state = Int32Array.of(seed % TWO_32, seed / TWO_32, stream % TWO_32, stream / TWO_32);
    // Each step can be undone, so different pairs never share a state.
    for (let step = 1; step <= 16; step++) {
      state[step & 3] ^= scramble((state[(step - 1) & 3] + Math.imul(step, 0x9e3779b9)) | 0);
    }
    this.state = state;
  }

  private drawWords(words: Int32Array): Int32Array {
    const { state } = this;
    let first = state[0];
    let second = state[1];
    let third = state[2];
    let fourth = state[3];
    for (let index = 0; index < words.length; index++) {
      const product = Math.imul(second, 5);
      words[index] = Math.imul((product << 7) | (product >>> 25), 9);
      const shifted = second << 9;
      third ^= first;
      fourth ^= second;
      second ^= third;
      first ^= fourth;
      third ^= shifted;
      fourth = (fourth << 11) | (fourth >>> 21);
    }
    state[0] = first;
    state[1] = second;
    state[2] = third;
    state[3] = fourth;
    return words;
  }

  /** 53 random bits, as a number that is neither 0 nor 1. */
  uniform(): number {
    if (this.uniformsLeft === 0) this.drawUniforms();
    return this.uniforms[--this.uniformsLeft];
  }

  private drawUniforms(): void {
    const { uniforms } = this;
    const words = this.drawWords(uniformWords);
    for (let index = 0; index < uniforms.length; index++) {
      const bits = (words[2 * index] >>> 5) * 2 ** 26 + (words[2 * index + 1] >>> 6);
      uniforms[index] = (bits || 1) * 2 ** -53;
    }
    this.uniformsLeft = uniforms.length;
  }

  private drawBatch(ziggurat: Ziggurat, used: Float64Array): Float64Array {
    const batch = used === NOT_DRAWN ? new Float64Array(BATCH) : used;
    const kernel = ++batchesDrawn > BATCHES_BEFORE_KERNEL ? kernels() : undefined;
    const uniform = (): number => this.uniform();
    if (kernel) ziggurat.fillInKernel(kernel, batch, this.state, uniform);
    else ziggurat.fill(batch, this.drawWords(batchWords), uniform);
    return batch;
  }

  /** With mean 1, and never 0. */
  exponential(): number {
    if (this.exponentialsLeft === 0) {
      this.exponentials = this.drawBatch(exponentialLayers(), this.exponentials);
      this.exponentialsLeft = BATCH;
    }
    return this.exponentials[--this.exponentialsLeft];
  }

  /** The logarithm of an exponential variable, drawn without taking one. */
  logExponential(): number {
    if (this.logExponentialsLeft === 0) {
      this.logExponentials = this.drawBatch(logExponentialLayers(), this.logExponentials);
      this.logExponentialsLeft = BATCH;
    }
    return this.logExponentials[--this.logExponentialsLeft];
  }

  /** Standard normal. */
  normal(): number {
    if (this.normalsLeft === 0) {
      this.normals = this.drawBatch(normalLayers(), this.normals);
      this.normalsLeft = BATCH;
    }
    return this.normals[--this.normalsLeft];
  }

  /** With scale 1, after Marsaglia and Tsang (2000). A tiny shape may underflow to 0: see `logGamma`. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * Math.exp(-this.exponential() / shape);
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const z = this.normal();
      const root = 1 + c * z;
      if (root <= 0) continue;
      const v = root * root * root;
      const u = this.uniform();
      const square = z * z;
      // Written as a rejection, so that a NaN shape gives NaN and not an endless loop.
      const rejected =
        u >= 1 - 0.0331 * square * square && Math.log(u) >= 0.5 * square + d * (1 - v + Math.log(v));
      if (!rejected) return d * v;
    }
  }

  /** The logarithm of a gamma variable, which stays finite however small the shape. */
  logGamma(shape: number): number {
    if (shape >= 1) return Math.log(this.gamma(shape));
    return Math.log(this.gamma(shape + 1)) - this.exponential() / shape;
  }
}
