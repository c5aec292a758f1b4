import type { DataSummary } from "@ruin/language";
import type { Answer } from "@ruin/solver";

export interface Row extends Answer {
  readonly model: string;
  readonly point: Readonly<Record<string, number | string>>;
  readonly quantity: string;
  /** The quantity's arguments, where it has any. */
  readonly arguments?: Readonly<Record<string, number | string>>;
  /** Only where the scenario compares treaties, and once all its rows are in. */
  readonly trade?: Trade;
  /** Only for the quantity that `optimise` has made best. */
  readonly optimum?: Optimum;
  /** Only under `data_interval`, and once all the rows are in. */
  readonly interval?: Interval;
}

/** The range that the limited data leave open. An end is null where it has no value, and a note says why. */
export interface Interval {
  readonly level: number;
  readonly low: number | null;
  readonly high: number | null;
}

export type Stretch = readonly [low: number, high: number];

/** Where an optimum lies, and how flat it is. The best value itself is in the row's `point`, under `name`. */
export interface Optimum {
  readonly name: string;
  /** Where the best value is an end of the range. */
  readonly end?: "lower" | "upper";
  /** The values that the errors cannot tell from the best. */
  readonly withinErrors: readonly Stretch[];
  /** Those at which the quantity is within 1% of its best. Empty where its error is too large to say, or it is 0. */
  readonly withinOnePercent: readonly Stretch[];
}

/** What the treaties of a row cost, and what they leave. */
export interface Trade {
  /** The time up to which both are counted: the row's horizon, or 1 where that is infinite or 0. */
  readonly horizon: number;
  readonly cost: Answer;
  readonly profit: Answer;
  /** Such as `least capital` and `loses money`. */
  readonly marks: readonly string[];
}

export interface ExpectationResult {
  readonly text: string;
  readonly passed: boolean;
  /** Where and why it failed. */
  readonly notes?: readonly string[];
}

export interface ScenarioResult {
  readonly file: string;
  readonly name: string;
  /** Solving time. */
  readonly seconds: number;
  /** By model, then sweeps, then quantity. */
  readonly rows: readonly Row[];
  readonly expectations: readonly ExpectationResult[];
  /** The columns that were read. Absent if there are none. */
  readonly data?: readonly DataSummary[];
}
