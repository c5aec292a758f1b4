// Judging a fit, as tasks. Each family has its own, so that a large sample holds a thread for only a short while at a time.
import type { Task } from "../answers/steps";
import type { Fit } from "../laws/distributions";
import { ESTIMATORS } from "../laws/fitting";
import { evidenceOf, type FitEvidence } from "../laws/fitting/evidence";
import {
  meanExcessPlot,
  quantilePlot,
  summaryOf,
  tailPlot,
  type LossSummary,
  type MeanExcessPoint,
  type QuantilePoint,
  type TailPoint,
} from "../laws/fitting/plots";
import { recordsOf, type Losses } from "../laws/fitting/records";
import {
  countFit,
  COUNT_FAMILIES,
  fittedCounts,
  isCountFit,
  type CountFit,
  type FittedCounts,
} from "../model/fitted-counts";

export const [FIT_EVIDENCE, LOSS_PLOTS] = ["fit_evidence", "loss_plots"];

/** A family of counts has no `ks` and no `ad`. */
export interface FamilyEvidence extends Omit<FitEvidence, "family"> {
  readonly family: string;
  /** In place of `claims`, for a family of counts. */
  readonly arrivals?: FittedCounts["arrivals"];
  readonly quantiles?: readonly QuantilePoint[];
}

export interface LossPlots extends Omit<LossSummary, "upperQuantile" | "meanExcess"> {
  readonly median?: number;
  readonly tail: readonly TailPoint[];
  readonly meanExcesses: readonly MeanExcessPoint[];
}

/** For each family that might take the place of this one, a task whose result is a `FamilyEvidence`. */
export function evidenceTasks(fit: Fit | CountFit): Map<string, Task> {
  const families = isCountFit(fit) ? COUNT_FAMILIES : Object.keys(ESTIMATORS);
  return new Map(families.map((family) => [family, { method: FIT_EVIDENCE, input: { ...fit, family } }]));
}

/** Its result is a `LossPlots`, or null if no value reaches its threshold. */
export function lossPlotsTask({ data, above, censored }: Losses): Task {
  return { method: LOSS_PLOTS, input: { data, above, censored } };
}

export function familyEvidenceOf(input: unknown): FamilyEvidence {
  const fit = input as Fit | CountFit;
  if (isCountFit(fit)) return countEvidenceOf(fit);
  const evidence = evidenceOf(fit);

  return { ...evidence, quantiles: evidence.claims && quantilePlot(fit, evidence.claims) };
}

export function lossPlotsOf(input: unknown): LossPlots | null {
  const losses = input as Losses;
  if (recordsOf(losses).used.length === 0) return null;
  const { count, censored, leftOut, above, largest, isCapped, hasGap, mean, upperQuantile } =
    summaryOf(losses);
  const figures = { count, censored, leftOut, above, largest, isCapped, hasGap, mean };
  return {
    ...figures,
    median: upperQuantile(0.5),
    tail: tailPlot(losses),
    meanExcesses: meanExcessPlot(losses),
  };
}

function countEvidenceOf(fit: CountFit): FamilyEvidence {
  const notes = (countFit.check?.(fit) ?? []).map(({ message }) => message);
  const none = {
    parameters: null,
    standardErrors: null,
    logLikelihood: null,
    aic: null,
    bic: null,
    ks: null,
    ad: null,
  };
  if (notes.length > 0) return { family: fit.family, ...none, notes };
  const { arrivals, standardErrors, logLikelihood, aic } = fittedCounts(fit);
  const { kind: family, ...parameters } = arrivals;
  const bic = Object.keys(parameters).length * Math.log(fit.data.length) - 2 * logLikelihood;
  return {
    ...none,
    family,
    parameters: parameters as Record<string, number>,
    standardErrors,
    logLikelihood,
    aic,
    bic,
    notes,
    arrivals,
  };
}
