import { accepts, SETTINGS_OF_A_LINE, type Parameter, type ValueType } from "@ruin/solver";
import { CompletionItemKind as Kind, InsertTextFormat, type CompletionItem } from "vscode-languageserver";
import { BUILT_INS } from "../evaluation/functions";
import type { Program } from "../program/program";
import type { Block } from "../syntax/outline";
import type { SourceFile } from "../syntax/source";
import { isUnclosedComment, openBracket, type Token } from "../syntax/tokens";
import * as vocabulary from "../vocabulary";
import { cursorAt, isBeingTyped, type Cursor } from "./cursor";
import {
  docCommentBefore,
  documentBuiltIn,
  documentEntry,
  documentParameter,
  settingHead,
} from "./documentation";
import { slotAt, type Slot, type ValueSlot } from "./slot";
import { callSnippet, fileSnippets, placeholder, SCENARIO_SNIPPETS, STARTING_VALUES } from "./snippets";
import type { Declared } from "./symbols";

const { CONSTANTS, LINES, OPTIMISE, SCHEDULE, SCHEDULED_SETTINGS, SETTINGS, TIME } = vocabulary;

/** Has the editor offer the values of a setting or argument as soon as its name is in. */
export const SUGGEST_AGAIN = { title: "Suggest", command: "editor.action.triggerSuggest" };

const SHOW_SIGNATURE = { title: "Parameters", command: "editor.action.triggerParameterHints" };

/** The characters after which the editor asks by itself. */
export const TRIGGERS = ["(", "[", " ", '"', "/"];

/**
 * What may be written at an offset of the program's root, the most particular first.
 * After a `trigger`, which the user typed without asking, only a choice among names is offered.
 */
export function completionsAt(program: Program, offset: number, trigger?: string): CompletionItem[] {
  const { root } = program;
  if (isInText(root, offset) || root.faults.some(({ code }) => code === "limit")) return [];
  const cursor = cursorAt(program, offset);
  const { tokens, index } = cursor;
  const slot = slotAt(cursor);
  if (trigger && !("([ ".includes(trigger) && isChoiceOfNames(slot))) return [];
  const following = tokens[index + (tokens[index] && isBeingTyped(tokens[index], offset) ? 1 : 0)]?.kind;
  const items = [
    ...(slot.keywords ?? []).map(keyword),
    ...(slot.parameters ?? []).map((each) => named(each, following === ":" ? "" : ": ", Kind.Field)),
    ...(slot.statements ? statementItems(cursor, following === "=") : []),
    ...(slot.models ? modelItems(cursor) : []),
    ...(slot.sweepTargets ? sweepItems(cursor) : []),
    ...(slot.value ? valueItems(slot.value, cursor) : []),
  ];
  return items.map((item, rank) => ({
    ...item,
    // Its brackets are there already.
    ...(following === "(" && slot.value ? { insertText: item.label, command: undefined } : {}),
    sortText: String(rank).padStart(6, "0"),
  }));
}

function isChoiceOfNames({ parameters = [], models, sweepTargets, value }: Slot): boolean {
  if (models || sweepTargets || parameters.length > 0) return true;
  if (!value?.type || value.isCondition) return false;
  return !vocabulary.isNumeric(value.type) && !vocabulary.itemTypeOf(vocabulary.singleTypeOf(value.type));
}

