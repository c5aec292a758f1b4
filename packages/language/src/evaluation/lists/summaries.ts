// The functions that make one number, or a few, of a whole list.
import type { AstNode } from "langium";
import { errorAt } from "../../fault";
import { textOf } from "../../syntax/place";
import { counted, quote } from "../../wording";
import { conform, conformEach } from "../conform";
import { columnValue, constant, elementTypeOf, showNumber, unknown, type Use, type Value } from "../value";
import type { ListContext } from "./budget";
import { remembered } from "./remembered";
import { asList, operandIn, vectorIn } from "./together";
import { describePosition, isDefined } from "./undefined-elements";
import { vectorOf, type Elements, type Vector } from "./vector";

interface Summary {
  /** The types of element that it takes beside numbers. */
  readonly also?: readonly Vector["type"][];
  /** The shortest list for which it has a value. */
  readonly fewest: number;
  of(elements: Elements, type: Vector["type"]): number;
}

function total(elements: Elements): number {
  let sum = 0;
  for (let index = 0; index < elements.length; index++) sum += elements[index];
  return sum;
}

function extreme(elements: Elements, pick: (a: number, b: number) => number): number {
  let result = elements[0];
  for (let index = 1; index < elements.length; index++) result = pick(result, elements[index]);
  return result;
}

function standardDeviation(elements: Elements): number {
  const mean = total(elements) / elements.length;
  let squares = 0;
  for (let index = 0; index < elements.length; index++) squares += (elements[index] - mean) ** 2;
  return Math.sqrt(squares / (elements.length - 1));
}

const SUMMARIES = {
  count: {
    also: ["boolean", "string"],
    fewest: 0,
    of: (elements, type) => (type === "boolean" ? total(elements) : elements.length),
  },
  sum: { also: ["boolean"], fewest: 0, of: total },
  mean: { also: ["boolean"], fewest: 1, of: (elements) => total(elements) / elements.length },
  sd: { fewest: 2, of: standardDeviation },
  min: { fewest: 1, of: (elements) => extreme(elements, Math.min) },
  max: { fewest: 1, of: (elements) => extreme(elements, Math.max) },
} satisfies Record<string, Summary>;

export type SummaryName = keyof typeof SUMMARIES;

/** Once for a column, not at each point of a sweep. */
export function summaryOf(vector: Vector, name: SummaryName): number {
  const compute = (): number => SUMMARIES[name].of(vector.elements, vector.type);
  return vector.rows ? remembered(vector, name, compute) : compute();
}

/** The elements of a function's argument, unless they are at fault or too few. */
function argumentOf(
  name: string,
  { also, fewest }: Omit<Summary, "of">,
  argument: Use,
  call: AstNode,
  { report }: ListContext,
): Vector | undefined {
  const type = also?.find((each) => each === elementTypeOf(argument.value)) ?? "number";
  const list =
    type === "string" && argument.value.type === "list" && vectorIn(argument.value)
      ? argument.value
      : conform(
          argument,
          { name, type: { listOf: type === "boolean" ? type : "number" } },
          report,
          `The argument of ${quote(name)}`,
        );
  const vector = list.type === "list" && isDefined(list, report) ? vectorIn(list) : undefined;
  if (!vector || vector.elements.length >= fewest) return vector;
  const why =
    vector.elements.length === 0 ? "the list is empty" : `it takes at least ${counted(fewest, "number")}`;
  const advice =
    vector.rows && vector.elements.length === 0
      ? ` No row of ${quote(vector.rows.fileName)} is left in it.`
      : "";
  report(errorAt(call, "parameter-range", `${quote(textOf(call))} has no value: ${why}.${advice}`));
  return undefined;
}

function refuseInfinities(call: AstNode, { report }: ListContext): Value {
  report(
    errorAt(
      call,
      "parameter-range",
      `${quote(textOf(call))} has no value: infinity - infinity is undefined.`,
    ),
  );
  return unknown(call);
}

/** In a resample it is that of the real data, and the `dates` are not looked at. */
function endOfPeriod(
  end: "min" | "max",
  dates: () => Vector | undefined,
  call: AstNode,
  { periods }: ListContext,
): number | undefined {
  const find = (): number | undefined => {
    const vector = dates();
    return vector && summaryOf(vector, end);
  };
  return periods ? periods.hold(call, find) : find();
}

