import { noValue, type Answer } from "../answers/answer";
import type { Steps } from "../answers/steps";
import type { Entry } from "../catalog/entry";
import { grossObstacle } from "../process/rewrites/cede";
import { apartFromRuinedAtOnce } from "../process/rewrites/change-clock";
import type { RuinProblem } from "../process/ruin-problem";
import { asymptotic, type Asymptotic } from "./asymptotic";
import { auto, chooseAndAnswer } from "./auto";
import { CLASSICAL_METHODS, type ClassicalMethod } from "./classical";
import { closedForm, type ClosedForm } from "./closed-form";
import { crossChecked } from "./cross-check";
import { ignatovKaishev, type IgnatovKaishev } from "./ignatov-kaishev";
import { lattice, type Lattice } from "./lattice";
import { lefevreLoisel, type LefevreLoisel } from "./lefevre-loisel";
import type { Method } from "./method";
import { orderStatistics } from "./order-statistics";
import type { OrderStatistics } from "./order-statistics/plan";
import { pollaczekKhinchine, type PollaczekKhinchine } from "./pollaczek-khinchine";
import { rareEvent, type RareEvent } from "./rare-event";
import { simulation, type Simulation } from "./simulation";
import { delayEquation, laplace, type DelayEquation, type Laplace } from "./threshold";
import { boundingVastCapitals, hasVastCapital } from "./vast-capitals";

export type MethodSpec = NamedMethod & {
  /** Set where `auto` chose the method earlier in one computation, so that its estimates are still cross-checked. */
  readonly isAutomatic?: boolean;
};

type NamedMethod =
  | { readonly kind: "auto" }
  | Asymptotic
  | ClosedForm
  | DelayEquation
  | Laplace
  | PollaczekKhinchine
  | Lattice
  | IgnatovKaishev
  | LefevreLoisel
  | ClassicalMethod
  | OrderStatistics
  | RareEvent
  | Simulation;

/** `auto` tries them in this order. */
export const METHODS: readonly Method[] = [
  closedForm,
  delayEquation,
  laplace,
  asymptotic,
  pollaczekKhinchine,
  lattice,
  ignatovKaishev,
  lefevreLoisel,
  ...CLASSICAL_METHODS,
  orderStatistics,
  rareEvent,
  simulation,
].map(mindingGross);

function mindingGross(method: Method): Method {
  if (method.drawsGross) return method;
  return {
    ...method,
    obstacle: (problem, spec) => grossObstacle(problem.process) ?? method.obstacle(problem, spec),
  };
}

export const METHOD_ENTRIES: readonly Entry[] = [auto, ...METHODS];

export function findMethod(name: string): Method {
  const method = METHODS.find((candidate) => candidate.name === name);
  if (!method) throw new RangeError(`There is no method named ${name}.`);
  return method;
}

/** One answer for each cell. */
export function* answerCells(problem: RuinProblem, spec: MethodSpec = { kind: "auto" }): Steps<Answer[]> {
  if (problem.cells.some(({ isRuinedAtOnce }) => isRuinedAtOnce))
    return yield* apartFromRuinedAtOnce(problem, spec.kind, (rest) => answerCells(rest, spec));
  if (hasVastCapital(problem))
    return yield* boundingVastCapitals(problem, (capped) => answerCells(capped, spec));
  if (spec.kind === "auto") return yield* chooseAndAnswer(problem, METHODS);
  const method = findMethod(spec.kind);
  const obstacle = method.obstacle(problem, spec);
  const estimates = obstacle
    ? problem.cells.map(() => noValue(`The method does not apply, because ${obstacle}.`))
    : yield* method.steps(problem, spec);
  const checked = spec.isAutomatic ? yield* crossChecked(problem, estimates) : estimates;
  return checked.map((estimate) => ({ ...estimate, method: method.name }));
}
