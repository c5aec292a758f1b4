// The premium and the rate of claims, as polynomials over periods of real time.
import { courseOf, edgeAt, legAt, timesInside } from "../../../laws/time/course";
import type { TimeFunction } from "../../../laws/time/evaluate";
import { expressionsIn } from "../../../laws/time/varying";
import { CHEBYSHEV_DEGREE, chebyshevPoints, seriesThrough, sumSeries } from "../../../numerics/chebyshev";
import { memo } from "../../../numerics/memo";
import { claimPeriods } from "../../../process/claim-periods";
import { expectedCount, streamBreaks } from "../../../process/claim-stream";
import { incomeOf } from "../../../process/income";
import type { Process } from "../../../process/process";

/** A stretch of time in which the law of the claims is smooth, and keeps its order of size. */
export interface Era {
  readonly start: number;
  readonly end: number;
  readonly isSteady: boolean;
}

/** A stretch of time in which the premium, the rate and the law of the claims are all smooth. */
export interface Period {
  readonly start: number;
  readonly end: number;
  /** The premium that is paid at once at its start. */
  readonly lump: number;
  /** Whether no premium comes inside it. */
  readonly isFlat: boolean;
  /** Whether no claim can come in it. Its premium is then as good as paid at its start, and is counted so. */
  readonly isQuiet: boolean;
  /** Whether a formula changes at its end. Elsewhere the book is smooth across it. */
  readonly endsInCorner: boolean;
  readonly era: Era;
  /** How far the polynomials may be from the premium and the count of claims by any time in it. */
  readonly misfit: { readonly premium: number; readonly count: number };
  readonly premiumRate: TimeFunction;
  readonly claimRate: TimeFunction;
}

/** The share of a running total by which a polynomial may miss it. It ends the halving toward a root such as sqrt(t). */
const FIT = 1e-12;
const ROUNDING = 16 * Number.EPSILON;
/** Each period takes at least six steps in all, so this many take about a second. */
export const MOST_PERIODS = 400;
/** A polynomial of low degree follows claims that grow or shrink by this factor. So many halvings reach that for all but a root. */
const [MOST_GROWTH, MOST_HALVINGS] = [4, 5];

/** They tile the horizon. Undefined where that takes too many. */
export function periodsOf(
  { premium, arrivals, claims }: Process,
  horizon: number,
): readonly Period[] | undefined {
  return knownPeriods({ premium, arrivals, claims }, horizon);
}

const knownPeriods = memo(cutIntoPeriods);

function cutIntoPeriods(process: Process, horizon: number): Period[] | undefined {
  const income = incomeOf(process, horizon);
  const countBy = expectedCount(process, horizon);
  const [premium, count] = [income.at(horizon), countBy(horizon)];
  const periods: Period[] = [];
  const eras = erasOf(process, horizon);
  const breaks = [...streamBreaks(process, horizon), ...eras.map(({ start }) => start)];
  const courses = expressionsIn(process).map(({ expression }) => courseOf(expression, horizon));
  let [received, isStuck] = [0, false];
  for (const piece of income.pieces) {
    const paid = (time: number): number =>
      time <= piece.start ? piece.from : time >= piece.end ? piece.to : income.at(time);
    const cover = (start: number, end: number): void => {
      if (isStuck || periods.length > MOST_PERIODS) return;
      const [paying, coming] = [slopeOf(paid, start, end), slopeOf(countBy, start, end)];
      const middle = start + (end - start) / 2;
      if (paying.misfit > FIT * premium || coming.misfit > FIT * count) {
        isStuck = !(start < middle && middle < end);
        cover(start, middle);
        return cover(middle, end);
      }
      // Less than this is the rounding of two formulas that meet.
      const least = ROUNDING * paid(end);
      const lump = start === piece.start && piece.from - received > least ? piece.from - received : 0;
      const isQuiet = countBy(end) === countBy(start);
      const isFlat = isQuiet || paid(end) - paid(start) <= least;
      const endsInCorner = courses.some((legs) => edgeAt(legs, end) !== undefined);
      periods.push({
        start,
        end,
        lump: lump + (isQuiet ? paid(end) - paid(start) : 0),
        isFlat,
        isQuiet,
        endsInCorner,
        era: legAt(eras, middle),
        misfit: { premium: paying.misfit + least, count: coming.misfit },
        premiumRate: paying.at,
        claimRate: coming.at,
      });
    };
    const edges = [piece.start, ...timesInside(breaks, piece.start, piece.end), piece.end];
    for (let i = 1; i < edges.length; i++) cover(edges[i - 1], edges[i]);
    received = piece.to;
  }
  return isStuck || periods.length > MOST_PERIODS ? undefined : periods;
}

function erasOf({ claims }: Process, horizon: number): Era[] {
  const breaks = streamBreaks({ arrivals: { kind: "poisson", rate: 1 }, claims }, horizon);
  return claimPeriods({ claims }, horizon).flatMap((period) => {
    if (period.isSteady) return [{ start: period.start, end: period.end, isSteady: true }];
    const sizeAt = (time: number): number => {
      const law = period.lawAt(time);
      return law.survival(0) && law.upperQuantile(law.survival(0) / 2);
    };
    const split = (start: number, end: number, halvings: number): Era[] => {
      const [middle, growth] = [start + (end - start) / 2, sizeAt(end) / sizeAt(start)];
      return halvings < MOST_HALVINGS && (growth > MOST_GROWTH || growth < 1 / MOST_GROWTH)
        ? [...split(start, middle, halvings + 1), ...split(middle, end, halvings + 1)]
        : [{ start, end, isSteady: false }];
    };
    const edges = [period.start, ...timesInside(breaks, period.start, period.end), period.end];
    return edges.slice(1).flatMap((end, i) => split(edges[i], end, 0));
  });
}

/** The derivative of the polynomial through a running total, and about how far that polynomial is from the total. */
function slopeOf(total: TimeFunction, start: number, end: number): { at: TimeFunction; misfit: number } {
  const first = total(start);
  const series = seriesThrough(chebyshevPoints(start, end).map((time) => total(time) - first));
  const scale = 2 / (end - start);
  const slopes = new Array<number>(CHEBYSHEV_DEGREE + 2).fill(0);
  for (let k = CHEBYSHEV_DEGREE; k > 0; k--) slopes[k - 1] = slopes[k + 1] + 2 * k * scale * series[k];
  slopes[0] /= 2;
  return {
    at: (time) => sumSeries(slopes, (time - start) * scale - 1),
    misfit: Math.abs(series[CHEBYSHEV_DEGREE]) + Math.abs(series[CHEBYSHEV_DEGREE - 1]),
  };
}
