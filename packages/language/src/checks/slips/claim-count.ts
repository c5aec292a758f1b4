import type { Bindings } from "../../evaluation/bindings";
import { remembered } from "../../evaluation/lists/remembered";
import { vectorIn } from "../../evaluation/lists/together";
import type { Vector } from "../../evaluation/lists/vector";
import { numberOf, type Use, type Value } from "../../evaluation/value";
import { isAssignment, isConditional, isNumberLiteral, isReference } from "../../generated/ast";
import { blockOf, variablesAt, type Namespace } from "../../program/namespace";
import { contains, placeOf, textOf, type Place } from "../../syntax/place";
import { counted, quote } from "../../wording";
import { warningAt, type Remedy, type Slip } from "./slip";

/** A rate of 5 beside five losses is as likely chance as a count, unless it is divided by a time. */
const FEWEST_TELLING_CLAIMS = 20;
/** Far more than a rate is made of. It bounds the work, since names can double the factors at each step. */
const MOST_FACTORS = 50;

/** The arguments that say how often claims come: 1 for a frequency, -1 for a wait. */
const POWERS: ReadonlyMap<string, Power> = new Map([
  ["rate", 1],
  ["rate_below", 1],
  ["rate_above", 1],
  ["mean", -1],
  ["scale", -1],
  ["x", -1],
]);

type Power = 1 | -1;

/** Claims that stand for the values of a list, which `where` or a threshold may have cut down. */
interface Cut {
  readonly data: Use;
  readonly losses: Vector;
  readonly above?: Use;
  /** One for all the values, or one for each. */
  readonly threshold: number | Vector;
}

/** An argument of the arrivals that counts all the losses, and the factor in it that does so. */
interface Counting {
  readonly argument: Use;
  readonly power: Power;
  readonly count: Value;
}

function cutOf(claims: Value): Cut | undefined {
  let highest: { above: Use; threshold: number } | undefined;
  for (
    let part: Value | undefined = claims;
    part?.type === "spec";
    part = part.args.get("distribution")?.value
  ) {
    // Beyond these, a threshold is in another unit than the data.
    if (["layer", "scaled", "shifted"].includes(part.data.kind)) highest = undefined;
    const above = part.args.get("above");
    const threshold = (above && numberOf(above.value)) ?? 0;
    if (above && threshold > (highest?.threshold ?? 0)) highest = { above, threshold };
    const data = part.args.get("data") ?? part.args.get("values");
    const losses = data?.value.type === "list" ? vectorIn(data.value) : undefined;
    if (!data || !losses) continue;
    const each = above?.value.type === "list" ? vectorIn(above.value) : undefined;
    return { data, losses, ...(highest ?? (each ? { above, threshold: each } : { threshold: 0 })) };
  }
  return undefined;
}

/** A product, as the factors that raise the frequency of claims and those that lower it. */
function factorsOf(product: Value, power: Power): { raising: Value[]; lowering: Value[] } {
  const factors = { raising: [] as Value[], lowering: [] as Value[] };
  const parts = [{ value: product, raises: power === 1 }];
  for (const { value, raises } of parts) {
    const derivation = value.type === "number" ? value.derivation : undefined;
    if ((derivation?.op === "*" || derivation?.op === "/") && parts.length < MOST_FACTORS) {
      const [left, right] = derivation.operands;
      parts.push({ value: left, raises }, { value: right, raises: raises === (derivation.op === "*") });
    } else factors[raises ? "raising" : "lowering"].push(value);
  }
  return factors;
}

function countingsIn(arrivals: Value, total: number): Counting[] {
  if (arrivals.type !== "spec") return [];
  return [...arrivals.args].flatMap(([name, argument]): Counting[] => {
    if (name === "wait") return countingsIn(argument.value, total);
    const { value } = argument;
    if (value.type === "list")
      return value.column?.tally === total ? [{ argument, power: 1, count: value }] : [];
    // The `mean` of a wait lowers the frequency, but that of a count is the frequency.
    const power = arrivals.data.kind === "negative_binomial" && name === "mean" ? 1 : POWERS.get(name);
    if (!power) return [];
    const { raising, lowering } = factorsOf(argument.value, power);
    const isTotal = (factor: Value): boolean => numberOf(factor) === total;
    const isTelling = ({ origin }: Value): boolean =>
      isNumberLiteral(origin)
        ? total >= FEWEST_TELLING_CLAIMS || lowering.length > 0
        : isReference(origin) && origin.name === "count";
    const count = raising.find(
      (factor) =>
        (isTotal(factor) && isTelling(factor)) || (factor.type === "number" && factor.tally === total),
    );
    // As by `* 5%` or `* 109 / 2167`.
    const isThinned =
      raising.some((factor) => factor !== count && (numberOf(factor) ?? 1) < 1) ||
      (raising.length > 1 && lowering.some(isTotal));
    return count && !isThinned ? [{ argument, power, count }] : [];
  });
}

