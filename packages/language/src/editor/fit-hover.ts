import {
  checkSpec,
  fitted,
  fittedCounts,
  isCountFit,
  writeDistribution,
  type CountFit,
  type Fit,
} from "@ruin/solver";
import type { Reference } from "../generated/ast";
import { counted } from "../wording";
import { paragraphs } from "./documentation";
import type { Uses } from "./uses";

const MOST_FITS = 12;

function describe(fit: Fit | CountFit): string | undefined {
  const [fault] = checkSpec(fit);
  // Other faults quote the user's text, and have their own squiggle.
  if (fault) return fault.code === "parameter-range" ? fault.message : undefined;
  if (isCountFit(fit)) {
    const { arrivals, logLikelihood, aic } = fittedCounts(fit);
    return `\`${writeDistribution(arrivals)}\`  \nLog-likelihood ${logLikelihood.toFixed(3)}, AIC ${aic.toFixed(3)}, from ${counted(fit.data.length, "year")}.`;
  }
  const { distribution, logLikelihood, aic, used, leftOut, above } = fitted(fit);
  const given = above ? `, given a claim of at least ${above}` : "";
  const dropped = leftOut > 0 ? ` (${leftOut.toLocaleString("en-US")} smaller left out)` : "";
  return (
    `\`${writeDistribution(distribution)}\`${given}  \n` +
    `Log-likelihood ${logLikelihood.toFixed(3)}, AIC ${aic.toFixed(3)}, from ${counted(used.length, "value")}${dropped}.`
  );
}

/** The parameters, log-likelihood and AIC that a call of `fit` gives, wherever it is used. */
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
