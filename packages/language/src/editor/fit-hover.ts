import {
  checkSpec,
  evidenceOf,
  fitted,
  fittedCounts,
  isCountFit,
  writeDistribution,
  type CountFit,
  type Fit,
  type FitEvidence,
  type Fitted,
} from "@ruin/solver";
import type { Reference } from "../generated/ast";
import { counted } from "../wording";
import { paragraphs } from "./documentation";
import { rounded } from "./figures";
import type { Uses } from "./uses";

const MOST_FITS = 12;

function describe(fit: Fit | CountFit): string | undefined {
  const [fault] = checkSpec(fit);
  // Other faults quote the user's text, and have their own squiggle.
  if (fault) return fault.code === "parameter-range" ? fault.message : undefined;
  if (isCountFit(fit)) {
    const counts = fittedCounts(fit);
    return report(`\`${writeDistribution(counts.arrivals)}\``, counts, counted(fit.data.length, "year"));
  }
  const { distribution, logLikelihood, aic, used, censored, leftOut, above } = fitted(fit);
  const given = above ? `, given a claim of at least ${rounded(above, 10)}` : "";
  const capped = censored > 0 ? `, ${censored.toLocaleString("en-US")} of them censored` : "";
  const dropped = leftOut > 0 ? ` (${leftOut.toLocaleString("en-US")} smaller left out)` : "";
  return report(
    `\`${writeDistribution(distribution)}\`${given}`,
    { logLikelihood, aic, standardErrors: evidenceOf(fit).standardErrors },
    counted(used.length, "value") + capped + dropped,
  );
}

function report(
  result: string,
  {
    logLikelihood,
    aic,
    standardErrors,
  }: Pick<Fitted, "logLikelihood" | "aic"> & Pick<FitEvidence, "standardErrors">,
  basis: string,
): string {
  const errors = Object.entries(standardErrors ?? {}).flatMap(([name, error]) =>
    error === null ? [] : `\`${name}\` ${rounded(error, 3)}`,
  );
  return [
    result,
    `Log-likelihood ${logLikelihood.toFixed(3)}, AIC ${aic.toFixed(3)}, from ${basis}.`,
    ...(errors.length > 0
      ? [`Standard ${errors.length === 1 ? "error" : "errors"}: ${errors.join(", ")}.`]
      : []),
  ].join("  \n");
}

/** The parameters with their standard errors, the log-likelihood and the AIC that a call of `fit` gives, wherever it is used. */
export function explainFit(call: Reference, uses: Uses): string {
  const { readings, isComplete } = uses.valuesOf(call, (value) =>
    value.type === "spec" && value.isWhole ? describe(value.data as Fit) : undefined,
  );
  const results = [...new Set(readings.map(({ result }) => result))];
  const isCut = results.length > MOST_FITS || (results.length > 0 && !isComplete);
  return paragraphs(
    ...results.slice(0, MOST_FITS),
    isCut ? "Further sweep points are not shown." : undefined,
  );
}
