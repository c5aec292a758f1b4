import type { ExpectationResult, ScenarioResult } from "../results";
import { describeData, formatSeconds } from "./labels";
import { tabulate } from "./table";

/** One table for each scenario, for a terminal. */
export function formatText(results: readonly ScenarioResult[]): string {
  return results.map((result) => scenarioLines(result).join("\n") + "\n").join("\n");
}

/** Keeps a user's text on one line, and from sending commands to the terminal. */
export function printable(text: string): string {
  return text.replace(/\s*[\r\n]\s*|\p{Cc}/gu, " ");
}

export function expectationLines({ text, passed, notes = [] }: ExpectationResult): string[] {
  return [`${passed ? "passed" : "FAILED"}  expect ${text}`, ...notes.map((note) => `        ${note}`)].map(
    printable,
  );
}

function scenarioLines({ name, file, seconds, rows, expectations, data = [] }: ScenarioResult): string[] {
  const { headings, rows: body, notes } = tabulate(rows);
  const paragraphs = [
    align([headings, ...body.map(({ cells }) => cells)].map((cells) => cells.map(printable))),
    notes.map(printable),
    data.map(describeData).map(printable),
    expectations.flatMap(expectationLines),
  ];
  return [
    printable(`${name} (${file}, ${formatSeconds(seconds)})`),
    ...paragraphs.flatMap((lines) => (lines.length > 0 ? ["", ...lines.map((line) => `  ${line}`)] : [])),
  ];
}

/** `flushRight` lists the columns that are. */
export function align(lines: readonly (readonly string[])[], flushRight: readonly number[] = []): string[] {
  const widths = lines[0].map((_, column) =>
    lines.reduce((widest, cells) => Math.max(widest, cells[column].length), 0),
  );
  return lines.map((cells) =>
    cells
      .map((cell, column) => cell[flushRight.includes(column) ? "padStart" : "padEnd"](widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

/** Breaks at spaces. The lines after the first start with `indent`. */
export function wrap(text: string, width: number, indent: string = ""): string[] {
  const lines: string[] = [];
  for (const word of text.match(/\S+/g) ?? []) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(word);
    else if (last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}
