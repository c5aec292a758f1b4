import type { Parameter, Range } from "@ruin/solver";
import type { BuiltIn } from "../evaluation/functions";
import type { SourceText } from "../syntax/place";
import { describeType, SCHEDULE, type Callable } from "../vocabulary";
import { listed, quoteAll } from "../wording";

/** The fence is longer than any in the text, so the text stays code. */
export function codeBlock(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}ruin\n${text}\n${fence}`;
}

export function paragraphs(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** Markdown that shows a text word for word. */
export function plainText(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, "\\$&");
}

/** The doc comment right before an offset, as Markdown that shows it word for word. */
export function docCommentBefore({ text, lexed }: SourceText, offset: number): string | undefined {
  let end = offset;
  for (let index = lexed.comments.findLastIndex((each) => each.end <= offset); index >= 0; index--) {
    const comment = lexed.comments[index];
    if (text.slice(comment.end, end).trim() !== "") break;
    if (comment.text.startsWith("/**")) {
      const lines = comment.text.slice(3, -2).split(/\r\n?|\n/);
      const prose = lines.map((line) => line.replace(/^\s*\*?\s*/, "").trimEnd()).join("\n");
      return plainText(prose.trim());
    }
    end = comment.start;
  }
  return undefined;
}

function describeRange({ above, atLeast, below, atMost, infinite }: Range): string[] {
  const limits = { above, "at least": atLeast, below, "at most": atMost };
  const given = Object.entries(limits).flatMap(([words, limit]) =>
    limit === undefined ? [] : `${words} ${limit}`,
  );
  return [...(given.length > 0 ? [listed(given, "and")] : []), ...(infinite ? ["or `infinity`"] : [])];
}

/** What a setting or argument takes, such as "a number, above 0". */
export function describeValues({
  type,
  range,
  rangeInside,
  timeVarying,
  optional,
  unnamed,
}: Parameter): string {
  const values = [describeType(type), ...describeRange(range ?? {})].join(", ");
  const notes = [timeVarying && "may vary with `t`", optional && "optional", unnamed && "needs no name"];
  const inside = Object.entries(rangeInside ?? {}).map(
    ([owner, limits]) => `inside \`${owner}\`, ${describeRange(limits).join(", ") || "any"}`,
  );
  return [values, ...inside, ...notes].filter(Boolean).join("; ");
}

export function describeAlternatives({ alternatives }: Callable): string | undefined {
  if (!alternatives) return undefined;
  const separator = alternatives.some((group) => group.length > 1) ? ", or " : " or ";
  return `Give either ${alternatives.map((group) => quoteAll(group, "and")).join(separator)}.`;
}

export function settingHead({ name }: Parameter): string {
  return name === SCHEDULE.name ? "h(t)" : name;
}

/** `use` shows the call in question, in place of the example. */
export function documentEntry(entry: Callable, use = codeBlock(entry.example)): string {
  const parameters = entry.parameters.map(
    (each) => `- \`${each.name}\` (${describeValues(each)}): ${each.doc}`,
  );
  return paragraphs(use, entry.doc, parameters.join("\n"), describeAlternatives(entry));
}

export function documentParameter(parameter: Parameter): string {
  return paragraphs(`\`${settingHead(parameter)}\`: ${describeValues(parameter)}`, parameter.doc);
}

export function documentBuiltIn({ name, variables, doc }: BuiltIn): string {
  return paragraphs(codeBlock(`${name}(${variables.join(", ")})`), doc);
}
