// The total that a cover's yearly terms look at. What they pay is a sum of stop-loss premiums of that total.
import { laterBy, variesInTime } from "../../laws/time/varying";
import { areYearly } from "../../model/arrivals";
import { isGapRule, type LineClaims } from "../../model/claims";
import { NO_PREMIUM } from "../../model/premium";
import { lawOf } from "../../laws/distributions";
import { asWholeNumber } from "../../numerics/common-unit";
import { withoutReinstatementPremiums, type Band } from "../covers";
import { isConstant } from "../net-profit";
import type { NetModel } from "../process";
import { claimsOfAll } from "../rewrites/join-lines";
import type { Accounts, Placement } from "./accounts";

/** The first `share` of a year, of which the first is number 0. */
export interface Spell {
  readonly year: number;
  readonly share: number;
}

/** Whether a line's claims in a year have the law that they would have if time began with that year. */
function startsAfresh({ arrivals, claims }: LineClaims): boolean {
  if (isGapRule(claims)) return false;
  if (arrivals.kind !== "renewal") return arrivals.kind === "poisson" || areYearly(arrivals);
  const wait = lawOf(arrivals.wait);
  return isConstant(wait) && asWholeNumber(1 / wait.mean) !== undefined;
}

/** Whether every year brings the covers claims of the same law. */
export function hasAlikeYears({ followed }: Pick<Accounts, "followed">): boolean {
  return followed.every(({ incoming }) => incoming.every(startsAfresh) && !variesInTime(incoming));
}

/** Lines as a process without premium, under `covers`. */
export function totalOfLines(lines: readonly LineClaims[], covers: Placement["covers"] = []): NetModel {
  const covered = covers.length > 0 ? { covers: withoutReinstatementPremiums(covers) } : {};
  return { ...claimsOfAll(lines, covered, false), premium: NO_PREMIUM, capital: 0 };
}

/** The lines with one year as their first. Undefined if the years before bear on it. */
export function fromYear(lines: readonly LineClaims[], year: number): readonly LineClaims[] | undefined {
  return year === 0 ? lines : lines.every(startsAfresh) ? laterBy(lines, year) : undefined;
}

/** For a layer or a stop loss. Undefined where no process has that total. */
export function totalFacing(
  { treaty, incoming, ceded, covers }: Placement,
  year: number,
): NetModel | undefined {
  if (treaty.kind !== "stop_loss" && covers.length > 0) return undefined;
  const lines = fromYear(treaty.kind === "stop_loss" ? incoming : ceded, year);
  return lines && totalOfLines(lines, covers);
}

/** The weight of the stop-loss premium at each retention, in the mean of what a total has in the bands. */
export function weightsOf(bands: readonly (Band & { readonly rate?: number })[]): Map<number, number> {
  const weights = new Map<number, number>();
  for (const { from, width, rate = 1 } of bands) {
    weights.set(from, (weights.get(from) ?? 0) + rate);
    weights.set(from + width, (weights.get(from + width) ?? 0) - rate);
  }
  return new Map([...weights].filter(([retention, weight]) => retention < Infinity && weight !== 0));
}