export function summarise(name: SummaryName, argument: Use, call: AstNode, context: ListContext): Value {
  const sources = (argument.value.type === "list" && argument.value.column?.sources) || [];
  const isOfDates = sources.length > 0 && sources.every(({ content }) => content === "dates");
  if (isOfDates && (name === "min" || name === "max")) {
    const date = endOfPeriod(
      name,
      () => argumentOf(name, SUMMARIES[name], argument, call, context),
      call,
      context,
    );
    return date === undefined ? unknown(call) : constant(date, call);
  }
  const vector = argumentOf(name, SUMMARIES[name], argument, call, context);
  if (!vector) return unknown(call);
  const result = summaryOf(vector, name);
  if (Number.isNaN(result)) return refuseInfinities(call, context);
  const tally = name === "mean" ? vector.tally : undefined;
  return tally === undefined ? constant(result, call) : { ...constant(result, call), tally };
}

/** Hyndman and Fan's (1996) type 7: the sorted values stand at equal steps from 0 to 1, joined by straight lines. */
function quantileOf(sorted: Elements, p: number): number {
  const position = p * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  const share = position - Math.floor(position);
  return below === above ? below : (1 - share) * below + share * above;
}

export function quantile([list, written]: readonly Use[], call: AstNode, context: ListContext): Value {
  const vector = argumentOf("quantile", { fewest: 1 }, list, call, context);
  const { value, node } = conformEach(written, "number", "The `p` of `quantile`", context);
  if ("time" in value && value.time)
    context.report(errorAt(node, "type", "The `p` of `quantile` cannot vary in time."));
  const levels = isDefined(value, context.report) ? operandIn(value) : undefined;
  if (levels === undefined) return unknown(call);
  const several = asList(levels);
  const ps = several?.elements ?? Float64Array.of(Number(levels));
  const odd = ps.find((p) => p < 0 || p > 1);
  if (odd !== undefined) {
    const advice = odd > 1 && odd <= 100 ? ` Did you mean ${quote(`${odd}%`)}?` : "";
    context.report(
      errorAt(
        node,
        "parameter-range",
        `The \`p\` of \`quantile\` is ${showNumber(odd)}, but it must be from 0 to 1.${advice}`,
      ),
    );
  }
  if (!vector || odd !== undefined) return unknown(call);
  const { elements } = vector;
  const sort = (): Vector => vectorOf({ type: "number", elements: elements.slice().sort(), sources: [] });
  const sorted = remembered(vector, "sorted", sort, () => elements.byteLength);
  context.budget.make(sorted, SORT_PASSES * elements.length, call);
  const results = vectorOf({
    type: "number",
    elements: ps.map((p) => quantileOf(sorted.elements, p)),
    rows: several?.rows,
    sources: several?.sources ?? [],
  });
  context.budget.make(results, ps.length, call);
  if (results.firstUndefined >= 0) return refuseInfinities(call, context);
  return several ? columnValue(results, call) : constant(results.elements[0], call);
}

/** Sorting takes as long as some ten operations. Counting it as five leaves room to sort the longest column. */
const SORT_PASSES = 5;

/** Four digits, as in any date. It also keeps a column of amounts from asking for millions of counts. */
const LAST_YEAR = 9999;

/** How many dates fall in each calendar year, from the first that has any to the last. */
export function perYear([argument]: readonly Use[], call: AstNode, context: ListContext): Value {
  const dates = argumentOf("per_year", { fewest: context.periods ? 0 : 1 }, argument, call, context);
  if (!dates) return unknown(call);
  const { elements } = dates;
  const [first, last] = (["min", "max"] as const).map((end) =>
    Math.floor(endOfPeriod(end, () => dates, call, context) as number),
  );
  // In a resample, a call that the real data never came to may have no dates.
  if (Number.isNaN(first)) return unknown(call);
  if (first < 0 || last > LAST_YEAR) {
    const index = elements.findIndex((year) => year < 0 || year >= LAST_YEAR + 1);
    const message =
      `\`per_year\` takes years, but ${describePosition(dates, index)} is ${showNumber(elements[index])}. ` +
      "Read a column of dates with `dates(…)`.";
    context.report(errorAt(argument.node, "parameter-range", message));
    return unknown(call);
  }
  const count = (): Vector => {
    const counts = new Float64Array(last - first + 1);
    for (let index = 0; index < elements.length; index++) counts[Math.floor(elements[index]) - first]++;
    return vectorOf({ type: "number", elements: counts, sources: [], tally: elements.length });
  };
  const counts = remembered(
    dates,
    `per_year ${first} ${last}`,
    count,
    (result) => result.elements.byteLength,
  );
  context.budget.make(counts, elements.length + counts.elements.length, call);
  return columnValue(counts, call);
}
