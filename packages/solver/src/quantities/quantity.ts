import type { Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Entry, Finding, Spec } from "../catalog/entry";
import type { RiskModel } from "../model/risk-model";
import type { NetProblem } from "../problem";
import { featuresOf, type Feature } from "../process/features";
import { refusal, type Form } from "../process/forms";
import type { Cell } from "../process/ruin-problem";

/** What those who show a quantity need to know of it. */
export interface QuantityTraits {
  /** A heading, such as "Probability of ruin". */
  readonly label: string;
  /** The values that it can take, which an interval around an answer may be cut to. */
  readonly range: readonly [number, number];
  readonly dependsOnHorizon: boolean;
  /** Whether it is of the retained total up to the horizon, and so needs no capital and no premium. */
  readonly isOfTotal?: boolean;
  /** Whether it is an expected sum of premiums and claims, which needs no capital and prices the covers itself. */
  readonly isOfAccounts?: boolean;
  /** Which way it goes under a better treaty, where it weighs the cover against its price. */
  readonly better?: "lower" | "higher";
}

export interface Asking<S extends Spec> extends NetProblem {
  readonly quantity: S;
  /** The model before ceding, for a quantity that prices it anew. Its covers have their prices, if the quantity needs funds. Its capital is not this question's. */
  readonly gross: RiskModel;
}

/** The catalog entry of a quantity, with its checks and the way to its value. */
export interface QuantityEntry<S extends Spec = Spec> extends Entry<S>, QuantityTraits {
  readonly category: "quantity";
  /** Quantities that name the same group share one `steps`, and their questions may be passed to it together. */
  readonly group?: string;
  /** It is refused any process that fits none of these. The methods that it asks have their own say. */
  readonly takes: readonly Form[];
  /** The finding for a process that it does not take, where it has one of its own. */
  refuse?(reason: string): Finding;
  /** Why a valid problem that it takes has no such quantity. Paths start at the quantity. Always quick. */
  findings?(problem: NetProblem, spec: S, gross: RiskModel): Finding[];
  /** The problem that it puts to the scenario's method, where that has another premium. */
  recast?(problem: NetProblem): NetProblem;
  /** Probabilities like those it asks of the scenario's method. Without any, no method has to apply. */
  cells?(problem: NetProblem, spec: S): Cell[];
  /** One answer for each question. They differ only in capital, finite horizon and quantity within the group. */
  steps(questions: readonly Asking<S>[], deadline: number): Steps<Answer[]>;
  /** Runs a task that `steps` yields under this quantity's name. */
  work?(input: unknown): unknown;
}

/** Undefined where the quantity takes the problem's process, whose features may be `known`. */
export function refusalBy(
  entry: QuantityEntry,
  { model, horizon, ruinWhen }: NetProblem,
  known?: readonly Feature[],
): Finding | undefined {
  const features = entry.dependsOnHorizon
    ? (known ?? featuresOf(model, horizon, ruinWhen))
    : featuresOf(model, Infinity, ruinWhen);
  const reason = refusal(entry.takes, features);
  if (reason === undefined) return undefined;
  const message = `No method gives \`${entry.name}\` here, because ${reason}.`;
  return entry.refuse?.(reason) ?? { code: "method-not-applicable", severity: "error", message, path: [] };
}
