// Days of the Gregorian calendar as decimal years: 1 January 1980 at 00:00 is 1980, and a day is its share of that year.

/** From which year Excel counts its serial numbers. */
export type DateSystem = "1900" | "1904";

const MILLISECONDS_A_DAY = 86_400_000;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
/** Wide enough for any history of losses, and no wider, since 0001 and 9999 stand for "unknown" in databases. */
const YEARS = { first: 1500, last: 2199 };
/** Excel takes 1900 for a leap year, as Lotus 1-2-3 did, and gives its 29 February this number. */
const FALSE_LEAP_DAY = 60;

function leapDays(year: number): number {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
}

/** NaN if there is no such day. `time` is a share of the day. */
export function decimalYear(year: number, month: number, day: number, time = 0): number {
  if (!(year >= YEARS.first && year <= YEARS.last && month >= 1 && month <= 12)) return NaN;
  const leap = leapDays(year);
  const before = DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leap : 0);
  const through = DAYS_BEFORE_MONTH[month] + (month >= 2 ? leap : 0);
  return day >= 1 && before + day <= through ? year + (before + day - 1 + time) / (365 + leap) : NaN;
}

/** The day in which a decimal year falls, as in `1980-04-10`. */
export function isoDay(date: number): string {
  const year = Math.floor(date);
  // To the second, so that a midnight that was rounded down stays in its day.
  const seconds = Math.round((date - year) * (365 + leapDays(year)) * 86_400);
  return new Date(Date.UTC(year, 0, 1, 0, 0, seconds)).toJSON().slice(0, 10);
}

/** A serial number as Excel shows it, in ISO form, with the time unless that is midnight. */
export function serialText(serial: number, system: DateSystem): string | undefined {
  const moment = Math.round(serial * 86_400) * 1000;
  const day = Math.floor(moment / MILLISECONDS_A_DAY);
  if (system === "1900" && day === 0) return "1900-01-00";
  if (system === "1900" && day === FALSE_LEAP_DAY) return "1900-02-29";
  const dayZero =
    system === "1904" ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, day < FALSE_LEAP_DAY ? 31 : 30);
  const text: string | null = new Date(dayZero + moment).toJSON();
  return moment % MILLISECONDS_A_DAY === 0 ? text?.slice(0, 10) : text?.slice(0, 19).replace("T", " ");
}
