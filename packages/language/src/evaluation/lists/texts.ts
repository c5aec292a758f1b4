// `==` and `!=` on labels and other texts.
import type { AstNode } from "langium";
import { isStringLiteral } from "../../generated/ast";
import { contains, placeOf } from "../../syntax/place";
import { counted, didYouMean, quote, quoteAll } from "../../wording";
import { conformEach } from "../conform";
import type { Operator } from "../operations";
import { columnValue, constant, elementTypeOf, unknown, type Use, type Value } from "../value";
import { applyToEach } from "./arithmetic";
import type { ListContext } from "./budget";
import type { Match } from "./matching";
import { asList, operandIn, sourcesOf, workTogether, type Operand } from "./together";
import { folded, gather, vectorOf, type Elements, type Labels, type Vector } from "./vector";

const MOST_LISTED = 10;
/** Searched for a near spelling at each keystroke. A column with more holds names or numbers, not kinds of claim. */
const MOST_SEARCHED = 5_000;

export function comparesTexts(op: Operator, uses: readonly Use[]): boolean {
  return (op === "==" || op === "!=") && uses.some(({ value }) => elementTypeOf(value) === "string");
}

export function compareTexts(
  op: Operator,
  written: readonly Use[],
  origin: AstNode,
  context: ListContext,
): Value {
  const uses = written.map((use) => conformEach(use, "string", "What is compared with text", context));
  const isOpen = ({ value, node }: Use): boolean =>
    context.areNamesOpen && value.type === "string" && !isStringLiteral(node);
  const [left, right] = uses.map((use) => (isOpen(use) ? undefined : operandIn(use.value)));
  if (left === undefined || right === undefined) return unknown(origin);
  const operands = [left, right];
  const list = asList(left) ?? asList(right);
  if (!list)
    return constant(Number((folded(`${left}`) === folded(`${right}`)) === (op === "==")), origin, "boolean");

  // An empty list that is written out has no labels.
  const labels = list.labels ?? { texts: [], positions: new Map() };
  for (const use of uses) warnIfAbsent(use, list, labels, context);
  const build = ({ length, rows, positions }: Match): Vector[] => {
    const aligned = operands.map((operand, at) => positionsAmong(labels, operand, positions[at]));
    const elements = applyToEach(op, "boolean", length, aligned);
    return [vectorOf({ type: "boolean", elements, rows, sources: sourcesOf(operands) })];
  };
  const result = workTogether({ name: op, uses, operands, origin }, context, build)?.[0];
  return result ? columnValue(result, origin) : unknown(origin);
}

/** The operand's texts by their positions among `labels`, with -1 for those that are not there. */
function positionsAmong(labels: Labels, operand: Operand, positions: Int32Array | undefined): Elements {
  if (typeof operand !== "object") return Float32Array.of(labels.positions.get(folded(`${operand}`)) ?? -1);
  const elements = gather(operand, positions);
  if (operand.labels === labels) return elements;
  const translation = [...(operand.labels?.positions.keys() ?? [])].map(
    (key) => labels.positions.get(key) ?? -1,
  );
  return elements.map((position) => translation[position]);
}

function warnIfAbsent(
  { value, node }: Use,
  { rows, sources }: Vector,
  labels: Labels,
  { report }: ListContext,
): void {
  if (value.type !== "string" || !rows || labels.positions.has(folded(value.text))) return;
  const { texts } = labels;
  const some = texts.slice(0, MOST_LISTED);
  const existing =
    texts.length > some.length
      ? `Its ${counted(texts.length, "label")} begin with ${quoteAll(some, "and")}.`
      : `It has ${quoteAll(some, "and")}.`;
  const message =
    `No row of ${quote(rows.fileName)} has ${quote(value.text)} in column ${quote(sources[0].name)}. ` +
    didYouMean(value.text, texts.slice(0, MOST_SEARCHED), existing);
  const [place, use] = [placeOf(value.origin), placeOf(node)];
  report({
    code: "data-file",
    severity: "warning",
    message,
    place,
    use: contains(use, place) ? undefined : use,
  });
}

/** The labels that a list has, each with its number of elements, the commonest first. */
export function commonestLabels({
  elements,
  labels,
}: Pick<Vector, "elements" | "labels">): { text: string; count: number }[] {
  const counts = (labels?.texts ?? []).map((text) => ({ text, count: 0 }));
  for (const position of elements) counts[position].count++;
  return counts.filter(({ count }) => count > 0).sort((a, b) => b.count - a.count);
}
