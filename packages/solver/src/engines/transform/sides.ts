// The transform of a penalty at ruin, in capital and time, is a divided difference over q (Gerber and Shiu, 1998):
//
//   (g(s) - g(Phi(q))) / (k(s) - q) / q.
//
// So each term in capital has the place k(s) and the height g(s), and each term in time has q and g(Phi(q)).
import { inverse, plus, scaled, times, type Complex } from "../../numerics/complex";
import { memo } from "../../numerics/memo";
import { sideOf, type Side } from "./differences";
import type { Exponent } from "./exponent";
import { rootsAlong } from "./roots";
import type { Series, Terms } from "./series";

/** What is measured at ruin. */
export interface Payoff {
  /** g, from s and k(s), and the size at which it was rounded. */
  height(s: Complex, k: Complex, exponent: Exponent): { readonly g: Complex; readonly size: number };
  /** Whether its expectation falls with the capital, as the probability does. */
  readonly isMonotone: boolean;
  /** Whether its integral over the horizon is wanted. */
  readonly isIntegrated?: boolean;
  /** For a measure, about how far its expectation moves if each ruin comes a unit of money later. */
  readonly perAmount?: number;
}

const sizeOf = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

export const PROBABILITY: Payoff = {
  height(s, k, { drift }) {
    const g = times(k, inverse(s));
    return { g, size: sizeOf(g) + Math.abs(drift) };
  },
  isMonotone: true,
};

/** The integral of the probability over the horizon, in some unit of time. */
export function areaPayoff(unit: number, perAmount: number): Payoff {
  return {
    height(s, k, exponent) {
      const { g, size } = PROBABILITY.height(s, k, exponent);
      return { g: scaled(g, 1 / unit), size: size / unit };
    },
    isMonotone: true,
    isIntegrated: true,
    perAmount,
  };
}

/** g is minus the rate times the transform of the stop loss, of which `overCap` is the part that the cap cuts off. */
export function deficitPayoff(unit: number, overCap: number, perAmount: number): Payoff {
  return {
    height(s, k, { drift, rate }) {
      const over = inverse(s);
      const ratio = times(k, over);
      const g = scaled(times(plus(ratio, rate * overCap - drift), over), -1 / unit);
      return { g, size: ((sizeOf(ratio) + Math.abs(drift) + rate * overCap) * sizeOf(over)) / unit };
    },
    isMonotone: false,
    perAmount,
  };
}

/** An s with its k(s). */
interface Pair {
  readonly s: Complex;
  readonly k: Complex;
}

/** The pairs along a line: those that were found so far, and the way to the next. */
interface Pairs {
  readonly known: Pair[];
  readonly rest: Iterator<Pair, undefined>;
}

/** The tiles of one horizon come in turn, each with a layout or two. A line can hold a few megabytes. */
const LINES_KEPT = 4;

/** The pairs of a series in time, by its damping and its step. */
export type Roots = (damping: number, step: number) => Pairs;

/** The roots are the dearest part of a tile, and other capitals at the same horizon have the same. */
export function rootsOf(exponent: Exponent): Roots {
  function* pairs(damping: number, step: number): Generator<Pair, undefined> {
    let j = 0;
    for (const s of rootsAlong(exponent, damping, step)) yield { s, k: { re: damping, im: j++ * step } };
    return undefined;
  }
  return memo((damping, step): Pairs => ({ known: [], rest: pairs(damping, step) }), {
    capacity: LINES_KEPT,
  });
}

/** A series with its terms, which are kept as it grows. */
export class Line {
  /** In time, the weights have the factor 1 / k. */
  private constructor(
    readonly series: Series,
    private readonly pairs: Pairs,
    private readonly isTime: boolean,
  ) {}

  static inCapital(series: Series, exponent: Exponent): Line {
    function* pairs(): Generator<Pair, undefined> {
      for (let i = 0; ; i++) {
        const s = { re: series.damping, im: i * series.step };
        exponent.evaluate(s.re, s.im);
        yield { s, k: { re: exponent.re, im: exponent.im } };
      }
    }
    return new Line(series, { known: [], rest: pairs() }, false);
  }

  static inTime(series: Series, roots: Roots): Line {
    return new Line(series, roots(series.damping, series.step), true);
  }

  /** Undefined where a root was lost. */
  side(payoff: Payoff, exponent: Exponent): Side | undefined {
    const [{ known, rest }, series] = [this.pairs, this.series];
    const side = sideOf(series.count);
    for (let i = 0; i < series.count; i++) {
      const pair = (known[i] ??= rest.next().value as Pair);
      if (!pair) return undefined;
      const { s, k } = pair;
      const { g, size } = payoff.height(s, k, exponent);
      side.places.re[i] = k.re;
      side.places.im[i] = k.im;
      side.heights.re[i] = g.re;
      side.heights.im[i] = g.im;
      side.heightSquares[i] = size * size;
      side.placeSquares[i] = (sizeOf(k) + Math.abs(exponent.drift) * sizeOf(s)) ** 2;
      // The angle of a weight is rounded at a size that grows along the series.
      side.factorSquares[i] = (1 + i) / (this.isTime ? sizeOf(k) ** (2 * this.powerIn(payoff)) : 1);
    }
    return side;
  }

  /** Puts the factor 1 / q of the series in time on weights or on values, in place, and again for an integral. */
  withFactor(terms: Terms, payoff: Payoff): Terms {
    for (let power = this.powerIn(payoff); power > 0; power--) this.series.integrated(terms);
    return terms;
  }

  private powerIn({ isIntegrated }: Payoff): number {
    return this.isTime ? (isIntegrated ? 2 : 1) : 0;
  }
}
