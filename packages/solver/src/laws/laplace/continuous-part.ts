import { CHEBYSHEV_DEGREE, chebyshevPoints, seriesThrough } from "../../numerics/chebyshev";
import { countUpTo, edgesBetween } from "../../numerics/lists";
import { intervalsBetween, Panels, type Interval } from "../../numerics/panels";
import { addShiftedMoments, polynomialAt, type Register } from "../../numerics/polynomial";
import { scratchArray } from "../../numerics/small-arrays";
import { FADED, TailPanel } from "./panel";
import { histogramOf, narrowPeaks, variationOf, type Peak, type Sample } from "./peaks";
import { slabsOf, type Slab } from "./slabs";
import type { WaveSums } from "./waves";

/** A polynomial may be off by this share of the tail on its panel. Its errors alternate, so an integral is far closer. */
const FIT = 1e-11;
/** Next to a singular point no polynomial fits. There, a panel may be off by this share of the whole area. */
const AREA_FIT = 1e-15;
/** Forty halvings toward each of twenty singular points. */
const MOST_PANELS = 800;
/** Up to this |s| times a size, all the panels under that size are summed by one series. */
const ORIGIN_REACH = 2;
/** The first term left out, 2^25 / 25!, is under 1e-17. */
const ORIGIN_TERMS = 25;

interface Fit extends Interval {
  readonly series: number[];
  readonly top: number;
  readonly bottom: number;
  readonly error: number;
  readonly noise: number;
  /** At the Chebyshev points, from the top size down. */
  readonly values: number[];
}

/** A falling function of the size, cut into polynomials. */
export class ContinuousPart {
  readonly area: number;
  /** The area between the function and the polynomials. */
  readonly misfit: number;
  private knownShape?: { readonly peaks: readonly Peak[]; readonly variation: number };
  private knownSlabs?: readonly Slab[];
  readonly fits: readonly Fit[];
  private readonly panels: TailPanel[];
  private readonly ends: Float64Array;
  /** For each panel, the area from it on. */
  private readonly areasFrom: Float64Array;
  /** For each panel, the integrals of (x / its end)^k / k! up to its end, with 0 for k = 0. */
  private readonly moments: Float64Array[] = [];

  /** `noiseAt` is how far off the function's values may be from a size on, or may be taken to be. */
  constructor(
    tail: (x: number) => number,
    cap: number,
    kinks: readonly number[],
    noiseAt: (x: number) => number,
  ) {
    const fits = (this.fits = fitPolynomials(tail, cap, kinks, noiseAt));
    this.panels = fits.map(({ from, to, series }) => new TailPanel(from, to, series));
    this.ends = Float64Array.from(fits, ({ to }) => to);
    this.areasFrom = new Float64Array(fits.length + 1);
    for (let i = fits.length - 1; i >= 0; i--)
      this.areasFrom[i] = this.areasFrom[i + 1] + this.panels[i].moments[0];
    this.area = this.areasFrom[0];
    this.misfit = fits.reduce((total, { from, to, error }) => total + (to - from) * error, 0);
  }

  get peaks(): readonly Peak[] {
    return this.shape.peaks;
  }

  /** The total variation of the density. Over any frequency, it bounds the characteristic function there. */
  get variation(): number {
    return this.shape.variation;
  }

  get slabs(): readonly Slab[] {
    return (this.knownSlabs ??= slabsOf(samplesOf(this.fits)));
  }

  /** The chance of a size above 0. */
  get mass(): number {
    return this.fits[0].top;
  }

  private get shape(): NonNullable<typeof this.knownShape> {
    if (this.knownShape) return this.knownShape;
    const histogram = histogramOf(samplesOf(this.fits));
    return (this.knownShape = { peaks: narrowPeaks(histogram), variation: variationOf(histogram) });
  }

  /** The misfit with each size weighted by exp(tilt size). `isRelative` leaves out what the caller allowed as noise. */
  tiltedMisfit(tilt: number, isRelative: boolean): number {
    let total = 0;
    for (const { from, to, top, error, noise } of this.fits) {
      const misfit = error + 4 * Number.EPSILON * Math.abs(top);
      if (!isRelative || misfit > 2 * noise) total += (to - from) * misfit * Math.exp(tilt * to);
    }
    return total;
  }

