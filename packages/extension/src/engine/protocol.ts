import type { NumericLet, SourcePlace } from "@ruin/language";
import type { StarterOutcome, StarterRequest } from "@ruin/runner";
import type { ExportFormat } from "@ruin/runner/live";
import type { ResultsView } from "@ruin/runner/view";
import type { Tuning } from "../slider-scale";

export interface RunRequest {
  /** An absolute path. */
  readonly file: string;
  /** What the editors hold, by absolute path. */
  readonly texts: ReadonlyMap<string, string>;
  /** The folders of a workspace that is not trusted. */
  readonly confinedTo?: readonly string[];
  readonly scenario?: string;
  /** The file's scenarios at the last run, by which a renamed one is followed. */
  readonly formerScenarios?: readonly string[];
  /** Chooses the scenario where none is named. Counts from 1. */
  readonly cursorLine: number;
  readonly tuning?: Tuning;
  /** Requests with the same revision differ only in their tuning. */
  readonly revision?: number;
  /** One for each core if absent. */
  readonly threads?: number;
  /** Whether a model that reads data gets its ranges without `data_interval`. */
  readonly findsRanges?: boolean;
  /** Leaves out the charts. */
  readonly rowsOnly?: boolean;
}

/** What compiling tells of the model as it is written, whatever the sliders say. */
export interface ModelFacts {
  readonly scenario?: string;
  readonly scenarios: readonly string[];
  /** Absent if the model has errors. */
  readonly lets?: readonly NumericLet[];
  readonly inputs: readonly string[];
  /** What no export may replace. */
  readonly namedFiles: readonly string[];
}

export interface Verdict {
  readonly summary: string;
  /** What makes `ruin run` end with status 1. */
  readonly failures: readonly { readonly message: string; readonly place: SourcePlace }[];
}

/** The facts come first, and a verdict once every row is in. The last view is the first not `running`. */
export interface RunNews {
  readonly view?: ResultsView;
  readonly facts?: ModelFacts;
  readonly verdict?: Verdict;
  /**
   * What an export needs, sent just before a finished view. The host keeps it, since a cancellation may end the
   * engine's thread, and as bytes, so that it never has to unpack the rows.
   */
  readonly record?: Uint8Array;
}

/** What the engine answers without disturbing a run. */
export interface Queries {
  facts(request: RunRequest): ModelFacts;
  tests(source: { file: string; text?: string }): { name: string; line: number }[];
  export(wanted: { record: Uint8Array; format: ExportFormat; version: string }): string;
  startingModel(request: StarterRequest): StarterOutcome;
}

export type Query<Name extends keyof Queries> = Parameters<Queries[Name]>[0];
export type Answer<Name extends keyof Queries> = ReturnType<Queries[Name]>;

/** A new run cancels the one before it. */
export type MessageToEngine =
  | { readonly type: "run"; readonly run: number; readonly request: RunRequest }
  | { readonly type: "cancel" }
  | { readonly type: "ask"; readonly query: number; readonly name: keyof Queries; readonly input: unknown };

export type MessageFromEngine =
  | (RunNews & { readonly run: number })
  | { readonly query: number; readonly answer?: unknown; readonly failure?: string };
