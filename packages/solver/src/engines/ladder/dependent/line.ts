import {
  ALLOWED_DEFECT,
  areCheckedChances,
  CHECKED_CHANCES,
  checkedChancesGiven,
} from "../../../laws/dependence/conservation";
import type { FactorLine, HiddenFactor } from "../../../laws/dependence/factor";
import { integrate } from "../../../numerics/quadrature";
import { addWeighted, zeros, type Values } from "../../average/nodes";
import { integrateInPanels } from "../../average/panels";

/** A hidden variable, and the probabilities given it. */
export interface Line {
  /** The range outside which the variable has no mass worth counting. Within 1 of 0, it has plenty. */
  readonly from: number;
  readonly to: number;
  /** Where the net profit ends. The probability has a kink there, or a jump if it is also among the `jumps`. */
  readonly edges: readonly number[];
  readonly jumps: readonly number[];
  density(x: number): number;
  mass?(from: number, to: number): number;
  /** `share` is the part of its tolerance that the value may be off by. */
  valuesAt(x: number, share: number): Values;
}

/** Beside an edge, ruin falls from 1 within a layer that is the thinner the larger the capital. */
const LAYER_CUTS = [1 / 8, 1];

/** The share of the tolerance that the rule aims at. */
const RULE_SHARE = 0.4;
const MOST_STALLS = 4;

/** The integral of the probabilities against the density. */
export function overLine(line: Line, tolerances: Float64Array): Values {
  const { from, to, edges, jumps, density, valuesAt } = line;
  const isInside = (x: number): boolean => from < x && x < to;
  const cuts = [0, ...edges];
  for (let away = 2; away < Math.max(-from, to); away *= 2) cuts.push(-away, away);
  for (const edge of edges.filter((x) => !jumps.includes(x))) {
    cuts.push(...LAYER_CUTS.flatMap((away) => [edge - away, edge + away]));
  }
  const masses = new Map<string, number>();
  const mass = (a: number, b: number): number => {
    const key = `${a} ${b}`;
    if (!masses.has(key))
      masses.set(key, line.mass?.(a, b) ?? integrate(density, a, b, { relative: 1e-11 }).value);
    return masses.get(key) as number;
  };
  const sums = integrateInPanels(
    { valuesAt, density, mass },
    [from, to, ...cuts.filter(isInside)],
    jumps.filter(isInside),
    tolerances.map((tolerance) => RULE_SHARE * tolerance),
  );
  let best: Values = { ...zeros(tolerances.length), errors: tolerances.map(() => Infinity) };
  let [least, stalls] = [Infinity, 0];
  for (const sum of sums) {
    const excess = sum.errors.reduce((worst, error, i) => Math.max(worst, error / tolerances[i]), 0);
    stalls = excess < 0.9 * least ? 0 : stalls + 1;
    if (!(excess >= least)) [best, least] = [sum, excess];
    if (!(excess > 0.9) || stalls === MOST_STALLS) break;
  }
  return best;
}

/** Beyond this count, a single one has no mass to speak of, and its logarithm no longer tells it from the next. */
const LARGEST_SINGLE = 1e12;
const MOST_SINGLES = 1000;

/**
 * The sum over a variable on 1, 2, ..., where the line is in its logarithm. The counts near 1 and near an edge are
 * taken one by one. Elsewhere the terms vary slowly, and their sum is an integral (Euler and Maclaurin).
 */
export function overCounts(line: Line, tolerances: Float64Array): Values {
  const least = tolerances.reduce((a, b) => Math.min(a, b));
  const singles = Math.min(MOST_SINGLES, Math.max(8, Math.ceil(least ** -0.25)));
  const last = Math.exp(line.to);
  const total = zeros(tolerances.length);
  const term = (count: number, weight: number, sum: Values = total): void =>
    addWeighted(sum, line.valuesAt(Math.log(count), 0.1), (weight * line.density(Math.log(count))) / count);
  // What the sum of the terms on one side of `border` has over their integral.
  const correct = (border: number, side: number): void => {
    const correction = zeros(tolerances.length);
    const third = zeros(tolerances.length);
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
    addWeighted(
      total,
      overLine(
        part,
        tolerances.map((tolerance) => tolerance / 3),
      ),
      1,
    );
    correct(from, 1);
    if (to < last) correct(to, -1);
  };

  let next = 1;
  const centres = line.edges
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

/** The densities along a line are already known at these steps, and the trapezoid rule is then right to 1e-8. */
const CHECKING_STEP = 1 / 2;

/** Whether the conditional laws along the lines add up to the marginal law, but for the mass `leftOut` beside them. */
export function linesGiveBackMarginal(
  factor: HiddenFactor,
  lines: readonly FactorLine[],
  leftOut: number,
): boolean {
  const chancesAt = checkedChancesGiven(factor);
  const negligible = ALLOWED_DEFECT / 10;
  const total = zeros(CHECKED_CHANCES.length);
  for (const line of lines) {
    const { from, to, density } = line.spread(negligible);
    const valuesAt = (x: number): Values => ({
      ...zeros(total.values.length),
      values: chancesAt(line.at(x)),
    });
    if (line.isCount) {
      const tolerances = total.values.map(() => negligible);
      const sum = overCounts({ from, to, edges: [], jumps: [], density, valuesAt }, tolerances);
      addWeighted(total, sum, line.weight);
    } else {
      for (let x = from; x <= to; x += CHECKING_STEP)
        addWeighted(total, valuesAt(x), line.weight * CHECKING_STEP * density(x));
    }
  }
  return areCheckedChances(total.values, negligible + leftOut);
}
