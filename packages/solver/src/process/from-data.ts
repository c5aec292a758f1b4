import type { Spec } from "../catalog/entry";
import { FIT, lawOf, type Distribution, type Empirical, type Fit } from "../laws/distributions";
import { observedSizes } from "../laws/distributions/empirical";
import { sampleOf, type Sample } from "../laws/distributions/sample";
import { ESTIMATORS, type Fitted } from "../laws/fitting";
import { condense, CONDENSED_FROM } from "../laws/fitting/observations";
import { recordsOf, type Records } from "../laws/fitting/records";
import { countFit, fittedCounts, isCountFit, type CountFit } from "../model/fitted-counts";
import type { RiskModel } from "../model/risk-model";
import { fixedList } from "../numerics/fixed-list";
import { formatNumber } from "../numerics/format";
import { memoPerObject } from "../numerics/memo";
import type { Process } from "./process";

/** The result of a `fit` that passes its checks. Throws for one that does not. */
export function fitted(spec: Fit): Fitted {
  const result = FIT.outcome(spec);
  if ("message" in result) throw new RangeError(result.message);
  return result;
}

type FromData = Fit | Empirical | CountFit;

function isFromData(part: object): part is FromData {
  return "kind" in part && (part.kind === "fit" || part.kind === "empirical");
}

function fromDataIn(part: unknown): FromData[] {
  if (typeof part !== "object" || part === null || fixedList(part)) return [];
  return isFromData(part) ? [part] : Object.values(part).flatMap(fromDataIn);
}

/** The distributions that come from data, anywhere in a valid model. */
export function dataDistributionsIn(part: unknown): (Fit | Empirical)[] {
  return fromDataIn(part).filter((spec): spec is Fit | Empirical => !isCountFit(spec));
}

/** What holds nothing that `swap` changes is returned as it is. */
function replaced<Part>(part: Part, swap: (spec: FromData) => Spec): Part {
  if (fromDataIn(part).every((spec) => swap(spec) === spec)) return part;
  if (Array.isArray(part)) return part.map((item) => replaced(item, swap)) as Part;
  const record = part as object;
  if (isFromData(record)) return swap(record) as Part;
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, replaced(value, swap)]),
  ) as Part;
}

/** With each `fit` replaced by its result, so that no task carries the data or fits it again. */
export function withFitsResolved(model: RiskModel): RiskModel {
  return replaced(model, (spec) => {
    if (isCountFit(spec)) return fittedCounts(spec).arrivals;
    return spec.kind === "fit" ? fitted(spec).conditional : spec;
  });
}

/** With each fit that has no maximum replaced by what it runs off toward, which is then the likeliest. Its arguments must be valid. */
export function withFitsAtLimits(model: RiskModel): RiskModel {
  return replaced(model, (spec) => {
    if (isCountFit(spec)) return countFit.check?.(spec).length ? { ...spec, family: "poisson" } : spec;
    const result = spec.kind === "fit" ? FIT.outcome(spec) : undefined;
    return (result && "message" in result && result.limit) || spec;
  });
}

const condensed = memoPerObject((sample: Sample): Distribution => {
  const points = condense(sample, 0);
  const values = Object.freeze(points.map(([size]) => size));
  return {
    kind: "discrete",
    values,
    probabilities: Object.freeze(points.map(([, count]) => count / sample.length)),
  };
});

/** With each large `empirical` condensed, for a warning that must keep up with the typing. Never for an answer. */
export function withSamplesCondensed(model: Process): Process {
  return replaced(model, (spec) => {
    if (spec.kind === "fit" || spec.weights || observedSizes(spec).length < CONDENSED_FROM) return spec;
    return condensed(sampleOf(observedSizes(spec)));
  });
}

/** A value that would have been recorded with a chance p stands for 1 / p claims (Horvitz and Thompson, 1952). */
const impliedCount = memoPerObject(
  ({ used, higherThresholds }: Records, claims: Distribution): number => {
    const law = lawOf(claims);
    return condense(higherThresholds, 0).reduce(
      (total, [threshold, count]) => total + count / law.survival(threshold) - count,
      used.length,
    );
  },
  { capacity: Object.keys(ESTIMATORS).length },
);

const written = (count: number): string => Math.round(count).toLocaleString("en");

function noteOnThresholds(spec: Fit): string | undefined {
  const { used, leftOut, above, conditional } = fitted(spec);
  const [least, isOne] = [formatNumber(above), !recordsOf(spec).paired];
  const dropped = `The fit leaves out ${written(leftOut)} of ${written(spec.data.length)} values for being under ${isOne ? least : "their thresholds"}.`;
  if (isOne)
    return leftOut > 0 ? `${dropped} The arrivals should count only claims of at least ${least}.` : undefined;
  return (
    `${leftOut > 0 ? `${dropped} ` : ""}The fit stands for ${above > 0 ? `the claims of at least ${least}, its least threshold` : "claims of every size"}. ` +
    `With those that the higher thresholds hid, its ${written(used.length)} values stand for about ${written(impliedCount(recordsOf(spec), conditional))} such claims, which the arrivals should count.`
  );
}

/** The fits that stand for only some of the claims, so that the arrivals rightly count others too. */
function partialFitsIn(part: unknown): FromData[] {
  if (typeof part !== "object" || part === null || fixedList(part) || isFromData(part)) return [];
  const isPartial = "kind" in part && ["spliced", "mixture", "truncated"].includes(part.kind as string);
  return isPartial ? fromDataIn(part) : Object.values(part).flatMap(partialFitsIn);
}

function notesOn(spec: FromData, isWhole: boolean): string[] {
  const source = spec.kind === "fit" ? "fit" : "sample";
  const caveat = `The error is numerical: it leaves out the uncertainty of the ${source}.`;
  const note = isWhole && spec.kind === "fit" && !isCountFit(spec) && noteOnThresholds(spec);
  return note ? [caveat, note] : [caveat];
}

/** What every answer about a model owes its reader, if the model rests on data. */
export function dataNotes(model: RiskModel): string[] {
  const partial = partialFitsIn(model);
  return [...new Set(fromDataIn(model).flatMap((spec) => notesOn(spec, !partial.includes(spec))))];
}
