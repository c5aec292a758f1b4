import { distance as editDistance } from "fastest-levenshtein";
import { formatApart, formatNumber } from "../numerics/format";
import type { Category, Range, ValueType } from "./entry";

const CATEGORY_WORDS: Record<Category, string> = {
  distribution: "distribution",
  gap_rule: "gap rule",
  premium: "premium rule",
  arrivals: "process of arrivals",
  dependence: "form of dependence",
  reinsurance: "form of reinsurance",
  ruin_check: "check for ruin",
  method: "method",
  quantity: "quantity",
};

export function categoryWord(category: Category): string {
  return CATEGORY_WORDS[category];
}

export function code(name: string): string {
  return `\`${name.length > 40 ? `${name.slice(0, 40)}...` : name}\``;
}

/** "a", "a or b", "a, b or c". */
export function series(items: readonly string[], conjunction: "and" | "or"): string {
  return items.length < 2
    ? items.join("")
    : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

export function describeType(type: ValueType): string {
  if (type === "number") return "a number";
  if (type === "integer") return "a whole number";
  if (type === "boolean") return "`true` or `false`";
  if (type === "claims") return "a distribution or a gap rule";
  if (type === "number_or_distribution") return "a number or a distribution";
  if (type === "line") return "a model";
  if (type === "line_name") return "the name of a line";
  if (typeof type === "string") return `a ${categoryWord(type)}`;
  if ("oneOf" in type) return series(type.oneOf.map(code), "or");
  if ("oneOrListOf" in type) return `${describeType(type.oneOrListOf)}, or a list of those`;
  return `a list in which each item is ${describeType(type.listOf)}`;
}

export function describeValue(value: unknown): string {
  if (typeof value === "number")
    return Number.isNaN(value) ? "not a number" : formatApart(value, Math.round(value));
  if (typeof value === "string") return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === "boolean" || value === null) return code(String(value));
  if (value === undefined) return "missing";
  if (Array.isArray(value)) return "a list";
  if (typeof value !== "object") return `a ${typeof value}`;
  return "kind" in value && typeof value.kind === "string" ? code(value.kind) : "an object without a `kind`";
}

export function describeRange({ above, atLeast, below, atMost }: Range): string {
  const limits = [
    ["above", above],
    ["at least", atLeast],
    ["under", below],
    ["at most", atMost],
  ] as const;
  const parts = limits.flatMap(([words, limit]) =>
    limit === undefined ? [] : `${words} ${formatNumber(limit, 16)}`,
  );
  return series(parts, "and");
}

/** " Did you mean `x`?" if one of `names` is close to `word`, and otherwise nothing. */
export function suggestion(word: string, names: readonly string[]): string {
  const typed = word.slice(0, 40).toLowerCase();
  const [nearest] = names
    .map((name) => ({ name, distance: editDistance(typed, name.toLowerCase()) }))
    .filter(({ name, distance }) => distance <= Math.min(2, name.length / 2))
    .sort((a, b) => a.distance - b.distance);
  return nearest ? ` Did you mean ${code(nearest.name)}?` : "";
}
