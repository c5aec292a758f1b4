// One cell as a date. Libraries for this either need the format beforehand or guess the order cell by cell,
// whereas only the whole column can tell 03/04/1980 in London from 03/04/1980 in New York.
import { decimalYear, serialText, type DateSystem } from "./calendar";
import { isWeekday, monthNamed } from "./calendar-names";

export const FIELD_ORDERS = ["dmy", "mdy", "ymd"] as const;
export type FieldOrder = (typeof FIELD_ORDERS)[number];
/** What `order` may be: that of day, month and year, or the system of serial numbers. */
export const DATE_ORDERS = [...FIELD_ORDERS, "1900", "1904"] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The shortest period that a date names. It stands for the start of that period. */
export type DateUnit = "year" | "quarter" | "month" | "day";

/** A decimal year under each order. It is NaN under an order in which there is no such day. */
export interface DateReading extends Readonly<Record<FieldOrder, number>> {
  readonly unit: DateUnit;
  readonly isSerial?: boolean;
}

const LONGEST_DATE = 80;
/** Two digits mean a year from 1950 to 2049. */
const CENTURY_PIVOT = 50;
/** From 1927 to 2099. Smaller numbers may be years, and larger ones run the fields together. */
const SERIALS = { least: 10_000, most: 73_051 };

/** The common case, which needs no splitting into words. */
const THREE_NUMBERS = /^(\d{1,4})[-./](\d\d?)[-./](\d{1,4})$/;
const NUMBER = /^(\d+)(?:[.,](\d+))?$/;
const RUN_TOGETHER_WITH_TIME = /^(\d{8})[T _]?(\d\d)(\d\d)(\d\d)?(?:Z|[-+]\d{4})?$/;
/** A zone is passed over: a claim belongs to the day and the year that its own clock showed. */
const TIME =
  /(?:T|[\s,_:]+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?:\s*([AaPp])\.?\s?[Mm]\b\.?)?(?:\s*(?:Z|UTC|[A-Z]{1,3}T|Uhr)\b)?(?:\s*[-+]\d\d?(?::?\d\d)?)?(?:\s*\([\p{L} ]+\))?/u;
