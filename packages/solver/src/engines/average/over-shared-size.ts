import type { Estimate } from "../../answers/answer";
import { claimLawOf, justUnder, surely } from "../../laws/claim-law";
import { lawOf } from "../../laws/distributions";
import type { Law } from "../../laws/distributions/law";
import { claimsAt } from "../../process/claim-stream";
import { incomeOf } from "../../process/income";
import { largestFunds, longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { ruinByEqualClaims } from "./equal-claims";
import { exhaustingSizes, mostClaims, rateRange } from "./exhausting-sizes";
import { addWeighted, NodeCache, zeros, type IndependentEngine, type Values } from "./nodes";
import { integrateInPanels, type Integrand } from "./panels";
import type { Averager } from "./tolerance";

/** Each atom gets a panel, and so an exact weight, up to so many. Beyond that they pass for a continuous law. */
const MOST_ATOMS = { comonotonic: 20_000, shocks: 200 };
/** Steps under this share of the tolerance are left to the rule. Together they cannot move it by more. */
const NEGLIGIBLE_STEP = 0.01;
const ROUNDING = 1e-16;

/**
 * Averages over the size that a claim shares with the given chance. The variable is -log P(X > size), which is
 * exponential whatever the law. The probability has a kink wherever a whole number of such claims just exhausts h.
 */
export function overSharedSize(
  problem: RuinProblem,
  marginal: Law,
  chance: number,
  { solve, isGridFixed }: IndependentEngine,
): Averager {
  const kind = chance === 1 ? "comonotonic" : "shocks";
  // All sizes over the funds are alike: the first such claim is ruin.
  const funds = largestFunds(problem) * (1 + 1e-9);
  const ruinous = 2 * funds || 1;
  const cache = new NodeCache(problem);
  const depthOf = (size: number): number => (size < 0 ? 0 : -Math.log(marginal.survival(size)));
  const atoms = marginal.atoms(funds);
  const sizes = [
    ...(atoms.length <= MOST_ATOMS[kind] ? atoms.flatMap(({ value }) => [justUnder(value), value]) : []),
    ...(marginal.atomicMass < 1 ? marginal.kinks : []),
  ];
  const { arrivals } = problem.process;
  if (arrivals.kind === "after_claim" && typeof arrivals.threshold === "number")
    sizes.push(justUnder(arrivals.threshold));
  // Only the lattice is exact, which a sum over atoms should be.
  const needsLattice = isGridFixed || marginal.atomicMass === 1;
  const solveAt = (size: number, cells: RuinProblem): Estimate[] => {
    const shared = { kind: "constant", x: size } as const;
    if (chance === 1)
      return solveEqualClaims(cells, size, needsLattice, (rest) =>
        solve(rest, surely(claimLawOf(lawOf(shared)))),
      );
    const mixed = lawOf({
      kind: "mixture",
      weights: [chance, 1 - chance],
      parts: [shared, claimsAt(problem.process, 0)],
    });
    return solve(cells, surely(claimLawOf(mixed, marginal)));
  };

  return function* (tolerances) {
    // A finite sum of exact terms should be exact, whatever was asked for.
    const aims =
      marginal.atomicMass === 1 ? tolerances.map((tolerance) => Math.min(tolerance, ROUNDING)) : tolerances;
    const at = (size: number, share: number): Values =>
      cache.get(
        size,
        (chance === 1 ? aims : tolerances).map((aim) => share * aim),
        (cells) => solveAt(size, cells),
      );
    const negligible = NEGLIGIBLE_STEP * tolerances.reduce((a, b) => Math.min(a, b));
    const hasPanelForEachAtom = marginal.atomicMass === 1 && atoms.length <= MOST_ATOMS[kind];
    const steps = hasPanelForEachAtom ? [] : exhaustingSizes(problem, chance, negligible);
    const integrand: Integrand = {
      steps: steps.map(({ size, height }) => ({ at: depthOf(size), height })).sort((a, b) => a.at - b.at),
      stepsJump: incomeOf(problem.process, longestHorizon(problem)).pieces.every(
        ({ shape }) => shape === "flat",
      ),
      valuesAt: (depth, share) => at(marginal.upperQuantile(Math.exp(-depth)), share),
      density: (depth) => Math.exp(-depth),
      mass: (from, to) => -Math.exp(-from) * Math.expm1(from - to),
    };
    const deepest = Math.min(depthOf(funds), -Math.log(aims.reduce((a, b) => Math.min(a, b)) / 50));
    const beyond = zeros(tolerances.length);
    addWeighted(beyond, at(ruinous, 0.1), Math.exp(-deepest));
    if (deepest < depthOf(funds)) beyond.errors.forEach((_, i) => (beyond.errors[i] += Math.exp(-deepest)));
    if (deepest === 0) return yield beyond;

    const cuts = [0, deepest];
    if (marginal.atomicMass < 1) for (let cut = 0.25; cut < deepest; cut += Math.min(cut, 4)) cuts.push(cut);
    const breaks = sizes.map(depthOf).filter((depth) => depth > 0 && depth < deepest);
    for (const total of integrateInPanels(integrand, cuts, breaks, tolerances)) {
      addWeighted(total, beyond, 1);
      yield total;
    }
  };
}

/** Once the funds cover all the claims that can be expected, nothing more happens. That keeps tiny sizes cheap. */
function solveEqualClaims(
  problem: RuinProblem,
  size: number,
  needsLattice: boolean,
  solve: (problem: RuinProblem) => Estimate[],
): Estimate[] {
  const horizon = longestHorizon(problem);
  if (horizon === Infinity || size === 0) return solve(problem);
  const income = incomeOf(problem.process, horizon);
  return problem.cells.map((cell: Cell) => {
    const bySeal = needsLattice ? undefined : ruinByEqualClaims(problem, cell, size);
    if (bySeal) return bySeal;
    const neglected = (cell.tolerance ?? ROUNDING) / 100;
    const covered = (mostClaims(rateRange(problem)[1] * cell.horizon, neglected) + 1) * size - cell.capital;
    const end = Math.min(cell.horizon, covered <= 0 ? 0 : income.timeToReach(covered));
    const [estimate] = solve({ ...problem, cells: [{ ...cell, horizon: end }] });
    return estimate.error === null ? estimate : { ...estimate, error: estimate.error + neglected };
  });
}
