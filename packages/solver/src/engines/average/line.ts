// The adaptive integral along one variable of a factor, which is continuous or a count.
import type { Spread } from "../../laws/dependence/factor";
import { integrate } from "../../numerics/quadrature";
import { integrateInPanels } from "./kronrod";
import { addWeighted, leastOf, scaled, worstRatio, zeros, type Values } from "./values";

/** A hidden variable, and the answers given it. */
export interface Line extends Spread {
  /** Where the net profit ends. The answer has a kink there, or a jump if it is also among the `jumps`. */
  readonly edges?: readonly number[];
  readonly jumps?: readonly number[];
  /** `share` is the part of its tolerance that the value may be off by. */
  valuesAt(x: number, share: number): Values;
}

/** Beside an edge, ruin falls from 1 within a layer that is the thinner the larger the capital. */
const LAYER_CUTS = [1 / 8, 1];

/** The first panels double in width from 0, where the mass is, up to `reach`, and are narrow beside each kink. */
export function firstCuts(reach: number, edges: readonly number[], jumps: readonly number[]): number[] {
  const cuts = [0, ...edges];
  for (let away = 2; away < reach; away *= 2) cuts.push(-away, away);
  for (const edge of edges.filter((x) => !jumps.includes(x)))
    cuts.push(...LAYER_CUTS.flatMap((away) => [edge - away, edge + away]));
  return cuts;
}

/** The integral of the answers against the density. */
export function overLine(line: Line, tolerances: Float64Array): Values {
  const { from, to, edges = [], jumps = [], density, valuesAt } = line;
  const masses = new Map<string, number>();
  const mass = (a: number, b: number): number => {
    const key = `${a} ${b}`;
    if (!masses.has(key)) masses.set(key, integrate(density, a, b, { relative: 1e-11 }).value);
    return masses.get(key) as number;
  };
  const range = { from, to, cuts: firstCuts(Math.max(-from, to), edges, jumps), jumps };
  return bestOf(integrateInPanels({ valuesAt, density, mass }, range, tolerances), tolerances);
}

/** A thin layer makes the error grow when it is first seen, so a few rounds without gain prove nothing. */
const MOST_STALLS = 4;

/** The first of the sums to meet the tolerances with a tenth to spare, or the best if they stop gaining a tenth. */
export function bestOf(sums: Iterable<Values>, tolerances: Float64Array): Values {
  let best: Values = { ...zeros(tolerances.length), errors: tolerances.map(() => Infinity) };
  let [least, stalls] = [Infinity, 0];
  for (const sum of sums) {
    const excess = worstRatio(sum.errors, tolerances);
    stalls = excess < 0.9 * least ? 0 : stalls + 1;
    if (!(excess >= least)) [best, least] = [sum, excess];
    if (!(excess > 0.9) || stalls === MOST_STALLS) break;
  }
  return best;
}

/** Beyond this count, a single one has no mass to speak of, and its logarithm no longer tells it from the next. */
const LARGEST_SINGLE = 1e12;
/** As many as a tolerance of 1e-12 asks for. */
const MOST_SINGLES = 1000;

/**
 * The sum over a variable on 1, 2, ..., where the line is in its logarithm. The counts near 1 and near an edge are
 * taken one by one. Elsewhere the terms vary slowly, and their sum is an integral (Euler and Maclaurin).
 */
export function overCounts(line: Line, tolerances: Float64Array): Values {
  // The corrections leave an error of about the fourth power of 1 / count.
  const singles = Math.min(MOST_SINGLES, Math.max(8, Math.ceil(leastOf(tolerances) ** -0.25)));
  const last = Math.exp(line.to);
  const total = zeros(tolerances.length);
  const term = (count: number, weight: number, sum: Values = total): void =>
    addWeighted(sum, line.valuesAt(Math.log(count), 0.1), (weight * line.density(Math.log(count))) / count);
  // What the sum of the terms on one side of `border` has over their integral. Its last term serves as its error.
  const correct = (border: number, side: number): void => {
    const [correction, third] = [zeros(tolerances.length), zeros(tolerances.length)];
    [-1, 3, -3, 1].forEach((weight, k) => term(border + k - 1.5, (-17 * side * weight) / 5760, third));
    [-1, 1].forEach((weight, k) => term(border + k - 0.5, (side * weight) / 24, correction));
    addWeighted(correction, third, 1);
    correction.errors.forEach(
      (error, i) => (correction.errors[i] = Math.abs(error) + Math.abs(third.values[i])),
    );
    addWeighted(total, correction, 1);
  };
  const stretch = (from: number, to: number): void => {
    const part = { ...line, from: Math.log(from), to: Math.min(line.to, Math.log(to)) };
    if (part.from >= part.to) return;
    addWeighted(total, overLine(part, scaled(tolerances, 1 / 3)), 1);
    correct(from, 1);
    if (to < last) correct(to, -1);
  };

  let next = 1;
  const centres = (line.edges ?? [])
    .map((edge) => Math.round(Math.exp(edge)))
    .filter((count) => count < LARGEST_SINGLE);
  for (const centre of [0, ...centres]) {
    if (centre - singles > next + 4) {
      stretch(next - 0.5, centre - singles - 0.5);
      next = centre - singles;
    }
    for (; next <= Math.min(centre + singles, last + 1); next++) term(next, 1);
  }
  stretch(next - 0.5, Infinity);
  return total;
}
