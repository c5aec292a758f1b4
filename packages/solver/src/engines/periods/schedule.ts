// The dates on which ruin can be seen, and the periods between them.
import { lawOf } from "../../laws/distributions";
import { variesInTime } from "../../laws/time/varying";
import { areYearly, type Arrivals } from "../../model/arrivals";
import type { LineClaims } from "../../model/claims";
import { checkCount, checkStepOf, DATE_ROUNDING } from "../../model/ruin-check";
import { asWholeNumber } from "../../numerics/common-unit";
import { sum } from "../../numerics/lists";
import { memoPerObject } from "../../numerics/memo";
import { timesInside } from "../../laws/time/course";
import { linesOf, steadyClaims } from "../../process/claim-stream";
import { yearOf } from "../../process/covers";
import { incomeOf } from "../../process/income";
import { isConstant } from "../../process/net-profit";
import type { Process } from "../../process/process";

export interface Stretch {
  readonly from: number;
  readonly date: number;
  /** Stretches with the same key have the same law of their total. */
  readonly key: string;
}

/** The time from one check to the next. */
export interface Period extends Stretch {
  /** The premium that the check sees, less what the one before saw. */
  readonly income: number;
  /** How far into a cell of the grid the surplus lies at the check, where it is known. */
  readonly offset?: number;
}

/** Each takes a convolution on every grid. With more, a simulation is quicker. */
const MOST_DATES = 5000;
/** Claims on set dates whose law varies each take a transform of their own. */
const MOST_SET_CLAIMS = 500;
/** Where claims vary, each line holds some 30 kB of laws for each period, and under a yearly count for each year. */
const MOST_VARYING = 2000;

/** The wait between claims that come on set dates. */
export function setWait(arrivals: Arrivals): number | undefined {
  const wait = arrivals.kind === "renewal" ? lawOf(arrivals.wait) : undefined;
  return wait && isConstant(wait) ? wait.quantile(1) : undefined;
}

/** How many such claims have come by a time. */
export function claimsBy(wait: number, time: number): number {
  return Math.floor((time / wait) * (1 + DATE_ROUNDING));
}

interface Check {
  readonly date: number;
  readonly received: number;
}

const TOO_MANY = `ruin can be seen on more than ${MOST_DATES.toLocaleString("en")} dates`;

export const SPLITS_COVERS = "a check falls within a year, whose parts are tied by the yearly terms";

/** Whether ruin comes on the dates themselves. Otherwise it is only sure to have come by then. */
export function isRuinOnDates(process: Process): boolean {
  return checkStepOf(process) !== undefined || linesOf(process).every(({ arrivals }) => setWait(arrivals));
}

/** The checks up to a finite horizon above 0, or why there are no such, as a clause. */
function checksOf(process: Process, horizon: number): Check[] | string {
  const [income, step] = [incomeOf(process, horizon), checkStepOf(process)];
  const waits = linesOf(process).map(({ arrivals }) => setWait(arrivals));
  const on = (dates: number[]): Check[] => dates.map((date) => ({ date, received: income.onDate(date) }));
  const multiples = (of: number, count: number): number[] =>
    Array.from({ length: count }, (_, k) => Math.min((k + 1) * of, horizon));
  if (step !== undefined)
    return checkCount(step, horizon) > MOST_DATES ? TOO_MANY : on(multiples(step, checkCount(step, horizon)));
  if (waits.every((wait) => wait !== undefined)) {
    if (waits.some((wait) => claimsBy(wait, horizon) > MOST_DATES))
      return income.at(horizon) === 0 ? on([horizon]) : TOO_MANY;
    const dates = waits.flatMap((wait) => multiples(wait, claimsBy(wait, horizon)));
    return on(dates.length > 0 ? timesInside(dates, 0, Infinity) : [horizon]);
  }
  // Between two instalments the surplus only falls, so it is lowest just before the next.
  if (income.pieces.some(({ shape }) => shape !== "flat"))
    return "the surplus is watched all the time, and the premium does not come in instalments";
  if (waits.some(Boolean) && income.at(horizon) > 0) return "a claim can fall on the date of an instalment";
  return income.pieces.map(({ end, from }) => ({ date: end, received: from }));
}

