// What rules out a fit before any search.
import type { Finding } from "../../catalog/entry";
import { rangeError } from "../../catalog/findings";
import { formatApart, formatNumber } from "../../numerics/format";
import { countUpTo } from "../../numerics/lists";
import type { FamilyName } from "../distributions/spec";
import type { Estimator } from "./estimator";
import type { Records } from "./records";

/** Sizes that agree to this share differ by little more than rounding. */
const EQUAL = 1e-12;

function whyTooFew(family: FamilyName, needed: number, records: Records): Finding | undefined {
  const { used, exact, above, leftOut, largest, paired } = records;
  const [count, given] = [used.length, used.length + leftOut];
  const needs = `Fitting \`${family}\` takes at least ${needed} values`;
  if (given < needed) return rangeError(["data"], `${needs}, but the data have only ${given}.`);
  if (count < needed) {
    const reach = `${count === 0 ? "none" : `only ${count}`} of the data ${count > 1 ? "reach" : "reaches"}`;
    const what = paired
      ? `${count > 1 ? "their" : "its"} own threshold`
      : `${formatNumber(above)}. The largest is ${formatApart(largest, above)}`;
    return rangeError(["above"], `${needs}, but ${reach} ${what}. Lower \`above\`.`);
  }
  if (exact.length >= needed) return undefined;
  const all = count.toLocaleString("en");
  const rest =
    exact.length === 0
      ? `all ${all} are censored`
      : `only ${exact.length} of ${all} ${exact.length > 1 ? "are" : "is"}`;
  return rangeError(
    ["censored"],
    `${needs} that are known exactly, but ${rest}. \`censored\` should hold only where the true loss was at least the value, as at a policy limit.`,
  );
}

function whyNoSpread({ exact, censored, paired }: Records): Finding | undefined {
  if (paired?.data.every((size, i) => size <= paired.above[i] * (1 + EQUAL)))
    return rangeError(
      ["above"],
      "No value is over its own threshold, so there is nothing to fit. `above` should be the size from which each loss would have been recorded.",
    );
  if (exact[0] < exact[exact.length - 1] * (1 - EQUAL)) return undefined;
  const size = formatNumber(exact[0]);
  return rangeError(
    [],
    censored.length > 0
      ? `All the values that are not censored are ${size}, so they show no spread.`
      : `All the values to fit are ${size}, so they show no spread. Use \`constant(${size})\`.`,
  );
}

function whyOutside(
  family: FamilyName,
  { side, allowsZero }: Estimator,
  { used, exact }: Records,
): Finding | undefined {
  const [least, most] = [exact[0], used[used.length - 1]];
  if (side === "over" ? least <= 1 : side === "under" && most >= 1) {
    const extreme = side === "over" ? `least is ${formatNumber(least)}` : `largest is ${formatNumber(most)}`;
    const message = `\`${family}\` has only sizes ${side} 1, but of the values the ${extreme}. Give them in another unit, or fit another family.`;
    return rangeError([], message);
  }
  const zeros = countUpTo(exact, 0);
  if (zeros === 0 || allowsZero) return undefined;
  const message =
    `${zeros.toLocaleString("en")} of the values ${zeros === 1 ? "is" : "are"} 0, but \`${family}\` can only be fitted to sizes above 0. ` +
    `Remove the zeros, or add \`above: ${exact[zeros]}\`, the least other value.`;
  return rangeError([], message);
}

export function whyUnfit(family: FamilyName, estimator: Estimator, records: Records): Finding | undefined {
  return (
    whyTooFew(family, estimator.parameters(records.above) + 1, records) ??
    whyNoSpread(records) ??
    whyOutside(family, estimator, records)
  );
}
