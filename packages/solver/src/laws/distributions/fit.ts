import type { Finding } from "../../catalog/entry";
import { memoPerObject } from "../../numerics/memo";
import { ESTIMATORS, fitSample, type Fitted } from "../fitting";
import type { Family } from "./family";
import type { Law } from "./law";
import { DATA, sampleOf, type Sample } from "./sample";
import type { FamilyName, Distribution, Fit } from "./spec";

export interface FitFamily extends Family<Fit> {
  /** For arguments that are each valid: the fit, or why there is none. */
  outcome(spec: Fit): Fitted | Finding;
}

/** For each sample. A fit takes a few hundred bytes. */
const MOST_REMEMBERED = 100_000;

/** Takes `lawOf` as an argument, because the list of distributions imports this file. */
export function fitFamily(lawOf: (spec: Distribution) => Law): FitFamily {
  const fitTo = memoPerObject(
    (sample: Sample, family: FamilyName, above: number) => fitSample(family, sample, above, lawOf),
    { capacity: MOST_REMEMBERED },
  );
  const outcome = ({ family, data, above = 0 }: Fit): Fitted | Finding =>
    fitTo(sampleOf(data), family, above);
  return {
    name: "fit",
    category: "distribution",
    doc:
      "The member of a family that makes the data most likely (maximum likelihood). " +
      "With `above`, the fit and the result are both conditional on a claim of at least that size.",
    example: "fit(lognormal, data: [1.2, 0.4, 3.1, 0.9, 7.5])",
    parameters: [
      {
        name: "family",
        type: { oneOf: Object.keys(ESTIMATORS) },
        unnamed: true,
        doc: "The family, by its bare name.",
      },
      DATA,
      {
        name: "above",
        type: "number",
        range: { atLeast: 0 },
        optional: true,
        timeVarying: false,
        doc:
          "The size from which losses were recorded. Values under it are left out. " +
          "It is the `min` of `pareto1` and the `location` of `gpd`.",
      },
    ],
    outcome,
    check(spec) {
      const result = outcome(spec);
      return "message" in result ? [{ ...result, unanswerable: true }] : [];
    },
    law(spec) {
      const result = outcome(spec);
      if ("message" in result) throw new RangeError(result.message);
      return lawOf(result.conditional);
    },
  };
}
