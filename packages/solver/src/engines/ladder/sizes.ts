import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions/law";
import { memo } from "../../numerics/memo";
import { LOBATTO_NODE } from "../../numerics/quadrature";

/** A law of claims, or of the premium over a wait, with what an infinite horizon needs to know of its far tail. */
export interface Sizes extends ClaimLaw, Pick<Law, "mean" | "stopLoss"> {}

export function sizesOf(law: Law): Sizes {
  return { ...claimLawOf(law), mean: law.mean, stopLoss: (x) => law.stopLoss(x) };
}

/** The law of `factor` times the size, for a factor above 0. */
export function scaledSizes(law: Law, factor: number): Sizes {
  return {
    ...claimLawOf(law),
    mean: factor * law.mean,
    kinks: law.kinks.map((kink) => factor * kink),
    survival: (x) => law.survival(x / factor),
    stopLoss: (x) => factor * law.stopLoss(x / factor),
    atoms: (limit) => law.atoms(limit / factor).map(({ value, mass }) => ({ value: factor * value, mass })),
  };
}

/** Completes a law that is only known by its survival function, such as that of a claim given the hidden factor. */
export function integratedSizes(law: ClaimLaw, unit: number): Sizes {
  // Every grid asks again at the same few ends. The capacity is only a guard.
  const stopLoss = memo((x: number) => areaBeyond(law, x, unit), { capacity: 1e5 });
  return { ...law, mean: stopLoss(0), stopLoss };
}

/** Simpson's rule this close to Lobatto's, against the fall over a piece, leaves the latter right to about 1e-13. */
const SMOOTH = 1e-5;
const NEGLIGIBLE_SHARE = 1e-14;
const DEEPEST_SPLIT = 48;

/** Walks up a survival function S, and adds up the integrals of S(x) and of (x - origin) S(x). */
class Areas {
  area = 0;
  moment = 0;
  origin = 0;
  private height: number;
  private breaks: { value: number; mass: number }[] = [];
  private next = 0;

  constructor(
    private readonly law: ClaimLaw,
    private x: number,
    private readonly precision: number = NEGLIGIBLE_SHARE,
  ) {
    this.height = law.survival(x);
  }

  get isSpent(): boolean {
    return this.height === 0;
  }

  /** Finds the atoms and kinks between here and `limit`, which is as far as the walk may then go. */
  lookAhead(limit: number): void {
    const kinks = this.law.kinks.map((value) => ({ value, mass: 0 }));
    this.breaks = [...this.law.atoms(limit), ...kinks].filter(({ value }) => value > this.x);
    if (kinks.length > 0) this.breaks.sort((a, b) => a.value - b.value);
    this.next = 0;
  }

  /** `unseen` is an area that is too small to matter. */
  walkTo(end: number, unseen: number = 0): void {
    const { breaks } = this;
    const allowed = Math.max(unseen, this.precision * (end - this.x) * this.height);
    while (this.x < end && this.height > 0) {
      const stop = this.next < breaks.length ? Math.min(breaks[this.next].value, end) : end;
      let mass = 0;
      while (this.next < breaks.length && breaks[this.next].value <= stop) mass += breaks[this.next++].mass;
      const atStop = this.law.survival(stop);
      this.add(
        this.x,
        stop,
        this.height,
        this.law.atomicMass === 1 ? this.height : atStop + mass,
        allowed,
        0,
      );
      this.x = stop;
      this.height = atStop;
    }
  }

  private add(a: number, b: number, atA: number, atB: number, allowed: number, depth: number): void {
    const [width, fall, middle] = [b - a, atA - atB, (a + b) / 2];
    let area = (width * (atA + atB)) / 2;
    let lean = fall / 12;
    if (fall * width > allowed) {
      const { survival } = this.law;
      const atMiddle = survival(middle);
      const left = survival(middle - LOBATTO_NODE * width);
      const right = survival(middle + LOBATTO_NODE * width);
      area = (width * (9 * (atA + atB) + 49 * (left + right) + 64 * atMiddle)) / 180;
      lean = (4.5 * fall + 49 * LOBATTO_NODE * (left - right)) / 180;
      const doubt = Math.abs(area - (width * (atA + atB + 4 * atMiddle)) / 6);
      // Two rules can agree by symmetry on a fall that is all in the middle.
      const even = Math.abs(left - right - 2 * LOBATTO_NODE * fall) < fall / 32;
      const smoothEnough = Math.min(1e-3, SMOOTH + Math.sqrt(allowed / (width * fall)));
      if (!(even && doubt <= smoothEnough * width * fall) && depth < DEEPEST_SPLIT) {
        this.add(a, middle, atA, atMiddle, allowed, depth + 1);
        return this.add(middle, b, atMiddle, atB, allowed, depth + 1);
      }
    }
    this.area += area;
    this.moment += (middle - this.origin) * area - lean * width * width;
  }
}

const FARTHEST = 1e300;

/**
 * The integral of the survival function from x on, in pieces that double in width. They end at the same multiples
 * of `unit` for every law, so that the scores of a hidden factor are reused. Infinity if they never shrink.
 */
export function areaBeyond(law: ClaimLaw, x: number, unit: number): number {
  const areas = new Areas(law, x);
  let [total, before, estimate, agreed] = [0, NaN, NaN, 0];
  for (let end = unit * 2 ** Math.max(0, Math.floor(Math.log2(x / unit)) + 1); end < FARTHEST; end *= 2) {
    areas.area = 0;
    areas.lookAhead(end);
    areas.walkTo(end, NEGLIGIBLE_SHARE * total);
    const piece = areas.area;
    total += piece;
    if (areas.isSpent) return total;
    // The pieces of a power tail shrink by a steady ratio, which gives the rest.
    const latest = piece < before * (1 - 1e-9) ? total + piece * (piece / (before - piece)) : NaN;
    agreed = Math.abs(latest - estimate) <= NEGLIGIBLE_SHARE * latest ? agreed + 1 : 0;
    if (agreed === 2) return latest;
    [before, estimate] = [piece, latest];
  }
  return Number.isNaN(estimate) ? Infinity : estimate;
}

/** The average of the stop loss over each of `count` equal spans up to `reach`, to a relative precision. */
export function averageStopLoss(sizes: Sizes, reach: number, count: number, precision: number): Float64Array {
  const span = reach / count;
  const areas = new Areas(sizes, 0, Math.max(precision, NEGLIGIBLE_SHARE));
  areas.lookAhead(count * span);
  const [averages, cellAreas] = [new Float64Array(count), new Float64Array(count)];
  // A span far over the claims would hide their shape.
  for (let end = span / 2 ** Math.ceil(Math.log2(span / sizes.mean)); end < span && !areas.isSpent; end *= 2)
    areas.walkTo(end);
  for (let j = 0; j < count; j++) {
    areas.walkTo((j + 1) * span);
    cellAreas[j] = areas.area;
    averages[j] = areas.moment / span;
    areas.area = areas.moment = 0;
    areas.origin = (j + 1) * span;
    if (areas.isSpent) break;
  }
  for (let j = count - 1, beyond = sizes.stopLoss(reach); j >= 0; beyond += cellAreas[j--]) {
    averages[j] += beyond;
  }
  return averages;
}
