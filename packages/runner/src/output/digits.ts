const MOST_DIGITS = 12;
const DIGITS_WITHOUT_ERROR = 6;
const SMALLEST_PLACE = -300;
const SMALLEST_DECIMAL = 1e-4;

export interface PrintedNumber {
  readonly value: string;
  /** Left out where the error is unknown. */
  readonly error?: string;
}

/**
 * The value down to the leading digit of its error. The printed error includes that rounding and is
 * rounded up, so the printed interval holds the computed one.
 */
export function supportedDigits(value: number, error: number | null): PrintedNumber {
  if (error === null || !Number.isFinite(value + error)) {
    return { value: String(Number(value.toPrecision(DIGITS_WITHOUT_ERROR))) };
  }
  if (error === 0 && Number(value.toPrecision(MOST_DIGITS)) === value)
    return { value: String(value), error: "0" };

  const place = Math.max(leadingPlace(error), leadingPlace(value) - MOST_DIGITS + 1, SMALLEST_PLACE);
  const units = Math.round(value / scaled(1, place));
  const total = error + Math.abs(scaled(units, place) - value);
  let errorUnits = Math.floor(total / scaled(1, place));
  while (scaled(errorUnits, place) < total) errorUnits++;
  return { value: units === 0 ? "0" : write(units, place), error: writeError(errorUnits, place) };
}

export function formatWithError(value: number, error: number | null): string {
  const printed = supportedDigits(value, error);
  return printed.error === undefined ? printed.value : `${printed.value} ± ${printed.error}`;
}

/** What one in the last digit is worth, once a number is rounded to so many. */
export function unitOfDigit(x: number, digits: number): number {
  return x === 0 ? 0 : scaled(1, leadingPlace(Number(x.toPrecision(digits))) + 1 - digits);
}

function leadingPlace(x: number): number {
  return x === 0 ? -Infinity : Number(x.toExponential().split("e")[1]);
}

/** Read from text, because multiplying by a power of ten would round twice. */
function scaled(units: number, place: number): number {
  return Number(`${units}e${place}`);
}

function write(units: number, place: number): string {
  const x = scaled(units, place);
  return Math.abs(x) >= SMALLEST_DECIMAL
    ? x.toFixed(Math.max(0, -place))
    : x.toExponential(String(Math.abs(units)).length - 1);
}

function writeError(units: number, place: number): string {
  return units === 10 ? write(1, place + 1) : write(units, place);
}
