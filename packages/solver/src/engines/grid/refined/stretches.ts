import { TIE } from "../../../numerics/common-unit";
import type { Income, IncomePiece } from "../../../process/income";

/** A piece of the income, and how the coarsest grid treats it. Each finer grid divides `span` and multiplies `parts`. */
export interface Stretch extends IncomePiece {
  /**
   * A `ramp` rises by `parts` spans, and is stepped through a span at a time. What rises too little or too
   * unevenly for that is taken as `piecewiseFlat`: `parts` flat stairs of equal length.
   */
  readonly kind: "ramp" | "piecewiseFlat" | "flat";
  readonly span: number;
  readonly parts: number;
  /** Fewer than usual, for a flat that is a small part of a period in which the claims change smoothly. */
  readonly slices?: number;
}

/** A rise under this share of the wanted span would make the grid too fine. */
export const LEAST_RISE = 1 / 8;

const STAIRS_IN_A_CURVED_SPAN = 4;
/** On the coarsest grid, claims that vary are held steady on this many parts of each stretch that is not a short flat. */
const SLICES = 3;
/** The times of a span are uneven if their third differences exceed this share of its duration. */
const UNEVEN = 0.02;

/** Gives each piece a span near `wanted` that fits its rise, or the `shared` span if one fits them all. */
export function stretchesOf(income: Income, wanted: number, shared?: number): Stretch[] {
  let span = shared ?? wanted;
  return income.pieces.flatMap((piece): Stretch[] => {
    const rise = piece.to - piece.from;
    if (piece.shape === "flat" || rise === 0) return [{ ...piece, kind: "flat", span, parts: 1 }];
    if (shared === undefined && rise < LEAST_RISE * wanted) {
      return [
        {
          ...piece,
          kind: "piecewiseFlat",
          span,
          parts: piece.shape === "curved" ? STAIRS_IN_A_CURVED_SPAN : 1,
        },
      ];
    }
    const parts = shared === undefined ? Math.ceil(rise / wanted - 1e-9) : Math.round(rise / shared);
    // Pieces whose rises differ only by rounding keep the very same span, and so share their claims.
    if (shared === undefined && Math.abs(rise / parts - span) > TIE * span) span = rise / parts;
    const ramp: Stretch = { ...piece, kind: "ramp", span, parts };
    return piece.shape === "curved" ? separateUneven(ramp, income) : [ramp];
  });
}

/** Instalments cut a period between two of the claims' `breaks` into many flats, which then share its slices. */
export function sharingSlices(stretches: readonly Stretch[], breaks: readonly number[]): Stretch[] {
  const horizon = stretches[stretches.length - 1].end;
  return stretches.map((stretch) => {
    if (stretch.kind !== "flat") return stretch;
    const middle = (stretch.start + stretch.end) / 2;
    const period =
      (breaks.find((time) => time > middle) ?? horizon) - (breaks.findLast((time) => time < middle) ?? 0);
    return { ...stretch, slices: Math.ceil((SLICES * (stretch.end - stretch.start)) / period - TIE) || 1 };
  });
}

/** The times at which a ramp has risen by 0, 1, ..., `steps` equal amounts. */
export function rampTimes(ramp: Stretch, income: Income, steps: number): Float64Array {
  const times = new Float64Array(steps + 1);
  for (let k = 1; k < steps; k++) {
    const time = income.timeToReach(ramp.from + ((ramp.to - ramp.from) * k) / steps);
    times[k] = Math.min(Math.max(time, ramp.start), ramp.end);
  }
  times[0] = ramp.start;
  times[steps] = ramp.end;
  return times;
}