  /** Sets `result` to the integral of 1 - exp(-s x) times the function, which keeps its digits as s nears 0. */
  integrate(re: number, im: number, result: Register): void {
    const { panels, ends } = this;
    const small = countUpTo(ends, ORIGIN_REACH / Math.sqrt(re * re + im * im));
    if (small === 0) result.re = result.im = 0;
    else
      polynomialAt(
        this.momentsUpTo(small - 1),
        ORIGIN_TERMS,
        -re * ends[small - 1],
        -im * ends[small - 1],
        result,
      );
    result.re = this.areasFrom[small] - result.re;
    result.im = -result.im;
    for (let i = small; i < panels.length && re * panels[i].from < FADED; i++)
      panels[i].subtractFrom(result, re, im);
  }

  /** Adds the same at each point of a line. */
  integrateAlong(sums: WaveSums): void {
    const { panels, ends, areasFrom } = this;
    // From `far` on, the points are beyond the reach of the series over the panels so far.
    let far = sums.re.length;
    for (let i = 0; i <= panels.length; i++) {
      const near = i < panels.length ? sums.countWithin(ORIGIN_REACH / ends[i]) : 0;
      for (let j = near; j < far; j++) sums.re[j] += areasFrom[i];
      if (i > 0 && near < far) {
        const coefficients = this.momentsUpTo(i - 1);
        sums.add(
          { coefficients, count: ORIGIN_TERMS, scale: -ends[i - 1], isInverse: false },
          -1,
          0,
          near,
          far,
        );
      }
      if (i < panels.length && sums.damping * panels[i].from < FADED) panels[i].subtractAlong(sums, near);
      far = near;
    }
  }

  private momentsUpTo(last: number): Float64Array {
    const { moments, panels } = this;
    while (moments.length <= last) {
      const { from, to, moments: own } = panels[moments.length];
      const sums = scratchArray(ORIGIN_TERMS);
      sums.set(moments.at(-1) ?? []);
      for (let k = 0, power = 1; k < ORIGIN_TERMS; k++, power *= from / to) sums[k] *= power;
      addShiftedMoments(sums, own, (to + from) / (2 * to), (to - from) / (2 * to));
      sums[0] = 0;
      moments.push(sums);
    }
    return moments[last];
  }
}

function samplesOf(fits: readonly Fit[]): Sample[] {
  const samples: Sample[] = [];
  for (const { from, to, values, noise } of fits) {
    const sizes = chebyshevPoints(from, to);
    for (let j = CHEBYSHEV_DEGREE; j >= 0; j--)
      samples.push({ size: sizes[j], tail: values[j], noise: FIT * Math.abs(values[j]) + 10 * noise });
  }
  return samples;
}

/** The points include each panel's ends, and the function is monotone, so no step of it can hide between them. */
function fitPolynomials(
  tail: (x: number) => number,
  cap: number,
  kinks: readonly number[],
  noiseAt: (x: number) => number,
): Fit[] {
  const panel = (from: number, to: number): Fit => {
    const values = chebyshevPoints(from, to).map(tail);
    const series = seriesThrough(values);
    const error = Math.abs(series[CHEBYSHEV_DEGREE]) + Math.abs(series[CHEBYSHEV_DEGREE - 1]);
    return {
      from,
      to,
      series,
      top: values[CHEBYSHEV_DEGREE],
      bottom: values[0],
      error,
      noise: noiseAt(from),
      values,
    };
  };
  // Laws change on the scale of the size itself, so the first panels halve until they are inside the bulk.
  const [octaves, half] = [[] as number[], tail(0) / 2];
  for (let x = 2 ** Math.floor(Math.log2(cap)); tail(x) < half && x > 1e-300; x /= 2) octaves.push(x);
  const first = intervalsBetween(edgesBetween(0, cap, [...octaves, ...kinks]));
  const panels = new Panels(
    { nearWorst: 0, panel },
    first.map(({ from, to }) => panel(from, to)),
    MOST_PANELS,
  );
  const excesses = (): number[] => {
    const area = panels.list.reduce((total, { from, to, bottom }) => total + (to - from) * bottom, 0);
    return panels.list.map(({ from, to, top, error, noise }) => {
      const isNarrow = to - from < 1e-3 * to || from === 0;
      const allowed = FIT * top + noise + (isNarrow ? (AREA_FIT * area) / (to - from) : 0);
      return error > allowed ? 1 : 0;
    });
  };
  while (panels.refine(excesses(), 0));
  return panels.list;
}
