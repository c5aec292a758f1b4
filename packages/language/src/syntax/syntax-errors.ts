import type { ParseResult } from "langium";
import { errorAt, type Fault } from "../fault";
import { OPTIMISE, REINSURANCE } from "../vocabulary";
import { didYouMean, quote } from "../wording";
import { lineOf, type SourceText } from "./place";
import { endsOperand, isUnclosedComment, openBracket, type Token } from "./tokens";

const MOST_ERRORS = 20;
const TOP_KEYWORDS = ["import", "let", "model", "scenario"];
const MEMBER_KEYWORDS = ["let", "sweep", "report", "expect"];
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

const STRAY_ADVICE: readonly [RegExp, string][] = [
  [/^;/, "Statements need nothing between them: remove it."],
  [/^#/, "A comment starts with `//`."],
  [/^['‘’“”„]/, 'Text goes in straight double quotes, as in `"Five years"`.'],
  [/^%/, "It may only follow a number, as in `5%`."],
  [/^&/, "Write `and`."],
  [/^\|/, "Write `or`."],
  [/^!/, "Write `not`."],
  [/^[−–—]/, "Write the minus sign as `-`."],
  [/^[×·]/, "Multiply with `*`."],
  [/^[$€£¥]/, "Write amounts without a currency."],
  [/^\./, "Write a number as `2` or `2.5`, and a range as `0..50 by 10`."],
];

/** What is wanted, by the token that the parser missed or by that token and its rule. */
const WANTED: Readonly<Record<string, string>> = {
  ID: "a name",
  "ID in ModelName": "the name of a model",
  "ID in Reference": "a quantity such as `ruin`",
  STRING: 'a path in double quotes, as in `import "other.ruin"`,',
  for: "`for` and the models to run",
  in: "`in` and the values to sweep",
  within: "`within` and a tolerance, as in `within 1e-6`,",
  else: "`else` and the other value",
  "= in Assignment": "`=` and a value",
  "= in Let": "`=` and a value",
  " in Scenario": "the name of the scenario",
  " in Expect": "`<`, `<=`, `>`, `>=` or `= … within …`",
};

type ParserError = ParseResult["parserErrors"][number];
type Complaint = readonly [at: Token, message: string];

/** One error for each model or scenario at most: after the first, the parser is only guessing. */
export function syntaxFaults(source: SourceText, errors: readonly ParserError[]): Fault[] {
  const { comments, strays } = source.lexed;
  const lexical: Complaint[] = [
    ...strays.slice(0, MOST_ERRORS).map((stray) => strayComplaint(source, stray)),
    ...comments
      .filter(isUnclosedComment)
      .map((comment): Complaint => [
        { ...comment, end: comment.start + 2 },
        "This comment is never closed. End it with `*/`.",
      ]),
  ];
  const complaints = lexical.length > 0 ? firstOnEachLine(source, lexical) : parserComplaints(source, errors);
  return complaints.map(([{ start, end }, message]) => errorAt({ source, start, end }, "syntax", message));
}

function firstOnEachLine(source: SourceText, complaints: Complaint[]): Complaint[] {
  const lines = complaints.map(([token]) => lineOf({ source, ...token }));
  return complaints.filter((_, index) => lines.indexOf(lines[index]) === index);
}

function strayComplaint(source: SourceText, stray: Token): Complaint {
  if (stray.text.startsWith('"')) {
    const end = stray.start + source.text.slice(stray.start).search(/[\r\n]|$/);
    return [{ ...stray, end }, 'This text is never closed. End it with `"` on the same line.'];
  }
  const advice = STRAY_ADVICE.find(([pattern]) => pattern.test(stray.text))?.[1] ?? "Remove it.";
  const shown = /^\p{C}/u.test(stray.text)
    ? `The invisible character U+${stray.text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`
    : quote(stray.text);
  return [stray, `${shown} has no meaning here. ${advice}`];
}

function parserComplaints(source: SourceText, errors: readonly ParserError[]): Complaint[] {
  const { tokens } = source.lexed;
  const complaints: Complaint[] = [];
  let previous = -1;
  let index = 0;
  for (const error of errors) {
    const offset = Number.isNaN(error.token.startOffset) ? Infinity : error.token.startOffset;
    while (index < tokens.length && tokens[index].start < offset) index++;
    const isFresh =
      previous < 0 ||
      tokens.slice(previous, index).some(({ kind }) => kind === "model" || kind === "scenario");
    if (isFresh && tokens.length > 0) complaints.push(complaintAt(source, error, index));
    if (complaints.length === MOST_ERRORS) break;
    previous = index;
  }
  return complaints;
}

function complaintAt(source: SourceText, error: ParserError, index: number): Complaint {
  const { tokens } = source.lexed;
  const found: Token | undefined = tokens[index];
  const before: Token | undefined = tokens[index - 1];
  const rule = error.context.ruleStack.at(-1)?.replace(/\W/g, "") ?? "";
  const wanted = error.message;
  const startsLine = !found || !before || /[\r\n]/.test(source.text.slice(before.end, found.start));
  const opener = tokens[openBracket(tokens, index) ?? -1] as Token | undefined;

  const habit = found && before && knownHabit(tokens, index, wanted, startsLine);
  if (habit) return habit;

  const leavesBlock = !found || ["model", "scenario", "import"].includes(found.kind);
  if (opener && wanted === CLOSERS[opener.kind]) {
    const startsStatement = found && (startsMember(found) || tokens[index + 1]?.kind === "=");
    if (leavesBlock || (wanted !== "}" && (found.kind === "}" || startsStatement))) {
      return [opener, `This ${quote(opener.text)} is never closed. Add ${quote(wanted)}.`];
    }
    return wanted === "}"
      ? [found, `${quote(found.text)} cannot start a statement. Write \`name = value\`, or close with \`}\`.`]
      : [found, `Expected \`,\` or ${quote(wanted)} after ${quote(before.text)}, not ${quote(found.text)}.`];
  }
  if (found && (error.name === "NotAllInputParsedException" || rule === "RuinFile"))
    return outsideComplaint(tokens, index);

  const what = WANTED[`${wanted} in ${rule}`] ?? WANTED[wanted] ?? (wanted ? quote(wanted) : "a value");
  if (!before) return [found, `Expected ${what} here, not ${quote(found.text)}.`];
  const advice =
    wanted === "=" && rule === "Assignment"
      ? didYouMean(before.text, [...MEMBER_KEYWORDS, OPTIMISE], "")
      : undefined;
  const expectation = `Expected ${what} after ${quote(before.text)}`;
  if (startsLine || found.kind === "}" || advice) return [before, `${expectation}. ${advice ?? ""}`.trim()];
  return [found, `${expectation}, not ${quote(found.text)}.`];
}

function startsMember({ kind }: Token): boolean {
  return kind === "SEARCH" || MEMBER_KEYWORDS.includes(kind);
}

function outsideComplaint(tokens: readonly Token[], index: number): Complaint {
  const found = tokens[index];
  if (Object.values(CLOSERS).includes(found.kind)) {
    return [found, `This ${quote(found.text)} closes nothing. Remove it.`];
  }
  if (startsMember(found)) return [found, `${quote(found.text)} belongs inside a scenario.`];
  const advice =
    tokens[index + 1]?.kind === "="
      ? "A setting belongs inside a model or scenario, and a name of your own needs `let`."
      : didYouMean(found.text, TOP_KEYWORDS, "A file holds `import`, `let`, `model` and `scenario`.");
  return [found, `${quote(found.text)} cannot stand here. ${advice}`];
}

/** Slips that come from other languages, or from mathematics on paper. */
function knownHabit(
  tokens: readonly Token[],
  index: number,
  wanted: string,
  startsLine: boolean,
): Complaint | undefined {
  const [earlier, before, found] = [tokens[index - 2] as Token | undefined, tokens[index - 1], tokens[index]];
  const opener = tokens[openBracket(tokens, index) ?? -1] as Token | undefined;
  const beginsLine = (at: number): boolean => tokens[at - 1]?.kind !== "," && tokens[at - 1]?.kind !== "(";

  if (before.text === OPTIMISE && wanted === "=" && earlier?.kind !== "let")
    return [before, "`optimise` takes a name and a range, as in `optimise retention in 0..10`."];
  if (found.kind === "=" && wanted === "then") return [found, "Compare with `==`, not `=`."];
  if (found.kind === "=" && before.kind === "ID" && opener?.kind === "(" && !beginsLine(index - 1)) {
    return [found, `Name an argument with a colon: ${quote(`${before.text}: …`)}.`];
  }
  if (
    found.kind === "=" &&
    before.kind === "ID" &&
    earlier &&
    !endsOperand(earlier) &&
    !/^(=|in)$/.test(wanted)
  ) {
    // The name of the next setting was read as the value that is missing.
    return [earlier, `Expected a value after ${quote(earlier.text)}.`];
  }
  if (found.kind === "*" && before.kind === "*") {
    return [{ ...found, start: before.start }, "Write a power with `^`, as in `t^2`."];
  }
  if (found.kind === "," && before.kind === "NUMBER" && tokens[index + 1]?.start === found.end) {
    if (tokens[index + 1].kind === "NUMBER") {
      return [found, "A number has no comma. Write decimals as `1.5` and thousands as `1_500`."];
    }
  }
  const setting = tokens[tokens.findLastIndex(({ kind }, at) => at < index && kind === "=") - 1]?.text;
  if (found.kind === "," && wanted === "}" && setting === REINSURANCE && tokens[index + 2]?.kind !== "=")
    return [
      found,
      "Several treaties go in a list, as in `reinsurance = [first, second]`. Otherwise remove the `,`.",
    ];
  if (found.kind === "," && wanted === "}") return [found, "Statements need no `,` between them: remove it."];
  const factor = [index, index - 1].find(
    (at) =>
      tokens[at - 1]?.kind === "NUMBER" &&
      tokens[at - 1].end === tokens[at].start &&
      (tokens[at].kind === "ID" || tokens[at].kind === "("),
  );
  if (factor !== undefined) {
    const product = `${tokens[factor - 1].text} * ${tokens[factor].text}`;
    return [tokens[factor], `An operator is missing. To multiply, write ${quote(product)}.`];
  }
  if (wanted === "ID" && !startsLine && found.kind === found.text && /^[a-z]/.test(found.kind)) {
    return [found, `${quote(found.text)} is a keyword, so it cannot be a name.`];
  }
  return undefined;
}
