import type { Entry, Finding, Parameter, Path, Spec } from "../catalog/entry";
import { limitError, methodError, rangeError, under } from "../catalog/findings";
import { atTime, showTime, unusable } from "../checks/time-findings";
import { courseOf } from "../laws/time/course";
import { compileFormula, evaluate } from "../laws/time/evaluate";
import type { Expression } from "../laws/time/expression";
import { FaultError, orFault } from "../laws/time/fault";
import type { TimedValue } from "../laws/time/monotone";
import { valueOnDate } from "../laws/time/on-date";
import { spellCuts } from "../laws/time/spells";
import { expressionsIn, steadyValue, variesInTime } from "../laws/time/varying";
import { fallOnDates } from "../model/arrivals";
import type { PlainClaims } from "../model/claims";
import type { GrossModel } from "../model/risk-model";
import { fixedList } from "../numerics/fixed-list";
import { memo } from "../numerics/memo";
import { integralOf } from "../process/accumulate";
import { claimPeriods, claimsOnDate } from "../process/claim-periods";
import { claimsAt, streamsOf } from "../process/claim-stream";
import { extremeTimes } from "../process/extreme-times";
import { entryFor } from "./catalog";
import { checkAtOneTime } from "./values";

const MAX_VARYING_PARAMETERS = 200;
/** The dates that are checked, which keeps the check quick while typing: monthly jumps for over a century. */
const MOST_DATES = 2000;
/** What rounding leaves of a value that is on its limit, such as sin(pi * t) at a whole t. */
const ROUNDED_ZERO = 1e-12;

type Part = Pick<GrossModel, "premium" | "arrivals" | "claims">;

/** Whether all that varies in time is valid up to the horizon. Without one, only time 0 is looked at. */
export function checkTimeVariation(
  { premium, arrivals, claims }: GrossModel,
  horizon: number | undefined,
): Finding[] {
  // An h(t) has a check of its own.
  const part = { premium: premium.kind === "rate" ? premium : undefined, arrivals, claims };
  if (expressionsIn(part).length === 0) return [];
  const findings = checkUpTo({ part, horizon: horizon === Infinity ? 0 : (horizon ?? 0) });
  if (findings.length > 0 || horizon !== Infinity) return [...findings];

  const varying = [
    variesInTime(part.premium) && "the premium rate",
    variesInTime(arrivals) && "the rate of arrivals",
    variesInTime(claims) && "the distribution of the claims",
  ].find(Boolean);
  if (!varying) return [];
  const message = `No method applies to an infinite horizon, because ${varying} varies in time. Use a finite horizon.`;
  return [methodError(["horizon"], message)];
}

const checkUpTo = memo(
  ({ part, horizon }: { part: Partial<Part> & Pick<Part, "claims" | "arrivals">; horizon: number }) => {
    const expressions = expressionsIn(part);
    if (expressions.length > MAX_VARYING_PARAMETERS) {
      const message = `${expressions.length} parameters vary in time, but at most ${MAX_VARYING_PARAMETERS} may.`;
      return [limitError(["model", "claims"], message)];
    }
    const findings = expressions.flatMap(({ expression, path }) => {
      const checked = orFault(() => checkParameter(expression, ownerOf(part, path), horizon));
      return checked instanceof FaultError
        ? [unusable(checked.fault, path)]
        : checked.map((each) => ({ ...each, path: ["model", ...path] }));
    });
    if (findings.length > 0) return findings;
    const together = orFault(() =>
      streamsOf(part).flatMap(({ claims, path }) => {
        const between = checkTogether(claims, path, horizon);
        return between.length === 0 && fallOnDates(part.arrivals)
          ? checkOnDates(claims, path, horizon)
          : between;
      }),
    );
    return together instanceof FaultError ? [unusable(together.fault, ["claims"])] : together;
  },
);

interface Owner {
  readonly entry: Entry;
  readonly parameter: Parameter;
}

/** The innermost catalog value along a path, and its parameter that the path goes through. */
function ownerOf(data: unknown, path: Path): Owner {
  let owner: Owner | undefined;
  let node = data as Record<string | number, unknown>;
  for (const key of path) {
    const entry = entryFor(node as unknown as Spec);
    const parameter = entry?.parameters.find(({ name }) => name === key);
    if (entry && parameter) owner = { entry, parameter };
    node = node[key] as typeof node;
  }
  return owner as Owner;
}

