import { fixedList } from "./fixed-list";

/**
 * Skips a computation whose plain-data argument has the content of the one before, as along a sweep.
 * Identity would not do: a caller may change an object between calls. Only what `keep` accepts is remembered.
 */
export function rememberLast<Data, Result>(
  compute: (data: Data) => Result,
  keep: (result: Result) => boolean = () => true,
): (data: Data) => Result {
  let last: { data: unknown; result: Result } | undefined;
  return (data) => {
    if (last && sameContent(last.data, data)) return last.result;
    const result = compute(data);
    if (keep(result)) last = { data: copyOf(data), result };
    return result;
  };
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

function sameContent(known: unknown, value: unknown): boolean {
  if (!isObject(known) || !isObject(value) || fixedList(known)) return known === value;
  if (Array.isArray(known)) {
    const sameLength = Array.isArray(value) && known.length === value.length;
    return sameLength && known.every((item, index) => sameContent(item, value[index]));
  }
  const keys = Object.keys(known);
  return (
    keys.length === Object.keys(value).length &&
    keys.every((key) => key in value && sameContent(known[key], value[key]))
  );
}
