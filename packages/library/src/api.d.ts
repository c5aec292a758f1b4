import type * as Catalog from "./generated/catalog";

/** A distribution whose numbers are fixed. */
export type Distribution = Catalog.DistributionOf<number>;

/** A number, or a function of time as plain data. Conditions have the values 0 and 1. */
export type Expression = Catalog.TimeExpression;

/** What an insurer's risk is. `pareto(shape: 4, scale: 2)` is `{ kind: "pareto", shape: 4, scale: 2 }`. */
export interface RiskModel {
  /** The surplus at time 0. */
  readonly capital: number;
  /** With a `schedule`, the premium received by time t is h(t) - h(0). */
  readonly premium: Catalog.Premium | { readonly kind: "schedule"; readonly h: Expression };
  readonly arrivals: Catalog.Arrivals;
  readonly claims: Catalog.DistributionOf<Expression> | Catalog.GapRule;
  /** Independent claims when left out. */
  readonly dependence?: Catalog.Dependence;
  /** None when left out. */
  readonly reinsurance?: Catalog.Reinsurance | Programme;
}

/**
 * Each treaty takes what those before it leave, and neighbouring layers are one tower.
 * Its `kind` is undefined, so that `model.reinsurance?.kind` may be read without asking first whether it is a list.
 */
type Programme = readonly Catalog.Reinsurance[] & { readonly kind?: undefined };

/** A model that may leave out its capital and its premium, as a line and a question about the total may. */
export interface Book extends Omit<RiskModel, "capital" | "premium"> {
  readonly capital?: number;
  readonly premium?: RiskModel["premium"];
  readonly lines?: never;
}

/** A model of independent lines. Its `premium` replaces the sum of theirs, and its `reinsurance` comes after theirs. */
export interface Company extends Pick<Book, "capital" | "premium" | "reinsurance"> {
  readonly lines: readonly Line[];
  readonly arrivals?: never;
  readonly claims?: never;
  readonly dependence?: never;
}

/** A part of a company, which sets its capital aside. */
export type Line = (Book | Company) & { readonly name: string };

/** One number to compute. */
export interface Question<Model extends Book | Company = RiskModel> {
  readonly model: Model;
  /** The time up to which ruin counts. It may be `Infinity`. */
  readonly horizon: number;
  /** The probability of ruin when left out. */
  readonly quantity?: Catalog.Quantity;
  /** `auto` when left out. */
  readonly method?: Catalog.Method;
  /** The absolute error allowed in a probability. */
  readonly accuracy?: number;
  /** The error allowed in a probability, as a share of it. */
  readonly relativeAccuracy?: number;
  /** The surplus that counts as ruin. `negative` when left out. */
  readonly ruinWhen?: "negative" | "nonpositive";
  /** When the surplus is looked at. `always` when left out. */
  readonly ruinCheck?: Catalog.RuinCheck;
  /** Fixes the random numbers of a simulation. 1 when left out. */
  readonly seed?: number;
}

export interface Answer {
  /** Null where there is no answer. The notes then say why. */
  readonly value: number | null;
  /** Null exactly when `errorKind` is `none`. */
  readonly error: number | null;
  /**
   * `exact`: rounding only. `bound`: proved. `estimate`: from the convergence of the method.
   * `confidence`: half a 95% interval. `none`: the error is unknown.
   */
  readonly errorKind: "exact" | "bound" | "estimate" | "confidence" | "none";
  /** Whether the error meets the accuracy that was asked for. */
  readonly converged: boolean;
  /** The method that gave the value. */
  readonly method: string;
  readonly notes: readonly string[];
}

/** Something wrong or doubtful in a question. */
export interface Finding {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  /** Keys from the question down to the part at fault, such as `["model", "claims", "shape"]`. */
  readonly path: readonly (string | number)[];
}

export interface SolveOptions {
  /** Seconds for the whole call. 60 when left out. */
  readonly timeLimit?: number;
}

