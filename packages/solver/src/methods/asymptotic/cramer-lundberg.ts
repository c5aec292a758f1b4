import { ladderOf } from "../../engines/ladder/phase-type";
import type { Law } from "../../laws/distributions";
import { abscissaOf, mgfOf } from "../../laws/distributions/integrated-mgf";
import { exitRate, factorise } from "../../laws/distributions/phase-chain";
import { sum } from "../../numerics/lists";
import { whyNoCoefficient } from "../../process/lundberg/equation";
import { adjustmentCoefficientOf } from "../../process/lundberg/root";
import { marginOf, randomWalkOf, type RandomWalk } from "../../process/random-walk";
import type { RuinProblem } from "../../process/ruin-problem";
import type { Formula } from "./formula";

/** A root that is nearer than this share to the abscissa leaves the constant without digits. */
const LEAST_GAP = 1e-7;

type Constant = (coefficient: number, deadline: number) => number;

/** margin / (M'(R) - premium / rate), where the divisor is R times the slope of remainder(r) / r. */
function poissonConstant(walk: RandomWalk, wait: Law): Constant {
  return (root) => {
    const { remainder } = mgfOf(walk.claims);
    const step =
      Math.min(root / (1 + root * walk.claims.upperQuantile(1e-16)), abscissaOf(walk.claims) - root) / 256;
    const slope = (h: number): number => {
      const [low, high] = [root - h, root + h];
      return (remainder(high).value / high - remainder(low).value / low) / (high - low);
    };
    return marginOf(walk, wait).value / ((root * (4 * slope(step) - slope(2 * step))) / 3);
  };
}

/** escape / (R E[L exp(RL)]), for the defective ladder height L. */
function phaseTypeConstant(walk: RandomWalk, wait: Law): Constant | undefined {
  const [claims, waits] = [walk.claims.phases?.(), wait.phases?.()];
  if (!claims || !waits) return undefined;
  return (root, deadline) => {
    const { initial, escape } = ladderOf(walk, claims, wait, waits, deadline);
    const solve = factorise(claims.rates, root);
    if (!solve) return NaN;
    const moments = solve(solve(claims.rates.map(exitRate)));
    return escape / (root * sum(initial.map((p, phase) => p * moments[phase])));
  };
}

/** The way to C, or why there is none. */
function constantOf({ process }: RuinProblem): Constant | string {
  const walk = whyNoCoefficient(process) ?? randomWalkOf(process);
  if (typeof walk === "string") return `C exp(-Ru) needs an adjustment coefficient, and ${walk}`;
  const { wait, claims } = walk;
  if (!wait) return "no claims come";
  if (wait.exponentialRate !== undefined) return poissonConstant(walk, wait);
  return (
    phaseTypeConstant(walk, wait) ??
    (claims.exponentialRate === undefined
      ? "with renewal arrivals, the C of C exp(-Ru) needs exponential claims, or phase-type claims and waits"
      : (root) => 1 - root * claims.mean)
  );
}

export const cramerLundberg: Formula = {
  name: "The Cramér-Lundberg formula C exp(-Ru)",
  obstacle(problem) {
    const constant = constantOf(problem);
    return typeof constant === "string" ? constant : undefined;
  },
  ruin(problem) {
    const [constantAt, walk] = [constantOf(problem), randomWalkOf(problem.process)];
    if (typeof constantAt === "string") return "The formula does not apply.";
    const { value: root, notes } = adjustmentCoefficientOf(problem.process);
    if (root === null) return notes.join(" ");
    const constant =
      root < (1 - LEAST_GAP) * abscissaOf(walk.claims) ? constantAt(root, problem.deadline) : NaN;
    if (!(constant >= 0)) {
      return "C cannot be computed: the adjustment coefficient is too near the point where E exp(rX) turns infinite.";
    }
    // Lundberg's inequality keeps C at or under 1, so more is rounding.
    return ({ capital }) => Math.min(1, constant) * Math.exp(-root * capital);
  },
};