/** Where a curve levels off, time is not smooth in the income, and steps of one span would converge slowly. */
function separateUneven(ramp: Stretch, income: Income): Stretch[] {
  const times = rampTimes(ramp, income, 4 * ramp.parts);
  const isUneven = (part: number): boolean => {
    const [a, b, c, d, e] = times.subarray(4 * part, 4 * part + 5);
    return Math.max(Math.abs(d - 3 * c + 3 * b - a), Math.abs(e - 3 * d + 3 * c - b)) > UNEVEN * (e - a);
  };
  const levelAt = (part: number): number => ramp.from + ((ramp.to - ramp.from) * part) / ramp.parts;
  const stretches: Stretch[] = [];
  for (let first = 0, next = 1; first < ramp.parts; first = next++) {
    const uneven = isUneven(first);
    while (!uneven && next < ramp.parts && !isUneven(next)) next++;
    stretches.push({
      ...ramp,
      start: times[4 * first],
      end: times[4 * next],
      from: levelAt(first),
      to: levelAt(next),
      kind: uneven ? "piecewiseFlat" : "ramp",
      parts: uneven ? STAIRS_IN_A_CURVED_SPAN : next - first,
    });
  }
  return stretches;
}

/**
 * The ramps and flats that stand for the stretches on a grid `factor` times finer. Claims that vary are held steady
 * on each, so then the stretches get shorter with the span too.
 */
export function refineStretches(
  stretches: readonly Stretch[],
  income: Income,
  factor: number,
  claimsVary: boolean,
): Stretch[] {
  return stretches.flatMap((stretch): Stretch[] => {
    const finer = { ...stretch, span: stretch.span / factor, parts: stretch.parts * factor };
    if (stretch.kind === "piecewiseFlat") return stairsOf(finer, income);
    if (!claimsVary) return [finer];
    return stretch.kind === "flat"
      ? stairsOf({ ...finer, parts: (stretch.slices ?? SLICES) * factor }, income)
      : slicesOf(finer, income, Math.min(stretch.parts, SLICES), factor);
  });
}

function stairsOf({ start, end, to, span, parts }: Stretch, income: Income): Stretch[] {
  const timeAt = (part: number): number => start + ((end - start) * part) / parts;
  return Array.from({ length: parts }, (_, k) => {
    // Simpson's average of the income over the stair, which also serves where the curve is vertical.
    const atEnd = k === parts - 1 ? to : income.at(timeAt(k + 1));
    const level = (income.at(timeAt(k)) + 4 * income.at(timeAt(k + 0.5)) + atEnd) / 6;
    return {
      kind: "flat",
      shape: "flat",
      start: timeAt(k),
      end: timeAt(k + 1),
      from: level,
      to: level,
      span,
      parts,
    };
  });
}

/** Cuts a ramp into `coarse` nearly equal parts, the same on every grid, and each of those into `factor` equal ones. */
function slicesOf(ramp: Stretch, income: Income, coarse: number, factor: number): Stretch[] {
  const times = rampTimes(ramp, income, ramp.parts);
  const levelAt = (step: number): number => ramp.from + ((ramp.to - ramp.from) * step) / ramp.parts;
  const cut = (part: number): number => Math.floor((part * ramp.parts) / (factor * coarse));
  return Array.from({ length: coarse * factor }, (_, k) => {
    const part = Math.floor(k / factor);
    const parts = cut(part + 1) - cut(part);
    const first = factor * cut(part) + (k % factor) * parts;
    return {
      ...ramp,
      start: times[first],
      end: times[first + parts],
      from: levelAt(first),
      to: levelAt(first + parts),
      parts,
    };
  });
}

/** A linear piece from 0, as a ramp of the given span that goes on at the same rate for `steps` steps. */
export function wholeSteps(
  piece: IncomePiece,
  span: number,
  steps: number = Math.ceil(piece.to / span),
): Stretch {
  return {
    ...piece,
    kind: "ramp",
    span,
    parts: steps,
    to: steps * span,
    end: (piece.end * steps * span) / piece.to,
  };
}

/** Whether the income stays near one level for most of a stretch, as against merely passing through a slow spot. */
export function isNearlyLevel(stretch: Stretch, income: Income): boolean {
  if (stretch.kind === "ramp") return false;
  if (stretch.shape !== "curved" || stretch.to - stretch.from < LEAST_RISE * stretch.span) return true;
  const times = rampTimes(stretch, income, 16);
  return times.some((time, k) => k > 0 && time - times[k - 1] > 0.6 * (stretch.end - stretch.start));
}