/** In a comment, a string or a number. */
function isInText({ lexed, text }: SourceFile, offset: number): boolean {
  const reaches = (token: Token, isOpenEnded: boolean): boolean =>
    token.start < offset && (offset < token.end || (isOpenEnded && offset === token.end));
  return (
    lexed.comments.some((each) => reaches(each, each.kind === "SL_COMMENT" || isUnclosedComment(each))) ||
    lexed.tokens.some(
      (each) => ["STRING", "NUMBER"].includes(each.kind) && reaches(each, each.kind === "NUMBER"),
    ) ||
    lexed.strays.some((each) => each.start < offset && /^"[^\r\n]*$/.test(text.slice(each.start, offset)))
  );
}

function item(label: string, kind: Kind, doc?: string, snippet?: string): CompletionItem {
  return {
    label,
    kind,
    ...(doc ? { documentation: { kind: "markdown", value: doc } } : {}),
    ...(snippet ? { insertText: snippet, insertTextFormat: InsertTextFormat.Snippet } : {}),
  };
}

function keyword(word: string): CompletionItem {
  return item(word, Kind.Keyword);
}

function named(parameter: Parameter, suffix: string, kind: Kind): CompletionItem {
  const label = settingHead(parameter);
  const plain = item(label, kind, documentParameter(parameter));
  if (suffix === "") return plain;
  const { name, type } = parameter;
  const asSnippet = (value: string): CompletionItem => ({
    ...plain,
    insertText: label + suffix + value,
    insertTextFormat: InsertTextFormat.Snippet,
  });
  if (type === vocabulary.TEXT) return { ...asSnippet('"$1"'), command: SUGGEST_AGAIN };
  if (name === LINES) return { ...asSnippet("[$1]"), command: SUGGEST_AGAIN };
  if (!vocabulary.isNumeric(type)) return { ...plain, insertText: label + suffix, command: SUGGEST_AGAIN };
  const start = kind === Kind.Property ? STARTING_VALUES.get(name) : undefined;
  return start ? asSnippet(placeholder(1, start)) : { ...plain, insertText: label + suffix };
}

function own(
  name: string,
  kind: Kind,
  { source, declaration }: Declared<{ first: number }>,
  snippet?: string,
): CompletionItem {
  return item(name, kind, docCommentBefore(source, source.lexed.tokens[declaration.first].start), snippet);
}

function snippetItems(snippets: Readonly<Record<string, string>>): CompletionItem[] {
  return Object.entries(snippets).map(([word, snippet]) => ({
    ...item(word, Kind.Keyword, word === OPTIMISE ? vocabulary.OPTIMISE_DOC : undefined, snippet),
    command: word === "import" || word === "report" ? SUGGEST_AGAIN : undefined,
  }));
}

function statementItems({ block, index, symbols, tokens }: Cursor, hasEquals: boolean): CompletionItem[] {
  const inFile = fileSnippets(
    [...symbols.models.keys()],
    tokens.some(({ kind }) => kind === "{"),
  );
  if (!block) return snippetItems(inFile);
  const others = block.statements.filter(
    ({ kind, first }) => kind === "setting" && !(hasEquals && first === index),
  );
  const taken = others.flatMap(({ name }) => {
    if (name === SCHEDULE.name) return [name, ...SCHEDULED_SETTINGS];
    return SCHEDULED_SETTINGS.includes(name) ? [name, SCHEDULE.name] : [name];
  });
  const inherited = symbols.foundations(block).flatMap(({ declaration }) => declaration.statements);
  const given = [...others, ...inherited.filter(({ kind }) => kind === "setting")].map(({ name }) => name);
  if (given.includes(LINES)) taken.push(...SETTINGS_OF_A_LINE);
  else if (given.some((name) => SETTINGS_OF_A_LINE.includes(name))) taken.push(LINES);
  const isOptimised = block.statements.some(({ kind, first }) => kind === OPTIMISE && first !== index);
  const isScenario = block.kind === "scenario";
  const settings = [...(isScenario ? vocabulary.SETTINGS_OF_SCENARIO : []), ...vocabulary.SETTINGS_OF_MODEL];
  return [
    ...settings
      .filter(({ name }) => !taken.includes(name))
      .map((each) => named(each, hasEquals ? "" : " = ", Kind.Property)),
    ...snippetItems({ ...(isScenario ? SCENARIO_SNIPPETS : {}), let: inFile.let }).filter(
      ({ label }) => label !== OPTIMISE || !isOptimised,
    ),
  ];
}

function modelItems({ block, symbols, tokens, index }: Cursor): CompletionItem[] {
  const mentioned = tokens.slice((block?.first ?? 0) + 2, index).map(({ text }) => text);
  const wouldCircle = (model: Declared<Block>): boolean =>
    [model, ...symbols.foundations(model.declaration)].some(({ declaration }) => declaration === block);
  return [...symbols.models]
    .filter(([name, model]) => !mentioned.includes(name) && !wouldCircle(model))
    .map(([name, model]) => own(name, Kind.Class, model));
}

/** The models that can join the list at the cursor: none that is in it, or that would then hold itself. */
function lineItems({ symbols, statement, tokens, index }: Cursor): CompletionItem[] {
  const opener = openBracket(tokens, index, statement?.first ?? 0) ?? index;
  const after = tokens.findIndex(({ kind }, at) => at >= index && kind !== "ID" && kind !== ",");
  const typed = tokens[index];
  const listed = tokens
    .slice(opener, tokens[after]?.kind === "]" ? after : index)
    .filter((token) => token !== typed)
    .map(({ text }) => text);
  const { here } = symbols;
  const holders = here?.declaration.kind === "scenario" ? here.declaration.models : [here?.declaration.name];
  const isHolder = ({ declaration }: Declared<Block>): boolean => holders.includes(declaration.name);
  const wouldCircle = (model: Declared<Block>): boolean =>
    [model, ...symbols.linesOf(model).values()].some(
      (each) =>
        isHolder(each) ||
        (here?.declaration.kind === "model" && symbols.foundations(each.declaration).some(isHolder)),
    );
  return [...symbols.models]
    .filter(([name, model]) => !listed.includes(name) && !wouldCircle(model))
    .map(([name, model]) => own(name, Kind.Class, model));
}

/** Outside a block, it is open which company is meant. */
function lineNameItems({ symbols }: Cursor): CompletionItem[] {
  const models = symbols.here ? symbols.linesOf(symbols.here) : symbols.models;
  return [...models].map(([name, model]) => own(name, Kind.Class, model));
}

function sweepItems({ block, statement, symbols }: Cursor): CompletionItem[] {
  const swept = block?.statements
    .filter((each) => (each.kind === "sweep" || each.kind === OPTIMISE) && each !== statement)
    .map(({ name }) => name);
  const sweepable = symbols.sweepable();
  const suits = (type: ValueType | undefined): boolean =>
    statement?.kind !== OPTIMISE || !type || type === "number";
  const lets = [...sweepable].filter(
    ([name, { declaration }]) => !declaration.variables && suits(symbols.typeOf(name)),
  );
  return [
    ...lets.map(([name, declared]) => own(name, Kind.Variable, declared)),
    ...[...SETTINGS.values()]
      .filter((each) => each !== SCHEDULE && !sweepable.has(each.name) && suits(each.type))
      .map((each) => named(each, "", Kind.Property)),
  ].filter(({ label }) => !swept?.includes(label));
}

function valueItems(
  { type, timeVarying, isCondition, takesLists }: ValueSlot,
  cursor: Cursor,
): CompletionItem[] {
  const { statement, symbols } = cursor;
  const takesNumbers = !type || vocabulary.isNumeric(type) || isCondition === true;
  // A list of conditions starts with a list of anything.
  const takesColumns =
    !type || takesLists || overlaps({ listOf: "number" }, type) || overlaps({ listOf: "boolean" }, type);
  const isColumn = (held: ValueType): boolean =>
    (["number", "boolean", vocabulary.TEXT] as const).some((each) => vocabulary.itemTypeOf(held) === each);
  const fits = (held: ValueType | undefined): boolean =>
    !type ||
    !held ||
    (held === "number"
      ? takesNumbers || takesColumns
      : overlaps(held, type) || (takesColumns && isColumn(held)));
  const lets = [...symbols.lets].filter(
    ([name, { declaration }]) => declaration !== statement && fits(symbols.typeOf(name)),
  );
  const variables = statement?.kind === "let" ? (statement.variables ?? []) : [];
  return [
    ...(type ? vocabulary.wordsOf(type) : []).map((word) => item(word, Kind.EnumMember)),
    ...(type === "line" ? lineItems(cursor) : type === "line_name" ? lineNameItems(cursor) : []),
    ...(type === "boolean" ? ["true", "false"] : []).map(keyword),
    ...variables.map((name) => item(name, Kind.Variable)),
    ...lets.map(([name, declared]) =>
      declared.declaration.variables
        ? own(name, Kind.Function, declared, plainCall(name, declared.declaration.variables))
        : own(name, Kind.Variable, declared),
    ),
    ...(type ? vocabulary.entriesOf(type) : [...vocabulary.ENTRIES.values()]).map(entryItem),
    ...(takesColumns ? [...vocabulary.READERS.values()].map(readerItem) : []),
    ...(takesColumns ? functionItems(true) : []),
    ...(takesNumbers ? numericItems(timeVarying === true && !variables.includes(TIME)) : []),
  ];
}

function overlaps(held: ValueType, wanted: ValueType): boolean {
  if (vocabulary.takesModel(held)) return vocabulary.takesModel(wanted);
  if (typeof held === "object" && "oneOrListOf" in held) return overlaps(held.oneOrListOf, wanted);
  if (typeof wanted === "object" && "oneOrListOf" in wanted)
    return overlaps(held, wanted.oneOrListOf) || overlaps(held, { listOf: wanted });
  if (typeof held === "string" || typeof wanted === "string")
    return accepts(wanted, held) || accepts(held, wanted);
  if ("oneOf" in held)
    return held === wanted || held.oneOf.some((word) => vocabulary.wordsOf(wanted).includes(word));
  return "listOf" in wanted && overlaps(held.listOf, wanted.listOf);
}

function numericItems(offersTime: boolean): CompletionItem[] {
  return [
    ...(offersTime ? [item(TIME, Kind.Variable, vocabulary.TIME_DOC)] : []),
    ...[...CONSTANTS].map(([name, { doc }]) => item(name, Kind.Constant, doc)),
    ...functionItems(false),
    keyword("if"),
  ];
}

function functionItems(givingLists: boolean): CompletionItem[] {
  return [...BUILT_INS.values()]
    .filter(({ givesList = false }) => givesList === givingLists)
    .map((each) =>
      item(each.name, Kind.Function, documentBuiltIn(each), plainCall(each.name, each.variables.slice(0, 2))),
    );
}

function plainCall(name: string, variables: readonly string[]): string {
  return `${name}(${variables.map((variable, index) => placeholder(index + 1, variable)).join(", ")})`;
}

function readerItem(reader: vocabulary.Reader): CompletionItem {
  return {
    ...entryItem(reader),
    kind: Kind.Function,
    insertText: `${reader.name}("$1"$2)`,
    command: SUGGEST_AGAIN,
  };
}

function entryItem(entry: vocabulary.Callable): CompletionItem {
  const snippet = callSnippet(entry);
  const command = snippet ? SHOW_SIGNATURE : undefined;
  return {
    ...item(entry.name, Kind.Constructor, documentEntry(entry), snippet),
    detail: entry.example,
    command,
  };
}
