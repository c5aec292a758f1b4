import type { Estimate } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Entry, Spec } from "../catalog/entry";
import type { RuinProblem } from "../process/ruin-problem";

export interface Method<S extends Spec = Spec> extends Entry<S> {
  /** Where it is set, `auto` may choose the method, and gives this as its reason. */
  readonly whyChosen?: string;
  /** Where it is set, `auto` chooses the method only if this holds too. Asked only if the method applies. */
  suits?(problem: RuinProblem): boolean;
  /** Where it is set, `auto` gives the method only the cells for which this finds a reason, in place of `whyChosen`. */
  whereChosen?(problem: RuinProblem): Steps<(string | undefined)[]>;
  /** Whether it draws the gross claims behind reinsured ones. Any other method is refused on a `grossObstacle`. */
  readonly drawsGross?: boolean;
  /** Whether its probabilities are too noisy, or too rough, to be integrated over time. */
  readonly isRoughInTime?: boolean;
  /** Whether it is made for the far tail, and has nothing accurate to say at a small capital. */
  readonly isForTail?: boolean;
  /** Why the method does not apply, as a clause such as "the claims are not exponential". Always quick. */
  obstacle(problem: RuinProblem, spec: S): string | undefined;
  /** One estimate for each cell. */
  steps(problem: RuinProblem, spec: S): Steps<Estimate[]>;
  /** Runs one of the tasks that `steps` yields. */
  work(input: unknown): unknown;
}

/** The `steps` and `work` of a method that does everything in one task. */
export function inOneTask<S extends Spec>(
  compute: (problem: RuinProblem, spec: S) => Estimate[],
): Pick<Method<S>, "steps" | "work"> {
  return {
    *steps(problem, spec) {
      const [estimates] = yield { tasks: [{ method: spec.kind, input: [problem, spec] }] };
      return estimates as Estimate[];
    },
    work: (input) => compute(...(input as [RuinProblem, S])),
  };
}
