// Users' text as it may stand in a model.
import { printable } from "../output/text";

const COMMENT_WIDTH = 100;

/** The text must be on one line. */
export function literal(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** The lines of one comment. Sentences that are absent are passed over. */
export function comment(...sentences: readonly (string | false | undefined)[]): string[] {
  const lines: string[] = [];
  for (const word of printable(sentences.filter(Boolean).join(" ")).match(/\S+/g) ?? []) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length >= COMMENT_WIDTH) lines.push(`// ${word}`);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines;
}

/** A `let` that reads a column. What the file draws as a warning stands above it as a comment. */
export function columnLet(
  name: string,
  reader: "data" | "dates",
  path: string,
  options: Readonly<Record<string, string | undefined>>,
  warnings: readonly string[],
): string[] {
  const named = Object.entries(options).flatMap(([key, text]) =>
    text === undefined ? [] : `${key}: ${literal(text)}`,
  );
  return [
    ...warnings.flatMap((warning) => comment(`The file ${warning}`)),
    ...(warnings.length > 0 ? ["// ruin-ignore data-file"] : []),
    `let ${name} = ${reader}(${[literal(path), ...named].join(", ")})`,
  ];
}

/** To three digits, or whole. */
export function figure(value: number): string {
  return value.toLocaleString(
    "en-US",
    value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );
}
