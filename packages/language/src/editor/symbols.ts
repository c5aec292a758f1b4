import { entryFor, type ValueType } from "@ruin/solver";
import { resolve, type Meaning } from "../evaluation/resolver";
import type { Program } from "../program/program";
import { outlineOf, type Block, type Outline, type Statement } from "../syntax/outline";
import type { SourceFile } from "../syntax/source";
import { argumentsAfter, type Token } from "../syntax/tokens";
import { itemTypeOf, LINES, SETTINGS, TEXT } from "../vocabulary";

export interface Declared<T> {
  readonly source: SourceFile;
  readonly declaration: T;
}

/** How many names to follow in guessing a type. */
const LONGEST_TRAIL = 20;

/** The names in sight of one block, from the outlines, because the line being completed breaks the tree. */
export class Symbols {
  readonly models = new Map<string, Declared<Block>>();
  readonly lets = new Map<string, Declared<Statement>>();
  readonly here?: Declared<Block>;
  /** The tokens at which a statement or a block starts, and so another ends. */
  private readonly starts = new Set<Token>();

  constructor(
    program: Program,
    outline: Outline,
    readonly block: Block | undefined,
  ) {
    const outlines = [...program.files.keys()].map((source) => ({
      source,
      ...(source === program.root ? outline : outlineOf(source.lexed.tokens)),
    }));
    for (const { source, blocks, statements } of outlines) {
      this.addLets(source, statements);
      for (const { first } of [...statements, ...blocks, ...blocks.flatMap((each) => each.statements)])
        this.starts.add(source.lexed.tokens[first]);
      for (const declaration of blocks) {
        if (declaration.kind === "model" && declaration.name)
          this.models.set(declaration.name, { source, declaration });
      }
    }
    if (!block) return;
    this.here = { source: program.root, declaration: block };
    for (const { source, declaration } of this.foundations(block).reverse())
      this.addLets(source, declaration.statements);
    this.addLets(program.root, block.statements);
  }

  /** The models that a block builds on, the nearest first. */
  foundations(block: Block): Declared<Block>[] {
    const names = new Set(block.models);
    for (const name of names) this.models.get(name)?.declaration.models.forEach((base) => names.add(base));
    return [...names].flatMap((name) => this.models.get(name) ?? []);
  }

  /** The models that a block names as its lines, at all depths. */
  linesOf(block: Declared<Block> | undefined): Map<string, Declared<Block>> {
    const lines = new Map<string, Declared<Block>>();
    const lists = (holder: Declared<Block>): Declared<Statement>[] =>
      this.statementsOf(holder).filter(({ declaration: { kind, name } }) => name === LINES && kind !== "let");
    const pending = block ? lists(block) : [];
    const seen = new Set<string>();
    // The loop also visits the statements that it adds.
    for (const statement of pending) {
      for (const name of this.namesIn(statement).filter((each) => !seen.has(each))) {
        seen.add(name);
        const [model, own] = [this.models.get(name), this.lets.get(name)];
        if (model) lines.set(name, model);
        pending.push(...(model ? lists(model) : own ? [own] : []));
      }
    }
    return lines;
  }

  /** Those of a block and of the models that it builds on, the nearest first. */
  statementsOf(block: Declared<Block>): Declared<Statement>[] {
    return [block, ...this.foundations(block.declaration)].flatMap(({ source, declaration }) =>
      declaration.statements.map((statement) => ({ source, declaration: statement })),
    );
  }

  /** The `let`s that a sweep can reach: those in sight, and those of the lines. */
  sweepable(): Map<string, Declared<Statement>> {
    const inLines = [...this.linesOf(this.here).values()]
      .flatMap((line) => this.statementsOf(line))
      .filter(({ declaration }) => declaration.kind === "let" && declaration.name);
    return new Map([...inLines.map((each) => [each.declaration.name, each] as const), ...this.lets]);
  }

  private namesIn({ source: { lexed }, declaration }: Declared<Statement>): string[] {
    const names: string[] = [];
    const { tokens } = lexed;
    for (let at = declaration.first + 1; at < tokens.length && !this.starts.has(tokens[at]); at++)
      if (tokens[at].kind === "ID") names.push(tokens[at].text);
    return names;
  }

  /** What the name at an index means, in a place that takes `wanted`. */
  meaningAt(tokens: readonly Token[], index: number, wanted?: ValueType): Meaning {
    const name = tokens[index].text;
    const called = tokens[index + 1]?.kind === "(";
    const declaration = this.lets.get(name)?.declaration;
    const own = declaration && (declaration.variables ? "function" : "value");
    const args = called && own ? argumentsAfter(tokens, index + 1) : [];
    return resolve({ name, called, args }, own, wanted);
  }

  /** What a `let` or setting seems to hold, by the start of its value. */
  typeOf(name: string, trail = 0): ValueType | undefined {
    const declared = this.lets.get(name) ?? this.sweepable().get(name);
    if (!declared) return SETTINGS.get(name)?.type;
    const { value } = declared.declaration;
    return value === undefined ? undefined : this.typeAt(declared.source, value, trail);
  }

  private typeAt(source: SourceFile, index: number, trail: number): ValueType | undefined {
    const { tokens } = source.lexed;
    if (index >= tokens.length || trail > LONGEST_TRAIL) return undefined;
    const { kind, text } = tokens[index];
    if (["<", "<=", ">", ">=", "==", "!="].includes(tokens[index + 1]?.kind)) {
      const isList = kind === "ID" && itemTypeOf(this.typeOf(text, trail + 1)) !== undefined;
      return isList ? { listOf: "boolean" } : "boolean";
    }
    if (kind === "NUMBER" || kind === "-") return "number";
    if (kind === "true" || kind === "false" || kind === "not") return "boolean";
    if (kind === "STRING") return TEXT;
    if (kind === "(") return this.typeAt(source, index + 1, trail + 1);
    if (kind === "[") return { listOf: this.typeAt(source, index + 1, trail + 1) ?? "number" };
    if (kind === "if") {
      const then = tokens.findIndex((token, at) => at > index && token.kind === "then");
      return then < 0 ? undefined : this.typeAt(source, then + 1, trail + 1);
    }
    const meaning = this.meaningAt(tokens, index);
    if (meaning.kind === "own") return this.typeOf(text, trail + 1);
    if (meaning.kind === "unknown" && this.models.has(text)) return "line";
    if (meaning.kind === "data" && tokens[index + 1]?.kind === "(")
      return { listOf: meaning.reader.content === "labels" ? TEXT : "number" };
    if (meaning.kind === "function" && meaning.builtIn.givesList) return { listOf: "number" };
    if (["function", "constant", "time"].includes(meaning.kind)) return "number";
    if (["+", "-", "*", "/", "^"].includes(tokens[index + 1]?.kind)) return "number";
    if (meaning.kind === "entry") {
      // The family of a `fit` tells claims from arrivals.
      const call = { kind: text, family: tokens[index + 2]?.text };
      return (entryFor(call) ?? meaning.entry).category;
    }
    return meaning.kind === "word" ? { oneOf: [text] } : SETTINGS.get(text)?.type;
  }

  private addLets(source: SourceFile, statements: readonly Statement[]): void {
    for (const declaration of statements) {
      if (declaration.kind === "let" && declaration.name)
        this.lets.set(declaration.name, { source, declaration });
    }
  }
}