export interface RunOptions {
  /** The path that the source stands for, where its imports and data files start. It need not exist. */
  readonly file?: string;
  /** The names of the scenarios to run. All when left out. */
  readonly scenarios?: readonly string[];
  /** New values for a `let` or a setting: a number, or source text such as `"loading(15%)"`. */
  readonly set?: Readonly<Record<string, number | string>>;
  /** The most worker threads. One for each core when left out. */
  readonly jobs?: number;
  /** An `AbortSignal`. The run then ends with the rows that are finished, and marks the rest. */
  readonly signal?: { readonly aborted: boolean };
}

/** Something wrong or doubtful in source text. Lines and columns count from 1. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** One quantity of one model, at one point of the sweeps. */
export interface Row extends Answer {
  readonly model: string;
  /** The swept values. What is not a finite number is its source text. */
  readonly point: Readonly<Record<string, number | string>>;
  readonly quantity: string;
  /** The quantity's arguments, where it has any. All are numbers, but for the name of a `line`. */
  readonly arguments?: Readonly<Record<string, number>> & { readonly line?: string };
  /** Only where the scenario compares treaties. */
  readonly trade?: {
    /** The time up to which the cost and the profit are counted: the row's horizon, or 1 where that is infinite or 0. */
    readonly horizon: number;
    /** `reinsurance_cost`. */
    readonly cost: Answer;
    /** `expected_profit`. */
    readonly profit: Answer;
    /** Such as `least capital` and `loses money`. */
    readonly marks: readonly string[];
  };
  /** Only for the quantity that `optimise` has made best. */
  readonly optimum?: Optimum;
  /** Only under `data_interval`: the range that the limited data leave open. An end is null where it has no value. */
  readonly interval?: { readonly level: number; readonly low: number | null; readonly high: number | null };
}

/** Where an optimum lies, and how flat it is. The best value itself is in the row's `point`, under `name`. */
interface Optimum {
  readonly name: string;
  /** Where the best value is an end of the range. */
  readonly end?: "lower" | "upper";
  /** The stretches of values that the errors cannot tell from the best. */
  readonly withinErrors: readonly (readonly [low: number, high: number])[];
  /** Those in which the quantity is within 1% of its best. Empty where its error is too large to say, or it is 0. */
  readonly withinOnePercent: readonly (readonly [low: number, high: number])[];
}

/** What was read from one column of a data file. */
export interface DataSummary {
  /** The path as it is written. */
  readonly file: string;
  /** Absent for a text file. */
  readonly sheet?: string;
  /** The header's text, or the column's letter where it has none. */
  readonly column: string;
  readonly count: number;
  readonly sum: number;
  readonly largest: number;
  /** Absent for amounts. Dates count as decimal years in `sum` and `largest`, and for labels both are 0. */
  readonly content?: "dates" | "labels";
  /** For dates: the first and the last day, as in `1980-04-10`. */
  readonly first?: string;
  readonly last?: string;
  /** For labels: how many differ in more than case and spacing. */
  readonly distinct?: number;
}

export interface ScenarioResult {
  readonly file: string;
  readonly name: string;
  /** Solving time. */
  readonly seconds: number;
  /** By model, then sweeps, then quantity. */
  readonly rows: readonly Row[];
  readonly expectations: readonly {
    readonly text: string;
    readonly passed: boolean;
    /** Where and why it failed. */
    readonly notes?: readonly string[];
  }[];
  /** The columns that were read. Absent if there are none. */
  readonly data?: readonly DataSummary[];
}

export interface RunResult {
  /** Whether the source has no error, every row meets its accuracy, and every expectation holds. */
  readonly succeeded: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** Empty if any diagnostic is an error. */
  readonly scenarios: readonly ScenarioResult[];
}

/** Answers one question on the calling thread. Throws a `TypeError` if `check` finds an error in it. */
export declare function solve(question: Question<Book | Company>, options?: SolveOptions): Answer;

/** Answers questions in order, and shares the work that they have in common. Throws as `solve` does. */
export declare function solveAll(
  questions: readonly Question<Book | Company>[],
  options?: SolveOptions,
): Answer[];

/** The errors and warnings of a question, whatever data is passed. It solves nothing. */
export declare function check(question: unknown): Finding[];

/** Runs the scenarios of `.ruin` source on worker threads. Errors in the source come back as diagnostics. */
export declare function runSource(source: string, options?: RunOptions): Promise<RunResult>;

export {};
