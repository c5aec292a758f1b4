import type { ClaimLaw } from "../../../laws/claim-law";
import { checkDeadline } from "../../../numerics/deadline";
import { memoByNumber } from "../../../numerics/memo";
import { integrate } from "../../../numerics/quadrature";
import { expRemainder } from "../../../numerics/remainders";
import { geometricBreaks } from "../../../numerics/series";

/** exp(-SPENT) is lost in rounding. */
const SPENT = 45;
const PRECISION = 1e-13;
const CELLS_BETWEEN_CLOCK_CHECKS = 1024;

/** A function at the ends of equal spans from 0, and its average over each. */
export interface OnGrid {
  readonly points: Float64Array;
  readonly averages: Float64Array;
}

/** V(x), the integral over y > 0 of exp(-rate y) P(claim > x + y). At a rate of 0, that is the stop loss. */
export class DiscountedTail {
  private readonly survival: (x: number) => number;
  private readonly scale: number;

  /** `law` is some or all of the claims of `whole`. It has nothing beyond `end`, and may fall steeply at the `peaks`. */
  constructor(
    private readonly law: ClaimLaw,
    private readonly whole: ClaimLaw,
    private readonly end: number,
    private readonly peaks: readonly number[],
  ) {
    this.survival = memoByNumber((x) => law.survival(x), 8);
    const { marginal } = whole;
    this.scale = Math.max(marginal.upperQuantile(marginal.survival(0) / 2), 1e-12 * marginal.mean);
  }

  at(x: number, rate: number): number {
    if (rate === 0 && this.end === Infinity) return this.law.marginal.stopLoss(x);
    const to = Math.min(this.end, x + SPENT / rate);
    if (!(to > x)) return 0;
    const breaks = this.breaksUpTo(to).filter((point) => point > x);
    return this.over(x, to, breaks, rate, false);
  }

  onGrid(span: number, count: number, rate: number, deadline: number): OnGrid {
    const [points, averages] = [new Float64Array(count + 1), new Float64Array(count)];
    const breaks = this.breaksUpTo(count * span);
    const [fade, width] = [Math.exp(-rate * span), discountedWidth(rate, span)];
    points[count] = this.at(count * span, rate);
    for (let j = count - 1, last = breaks.length; j >= 0; j--) {
      if (j % CELLS_BETWEEN_CLOCK_CHECKS === 0) checkDeadline(deadline);
      const [from, to] = [j * span, (j + 1) * span];
      let first = last;
      while (first > 0 && breaks[first - 1] > from) first--;
      const inside = breaks.slice(first, last);
      last = first;
      if (this.survival(from) === 0) continue;
      points[j] = this.over(from, to, inside, rate, false) + fade * points[j + 1];
      averages[j] = (this.over(from, to, inside, rate, true) + width * points[j + 1]) / span;
    }
    return { points, averages };
  }

  private breaksUpTo(limit: number): number[] {
    const { law } = this;
    const breaks = [...law.atoms(limit).map(({ value }) => value), ...law.kinks, ...this.peaks];
    return breaks.filter((x) => x < limit).sort((a, b) => a - b);
  }

  /** The integral of the survival function against the discount since `from`, or if `twice` against its integral. */
  private over(from: number, to: number, breaks: readonly number[], rate: number, twice: boolean): number {
    const { survival } = this;
    if (this.law.atomicMass === 1) {
      let [sum, start] = [0, from];
      for (const stop of [...breaks, to]) {
        const [fade, width] = [Math.exp(-rate * (start - from)), stop - start];
        const weight = twice
          ? discountedWidth(rate, start - from) * width + fade * discountedTriangle(rate, width)
          : fade * discountedWidth(rate, width);
        sum += weight * survival(start + width / 2);
        start = stop;
      }
      return sum;
    }
    // The discount, or the claims near 0, may fall off within a small part of the range.
    const near = Math.min(4 / rate, Math.max(from, this.scale));
    const reach = Math.min(near, to - from);
    const kernel = twice ? discountedWidth : discount;
    const offsets = [...breaks.map((x) => x - from), ...geometricBreaks(near, to - from)];
    return integrate((y) => kernel(rate, y) * survival(from + y), 0, to - from, {
      breaks: offsets,
      relative: PRECISION,
      absolute: (PRECISION / 10) * this.whole.survival(from) * reach * (twice ? reach : 1) + 1e-305,
    }).value;
  }
}

function discount(rate: number, y: number): number {
  return Math.exp(-rate * y);
}

/** The integral of the discount from 0 to y. */
function discountedWidth(rate: number, y: number): number {
  return rate === 0 ? y : -Math.expm1(-rate * y) / rate;
}

/** The integral of that, in turn. */
function discountedTriangle(rate: number, y: number): number {
  return rate * y < 1e-100 ? (y * y) / 2 : expRemainder(-rate * y) / rate / rate;
}
