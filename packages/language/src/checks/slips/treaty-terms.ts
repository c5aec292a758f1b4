// Terms that the market quotes in one way and the language reads in another.
import { numberOf, showNumber, type Use } from "../../evaluation/value";
import { isSteps } from "../../generated/ast";
import { placeOf } from "../../syntax/place";
import { quote } from "../../wording";
import { warningAt, type Slip } from "./slip";
import { isPercentage, seriesOf, showShare } from "./written-numbers";

const AMOUNTS = ["retention", "limit", "aggregate_deductible", "cost"];
/** The rounding of a sum such as 0.1 + 0.2. */
const ROUNDING = 1e-12;

function termsOf({ value }: Use, kind?: string): ReadonlyMap<string, Use> | undefined {
  return value.type === "spec" && (!kind || value.data.kind === kind) ? value.args : undefined;
}

export function slipsInTreaties(treaties: readonly Use[]): Slip[] {
  return [...treaties.flatMap(sharesAsAmounts), ...stackedStopLosses(treaties)];
}

/** A stop loss is quoted in loss ratios, and a price as a rate on line. */
function sharesAsAmounts(treaty: Use): Slip[] {
  return AMOUNTS.flatMap((name): Slip[] => {
    const use = termsOf(treaty)?.get(name);
    const amount = use && numberOf(use.value);
    if (!use || !amount || amount < 0) return [];
    const { origin } = use.value;
    const series = seriesOf(origin);
    const range = isSteps(series?.node) ? series : undefined;
    if (!(range ? range.hasPercentage : isPercentage(origin))) return [];
    const base = name === "cost" ? "the `limit` for a rate on line, or by the" : "the";
    const message =
      `${quote(name)} is an amount of money, so ${showShare(amount, true)} means ${showShare(amount, false)}. ` +
      `Multiply it by ${base} year's premium for a share of that.`;
    return [
      {
        warning: warningAt(placeOf(range?.node ?? origin), use, "treaty-terms", message),
        remedies: () => [],
      },
    ];
  });
}

/** Layers of `excess_of_loss` all see the same claim, but a stop loss sees only what the last one left. */
function stackedStopLosses(treaties: readonly Use[]): Slip[] {
  const slips: Slip[] = [];
  // The stack so far, as its author thinks of it.
  let [bottom, width] = [NaN, 0];
  for (const treaty of treaties) {
    const terms = termsOf(treaty, "stop_loss");
    const [use, limit] = [terms?.get("retention"), terms?.get("limit")];
    if (!use) continue;
    const retention = numberOf(use.value) ?? NaN;
    const isAt = (amount: number): boolean => Math.abs(retention / amount - 1) <= ROUNDING;
    if (width > 0 && isAt(bottom + width)) slips.push(startsTooHigh(use, bottom, width));
    else if (retention !== bottom) [bottom, width] = [retention, 0];
    width += limit ? (numberOf(limit.value) ?? NaN) : Infinity;
  }
  return slips;
}

function startsTooHigh(retention: Use, bottom: number, width: number): Slip {
  const [place, text] = [placeOf(retention.node), showShare(bottom, false)];
  const message =
    `A \`stop_loss\` takes what those before it leave, so this one starts at claims of ${showNumber(bottom + 2 * width)}, ` +
    `not ${showNumber(bottom + width)}. To start where they end, write ${quote(`retention: ${text}`)}.`;
  return {
    warning: warningAt(place, retention, "treaty-terms", message),
    remedies: () => [{ title: `Change to ${quote(text)}`, place, text }],
  };
}
