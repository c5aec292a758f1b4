import { BUILT_IN_MEANINGS } from "../evaluation/resolver";
import { replaced } from "../syntax/format";
import { attachSource } from "../syntax/place";
import { parseFile, type SourceFile } from "../syntax/source";
import { isUnclosedComment, type Token } from "../syntax/tokens";
import { LINES, SETTINGS } from "../vocabulary";

/** One syntax error may hide the next. */
const MOST_PARSES = 3;

/** What can still be checked of a file with syntax errors. */
export interface Salvage {
  /** The declarations that are whole and rely on none that is not. Their places are those of the original. */
  readonly file: SourceFile;
  /** The names in the rest, which may use or override them. */
  readonly mentioned: ReadonlySet<string>;
}

/** The tokens from one top-level keyword up to the next. */
type Declaration = Token[];

/** Undefined where the damage might hide any name at all. */
export function salvage(source: SourceFile): Salvage | undefined {
  const { tokens, strays, comments } = source.lexed;
  if (source.faults.some(({ code }) => code !== "syntax") || comments.some(isUnclosedComment))
    return undefined;
  const declarations = split([...tokens, ...strays].sort((a, b) => a.start - b.start));
  const damaged = new Set<Declaration>();
  let file = source;
  for (let parses = 0; parses < MOST_PARSES; parses++) {
    for (const { place } of file.faults) {
      // An error on a declaration's keyword means that the one before is unfinished.
      const next = declarations.findIndex(([first]) => first.start >= place.start);
      const culprit = declarations.at(next < 0 ? -1 : Math.max(0, next - 1));
      if (!culprit || mayImport(culprit)) return undefined;
      damaged.add(culprit);
    }
    const dropped = withDependants(damaged, declarations);
    const blanks = declarations.filter((each) => dropped.has(each)).flat();
    file = parseFile(
      source.path,
      replaced(
        source.text,
        blanks.map((token) => ({ ...token, text: " ".repeat(token.text.length) })),
      ),
    );
    if (file.faults.length > 0) continue;
    attachSource(file.root, source);
    return { file, mentioned: new Set(namesIn(blanks)) };
  }
  return undefined;
}

function split(tokens: readonly Token[]): Declaration[] {
  const declarations: Declaration[] = [];
  let [depth, lastBlock] = [0, 0];
  for (const token of tokens) {
    const { kind } = token;
    const isBlock = kind === "model" || kind === "scenario";
    if (isBlock) lastBlock = declarations.length;
    if (isBlock || kind === "import" || (kind === "let" && depth === 0) || declarations.length === 0) {
      declarations.push([]);
      depth = 0;
    }
    if (kind === "{") depth++;
    else if (kind === "}" && depth > 0) depth--;
    // A brace that closes nothing: what seemed to follow the last block may belong in it.
    else if (kind === "}") declarations.push(declarations.splice(lastBlock).flat());
    declarations[declarations.length - 1].push(token);
  }
  return declarations;
}

function mayImport(declaration: Declaration): boolean {
  return declaration.some(({ kind, text }) => kind === "import" || /\.ruin"$/i.test(text));
}

function withDependants(damaged: ReadonlySet<Declaration>, all: readonly Declaration[]): Set<Declaration> {
  const users = new Map<string, Declaration[]>();
  for (const declaration of all) {
    for (const name of new Set(namesIn(declaration))) {
      if (!users.get(name)?.push(declaration)) users.set(name, [declaration]);
    }
  }
  const sound = new Set(all.filter((each) => !damaged.has(each)).map(ownName));
  const models = new Map(all.filter(([{ kind }]) => kind === "model").map((each) => [ownName(each), each]));
  const dropped = new Set(damaged);
  for (const declaration of dropped) {
    for (const user of users.get(ownName(declaration)) ?? []) dropped.add(user);
    const bases = basesOf(declaration, models);
    for (const name of suppliedBy(declaration, damaged.has(declaration))) {
      if (sound.has(name)) continue;
      for (const user of users.get(name) ?? []) {
        // Nothing builds on a scenario, so it matters only to blocks that leave the name to it.
        const isIndependent = declaration[0].kind === "scenario" && declares(user, name, models);
        if ((!bases || bases.has(user)) && !isIndependent) dropped.add(user);
      }
    }
  }
  return dropped;
}

/** Whether a block has a `let` of this name, itself or in a model that it builds on, and so needs no other. */
function declares(block: Declaration, name: string, models: ReadonlyMap<string, Declaration>): boolean {
  return [...(basesOf(block, models) ?? [])].some((base) => suppliedBy(base, false).has(name));
}

/** The names that it may declare. One that is damaged may have lost its `let` or `model`. */
function suppliedBy(declaration: Declaration, isDamaged: boolean): Set<string> {
  const names = declaration.filter(({ kind, text }, at) => {
    if (kind !== "ID") return false;
    if (declaration[at - 1]?.kind === "let") return true;
    const after = declaration[at + 1]?.kind;
    return (
      isDamaged && after !== ":" && !SETTINGS.has(text) && (after === "=" || !BUILT_IN_MEANINGS.has(text))
    );
  });
  return new Set(names.map(({ text }) => text));
}

/** The bases and lines that may leave a name to this block. Undefined if its head or braces are too damaged to tell. */
function basesOf(block: Declaration, models: ReadonlyMap<string, Declaration>): Set<Declaration> | undefined {
  const headOf = (tokens: Declaration): Token[] =>
    tokens.slice(0, tokens.findIndex(({ kind }) => kind === "{") + 1);
  const head = headOf(block);
  const isClosed = block.findIndex(({ kind }) => kind === "}") === block.length - 1;
  const shape = head.map(({ kind }) => kind).join(" ");
  if (!isClosed || !/^(model ID( extends ID)?|scenario (ID|STRING) for ID( , ID)*) \{$/.test(shape))
    return undefined;
  const bases = new Set([block]);
  for (const each of bases) {
    const mentions = each.some(({ text }) => text === LINES) ? each : headOf(each);
    for (const base of namesIn(mentions.slice(2)).map((name) => models.get(name))) if (base) bases.add(base);
  }
  return bases;
}

function ownName([keyword, name]: Declaration): string {
  return keyword.kind === "let" || keyword.kind === "model" ? (name?.text ?? "") : "";
}

/** Apart from those of arguments. */
function namesIn(tokens: readonly Token[]): string[] {
  return tokens
    .filter(({ kind }, at) => kind === "ID" && tokens[at + 1]?.kind !== ":")
    .map(({ text }) => text);
}
