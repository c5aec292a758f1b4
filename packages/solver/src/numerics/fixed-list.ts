interface Facts {
  readonly serial: number;
  /** Conditions count as 0 and 1. */
  readonly type: "number" | "boolean";
  readonly least: number;
  readonly most: number;
}

const facts = new WeakMap<object, Facts | null>();
let lists = 0;

function examine(list: readonly unknown[]): Facts | null {
  let [least, most] = [Infinity, -Infinity];
  const type = typeof list[0] === "boolean" ? "boolean" : "number";
  for (const item of list) {
    if (typeof item !== type) return null;
    least = Math.min(least, item as number);
    most = Math.max(most, item as number);
  }
  return { serial: ++lists, type, least, most };
}

/**
 * What is known of a frozen list of numbers or of conditions, such as a column of a data file. It cannot change, so it is read once,
 * and from then on its identity stands for its content.
 */
export function fixedList(value: unknown): Facts | undefined {
  if (!Array.isArray(value)) return undefined;
  if (!facts.has(value) && Object.isFrozen(value)) facts.set(value, examine(value));
  return facts.get(value) ?? undefined;
}

/** Text that is the same only for plain data of the same content. It means nothing on another thread. */
export function contentKey(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) => {
    // JSON would write both infinities as null.
    if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
    const list = fixedList(value);
    return list ? { list: list.serial } : value;
  });
}

/** The constructor would take a frozen list through its iterator, which is several times slower and leaves garbage. */
export function packed(list: readonly number[]): Float64Array {
  const numbers = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) numbers[i] = list[i];
  return numbers;
}
