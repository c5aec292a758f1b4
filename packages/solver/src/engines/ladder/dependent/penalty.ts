import type { Measure, Penalty } from "../../../answers/mean";
import { justUnder, lawsGiven } from "../../../laws/claim-law";
import { hiddenFactorOf, sharedChanceOf } from "../../../laws/dependence";
import type { FactorLine, HiddenFactor } from "../../../laws/dependence/factor";
import { lawOf, type Distribution, type Law } from "../../../laws/distributions";
import { steadyValue } from "../../../laws/time/varying";
import { checkDeadline, OUT_OF_TIME, unlessOutOfTime } from "../../../numerics/deadline";
import { longRunRate } from "../../../process/claim-stream";
import { isConstant } from "../../../process/net-profit";
import type { RuinProblem } from "../../../process/ruin-problem";
import { negligibleTail } from "../../../process/tails";
import { addWeighted, zeros, type Values } from "../../average/nodes";
import { ultimatePenalty } from "../penalty";
import { claimsOf, earningsOf } from "../risk";
import { integratedSizes, sizesOf, type Sizes } from "../sizes";
import { linesGiveBackMarginal, overCounts, overLine } from "./line";
import { breakEvenPoints, stepError } from "./over-factor";

/** The penalty given the hidden variable, to an absolute error. */
type Given = (claims: Sizes, allowed: number) => Values;

const MOST_ATOMS = 2000;
const MOST_LEVELS = 7;
/** The tolerance of the first average, which only finds the size of the penalty. */
const ROUGH = 0.03;
/** The bound on a tail is made for this many claims, of which the one that ruins can be the largest. */
const TAIL_CLAIMS = 1000;

/** E[measure; ruin] over all time, to a relative tolerance. `ruin` is the probability of the problem's one cell. */
export function ultimateMean(
  problem: RuinProblem,
  measure: Measure,
  tolerance: number,
  ruin: number,
): Penalty {
  const { process, deadline } = problem;
  const { perClaim } = earningsOf(process);
  const risk = { measure, capital: problem.cells[0].capital, perClaim, deadline };
  const unit = measure === "time" ? 1 / (steadyValue(longRunRate(process)) as number) : 1;
  const inUnits = (penalty: Penalty): Penalty => ({
    ...penalty,
    value: unit * penalty.value,
    error: unit * penalty.error,
  });
  const marginal = lawOf(claimsOf(process));
  const [factor, chance] = [hiddenFactorOf(process.dependence), sharedChanceOf(process.dependence)];
  if (isConstant(marginal) || (!factor && chance === undefined))
    return inUnits(ultimatePenalty(risk, sizesOf(marginal), (value) => tolerance * value));

  const given: Given = (claims, allowed) => {
    checkDeadline(deadline);
    // Claims this small never ruin, unless there is no premium, and then they are not averaged.
    if (!(claims.mean > 1e-100 * perClaim)) return zeros(1);
    const { value, error } = ultimatePenalty(risk, claims, (size) =>
      Math.max(allowed, 0.1 * tolerance * size),
    );
    return { values: Float64Array.of(value), errors: Float64Array.of(error), exact: false };
  };
  const tail = negligibleTail([marginal], TAIL_CLAIMS, tolerance * ruin);
  let best: Penalty = { value: 0, error: Infinity };
  let allowed = ROUGH * ruin * (measure === "time" ? 1 : marginal.mean);
  for (let attempt = 0; attempt < 3 && !(best.error <= tolerance * best.value); attempt++) {
    const sum = unlessOutOfTime(() =>
      factor
        ? overFactor(marginal, factor, perClaim, given, tail.mass, allowed)
        : overSharedSize(claimsOf(process), chance as number, perClaim, given, tail.mass, allowed),
    );
    if (!sum) return inUnits({ ...best, stop: OUT_OF_TIME });
    const [value] = sum.values;
    best = {
      value,
      error: sum.errors[0] + (measure === "time" ? (tail.mass * TAIL_CLAIMS * value) / ruin : tail.penalty),
    };
    allowed = 0.6 * tolerance * value;
  }
  return inUnits(best);
}

