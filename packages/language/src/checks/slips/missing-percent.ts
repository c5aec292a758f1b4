import { traitsOf } from "@ruin/solver";
import { AstUtils, type AstNode } from "langium";
import { flattened } from "../../evaluation/conform";
import type { Comparison } from "../../evaluation/questions";
import { numberOf, showNumber, type Use, type Value } from "../../evaluation/value";
import { isReference, isSteps, isSweep, type NumberLiteral } from "../../generated/ast";
import { placeOf, textOf } from "../../syntax/place";
import { quote } from "../../wording";
import { warningAt, type Remedy, type Slip } from "./slip";
import { isPlainNumber, seriesOf, showShare } from "./written-numbers";

/** Textbooks write loadings of 1 and 1.5, but beyond that a percentage is far likelier. */
export const LEAST_DOUBTFUL_LOADING = 2;
/** A sweep such as `[0.1, 0.5, 1, 2, 5]` means what it says. */
const LEAST_DOUBTFUL_AMONG_FRACTIONS = 10;

/** A reinstatement at 200% is written now and then, but hardly one at more. */
const LEAST_DOUBTFUL_REINSTATEMENT = 3;

/** A number, list or range that was written without `%`, and the numbers in it that lack one. */
interface Unmarked {
  readonly node: AstNode;
  readonly numbers: readonly NumberLiteral[];
}

/** The operand that gives a result its size. None in a quotient or a product with a share: those are scaled on purpose. */
function leadingOperand(value: Value): Value | undefined {
  const derivation = value.type === "number" ? value.derivation : undefined;
  if (derivation?.operands.length !== 2) return undefined;
  const size = (operand: Value): number => numberOf(operand) ?? NaN;
  const [smaller, larger] = derivation.operands.toSorted((a, b) => size(a) - size(b));
  switch (derivation.op) {
    case "+":
    case "max":
      return larger;
    case "min":
      return smaller;
    case "-":
      return size(smaller) < 1 ? larger : undefined;
    case "*":
      return size(smaller) >= 1 && isPlainNumber(smaller.origin) ? larger : undefined;
    default:
      return undefined;
  }
}

/** What made a value so large, if that is a number of more than 1 with no `%`. */
function unmarkedIn(value: Value): Unmarked | undefined {
  let source = value;
  for (let next = leadingOperand(source); next; next = leadingOperand(source)) source = next;
  const { origin } = source;
  const size = numberOf(source) ?? 0;
  const series = seriesOf(origin);
  if (size <= 1 || (series?.hasFraction && size < LEAST_DOUBTFUL_AMONG_FRACTIONS)) return undefined;
  if (series && isSteps(series.node)) {
    const isSpeltOut = series.numbers.length === (series.node.step ? 3 : 2);
    // The range `0..300% by 50%` starts with a plain number, and lacks nothing.
    const isLacking = series.numbers.some((each) => isPlainNumber(each) && each.value > 1);
    return isSpeltOut && isLacking ? series : undefined;
  }
  if (!isPlainNumber(origin)) return undefined;
  return series && !series.hasFraction && !series.hasPercentage
    ? series
    : { node: origin, numbers: [origin] };
}

function withPercent({ node, numbers }: Unmarked): Remedy {
  const place = placeOf(node);
  const ends = numbers.filter(isPlainNumber).map((each) => placeOf(each).end);
  const parts = [place.start, ...ends].map((start, index) =>
    place.source.text.slice(start, ends[index] ?? place.end),
  );
  const isStepped = isSteps(node) && !(isSweep(node.$container) && node.$container.search);
  const text = parts.join("%") + (isStepped && !node.step ? " by 1%" : "");
  return { title: `Change to ${quote(text)}`, place, text };
}

function missingPercent(unmarked: Unmarked, use: Use, message: string): Slip {
  return {
    warning: warningAt(placeOf(unmarked.node), use, "missing-percent", message),
    remedies: () => [withPercent(unmarked)],
  };
}

