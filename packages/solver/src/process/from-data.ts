import { FIT, type Distribution, type Empirical, type Fit } from "../laws/distributions";
import { observedSizes } from "../laws/distributions/empirical";
import { sampleOf, type Sample } from "../laws/distributions/sample";
import type { Fitted } from "../laws/fitting";
import { condense, CONDENSED_FROM } from "../laws/fitting/observations";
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

function isFromData(part: object): part is Fit | Empirical {
  return "kind" in part && (part.kind === "fit" || part.kind === "empirical");
}

/** The distributions that come from data, anywhere in a valid model. */
export function dataDistributionsIn(part: unknown): (Fit | Empirical)[] {
  if (typeof part !== "object" || part === null || fixedList(part)) return [];
  return isFromData(part) ? [part] : Object.values(part).flatMap(dataDistributionsIn);
}

/** What holds nothing that `swap` changes is returned as it is. */
function replaced<Part>(part: Part, swap: (spec: Fit | Empirical) => Distribution): Part {
  if (dataDistributionsIn(part).every((spec) => swap(spec) === spec)) return part;
  if (Array.isArray(part)) return part.map((item) => replaced(item, swap)) as Part;
  const record = part as object;
  if (isFromData(record)) return swap(record) as Part;
  return Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, replaced(value, swap)]),
  ) as Part;
}

/** With each `fit` replaced by its result, so that no task carries the data or fits it again. */
export function withFitsResolved(model: RiskModel): RiskModel {
  return replaced(model, (spec) => (spec.kind === "fit" ? fitted(spec).conditional : spec));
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

function notesOn(spec: Fit | Empirical): string[] {
  const source = spec.kind === "fit" ? "fit" : "sample";
  const caveat = `The error is numerical: it leaves out the uncertainty of the ${source}.`;
  const leftOut = spec.kind === "fit" ? fitted(spec).leftOut : 0;
  if (spec.kind !== "fit" || leftOut === 0) return [caveat];
  const [under, all] = [leftOut, spec.data.length].map((count) => count.toLocaleString("en"));
  const above = formatNumber(spec.above ?? 0);
  return [
    caveat,
    `The fit leaves out ${under} of ${all} values for being under ${above}. The arrivals should count only claims of at least ${above}.`,
  ];
}

/** What every answer about a model owes its reader, if the model rests on data. */
export function dataNotes(model: RiskModel): string[] {
  return [...new Set(dataDistributionsIn(model).flatMap(notesOn))];
}
