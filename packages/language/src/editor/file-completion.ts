import { readdir, stat } from "node:fs/promises";
import { isAbsolute, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { DataProblem, type DataFile, type Decimal, type Paced } from "@ruin/data";
import { CompletionItemKind as Kind, type CompletionItem } from "vscode-languageserver";
import { commonestLabels } from "../evaluation/lists/texts";
import { labelled } from "../evaluation/lists/vector";
import { DataReader } from "../program/data-reader";
import type { Program } from "../program/program";
import { importedPath, storeOf } from "../program/source-store";
import { unquote } from "../syntax/parser";
import type { SourceFile } from "../syntax/source";
import { argumentsAfter, openBracket, type WrittenArgument } from "../syntax/tokens";
import type { Reader } from "../vocabulary";
import { counted, oneLine } from "../wording";
import { SUGGEST_AGAIN } from "./completion";
import { cursorAt, type Cursor } from "./cursor";
import type { Symbols } from "./symbols";

const DATA_FILE = /\.(csv|tsv|tab|txt|dat|xlsx|xlsm)$/i;
const MODEL_FILE = /\.ruin$/i;
/** Hidden files, Excel's locks and installed packages. */
const CLUTTER = /^(\.|~\$|node_modules$)/;
/** A column with more holds names or numbers, not kinds of claim. */
const MOST_LABELS = 200;

/** A text that may stand between the quotes. */
type Choice = Pick<CompletionItem, "label" | "kind" | "detail" | "command">;

/** The stretch from an opening quote to its closing one, or to the cursor if there is none. */
interface Quoted {
  readonly start: number;
  readonly end: number;
  readonly isClosed: boolean;
}

function quotedAt({ lexed, text }: SourceFile, offset: number): Quoted | undefined {
  const closed = lexed.tokens.find(
    ({ kind, start, end }) => kind === "STRING" && start < offset && offset < end,
  );
  if (closed) return { start: closed.start, end: closed.end, isClosed: true };
  const open = lexed.strays.find(
    ({ start }) => start < offset && /^"[^"\r\n]*$/.test(text.slice(start, offset)),
  );
  return open && { start: open.start, end: offset, isClosed: false };
}

/** The files of an `import`, the files, sheets and columns of `data` and its like, and the labels of a column. */
export async function fileCompletionsAt(program: Program, offset: number): Promise<CompletionItem[]> {
  const { root } = program;
  const isInComment = root.lexed.comments.some(({ start, end }) => start < offset && offset <= end);
  if (!isAbsolute(root.path) || isInComment) return [];
  const quoted = quotedAt(root, offset);
  const cursor = cursorAt(program, quoted?.start ?? offset);
  // Without quotes, a text fits only where nothing is written yet.
  if (
    !quoted &&
    (cursor.tokens[cursor.index]?.kind === "STRING" || cursor.tokens[cursor.index]?.start < offset)
  )
    return [];
  const typed = quoted ? root.text.slice(quoted.start + 1, offset) : "";
  const { choices, kept } = await choicesAt(root, cursor, typed);

  const [start, end] = quoted
    ? [quoted.start + 1 + kept, quoted.end - Number(quoted.isClosed)]
    : [offset, offset];
  const range = { start: root.document.positionAt(start), end: root.document.positionAt(end) };
  return choices.map((choice, rank) => {
    const closing = quoted?.isClosed || choice.kind === Kind.Folder ? "" : '"';
    const newText = `${quoted ? "" : '"'}${choice.label.replace(/["\\]/g, "\\$&")}${closing}`;
    return { ...choice, textEdit: { range, newText }, sortText: ` ${String(rank).padStart(6, "0")}` };
  });
}

/** `kept` is the length of the folders typed so far. */
async function choicesAt(
  root: SourceFile,
  cursor: Cursor,
  typed: string,
): Promise<{ choices: Choice[]; kept: number }> {
  const { tokens, index, statement, symbols } = cursor;
  const folder = /^.*[/\\]/.exec(typed)?.[0] ?? "";
  const files = async (pattern: RegExp): Promise<{ choices: Choice[]; kept: number }> => ({
    choices: await filesIn(root, importedPath(root.path, folder), pattern),
    kept: folder.length,
  });
  const only = (choices: Choice[]): { choices: Choice[]; kept: number } => ({ choices, kept: 0 });
  if (tokens[index - 1]?.kind === "import") return files(MODEL_FILE);
  if (["==", "!="].includes(tokens[index - 1]?.kind)) return only(await labelsBefore(root, cursor));
  const opener = openBracket(tokens, index, statement?.first);
  const call = opener ? readerCall(root, opener, symbols) : undefined;
  const asked = call?.args.find(({ value }) => value === index)?.name;
  if (!call || !asked) return only([]);
  if (asked === "path") return files(DATA_FILE);
  const choices = call.reader.choices.get(asked);
  if (choices) return only(choices.map((label) => ({ label, kind: Kind.Value })));
  const file = fileOf(call, root);
  if (file && asked === "column") return only(await columnsIn(file, call));
  const sheets = file && asked === "sheet" ? await read(file.sheets()) : undefined;
  return only((sheets ?? []).map((label) => ({ label, kind: Kind.Module })));
}

