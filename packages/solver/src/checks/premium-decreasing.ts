import type { Finding, Path } from "../catalog/entry";
import { limitError } from "../catalog/findings";
import { evaluate } from "../laws/time/evaluate";
import type { Expression } from "../laws/time/expression";
import { FaultError, MAX_PIECES, MAX_STEPS, orFault, type Fault } from "../laws/time/fault";
import { roundTimeBetween } from "../laws/time/times";
import type { GrossModel } from "../model/risk-model";
import { formatApart, formatNumber } from "../numerics/format";
import { scheduledIncome } from "../process/schedule";

export const SCHEDULE_PATH: Path = ["model", "premium", "h"];

/** How far to look when there is no horizon. Only a fault that starts at time 0 counts then. */
export const FIRST_MOMENTS = 1e-3;

/** How far to look under an infinite horizon. No method takes one with an h(t) that is not a straight line. */
export const LONG_RUN = 1000;

export function checkPremiumDecreasing(model: GrossModel, horizon: number | undefined): Finding[] {
  if (model.premium.kind !== "schedule") return [];
  const fault = faultOf(model.premium.h, horizon);
  if (fault) return [report(fault)];
  if (model.capital >= 0 && model.capital < Infinity) return [];
  if (!(model.capital < 0)) return [report({ kind: model.capital > 0 ? "infinite" : "undefined", time: 0 })];
  const found = `h(t) is negative at t = 0, where it is ${formatNumber(model.capital)}.`;
  return [error(`${found} h(0) is the capital, which must be 0 or more.`)];
}

/** Whether the capital is the h(0) of a well-formed schedule, so that a fault in it belongs to h(t). */
export function capitalIsFromSchedule({ capital, premium }: GrossModel): boolean {
  return premium.kind === "schedule" && Object.is(capital, evaluate(premium.h, 0));
}

function faultOf(h: Expression, horizon: number | undefined): Fault | undefined {
  const reach = horizon === Infinity ? LONG_RUN : (horizon ?? FIRST_MOMENTS);
  const analysis = orFault(() => scheduledIncome(h, reach));
  if (!(analysis instanceof FaultError)) return undefined;
  const { fault } = analysis;
  if (horizon !== undefined && horizon < Infinity) return fault;
  const time = "time" in fault ? fault.time : "start" in fault ? fault.start : undefined;
  return time === 0 || (time !== undefined && horizon === Infinity) ? fault : undefined;
}

function report(fault: Fault): Finding {
  const rule = "It is the capital plus all premium received by time t, so it must";
  const advice = "Shorten the horizon, or write h(t) more simply.";
  switch (fault.kind) {
    case "falls":
      return error(`${describeFall(fault.start, fault.end, fault.drop)} ${rule} never decrease.`);
    case "undefined":
    case "infinite": {
      const found = `h(t) is ${fault.kind} at t = ${formatNumber(fault.time, 10)}.`;
      return error(`${found} ${rule} be a finite number up to the horizon.`);
    }
    case "too-many-pieces": {
      const found = `h(t) has more than ${MAX_PIECES.toLocaleString("en")} break points up to the horizon.`;
      return limitError(SCHEDULE_PATH, `${found} ${advice}`);
    }
    case "too-many-steps": {
      const found = `h(t) could not be shown never to decrease in ${MAX_STEPS.toLocaleString("en")} steps.`;
      return limitError(SCHEDULE_PATH, `${found} ${advice}`);
    }
  }
}

function describeFall(start: number, end: number, drop: number): string {
  if (start === end) return `h(t) steps down by ${formatNumber(drop, 4)} at t = ${formatNumber(start, 10)}.`;
  const time = formatNumber(roundTimeBetween(start, end), 17);
  const stretch = `from t = ${formatApart(start, end)} to t = ${formatApart(end, start)}`;
  return `h(t) is falling at t = ${time}: it loses ${formatNumber(drop, 4)} ${stretch}.`;
}

function error(message: string): Finding {
  return { code: "premium-decreasing", severity: "error", message, path: SCHEDULE_PATH };
}
