import type { ValueType } from "@ruin/solver";
import { errorAt, type FaultSink } from "../fault";
import { isList, isSteps, type Expression, type Steps, type Sweep } from "../generated/ast";
import { textOf } from "../syntax/place";
import { quote } from "../wording";
import { conform } from "./conform";
import { isDefined } from "./lists/undefined-elements";
import { progression } from "./steps";
import { constant, describeValue, numberOf, showNumber, type Use, type Value } from "./value";

/** The values of one sweep. */
export interface Domain {
  readonly size: number;
  at(index: number): Use;
}

/** The range of an `optimise`. */
export interface Span {
  readonly from: number;
  readonly to: number;
  /** The value at a share of the way, without the rounding of binary arithmetic. */
  at(share: number): number;
}

/** The values at which the editor shows the figures of a model that is optimised. */
const SAMPLES = 5;

type Evaluate = (expression: Expression, wanted?: ValueType) => Value;

/** Undefined if the values are at fault, or unknown. `type` is that of the setting that is swept, if it is one. */
export function domainOf(
  sweep: Sweep,
  type: ValueType | undefined,
  evaluate: Evaluate,
  report: FaultSink,
): Domain | undefined {
  const domain = isSteps(sweep.domain)
    ? stepsDomain(sweep.domain, evaluate, report)
    : listDomain(sweep.domain, type, evaluate, report);
  if (domain?.size !== 0) return domain;
  report(
    errorAt(sweep.domain, "parameter-range", "A sweep needs at least one value, but this list is empty."),
  );
  return undefined;
}

/** Undefined if it is at fault, or unknown. */
export function spanOf({ domain: node }: Sweep, evaluate: Evaluate, report: FaultSink): Span | undefined {
  // The check of the structure has reported anything else.
  if (!isSteps(node)) return undefined;
  const [from, to] = endsOf(node, evaluate, report);
  if (from === undefined || to === undefined) return undefined;
  if (from < to && Number.isFinite(to - from)) {
    const inside = (share: number): number => Number((from + share * (to - from)).toPrecision(15));
    return { from, to, at: (share) => (share === 0 ? from : share === 1 ? to : inside(share)) };
  }
  const fault = from < to ? "is too wide" : from > to ? "is empty" : "holds only one value";
  const advice =
    from < to ? "Narrow it." : from > to ? "Write the lower end first." : "Widen it, or use `sweep`.";
  report(errorAt(node, "parameter-range", `The range from ${from} to ${to} ${fault}. ${advice}`));
  return undefined;
}

/** The one value that is `tried`, or else a few that stand for the range. */
export function searchDomain({ domain }: Sweep, span: Span, tried: number | undefined): Domain {
  return {
    size: tried === undefined ? SAMPLES : 1,
    at: (index) => useIn(domain as Steps, span, tried ?? span.at(index / (SAMPLES - 1))),
  };
}

function listDomain(
  node: Expression,
  type: ValueType | undefined,
  evaluate: Evaluate,
  report: FaultSink,
): Domain | undefined {
  if (isList(node)) {
    // One item at a time, so that a long list costs no more per point than a short one.
    const { items } = node;
    return {
      size: items.length,
      at: (index) => ({ node: items[index], value: evaluate(items[index], type) }),
    };
  }
  const list = evaluate(node, type && { listOf: type });
  if (!isDefined(list, report)) return undefined;
  if (list.type === "list") return { size: list.items.length, at: (index) => list.items[index] };
  if (list.type !== "unknown") {
    const message = `A sweep takes a list such as \`[1, 2]\` or a range such as \`0..50 by 10\`, not ${describeValue(list)}.`;
    report(errorAt(node, "type", message));
  }
  return undefined;
}

function finiteOf(
  part: Expression,
  subject: string,
  evaluate: Evaluate,
  report: FaultSink,
): number | undefined {
  const use = { node: part, value: evaluate(part) };
  const number = numberOf(conform(use, { name: "..", type: "number" }, report, subject));
  if (number === undefined || Number.isFinite(number)) return number;
  report(errorAt(part, "parameter-range", `${subject} must be finite, not ${showNumber(number)}.`));
  return undefined;
}

function endsOf(node: Steps, evaluate: Evaluate, report: FaultSink): (number | undefined)[] {
  return [
    finiteOf(node.from, "The start of a range", evaluate, report),
    finiteOf(node.to, "The end of a range", evaluate, report),
  ];
}

function useIn(node: Steps, { from, to }: Pick<Span, "from" | "to">, number: number): Use {
  const origin = number === from ? node.from : number === to ? node.to : node;
  return { node: origin, value: constant(number, origin) };
}

function stepsDomain(node: Steps, evaluate: Evaluate, report: FaultSink): Domain | undefined {
  const [from, to] = endsOf(node, evaluate, report);
  const step = node.step ? finiteOf(node.step, "The step of a range", evaluate, report) : 1;
  if (from === undefined || to === undefined || step === undefined) return undefined;
  if (step === 0 || (to - from) / step < 0) {
    const message =
      `A step of ${step} never gets from ${from} to ${to} in ${quote(textOf(node))}. ` +
      `Give \`by\` a ${to < from ? "negative" : "positive"} number.`;
    report(errorAt(node.step ?? node, "parameter-range", message));
    return undefined;
  }
  const { size, at } = progression(from, to, step);
  return { size, at: (index) => useIn(node, { from, to }, at(index)) };
}
