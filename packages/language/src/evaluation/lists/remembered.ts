// What has been worked out from a vector. Typing, sweeps and sliders ask for the same again, and must get the very same
// array, since the solver sorts and fits once for each. A result lasts while its vector does, and while there is room.
import type { Vector } from "./vector";

/** Some twenty operations on a million rows, with the solver's copies of the last. */
const MOST_BYTES = 192 * 2 ** 20;
/** What a result takes beside its elements. It bounds the number of small ones. */
const OVERHEAD_BYTES = 2 ** 12;
/** A frozen array holds each number in a box, and the solver keeps a sorted copy and its partial sums. */
const BYTES_PER_PLAIN_NUMBER = 40;

type Results = Map<string, { readonly result: unknown; readonly slot: Slot }>;

interface Slot {
  readonly home: WeakRef<Results>;
  readonly key: string;
  readonly bytes: number;
}

const resultsOf = new WeakMap<Vector, Results>();
/** The most recently used comes last. */
const slots = new Set<Slot>();
let heldBytes = 0;

/** The `key` has to say all else that the result depends on. */
export function remembered<Result>(
  owner: Vector,
  key: string,
  compute: () => Result,
  bytesOf: (result: Result) => number = () => 0,
): Result {
  const results: Results = resultsOf.get(owner) ?? new Map();
  const known = results.get(key);
  if (known) {
    slots.delete(known.slot);
    slots.add(known.slot);
    return known.result as Result;
  }
  resultsOf.set(owner, results);
  const result = compute();
  const slot = { home: new WeakRef(results), key, bytes: OVERHEAD_BYTES + bytesOf(result) };
  makeRoom(slot.bytes);
  results.set(key, { result, slot });
  slots.add(slot);
  heldBytes += slot.bytes;
  return result;
}

function makeRoom(bytes: number): void {
  if (heldBytes + bytes <= MOST_BYTES) return;
  for (const slot of slots) {
    slot.home.deref()?.delete(slot.key);
    slots.delete(slot);
    heldBytes -= slot.bytes;
    if (heldBytes + bytes <= MOST_BYTES) return;
  }
}

/** The list as the solver takes it. That of a file is frozen, and known by its identity. Any other, by its content. */
export function plainList(vector: Vector): readonly unknown[] {
  const { type, elements, labels, rows, read } = vector;
  if (read) return read;
  const build = (): unknown[] => {
    const list = new Array<unknown>(elements.length);
    for (let index = 0; index < list.length; index++) {
      const element = elements[index];
      list[index] = labels ? labels.texts[element] : type === "boolean" ? element === 1 : element;
    }
    return list;
  };
  if (!rows) return build();
  const bytes = elements.length * (type === "number" ? BYTES_PER_PLAIN_NUMBER : 8);
  return remembered(
    vector,
    "plain",
    () => Object.freeze(build()),
    () => bytes,
  );
}
