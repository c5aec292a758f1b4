// The elements of a column of data, or of a list that is worked out element by element. A vector never changes, holds
// nothing of the source text, and is known by its identity, so it outlives an edit.

import type { Reader } from "../../vocabulary";

/** A column of a file that a vector is worked out from. */
export interface Source {
  readonly name: string;
  readonly content: Reader["content"];
}

/** The rows of a file that a vector's elements belong to. */
export interface Rows {
  /** The same for all columns of one sheet of one file. */
  readonly sheet: string;
  /** For messages. */
  readonly fileName: string;
  /** Ascending, one for each element. */
  readonly numbers: Int32Array;
  /** How many numbers each row has to itself: over 1 in a resample, where it may come several times. */
  readonly numbersToRow: number;
  /** Whether rows were left out on purpose, or with a warning, so that their lack needs no other. */
  readonly isThinned: boolean;
}

/** The different texts of a list. Its elements are their positions. */
export interface Labels {
  /** Each as it is first spelt. */
  readonly texts: readonly string[];
  /** By the `folded` text. */
  readonly positions: ReadonlyMap<string, number>;
}

/** Single precision holds a condition, and a label's position in the longest column, in half the memory. */
export type Elements = Float64Array | Float32Array;

export interface Vector {
  readonly serial: number;
  readonly type: "number" | "boolean" | "string";
  /** A condition is 0 or 1. NaN is an element without a value, which is an error only where it is used. */
  readonly elements: Elements;
  /** -1 if all have a value. */
  readonly firstUndefined: number;
  readonly labels?: Labels;
  readonly rows?: Rows;
  readonly sources: readonly Source[];
  /** The array that the file gave, for a column of numbers as it was read. */
  readonly read?: readonly number[];
  /** How long it was before each `where` that chose some kind of claim, as opposed to some period. */
  readonly formerLengths?: readonly number[];
  /** For counts by year, how many dates they count. */
  readonly tally?: number;
}

let vectors = 0;

export function vectorOf(parts: Omit<Vector, "serial" | "firstUndefined">): Vector {
  const { elements } = parts;
  let first = 0;
  while (first < elements.length && !Number.isNaN(elements[first])) first++;
  return { ...parts, serial: ++vectors, firstUndefined: first < elements.length ? first : -1 };
}

export function newElements(type: Vector["type"], length: number): Elements {
  return type === "number" ? new Float64Array(length) : new Float32Array(length);
}

/** Texts are equal in any case and spacing. */
export function folded(text: string): string {
  return text.normalize("NFKC").toLowerCase().replace(/\s+/g, "");
}

export function labelled(texts: readonly string[]): Pick<Vector, "type" | "elements" | "labels"> {
  const labels = { texts: [] as string[], positions: new Map<string, number>() };
  // Folding is slow, and most columns repeat a few spellings.
  const bySpelling = new Map<string, number>();
  const elements = newElements("string", texts.length);
  for (let index = 0; index < texts.length; index++) {
    const text = texts[index];
    let position = bySpelling.get(text);
    if (position === undefined) {
      const key = folded(text);
      position = labels.positions.get(key) ?? labels.texts.push(text) - 1;
      labels.positions.set(key, position);
      bySpelling.set(text, position);
    }
    elements[index] = position;
  }
  return { type: "string", elements, labels };
}

/** The elements at some positions. A position of -1 gives one without a value. */
export function gather({ type, elements }: Vector, positions: Int32Array | undefined): Elements {
  if (!positions) return elements;
  const gathered = newElements(type, positions.length);
  for (let index = 0; index < positions.length; index++)
    gathered[index] = positions[index] < 0 ? NaN : elements[positions[index]];
  return gathered;
}
