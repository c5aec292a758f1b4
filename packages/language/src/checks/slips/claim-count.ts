import type { Bindings } from "../../evaluation/bindings";
import { numberOf, type Use, type Value } from "../../evaluation/value";
import { isAssignment, isConditional, isNumberLiteral, isReference } from "../../generated/ast";
import { blockOf, type Namespace } from "../../program/namespace";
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

/** Claims that stand for only those values of a list that reach a threshold. */
interface Cut {
  readonly losses: readonly number[];
  readonly above: Use;
  readonly threshold: number;
}

/** An argument of the arrivals that counts all the losses, and the factor in it that does so. */
interface Counting {
  readonly argument: Use;
  readonly power: Power;
  readonly count: Value;
}

function cutOf(claims: Value): Cut | undefined {
  let highest: Omit<Cut, "losses"> | undefined;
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
    const data = part.args.get("data")?.value;
    if (data?.type === "list" && data.isWhole)
      return highest && { ...highest, losses: data.data as number[] };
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
    // The `mean` of a wait lowers the frequency, but that of a count is the frequency.
    const power = arrivals.data.kind === "negative_binomial" && name === "mean" ? 1 : POWERS.get(name);
    if (!power) return [];
    const { raising, lowering } = factorsOf(argument.value, power);
    const isTotal = (factor: Value): boolean => numberOf(factor) === total;
    const isTelling = ({ origin }: Value): boolean =>
      isNumberLiteral(origin)
        ? total >= FEWEST_TELLING_CLAIMS || lowering.length > 0
        : isReference(origin) && origin.name === "count";
    const count = raising.find((factor) => isTotal(factor) && isTelling(factor));
    // As by `* 5%` or `* 109 / 2167`.
    const isThinned =
      raising.some((factor) => (numberOf(factor) ?? 1) < 1) || (raising.length > 1 && lowering.some(isTotal));
    return count && !isThinned ? [{ argument, power, count }] : [];
  });
}

const keptCounts = new WeakMap<readonly number[], Map<number, number>>();

/** Once for a file and a threshold, not at each point of a sweep. */
function countKept({ losses, threshold }: Cut): number {
  const known = keptCounts.get(losses) ?? new Map<number, number>();
  const kept = known.get(threshold) ?? losses.reduce((sum, loss) => sum + Number(loss >= threshold), 0);
  keptCounts.set(losses, known.set(threshold, kept));
  return kept;
}

/** The text of the arrivals, counting only the claims that are kept. */
function recounted(
  arrivals: Place,
  countings: readonly Counting[],
  kept: number,
  total: number,
): string | undefined {
  const edits = countings.map(({ argument: { node }, power, count }) => {
    if (contains(placeOf(node), placeOf(count.origin))) return { ...placeOf(count.origin), text: `${kept}` };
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

/** Arrivals that count every loss of a list, for claims that are only its large losses. */
export function slipsInClaimCount(
  arrivals: Use,
  claims: Use,
  { bindings, namespace }: { readonly bindings: Bindings; readonly namespace: Namespace },
): Slip[] {
  const cut = cutOf(claims.value);
  const countings = cut ? countingsIn(arrivals.value, cut.losses.length) : [];
  if (!cut || countings.length === 0) return [];
  const [kept, total] = [countKept(cut), cut.losses.length];
  if (kept === 0 || kept === total) return [];
  const [{ argument }] = countings;
  const message =
    `These claims stand for the ${counted(kept, "value")} of at least ${cut.threshold}, but ${quote(textOf(argument.node))} ` +
    `in the arrivals counts all ${total.toLocaleString("en-US")}. Count only the claims that reach the threshold.`;

  const remedies = (): Remedy[] => {
    const place = placeOf(arrivals.value.origin);
    // The spread of the count would have to be thinned too, which leaves only a `size` as it is.
    const { value } = arrivals;
    if (value.type === "spec" && (value.args.has("sd") || value.args.has("variance"))) return [];
    const text = recounted(place, countings, kept, total);
    const [ofClaims, ofArrivals] = [bindings.get("claims"), bindings.get("arrivals")];
    // Swept claims need a count for each.
    if (!text || !isAssignment(ofClaims) || !isAssignment(ofArrivals)) return [];
    const title = `Count only the ${counted(kept, "claim")} of at least ${cut.threshold}`;
    const [block, base] = [blockOf(ofClaims), blockOf(ofArrivals)];
    // Inherited arrivals are right for the claims of their own model.
    const isInherited = block && block !== base && namespace.foundations(block).some((each) => each === base);
    return [isInherited ? { title, block, text: `arrivals = ${text}` } : { title, place, text }];
  };
  return [{ warning: warningAt(placeOf(cut.above.node), argument, "claim-count", message), remedies }];
}
