import type { Rates } from "./phase-chain";

/** A law with more phases than this is not offered in phase-type form. */
export const MAX_PHASES = 200;

/** A law as the time until a Markov chain ends: P(X > x) is the sum of initial exp(rates x). */
export interface Phases {
  /** What it lacks of adding up to 1 is an atom at 0. */
  readonly initial: readonly number[];
  readonly rates: Rates;
}

export function erlangPhases(shape: number, rate: number): Phases | undefined {
  if (!Number.isInteger(shape) || shape > MAX_PHASES) return undefined;
  const stages = Array.from({ length: shape }, (_, stage) => stage);
  return {
    initial: stages.map((stage) => Number(stage === 0)),
    rates: stages.map((i) => stages.map((j) => (j === i ? -rate : j === i + 1 ? rate : 0))),
  };
}

/** The chains side by side, if every part has one. */
export function mixedPhases(
  weights: readonly number[],
  parts: readonly (Phases | undefined)[],
): Phases | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  const initial = parts.flatMap((part, i) => part.initial.map((probability) => weights[i] * probability));
  if (initial.length > MAX_PHASES) return undefined;
  const rates: number[][] = [];
  for (const part of parts) {
    const first = rates.length;
    for (const row of part.rates) rates.push(initial.map((_, j) => row[j - first] ?? 0));
  }
  return { initial, rates };
}
