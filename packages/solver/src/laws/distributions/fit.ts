import { memoPerObject } from "../../numerics/memo";
import { ESTIMATORS, fitRecords, type Fitted, type Unfit } from "../fitting";
import { checkLengths, recordsOf, type Records } from "../fitting/records";
import type { Family } from "./family";
import type { Law } from "./law";
import { DATA } from "./sample";
import type { FamilyName, Distribution, Fit } from "./spec";

export interface FitFamily extends Family<Fit> {
  /** For arguments that are each valid: the fit, or why there is none. */
  outcome(spec: Fit): Fitted | Unfit;
}

/** Takes `lawOf` as an argument, because the list of distributions imports this file. */
export function fitFamily(lawOf: (spec: Distribution) => Law): FitFamily {
  const families = Object.keys(ESTIMATORS);
  const fitTo = memoPerObject((records: Records, family: FamilyName) => fitRecords(family, records, lawOf), {
    capacity: families.length,
  });
  const outcome = (spec: Fit): Fitted | Unfit => checkLengths(spec) ?? fitTo(recordsOf(spec), spec.family);
  return {
    name: "fit",
    category: "distribution",
    doc:
      "The member of a family that makes the data most likely (maximum likelihood). " +
      "With `above`, the fit and the result are both conditional on a claim of at least that size, or the least of those sizes. " +
      "With `poisson` or `negative_binomial` and the number of claims in each year, it is arrivals.",
    example: "fit(lognormal, data: [1.2, 0.4, 3.1, 0.9, 7.5])",
    parameters: [
      {
        name: "family",
        type: { oneOf: families },
        unnamed: true,
        doc: "The family, by its bare name.",
      },
      DATA,
      {
        name: "above",
        type: { oneOrListOf: "number" },
        range: { atLeast: 0 },
        optional: true,
        timeVarying: false,
        doc:
          "The size from which losses were recorded, or one such for each value. Values under it are left out. " +
          "The least is the `min` of `pareto1` and the `location` of `gpd`.",
      },
      {
        name: "censored",
        type: { listOf: "boolean" },
        optional: true,
        timeVarying: false,
        doc: "One condition for each value: the true loss was at least this large, as at a policy limit. The result is the law of the true losses.",
      },
    ],
    outcome,
    check(spec) {
      const result = outcome(spec);
      if (!("message" in result)) return [];
      const { code, severity, message, path } = result;
      return [{ code, severity, message, path, ...(code !== "argument" && { unanswerable: true }) }];
    },
    law(spec) {
      const result = outcome(spec);
      if ("message" in result) throw new RangeError(result.message);
      return lawOf(result.conditional);
    },
  };
}
