// What a name means. Evaluation, the checks, navigation and the editor all ask `resolve`, and hold no rules of their own.
//
// The caller says what the user has declared under the name: a variable of the enclosing function, or else a `let` or
// a setting. Binding is late, so that comes from `Bindings` for one model in one scenario. Where there is no run, it is
// the nearest declaration, from `Namespace` or, while a line is half typed, from the editor's `Symbols`.
//
// The user's own comes first. It gives way to a built-in of the same name only in these cases:
// - a value that is called, as in `let rate = 2  premium = rate(rate)`;
// - a function that is not called, where the built-in needs no brackets;
// - a value of the wrong type, in a place that takes the built-in: after `let lattice = 2`, `method = lattice`;
// - a function that is called as the catalog's entry is: with named arguments, or in a place that takes the entry.
//
// Models have names of their own. One is meant in a place that takes a model, and where the name means nothing else.
import { accepts, type Entry, type Parameter, type ValueType } from "@ruin/solver";
import type { Variable } from "../generated/ast";
import {
  CONSTANTS,
  ENTRIES,
  READERS,
  SCHEDULE,
  SETTINGS,
  singleTypeOf,
  takesModel,
  TIME,
  TIME_DOC,
  WORDS,
  wordsOf,
  type Callable,
  type Reader,
} from "../vocabulary";
import { isFunction, type Binding } from "./bindings";
import { BUILT_INS, type BuiltIn } from "./functions";

/** A name where it is read. A `Reference` is one. */
interface Mention {
  readonly name: string;
  readonly called: boolean;
  readonly args?: readonly { readonly name?: string }[];
}

/** What the user has declared under a name. */
type Own = "value" | "function" | undefined;

/** A name that is misused, such as `pi(1)`, still has its meaning, so that the error can say what it is. */
export type Meaning =
  | { readonly kind: "own" | "unknown" | "word" }
  | { readonly kind: "data"; readonly reader: Reader }
  | { readonly kind: "time"; readonly doc: string }
  | { readonly kind: "constant"; readonly value: number; readonly doc: string }
  | { readonly kind: "function"; readonly builtIn: BuiltIn }
  | { readonly kind: "entry"; readonly entry: Entry }
  | { readonly kind: "setting"; readonly setting: Parameter };

const OWN: Meaning = { kind: "own" };
const UNKNOWN: Meaning = { kind: "unknown" };
const WORD: Meaning = { kind: "word" };

/**
 * The entries that a call without named arguments means in their own place, even beside a function of that name.
 * A later entry may only join them if its place is new too: `claims = scaled(2)` has always called the user's own.
 */
const MEANT_IN_THEIR_PLACE: ReadonlySet<string> = new Set([
  "rate",
  "loading",
  "constant",
  "empirical",
  "fit",
  "truncated",
  "serial",
  "every",
]);

/** The families that `fit` took after its first release. After `let beta = gamma`, `fit(beta, …)` has always fitted a gamma law. */
const LATER_FAMILIES: ReadonlySet<string> = new Set([
  "loglogistic",
  "inverse_gamma",
  "inverse_weibull",
  "loggamma",
  "beta",
  "poisson",
  "negative_binomial",
]);

type Row = readonly [string, Meaning];

/** Only entries and words share names: `gamma` is an entry, but a word in the places that take it as one. */
export const BUILT_IN_MEANINGS: ReadonlyMap<string, Meaning> = new Map<string, Meaning>([
  [TIME, { kind: "time", doc: TIME_DOC }],
  ...[...CONSTANTS].map(([name, constant]): Row => [name, { kind: "constant", ...constant }]),
  ...[...BUILT_INS].map(([name, builtIn]): Row => [name, { kind: "function", builtIn }]),
  ...[...SETTINGS]
    .filter(([, setting]) => setting !== SCHEDULE)
    .map(([name, setting]): Row => [name, { kind: "setting", setting }]),
  ...[...ENTRIES].map(([name, entry]): Row => [name, { kind: "entry", entry }]),
  ...[...READERS].map(([name, reader]): Row => [name, { kind: "data", reader }]),
  ...[...WORDS].filter((name) => !ENTRIES.has(name)).map((name): Row => [name, WORD]),
]);

/**
 * `wanted` is the type that the place takes, if that is known. `suits` tells whether the user's value has that type.
 * It may have to evaluate, so it is asked only where the answer settles the meaning.
 */
export function resolve(
  { name, called, args }: Mention,
  own?: Own,
  wanted?: ValueType,
  suits?: (wanted: ValueType) => boolean,
): Meaning {
  const builtIn = BUILT_IN_MEANINGS.get(name) ?? UNKNOWN;
  const { kind } = builtIn;
  const entry = kind === "entry" ? builtIn.entry : undefined;
  const takesEntry = entry !== undefined && accepts(wanted, entry.category);
  if (called) {
    if (own === "value") return entry || kind === "data" || kind === "function" ? builtIn : OWN;
    if (own !== "function") return builtIn;
    if (entry && args?.some((argument) => argument.name)) return builtIn;
    return takesEntry && MEANT_IN_THEIR_PLACE.has(name) ? builtIn : OWN;
  }
  const takesWord = wanted !== undefined && wordsOf(wanted).includes(name);
  // `reinsurance = none` has always meant no cover, also beside a list of that name.
  const asked = wanted && entry?.parameters.length === 0 ? singleTypeOf(wanted) : wanted;
  if (own === "value" && (!asked || !(takesWord || takesEntry) || suits?.(asked))) return OWN;
  if (own === "value" && takesWord && LATER_FAMILIES.has(name) && suits?.("distribution")) return OWN;
  if (takesWord) return WORD;
  return own === "function" && !entry && kind !== "word" && !isReserved(name) ? OWN : builtIn;
}

/** For a name that is a model's, and no variable's. It comes before `resolve`. */
export function meansModel(mention: Mention, own: Own, wanted?: ValueType): boolean {
  if (mention.called) return false;
  // A function means nothing without its brackets.
  return takesModel(wanted) || ["unknown", "function", "data"].includes(resolve(mention, own, wanted).kind);
}

/** Whether there is any place in which the user's own would give way. */
export function mayGiveWay(mention: Mention, own: Own): boolean {
  const { name } = mention;
  const wanted = ENTRIES.get(name)?.category ?? (WORDS.has(name) ? { oneOf: [name] } : undefined);
  return resolve(mention, own, wanted) !== OWN;
}

/** That which takes named arguments. */
export function callableOf(meaning: Meaning): Callable | undefined {
  if (meaning.kind === "data") return meaning.reader;
  return meaning.kind === "entry" ? meaning.entry : undefined;
}

export function ownOf(declaration: Binding | Variable | undefined): Own {
  if (!declaration) return undefined;
  return declaration.$type !== "Variable" && isFunction(declaration) ? "function" : "value";
}

/** Time and the constants, whose names no `let` may take. Nor may it take one of the `RESERVED_SETTINGS`. */
export function isReserved(name: string): boolean {
  return name === TIME || CONSTANTS.has(name);
}
