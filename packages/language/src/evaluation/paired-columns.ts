import { errorAt, type FaultSink } from "../fault";
import type { Use } from "./value";

/**
 * Whether the sizes and the weights of a table of events pair off. Each column skips its own empty cells, so two of
 * one sheet may be equally long and still out of step.
 */
export function arePaired(args: ReadonlyMap<string, Use>, report: FaultSink): boolean {
  const [sizes, weights] = [args.get("data") ?? args.get("values"), args.get("weights")];
  const [one, other] = [sizes, weights].map((use) => (use?.value.type === "list" ? use.value : undefined));
  if (!weights || !one?.rows || !other?.rows) return true;
  if (one.summary?.file !== other.summary?.file || one.summary?.sheet !== other.summary?.sheet) return true;
  const row = firstLoneRow(one.rows, other.rows);
  if (row === undefined) return true;
  const lacks = one.rows.includes(row) ? "a size but no weight" : "a weight but no size";
  report(
    errorAt(weights.node, "argument", `Row ${row} of the file has ${lacks}. Fill it in, or delete the row.`),
  );
  return false;
}

function firstLoneRow(one: Int32Array, other: Int32Array): number | undefined {
  for (let i = 0; i < Math.max(one.length, other.length); i++)
    if (one[i] !== other[i]) return Math.min(one[i] ?? Infinity, other[i] ?? Infinity);
  return undefined;
}