/** A call of `data`, `dates` or `labels`, which may be unfinished. */
interface ReaderCall {
  readonly reader: Reader;
  readonly args: readonly WrittenArgument[];
  /** An argument that is spelt out, or held by a `let`. */
  given(name: string): { text: string; source: SourceFile } | undefined;
}

function readerCall(source: SourceFile, opener: number, symbols: Symbols): ReaderCall | undefined {
  const { tokens } = source.lexed;
  const meaning = tokens[opener]?.kind === "(" ? symbols.meaningAt(tokens, opener - 1) : undefined;
  if (meaning?.kind !== "data") return undefined;
  const args = argumentsAfter(tokens, opener).map((each, place) => ({
    ...each,
    name: each.name ?? (place === 0 ? "path" : undefined),
  }));
  const given: ReaderCall["given"] = (name) => {
    const token = tokens[args.find((each) => each.name === name)?.value ?? -1];
    const own = token && symbols.lets.get(token.text);
    const literal = own ? own.source.lexed.tokens[own.declaration.value ?? -1] : token;
    return literal?.kind === "STRING"
      ? { text: unquote(literal.text), source: own?.source ?? source }
      : undefined;
  };
  return { reader: meaning.reader, args, given };
}

function fileOf({ given }: ReaderCall, root: SourceFile): DataFile | undefined {
  const path = given("path");
  const file = path && new DataReader(root).file(importedPath(path.source.path, path.text));
  return file instanceof DataProblem ? undefined : file?.content;
}

/** Those that suit the call come first. */
async function columnsIn(file: DataFile, { reader, given }: ReaderCall): Promise<Choice[]> {
  const request = { sheet: given("sheet")?.text, decimal: given("decimal")?.text as Decimal | undefined };
  const headings = (await read(file.columns(request))) ?? [];
  const dates = reader.content === "amounts" ? [] : ((await read(file.survey(request)))?.dates ?? []);
  const choices = headings
    .filter(({ name }, place) => headings.findIndex((each) => each.name === name) === place)
    .map(({ name, isNumeric }) => ({
      label: oneLine(name),
      kind: Kind.Field,
      detail: dates.some(({ column }) => column === name) ? "dates" : isNumeric ? "numbers" : "not numbers",
    }));
  const suiting = { amounts: "numbers", dates: "dates", labels: "not numbers" }[reader.content];
  return choices.toSorted((a, b) => Number(b.detail === suiting) - Number(a.detail === suiting));
}

/** The texts of the column that stands before `==` or `!=`, as a call of `labels` or by its name. */
async function labelsBefore(
  root: SourceFile,
  { tokens, index, statement, symbols }: Cursor,
): Promise<Choice[]> {
  const last = tokens.at(index - 2);
  const own = last && symbols.lets.get(last.text);
  const start = own?.declaration.value;
  const opener = last?.kind === ")" ? openBracket(tokens, index - 2, statement?.first) : start && start + 1;
  const call = opener ? readerCall(own?.source ?? root, opener, symbols) : undefined;
  const file = call?.reader.content === "labels" ? fileOf(call, root) : undefined;
  const request = { column: call?.given("column")?.text, sheet: call?.given("sheet")?.text };
  const column = file && (await read(file.labels(request)));
  if (!column) return [];
  return commonestLabels(labelled(column.values))
    .filter(({ text }) => text !== "")
    .slice(0, MOST_LABELS)
    .map(({ text, count }) => ({ label: oneLine(text), kind: Kind.Value, detail: counted(count, "row") }));
}

/** Lets other requests in while it reads. What is wrong with a file is for its diagnostic to say. */
async function read<Result>(work: Paced<Result>): Promise<Result | undefined> {
  try {
    for (let step = work.next(); ; step = work.next()) {
      if (step.done) return step.value;
      await nextTurn();
    }
  } catch (error) {
    if (error instanceof DataProblem) return undefined;
    throw error;
  }
}

async function filesIn(root: SourceFile, folder: string, pattern: RegExp): Promise<Choice[]> {
  const allows = (path: string): boolean => storeOf(root)?.allows(path) ?? false;
  const entries = allows(folder) ? await readdir(folder, { withFileTypes: true }).catch(() => []) : [];
  const [files, folders]: Choice[][] = [[], []];
  for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name))) {
    const { name } = entry;
    const path = join(folder, name);
    if (CLUTTER.test(name) || path === root.path || (entry.isSymbolicLink() && !allows(path))) continue;
    const target = entry.isSymbolicLink() ? await stat(path).catch(() => undefined) : entry;
    if (target?.isDirectory()) folders.push({ label: `${name}/`, kind: Kind.Folder, command: SUGGEST_AGAIN });
    else if (target && pattern.test(name)) files.push({ label: name, kind: Kind.File });
  }
  return [...files, ...folders];
}
