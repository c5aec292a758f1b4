import { firstIndex } from "../../numerics/lists";
import { polynomialAt, type Register } from "../../numerics/polynomial";
import type { Atom } from "../distributions/law";
import { addDamped, FADED } from "./panel";

/** A node is summed by one series while |s| times its width is under this. */
const REACH = 2;
/** The first term left out, 2^25 / 25!, is under 1e-17. */
const TERMS = 25;
/** A series costs as much as about two atoms. */
const FEW = 2;
/** A node takes the memory of five atoms, so the tree of a long list stops at about this many. */
const MOST_LEAVES = 10_000;

const part: Register = { re: 0.5, im: 0.5 };

/** Atoms, halved by size again and again, so that a sum over half a million takes a few hundred series. */
export class AtomTree {
  /** The sum of mass times size. */
  readonly area: number;
  readonly mass: number;
  private readonly width: number;
  /** The sums of mass times ((size - start) / width)^k / k!. */
  private moments?: Float64Array;
  private halves?: readonly [AtomTree, AtomTree];

  /**
   * The atoms ascend and are above 0. A node shares the `list` of the root, and holds those `from` one place `to` another.
   * The series of the node with the smallest of them is about 0, where no digit is lost.
   */
  constructor(
    readonly list: readonly Atom[],
    private readonly start: number = 0,
    private readonly from: number = 0,
    private readonly to: number = list.length,
  ) {
    this.width = (to > from ? list[to - 1].value : 0) - start;
    this.mass = pairwiseSum(list, from, to, 0);
    this.area = pairwiseSum(list, from, to, 1);
  }

  /** Adds the sum of mass times exp(-s size) - 1 + s size. */
  addTo(sum: Register, re: number, im: number): void {
    const { list: atoms, start, width, from, to } = this;
    if (to === from) return;
    const isNarrow = (re * re + im * im) * width * width < REACH * REACH;
    if (start === 0 && isNarrow) {
      polynomialAt(this.series(), TERMS, -re * width, -im * width, part);
      sum.re += part.re;
      sum.im += part.im;
      return;
    }
    const hasFaded = re * start > FADED;
    const isLeaf = to - from <= Math.max(FEW, atoms.length / MOST_LEAVES);
    if (!hasFaded && !isNarrow && (!isLeaf || start === 0)) {
      for (const half of (this.halves ??= this.halve())) half.addTo(sum, re, im);
      return;
    }
    sum.re += re * this.area - this.mass;
    sum.im += im * this.area;
    if (hasFaded) return;
    if (to - from <= FEW || !isNarrow) {
      for (let i = from; i < to; i++)
        addDamped(sum, atoms[i].mass, 0, re * atoms[i].value, im * atoms[i].value);
    } else {
      polynomialAt(this.series(), TERMS, -re * width, -im * width, part);
      addDamped(sum, part.re, part.im, re * start, im * start);
    }
  }

  private halve(): [AtomTree, AtomTree] {
    const { list: atoms, start, width, from, to } = this;
    const middle = Math.min(
      to - 1,
      from + firstIndex(to - from, (i) => atoms[from + i].value > start + width / 2),
    );
    return [new AtomTree(atoms, start, from, middle), new AtomTree(atoms, atoms[middle].value, middle, to)];
  }

  private series(): Float64Array {
    if (this.moments) return this.moments;
    const moments = new Float64Array(TERMS);
    for (let i = this.from; i < this.to; i++) {
      const { value, mass } = this.list[i];
      const place = this.width && (value - this.start) / this.width;
      for (let k = 0, term = mass; k < TERMS; k++, term *= place) moments[k] += term;
    }
    for (let k = 1, factorial = 1; k < TERMS; factorial *= ++k) moments[k] /= factorial;
    if (this.start === 0) moments.fill(0, 0, 2);
    return (this.moments = moments);
  }
}

/** The sum of mass times size to the power, with a rounding error that does not grow with their number. */
function pairwiseSum(atoms: readonly Atom[], from: number, to: number, power: 0 | 1): number {
  if (to - from <= 1) return to === from ? 0 : atoms[from].mass * (power ? atoms[from].value : 1);
  const middle = (from + to) >> 1;
  return pairwiseSum(atoms, from, middle, power) + pairwiseSum(atoms, middle, to, power);
}
