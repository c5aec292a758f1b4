import type { Accuracy, Mark } from "../../answers/accuracy";
import { noValue, roughAmount, weakestKind, type Answer, type ErrorKind } from "../../answers/answer";
import { hasFixedEffort, namedMethod } from "../../methods";
import { OUT_OF_TIME } from "../../numerics/deadline";
import { formatNumber } from "../../numerics/format";
import { distinctAscending } from "../../numerics/lists";
import { allowedShare, type Aim } from "./aim";
import { Bracket } from "./bracket";
import { NEAR, type Probe } from "./crossing";
import { Curve, LEAST_REACH, type Plan } from "./curve";
import { closeProbes, fewProbes, JUST_UNDER, manyProbes, oneProbe, onGrain, type Grain } from "./probes";

/** The least x from 0 at which a probability that never rises is at most the target. */
export interface Goal {
  readonly target: number;
  /** What x is, for a note. */
  readonly noun: string;
  /** The answer is x plus this. */
  readonly origin: number;
  /** An answer nearer 0 than this is allowed the error of one of this size. */
  readonly leastSize: number;
  /** The share of the allowed error that the search may take. */
  readonly budget: number;
  /** Whether many points cost no more than one. */
  readonly isShared: boolean;
  /** Whether what is wanted is the least of x + the area under the probability beyond x / target, and not x itself. */
  readonly isForMinimum?: boolean;
  readonly grain?: Grain;
  /** The share by which the slope of the probability may change at once. Undefined where no curve can follow it. */
  readonly kink?: number;
  /** Ascending points to try in turn until one meets the target. None when it is time to give up. */
  ladder(rung: number): number[];
  /** Where the ladder does not start at 0: descending points, down to 0, to try in turn until one misses the target. */
  readonly descent?: readonly number[];
}

/** The error that tells a probability from a target, as a share of their distance. */
const ROUGH = 0.1;
/** The same for a simulation, where a finer error is paid for in paths. */
const SIMULATED_SHARE = 0.5;
/** A reading that is far from the target only steers the next guess, for which this share of the distance will do. */
const STEERING_SHARE = { shared: 1e-3, alone: 1e-2 };
/** The first guess is mostly within a few errors of an answer that may be off by this share. */
const ROUGH_ANSWER = 0.005;
const MOST_ROUNDS = 60;
const MOST_TIGHTENING = 4;
const MOST_STALLS = 3;
const MOST_SLOW_ROUNDS = 2;
/** A round that leaves more than this share of the bracket has stalled. */
const STALLED = 0.75;
/** Halving would do about as well as a round that leaves this share. */
const SLOW = 0.4;

function isChoice(note: string): boolean {
  return note.startsWith("Chosen because");
}

export function accuracyAround(marks: readonly Mark[]): Accuracy {
  return { absolute: marks.reduce((least, { tolerance }) => Math.min(least, tolerance), 1), marks };
}

/**
 * Asks for probabilities a round at a time, until one point surely over the target is close to one surely not, or the
 * curve through them shows the crossing as closely.
 */
export class Search {
  readonly bracket: Bracket;
  private tolerance: number;
  private rounds = 0;
  private stalls = 0;
  private lowestTried = Infinity;
  private slowRounds = 0;
  private isStuck = false;
  private readonly curve: Curve;
  /** Where the curve chose the latest probes. */
  private plan?: Plan;
  private latest: readonly Probe[] = [];
  /** Why `auto` chose each method, which it says only until it has settled on one. */
  readonly choices = new Map<string, string>();

  constructor(
    readonly goal: Goal,
    private readonly problem: Aim,
    private readonly deadline: number,
  ) {
    this.bracket = new Bracket(goal.target);
    this.curve = new Curve(this.bracket, goal.kink ?? 0);
    this.tolerance = ROUGH * this.room;
  }

  /** How accurate the probabilities at the latest probes have to be. */
  get mark(): Mark {
    const { tolerance, plan } = this;
    if (plan) return plan.mark;
    const steering = STEERING_SHARE[this.goal.isShared ? "shared" : "alone"];
    const share = this.kind === "confidence" ? SIMULATED_SHARE : Math.max(steering, tolerance / this.room);
    return { probability: this.goal.target, tolerance, share };
  }

  /** The next points to ask about, ascending. None once the search is over. */
  probes(): number[] {
    const { bracket, goal, rounds } = this;
    const isLate = rounds > 0 && Date.now() >= this.deadline;
    if (this.isStuck || rounds >= MOST_ROUNDS || isLate || this.isAccurate) return [];
    this.plan = this.followsCurve
      ? this.curve.plan(
          (x, slope) => this.allowedStray(x, slope, this.curve.distanceOf(NEAR, slope) / LEAST_REACH),
          this.isAlone,
        )
      : undefined;
    if (this.plan) return this.plan.probes;
    const lower =
      bracket.under && !bracket.over ? goal.descent?.find((x) => x < this.lowestTried) : undefined;
    if (lower !== undefined) return [lower];
    const probes = bracket.under ? this.narrowing() : onGrain(goal.ladder(rounds), goal.grain);
    return distinctAscending(probes);
  }

