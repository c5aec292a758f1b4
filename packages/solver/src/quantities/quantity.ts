import type { Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Entry, Finding, Spec } from "../catalog/entry";
import type { Problem } from "../problem";
import type { Cell } from "../process/ruin-problem";

/** What those who show a quantity need to know of it. */
export interface QuantityTraits {
  /** A heading, such as "Probability of ruin". */
  readonly label: string;
  /** The values that it can take, which an interval around an answer may be cut to. */
  readonly range: readonly [number, number];
  readonly dependsOnHorizon: boolean;
  /** Which way it goes under a better treaty, where it weighs the cover against its price. */
  readonly better?: "lower" | "higher";
}

export type Asking<S extends Spec> = Problem & { readonly quantity: S };

/** The catalog entry of a quantity, with its checks and the way to its value. */
export interface QuantityEntry<S extends Spec = Spec> extends Entry<S>, QuantityTraits {
  readonly category: "quantity";
  /** Quantities that name the same group share one `steps`, and their questions may be passed to it together. */
  readonly group?: string;
  /** Whether it is given the model as written, and calls `netOf` itself. Any other quantity is given the net model. */
  readonly takesGross?: boolean;
  /** Whether it is right for a net model with a `grossObstacle`. Any other quantity is refused there. */
  readonly followsGross?: boolean;
  /** Why a valid problem has no such quantity. Paths start at the quantity. Always quick. */
  findings?(problem: Problem, spec: S): Finding[];
  /** The problem that it puts to the scenario's method, where that has another premium. It is given the net model. */
  recast?(problem: Problem): Problem;
  /** Probabilities like those it asks of the scenario's method. Without any, no method has to apply. */
  cells?(problem: Problem, spec: S): Cell[];
  /** One answer for each question. They differ only in capital, finite horizon and quantity within the group. */
  steps(questions: readonly Asking<S>[], deadline: number): Steps<Answer[]>;
  /** Runs a task that `steps` yields under this quantity's name. */
  work?(input: unknown): unknown;
}