/** Of a premium or a treaty, or the limit of an expectation about `required_loading`. */
export function slipsInLoading(use: Use): Slip[] {
  const loading = numberOf(use.value) ?? 0;
  const unmarked = loading >= LEAST_DOUBTFUL_LOADING && loading < Infinity && unmarkedIn(use.value);
  if (!unmarked) return [];
  const message =
    `A loading of ${showShare(loading, false)} is ${showShare(loading, true)}: a price of ${showShare(1 + loading, false)} times the expected claims. ` +
    `Is a \`%\` missing? If so much is meant, write ${quote(showShare(loading, true))}.`;
  return [missingPercent(unmarked, use, message)];
}

/** One number, or a list with one for each reinstatement. */
export function slipsInReinstatementPremium(use: Use): Slip[] {
  const slips = flattened(use).flatMap(({ value }) => {
    const share = numberOf(value) ?? 0;
    const unmarked = share >= LEAST_DOUBTFUL_REINSTATEMENT && share < Infinity && unmarkedIn(value);
    if (!unmarked) return [];
    const message =
      `A \`reinstatement_premium\` of ${showShare(share, false)} is ${showShare(share, true)} of the initial premium: it is a share, not an amount. ` +
      `Is a \`%\` missing? If so much is meant, write ${quote(showShare(share, true))}.`;
    return [missingPercent(unmarked, use, message)];
  });
  // A list that lacks every sign is one slip.
  const startOf = ({ warning }: Slip): number => warning.place.start;
  return slips.filter(
    (slip, place) => slips.findIndex((other) => startOf(other) === startOf(slip)) === place,
  );
}

/** Solvency II's 0.5% without its sign is the one such slip that stays within the range of `target` and stands out. */
export function slipsInTargetOfHalf(use: Use): Slip[] {
  const { origin } = use.value;
  if (!isPlainNumber(origin) || origin.value !== 0.5 || seriesOf(origin)) return [];
  const message =
    "A `target` of 0.5 accepts ruin half of the time. Is a `%` missing? If that is meant, write `50%`.";
  return [missingPercent({ node: origin, numbers: [origin] }, use, message)];
}

export function slipsInComparison({ quantity, limit, tolerance }: Comparison): Slip[] {
  if (quantity.type !== "spec") return [];
  const { kind } = quantity.data;
  if (kind === "required_loading") return slipsInLoading(limit);
  if (traitsOf(kind)?.range[1] !== 1) return [];
  return [...slipsInLimit(kind, limit), ...(tolerance ? slipsInTolerance(kind, tolerance) : [])];
}

/** Whether it is worked out from a name or a function. */
function isFormula(value: Value): boolean {
  return value.type === "number" && !!value.derivation && AstUtils.streamAst(value.origin).some(isReference);
}

function slipsInLimit(kind: string, use: Use): Slip[] {
  const { value } = use;
  const limit = numberOf(value) ?? 0;
  if (limit <= 1) return [];
  const message = `${quote(kind)} is never over 1, so comparing it with ${showNumber(limit)} tests nothing.`;
  const unmarked = unmarkedIn(value);
  if (unmarked && limit <= 100) return [missingPercent(unmarked, use, `${message} Is a \`%\` missing?`)];
  // A formula such as `2 * exp(-capital)` is a sound bound, although it passes 1 at some points.
  if (!unmarked && isFormula(value)) return [];
  const place = placeOf(unmarked?.node ?? seriesOf(value.origin)?.node ?? value.origin);
  // Over 100, it may be a return period.
  const text = `1 / ${textOf(value.origin)}`;
  const isPeriod = isPlainNumber(value.origin) && !seriesOf(value.origin) && kind !== "survival";
  return [
    {
      warning: warningAt(place, use, "missing-percent", message),
      remedies: () => (isPeriod ? [{ title: `Change to ${quote(text)}`, place, text }] : []),
    },
  ];
}

function slipsInTolerance(kind: string, use: Use): Slip[] {
  const { origin } = use.value;
  if (!isPlainNumber(origin) || origin.value < 1) return [];
  const message = `${quote(kind)} lies between 0 and 1, so a tolerance of ${origin.value} tests nothing. Is a \`%\` missing?`;
  return [missingPercent({ node: origin, numbers: [origin] }, use, message)];
}