  take(readings: readonly Probe[]): void {
    const { bracket } = this;
    const [before, missBefore] = [bracket.high - bracket.low, bracket.leastMiss];
    this.rounds++;
    this.latest = readings;
    this.lowestTried = Math.min(this.lowestTried, readings[0].x);
    for (const { answer } of readings) {
      const reason = answer.notes.find(isChoice);
      if (reason) this.choices.set(answer.method, reason);
    }
    bracket.add(readings);
    if (this.followsCurve) this.curve.update(readings, this.plan !== undefined, this.isAlone);
    if (this.plan) return;
    const fellShort = readings.some(({ answer }) => !answer.converged);
    if (!bracket.under) {
      const last = readings[readings.length - 1];
      // A formula for large capital has no value at a small one.
      const mayComeLater = last.answer.value === null && namedMethod(last.answer.method)?.isForTail;
      this.isStuck = bracket.over !== last && !last.answer.converged && !(mayComeLater && this.rounds < 4);
      return;
    }
    const left = (bracket.high - bracket.low) / before;
    // A good guess leaves the far end where it was.
    const hasGained = left <= SLOW || (this.isSteady && bracket.leastMiss <= SLOW * missBefore);
    this.slowRounds = hasGained ? 0 : this.slowRounds + 1;
    // A guess that missed leaves one end where it was, which says nothing against the readings.
    const hasMissed =
      !this.goal.isShared && left < 1 && readings.every((reading) => bracket.decides(reading));
    if (!(left > STALLED) || hasMissed) return;
    const cannotImprove = this.goal.isShared && (fellShort || hasFixedEffort(this.problem.method));
    this.isStuck = cannotImprove || ++this.stalls > MOST_STALLS;
    this.tolerance /= this.kind === "confidence" ? 1.5 : 8;
  }

  answer(): Answer {
    const { under } = this.bracket;
    if (!under) return this.unreached();
    const { kind, problem } = this;
    const converged =
      this.isAccurate || kind === "none" || (hasFixedEffort(problem.method) && Date.now() < this.deadline);
    const isRange = converged || this.goal.grain?.kind === "steps" || this.curve.sure;
    const { value, error } = isRange ? this.interval : this.likeliest;
    const ends = this.witnesses;
    const isSharp = this.low === this.bracket.high;
    const { method } = (ends.findLast(({ answer }) => answer.errorKind === kind) ?? under).answer;
    const { answer: last } = ends[ends.length - 1];
    const remarks = last.converged ? last.notes : [];
    const notes = remarks.filter((note) => !isChoice(note) && !note.startsWith("No ruin was seen"));
    if (!converged) notes.push(this.whyShort());
    return {
      value,
      error: kind === "none" ? null : error + 4 * Number.EPSILON * Math.abs(value),
      errorKind: isSharp ? kind : weakestKind([kind, "bound"]),
      converged,
      method,
      notes: this.choices.has(method) ? [...notes, this.choices.get(method) as string] : notes,
    };
  }

  /** The distance from the target to 0 or 1. */
  private get room(): number {
    return Math.min(this.goal.target, 1 - this.goal.target);
  }

  private get kind(): ErrorKind {
    return weakestKind(this.witnesses.map(({ answer }) => answer.errorKind));
  }

  /** The readings that the answer rests on. The last has the most say. */
  private get witnesses(): Probe[] {
    const { over, under } = this.bracket;
    return this.curve.sure?.probes.toReversed() ?? [over, under].flatMap((end) => end ?? []);
  }

  /** Whether each point now costs a solve of its own, as those between the multiples of a grain do. */
  private get isAlone(): boolean {
    const { low, high, readings } = this.bracket;
    const { isShared, grain } = this.goal;
    if (!isShared || grain?.kind !== "passes") return !isShared;
    // A multiple at the very crossing is neither end.
    const isUndecided = readings.some(({ x }) => low < x && x < high);
    return high - low < (isUndecided ? 2.5 : 1.5) * grain.unit;
  }

  private get followsCurve(): boolean {
    const { kink, grain } = this.goal;
    return kink !== undefined && !hasFixedEffort(this.problem.method) && (!grain || this.isAlone);
  }

  /** The least that the answer can be. */
  private get low(): number {
    const { bracket, goal } = this;
    if (goal.grain?.kind !== "steps" || !bracket.over) return bracket.low;
    const { unit } = goal.grain;
    return bracket.high - bracket.low < 1.5 * unit ? bracket.high : bracket.low + unit;
  }

  private get interval(): { value: number; error: number } {
    const { sure } = this.curve;
    if (sure) return { value: this.goal.origin + sure.x, error: sure.error };
    const { high } = this.bracket;
    const { grain } = this.goal;
    const isAtJump = grain?.kind === "jumps" && this.low === JUST_UNDER * high;
    if (isAtJump) return { value: high, error: high - this.low };
    return { value: this.goal.origin + (this.low + high) / 2, error: (high - this.low) / 2 };
  }

  /** The middle of a wide bracket is far worse than the guess, whose error has to reach both ends. */
  private get likeliest(): { value: number; error: number } {
    const { low, high } = this.bracket;
    const { x } = this.bracket.guess();
    return { value: this.goal.origin + x, error: Math.max(x - low, high - x) };
  }

