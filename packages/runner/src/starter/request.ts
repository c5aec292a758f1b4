import type { DateOrder, Decimal } from "@ruin/data";

/** What a user may settle. Each is also a flag of `ruin fit`. */
export interface StarterAnswers {
  readonly column?: string;
  readonly sheet?: string;
  readonly decimal?: Decimal;
  readonly order?: DateOrder;
  /** The reporting threshold, or 0 for none. Otherwise one is looked for. */
  readonly above?: number;
  /** A policy limit: the losses that reach it are censored. */
  readonly limit?: number;
}

export interface StarterRequest extends StarterAnswers {
  /** The claims file, by its absolute path. */
  readonly file: string;
  /** The same, as the model is to name it. */
  readonly path: string;
  /** The folders of a workspace that is not trusted. */
  readonly confinedTo?: readonly string[];
}

export interface StarterQuestion {
  readonly prompt: string;
  /** Likeliest first. */
  readonly options: readonly {
    readonly label: string;
    readonly detail: string;
    readonly answers: StarterAnswers;
  }[];
}

export type StarterOutcome =
  { readonly text: string } | { readonly question: StarterQuestion } | { readonly problem: string };
