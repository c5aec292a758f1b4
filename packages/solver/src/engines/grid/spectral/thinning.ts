import { anterpolate, resample } from "../../../numerics/interpolation";
import type { Band } from "./band";
import type { Run } from "./run";

/** With these, interpolating exp(k rate) between nodes is right to about 1e-13 while stride times rate is in reach. */
const POINTS = 10;
const REACH = 0.08;
const LEAST_STRIDE = 4;
const FEWEST_NODES = 48;

/**
 * A low frequency changes so little in a step that it is enough to visit every `stride`-th step, and interpolate.
 * That keeps the cost of a long run linear in its length.
 */
export class Thinning {
  private readonly smooth = new Map<number, boolean>();

  /** For the steps from `from` up to `to`. */
  constructor(
    private readonly run: Run,
    private readonly from: number,
    private readonly to: number,
  ) {}

  /** 1 where the band has to take every step. */
  strideFor(band: Band): number {
    const most = (this.to - this.from) / FEWEST_NODES;
    if (most < LEAST_STRIDE) return 1;
    const allowed = Math.min(most, REACH / Math.max(...this.run.loadRange.map((load) => band.pace(load))));
    let stride = 2 ** Math.floor(Math.log2(allowed));
    while (stride >= LEAST_STRIDE && !this.isSmoothAt(stride)) stride /= 2;
    return stride >= LEAST_STRIDE ? stride : 1;
  }

  /** The nodes are every `stride`-th step from this one, and the last is `to`. */
  firstNode(stride: number): number {
    return this.from + ((this.to - this.from) % stride);
  }

  nodeCount(stride: number): number {
    return Math.floor((this.to - this.from) / stride) + 1;
  }

  /** Weights at the nodes that have the same effect as those at the steps from the first node up to `to`. */
  toNodes(weights: Float64Array, stride: number): Float64Array {
    return anterpolate(
      weights.subarray(this.firstNode(stride), this.to),
      stride,
      this.nodeCount(stride),
      POINTS,
    );
  }

  /** The values at the steps from the first node to `to`, from those at the nodes. */
  fromNodes(values: Float64Array, stride: number): Float64Array {
    return resample(values, 0, 1 / stride, this.to - this.firstNode(stride) + 1, POINTS);
  }

  private isSmoothAt(stride: number): boolean {
    const { run, to } = this;
    if (run.uniform) return true;
    let smooth = this.smooth.get(stride);
    if (smooth === undefined) {
      const first = this.firstNode(stride);
      const atNodes = new Float64Array(this.nodeCount(stride)).map((_, i) =>
        run.expectedClaims(first + i * stride, to),
      );
      const rounding = 1e-14 * run.expectedClaims(0, run.steps);
      smooth = this.fromNodes(atNodes, stride).every(
        (claims, k) => Math.abs(claims - run.expectedClaims(first + k, to)) <= rounding,
      );
      this.smooth.set(stride, smooth);
    }
    return smooth;
  }
}