  /** A point for the sum of `isForMinimum`, and how far the sum there may be over its least. */
  get nearMinimum(): { x: number; overshoot: number } {
    const { bracket, goal, curve } = this;
    if (curve.sure) {
      const { x, error, slope } = curve.sure;
      return { x, overshoot: (slope * error ** 2) / goal.target };
    }
    const { value, error } = bracket.under?.answer ?? {};
    // The sum rises no faster anywhere in the bracket than at its top.
    const steepestRise = Math.max(0, 1 - Math.max(0, (value ?? 0) - (error ?? 0)) / goal.target);
    return { x: bracket.high, overshoot: (bracket.high - this.low) * steepestRise };
  }

  private allowedAt(value: number): number {
    const { budget, leastSize } = this.goal;
    return budget * allowedShare(this.problem, this.kind) * Math.max(Math.abs(value), leastSize);
  }

  private get isAccurate(): boolean {
    const { value, error } = this.interval;
    const own = this.goal.isForMinimum ? this.nearMinimum.overshoot / 2 : error;
    return this.bracket.under !== undefined && own <= this.allowedAt(value);
  }

  /** The error allowed in x itself. A minimum is flat, so its error goes with the square of that in x. */
  private allowedStray(x: number, slope: number, most: number): number {
    const { origin, isForMinimum, target } = this.goal;
    const direct = this.allowedAt(origin + x);
    // Half of the room is left for the readings.
    const atMinimum = isForMinimum && slope > 0 ? Math.sqrt((direct * target) / slope) / 2 : 0;
    return Math.max(direct, Math.min(atMinimum, most));
  }

  /** Whether points that each cost a solve are best asked one at a time. Noise and jumps need both sides at once. */
  private get isSteady(): boolean {
    return (
      !this.goal.isShared &&
      this.kind !== "confidence" &&
      this.stalls === 0 &&
      this.slowRounds < MOST_SLOW_ROUNDS
    );
  }

  private narrowing(): number[] {
    const { bracket, goal } = this;
    const { x, uncertainty } = bracket.guess();
    const slope = bracket.slope();
    const allowed = this.allowedStray(x, slope, (bracket.high - bracket.low) / 8);
    let reach = this.isSteady ? allowed : Math.max(allowed, goal.isShared ? uncertainty : 2 * uncertainty);
    if (this.kind === "confidence") {
      // Paths are dear, and the slope is known only roughly until the bracket is narrow.
      const wanted = Math.max(slope * Math.max(allowed, reach / 2) * 0.55, this.tolerance / MOST_TIGHTENING);
      this.tolerance = Math.min(this.tolerance, wanted);
      const noise = hasFixedEffort(this.problem.method) ? (bracket.under?.answer.error ?? 0) : this.tolerance;
      reach = Math.max(reach, ((goal.isShared ? 1 : 1.8) * noise) / slope);
    } else if (slope > 0) {
      // Rough readings would spoil the next guess.
      this.tolerance = Math.min(
        this.tolerance,
        (slope * Math.max(allowed, reach / (goal.isShared ? 100 : 10))) / 3,
      );
    }
    const isRough = allowed >= ROUGH_ANSWER * x && this.kind !== "confidence" && !goal.grain;
    const close = isRough && goal.isShared && this.rounds === 1 ? closeProbes(bracket, allowed) : [];
    if (close.length > 0) return close;
    if (!this.isAlone) return manyProbes(bracket, reach, goal.grain);
    return this.isSteady ? [oneProbe(bracket, allowed)] : fewProbes(bracket, reach, this.slowRounds > 0);
  }

  /** What the method said of a probability that it could not give as asked. */
  private get complaint(): string | undefined {
    if (Date.now() >= this.deadline) return OUT_OF_TIME;
    const { notes = [] } = this.latest.findLast(({ answer }) => !answer.converged)?.answer ?? {};
    return notes.findLast((note) => !isChoice(note));
  }

  private whyShort(): string {
    const cause = `Within this error of the ${this.goal.noun}, the probability cannot be told from ${formatNumber(this.goal.target)}.`;
    return [cause, this.complaint].filter(Boolean).join(" ");
  }

  private unreached(): Answer {
    const { noun, origin } = this.goal;
    const { over } = this.bracket;
    const { complaint } = this;
    const short = over && {
      amount: formatNumber(origin + over.x),
      chance: formatNumber(over.answer.value as number, 3),
    };
    let reason = short
      ? `No ${noun} up to ${short.amount} is enough: the probability there is still ${short.chance}.`
      : `No ${noun} is surely enough.`;
    // A search that was cut short has not shown that nothing is enough, only where it got to.
    if (complaint)
      reason = short && over.x > 0 ? `${complaint} The ${noun} is more than ${short.amount}.` : complaint;
    const method = this.latest.at(-1)?.answer.method ?? "auto";
    const rough = complaint ? this.bracket.roughCrossing() : undefined;
    if (rough === undefined) return { ...noValue(reason), method };
    return { ...roughAmount(origin + rough, reason), method };
  }
}
