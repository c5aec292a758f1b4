import { basename } from "node:path";
import { isReserved } from "../evaluation/resolver";
import { isModel } from "../generated/ast";
import { loadProgram, type Program } from "../program/program";
import { fileIdentity, SourceStore, storeOf } from "../program/source-store";
import { replaced } from "../syntax/format";
import { lineOf, type Place } from "../syntax/place";
import type { SourceFile } from "../syntax/source";
import { tokenize } from "../syntax/tokens";
import { RESERVED_SETTINGS } from "../vocabulary";
import { quote } from "../wording";
import { NameIndex, type Occurrence } from "./name-index";

/** Why a rename cannot be done, in words for the user. */
export class Refusal extends Error {}

/** The name at a cursor, if it is the user's own. */
export function renamable(index: NameIndex, source: SourceFile, offset: number): Occurrence {
  requireParsed(source);
  const occurrence = index.at(source, offset);
  if (!occurrence) throw new Refusal("Only a `let`, a function, its parameter or a model can be renamed.");
  if (occurrence.isOwn) return occurrence;
  const cause = occurrence.isBuiltIn ? "is built in here" : "is not declared";
  throw new Refusal(`${quote(occurrence.node.name)} ${cause}, so it cannot be renamed.`);
}

/** The places that take the new name. The cursor is in the root of the first program. */
export function placesToRename(programs: readonly Program[], offset: number, name: string): Place[] {
  const index = new NameIndex(programs);
  const chosen = renamable(index, programs[0].root, offset);
  const old = chosen.node.name;
  if (name === old) return [];
  const fellows = index.fellows(chosen);
  requireValid(
    name,
    fellows.some(({ node }) => isModel(node)),
  );

  const shared = fellows.find(({ isBuiltIn }) => isBuiltIn);
  if (shared) {
    throw new Refusal(
      `${quote(old)} ${where(shared.place)} may also mean the built-in one, depending on its use.`,
    );
  }
  const places = fellows.map(({ place }) => place);
  const edited = new Set(places.map(({ source }) => fileIdentity(source.path)));
  for (const program of programs) {
    const files = [...program.files.keys()];
    if (!files.some(({ path }) => edited.has(fileIdentity(path)))) continue;
    // What the parser skipped might hold either name.
    files
      .filter(({ lexed }) => lexed.tokens.some(({ text }) => text === old || text === name))
      .forEach(requireParsed);
  }
  requireSameMeaning(index, new NameIndex(renamed(programs, places, name)), name, old);
  return places;
}

function requireParsed({ faults: [fault] }: SourceFile): void {
  if (fault) throw new Refusal(`Mend the syntax error ${where(fault.place)} first.`);
}

function requireValid(name: string, isOfModel: boolean): void {
  const [token] = tokenize(name).tokens;
  if (token?.text !== name || token.kind !== "ID") {
    const isKeyword = token?.kind === name && /^[a-z]/.test(name);
    const cause = isKeyword
      ? "is a keyword"
      : "is not a name. Start with a letter, and use letters, digits and `_`";
    throw new Refusal(`${quote(name)} ${cause}.`);
  }
  if (isOfModel) return;
  if (RESERVED_SETTINGS.has(name)) throw new Refusal(`${quote(name)} is a setting. Choose another name.`);
  if (isReserved(name)) throw new Refusal(`${quote(name)} is built in. Choose another name.`);
}

/** The programs as they would be. */
function renamed(programs: readonly Program[], places: readonly Place[], name: string): Program[] {
  const files = programs.flatMap((program) => [...program.files.keys()]);
  const texts = new Map(files.map(({ path, text }) => [fileIdentity(path), text]));
  for (const source of new Set(places.map((place) => place.source))) {
    const edits = places
      .filter((place) => place.source === source)
      .map((place) => ({ ...place, text: name }));
    texts.set(fileIdentity(source.path), replaced(source.text, edits));
  }
  const store = new SourceStore((path) => texts.get(fileIdentity(path)));
  store.confinedTo = storeOf(programs[0].root)?.confinedTo;
  return programs.map(({ root: { path, text } }) =>
    loadProgram(store.parse(path, texts.get(fileIdentity(path)) ?? text), store),
  );
}

/** Every name must be tied to just the same others as before. */
function requireSameMeaning(before: NameIndex, after: NameIndex, name: string, old: string): void {
  if (before.occurrences.length !== after.occurrences.length) {
    throw new Refusal(`With ${quote(name)}, a file would no longer be read as it is now.`);
  }
  const [firstsBefore, firstsAfter] = [before, after].map(firstsOfSymbols);
  const changed = before.occurrences.filter((was, at) => {
    const now = after.occurrences[at];
    return was.isOwn !== now.isOwn || was.isBuiltIn !== now.isBuiltIn || firstsBefore[at] !== firstsAfter[at];
  });
  if (changed.length === 0) return;
  const clashes = new Set(changed.map((was) => after.occurrences[before.occurrences.indexOf(was)].symbol));
  const rival = before.occurrences.find(
    ({ node }, at) =>
      node.name === name &&
      ["Let", "Model", "Variable"].includes(node.$type) &&
      clashes.has(after.occurrences[at].symbol),
  );
  if (rival) throw new Refusal(`${quote(name)} is already taken ${where(rival.place)}.`);
  const { node, place } = changed[0];
  throw new Refusal(
    `Renaming ${quote(old)} to ${quote(name)} would change what ${quote(node.name)} means ${where(place)}.`,
  );
}

function firstsOfSymbols({ occurrences }: NameIndex): number[] {
  const firsts = new Map<Occurrence, number>();
  return occurrences.map(({ symbol }, at) => {
    if (!firsts.has(symbol)) firsts.set(symbol, at);
    return firsts.get(symbol) ?? at;
  });
}

function where(place: Place): string {
  return `on line ${lineOf(place)} of ${basename(place.source.path)}`;
}
