import type { Estimate } from "../answers/answer";
import type { Measure } from "../answers/mean";
import type { Steps } from "../answers/steps";
import type { TailSplit } from "../answers/tail-split";
import type { Entry, Spec } from "../catalog/entry";
import { featuresOf, type Feature } from "../process/features";
import { fits, refusal, type Form } from "../process/forms";
import { longestHorizon, type RuinProblem } from "../process/ruin-problem";
import { withoutTrivialCells } from "../process/trivial";

/** A way to probabilities of ruin. It is only entered through `obstacleTo` and `estimatesBy`. */
export interface Method<S extends Spec = Spec> extends Entry<S> {
  /** It is refused any process that fits none of these. */
  readonly takes: readonly Form[];
  /** Why a process that fits is too large, or does not suit the arguments, as a clause. Always quick. */
  limit?(problem: RuinProblem, spec: S): string | undefined;
  /** One estimate for each cell, none of which is trivial. */
  steps(problem: RuinProblem, spec: S): Steps<Estimate[]>;
  /** Runs one of the tasks that `steps` yields. */
  work(input: unknown): unknown;

  /** Where it is set, `auto` may choose the method, and gives this as its reason. */
  readonly whyChosen?: string;
  /** Where it is set, `auto` chooses the method only if this holds too. Asked only if the method applies. */
  suits?(problem: RuinProblem): boolean;
  /** Where it is set, `auto` gives the method only the cells for which this finds a reason, in place of `whyChosen`. */
  whereChosen?(problem: RuinProblem): Steps<(string | undefined)[]>;

  /** Whether it takes little time however many the claims, also to fail. `auto` hands on every cell that it falls short on, unless only sampling is left. */
  readonly isQuick?: boolean;

  /** Whether its probabilities are too noisy, or too rough, to be integrated over time. */
  readonly isRoughInTime?: boolean;
  /** Whether it is made for the far tail, and has nothing accurate to say at a small capital. */
  readonly isForTail?: boolean;
  /** Whether it is a smooth formula that costs nothing, so that a search ignores the atoms of the claims and finds all digits. */
  readonly isFormula?: boolean;
  /** The span to whose multiples the arguments round the claims, if they do. */
  roundsTo?(spec: S): number | undefined;
  /** Its own way to the means given ruin. */
  readonly means?: Means<S>;
  /** Its own way to the tail of the total. Without one, or if a quick one falls short, its probabilities are integrated. */
  readonly excess?: Excess<S>;
  /** The same by way of the rest of the total, where the mean is known. */
  readonly limited?: LimitedMean<S>;
  /** Its way to the lines' parts in the tail of the total. `auto` tries those that have one, in the usual order. */
  readonly parts?: Parts<S>;
}

/** The problems are in real time. Tasks go under the name `<method>.means`. */
export interface Means<S extends Spec = Spec> {
  readonly takes: Readonly<Record<Measure, readonly Form[]>>;
  limit?(problem: RuinProblem, measure: Measure, spec: S): string | undefined;
  /** Where it is set, `auto` asks this in place of the method's own `suits`. */
  suits?(problem: RuinProblem, measure: Measure): boolean;
  steps(problem: RuinProblem, measure: Measure, spec: S, ruins: RuinSource): Steps<Estimate[]>;
  work?(input: unknown): unknown;
}

/** The probabilities of the cells of a mean. */
export interface RuinSource {
  /** The method's own, to a relative accuracy. */
  to(relative: number): Steps<Estimate[]>;
  /** Those that it found along with the mean, after the check that `auto` gives to any. */
  checked(estimates: readonly Estimate[]): Steps<readonly Estimate[]>;
}

/** E max(total claims - capital, 0) for the one cell of a problem in real time. Tasks go under `<method>.excess`. */
export interface Excess<S extends Spec = Spec> {
  /** `allowed` gives the error allowed in an excess of each size. */
  steps(problem: RuinProblem, spec: S, allowed: (excess: number) => number): Steps<Estimate>;
  work(input: unknown): unknown;
}

/** E min(total claims, capital) for the one cell of a problem without premium. Tasks go under `<method>.limited`. */
export interface LimitedMean<S extends Spec = Spec> {
  applies(problem: RuinProblem, spec: S): boolean;
  steps(problem: RuinProblem, tolerance: number): Steps<Estimate>;
  work(input: unknown): unknown;
}

/**
 * The problem is in real time, has no premium, and its lines stand side by side, even if there is only one. Its one cell
 * gives the horizon, which is above 0. The method applies to it. Tasks go under `<method>.parts`.
 */
export interface Parts<S extends Spec = Spec> {
  /** Why it cannot split the tail of a problem that the method takes, as a clause. Always quick. */
  limit?(problem: RuinProblem, spec: S): string | undefined;
  /** One estimate for each group. The caller judges the accuracy. */
  steps(problem: RuinProblem, spec: S, split: TailSplit): Steps<Estimate[]>;
  work?(input: unknown): unknown;
}

export function featuresIn(problem: RuinProblem): Feature[] {
  return featuresOf(problem.process, longestHorizon(problem), problem.ruinWhen);
}

/** Why a method does not apply, as a clause such as "the claims are not exponential". */
export function obstacleTo(
  method: Method,
  problem: RuinProblem,
  spec: Spec = { kind: method.name },
): string | undefined {
  return refusal(method.takes, featuresIn(problem)) ?? method.limit?.(problem, spec);
}

/** The same for a method without arguments, where no reason is wanted. */
export function applies(method: Method, problem: RuinProblem, features: readonly Feature[]): boolean {
  return fits(method.takes, features) && !method.limit?.(problem, { kind: method.name });
}

/** One estimate for each cell, from a method that applies. */
export function* estimatesBy(method: Method, problem: RuinProblem, spec: Spec): Steps<Estimate[]> {
  const { rest, merge } = withoutTrivialCells(problem);
  return merge(rest ? yield* method.steps(rest, spec) : []);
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
