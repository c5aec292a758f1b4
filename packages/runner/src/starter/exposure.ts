// Over how many years the claims were collected. A file says only when the first and the last of them fell.
import { isoDay, type DateColumn, type DateUnit } from "@ruin/data";
import { figure } from "./source-text";

/** A year is taken as whole if fewer claims than this were due in its empty part. None come once in 150 times. */
const MOST_CLAIMS_DUE = 5;
/** Nor do any come over the holidays, where claims are dated by an office. In years. */
const HOLIDAYS = 7 / 365;
/** A date stands for a period, of which a year has this many. */
const PERIODS: Record<DateUnit, number> = { day: 365, month: 12, quarter: 4, year: 1 };
/** Rates that differ by this factor, and by this many standard errors of a Poisson count, are worth a remark. */
const TREND = { factor: 1.5, standardErrors: 4 };
/** A spell without claims that takes up this share of the time, and in which this many were due, may be a mistyped year. */
const SILENCE = { share: 0.25, claimsDue: 10 };
/** Whole calendar years are worth a remark where this share of them lies before the first claim or after the last. */
const DOUBTFUL_ENDS = 0.1;

export interface Exposure {
  /** The years as an expression in `when`, so that they follow the file as it grows. */
  readonly expression: string;
  /** Sentences for a comment. */
  readonly remarks: readonly (string | false)[];
}

/** Undefined where the dates span no time, as the date of an export does not. */
export function exposureOf({ values, first, last, unit }: DateColumn): Exposure | undefined {
  if (first === last && unit === "day") return undefined;
  const dates = Float64Array.from(values).sort();
  const [earliest, latest] = [dates[0], dates[dates.length - 1]];
  const [firstYear, lastYear] = [Math.floor(earliest), Math.floor(latest)];
  const closing = latest + 1 / PERIODS[unit];
  // In a few claims that lie close together, an empty rest of the year is no chance.
  const isChance = (empty: number): boolean =>
    empty <= HOLIDAYS || (empty * dates.length) / (closing - earliest) < MOST_CLAIMS_DUE;
  const [isFirstWhole, isLastWhole] = [isChance(earliest - firstYear), isChance(lastYear + 1 - closing)];
  const [start, end] = [isFirstWhole ? firstYear : earliest, isLastWhole ? lastYear + 1 : closing];
  const years = `${figure(end - start)} ${end - start === 1 ? "year" : "years"}`;
  const parts = [...new Set([isFirstWhole ? [] : firstYear, isLastWhole ? [] : lastYear].flat())];
  const span = unit === "year" ? `${firstYear} to ${lastYear}` : `${first} to ${last}`;
  const from = isFirstWhole ? "floor(min(when))" : "min(when)";
  const to = isLastWhole ? "floor(max(when)) + 1" : `max(when) + 1 / ${PERIODS[unit]}`;
  return {
    expression: `${to} - ${from}`,
    remarks: [
      `The dates run from ${span}, which is taken as ${years}${parts.length > 0 ? `, with only a part of ${parts.join(" and ")}` : ""}.`,
      1 - (closing - earliest) / (end - start) > DOUBTFUL_ENDS &&
        `CHECK: the claims span only ${figure(closing - earliest)} years of that. If the file covers less, the rate is too low.`,
      silenceIn(dates, unit) || trendIn(dates, start, end),
    ],
  };
}

function silenceIn(dates: Float64Array, unit: DateUnit): string | false {
  let after = 1;
  for (let at = 2; at < dates.length; at++)
    if (dates[at] - dates[at - 1] > dates[after] - dates[after - 1]) after = at;
  const share = (dates[after] - dates[after - 1] - 1 / PERIODS[unit]) / (dates[dates.length - 1] - dates[0]);
  return (
    share > SILENCE.share &&
    share * dates.length > SILENCE.claimsDue &&
    `CHECK: no claim falls between ${isoDay(dates[after - 1])} and ${isoDay(dates[after])}, and that time counts too.`
  );
}

/** Holds the last third of the time, in whole years so that seasons cancel, against all of it. */
function trendIn(dates: Float64Array, start: number, end: number): string | false {
  const years = Math.floor((end - start) / 3);
  const recent = dates.filter((date) => date >= end - years).length;
  const due = (dates.length * years) / (end - start);
  return (
    Math.max(recent / due, due / recent) > TREND.factor &&
    Math.abs(recent - due) > TREND.standardErrors * Math.sqrt(due) &&
    `CHECK: the rate is not steady. The file has ${figure(due / years)} dates a year, but ${figure(recent / years)} in the last ${years === 1 ? "year" : `${years} years`}.`
  );
}
