// Remembers the results of pure functions, as a sweep asks for the same ones at every point.
//
// Use `memo`. The key is the content of all the arguments, so nothing that a result depends on can be left out of it.
// `memoPerObject` is for a first argument that is not plain data, and `memoByNumber` for the innermost loops.

import { fixedList } from "./fixed-list";

export interface MemoLimits<Result> {
  /** How much is held before the memo starts afresh. The default, 1, holds the last result alone. */
  readonly capacity?: number;
  /** How much of the capacity a result takes. The default is 1. */
  readonly weigh?: (result: Result) => number;
  /** Whether a result is to be remembered at all. */
  readonly keep?: (result: Result) => boolean;
}

/** For arguments of plain data. They are copied and compared by content, as a caller may change them between calls. */
export function memo<Args extends unknown[], Result>(
  compute: (...args: Args) => Result,
  { capacity = 1, weigh, keep }: MemoLimits<Result> = {},
): (...args: Args) => Result {
  type Entry = { readonly args: unknown[]; readonly result: Result };
  const byHash = new Map<unknown, Entry>();
  let latest: Entry | undefined;
  let held = 0;
  return (...args) => {
    if (latest && sameItems(latest.args, args)) return latest.result;
    // With room for one, the arguments are not walked before `compute` has seen them, so they may be unchecked input.
    const hash =
      capacity === 1 ? 0 : args.length === 1 && !isObject(args[0]) ? args[0] : args.reduce(hashWith, 0);
    const known = byHash.get(hash);
    if (known && known !== latest && sameItems(known.args, args)) return (latest = known).result;

    const result = compute(...args);
    if (keep && !keep(result)) return result;
    const weight = weigh?.(result) ?? 1;
    if ((held += weight) > capacity) {
      byHash.clear();
      held = weight;
    }
    byHash.set(hash, (latest = { args: args.map(copyOf), result }));
    return result;
  };
}

/** A `memo` of the other arguments for each `owner`, which must not change. It lasts as long as its owner does. */
export function memoPerObject<Owner extends object, Args extends unknown[], Result>(
  compute: (owner: Owner, ...args: Args) => Result,
  limits?: MemoLimits<Result>,
): (owner: Owner, ...args: Args) => Result {
  const memos = new WeakMap<Owner, (...args: Args) => Result>();
  return (owner, ...args) => {
    let own = memos.get(owner);
    if (!own) memos.set(owner, (own = memo((...others: Args) => compute(owner, ...others), limits)));
    return own(...args);
  };
}

/** A table starts with 2^9 slots and grows eightfold. Many see few numbers, and a large one is slow to allocate. */
const [FIRST_SLOT_BITS, GROWTH_BITS] = [9, 3];

/** Holds recent values in a table of up to 2^slotBits slots. A `Map` with fractional keys is ten times slower. */
export function memoByNumber(f: (x: number) => number, slotBits: number = 15): (x: number) => number {
  let bits = Math.min(slotBits, FIRST_SLOT_BITS);
  let table = new Float64Array(2 << bits);
  let misses = 0;
  const atZero = f(0);
  return (x) => {
    // An empty slot has the key 0.
    if (x === 0) return atZero;
    const slot = 2 * (hashOfNumber(x) >>> (32 - bits));
    if (table[slot] === x) return table[slot + 1];
    const value = f(x);
    table[slot + 1] = value;
    table[slot] = x;
    if (bits < slotBits && ++misses > 1 << (bits - 1)) {
      bits = Math.min(slotBits, bits + GROWTH_BITS);
      table = new Float64Array(2 << bits);
    }
    return value;
  };
}

const asFloat = new Float64Array(1);
const asWords = new Int32Array(asFloat.buffer);

/** Multiplying by large odd numbers carries every bit of x into the high bits. */
function hashOfNumber(x: number): number {
  asFloat[0] = x;
  return Math.imul(Math.imul(asWords[0], 0x85ebca6b) ^ asWords[1], 0x9e3779b1);
}

/** Folds a value into a hash. Two values with one hash only push each other out of the memo. */
function hashWith(hash: number, value: unknown): number {
  // The shift keeps it a small integer, which is the quickest key of a `Map`.
  if (typeof value === "number") return hashOfNumber(hash ^ hashOfNumber(value)) >> 2;
  if (typeof value === "string") {
    for (let i = 0; i < value.length; i++) hash = (31 * hash + value.charCodeAt(i)) | 0;
    return hash;
  }
  if (!isObject(value)) return hashWith(hash, Number(value === true));
  if (Array.isArray(value)) {
    const list = fixedList(value);
    return list ? hashWith(hash, list.serial) : value.reduce(hashWith, hash);
  }
  for (const key in value) hash = hashWith(hash, value[key]);
  return hash;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return fixedList(value) ? value : value.map(copyOf);
  if (!isObject(value)) return value;
  const copy = { ...value };
  for (const key in copy) copy[key] = copyOf(copy[key]);
  return copy;
}

function sameItems(known: readonly unknown[], items: readonly unknown[]): boolean {
  if (known.length !== items.length) return false;
  for (let i = 0; i < known.length; i++)
    if (known[i] !== items[i] && !sameContent(known[i], items[i])) return false;
  return true;
}

function sameContent(known: unknown, value: unknown): boolean {
  if (!isObject(known) || !isObject(value)) return known === value;
  if (Array.isArray(known))
    return Array.isArray(value) && (fixedList(known) ? known === value : sameItems(known, value));
  let keys = 0;
  for (const key in known) {
    const part = known[key];
    if (part === value[key] ? part === undefined && !(key in value) : !sameContent(part, value[key]))
      return false;
    keys++;
  }
  return keys === Object.keys(value).length;
}
