import type { UnaryOperator } from "@ruin/solver";
import type { AstNode } from "langium";
import type { ListContext } from "./lists/budget";
import { operateOnEach } from "./lists/element-wise";
import { perYear, quantile, summarise, type SummaryName } from "./lists/summaries";
import { where } from "./lists/where";
import type { Use, Value } from "./value";

/** A built-in function. Its arguments have no names. */
export interface BuiltIn {
  readonly name: string;
  readonly variables: readonly string[];
  /** Takes one or more arguments, whatever `variables` shows. */
  readonly variadic?: boolean;
  /** What the editor offers for each argument, where that is not a number. */
  readonly takes?: readonly ("list" | "condition")[];
  /** Whether its value is a list, whatever its arguments are. */
  readonly givesList?: boolean;
  readonly doc: string;
  apply(args: readonly Use[], call: AstNode, context: ListContext): Value;
}

function mathematical(name: UnaryOperator, doc: string): BuiltIn {
  return {
    name,
    doc,
    variables: ["x"],
    apply: (args, call, context) => operateOnEach(name, args, call, context),
  };
}

function extreme(name: "min" | "max", doc: string): BuiltIn {
  return {
    name,
    doc,
    variables: ["a", "b", "…"],
    variadic: true,
    apply(args, call, context) {
      const [{ value: first }] = args;
      const list = args.length === 1 && first.type === "list" ? first : undefined;
      // The items of a written list may vary in time.
      if (list && (list.column || list.items.length === 0)) return summarise(name, args[0], call, context);
      const uses = list?.items ?? args;
      const [start, ...rest] = uses.length === 1 ? [uses[0], uses[0]] : uses;
      const fold = (left: Use, right: Use): Use => ({
        node: call,
        value: operateOnEach(name, [left, right], call, context),
      });
      return rest.reduce(fold, start).value;
    },
  };
}

function summary(name: SummaryName, doc: string): BuiltIn {
  return {
    name,
    doc,
    variables: ["list"],
    takes: ["list"],
    apply: ([argument], call, context) => summarise(name, argument, call, context),
  };
}

const ON_LISTS: readonly BuiltIn[] = [
  {
    name: "quantile",
    doc:
      "The value with a share `p` of the list under it. The sorted values stand at equal steps from 0 to 1, " +
      "joined by straight lines, as in R's default (type 7) and Excel's `PERCENTILE.INC`.",
    variables: ["list", "p"],
    takes: ["list"],
    apply: quantile,
  },
  {
    name: "where",
    doc: "The elements of a list for which the condition holds, as in `where(losses, losses > 10)`.",
    variables: ["list", "condition"],
    takes: ["list", "condition"],
    givesList: true,
    apply: where,
  },
  {
    name: "per_year",
    doc: "How many of the dates fall in each calendar year, from the first to the last, empty ones included.",
    variables: ["dates"],
    takes: ["list"],
    givesList: true,
    apply: perYear,
  },
];

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(
  [
    mathematical("exp", "e to the power `x`."),
    mathematical("log", "The natural logarithm."),
    mathematical("sqrt", "The square root."),
    mathematical("abs", "The absolute value."),
    mathematical("floor", "The largest whole number that is at most `x`."),
    mathematical("ceil", "The smallest whole number that is at least `x`."),
    mathematical("sin", "The sine of `x` radians."),
    mathematical("cos", "The cosine of `x` radians."),
    extreme("min", "The smallest of several numbers, or of one list. `min(list, 1000)` caps each element."),
    extreme(
      "max",
      "The largest of several numbers, or of one list. `max(list, 0)` raises each element to 0.",
    ),
    summary("count", "How many items a list holds. Of conditions, how many hold: `count(losses > 10)`."),
    summary("sum", "The sum of a list of numbers. Of conditions, how many hold."),
    summary("mean", "The mean of a list of numbers. Of conditions, the share that hold."),
    summary("sd", "The standard deviation of a sample, with n - 1 as the divisor."),
    ...ON_LISTS,
  ].map((builtIn) => [builtIn.name, builtIn]),
);