function checkParameter(expression: Expression, { entry, parameter }: Owner, horizon: number): Finding[] {
  const check = (time: number, value: number): Finding[] =>
    checkAtOneTime(entry, parameter, value).map((finding) => atTime(time, finding));
  const steady = steadyValue(expression);
  if (steady !== undefined) return checkAtOneTime(entry, parameter, steady);
  if (horizon === 0) return check(0, evaluate(expression, 0));

  for (const { start, extrema, level } of courseOf(expression, horizon)) {
    for (const extremum of extrema) {
      const findings = check(extremum.time, butForRounding(extremum, parameter));
      if (findings.length > 0) return findings;
    }
    if (parameter.type === "integer" && level === undefined) {
      const message = `The \`${parameter.name}\` of \`${entry.name}\` changes gradually after t = ${showTime(start)}, but it must be a whole number at all times. Use \`floor\`.`;
      return [rangeError(["model"], message)];
    }
  }
  // The methods need these, and cannot say where a fault in them lies.
  spellCuts(expression, horizon);
  if (entry.category !== "distribution") {
    integralOf(expression, horizon);
    return [];
  }
  // A claim can fall on time 0 or the horizon itself, where the value may not be the limit from inside.
  const valueAt = compileFormula(expression);
  const legs = courseOf(expression, horizon);
  const ends = [legs[0].extrema[0], ...legs[legs.length - 1].extrema.slice(-1)];
  return ends
    .flatMap(({ time, value }) => (valueAt(time) === value ? [] : check(time, valueAt(time))))
    .slice(0, 1);
}

/** A value within rounding of a limit is on it, whether or not the limit is allowed. */
function butForRounding({ value, low, high }: TimedValue, { range = {} }: Parameter): number {
  const limits = [range.above, range.atLeast, range.below, range.atMost];
  return limits.find((limit) => limit !== undefined && low <= limit && limit <= high) ?? value;
}

/** The rules that involve several parameters, each of which is in its range at all times. */
function checkTogether(claims: PlainClaims, path: Path, horizon: number): Finding[] {
  if (expressionsIn(claims).length === 0) return [];
  for (const time of extremeTimes(claims, horizon)) {
    const findings = ownChecks(claimsAt({ claims }, time), ["model", "claims", ...path]);
    if (findings.length > 0)
      return findings.map((each) => (each.code === "parameter-range" ? atTime(time, each) : each));
  }
  return [];
}

/** On the date of a jump, one parameter may have moved while another has not. */
function checkOnDates(claims: PlainClaims, path: Path, horizon: number): Finding[] {
  const varying = expressionsIn(claims);
  if (varying.length === 0 || horizon === 0) return [];
  const inModel = ["model", "claims", ...path];
  for (const { end: date } of claimPeriods({ claims }, horizon).slice(0, MOST_DATES)) {
    const alone = varying.flatMap(({ expression, path: inner }) => {
      const { entry, parameter } = ownerOf(claims, inner);
      const value = valueOnDate(expression, date);
      const rounded = { time: date, value, low: value - ROUNDED_ZERO, high: value + ROUNDED_ZERO };
      const findings = checkAtOneTime(entry, parameter, value);
      const isSound =
        findings.length === 0 ||
        checkAtOneTime(entry, parameter, butForRounding(rounded, parameter)).length === 0;
      return isSound ? [] : findings.map((each) => ({ ...each, path: [...inModel, ...inner] }));
    });
    const findings = alone.length > 0 ? alone : ownChecks(claimsOnDate({ claims }, date), inModel);
    if (findings.length > 0) return findings.map((each) => atTime(date, each));
  }
  return [];
}

/** From the inside out, as an entry's own check relies on its parts. */
function ownChecks(data: unknown, path: Path): Finding[] {
  if (typeof data !== "object" || data === null || fixedList(data)) return [];
  const inner = Object.entries(data).flatMap(([key, part]) =>
    ownChecks(part, [...path, Array.isArray(data) ? Number(key) : key]),
  );
  if (inner.length > 0) return inner;
  const entry = entryFor(data as Spec);
  return under(path, entry?.check?.(data as Spec) ?? []);
}
