// Ruin by a finite horizon as a function of the size x that claims share. It is a staircase, rounded where premium comes
// in, with a step wherever k x just exhausts the funds at a corner of h. Of n claims' steps, some 10 sqrt(n) matter.
import type { Estimate } from "../../answers/answer";
import { claimLawOf, justUnder, surely } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions";
import { firstIndex } from "../../numerics/lists";
import { gammaP, gammaQ, poissonMass } from "../../numerics/special";
import { arrivalChainOf, claimRates } from "../../process/arrival-chain";
import { claimsAt, poissonRate } from "../../process/claim-stream";
import { incomeOf } from "../../process/income";
import { largestFunds, longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { checkPace, simulatedError } from "../hand-over";
import { mostClaims, ruinByEqualClaims } from "./equal-claims";
import type { Step } from "./kronrod";
import { NodeCache, type IndependentEngine } from "./nodes";
import { integralOverSize, lawGivenSize, type SizeIntegrand } from "./shared-size";
import type { Averager } from "./tolerance";
import { leastOf, scaled, type Goal, type Values } from "./values";

/** Equal claims are quick to solve, and each size of a shock takes a whole grid. */
export const MOST_ATOMS = { comonotonic: 20_000, shocks: 200 };
/** Steps under this share of the tolerance are left to the rule. Together they cannot move it by more. */
const NEGLIGIBLE_STEP = 0.01;
const ROUNDING = 1e-16;
/** The first panels of an integral have at least so many sizes, and the time of a few of those forecasts the rest. */
const [FEWEST_SIZES, FIRST_SIZES] = [45, 4];
/**
 * A size that happens to lie beside a capital or a kink can cost more than all the others. Each of a few such may take
 * a share of the tolerance: together half of what the values and the rule leave over.
 */
const [HARD_SIZE_SHARE, MOST_HARD_SIZES] = [0.02, 10];

/** `chance` is that of a claim having the shared size. */
export function averageOverSize(
  problem: RuinProblem,
  marginal: Law,
  chance: number,
  { solve, isGridFixed }: IndependentEngine,
): Averager {
  const { process } = problem;
  const { arrivals } = process;
  // All sizes over the funds are alike: the first such claim is ruin.
  const funds = largestFunds(problem) * (1 + 1e-9);
  const cache = new NodeCache(problem);
  // Only the lattice is exact, which a sum over atoms should be, whatever was asked for.
  const isExactSum = chance === 1 && marginal.atomicMass === 1;
  const solveAt = (size: number, part: RuinProblem): Estimate[] => {
    const law = lawGivenSize(claimsAt(process, 0), chance, size);
    if (chance < 1) return solve(part, surely(claimLawOf(law, marginal)));
    const equal = surely(claimLawOf(law));
    return solveEqualClaims(part, size, isGridFixed || isExactSum, (cut) => solve(cut, equal));
  };
  const threshold = arrivals.kind === "after_claim" ? arrivals.threshold : undefined;

  const start = Date.now();
  let [solved, isOnTrial] = [0, true];
  const fewestSizes =
    marginal.atomicMass === 1 ? Math.min(FEWEST_SIZES, marginal.atoms(funds).length) : FEWEST_SIZES;
  const solveInTime = (size: number, part: RuinProblem): Estimate[] => {
    const spent = Date.now() - start;
    if (isOnTrial && solved > FIRST_SIZES) checkPace(problem, spent, spent * (fewestSizes / solved - 1));
    solved++;
    return solveAt(size, part);
  };

  return function* (goal) {
    const aims = isExactSum ? goal.tolerances.map((aim) => Math.min(aim, ROUNDING)) : goal.tolerances;
    let hardSizes = 0;
    const valuesAt = (size: number, share: number, weight?: number): Values =>
      cache.get(size, scaled(aims, share), (part) => {
        if (!weight || hardSizes >= MOST_HARD_SIZES) return solveInTime(size, part);
        const leeway = (HARD_SIZE_SHARE * leastOf(aims)) / weight;
        const cells = part.cells.map((cell) => Object.assign({}, cell, { leeway }));
        const estimates = solveInTime(size, { ...part, cells });
        if (estimates.some(({ error }, i) => (error ?? 1) > (cells[i].tolerance as number))) hardSizes++;
        return estimates;
      });
    const integrand: SizeIntegrand = {
      valuesAt,
      alike: { over: funds, values: () => valuesAt(2 * funds || 1, 0.1) },
      hasFewAtoms: () => marginal.atoms(funds).length <= MOST_ATOMS[chance === 1 ? "comonotonic" : "shocks"],
      jumps: typeof threshold === "number" ? [justUnder(threshold)] : [],
      staircase: () => staircaseOf(problem, chance, goal),
    };
    for (const total of integralOverSize(marginal, integrand, goal)) {
      isOnTrial &&= total.errors.some(
        (error, i) => error > simulatedError(problem.accuracy, total.values[i]),
      );
      if (!isOnTrial) cache.deadline = problem.overtime ?? problem.deadline;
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
  if (size === 0) return solve(problem);
  const income = incomeOf(problem.process, longestHorizon(problem));
  return problem.cells.map((cell) => {
    const bySeal = needsLattice ? undefined : ruinByEqualClaims(problem, cell, size);
    if (bySeal) return bySeal;
    const neglected = (cell.tolerance ?? ROUNDING) / 100;
    const covered = (mostClaims(rateRange(problem)[1] * cell.horizon, neglected) + 1) * size - cell.capital;
    const end = Math.min(cell.horizon, covered <= 0 ? 0 : income.timeToReach(covered));
    const [estimate] = solve({ ...problem, cells: [{ ...cell, horizon: end }] });
    return estimate.error === null ? estimate : { ...estimate, error: estimate.error + neglected };
  });
}

/** For steady arrivals. */
export function staircaseOf(
  problem: RuinProblem,
  chance: number,
  goal: Goal,
): { steps: Step[]; stepsJump: boolean } {
  return {
    steps: stepsOf(problem, chance, NEGLIGIBLE_STEP * leastOf(goal.tolerances)),
    stepsJump: incomeOf(problem.process, longestHorizon(problem)).pieces.every(
      ({ shape }) => shape === "flat",
    ),
  };
}

/** Those over `negligible`. Ruin jumps by at most the chance of exactly k claims, all of the shared size. */
function stepsOf(problem: RuinProblem, chance: number, negligible: number): Step[] {
  const [slowest, fastest] = rateRange(problem);
  const corners = problem.cells.flatMap(({ capital, horizon }) =>
    incomeOf(problem.process, horizon).pieces.map(({ end, to }) => ({ time: end, funds: capital + to })),
  );
  return corners.flatMap(({ time, funds }) => {
    const [least, most] = [fewestClaims(slowest * time, negligible), mostClaims(fastest * time, negligible)];
    const steps: Step[] = [];
    for (let count = Math.max(1, least); count <= most && chance ** count > negligible; count++) {
      // Under a chain, the count lies between those of two Poisson processes.
      const mass =
        slowest === fastest
          ? poissonMass(count, fastest * time)
          : Math.min(gammaP(count, fastest * time), gammaQ(count + 1, slowest * time));
      steps.push({ at: funds / count, height: mass * chance ** count });
    }
    return steps;
  });
}

/** Claims come no slower and no faster than those of Poisson processes with these rates. */
function rateRange({ process }: RuinProblem): [slowest: number, fastest: number] {
  const chain = arrivalChainOf(process);
  const rates = chain ? claimRates(chain) : [poissonRate(process) as number];
  return [Math.min(...rates), Math.max(...rates)];
}

function fewestClaims(expected: number, chance: number): number {
  return firstIndex(Math.min(2 ** 30, Math.floor(expected)), (count) => gammaQ(count + 1, expected) > chance);
}