/** Once for a list and a threshold, not at each point of a sweep. */
function countKept({ losses, threshold }: Cut): number {
  const isOne = typeof threshold === "number";
  return remembered(losses, `at least ${isOne ? threshold : `#${threshold.serial}`}`, () => {
    let kept = 0;
    losses.elements.forEach(
      (loss, index) => (kept += Number(loss >= (isOne ? threshold : threshold.elements[index]))),
    );
    return kept;
  });
}

/** The text of the arrivals, counting only the claims that are kept. */
function recounted(
  arrivals: Place,
  countings: readonly Counting[],
  kept: string,
  total: number,
): string | undefined {
  const edits = countings.map(({ argument: { node }, power, count }) => {
    if (numberOf(count) === total && contains(placeOf(node), placeOf(count.origin)))
      return { ...placeOf(count.origin), text: kept };
    // A name for the count may have other uses, so it keeps its value.
    const old = isConditional(node) ? `(${textOf(node)})` : textOf(node);
    return {
      ...placeOf(node),
      text: power === 1 ? `${old} * ${kept} / ${total}` : `${old} * ${total} / ${kept}`,
    };
  });
  if (!edits.every((edit) => contains(arrivals, edit))) return undefined;
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce(
      (text, edit) =>
        text.slice(0, edit.start - arrivals.start) + edit.text + text.slice(edit.end - arrivals.start),
      arrivals.source.text.slice(arrivals.start, arrivals.end),
    );
}

/** Arrivals that count every loss of a list, for claims that are only some of them. */
export function slipsInClaimCount(
  arrivals: Use,
  claims: Use,
  { bindings, namespace }: { readonly bindings: Bindings; readonly namespace: Namespace },
): Slip[] {
  const cut = cutOf(claims.value);
  if (!cut) return [];
  const { data, losses, above, threshold } = cut;
  const { length } = losses.elements;
  const isCounted = (each: number): boolean => countingsIn(arrivals.value, each).length > 0;
  const total = [...(above ? [length] : []), ...(losses.formerLengths ?? [])].find(isCounted);
  const kept = total && above ? countKept(cut) : length;
  if (!total || kept === 0 || kept >= total) return [];
  const countings = countingsIn(arrivals.value, total);
  const [{ argument }] = countings;
  const cause = above && kept < length ? above : data;
  const which =
    cause === data
      ? `in ${quote(textOf(data.node))}`
      : `of at least ${typeof threshold === "number" ? threshold : quote(textOf(cause.node))}`;
  const message =
    `These claims stand for the ${counted(kept, "value")} ${which}, but ${quote(textOf(argument.node))} ` +
    `in the arrivals counts all ${total.toLocaleString("en-US")}. Count only the claims that ${cause === data ? "are kept" : "reach the threshold"}.`;

  const remedies = (): Remedy[] => {
    const place = placeOf(arrivals.value.origin);
    // The spread of the count would have to be thinned too, which leaves only a `size` as it is.
    const { value } = arrivals;
    if (value.type === "spec" && ["sd", "variance", "data"].some((name) => value.args.has(name))) return [];
    // The count follows the list, where the list's names mean the same beside the arrivals.
    const isInSight =
      cause === data &&
      variablesAt(data.node).length === 0 &&
      placeOf(data.node).source === place.source &&
      (!blockOf(data.node) || blockOf(value.origin));
    const text = recounted(place, countings, isInSight ? `count(${textOf(data.node)})` : `${kept}`, total);
    const [ofClaims, ofArrivals] = [bindings.get("claims"), bindings.get("arrivals")];
    // Swept claims need a count for each.
    if (!text || !isAssignment(ofClaims) || !isAssignment(ofArrivals)) return [];
    const title = `Count only the ${counted(kept, "claim")} ${which}`;
    const [block, base] = [blockOf(ofClaims), blockOf(ofArrivals)];
    // Inherited arrivals are right for the claims of their own model.
    const isInherited = block && block !== base && namespace.foundations(block).some((each) => each === base);
    return [isInherited ? { title, block, text: `arrivals = ${text}` } : { title, place, text }];
  };
  return [{ warning: warningAt(placeOf(cause.node), argument, "claim-count", message), remedies }];
}