const QUARTER = /^(?:(\d{4})[-/ ]?Q([1-4])|Q([1-4])[-/ ]?(\d{4}))$/i;
const FILLER = /(?<=\d)(?:st|nd|rd|th|er|º)(?!\p{L})|(?<!\p{L})(?:of|de|del|at)(?!\p{L})|[年月日]/giu;
const WORDS_AND_NUMBERS = /^[\p{L}\p{M}\d][\p{L}\p{M}\d\s,./'’-]*$/u;
const FIELD = /\d+|[\p{L}\p{M}]+/gu;

/** Undefined for what has not the form of a date. `system` is that of a workbook. */
export function readDate(
  cell: string | number,
  order?: DateOrder,
  system: DateSystem = "1900",
): DateReading | undefined {
  const text = String(cell).trim();
  if (text.length > LONGEST_DATE) return undefined;
  const number = NUMBER.exec(text);
  if (number && number[1].length < 12) return fromNumber(number[1], number[2] ?? "", order, system);
  const clock = text.includes(":") ? TIME.exec(text) : null;
  if (clock) {
    const day = text.slice(0, clock.index) + text.slice(clock.index + clock[0].length);
    return fromText(day, shareOfDay(clock[1], clock[2], clock[3], clock[4]), order);
  }
  const stamp = RUN_TOGETHER_WITH_TIME.exec(text);
  return stamp
    ? fromText(stamp[1], shareOfDay(stamp[2], stamp[3], stamp[4]), order)
    : fromText(text, 0, order);
}

function inAnyOrder(date: number, unit: DateUnit = "day"): DateReading {
  return { dmy: date, mdy: date, ymd: date, unit };
}

function yearOf(digits: string): number {
  const year = Number(digits);
  if (digits.length === 2) return year + (year < CENTURY_PIVOT ? 2000 : 1900);
  return digits.length === 4 ? year : NaN;
}

/** NaN for a time that no clock shows. */
function shareOfDay(hours: string, minutes: string, seconds = "0", half?: string): number {
  const [hour, minute, second] = [Number(hours), Number(minutes), Number(seconds.replace(",", "."))];
  if (hour > (half ? 12 : 24) || minute >= 60 || second >= 61) return NaN;
  const sinceMidnight = half ? (hour % 12) + (half.toLowerCase() === "p" ? 12 : 0) : hour;
  const share = (3600 * sinceMidnight + 60 * minute + second) / 86_400;
  return share <= 1 ? share : NaN;
}

function fromNumber(
  whole: string,
  decimals: string,
  order: DateOrder | undefined,
  system: DateSystem,
): DateReading | undefined {
  const value = Number(`${whole}.${decimals}`);
  const isSystemGiven = order === "1900" || order === "1904";
  if (isSystemGiven || (whole.length === 5 && value >= SERIALS.least && value < SERIALS.most)) {
    const shown = readDate(serialText(value, isSystemGiven ? order : system) ?? "");
    return shown && { ...shown, isSerial: true };
  }
  // A program that meets an empty cell may write all whole numbers as 1980.0.
  if (Number.isInteger(value)) return fromDigits(whole, 0, order);
  return whole.length + decimals.length === 6 ? fromText(`${whole}.${decimals}`, 0, order) : undefined;
}

function fromDigits(digits: string, time: number, order?: DateOrder): DateReading | undefined {
  if (digits.length === 4 || (digits.length === 6 && !order)) {
    const date = decimalYear(Number(digits.slice(0, 4)), Number(digits.slice(4) || 1), 1);
    return Number.isNaN(date) ? undefined : inAnyOrder(date, digits.length === 4 ? "year" : "month");
  }
  if (digits.length === 6) return fromFields(digits.slice(0, 2), digits.slice(2, 4), digits.slice(4), time);
  if (digits.length !== 7 && digits.length !== 8) return undefined;
  // A spreadsheet drops the zero of 01041980. No month is 19 or 20, so a year cannot stand at both ends.
  const full = digits.padStart(8, "0");
  return /^(?:19|20)/.test(full.slice(4))
    ? fromFields(full.slice(0, 2), full.slice(2, 4), full.slice(4), time)
    : fromFields(full.slice(0, 4), full.slice(4, 6), full.slice(6), time);
}

function fromFields(first: string, second: string, third: string, time: number): DateReading {
  const ymd = decimalYear(yearOf(first), Number(second), Number(third), time);
  if (first.length === 4) return inAnyOrder(ymd);
  const year = yearOf(third);
  const dmy = decimalYear(year, Number(second), Number(first), time);
  return { dmy, mdy: decimalYear(year, Number(first), Number(second), time), ymd, unit: "day" };
}

function fromText(text: string, time: number, order?: DateOrder): DateReading | undefined {
  const numbers = THREE_NUMBERS.exec(text);
  if (numbers) return fromFields(numbers[1], numbers[2], numbers[3], time);
  const quarter = QUARTER.exec(text);
  if (quarter) {
    const [year, number] = [quarter[1] ?? quarter[4], quarter[2] ?? quarter[3]].map(Number);
    return inAnyOrder(decimalYear(year, 3 * number - 2, 1), "quarter");
  }
  if (!WORDS_AND_NUMBERS.test(text)) return undefined;
  const fields: string[] = text.replace(FILLER, " ").match(FIELD) ?? [];
  if (fields.length === 4 && !isDigits(fields[0]) && isWeekday(fields[0])) fields.shift();
  if (fields.length === 1) return isDigits(text) ? fromDigits(text, time, order) : undefined;
  const [first, second, third] = fields;
  const figures = fields.filter(isDigits);
  if (fields.length === 3 && figures.length === 3) return fromFields(first, second, third, time);
  if (fields.length === 2 && figures.length === 2) {
    const [year, month] = first.length === 4 ? [first, second] : [second, first];
    const isMonth = year.length === 4 && month.length <= 2 && !text.includes(",");
    return isMonth ? inAnyOrder(decimalYear(Number(year), Number(month), 1), "month") : undefined;
  }
  if (fields.length > 3 || figures.length === 0 || figures.length !== fields.length - 1) return undefined;
  const month = monthNamed(fields.find((field) => !isDigits(field)) ?? "");
  if (Number.isNaN(month)) return undefined;
  if (figures.length === 1) {
    // Excel shows a month as Apr-80, and a day without its year as 10-Apr.
    const hasYear = figures[0].length === 4 || (isDigits(second) && text.includes("-"));
    return hasYear ? inAnyOrder(decimalYear(yearOf(figures[0]), month, 1), "month") : undefined;
  }
  const isYearFirst =
    figures[0].length === 4 || (order === "ymd" && isDigits(first) && figures[1].length < 4);
  const [year, day] = isYearFirst ? figures : figures.toReversed();
  return inAnyOrder(decimalYear(yearOf(year), month, Number(day), time));
}

function isDigits(text: string): boolean {
  return /^\d+$/.test(text);
}
