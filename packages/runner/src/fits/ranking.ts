// The families of one sample in the order of their support, each with what it makes of the scenario's question.
import type { Answer, FamilyEvidence, RiskModel } from "@ruin/solver";
import type { NetPremium } from "../net-premium";
import type { Inquiry } from "./evidence";
import { withFitReplaced, type FitSubject } from "./subjects";

/** A family whose AIC is further over the least has essentially no support (Burnham and Anderson, 2002). */
export const SUPPORTED_WITHIN = 10;

export interface Candidate {
  readonly family: string;
  readonly isOwn: boolean;
  /** Undefined where its task gave no result, for the reason in `failure`. */
  readonly evidence?: FamilyEvidence;
  readonly failure?: string;
  /** Its AIC less the least. Undefined, as is the model, where there is no fit. */
  readonly lag?: number;
  readonly model?: RiskModel;
  /** Undefined while it is still to come, as is the premium. */
  answer?: Answer;
  premium?: NetPremium | null;
}

export function isSupported({ lag = Infinity }: Candidate): boolean {
  return lag <= SUPPORTED_WITHIN;
}

/** The least AIC first, and those without a fit last. The model's own family has the scenario's own answer. */
export function rankCandidates(
  subject: FitSubject,
  inquiries: ReadonlyMap<string, Inquiry<FamilyEvidence>>,
): Candidate[] {
  const least = Math.min(...[...inquiries.values()].map(({ result }) => result?.aic ?? Infinity));
  const candidates = [...inquiries].map(([family, { result: evidence, failure }]): Candidate => {
    const isOwn = family === subject.fit.family;
    const known = { family, isOwn, evidence, failure, answer: isOwn ? subject.point.rows[0] : undefined };
    const fitted = evidence?.claims ?? evidence?.arrivals;
    if (!fitted || typeof evidence?.aic !== "number") return known;
    return { ...known, lag: evidence.aic - least, model: withFitReplaced(subject, fitted) };
  });
  // Two families may come to one law, as `gpd` and `pareto` do. Rounding must not decide their order.
  const rank = ({ lag }: Candidate): number =>
    lag === undefined ? Number.MAX_VALUE : Number(lag.toFixed(4));
  return candidates.sort((a, b) => rank(a) - rank(b));
}
