import {
  FoldingRangeKind,
  SymbolKind,
  type DocumentSymbol,
  type FoldingRange,
  type Range,
} from "vscode-languageserver";
import { outlineOf, type Statement } from "../syntax/outline";
import type { SourceFile } from "../syntax/source";
import type { Token } from "../syntax/tokens";
import { oneLine } from "../wording";

const LONGEST_DETAIL = 60;
const KINDS: Readonly<Record<Statement["kind"], SymbolKind>> = {
  import: SymbolKind.File,
  let: SymbolKind.Variable,
  setting: SymbolKind.Property,
  sweep: SymbolKind.Array,
  optimise: SymbolKind.Array,
  report: SymbolKind.Field,
  expect: SymbolKind.Boolean,
};

/** From the tokens, so that the outline stays while a line is unfinished. */
export function documentSymbols({ lexed: { tokens }, document, text }: SourceFile): DocumentSymbol[] {
  const { blocks, statements } = outlineOf(tokens);
  const range = (first: number, last: number): Range => ({
    start: document.positionAt(tokens[first].start),
    end: document.positionAt(tokens[last].end),
  });
  const excerpt = (first: number, last: number): string => {
    const written = first > last ? "" : oneLine(text.slice(tokens[first].start, tokens[last].end));
    return written.length > LONGEST_DETAIL ? `${written.slice(0, LONGEST_DETAIL)}…` : written;
  };
  const ofStatement = ({ kind, name, variables, first, value }: Statement, end: number): DocumentSymbol[] => {
    const last = end - 1;
    const named = Math.min(kind === "setting" ? first : first + 1, last);
    const isQuestion = kind === "report" || kind === "expect";
    const title = isQuestion ? kind : kind === "sweep" || kind === "optimise" ? `${kind} ${name}` : name;
    if (name.trim() === "") return [];
    return [
      {
        name: variables ? `${title}(${variables.join(", ")})` : title,
        detail: excerpt(value ?? (isQuestion ? named : named + 1), last),
        kind: kind === "let" && variables ? SymbolKind.Function : KINDS[kind],
        range: range(first, last),
        selectionRange: range(named, named),
      },
    ];
  };

  const items = [...statements, ...blocks].sort((a, b) => a.first - b.first);
  return items.flatMap((item, index): DocumentSymbol[] => {
    const next = items[index + 1]?.first ?? tokens.length;
    if (!("statements" in item)) return ofStatement(item, next);
    if (item.name.trim() === "") return [];
    const end = Math.min(item.close ?? next, next);
    const last = tokens[end]?.kind === "}" ? end : end - 1;
    return [
      {
        name: item.name,
        detail: excerpt(item.first + 2, (item.open ?? end) - 1),
        kind: item.kind === "model" ? SymbolKind.Class : SymbolKind.Event,
        range: range(item.first, last),
        selectionRange: range(item.first + 1, item.first + 1),
        children: item.statements.flatMap((each, at) =>
          ofStatement(each, item.statements[at + 1]?.first ?? end),
        ),
      },
    ];
  });
}

/** Brackets, comments and imports that span lines. A closing bracket stays in sight. */
export function foldingRanges({ lexed: { tokens, comments }, document }: SourceFile): FoldingRange[] {
  const lineAt = (offset: number): number => document.positionAt(offset).line;
  const ranges: FoldingRange[] = [];
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.kind === "model" || token.kind === "scenario") open.length = 0;
    if (["(", "[", "{"].includes(token.kind)) open.push(token);
    if (token.kind === "}") while (open.length > 0 && open.at(-1)?.kind !== "{") open.pop();
    const closes = ["()", "[]", "{}"].includes(`${open.at(-1)?.kind}${token.kind}`);
    const opener = closes ? open.pop() : undefined;
    if (opener) ranges.push({ startLine: lineAt(opener.start), endLine: lineAt(token.start) - 1 });
  }

  const codeLines = new Set(tokens.map(({ start }) => lineAt(start)));
  const addRuns = (parts: readonly Token[], kind: FoldingRangeKind): void => {
    let run: FoldingRange | undefined;
    for (const { start, end } of parts) {
      if (run && lineAt(start) <= run.endLine + 1) run.endLine = lineAt(end);
      else ranges.push((run = { startLine: lineAt(start), endLine: lineAt(end), kind }));
    }
  };
  addRuns(
    comments.filter(({ start }) => !codeLines.has(lineAt(start))),
    FoldingRangeKind.Comment,
  );
  addRuns(
    tokens.filter(({ kind }) => kind === "import"),
    FoldingRangeKind.Imports,
  );
  return ranges
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((a, b) => a.startLine - b.startLine);
}
