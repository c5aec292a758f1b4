import type { Row } from "./sheet";

const LONGEST_QUOTE = 40;
const MOST_NAMES = 30;
const MOST_ROWS = 5;

export function quote(cell: string | number): string {
  const line = String(cell)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replaceAll("`", "'")
    .trim();
  return `\`${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line}\``;
}

function listed(items: readonly string[], most: number): string {
  const rest = items.length - most;
  const shown = rest > 0 ? [...items.slice(0, most), `${rest.toLocaleString("en-US")} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

export function listNames(named: readonly { readonly name: string }[]): string {
  return listed(
    named.map(({ name }) => quote(name)),
    MOST_NAMES,
  );
}

export function listRows(rows: readonly number[]): string {
  return `${rows.length === 1 ? "row" : "rows"} ${listed(rows.map(String), MOST_ROWS)}`;
}

export function listChoices(choices: readonly string[]): string {
  return `${choices.slice(0, -1).join(", ")}, or ${choices.at(-1)}`;
}

/** A cell, with its row and column. */
export function locate(
  { number, cells }: Row,
  column: { readonly index: number; readonly name: string },
): string {
  return `${quote(cells[column.index] ?? "")} in row ${number} of column ${quote(column.name)}`;
}
