import type { AstNode } from "langium";
import {
  isList,
  isNumberLiteral,
  isSteps,
  type List,
  type NumberLiteral,
  type Steps,
} from "../../generated/ast";
import { textOf } from "../../syntax/place";

/** A list or a range, with those of its parts that are written as numbers. */
export interface Series {
  readonly node: List | Steps;
  readonly numbers: readonly NumberLiteral[];
  /** Whether one is under 1 without a `%`, which shows that its author writes shares as fractions. */
  readonly hasFraction: boolean;
  readonly hasPercentage: boolean;
}

/** A sweep asks at each of its points. */
const known = new WeakMap<AstNode, Series>();

export function isPercentage(node: AstNode): boolean {
  return isNumberLiteral(node) && textOf(node).endsWith("%");
}

export function isPlainNumber(node: AstNode): node is NumberLiteral {
  return isNumberLiteral(node) && !isPercentage(node);
}

/** The list or range from which a value with this origin was taken, if any. */
export function seriesOf(origin: AstNode): Series | undefined {
  const node = isSteps(origin) ? origin : origin.$container;
  if (!isList(node) && !isSteps(node)) return undefined;
  let series = known.get(node);
  if (!series) {
    const numbers = (isList(node) ? node.items : [node.from, node.to, node.step]).filter(isNumberLiteral);
    const hasFraction = numbers.some((each) => isPlainNumber(each) && each.value > 0 && each.value < 1);
    series = { node, numbers, hasFraction, hasPercentage: numbers.some(isPercentage) };
    known.set(node, series);
  }
  return series;
}

/** Twelve digits hide the rounding of `1 - 0.995`. */
export function showShare(share: number, asPercentage: boolean): string {
  return asPercentage ? `${Number((100 * share).toPrecision(12))}%` : String(Number(share.toPrecision(12)));
}
