import { lawOf, type Distribution, type Law } from "../laws/distributions";
import { courseOf, edgeAt, legAt, tilesOf, type Leg } from "../laws/time/course";
import { encloseAt } from "../laws/time/enclosure";
import { compileFormula } from "../laws/time/evaluate";
import { valueOnDate } from "../laws/time/on-date";
import { compileData, expressionsIn } from "../laws/time/varying";
import { memo } from "../numerics/memo";
import { plainClaims, type ClaimStream } from "./claim-stream";

/** A stretch of time [start, end) inside which every parameter of the claims is smooth. */
export interface ClaimPeriod {
  readonly start: number;
  readonly end: number;
  readonly isSteady: boolean;
  /** At `start` and `end`, it is the limit from inside. */
  lawAt(time: number): Law;
  /** The share by which rounding may move a parameter. */
  roundingAt(time: number): number;
}

/** The periods that tile a finite horizon above 0. */
export function claimPeriods(model: Pick<ClaimStream, "claims">, horizon: number): ClaimPeriod[] {
  const claims = plainClaims(model);
  const courses = new Map(
    expressionsIn(claims).map(({ expression }) => [expression, courseOf(expression, horizon)]),
  );
  const starts = [...courses.values()].flat().map(({ start }) => start);
  return tilesOf(starts, horizon).map(({ start, middle, end }) => {
    const isSteady = [...courses.values()].every((legs) => legAt(legs, middle).level !== undefined);
    let specAt: ((time: number) => Distribution) | undefined;
    let steadyLaw: Law | undefined;
    const lawAt = (time: number): Law => {
      specAt ??= compileData<Distribution>(claims, (expression) =>
        compileFormula(legAt(courses.get(expression) ?? [], middle).formula),
      );
      return isSteady ? (steadyLaw ??= lawOf(specAt(middle))) : lawOf(specAt(time));
    };
    const roundingAt = (time: number): number =>
      Math.max(...[...courses.values()].map((legs) => roundingOf(legAt(legs, middle), time)));
    return { start, end, isSteady, lawAt, roundingAt };
  });
}

/** As a share of the leg's size, and not of a value that may be passing through 0. */
function roundingOf({ formula, extrema }: Leg, time: number): number {
  const { low, high } = encloseAt(formula, time);
  const size = Math.max(-low, high, ...extrema.slice(0, 2).map(({ value }) => Math.abs(value)));
  return high - low < size ? (high - low) / size : 0;
}

/**
 * The law of a claim at each time up to a finite horizon above 0. Where claims `fallOnDates`, one on a jump of a
 * parameter has the value that the expression has there.
 */
export function lawByTime(
  model: Pick<ClaimStream, "claims">,
  horizon: number,
  fallOnDates: boolean,
): (time: number) => Law {
  const periods = claimPeriods(model, horizon);
  const lawOnDate = memo((date: number) => lawOf(claimsOnDate(model, date)), {
    capacity: periods.length + 1,
  });
  return (time) => {
    const date = fallOnDates ? edgeAt(periods, time) : undefined;
    return date === undefined ? legAt(periods, time).lawAt(Math.min(time, horizon)) : lawOnDate(date);
  };
}

export function claimsOnDate(model: Pick<ClaimStream, "claims">, date: number): Distribution {
  return compileData<Distribution>(
    plainClaims(model),
    (expression) => (time) => valueOnDate(expression, time),
  )(date);
}
