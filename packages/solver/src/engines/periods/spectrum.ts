// The Laplace transform of a line's total, at the points of a Fourier transform. There are two ways to that of a claim.
// Any law can be put on the grid with its mean kept, but the span must then be under a claim. Where many claims make the
// total smooth, its transform dies out, and the few points before that are taken from the law itself.
import type { ClaimLaw } from "../../laws/claim-law";
import { checkDeadline } from "../../numerics/deadline";
import { memoPerObject } from "../../numerics/memo";
import { oddFft, type OddFft } from "../../numerics/odd-fft";
import type { Register } from "../../numerics/polynomial";
import { discretise } from "../grid/discretise";
import type { Cutoff } from "./bounds";
import { transformOf, type Case } from "./total";

/** The points s = damping + i frequency, at the angles of an `OddFft`. */
export interface Circle {
  readonly fft: OddFft;
  readonly span: number;
  readonly damping: number;
  /** Amounts of more than so many spans lie beyond every window. */
  readonly cells: number;
  /** The places in the transform of the points that count. */
  readonly places: Int32Array;
  /** E exp(-s X) - 1 at each of those, real and imaginary parts in turn. */
  claims(law: ClaimLaw): Float64Array;
  /** Whether the claims are taken as they are, and not as they would be on the grid. */
  readonly isSmooth: boolean;
}

export interface CircleSpec extends Cutoff {
  readonly size: number;
  readonly span: number;
  readonly damping: number;
  /** The cells that the claims may take on the grid. */
  readonly cells: number;
  /** Where it is set, the total's transform is negligible beyond this frequency. */
  readonly band?: number;
}

export function circleOf(spec: CircleSpec): Circle {
  const { size, span, damping, cells, band } = spec;
  const fft = oddFft(size);
  const way = band === undefined ? onGrid(fft, spec) : inBand(spec, band);
  return { fft, span, damping, cells, isSmooth: band !== undefined, ...way };
}

function onGrid(
  fft: OddFft,
  { span, damping, cells, negligible }: CircleSpec,
): Pick<Circle, "places" | "claims"> {
  const [near, radius] = [-Math.expm1(-damping * span), Math.exp(-damping * span)];
  const { versines, sines } = fft;
  return {
    places: Int32Array.from(sines.keys()),
    claims(law) {
      const tail = discretise(law, span, cells, negligible).map(
        (chance, j) => chance && chance * Math.exp(-damping * span * j),
      );
      // The generating function of a law, less 1, is z - 1 times that of its tail.
      const values = fft.forward(tail);
      for (let k = 0; k < sines.length; k++) {
        const re = near + radius * versines[k];
        const im = radius * sines[k];
        const real = im * values[2 * k + 1] - re * values[2 * k];
        values[2 * k + 1] = -re * values[2 * k + 1] - im * values[2 * k];
        values[2 * k] = real;
      }
      return values;
    },
  };
}

function inBand(
  { size, span, damping, cap, negligible }: CircleSpec,
  band: number,
): Pick<Circle, "places" | "claims"> {
  // Rounded, the length is the same on every second grid, which then share their values.
  const length = Number((size * span).toPrecision(15));
  const count = Math.min(size / 2, Math.ceil((band * length) / (2 * Math.PI)));
  return {
    places: lowestPlaces(size, count),
    claims: (law) =>
      alongLine(transformOf(law, cap, negligible), Number(damping.toPrecision(15)), length, count),
  };
}

/** The odd multiples of pi / size are by turns an angle of the transform, and the conjugate of one. */
export function lowestPlaces(size: number, count: number): Int32Array {
  return Int32Array.from({ length: count }, (_, m) => (m % 2 === 0 ? m / 2 : (size - m - 1) / 2));
}

const alongLine = memoPerObject(
  (claims: ReturnType<typeof transformOf>, damping: number, length: number, count: number): Float64Array => {
    const frequencies = Float64Array.from({ length: count }, (_, m) => ((2 * m + 1) * Math.PI) / length);
    const [re, im] = claims.along(damping, frequencies);
    const values = new Float64Array(2 * count);
    for (let m = 0; m < count; m++) {
      values[2 * m] = re[m] - damping * claims.mean;
      values[2 * m + 1] = (m % 2 === 0 ? 1 : -1) * (im[m] - frequencies[m] * claims.mean);
    }
    return values;
  },
  { capacity: 2 ** 12, weigh: (values) => values.length / 4, keep: (values) => values.length < 2 ** 13 },
);

/** A transform at the points of a circle, over exp(`logScale`), as it could overflow. Real and imaginary parts in turn. */
export interface Spectrum {
  readonly logScale: number;
  readonly values: Float64Array;
}

/** Under exp(-80) of the largest value, the sine and cosine are not worth taking. */
const FADED = -80;

/** The transform of the sum of the batches of several independent cases. */
export function spectrumOfCases(
  cases: readonly Pick<Case, "batches">[],
  circle: Circle,
  deadline: number,
): Spectrum {
  const values = new Float64Array(2 * circle.places.length);
  const log: Register = { re: 0.5, im: 0.5 };
  let [known, excess]: [ClaimLaw?, Float64Array?] = [];
  for (const { count, law } of cases.flatMap(({ batches }) => batches)) {
    checkDeadline(deadline);
    if (!excess || law !== known) excess = circle.claims((known = law));
    for (let k = 0; k < values.length; k += 2) {
      log.re = values[k];
      log.im = values[k + 1];
      count.addLog(excess[k], excess[k + 1], log);
      values[k] = log.re;
      values[k + 1] = log.im;
    }
  }
  let logScale = -Number.MAX_VALUE;
  for (let k = 0; k < values.length; k += 2) logScale = Math.max(logScale, values[k]);
  for (let k = 0; k < values.length; k += 2) {
    const size = values[k] - logScale < FADED ? 0 : Math.exp(values[k] - logScale);
    values[k] = size && size * Math.cos(values[k + 1]);
    values[k + 1] = size && size * Math.sin(values[k + 1]);
  }
  return { logScale, values };
}

/** The transform of a line's total, over all values of its factor. */
export function spectrumOfMixture(cases: readonly Case[], circle: Circle, deadline: number): Spectrum {
  const values = new Float64Array(2 * circle.places.length);
  let logScale = -Number.MAX_VALUE;
  for (const one of cases) {
    const part = spectrumOfCases([one], circle, deadline);
    const own = part.logScale + Math.log(one.weight);
    const larger = Math.max(logScale, own);
    const [kept, added] = [Math.exp(logScale - larger), Math.exp(own - larger)];
    for (let k = 0; k < values.length; k++) values[k] = kept * values[k] + added * part.values[k];
    logScale = larger;
  }
  return { logScale, values };
}

/** Both hold real and imaginary parts in turn. */
export function multiplyBy(values: Float64Array, factor: Float64Array): Float64Array {
  for (let k = 0; k < values.length; k += 2) {
    const real = values[k] * factor[k] - values[k + 1] * factor[k + 1];
    values[k + 1] = values[k] * factor[k + 1] + values[k + 1] * factor[k];
    values[k] = real;
  }
  return values;
}

/** The transform of the sum of independent amounts. */
export function productOf([first, ...rest]: readonly Spectrum[]): Spectrum {
  const values = rest.length > 0 ? first.values.slice() : first.values;
  for (const factor of rest) multiplyBy(values, factor.values);
  return { logScale: rest.reduce((total, { logScale }) => total + logScale, first.logScale), values };
}
