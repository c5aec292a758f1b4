import type { AstNode } from "langium";
import { numberOf, type Use } from "../../evaluation/value";
import { isChain, isNumberLiteral, isReference, isSteps } from "../../generated/ast";
import { placeOf, textOf } from "../../syntax/place";
import { quote } from "../../wording";
import { warningAt, type Remedy, type Slip } from "./slip";
import { isPercentage, seriesOf, showShare, type Series } from "./written-numbers";

/** The two arguments that name one tail from opposite ends: a `target` of 0.5% goes with a `level` of 99.5%. */
export type TailArgument = "target" | "level";

const MEANINGS: Readonly<Record<TailArgument, (share: string) => string>> = {
  target: (share) =>
    `\`target\` is the probability of ruin to accept, so this accepts ruin in ${share} of cases.`,
  level: (share) =>
    `\`level\` is the probability that the claims stay within the value at risk, here only ${share}.`,
};

const spanning = new WeakMap<Series, boolean>();

/** A sweep that passes through the middle tabulates the whole distribution, and means both of its ends. */
function spansMiddle(series: Series): boolean {
  let spans = spanning.get(series);
  if (spans === undefined) {
    const isRange = isSteps(series.node);
    const values = series.numbers.slice(0, isRange ? 2 : undefined).map(({ value }) => value);
    const hasBothSides = values.some((each) => each <= 0.5) && values.some((each) => each >= 0.5);
    spans = hasBothSides && (isRange || values.some((each) => each >= 0.25 && each <= 0.75));
    spanning.set(series, spans);
  }
  return spans;
}

/** The text for 1 less an expression. */
function complementOf(node: AstNode): string {
  if (isNumberLiteral(node)) return showShare(1 - node.value, isPercentage(node));
  if (isChain(node) && node.operators.join() === "-" && textOf(node.operands[0]) === "1") {
    return textOf(node.operands[1]);
  }
  return isReference(node) ? `1 - ${textOf(node)}` : `1 - (${textOf(node)})`;
}

/** `isShared` says that the value also serves as the other argument, for which it is right. */
export function slipsInTail(name: TailArgument, use: Use, isShared: boolean): Slip[] {
  const share = numberOf(use.value) ?? NaN;
  // What is out of range has an error of its own.
  if (!(name === "target" ? share > 0.5 && share < 1 : share > 0 && share < 0.5)) return [];
  const { origin } = use.value;
  const series = seriesOf(origin);
  if (series && spansMiddle(series)) return [];
  const range = isSteps(series?.node) ? series.node : undefined;
  // `0.995%` is a fraction with a sign too many.
  const hasSpareSign = name === "level" && isPercentage(origin) && share >= 0.009 && share < 0.01;
  const meant = showShare(hasSpareSign ? 100 * share : 1 - share, true);
  const message = `${MEANINGS[name](showShare(share, true))} Did you mean ${quote(meant)}?`;

  const change = (node: AstNode, text: string): Remedy => ({
    title: `Change ${quote(textOf(node))} to ${quote(text)}`,
    place: placeOf(node),
    text,
  });
  const remedies = (): Remedy[] => {
    if (hasSpareSign && !range) return [change(origin, meant)];
    const isChangedAtOrigin = isNumberLiteral(origin) && !range && !isShared;
    // The other items of a list may be right.
    const isChangedAtUse = !isChangedAtOrigin || (origin !== use.node && !series);
    const nodes = [...(isChangedAtOrigin ? [origin] : []), ...(isChangedAtUse ? [use.node] : [])];
    return nodes.map((node) => change(node, complementOf(node)));
  };
  return [{ warning: warningAt(placeOf(range ?? origin), use, "wrong-tail", message), remedies }];
}
