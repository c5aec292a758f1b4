import type { Task } from "@ruin/solver";
// Not from the index, so that a pool can start its thread before the solver has loaded.
import { fixedList, packed } from "@ruin/solver/fixed-list";

/** A shorter list is cheap enough to copy with every task. */
const SHARED_FROM = 500;
/** Lists that a thread may hold from earlier tasks. Each new version of a data file is another. */
const MOST_HELD = 4;

type List = readonly (number | boolean)[];

/** A task in which each long list of data is a reference to a copy that the thread holds. */
export interface PackedTask extends Task {
  readonly lists: {
    /** Conditions cross as bytes. */
    readonly added: ReadonlyMap<number, Float64Array | Uint8Array>;
    readonly dropped: readonly number[];
  };
}

/** Replaces the parts for which `swap` gives something. What holds none is not copied. */
function replace(data: unknown, swap: (part: object) => unknown): unknown {
  if (typeof data !== "object" || data === null) return data;
  const swapped = swap(data);
  if (swapped) return swapped;
  const isList = Array.isArray(data);
  if (!isList && Object.getPrototypeOf(data) !== Object.prototype) return data;
  const parts = data as Record<string | number, unknown>;
  let copy = parts;
  for (const key of isList ? data.keys() : Object.keys(data)) {
    if (typeof parts[key] !== "object") continue;
    const part = replace(parts[key], swap);
    if (part === parts[key]) continue;
    if (copy === parts) copy = (isList ? [...data] : { ...data }) as typeof parts;
    copy[key] = part;
  }
  return copy;
}

function pack(list: List): Float64Array | Uint8Array {
  return typeof list[0] === "boolean"
    ? new Uint8Array(list as readonly number[])
    : packed(list as readonly number[]);
}

function unpack(list: Float64Array | Uint8Array): List {
  if (list instanceof Uint8Array) return Array.from(list, Boolean);
  // Sized at once, since a list that grows to a million leaves twice its memory behind.
  const numbers = new Array<number>(list.length);
  for (let i = 0; i < list.length; i++) numbers[i] = list[i];
  return numbers;
}

/** The sending side, for one thread: a column of data crosses once, and not with every task. */
export class ListSender {
  private held: readonly number[] = [];

  /** If `post` throws, the thread is taken to have received nothing. */
  send(task: Task, post: (packed: PackedTask) => void): void {
    const used = new Map<number, List>();
    const input = replace(task.input, (part) => {
      const facts = Array.isArray(part) && part.length >= SHARED_FROM && fixedList(part);
      if (!facts) return undefined;
      used.set(facts.serial, part);
      return { sharedList: facts.serial };
    });
    const fresh = [...used].filter(([serial]) => !this.held.includes(serial));
    const added = new Map(fresh.map(([serial, list]) => [serial, pack(list)]));
    const held = [...new Set([...used.keys(), ...this.held])];
    const dropped = held.splice(Math.max(MOST_HELD, used.size));
    post({ ...task, input, lists: { added, dropped } });
    this.held = held;
  }
}

/** The receiving side. A list is the same frozen array in every task, so the solver sorts it once. */
export class ListReceiver {
  private readonly held = new Map<unknown, List>();

  receive({ lists, ...task }: PackedTask): Task {
    for (const serial of lists.dropped) this.held.delete(serial);
    for (const [serial, list] of lists.added) this.held.set(serial, Object.freeze(unpack(list)));
    if (this.held.size === 0) return task;
    return {
      ...task,
      input: replace(task.input, (part) => "sharedList" in part && this.held.get(part.sharedList)),
    };
  }
}