/** Incomes that differ by no more than this share of all that has come in are one income, rounded twice. */
const SAME_INCOME = 8 * Number.EPSILON;

/**
 * The periods up to a finite horizon above 0, or why it has none, as a clause. A check that no premium follows tells
 * nothing that the next does not, and is left out unless `keepsAll`.
 */
export function periodsOf(process: Process, horizon: number, keepsAll: boolean = false): Period[] | string {
  const lines = linesOf(process);
  if (lines.some(({ arrivals }) => arrivals.kind === "renewal" && !setWait(arrivals)))
    return "the waits are a renewal process, and not constant";
  const all = checksOf(process, horizon);
  if (typeof all === "string") return all;
  const checks = all.filter(({ received }, i) => keepsAll || all[i + 1]?.received !== received);
  if (checks.length > MOST_DATES) return TOO_MANY;
  const splitsAYear = checks.slice(0, -1).some(({ date }) => asWholeNumber(date) === undefined);
  if (splitsAYear && lines.some(({ arrivals }) => areYearly(arrivals)))
    return "a check falls within a year, whose parts are tied by the year's count";
  if (splitsAYear && process.covers) return SPLITS_COVERS;
  if (process.covers && horizon > MOST_DATES)
    return `the yearly covers run for more than ${MOST_DATES.toLocaleString("en")} years`;

  const kinds = kindsOf(process);
  if (kinds.some(({ wait, varies }) => wait && varies && claimsBy(wait, horizon) > MOST_SET_CLAIMS))
    return `more than ${MOST_SET_CLAIMS} claims come on set dates, each with a law of its own`;
  const stretchesOf = (line: LineClaims): number =>
    steadyClaims(line)
      ? 0
      : Math.max(checks.length, areYearly(line.arrivals) || process.covers ? horizon : 0);
  if (sum(lines.map(stretchesOf)) > MOST_VARYING)
    return `the lines whose claims vary have more than ${MOST_VARYING.toLocaleString("en")} periods among them`;
  let income = NaN;
  return checks.map(({ date, received }, i) => {
    const { date: from = 0, received: before = 0 } = checks[i - 1] ?? {};
    if (!(Math.abs(received - before - income) <= SAME_INCOME * received)) income = received - before;
    const key = process.covers ? keyOfYears(yearsOf(process, { from, date })) : keyOf(kinds, from, date);
    return { from, date, key, income };
  });
}

interface LineKind {
  readonly wait?: number;
  readonly varies: boolean;
}

const kindsOf = memoPerObject((process: Process): LineKind[] =>
  linesOf(process).map((line) => ({ wait: setWait(line.arrivals), varies: variesInTime(line) })),
);

function keyOf(kinds: readonly LineKind[], from: number, date: number): string {
  const keys = kinds.map(({ wait, varies }) =>
    varies
      ? `${from}-${date}`
      : wait
        ? claimsBy(wait, date) - claimsBy(wait, from)
        : (date - from).toPrecision(12),
  );
  return [...new Set(keys)].length === 1 ? String(keys[0]) : keys.join();
}

/** The years of a period under covers, which starts with one. The last may be only a part. */
export function yearsOf(process: Process, period: Omit<Stretch, "key">): Stretch[] {
  const priced = Math.max(
    1,
    ...(process.covers ?? []).map(({ initialPremiums = [] }) => initialPremiums.length),
  );
  const first = Math.round(period.from);
  return Array.from({ length: yearOf(period.date) - first + 1 }, (_, k) => {
    const [from, date] = [first + k, Math.min(first + k + 1, period.date)];
    return {
      from,
      date,
      key: `${keyOf(kindsOf(process), from, date)} at price ${Math.min(from, priced - 1)}`,
    };
  });
}

function keyOfYears(years: readonly Stretch[]): string {
  const keys = years.map(({ key }) => key);
  return keys.length > 1 && new Set(keys).size === 1 ? `${keys.length} of ${keys[0]}` : keys.join(";");
}
