// A step in which no premium comes. The surplus only falls, so nothing flows out at 0, and each point stands alone:
//
//   V(from) = exp(k) V(to) + the integral over the step of exp(k up to t) source(t).
//
// That is exact for the probability. For a mean, k and the source are taken to be linear in time.
import { expm1, inverse, minus, plus, scaled, times, type Complex } from "../../../numerics/complex";
import { sum } from "../../../numerics/lists";
import { addScaled } from "../../../numerics/small-arrays";
import { driftIn, type Slice, type VaryingBook } from "./book";
import type { Tabulated } from "./law-table";
import type { PlannedStep } from "./layout";
import { spectrumOf, type Line, type Spectrum } from "./line";
import type { Payment, State } from "./step";

/** Under this |k|, the moments come from their series. Its first term left out, 1 / 18!, is under 1e-15. */
const [SERIES_REACH, SERIES_TERMS] = [1, 18];

/** Each horizon has a state for each of the payments, of which the first is "one". */
export function stepWithoutPremium(
  book: VaryingBook,
  { period, from, to }: PlannedStep,
  { damping, frequencies }: Line,
  values: Tabulated,
  [, measure]: readonly Payment[],
  horizons: readonly (readonly State[])[],
): void {
  const whole = book.over(period, from, to);
  const early = measure ? book.over(period, from, (from + to) / 2) : whole;
  const curvature = blend(whole, values);
  const earlyCurvature = measure ? blend(early, values) : curvature;
  const [drift, earlyDrift] = [whole, early].map(driftIn);
  const [overCap, earlyOverCap] = [whole, early].map((slice) =>
    measure === "deficit" ? book.overCapIn(slice) : 0,
  );
  for (let j = 0; j < frequencies.length; j++) {
    const s = { re: damping, im: frequencies[j] };
    const overS = inverse(s);
    const total = { re: curvature.re[j], im: curvature.im[j] };
    const k = added(total, scaled(s, drift));
    const change = expm1(k);
    for (const [state] of horizons) advance(state, j, change, scaled(times(change, overS), -1));
    if (!measure) continue;

    // What the second half of the step has over the first.
    const rise = { re: total.re - 2 * earlyCurvature.re[j], im: total.im - 2 * earlyCurvature.im[j] };
    const [level, first, second] = momentsOf(k, change);
    // With x the share of the step, k up to x is k x + 2 (the rise of k) x (x - 1).
    const mean = added(
      level,
      times(added(rise, scaled(s, drift - 2 * earlyDrift)), scaled(minus(second, first), 2)),
    );
    const gain =
      measure === "time"
        ? minus(scaled(plus(mean, -1), to - from), scaled(change, to))
        : added(
            times(plus(times(total, overS), overCap), mean),
            times(
              plus(times(rise, overS), overCap - 2 * earlyOverCap),
              minus(scaled(first, 4), scaled(level, 2)),
            ),
          );
    for (const [, state] of horizons) advance(state, j, change, times(gain, overS));
  }
  const count = sum(whole.laws.map(({ chanceAboveZero }, i) => whole.counts[i] * chanceAboveZero));
  for (const [one, other] of horizons) {
    one.atZero += Math.expm1(-count) * (one.atZero - 1);
    if (other && count > 0) other.atZero = NaN;
  }
}

function added(z: Complex, w: Complex): Complex {
  return { re: z.re + w.re, im: z.im + w.im };
}

function advance({ re, im }: Spectrum, j: number, change: Complex, gain: Complex): void {
  const real = change.re * re[j] - change.im * im[j] + gain.re;
  im[j] += change.re * im[j] + change.im * re[j] + gain.im;
  re[j] += real;
}

/** The integrals of exp(k x) times 1, x and x^2 over [0, 1]. `change` is exp(k) - 1. */
function momentsOf(k: Complex, change: Complex): [Complex, Complex, Complex] {
  const top = plus(change, 1);
  if (k.re * k.re + k.im * k.im > SERIES_REACH * SERIES_REACH) {
    const overK = inverse(k);
    const level = times(change, overK);
    const first = times(minus(top, level), overK);
    return [level, first, times(minus(top, scaled(first, 2)), overK)];
  }
  let second = { re: 0, im: 0 };
  for (let n = SERIES_TERMS - 1; n >= 0; n--)
    second = plus(scaled(times(second, k), 1 / (n + 1)), 1 / (n + 3));
  const first = scaled(minus(top, times(k, second)), 1 / 2);
  return [minus(top, times(k, first)), first, second];
}

/** The counts times J, at each point. */
function blend({ counts }: Slice, values: Tabulated): Spectrum {
  const result = spectrumOf(values.re[0].length);
  counts.forEach((count, i) => {
    addScaled(result.re, values.re[i], count);
    addScaled(result.im, values.im[i], count);
  });
  return result;
}
