import { lawsGiven } from "../../../laws/claim-law";
import { MARGINAL_LOST } from "../../../laws/dependence/conservation";
import type { FactorLine, HiddenFactor } from "../../../laws/dependence/factor";
import type { Law } from "../../../laws/distributions/law";
import { checkDeadline } from "../../../numerics/deadline";
import { findRoot } from "../../../numerics/roots";
import { addWeighted, zeros, type Values } from "../../average/nodes";
import { UNKNOWN, Unresolved, type Averager } from "../../average/tolerance";
import { integratedSizes, type Sizes } from "../sizes";
import type { Given } from "./given";
import { linesGiveBackMarginal, overCounts, overLine } from "./line";

const TAIL_SHARE = 0.02;
/** The weights and the conditional means are integrals, right to about this share. */
const INTEGRAL_ROUNDING = 2e-11;
const MOST_LEVELS = 7;
/** The density would underflow beyond such a tail. */
const THINNEST_TAIL = 1e-280;

/** Averages over a copula's factor, along lines that are cut where the claims' mean meets the premium. */
export function overFactor(
  marginal: Law,
  factor: HiddenFactor,
  perClaim: number,
  given: Given,
  deadline: number,
): Averager {
  const lawAt = lawsGiven(factor, marginal);
  const unit = marginal.upperQuantile(marginal.survival(0) / 2);
  const claimsAt = (at: readonly number[]): Sizes => integratedSizes(lawAt(at), unit);

  const alongLine = (line: FactorLine, negligible: number, tolerances: Float64Array): Values => {
    const { from, to, density } = line.spread(negligible);
    const loss = (x: number): number => {
      checkDeadline(deadline);
      const logRatio = Math.log(claimsAt(line.at(x)).mean / perClaim) || 0;
      // Closer than this, the search would only follow the rounding of the mean.
      return Math.abs(logRatio) < 1e-13 ? 0 : logRatio;
    };
    const { loses, edges } = breakEvenPoints(line, from, to, loss);
    if (loses.every(Boolean)) return given.ruined;
    const valuesAt = (x: number, share: number): Values => {
      const isRuined = loses[0] === (edges.filter((edge) => edge < x).length % 2 === 0);
      if (isRuined) return given.ruined;
      const at = line.at(x);
      const asked = tolerances.map((tolerance) => share * tolerance);
      return given.solve(String(at), asked, () => claimsAt(at));
    };
    const jumps = given.isFlat ? edges : [];
    return (line.isCount ? overCounts : overLine)({ from, to, edges, jumps, density, valuesAt }, tolerances);
  };

  return function* (tolerances) {
    const negligible = Math.max(THINNEST_TAIL, TAIL_SHARE * tolerances.reduce((a, b) => Math.min(a, b)));
    const known = new Map<string, Values>();
    const sums: Float64Array[] = [];
    for (let level = 0; level < MOST_LEVELS; level++) {
      const lines = factor.lines(level, negligible);
      const total = zeros(tolerances.length);
      for (const line of lines) {
        // A light line may be rough, as long as all of them together are not.
        const share = lines.length === 1 ? 0.9 : 0.3 * (1 + 1 / (line.weight * lines.length));
        const asked = tolerances.map((tolerance) => share * tolerance);
        const key = String(line.at(0));
        const values = known.get(key) ?? alongLine(line, Math.min(1e-3, share * negligible), asked);
        known.set(key, values);
        addWeighted(total, values, line.weight);
      }
      sums.push(total.values);
      const isSound = linesGiveBackMarginal(factor, lines, negligible);
      if (!isSound && (lines.length === 1 || level === MOST_LEVELS - 1)) throw new Unresolved(MARGINAL_LOST);
      const errors = total.errors.map((error, i) => {
        const across = !isSound ? UNKNOWN : lines.length === 1 ? 0 : stepError(sums.map((sum) => sum[i]));
        return error + across + 2 * negligible + INTEGRAL_ROUNDING * total.values[i];
      });
      yield { values: total.values, errors, exact: false };
      if (lines.length === 1) return;
    }
  };
}

/** Where `loss` changes sign along a line, and whether it is 0 or more at each of the points that were probed. */
export function breakEvenPoints(
  { isMonotone }: FactorLine,
  from: number,
  to: number,
  loss: (x: number) => number,
): { edges: number[]; loses: boolean[] } {
  const pieces = isMonotone ? 1 : Math.min(200, Math.ceil(2 * (to - from)));
  const probes = Array.from({ length: pieces + 1 }, (_, k) => from + ((to - from) * k) / pieces);
  const loses = probes.map((x) => loss(x) >= 0);
  const edges = probes
    .slice(1)
    .flatMap((x, k) => (loses[k] === loses[k + 1] ? [] : findRoot(loss, probes[k], x)));
  return { edges, loses };
}

/** The error of the last of the trapezoid sums across the lines. A change that is small by chance is not believed. */
export function stepError(sums: readonly number[]): number {
  if (sums.length < 3) return UNKNOWN;
  const [last, before] = [1, 2].map((back) =>
    Math.abs(sums[sums.length - back] - sums[sums.length - back - 1]),
  );
  return Math.max(last * Math.min(2, (16 * last) / before || 0), before / 1000);
}
