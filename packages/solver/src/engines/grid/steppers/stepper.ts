import type { ClaimLaw } from "../../../laws/claim-law";
import type { ClaimTail, Frame, Profile } from "../spectral/frame";
import type { Leg } from "../spectral/run";

/** How a law goes on a grid. */
export type Discretiser = (law: ClaimLaw, span: number, count: number) => ClaimTail;

export interface Period {
  readonly start: number;
  readonly end: number;
  readonly span: number;
}

/** A period in which the income rises by `steps` spans. */
export interface Climb extends Period {
  readonly steps: number;
  /** From `start` to `end`, where the steps do not all take the same time. */
  readonly times?: ArrayLike<number>;
}

/** Takes profiles back through time, one for each state of the arrivals. */
export interface Stepper {
  /** The chance of each state at time 0. */
  readonly initial: readonly number[];
  /**
   * Roughly log E exp(tilt S(t)) for the claims S(t) in spans, each capped at `count`, up to the last edge.
   * Claims that vary are held steady between the edges.
   */
  cumulant(span: number, count: number, edges: readonly number[]): (tilt: number) => (time: number) => number;
  /** The profiles after each number of steps in `stops`, counted back from the end. */
  climb(profiles: readonly Profile[], climb: Climb, frame: Frame, stops: readonly number[]): Profile[][];
  /** The same through several climbs of one span, the latest first. Undefined where they have to go one by one. */
  climbThrough?(
    profiles: readonly Profile[],
    climbs: readonly (Period & Leg)[],
    frame: Frame,
  ): Profile[] | undefined;
  /** Through a period without premium, for claims that stand for a continuous law. */
  stayLevel(profiles: readonly Profile[], period: Period, frame: Frame): Profile[];
  /** The same through several periods at one level, in one go. Only where the order of the claims does not matter. */
  stayLevelThrough?(profiles: readonly Profile[], periods: readonly Period[], frame: Frame): Profile[];
}

/** The law that holds for a period in which it is taken to be steady. */
export function lawDuring(law: ClaimLaw, { start, end }: Omit<Period, "span">): ClaimLaw {
  return law.at?.((start + end) / 2) ?? law;
}

/** The periods between the edges, or for steady claims the one period of them all. */
export function periodsOf(law: ClaimLaw, edges: readonly number[]): Omit<Period, "span">[] {
  const kept = law.at ? edges : [edges[0], edges[edges.length - 1]];
  return kept.slice(1).map((end, i) => ({ start: kept[i], end }));
}

const MOST_KEPT = 8;

/** Remembers the latest tails. The first request is the longest, as time runs backward. */
export function remembering(discretise: Discretiser): Discretiser {
  let known: { law: ClaimLaw; span: number; tail: ClaimTail }[] = [];
  return (law, span, count) => {
    let tail = known.find((entry) => entry.law === law && entry.span === span)?.tail;
    if (!tail) {
      tail = discretise(law, span, count);
      known = [{ law, span, tail }, ...known.slice(0, MOST_KEPT)];
    }
    return tail.length > count ? tail.subarray(0, count) : tail;
  };
}
