import type { AstNode } from "langium";
import { errorAt, type Fault } from "../../fault";
import { conformEach } from "../conform";
import { columnValue, describeValue, listValue, unknown, type Use, type Value } from "../value";
import type { ListContext } from "./budget";
import { matchLists, type Match } from "./matching";
import { asList, operandIn, vectorIn, workTogether, type Operand } from "./together";
import { isDefined, trace } from "./undefined-elements";
import { gather, vectorOf, type Vector } from "./vector";

/** The elements of a list for which a condition holds. A single condition keeps all or none. */
export function where([list, written]: readonly Use[], call: AstNode, context: ListContext): Value {
  const { report } = context;
  const { value } = list;
  const condition = conformEach(written, "boolean", "The condition of `where`", context);
  if (value.type !== "list" && value.type !== "unknown")
    report(
      errorAt(
        list.node,
        "type",
        `The first argument of \`where\` must be a list, not ${describeValue(value)}.`,
      ),
    );
  if ("time" in condition.value && condition.value.time)
    report(errorAt(condition.node, "type", "The condition of `where` cannot vary in time."));
  const holds = operandIn(condition.value);
  if (value.type !== "list" || holds === undefined) return unknown(call);

  // Of a written list of anything else, such as treaties, it is the positions that are chosen.
  const constants = vectorIn(value);
  const vector =
    constants ?? vectorOf({ type: "number", elements: Float64Array.from(value.items.keys()), sources: [] });
  const task = { name: "where", uses: [list, condition], operands: [vector, holds], origin: call };
  const result = workTogether(task, context, (match) => [chosen(vector, holds, match)])?.[0];
  if (!result) return unknown(call);
  const whyUndefined = (index: number): Fault =>
    trace(task, keptOf(holds, matchLists(task.operands.map(asList)) as Match)[index]).fault as Fault;
  const kept = columnValue(result, call, { whyUndefined });
  if (constants && !constants.labels) return kept;
  // Neither a text nor an item can stand for one that has no value.
  if (!isDefined(kept, report)) return unknown(call);
  return constants
    ? kept
    : listValue(
        Array.from(result.elements, (position) => value.items[position]),
        call,
      );
}

/** The places of the match that are kept. One whose condition has no value stays, as an element without one. */
function keptOf(holds: Operand, { length, positions }: Match): Int32Array {
  const conditions = typeof holds === "object" ? gather(holds, positions[1]) : undefined;
  const kept = new Int32Array(length);
  let count = 0;
  for (let index = 0; index < length; index++)
    if ((conditions ? conditions[index] : holds) !== 0) kept[count++] = index;
  return kept.subarray(0, count);
}

function chosen(list: Vector, holds: Operand, match: Match): Vector {
  const { rows, positions } = match;
  const kept = keptOf(holds, match);
  const pick = (all: Int32Array | undefined): Int32Array => (all ? kept.map((index) => all[index]) : kept);
  const elements = gather(list, pick(positions[0]));
  const condition = asList(holds);
  if (condition && condition.firstUndefined >= 0) {
    gather(condition, pick(positions[1])).forEach((truth, index) => {
      if (Number.isNaN(truth)) elements[index] = NaN;
    });
  }
  const { type, labels, sources, formerLengths = [] } = list;
  const choosesKind = condition?.sources.some(
    (source) => source.content === "labels" || (source.content === "amounts" && sources.includes(source)),
  );
  return vectorOf({
    type,
    elements,
    labels,
    sources,
    rows: rows && { ...rows, numbers: pick(rows.numbers), isThinned: true },
    formerLengths: choosesKind ? [...new Set([...formerLengths, list.elements.length])] : formerLengths,
  });
}