/** Along each line of the factor, the penalty has a kink where the net profit ends. */
function overFactor(
  marginal: Law,
  factor: HiddenFactor,
  perClaim: number,
  given: Given,
  negligible: number,
  allowed: number,
): Values {
  const lawAt = lawsGiven(factor, marginal);
  const unit = marginal.upperQuantile(marginal.survival(0) / 2);
  const alongLine = (line: FactorLine, tolerance: number): Values => {
    const { from, to, density } = line.spread(negligible);
    const claimsAt = (x: number): Sizes => integratedSizes(lawAt(line.at(x)), unit);
    const loss = (x: number): number => Math.log(claimsAt(x).mean / perClaim) || 0;
    const { edges } = breakEvenPoints(line, from, to, loss);
    const valuesAt = (x: number, share: number): Values => given(claimsAt(x), share * tolerance);
    return (line.isCount ? overCounts : overLine)(
      { from, to, edges, jumps: [], density, valuesAt },
      Float64Array.of(tolerance),
    );
  };

  const known = new Map<string, Values>();
  const sums: number[] = [];
  for (let level = 0; ; level++) {
    const lines = factor.lines(level, negligible);
    const isSound = linesGiveBackMarginal(factor, lines, negligible);
    if (!isSound && (lines.length === 1 || level === MOST_LEVELS))
      return { ...zeros(1), errors: Float64Array.of(Infinity) };
    if (lines.length === 1) return alongLine(lines[0], allowed);
    const total = zeros(1);
    for (const line of lines) {
      const key = String(line.at(0));
      known.set(
        key,
        known.get(key) ?? alongLine(line, 0.3 * allowed * (1 + 1 / (line.weight * lines.length))),
      );
      addWeighted(total, known.get(key) as Values, line.weight);
    }
    if (sums.push(total.values[0]) < 3 || !isSound) continue;
    const across = stepError(sums);
    total.errors[0] += across;
    if (across <= 0.4 * allowed || level === MOST_LEVELS) return total;
  }
}

/** The size that is shared with the given chance, at which the net profit ends. */
export function breakEvenSize(marginal: Law, chance: number, perClaim: number): number {
  return (perClaim - (chance === 1 ? 0 : (1 - chance) * marginal.mean)) / chance;
}

function overSharedSize(
  claims: Distribution,
  chance: number,
  perClaim: number,
  given: Given,
  negligible: number,
  allowed: number,
): Values {
  const marginal = lawOf(claims);
  const at = (size: number, share: number): Values => {
    const shared = { kind: "constant", x: size } as const;
    const mixed = { kind: "mixture", weights: [chance, 1 - chance], parts: [shared, claims] } as const;
    return given(sizesOf(lawOf(chance === 1 ? shared : mixed)), share * allowed);
  };
  const atoms = marginal.atoms(marginal.upperQuantile(negligible));
  if (marginal.atomicMass === 1 && atoms.length <= MOST_ATOMS) {
    const total = zeros(1);
    for (const { value, mass } of atoms) addWeighted(total, at(value, 0.5), mass);
    return total;
  }
  // The variable is -log P(X > size), which is exponential whatever the law.
  const depthOf = (size: number): number => (size < 0 ? 0 : -Math.log(marginal.survival(size)));
  const sizes = atoms.length <= MOST_ATOMS ? atoms.flatMap(({ value }) => [justUnder(value), value]) : [];
  return overLine(
    {
      from: 0,
      to: -Math.log(negligible),
      edges: [depthOf(breakEvenSize(marginal, chance, perClaim))],
      jumps: [...sizes, ...marginal.kinks].map(depthOf),
      density: (depth) => Math.exp(-depth),
      mass: (from, to) => -Math.exp(-from) * Math.expm1(from - to),
      valuesAt: (depth, share) => at(marginal.upperQuantile(Math.exp(-depth)), share),
    },
    Float64Array.of(allowed),
  );
}
