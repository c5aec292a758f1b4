// The average as an adaptive integral. Over all time the answer has a kink where the claims' mean meets the premium,
// at which a trapezoid rule would converge slowly. So each line of the factor is cut there and integrated in panels.
import type { FactorLine, HiddenFactor, Spread } from "../../laws/dependence/factor";
import { findRoot } from "../../numerics/roots";
import { overLevels, type Quadrature } from "./levels";
import { overCounts, overLine } from "./line";
import { addWeighted, scaled, zeros, type Goal, type Values } from "./values";

/** The answer at each value of the factor. */
export interface FactorIntegrand {
  /** Under 0 where the claims leave a net profit. The answer has a kink where it changes sign. */
  loss(at: readonly number[]): number;
  valuesAt(at: readonly number[], tolerances: Float64Array): Values;
  /** The answer wherever there is no net profit, if that is known without solving. */
  readonly withoutProfit?: Values;
  /** Whether the answer has a jump, and not just a kink, where the profit ends. */
  readonly jumps?: boolean;
}

/** Only `student` has a second variable, and so more than one line, with a trapezoid rule across them. */
const LINES: Quadrature<FactorLine> = {
  // The step is then 1/64, which makes about a thousand lines.
  finestLevel: 7,
  mostNodes: Infinity,
  // Across lines the errors can fall fast and then slowly: 2e-4, 3e-8 and 1e-9 for one ruin floor.
  errorFloor: 1e-3,
  nodes: (factor, level, negligible) => factor.lines(level, negligible),
  isComplete: (lines) => lines.length === 1,
};

/** The weights and the conditional means are integrals, right to about this share. */
const INTEGRAL_ROUNDING = 2e-11;
/** Once the step across the lines leaves this share of the tolerance, what is left is the lines' own error. */
const SPENT_SHARE = 0.1;
/** However light a line is, its range must hold the bulk of its variable. */
const THICKEST_TAIL = 1e-3;

/** Yields better and better averages: one for a factor of one variable, and otherwise one for each level. */
export function* integralOverFactor(factor: HiddenFactor, f: FactorIntegrand, goal: Goal): Generator<Values> {
  const { tolerances, negligible, tailBound } = goal;
  const known = new Map<string, Values>();
  const levels = overLevels(LINES, factor, negligible, (lines) => {
    const total = zeros(tolerances.length);
    for (const line of lines) {
      // A light line may be rough. Weighted, these shares add up to 0.6, which leaves the rest for the step.
      const share = lines.length === 1 ? 0.9 : 0.3 * (1 + 1 / (line.weight * lines.length));
      const key = String(line.at(0));
      const tail = Math.min(THICKEST_TAIL, share * negligible);
      const values = known.get(key) ?? alongLine(line, f, tail, scaled(tolerances, share));
      known.set(key, values);
      addWeighted(total, values, line.weight);
    }
    return total;
  });
  for (const { sum, stepErrors } of levels) {
    // Tails are left out both along the lines and across them.
    const errors = sum.errors.map(
      (error, i) => error + stepErrors[i] + 2 * negligible * tailBound + INTEGRAL_ROUNDING * sum.values[i],
    );
    yield { values: sum.values, errors, exact: false };
    if (stepErrors.every((error, i) => error <= SPENT_SHARE * tolerances[i])) return;
  }
}

function alongLine(line: FactorLine, f: FactorIntegrand, tail: number, tolerances: Float64Array): Values {
  const spread = line.spread(tail);
  const { startsLosing, edges } = breakEvenPoints(line, spread, (x) => f.loss(line.at(x)));
  if (f.withoutProfit && startsLosing && edges.length === 0) return f.withoutProfit;
  const valuesAt = (x: number, share: number): Values => {
    const loses = startsLosing === (edges.filter((edge) => edge < x).length % 2 === 0);
    return (loses && f.withoutProfit) || f.valuesAt(line.at(x), scaled(tolerances, share));
  };
  const jumps = f.jumps ? edges : [];
  return (line.isCount ? overCounts : overLine)({ ...spread, edges, jumps, valuesAt }, tolerances);
}

/** Each probe costs a conditional mean. */
const MOST_PROBES = 200;

/** Where `loss` changes sign. The claims change over a length of about 1, so probes at half that see each change. */
function breakEvenPoints(
  { isMonotone }: FactorLine,
  { from, to }: Spread,
  loss: (x: number) => number,
): { edges: number[]; startsLosing: boolean } {
  const pieces = isMonotone ? 1 : Math.min(MOST_PROBES, Math.ceil(2 * (to - from)));
  const probes = Array.from({ length: pieces + 1 }, (_, k) => from + ((to - from) * k) / pieces);
  const loses = probes.map((x) => loss(x) >= 0);
  const changes = [...Array(pieces).keys()].filter((k) => loses[k] !== loses[k + 1]);
  const edges = changes.map((k) => findRoot(loss, probes[k], probes[k + 1]));
  return { edges, startsLosing: loses[0] };
}
