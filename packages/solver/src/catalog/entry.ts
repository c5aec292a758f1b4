/** The place in a model or scenario where an entry may stand. */
export type Category =
  | "distribution"
  | "gap_rule"
  | "premium"
  | "arrivals"
  | "dependence"
  | "reinsurance"
  | "ruin_check"
  | "method"
  | "quantity";

/** What every catalog value looks like: its entry's name, and its arguments under the names users write. */
export interface Spec {
  readonly kind: string;
}

export type ValueType =
  | "number"
  | "integer"
  | "boolean"
  /** The range limits the number. */
  | "number_or_distribution"
  | Category
  /** A distribution or a gap rule. */
  | "claims"
  /** A model, with its name. */
  | "line"
  /** The name of one of the model's lines, held as a string. */
  | "line_name"
  | { readonly listOf: ValueType }
  | { readonly oneOrListOf: ValueType }
  /** Bare words such as `negative`, held as strings. */
  | { readonly oneOf: readonly string[] };

/** Whether an entry of a category may stand where `type` is wanted. */
export function accepts(type: ValueType | undefined, category: ValueType): boolean {
  if (typeof type === "object" && "oneOrListOf" in type) return accepts(type.oneOrListOf, category);
  if (type === "number_or_distribution" && category === "distribution") return true;
  return type === category || (type === "claims" && (category === "distribution" || category === "gap_rule"));
}

/** Limits on a number, or on each number of a list. Infinity is out of range unless `infinite` is set. */
export interface Range {
  readonly above?: number;
  readonly atLeast?: number;
  readonly below?: number;
  readonly atMost?: number;
  readonly infinite?: boolean;
}

export interface Parameter {
  readonly name: string;
  readonly type: ValueType;
  readonly doc: string;
  readonly range?: Range;
  /** Takes the place of `range` where the entry is an argument of the named one, as a copula is of `serial`. */
  readonly rangeInside?: Readonly<Record<string, Range>>;
  /** A sentence added to the message for a value under the range. */
  readonly whyNotLower?: string;
  /** May be written without its name. */
  readonly unnamed?: boolean;
  readonly optional?: boolean;
  /** May be an expression in `t`. For a distribution, its numbers may be, at any depth, unless this is false. */
  readonly timeVarying?: boolean;
}

export type FindingCode =
  | "type"
  | "argument"
  | "parameter-range"
  | "premium-decreasing"
  | "net-profit"
  | "ruin-floor"
  | "infinite-mean"
  | "no-adjustment-coefficient"
  | "method-not-applicable"
  | "limit";

/** Keys from the checked value down to the part at fault, such as `["model", "claims", "shape"]`. */
export type Path = readonly (string | number)[];

export interface Finding {
  readonly code: FindingCode;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly path: Path;
  /** Marks an error where every value is valid, but there is no answer to give. */
  readonly unanswerable?: boolean;
}

/** All that validation, completion and the reference page know about one name. */
export interface Entry<S extends Spec = Spec> {
  readonly name: S["kind"];
  readonly category: Category;
  /** Markdown: what it is, with its formula. */
  readonly doc: string;
  /** A valid use, in `.ruin` syntax. */
  readonly example: string;
  readonly parameters: readonly Parameter[];
  /** Groups of parameters of which exactly one must be given in full, such as `[["mean"], ["rate"]]`. */
  readonly alternatives?: readonly (readonly string[])[];
  /** Faults that involve several arguments. Only called when each argument is valid by itself. */
  check?(spec: S): Finding[];
}
