import type { DataSummary } from "@ruin/language";
import type { Answer } from "@ruin/solver";

export interface Row extends Answer {
  readonly model: string;
  readonly point: Readonly<Record<string, number | string>>;
  readonly quantity: string;
  /** The quantity's arguments, where it has any. */
  readonly arguments?: Readonly<Record<string, number | string>>;
}

export interface ExpectationResult {
  readonly text: string;
  readonly passed: boolean;
  /** Where and why it failed. */
  readonly notes?: readonly string[];
}

/** By a row's place: the best along a sweep over the reinsurance, or one of several that the errors cannot part. */
export type Ranking = Readonly<Record<number, "best" | "undecided">>;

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
  /** For tables. It is no part of the JSON. */
  readonly ranking?: Ranking;
}
