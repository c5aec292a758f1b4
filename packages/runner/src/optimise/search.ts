// The search for one optimum, as rounds of questions. It only plans: the caller finds the answers.
import type { PlannedPoint, PlannedSearch } from "@ruin/language";
import {
  aimedError,
  heedsAccuracy,
  noValue,
  traitsOf,
  withAimedError,
  withLooserAim,
  withRoughAim,
  type Answer,
  type Question,
} from "@ruin/solver";
import { Landscape, type Goal, type Trial } from "./landscape";
import { firstProbes, nextProbes, type Probe } from "./probes";

/** A first look at a simulated value is allowed so many times the error, which takes a sixty-fourth of the paths. */
const ROUGH = 8;
/** The pilot only has to show whether the answers are simulated. */
const PILOT = 16;

/** How the solver says that a quantity does not exist, or that a price it had to find is too dear. Any other lack of a value may hide the optimum. */
const NO_SUCH_VALUE =
  /^(No capital is enough|No loading|There is no )| is infinite\b|which is more than the premium/;

export class Search {
  /** The work so far. */
  seconds = 0;
  private readonly trials = new Map<number, Trial>();
  private readonly goal: Goal;
  /** At a value that passed the checks. */
  private readonly question: Question;
  private isSimulated = false;
  private isFirstRound = true;

  constructor(
    private readonly start: PlannedPoint,
    private readonly planned: PlannedSearch,
  ) {
    const question = (this.question = questionOf(start));
    const { better = "lower", range = [-Infinity, Infinity] } = traitsOf(question.quantity.kind) ?? {};
    this.goal = {
      from: planned.from,
      to: planned.to,
      better,
      range,
      canSharpen: heedsAccuracy(question),
      allowedError: (value, kind) => aimedError(question, value, kind),
    };
  }

  get landscape(): Landscape {
    return new Landscape([...this.trials.values()], this.goal);
  }

  /** A cheap question whose answer goes to `hearPilot`, unless the accuracy changes nothing. */
  pilot(): Question | undefined {
    const { question } = this;
    return this.goal.canSharpen
      ? withLooserAim({ ...question, accuracy: undefined, relativeAccuracy: undefined }, PILOT)
      : undefined;
  }

  hearPilot({ errorKind }: Answer): void {
    this.isSimulated = errorKind === "confidence";
  }

  /** None once the search is over. */
  probes(): Probe[] {
    const answered = this.start.point[this.planned.name] as number;
    this.isFirstRound = this.trials.size === 0;
    return this.isFirstRound ? firstProbes(this.goal, answered) : nextProbes(this.landscape);
  }

  /** The question to ask, or why there is no answer. */
  questionAt({ x, error }: Probe): Question | string {
    const point = this.planned.at(x);
    if (typeof point === "string") return point;
    if (point.refusals?.[0] !== undefined) return point.refusals[0];
    const question = questionOf(point);
    if (question.quantity.kind !== this.question.quantity.kind)
      return `The first quantity is \`${question.quantity.kind}\` here, and cannot be compared.`;
    if (error !== undefined) return withAimedError(question, error, this.trials.get(x)?.answer.value ?? 1);
    return this.firstLook(question) ?? question;
  }

  /** Most values are far from the best, and need not be known well. Undefined where all are asked in full. */
  private firstLook(question: Question): Question | undefined {
    if (!this.goal.canSharpen) return undefined;
    if (this.isSimulated) return withLooserAim(question, ROUGH);
    // Later values are near the best, and a computed one would only be asked twice.
    return this.isFirstRound ? withRoughAim(question) : undefined;
  }

  refuse({ x }: Probe, reason: string): void {
    this.trials.set(x, { x, answer: { ...noValue(reason), method: this.question.method?.kind ?? "auto" } });
  }

  /** Once time is up, a value without an answer has not been tried at all. */
  hear({ x, error }: Probe, answer: Answer, isLate: boolean): void {
    const earlier = this.trials.get(x);
    if (earlier && error !== undefined) this.trials.set(x, sharpened(earlier, answer, error));
    else if (!isLate || !isUnsolved(answer)) {
      const isInFull = answer.converged && !this.firstLook(this.question);
      this.trials.set(x, { x, answer, isInFull, isUnsolved: isUnsolved(answer) });
    }
  }
}

/** A trial that has been asked again, for an error of `asked`. */
function sharpened(earlier: Trial, answer: Answer, asked: number): Trial {
  const error = answer.error ?? Infinity;
  const sharper = error < (earlier.answer.error ?? Infinity) ? answer : earlier.answer;
  // A relative aim moves a little with the value.
  const isMet = sharper === answer && answer.converged && error <= 1.5 * asked;
  if (isMet) return { x: earlier.x, answer };
  const { converged, notes } = answer;
  return {
    x: earlier.x,
    answer: converged ? sharper : { ...sharper, converged, notes },
    isInFull: converged,
    isSpent: true,
  };
}

function questionOf({ problem, quantities }: PlannedPoint): Question {
  return { ...problem, quantity: quantities[0] };
}

/** Whether the solver gave up, rather than found that there is no such value. */
function isUnsolved({ value, error, converged, notes }: Answer): boolean {
  if (value !== null) return error === null && !converged;
  return !notes.some((note) => NO_SUCH_VALUE.test(note));
}
