import type { ColumnSummary } from "@ruin/data";
import type { Problem, Quantity, Range, RiskModel } from "@ruin/solver";

/** Lines and columns count from 1. */
export interface SourcePlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface SourceDiagnostic extends SourcePlace {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
}

export type Condition =
  | { readonly relation: "<" | "<=" | ">" | ">="; readonly limit: number }
  | { readonly relation: "="; readonly target: number; readonly tolerance: number };

/** One `expect` at one point, whose limits may depend on the sweeps. */
export interface PlannedCheck {
  /** An index into the scenario's `expectations`. */
  readonly expectation: number;
  /** An index into the point's `quantities`. */
  readonly quantity: number;
  readonly condition: Condition;
}

export interface PlannedPoint {
  readonly model: string;
  /** The swept values. What is not a finite number is its source text. */
  readonly point: Readonly<Record<string, number | string>>;
  readonly problem: Problem;
  /** In the order written, without repeats. */
  readonly quantities: readonly Quantity[];
  readonly checks: readonly PlannedCheck[];
  /** Where the point lacks an answer: for each quantity that cannot be solved, the reason. */
  readonly refusals?: readonly (string | undefined)[];
  /** Under `optimise`. All else here is then at one value of the range, at which the first quantity has an answer. */
  readonly search?: PlannedSearch;
  /** Only from a search: those that hold at this value. */
  readonly warnings?: readonly string[];
  /** The level of `data_interval`, where it is set. */
  readonly dataInterval?: number;
  /**
   * Where it reads a data file: its model on the resample with this number, unchecked, or else why it has no value there.
   * It is quickest to take all the points of a scenario through one resample before the next.
   */
  resampled?(index: number): RiskModel | string;
}

/** It is not plain data, since only the answers tell which values will be needed. */
export interface PlannedSearch {
  readonly name: string;
  readonly from: number;
  readonly to: number;
  /** The point at a value of the name, or else what is wrong with that value. */
  at(value: number): PlannedPoint | string;
}

/** A `let` that holds a plain number, at the definition that is in effect. */
export interface NumericLet {
  readonly name: string;
  /** As in `model Motor`. Absent at the top of a file. */
  readonly block?: string;
  readonly value: number;
  /** The number as it is written, and its offsets in the file's text. */
  readonly text: string;
  readonly file: string;
  readonly start: number;
  readonly end: number;
  /** What the parameters that take it directly ask of it. */
  readonly isCount: boolean;
  readonly limits: readonly Range[];
}

/** What was read from one column of a data file. */
export interface DataSummary extends ColumnSummary {
  /** The path as it is written. */
  readonly file: string;
  /** Absent for amounts. Dates count as decimal years in `sum` and `largest`, and for labels both are 0. */
  readonly content?: "dates" | "labels";
  /** For dates: the first and the last day, as in `1980-04-10`. */
  readonly first?: string;
  readonly last?: string;
  /** For labels: how many differ in more than case and spacing. */
  readonly distinct?: number;
}

/** A scenario, evaluated down to plain data. */
export interface ScenarioPlan extends SourcePlace {
  readonly name: string;
  /** Seconds for the whole scenario. */
  readonly timeLimit: number;
  /** The swept names, the slowest first, without that of an `optimise`. */
  readonly sweeps: readonly string[];
  /** The source text of each `expect`, without the keyword. */
  readonly expectations: readonly string[];
  /** Where each of them stands. */
  readonly expectationPlaces?: readonly SourcePlace[];
  /** Those that the scenario uses and does not sweep, by file and place. */
  readonly lets?: readonly NumericLet[];
  /** The columns that its points use. */
  readonly data?: readonly DataSummary[];
  /** By model, then by sweeps. */
  readonly points: readonly PlannedPoint[];
}

export interface CompileOptions {
  /** Text to use in place of what is on disk, by absolute path. */
  readonly texts?: ReadonlyMap<string, string>;
  /** New values for a `let` or a setting, as source text. They win over the file, its sweeps included. */
  readonly overrides?: ReadonlyMap<string, string>;
  /** Checks and plans only these scenarios, with what they build on. If the file has none of them, it is all checked. */
  readonly scenarios?: readonly string[];
  /** For a model that is not trusted: the folders within which its imports and data must lie. */
  readonly confinedTo?: readonly string[];
}

export interface Compilation {
  /** Those of the file and of all that it imports, or only those of the chosen scenarios. */
  readonly diagnostics: readonly SourceDiagnostic[];
  /** The file's own scenarios. Empty if there is any error. */
  readonly scenarios: readonly ScenarioPlan[];
  /** All the file's scenarios, chosen or not, sound or not. */
  readonly scenarioNames: readonly string[];
  /** The inputs, and every other file that the source names, read or not. No output may replace these. */
  readonly namedFiles: readonly string[];
  /** The file, its imports and its data files, readable or not: all that the outcome depends on. */
  readonly inputs: readonly string[];
  /** The text that was compiled: the file's own, and then that of all its imports. */
  readonly sources: readonly { readonly file: string; readonly text: string }[];
}
