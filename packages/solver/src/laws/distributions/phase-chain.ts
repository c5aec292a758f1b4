import { sum } from "../../numerics/lists";
import { findThreshold } from "../../numerics/roots";

export type Rates = readonly (readonly number[])[];

/** The rate at which a phase ends the claim. A row that adds up to 0 but for rounding has none. */
export function exitRate(row: readonly number[], phase: number): number {
  const rate = -sum(row);
  return Math.abs(rate) <= -1e-14 * row[phase] ? 0 : rate;
}

/** The phases, ascending, that `links` lead to from those marked in `from`, and those themselves. */
export function reachable(from: readonly boolean[], links: (i: number, j: number) => boolean): number[] {
  const phases = from.map((_, phase) => phase);
  const found = new Set(phases.filter((phase) => from[phase]));
  for (const i of found) for (const j of phases) if (links(i, j)) found.add(j);
  return phases.filter((phase) => found.has(phase));
}

/**
 * A solver of (-rates - shift I) x = b, or undefined if the shift is not under the rate at which the chain dies out.
 * The pivots come from the exits (Grassmann, Taksar and Heyman, 1985), so that with no shift nothing is subtracted.
 */
export function factorise(rates: Rates, shift: number = 0): ((b: readonly number[]) => number[]) | undefined {
  return eliminate(
    rates,
    rates.map((row, i) => exitRate(row, i) - shift),
  );
}

/** The same, for the matrix with minus `links` off its diagonal whose rows add up to `rowSums`. */
export function eliminate(
  links: Rates,
  rowSums: readonly number[],
): ((b: readonly number[]) => number[]) | undefined {
  const n = links.length;
  const flow = links.map((row) => [...row]);
  const exits = [...rowSums];
  const pivots: number[] = [];
  for (let k = 0; k < n; k++) {
    pivots[k] = exits[k] + sum(flow[k].slice(k + 1));
    if (!(pivots[k] > 0)) return undefined;
    for (let i = k + 1; i < n; i++) {
      const share = (flow[i][k] /= pivots[k]);
      if (share === 0) continue;
      exits[i] += share * exits[k];
      for (let j = k + 1; j < n; j++) flow[i][j] += share * flow[k][j];
    }
  }
  return (b) => {
    const x = [...b];
    for (let i = 0; i < n; i++) for (let k = 0; k < i; k++) x[i] += flow[i][k] * x[k];
    for (let i = n - 1; i >= 0; i--) {
      for (let j = i + 1; j < n; j++) x[i] += flow[i][j] * x[j];
      x[i] /= pivots[i];
    }
    return x;
  };
}

/** Minus the largest eigenvalue. Eigenvalue routines lose most digits of a repeated one, as in an Erlang law. */
export function decayRate(rates: Rates): number {
  const slowest = Math.min(...rates.map((row, i) => -row[i]));
  return findThreshold((shift) => !factorise(rates, shift), 0, slowest);
}
