// The range from the data, as people read it.
import type { Interval, Row } from "../results";
import { formatAmount, formatLevel } from "./labels";

/** Stands for a range that is still to come. Only views have it. */
export const PENDING_ENDS = { low: NaN, high: NaN } as const;

const [FEWEST_DIGITS, MOST_DIGITS] = [2, 12];
/** The last digit is at most this share of the width, which is about what another seed moves an end by. */
const LAST_PLACE = 0.1;

/** As in `640 to 1,900`. */
function writeEnds({ low, high }: Interval): string {
  if (Number.isNaN(low)) return "…";
  const width = low === null || high === null ? Infinity : high - low;
  const write = (end: number): string => {
    const digits = Math.floor(Math.log10(Math.abs(end))) - Math.floor(Math.log10(LAST_PLACE * width)) + 1;
    return width === 0
      ? formatAmount(end)
      : formatAmount(end, Math.min(MOST_DIGITS, Math.max(FEWEST_DIGITS, digits || 0)));
  };
  if (low === null) return high === null ? "no value" : `up to ${write(high)}, with no lower end`;
  return high === null ? `from ${write(low)}, with no upper end` : `${write(low)} to ${write(high)}`;
}

/** As in `90% range from the data: 640 to 1,900`. */
export function describeInterval(interval: Interval): string {
  return `${formatLevel(interval.level)} range from the data: ${writeEnds(interval)}`;
}

/** There is none unless a row has a range. */
export function intervalColumn(rows: readonly Row[]): { headings: string[]; cellsOf(row: Row): string[] } {
  const levels = new Set(rows.flatMap(({ interval }) => interval?.level ?? []));
  if (levels.size === 0) return { headings: [], cellsOf: () => [] };
  const [level] = levels;
  return {
    headings: [`${levels.size === 1 ? `${formatLevel(level)} ` : ""}range from the data`],
    cellsOf: ({ interval, value }) => [interval && value !== null ? writeEnds(interval) : ""],
  };
}
