import type { RuinWhen } from "../../../model/scenario";
import { asWholeNumber } from "../../../numerics/common-unit";
import { stencilAt, weightedSum, type Stencil } from "../../../numerics/interpolation";
import type { Layout } from "./layout";
import { hiddenByStairs } from "./staircase";

/** Smoothed atoms have spread by up to about this many points. */
const SPREAD = 3;

/** So many points from surplus 0, a stencil still leans on a fractional power there. */
const SINGULAR_REACH = 3;

/** High orders only pay where the values are smooth. */
export function stencilPoints(layout: Layout): number {
  return layout.powers ? 8 : 4;
}

/** Reads the value at one surplus off profiles of a given length. */
export class CapitalReader {
  readonly position: number;
  private readonly stencil: Stencil;
  private readonly rougher: Stencil;
  private readonly largestHiddenJump: number;

  constructor(
    surplus: number,
    private readonly span: number,
    length: number,
    private readonly layout: Layout,
    ruinWhen: RuinWhen,
  ) {
    this.position = asWholeNumber(surplus / span) ?? surplus / span;
    const [first, last] = smoothRange(this.position, span, layout, ruinWhen);
    const stencilOf = (points: number): Stencil =>
      stencilAt(this.position, points, first, Math.min(last, length - 1));
    const points = Math.min(stencilPoints(layout) + 2, Math.min(last, length - 1) - first + 1);
    this.stencil = stencilOf(points);
    // Beside a fractional power at surplus 0, polynomials of high order agree with each other and are all off.
    const isNearSingularity = layout.singularPower < Infinity && this.position < SINGULAR_REACH && points > 2;
    const blindToIt = Math.max(2, Math.min(points - 2, Math.floor(layout.singularPower)));
    this.rougher = stencilOf(Math.max(1, isNearSingularity ? blindToIt : points - 2));
    this.largestHiddenJump = layout.looseAtoms ? layout.largestJump : 0;
  }

  valueIn(values: Float64Array): number {
    return weightedSum(values, this.stencil.start, this.stencil.weights);
  }

  interpolationErrorIn(values: Float64Array): number {
    return this.stencilErrorIn(values) + this.hiddenIn(values);
  }

  /** How far a stencil of lower order differs. */
  stencilErrorIn(values: Float64Array): number {
    return Math.abs(this.valueIn(values) - weightedSum(values, this.rougher.start, this.rougher.weights));
  }

  /** Any jump or stair of a probability that the grid may hide there. */
  hiddenIn(values: Float64Array): number {
    if (this.largestHiddenJump === 0 && this.layout.staircases.length === 0) return 0;
    const jump = (): number => jumpNear(values, Math.round(this.position));
    const hiddenJump = this.largestHiddenJump && Math.min(this.largestHiddenJump, jump());
    return hiddenJump + hiddenByStairs(this.layout.staircases, values, this.position, this.span, jump);
  }
}

/** The grid points that lie on the same smooth piece as the position. */
function smoothRange(position: number, span: number, layout: Layout, ruinWhen: RuinWhen): [number, number] {
  if (layout.smoothBetween === undefined) return [0, Infinity];
  const width = Math.round(layout.smoothBetween / span);
  if (!layout.hasJumps) {
    const start = width * Math.floor(position / width);
    return [start, start + width];
  }
  // At a jump the grid holds a blend of both sides. A surplus of exactly 0 is survived on the upper side.
  const start =
    width * (ruinWhen === "negative" ? Math.floor(position / width) : Math.ceil(position / width) - 1);
  return [start + 1, start + width - 1];
}

/** A wide third difference: at least half of any jump that is smeared over the middle, and small otherwise. */
export function jumpNear(values: Float64Array, position: number): number {
  const from = Math.max(0, position - 3 * SPREAD);
  const [a, b, c, d] = [0, 2, 4, 6].map((k) => values[Math.min(from + k * SPREAD, values.length - 1)]);
  return Math.abs(d - 3 * c + 3 * b - a) / (position < 3 * SPREAD ? 1 : 2);
}
