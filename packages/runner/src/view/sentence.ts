import { checkStepOf, isProbability, traitsOf } from "@ruin/solver";
import { hasSingleCheck, type Timing } from "../check-dates";
import { groupBy } from "../group-by";
import { formatWithError } from "../output/digits";
import { describeArguments, describePoint, describeQuantity } from "../output/labels";
import type { Row } from "../results";

const MOST_SUMMARIES = 3;
/** "About" allows for an error of this share of the probability. */
const ABOUT = 0.1;

/** As in `Probability of ruin`, or `Required capital (target: 0.005)`. */
export function quantityLabel(row: Row): string {
  const traits = traitsOf(row.quantity);
  if (!traits) return describeQuantity(row);
  return row.arguments ? `${traits.label} (${describeArguments(row)})` : traits.label;
}

/** Empty where the quantity does not depend on the horizon, and otherwise with a space in front. */
export function period(row: Row, horizon: number): string {
  if (traitsOf(row.quantity)?.dependsOnHorizon === false) return "";
  return Number.isFinite(horizon) ? ` by time ${Number(horizon.toPrecision(6))}` : " over all time";
}

/** The period, and the dates on which ruin counts where that is not at all times. A verb follows. */
export function circumstances(row: Row, timing: Timing): string {
  const [step, traits] = [checkStepOf(timing), traitsOf(row.quantity)];
  if (step === undefined || traits?.isOfTotal || traits?.isOfAccounts) return period(row, timing.horizon);
  const regular = step === 1 ? "at year ends" : `every ${Number(step.toPrecision(6))}`;
  const isSingle = traits?.dependsOnHorizon && hasSingleCheck(timing);
  return `${period(row, timing.horizon)}, checked ${isSingle ? "only then" : regular},`;
}

/** As in `The probability of ruin`. */
export function subject(row: Row): string {
  return `The ${inSentence(quantityLabel(row))}`;
}

export function inSentence(label: string): string {
  return label.replace(/^(?!Lundberg)./, (first) => first.toLowerCase());
}

/** A chance of ruin in everyday words, which claim no more than the error allows. */
export function odds({
  quantity,
  value,
  error,
}: Pick<Row, "quantity" | "value" | "error">): string | undefined {
  if (value === null || !isProbability(quantity)) return undefined;
  const words = chanceInWords(quantity === "survival" ? 1 - value : value, error ?? 0);
  return words && (quantity === "survival" ? `which leaves ruin a chance of ${words}` : words);
}

export function chanceInWords(chance: number, error: number): string | undefined {
  const isLikely = chance > 0.5;
  if (isLikely && chance < 0.99)
    return error <= 0.01 ? `about ${Math.round(100 * chance)} in 100` : undefined;
  const rare = isLikely ? 1 - chance : chance;
  if (rare + error < 1e-100) return undefined;
  if (error <= ABOUT * rare) return `${isLikely ? "all but " : ""}about 1 in ${count(1 / rare, Math.round)}`;
  if (isLikely || rare + error > 0.5) return undefined;
  const most = `1 in ${count(1 / (rare + error), Math.floor)}`;
  return error < rare
    ? `between 1 in ${count(1 / (rare - error), Math.ceil)} and ${most}`
    : `at most ${most}`;
}

/** To two digits. */
function count(exact: number, round: (x: number) => number): string {
  const unit = 10 ** (Math.floor(Math.log10(exact)) - 1);
  const rounded = Number((round(exact / unit) * unit).toPrecision(2));
  if (rounded >= 1e15) return rounded.toExponential().replace("+", "");
  return rounded.toLocaleString(
    "en-US",
    rounded < 1e6 ? {} : { notation: "compact", compactDisplay: "long" },
  );
}

/** For each quantity of a table, its lowest and highest value, and where they are. */
export function summarise(rows: readonly Row[], timing: Timing | undefined): string[] {
  const found = rows.filter((row): row is Row & { value: number } => row.value !== null);
  return groupBy(found, describeQuantity)
    .slice(0, MOST_SUMMARIES)
    .map((group) => {
      const lowest = group.reduce((a, b) => (b.value < a.value ? b : a));
      const highest = group.reduce((a, b) => (b.value > a.value ? b : a));
      const start = subject(lowest) + (timing ? circumstances(lowest, timing) : "");
      const told = (row: (typeof found)[number]): string =>
        `${[formatWithError(row.value, row.error), row.error === null && "error unknown", odds(row)].filter(Boolean).join(", ")} (${describePoint(row)})`;
      const sharpest = group.reduce((a, b) => ((b.error ?? Infinity) < (a.error ?? Infinity) ? b : a));
      const agrees = ({ value, error }: (typeof found)[number]): boolean =>
        Math.abs(value - sharpest.value) <= (error ?? 0) + (sharpest.error ?? 0);
      if (!group.every(agrees)) return `${start} runs from ${told(lowest)} to ${told(highest)}.`;
      const others = group.length > 1 ? " The other values agree with it, within their errors." : "";
      return `${start} is ${told(sharpest)}.${others}`;
    });
}
