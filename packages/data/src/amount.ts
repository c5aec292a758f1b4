import type { Cell } from "./sheet";

/** A cell as a number, under either decimal mark. It is NaN under a mark that it rules out. */
export interface Amount {
  readonly withPoint: number;
  readonly withComma: number;
  readonly currency?: string;
}

const LONGEST_AMOUNT = 400;
/** The common case, which needs no more than `Number`: no sign, and not three decimals. */
const PLAIN = /^\d+(?:\.(?:\d{1,2}|\d{4,}))?$/;
const PARTS =
  /^([^\d.,]*?(?:\p{L}\.\s*[-−]?)?)([.,]?\d(?:[\d.,\s'’]*\d)?(?:[eE][-+]?\d+)?)([.,][-–—]{0,2})?(\D*)$/u;
const FULL_WIDTH = /[\uff01-\uff5e]/g;
const CURRENCY_SIGN =
  /^(?:[A-Z]{0,3}\p{Sc}|[dns]?kr\.?|s?fr\.?|rs\.?|z[łl]|k[čc]|ft|lei|tl|r[mp]?|лв\.?|руб\.?|грн\.?|euros?|円|元)$/iu;
/** Rand, ringgit and rupiah, or else a claim number. */
const LETTERED_NUMBER = /^(?:r[mp]?|tl)-?\d+$/i;
/** Accounting formats show 0 as a dash beside the currency. */
const DASH_FOR_ZERO = /^([^-–—]*)[-–—]([^-–—]*)$/;
/** With Excel's `#N/A` in some other languages, and the `\N` of databases. */
const MISSING = /^\s*(?:n\.?\/?a\.?|<na>|nan|\(?null\)?|\\n|[-–—]+|#(?:n\/[abd]|nv|i\/t))\s*$/i;
const DATE = /^\s*\d{1,4}[-./]\w{1,3}[-./]\d{1,4}/;
const YEAR = /^\s*(?:19[5-9]|20[0-4])\d\s*$/;
const SCALE =
  /^(?:000s?|[kmt]|mn|mio|mln|mrd|bn|tsd|tys|tis|thousands?|millions?|millionen|tausend|milliers|千|万|百万)\.?$/iu;

function pattern(decimal: string, thousands: string): RegExp {
  // Groups of two are the Indian lakh and crore.
  const grouped = `[1-9]\\d{0,2}([${thousands}\\s'’])(?:(?:\\d{3}\\1)*|(?:\\d{2}\\1)+)\\d{3}`;
  return new RegExp(`^(?:\\d*|${grouped})(?:[${decimal}]\\d*)?(?:[eE][-+]?\\d+)?$`);
}

const WITH_POINT = pattern(".", ",");
const WITH_COMMA = pattern(",", ".");

let currencyCodes: ReadonlySet<string> | undefined;

function isCurrency(text: string): boolean {
  currencyCodes ??= new Set(Intl.supportedValuesOf("currency"));
  return CURRENCY_SIGN.test(text) || currencyCodes.has(text);
}

/** Undefined for text, which includes dates and percentages. */
export function readAmount(cell: Cell): Amount | undefined {
  if (typeof cell === "number") return { withPoint: cell, withComma: cell };
  if (cell === undefined || cell.length > LONGEST_AMOUNT) return undefined;
  if (PLAIN.test(cell)) {
    const value = Number(cell);
    return { withPoint: value, withComma: cell.includes(".") ? NaN : value };
  }

  const parts = PARTS.exec(cell.replace(FULL_WIDTH, (sign) => sign.normalize("NFKC")).trim());
  if (!parts) {
    const currency = DASH_FOR_ZERO.exec(cell)?.slice(1).join("").trim();
    return currency && isCurrency(currency) ? { withPoint: 0, withComma: 0, currency } : undefined;
  }
  const [, before, figures, noCents = "", after] = parts;
  const digits = figures + noCents.slice(0, 1);
  const around = `${before} ${after}`;
  const currency = around.replace(/[-−–+()]/g, " ").trim() || undefined;
  if (currency && !isCurrency(currency)) return undefined;
  const sign = /[-−–]/.test(around) || (before.includes("(") && after.includes(")")) ? -1 : 1;
  const withPoint = WITH_POINT.test(digits) ? sign * Number(digits.replace(/[,\s'’]/g, "")) : NaN;
  const withComma = WITH_COMMA.test(digits)
    ? sign * Number(digits.replace(/[.\s'’]/g, "").replace(",", "."))
    : NaN;
  return Number.isFinite(withPoint) || Number.isFinite(withComma)
    ? { withPoint, withComma, currency }
    : undefined;
}

/** Whether a cell is an amount on its own evidence. `R100` is one only in a column that is known to hold them. */
export function isAmount(cell: Cell): boolean {
  return readAmount(cell) !== undefined && !(typeof cell === "string" && LETTERED_NUMBER.test(cell));
}

/** A placeholder such as `NA`, which says that there is no value. */
export function isMissing(cell: Cell): boolean {
  return typeof cell === "string" && MISSING.test(cell);
}

export function isDate(cell: Cell): boolean {
  return DATE.test(String(cell));
}

export function isYear(cell: Cell): boolean {
  return YEAR.test(String(cell));
}

/** As in `EUR`, `£000`, `TEUR` or `(in millions)`. */
export function isUnit(cell: Cell): boolean {
  if (typeof cell !== "string" || cell.length > LONGEST_AMOUNT) return false;
  const words = cell.match(/[A-Z]{0,3}\p{Sc}|000s?|[千万]|百万|\p{L}+\.?|[^\s()[\]'’]/gu) ?? [];
  const isScaledCurrency = (word: string): boolean => /^[kmt]/i.test(word) && isCurrency(word.slice(1));
  const units = words.filter((word) => !/^(?:in|en|of|de|w|v)$/i.test(word));
  return (
    units.length > 0 && units.every((word) => SCALE.test(word) || isCurrency(word) || isScaledCurrency(word))
  );
}
