// Where no column is named, the only one with numbers is taken. These are the cases in which that would be a guess.
import { isAmount, isYear } from "./amount";
import { namesAmounts, namesNumbering, namesOnlyAmounts } from "./header-words";
import type { Heading, Layout } from "./layout";
import { DataProblem } from "./problem";
import { filledCells, UNCALCULATED, type Cell } from "./sheet";
import { countsUp } from "./spaced";
import { quote } from "./wording";

/** As in `1.2k`, `3 mio` or `ca. 1200.50`. */
const AMOUNT_IN_WORDS =
  /^\D*\d[\d.,\s]*(?:k|m|mn|mio|mln|bn|tsd|tys)\b\D*$|^\D*\d[\d,\s]*[.,]\d\d?\D+$|^\D+\s\d+[.,]\d\d$/i;
/** So many claims do not rise by 1 each, or lie this close together, by chance. */
const FEWEST_IN_SERIES = 4;
const SERIES_SPREAD = 1.05;

export function requireAmounts(layout: Layout, heading: Heading): void {
  const cells = filledCells(layout.body, heading.index);
  const column = quote(heading.name);
  if (!layout.header && startsWithYear(cells)) {
    throw new DataProblem(
      `can be read in two ways: ${quote(cells[0] ?? "")} in row ${layout.body[0].number} may be a header or a claim. ` +
        `Add \`column: "${String(cells[0]).trim()}"\` if it is the header, or \`column: "${heading.name}"\` if it is a claim.`,
    );
  }
  const numbers = cells.filter(isAmount).map((cell) => String(cell).trim());
  if (numbers.length === 0 || namesOnlyAmounts(heading.name)) return;
  if (!numbers.every((number) => /^\d+$/.test(number))) return;
  const rival = layout.headings.find((other) => other !== heading && holdsUnreadAmounts(layout, other));
  if (!rival && !namesNumbering(heading.name) && (layout.headings.length === 1 || !isSeries(numbers))) return;
  const example = rival && filledCells(layout.body, rival.index).at(0);
  const other =
    rival && example ? ` Column ${quote(rival.name)} has ${quote(example)}, which is not a number.` : "";
  throw new DataProblem(
    `has numbers only in column ${column}, and they look like claim numbers or dates, not amounts.${other} ` +
      `If ${column} does hold the amounts, name it with \`column\`.`,
  );
}

function startsWithYear([first, ...rest]: readonly Cell[]): boolean {
  if (!isYear(first) || rest.length === 0 || rest.filter(isYear).length > rest.length / 2) return false;
  // 2000 among other round amounts is one of them.
  return ![first, ...rest].every((cell) => Number(cell) % 50 === 0);
}

function holdsUnreadAmounts({ body }: Layout, { name, index }: Heading): boolean {
  const cells = filledCells(body, index);
  if (cells.length === 0) return namesAmounts(name);
  const worded = cells.filter((cell) => cell === UNCALCULATED || AMOUNT_IN_WORDS.test(String(cell)));
  return worded.length > cells.length / 2;
}

export function isSeries(numbers: readonly string[]): boolean {
  if (numbers.some((number) => /^0\d/.test(number))) return true;
  if (numbers.length < FEWEST_IN_SERIES) return false;
  const values = numbers.map(Number);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const isRound = values.every((value) => value % 10 === 0);
  return countsUp(values) || (least < most && most < SERIES_SPREAD * least && !isRound);
}
