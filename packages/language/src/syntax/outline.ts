import { TextDocument } from "vscode-languageserver-textdocument";
import { OPTIMISE } from "../vocabulary";
import { unquote } from "./parser";
import { endsOperand, tokenize, type Token } from "./tokens";

export interface Statement {
  readonly kind: "import" | "let" | "setting" | "sweep" | "optimise" | "report" | "expect";
  /** What it declares, sets, sweeps or optimises, or the path that it imports. */
  readonly name: string;
  /** The names in brackets after a function's name. */
  readonly variables?: readonly string[];
  /** Indexes of its first token, and of the token after its `=`. */
  readonly first: number;
  readonly value?: number;
}

export interface Block {
  readonly kind: "model" | "scenario";
  readonly name: string;
  /** A model's base, or a scenario's models. */
  readonly models: string[];
  readonly statements: Statement[];
  /** Indexes of its keyword, of its `{`, and of the token that ends it. */
  readonly first: number;
  open?: number;
  close?: number;
}

/** What a file declares, read from its tokens alone. Unlike the tree, it survives any unfinished line. */
export interface Outline {
  readonly statements: readonly Statement[];
  readonly blocks: readonly Block[];
}

export function outlineOf(tokens: readonly Token[]): Outline {
  const statements: Statement[] = [];
  const blocks: Block[] = [];
  let block: Block | undefined;
  const closeBlock = (index: number): void => {
    if (block) block.close = index;
    block = undefined;
  };
  for (let index = 0; index < tokens.length; index++) {
    const { kind, text } = tokens[index];
    if (kind === "model" || kind === "scenario") {
      closeBlock(index);
      const name = nameAt(tokens, index + 1);
      block = { kind, name, models: [], statements: [], first: index };
      blocks.push(block);
      if (name) index++;
    } else if (kind === "}") {
      closeBlock(index);
    } else if (block && block.open === undefined && kind !== "let" && kind !== "import") {
      if (kind === "{") block.open = index;
      else if (kind === "ID") block.models.push(text);
    } else {
      if (kind === "import" || block?.open === undefined) closeBlock(index);
      const statement = statementAt(tokens, index);
      if (!statement) continue;
      (block?.statements ?? statements).push(statement);
      if (statement.value !== undefined) index = statement.value - 1;
    }
  }
  return { statements, blocks };
}

function nameAt(tokens: readonly Token[], index: number): string {
  const token = tokens[index] as Token | undefined;
  if (token?.kind === "STRING") return unquote(token.text);
  return token?.kind === "ID" ? token.text : "";
}

function statementAt(tokens: readonly Token[], first: number): Statement | undefined {
  const { kind, text } = tokens[first];
  if (kind === "import" || kind === "sweep" || kind === "report" || kind === "expect") {
    return { kind, name: nameAt(tokens, first + 1), first };
  }
  if (isSearchAt(tokens, first)) return { kind: "optimise", name: nameAt(tokens, first + 1), first };
  if (kind === "let") return { kind, name: nameAt(tokens, first + 1), first, ...headAt(tokens, first + 2) };
  const before = tokens[first - 1] as Token | undefined;
  if (kind !== "ID" || before?.kind === "expect") return undefined;
  const head = headAt(tokens, first + 1);
  const follows = endsOperand(before) || head.variables === undefined || text === "h";
  return head.value !== undefined && follows ? { kind: "setting", name: text, first, ...head } : undefined;
}

/** Before its `in` is written, the word is still a name, but one that no expression or setting accounts for. */
function isSearchAt(tokens: readonly Token[], first: number): boolean {
  const [before, { kind, text }, after] = [tokens[first - 1], tokens[first], tokens.at(first + 1)];
  if (kind !== "ID") return kind === "SEARCH";
  const startsStatement = before?.kind === "{" || endsOperand(before);
  return text === OPTIMISE && startsStatement && after?.kind !== "=" && after?.kind !== "(";
}

/** Reads `(a, b) =` or `=`. */
function headAt(tokens: readonly Token[], start: number): Pick<Statement, "variables" | "value"> {
  let index = start;
  let variables: string[] | undefined;
  if (tokens[index]?.kind === "(") {
    variables = [];
    for (index++; tokens[index]?.kind === "ID" || tokens[index]?.kind === ","; index++) {
      if (tokens[index].kind === "ID") variables.push(tokens[index].text);
    }
    if (tokens[index++]?.kind !== ")") return { variables };
  }
  return { variables, value: tokens[index]?.kind === "=" ? index + 1 : undefined };
}

/** The scenarios of a text, which may have errors. Lines count from 1. */
export function listScenarios(text: string): { name: string; line: number }[] {
  const { tokens } = tokenize(text);
  const document = TextDocument.create("", "ruin", 0, text);
  return namedScenarios(tokens).map(({ name, first }) => ({
    name,
    line: document.positionAt(tokens[first].start).line + 1,
  }));
}

/** The scenario that holds a line, or else the next below, as a scenario follows its model; or else the last. */
export function scenarioAtLine(text: string, line: number): string | undefined {
  const { tokens } = tokenize(text);
  const lineStart = TextDocument.create("", "ruin", 0, text).offsetAt({ line: line - 1, character: 0 });
  const scenarios = namedScenarios(tokens);
  const found = scenarios.find(({ close }) => (tokens[close ?? -1]?.start ?? Infinity) >= lineStart);
  return (found ?? scenarios.at(-1))?.name;
}

export function namedScenarios(tokens: readonly Token[]): Block[] {
  return outlineOf(tokens).blocks.filter(({ kind, name }) => kind === "scenario" && name !== "");
}
