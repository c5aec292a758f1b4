// The transform of claims that vary in time, from a few times by interpolation.
import type { ClaimTransform } from "../../../laws/laplace";
import type { Line } from "./line";
import type { Era } from "./periods";

/** A table is settled once its last two Chebyshev coefficients are under this share of its values. */
const FIT = 1e-9;
/** At a jump of a parameter a law may be that of either side, so the ends are moved in by this share of the time. */
const INSIDE = 1e-13;
const LEAST_DEGREE = 4;

/** J at each point of a line, for each law of a table. */
export interface Tabulated {
  readonly re: readonly Float64Array[];
  readonly im: readonly Float64Array[];
}

/** The laws at the Chebyshev points of an era. */
export class LawTable {
  readonly start: number;
  laws: ClaimTransform[] = [];
  /** Whether more laws would change nothing. Atoms that move never settle, as their transform turns ever faster in time. */
  isSettled = false;
  private readonly from: number;
  private readonly to: number;
  private readonly known = new Map<number, ClaimTransform>();

  constructor(
    private readonly era: Era,
    private readonly transformAt: (time: number) => ClaimTransform,
  ) {
    const { start, end, isSteady } = era;
    const margin = isSteady ? (end - start) / 2 : Math.min(INSIDE * end, (end - start) / 4);
    [this.start, this.from, this.to] = [start, start + margin, end - margin];
    this.restart();
  }

  /** Goes back to the fewest laws, so that a new series of levels again shows what more of them change. */
  restart(): void {
    this.isSettled = this.era.isSteady;
    this.take(this.era.isSteady ? 0 : LEAST_DEGREE);
  }

  /** The share of each law in the law at a time, by the barycentric formula (Salzer, 1972). Some are negative. */
  sharesAt(time: number): number[] {
    const degree = this.laws.length - 1;
    if (degree === 0) return [1];
    const terms = this.laws.map((_, i) => alternating(i, degree) / (time - this.timeOf(i, degree)));
    const total = terms.reduce((sum, term) => sum + term, 0);
    return terms.map((term) => (Number.isFinite(total) ? term / total : Number.isFinite(term) ? 0 : 1));
  }

  /** The laws from the last one before a stretch of time to the first one after it. */
  around(from: number, to: number): ClaimTransform[] {
    const degree = this.laws.length - 1;
    return this.laws.filter(
      (_, i) =>
        (i === degree || this.timeOf(i + 1, degree) > from) && (i === 0 || this.timeOf(i - 1, degree) < to),
    );
  }

  /** How far the interpolation may move the mean of a claim. */
  get meanError(): number {
    return lastCoefficients((i) => this.laws[i].mean, this.laws.length - 1);
  }

  /** The most that the fit to a law moves it, with the interpolation once that is settled and no level changes it. */
  get misfit(): number {
    return (this.isSettled ? this.meanError : 0) + Math.max(...this.laws.map(({ misfit }) => misfit));
  }

  /** Takes more laws first, until the table is settled on this line or has the given degree. */
  along(line: Line, mostDegree: number): Tabulated {
    const columns = new Map<ClaimTransform, [Float64Array, Float64Array]>();
    for (;;) {
      const found = this.laws.map((law) => {
        if (!columns.has(law)) columns.set(law, law.along(line.damping, line.frequencies));
        return columns.get(law) as [Float64Array, Float64Array];
      });
      const values = { re: found.map(([re]) => re), im: found.map(([, im]) => im) };
      this.isSettled = this.laws.length === 1 || this.fits(values);
      if (this.isSettled || this.laws.length > mostDegree) return values;
      this.take(2 * (this.laws.length - 1));
    }
  }

  private take(degree: number): void {
    this.laws = Array.from({ length: degree + 1 }, (_, i) => {
      const time = this.timeOf(i, degree || 1);
      if (!this.known.has(time)) this.known.set(time, this.transformAt(time));
      return this.known.get(time) as ClaimTransform;
    });
  }

  private fits({ re, im }: Tabulated): boolean {
    const degree = this.laws.length - 1;
    if (this.meanError > FIT * Math.max(...this.laws.map(({ mean }) => mean))) return false;
    return re[0].every((_, j) => {
      const size = Math.hypot(re[0][j], im[0][j], re[degree][j], im[degree][j]);
      return (
        lastCoefficients((i) => re[i][j], degree) + lastCoefficients((i) => im[i][j], degree) <= FIT * size
      );
    });
  }

  private timeOf(index: number, degree: number): number {
    return this.from + (this.to - this.from) * Math.sin((Math.PI * index) / (2 * degree)) ** 2;
  }
}

function alternating(index: number, degree: number): number {
  return (index % 2 === 0 ? 1 : -1) * (index % degree === 0 ? 0.5 : 1);
}

/** The sizes of the two highest coefficients of the polynomial with these values at the Chebyshev points. */
function lastCoefficients(valueAt: (index: number) => number, degree: number): number {
  if (degree === 0) return 0;
  let [last, before] = [0, 0];
  for (let i = 0; i <= degree; i++) {
    const term = alternating(i, degree) * valueAt(i);
    last += term;
    before += term * Math.cos((Math.PI * i) / degree);
  }
  return (Math.abs(last) + 2 * Math.abs(before)) / degree;
}
