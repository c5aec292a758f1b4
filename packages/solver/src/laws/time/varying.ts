import type { Path } from "../../catalog/entry";
import { fixedList } from "../../numerics/fixed-list";
import type { Expression } from "./expression";
import { lineOf } from "./line";

/** Plain data in which any number, at any depth, may be a function of time. */
export type Varying<Data> = Data extends number
  ? Expression
  : Data extends object
    ? { readonly [Key in keyof Data]: Varying<Data[Key]> }
    : Data;

/** Whether a part of some data is an expression other than a plain number. */
export function isOperation(value: unknown): value is Exclude<Expression, number> {
  return typeof value === "object" && value !== null && "op" in value && !("kind" in value);
}

/** The value of an expression whose structure shows it to be the same at all times. */
export function steadyValue(expression: Expression): number | undefined {
  if (typeof expression === "number") return expression;
  const line = lineOf(expression);
  return line?.slope === 0 ? line.intercept : undefined;
}

export interface Located {
  readonly expression: Expression;
  readonly path: Path;
}

/** The expressions in some data, other than plain numbers. */
export function expressionsIn(data: unknown, path: Path = []): Located[] {
  if (isOperation(data)) return [{ expression: data, path }];
  if (typeof data !== "object" || data === null || fixedList(data)) return [];
  const found: Located[] = [];
  const visit = (part: unknown, key: string | number): void => {
    if (typeof part === "object") for (const each of expressionsIn(part, [...path, key])) found.push(each);
  };
  if (Array.isArray(data)) data.forEach(visit);
  else for (const [key, part] of Object.entries(data)) visit(part, key);
  return found;
}

export function variesInTime(data: unknown): boolean {
  if (isOperation(data)) return steadyValue(data) === undefined;
  return (
    typeof data === "object" && data !== null && !fixedList(data) && Object.values(data).some(variesInTime)
  );
}

/** The data on a clock that starts at the time `start`. */
export function laterBy<Data>(data: Data, start: number): Data {
  if (typeof data !== "object" || data === null || fixedList(data)) return data;
  if (isOperation(data) && data.op === "t") return { op: "+", left: data, right: start } as Data;
  if (Array.isArray(data)) return data.map((item) => laterBy(item, start)) as Data;
  return Object.fromEntries(Object.entries(data).map(([key, part]) => [key, laterBy(part, start)])) as Data;
}

/** The data at any time, given how to evaluate each expression. Parts without any are shared, not copied. */
export function compileData<Data>(
  data: Varying<Data>,
  compile: (expression: Expression) => (time: number) => number,
): (time: number) => Data {
  const build = (part: unknown): ((time: number) => unknown) | undefined => {
    if (isOperation(part)) return compile(part);
    if (typeof part !== "object" || part === null || fixedList(part)) return undefined;
    const changing = Object.entries(part).flatMap(([key, value]) => {
      const valueAt = build(value);
      return valueAt ? [{ key, valueAt }] : [];
    });
    if (changing.length === 0) return undefined;
    return (time) => {
      const copy = (Array.isArray(part) ? part.slice() : { ...part }) as Record<string, unknown>;
      for (const { key, valueAt } of changing) copy[key] = valueAt(time);
      return copy;
    };
  };
  return (build(data) ?? (() => data)) as (time: number) => Data;
}
