// What there is to say for and against a fit.
import { memoPerObject } from "../../numerics/memo";
import { FIT, lawOf, type Distribution, type Fit } from "../distributions";
import type { FamilyName } from "../distributions/spec";
import { ESTIMATORS, type Fitted } from ".";
import { distancesOf } from "./distances";
import { logLawOf } from "./log-law";
import { observe } from "./observations";
import { recordsOf, type Losses, type Records } from "./records";
import { standardErrorsOf } from "./standard-errors";

/** Every number is finite, or null. Where there is no fit, all are null, and the one note says why. */
export interface FitEvidence {
  readonly family: FamilyName;
  /** By name, as a model would have them. */
  readonly parameters: Readonly<Record<string, number>> | null;
  /** From the observed information. */
  readonly standardErrors: Readonly<Record<string, number | null>> | null;
  readonly logLikelihood: number | null;
  readonly aic: number | null;
  readonly bic: number | null;
  /** The Kolmogorov-Smirnov statistic. */
  readonly ks: number | null;
  /** The Anderson-Darling statistic. */
  readonly ad: number | null;
  /** Sentences, with names in backticks. */
  readonly notes: readonly string[];
  /** The fitted law as a model uses it: given the least threshold. */
  readonly claims?: Distribution;
}

const FAMILIES = Object.keys(ESTIMATORS) as FamilyName[];

const NO_FIT = {
  parameters: null,
  standardErrors: null,
  logLikelihood: null,
  aic: null,
  bic: null,
  ks: null,
  ad: null,
};

const observationsOf = memoPerObject(observe);

const known = new WeakMap<Fitted, FitEvidence>();

function weigh({ distribution, conditional, logLikelihood, aic }: Fitted, records: Records): FitEvidence {
  const { kind, ...parameters } = distribution;
  const family = kind as FamilyName;
  const { errors, notes } = standardErrorsOf(distribution, observationsOf(records));
  const start = Math.max(records.above, lawOf(distribution).quantile(0));
  const distances = distancesOf(records, logLawOf(distribution).logSurvival, start);
  const { tail } = lawOf(conditional);
  const index = tail.kind === "power" ? tail.index : Infinity;
  const moments = index > 2 ? [] : [index > 1 ? "The variance is infinite." : "The mean is infinite."];
  return {
    family,
    parameters: parameters as Record<string, number>,
    standardErrors: errors,
    logLikelihood,
    aic,
    bic: ESTIMATORS[family].parameters(records.above) * Math.log(records.used.length) - 2 * logLikelihood,
    ks: distances.ks,
    ad: distances.ad,
    notes: [...moments, ...notes, ...distances.notes],
    claims: conditional,
  };
}

/** For a fit whose arguments are each valid. It is remembered as long as the fit is. */
export function evidenceOf(spec: Fit): FitEvidence {
  const fit = FIT.outcome(spec);
  if ("message" in fit) return { family: spec.family, ...NO_FIT, notes: [fit.message] };
  const evidence = known.get(fit) ?? weigh(fit, recordsOf(spec));
  known.set(fit, evidence);
  return evidence;
}

/** Every family, the least AIC first and those without a fit last. Values and thresholds must be finite and at least 0. */
export function rankFits({ data, above, censored }: Losses): FitEvidence[] {
  const rank = ({ aic }: FitEvidence): number => aic ?? Number.MAX_VALUE;
  return FAMILIES.map((family) => evidenceOf({ kind: "fit", family, data, above, censored })).sort(
    (a, b) => rank(a) - rank(b),
  );
}
