// The list of methods, and the way from cells to answers through one of them. method.ts says what a method is, auto.ts
// chooses one, and cross-check.ts holds its estimates against a simulation.
import { noValue, type Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Entry } from "../catalog/entry";
import type { RuinProblem } from "../process/ruin-problem";
import { trivialEstimates } from "../process/trivial";
import { approximation, type Approximation } from "./approximation";
import { asymptotic, type Asymptotic } from "./asymptotic";
import { auto, chooseAndAnswer } from "./auto";
import { CLASSICAL_METHODS, type ClassicalMethod } from "./classical";
import { closedForm, type ClosedForm } from "./closed-form";
import { crossChecked } from "./cross-check";
import { ignatovKaishev, type IgnatovKaishev } from "./ignatov-kaishev";
import { lattice, type Lattice } from "./lattice";
import { lefevreLoisel, type LefevreLoisel } from "./lefevre-loisel";
import { applies, estimatesBy, featuresIn, obstacleTo, type Excess, type Method } from "./method";
import { mixedPoissonOver, type MixedPoisson } from "./mixed-poisson";
import { orderStatistics } from "./order-statistics";
import type { OrderStatistics } from "./order-statistics/plan";
import { periods, type Periods } from "./periods";
import { pollaczekKhinchine, type PollaczekKhinchine } from "./pollaczek-khinchine";
import { rareEvent, type RareEvent } from "./rare-event";
import { simulation, type Simulation } from "./simulation";
import { delayEquation, laplace, type DelayEquation, type Laplace } from "./threshold";
import { transform, type Transform } from "./transform";
import { boundingVastCapitals, hasVastCapital } from "./vast-capitals";

export type MethodSpec = NamedMethod & {
  /** Set where `auto` chose the method earlier in one computation, so that its estimates are still cross-checked. */
  readonly isAutomatic?: boolean;
  /** For `auto`: the methods before this one have fallen short earlier in one computation, and are not tried again. */
  readonly startsAt?: string;
};

type NamedMethod =
  | { readonly kind: "auto" }
  | Approximation
  | Asymptotic
  | ClosedForm
  | DelayEquation
  | Laplace
  | PollaczekKhinchine
  | Transform
  | Lattice
  | Periods
  | MixedPoisson
  | IgnatovKaishev
  | LefevreLoisel
  | ClassicalMethod
  | OrderStatistics
  | RareEvent
  | Simulation;

/** Those that need no argument. `auto` tries them in this order. */
export const METHODS: readonly Method[] = [
  closedForm,
  delayEquation,
  laplace,
  asymptotic,
  pollaczekKhinchine,
  transform,
  lattice,
  periods,
  ignatovKaishev,
  lefevreLoisel,
  ...CLASSICAL_METHODS,
  mixedPoissonOver([transform, lattice]),
  orderStatistics,
  rareEvent,
  simulation,
];

export const NAMED_METHODS: readonly Method[] = [...METHODS, approximation];

export const METHOD_ENTRIES: readonly Entry[] = [auto, ...NAMED_METHODS];

export function findMethod(name: string): Method {
  const method = namedMethod(name);
  if (!method) throw new RangeError(`There is no method named ${name}.`);
  return method;
}

/** One answer for each cell. */
export function* answerCells(problem: RuinProblem, spec: MethodSpec = { kind: "auto" }): Steps<Answer[]> {
  if (hasVastCapital(problem))
    return yield* boundingVastCapitals(problem, (capped) => answerCells(capped, spec));
  if (spec.kind === "auto") {
    const first = spec.startsAt ? METHODS.indexOf(findMethod(spec.startsAt)) : 0;
    return yield* chooseAndAnswer(problem, METHODS.slice(first));
  }
  const method = findMethod(spec.kind);
  const obstacle = obstacleTo(method, problem, spec);
  const estimates = obstacle
    ? problem.cells.map(() => noValue(`The method does not apply, because ${obstacle}.`))
    : yield* estimatesBy(method, problem, spec);
  const checked = spec.isAutomatic ? yield* crossChecked(problem, estimates, method) : estimates;
  return checked.map((estimate) => ({ ...estimate, method: method.name }));
}

const FIXED_EFFORT = ["paths", "samples", "span", "terms"];

/** Whether a method's arguments set the accuracy aside. */
export function hasFixedEffort(spec: MethodSpec | undefined): boolean {
  return Object.entries(spec ?? {}).some(
    ([name, value]) => FIXED_EFFORT.includes(name) && value !== undefined,
  );
}

/** Undefined for `auto`. */
export function namedMethod(name: string | undefined): Method | undefined {
  return NAMED_METHODS.find((method) => method.name === name);
}

/** What `auto` turns to where nothing else can be believed. */
export const LAST_RESORT: MethodSpec = { kind: simulation.name };

/** Whether the probabilities can be had without sampling: by the method that is named, or by one that `auto` could choose. */
export function canCompute(problem: RuinProblem, spec?: MethodSpec): boolean {
  const [named, features] = [namedMethod(spec?.kind), featuresIn(problem)];
  if (named) return !named.isRoughInTime;
  return METHODS.some(
    (method) => method.whyChosen && !method.isRoughInTime && applies(method, problem, features),
  );
}

/** The way to the tail of a total whose work is bounded, and small for independent claims. */
export const FOR_TOTALS = periods.excess as Excess;

/** Whether that way applies to a problem without premium. */
export function takesTotal(problem: RuinProblem): boolean {
  return !obstacleTo(periods, problem);
}

/** The excess of the total over the capital of the one cell, by that way. Undefined where it does not apply. */
export function* quickExcess(
  problem: RuinProblem,
  allowed: (excess: number) => number,
): Steps<Answer | undefined> {
  const [trivial] = trivialEstimates(problem);
  if (trivial) return { ...trivial, method: periods.name };
  if (!takesTotal(problem)) return undefined;
  return { ...(yield* FOR_TOTALS.steps(problem, { kind: periods.name }, allowed)), method: periods.name };
}

/** Under this, plain simulation sees too little, and `auto` has to weigh it against `rare_event` each time. */
const RAREST_PLAIN = 1e-3;

/**
 * The method to stay with in a computation of many rounds, from the answers to one. Left to choose again, `auto` would
 * simulate where the lattice is short of the last digits, and would split the capitals of one set of paths among several.
 */
export function settledMethod(
  spec: MethodSpec | undefined,
  answers: readonly Answer[],
  rarest: number,
): MethodSpec | undefined {
  if (spec && spec.kind !== "auto") return spec;
  const allBy = (...names: string[]): boolean => answers.every(({ method }) => names.includes(method));
  if (allBy(lattice.name)) return { kind: lattice.name, isAutomatic: true };
  const isPlain = rarest >= RAREST_PLAIN && !allBy(rareEvent.name) && allBy(simulation.name, rareEvent.name);
  return isPlain ? LAST_RESORT : spec;
}
