// Plans a point that has an `optimise`. The runner chooses the values, so here a few stand for the range, and the point
// comes with a way to evaluate any other. What is wrong at only some values is no fault of the scenario.
import { finish } from "@ruin/data";
import { traitsOf } from "@ruin/solver";
import { isIgnored } from "./checks/ignore";
import type { Context } from "./evaluation/bindings";
import type { Span } from "./evaluation/domain";
import { Environment } from "./evaluation/environment";
import { Runaway } from "./evaluation/runaway";
import { headingOf, isError, SLIP_CODES, type Fault } from "./fault";
import type { PlannedPoint } from "./plan";
import { readPoint, sweptValues, type PointReading, type Subject } from "./point";
import { quote, quoteAll } from "./wording";

/** Shares of the range. The last is irrational, and so finds an argument that has to be a whole number. */
const CHECKED = [0.5, 0.25, 0.75, 0, 1, (3 - Math.sqrt(5)) / 2];
/** Where none of those answers every quantity, a grid of so many gaps is searched for a value that does. */
const FINE_GAPS = 64;
/** An end may be a bound that is itself left out, as 0 is for a mean. Then a value this far inside must be valid. */
const JUST_INSIDE = 1e-6;

/** The point at one value. */
export interface Attempt extends PointReading {
  readonly environment: Environment;
  readonly point: PlannedPoint["point"];
  /** Apart from the unanswerable ones. */
  readonly faults: readonly Fault[];
}

export interface Survey {
  /** All that was evaluated. */
  readonly attempts: readonly Attempt[];
  /** The first of those with the most answers. */
  readonly chosen: Attempt;
  /** What is wrong or doubtful whatever value is best, each with the point that first showed it. */
  readonly faults: readonly { readonly fault: Fault; readonly point: Attempt["point"] }[];
}

export class OptimisedPoint {
  constructor(
    private readonly context: Context,
    private readonly subject: Subject,
    private readonly indexes: readonly number[],
    private readonly span: Span,
  ) {}

  survey(): Survey {
    const attempts = CHECKED.map((share) => this.attempt(this.span.at(share)));
    const isExcused = (attempt: Attempt): boolean => {
      const share = CHECKED[attempts.indexOf(attempt)];
      const isEnd = share === 0 || share === 1;
      return isEnd && isValid(this.attempt(this.span.at(Math.abs(share - JUST_INSIDE))));
    };
    const counted = attempts.filter((attempt) => isValid(attempt) || !isExcused(attempt));
    const faults = lastingFaults(counted);
    const isSettled = (): boolean => attempts.some((attempt) => lackOf(attempt) === 0);
    if (counted.every(isValid))
      for (let place = 1; place < FINE_GAPS && !isSettled(); place++)
        attempts.push(this.attempt(this.span.at(place / FINE_GAPS)));
    return { attempts, faults, chosen: attempts.reduce((a, b) => (lackOf(b) < lackOf(a) ? b : a)) };
  }

  /** The point at any value, with the warnings that hold there, or else what is wrong with it. */
  at(x: number): PlannedPoint | string {
    const { data } = this.context.namespace;
    try {
      let attempt = this.attempt(x);
      // The value may choose a long data file that no other has needed.
      for (; data.isBehind; attempt = this.attempt(x)) finish(data.catchUp());
      const { planned, faults } = attempt;
      const told = (which: readonly Fault[]): string[] => [
        ...new Set(which.map(({ line, message }) => headingOf(line) + message)),
      ];
      if (!planned || faults.some(isError)) return told(faults.filter(isError)).join(" ");
      const warnings = faults.filter(
        (fault) => !isOfText(fault) && !isIgnored({ ...fault, via: this.subject.via }),
      );
      return { ...planned, warnings: told(warnings) };
    } catch (error) {
      if (!(error instanceof Runaway)) throw error;
      return error.fault.message;
    }
  }

  private attempt(tried: number): Attempt {
    const faults: Fault[] = [];
    const environment = new Environment({ ...this.context, tried }, "scenario", (fault) =>
      faults.push(fault),
    );
    environment.moveTo(this.indexes);
    const point = sweptValues(environment, this.subject.scenario);
    return { ...readPoint(environment, this.subject, point), environment, point, faults };
  }
}

function isValid({ faults }: Attempt): boolean {
  return !faults.some(isError);
}

/** A warning about how something is written, or about a file, rather than about the model's values. */
function isOfText({ code }: Fault): boolean {
  return code === "data-file" || SLIP_CODES.some((slip) => slip === code);
}

/** 0 where every quantity has an answer. Without one for the first, the others count for nothing. */
function lackOf(attempt: Attempt): number {
  const { planned } = attempt;
  if (!planned || !isValid(attempt)) return Infinity;
  const { refusals = [], quantities } = planned;
  return refusals[0] === undefined ? refusals.filter(Boolean).length : quantities.length;
}

/** Errors and slips count wherever they show, and any other warning if it reads the same at every value. */
function lastingFaults(attempts: readonly Attempt[]): Survey["faults"] {
  const answered = attempts.filter((attempt) => lackOf(attempt) === 0);
  const isEverywhere = ({ message }: Fault): boolean =>
    answered.length > 1 && answered.every(({ faults }) => faults.some((other) => other.message === message));
  const isSame = (one: Fault, other: Fault): boolean =>
    one.code === other.code && one.place.source === other.place.source && overlap(one, other);
  const lasting: Survey["faults"][number][] = [];
  for (const { faults, point } of attempts) {
    const fresh = faults.filter((fault) => !lasting.some((known) => isSame(known.fault, fault)));
    for (const fault of fresh)
      if (isError(fault) || isOfText(fault) || isEverywhere(fault)) lasting.push({ fault, point });
  }
  return lasting;
}

/** A value at an end has that end as its place, and one inside has the whole range. */
function overlap({ place: one }: Fault, { place: other }: Fault): boolean {
  return one.start < other.end && other.start < one.end;
}

/** Why the scenario's first quantity cannot be optimised, if it cannot. */
export function whyNoBest(kinds: readonly string[], choices: readonly string[]): string | undefined {
  const hasBest = (kind: string): boolean => traitsOf(kind)?.better !== undefined;
  if (hasBest(kinds[0])) return undefined;
  const later = kinds.find(hasBest);
  const advice = later
    ? `Put ${quote(later)} first.`
    : `Put one of these first: ${quoteAll(choices.filter(hasBest), "or")}.`;
  return (
    `\`optimise\` makes the first quantity best, but ${quote(kinds[0])} has no better and worse: ` +
    `it does not weigh cover against its price. ${advice}`
  );
}
