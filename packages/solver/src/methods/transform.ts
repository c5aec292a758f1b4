// The default for large books: the transform engine for independent claims, inside the average over a copula's factor.
// See engines/transform and engines/average.
import { exactEstimate, noValue, type Estimate } from "../answers/answer";
import type { Measure } from "../answers/mean";
import type { MeanParts } from "../engines/average/mean";
import { hasSmoothShock } from "../engines/average/variable";
import { independentLaw } from "../engines/average/varying";
import { latticeCost, latticeOf } from "../engines/grid";
import { guarded } from "../engines/grid/limits";
import { NOT_SMOOTH, solveByTransform } from "../engines/transform";
import { averaged, hasGrid } from "../engines/transform/dependent";
import { limitedShare } from "../engines/transform/excess";
import { steadyMean } from "../engines/transform/mean";
import {
  solveVarying,
  startsWithoutFunds,
  varyingObstacle,
  varyingShare,
} from "../engines/transform/varying";
import { varyingMean } from "../engines/transform/varying/mean";
import { hiddenFactorOf, isIndependent, sharedChanceOf } from "../laws/dependence";
import { observedSizes } from "../laws/distributions/empirical";
import { ifAtomsFit } from "../laws/distributions/law";
import { OUT_OF_TIME, unlessOutOfTime } from "../numerics/deadline";
import { expectedCount, steadyClaims } from "../process/claim-stream";
import { ANY_PREMIUM, ANY_SIZES, finite, fits, MIXED_INDEPENDENT } from "../process/forms";
import { expectedClaimsBy } from "../process/expected-claims";
import { dataDistributionsIn } from "../process/from-data";
import { incomeOf } from "../process/income";
import { inOperationalTime } from "../process/rewrites/change-clock";
import { largestFunds, longestHorizon, type RuinProblem } from "../process/ruin-problem";
import { extremeLaws } from "../process/tails";
import { meanParts, meansInOneTask, type MeanTask } from "./mean-tasks";
import { featuresIn, inOneTask, type Method } from "./method";

export interface Transform {
  readonly kind: "transform";
}

/** With fewer claims than this, the lattice is as quick, and kinks trouble it less. It shares work among a factor's nodes. */
const MANY_CLAIMS = { independent: 40, dependent: 100, dependentAndVarying: 40, studentAndVarying: 500 };
/** With fewer claims, even a smooth law leaves kinks in a mean. A shared size takes more to smooth, and atoms more again. */
const FOR_A_MEAN = { usual: 2, shock: 12, atoms: 40 };
/** The lattice would have to resolve each of so many observed sizes. */
const MANY_SIZES = 200;
/** Steps times frequencies, at which the lattice is exact at all the nodes of a factor within about a second. */
const QUICK_LATTICE = 1e6;
/** The squares of amounts and rates, and of their inverses, must fit in a double. */
const EXTREME = 1e60;
/** Beyond this, the rounding of the expected claims is no longer small beside their spread. */
const MOST_CLAIMS = 1e12;
/** The mean of a retained or a truncated claim is an integral, as is that over time, right to this share. */
const MEAN_ROUNDING = 1e-11;

const STEADY = finite("constantPremium", "poisson", ANY_SIZES, MIXED_INDEPENDENT);
const VARYING = finite(STEADY, ANY_PREMIUM, "varyingRate", "varyingClaims");

export const transform: Method<Transform> = {
  name: "transform",
  category: "method",
  doc:
    "Inverts the Laplace transform of ruin, also for a book that varies in time. Its cost does not grow with the number of claims, so it " +
    "suits large books. It needs a smooth answer, and says so where a few claims of set sizes leave it rough.",
  example: "transform",
  parameters: [],
  whyChosen: "its cost does not grow with the number of claims",
  suits,
  isQuick: true,
  takes: [VARYING],
  limit,
  means: {
    takes: { time: [VARYING], deficit: [VARYING] },
    limit: meanLimit,
    suits: suitsMean,
    steps: meansInOneTask,
    work: (input) => meanOf(input as MeanTask),
  },
  excess: {
    *steps(problem, spec, allowed) {
      const input: ExcessTask = { problem: inOperationalTime(problem), tolerance: allowed(0) };
      const [excess] = yield { tasks: [{ method: `${spec.kind}.excess`, input }] };
      return excess as Estimate;
    },
    work: (input) => excessOf(input as ExcessTask),
  },
  ...inOneTask<Transform>((problem) => guarded(problem, () => compute(problem))),
};

function isSteady(problem: RuinProblem): boolean {
  return fits([STEADY], featuresIn(problem));
}

function claimCount(problem: RuinProblem): number {
  const horizon = longestHorizon(problem);
  return expectedCount(problem.process, horizon)(horizon);
}

/** The number of claims from which it is quicker than the lattice. */
function manyClaims(problem: RuinProblem): number {
  const { process } = problem;
  if (isIndependent(process.dependence)) return MANY_CLAIMS.independent;
  if (isSteady(problem)) return MANY_CLAIMS.dependent;
  return process.dependence?.kind === "student"
    ? MANY_CLAIMS.studentAndVarying
    : MANY_CLAIMS.dependentAndVarying;
}

function hasManySizes({ process }: RuinProblem): boolean {
  return dataDistributionsIn(process.claims).some(
    (spec) => spec.kind === "empirical" && observedSizes(spec).length >= MANY_SIZES,
  );
}

function hasManyClaims(problem: RuinProblem): boolean {
  if (claimCount(problem) >= manyClaims(problem)) return true;
  return isIndependent(problem.process.dependence) && hasManySizes(problem);
}

/** At some values of a factor, claims on a lattice are nearly all of one size, and their ripples defeat the series. */
function suits(problem: RuinProblem): boolean {
  if (!hasManyClaims(problem)) return false;
  if (!hiddenFactorOf(problem.process.dependence)) return true;
  const span = ifAtomsFit(() => latticeOf(problem, independentLaw(problem)), undefined);
  return span === undefined || latticeCost(problem, span) > QUICK_LATTICE;
}

/**
 * The lattice is far slower at a mean than at a probability, unless the book is steady and has no hidden variable. But
 * atoms among few claims leave kinks that only it resolves.
 */
function suitsMean(asked: RuinProblem, measure: Measure): boolean {
  const problem = measure === "time" ? asked : inOperationalTime(asked);
  const { process } = problem;
  if (hasManyClaims(problem)) return true;
  const fewest = sharedChanceOf(process.dependence) === undefined ? FOR_A_MEAN.usual : FOR_A_MEAN.shock;
  if (process.dependence?.kind === "student" || claimCount(problem) < fewest) return false;
  const isSmooth = extremeLaws(process, longestHorizon(problem)).every(({ atomicMass }) => atomicMass === 0);
  if (!isSmooth) return claimCount(problem) >= FOR_A_MEAN.atoms;
  return !(isSteady(problem) && isIndependent(process.dependence));
}

function meanLimit(problem: RuinProblem, measure: Measure): string | undefined {
  const horizon = longestHorizon(problem);
  if (!(incomeOf(problem.process, horizon).at(horizon) > 0)) return "there is no premium";
  if (!isSteady(problem))
    return (
      varyingObstacle(problem) ??
      (startsWithoutFunds(problem) ? "claims can come before any funds" : undefined)
    );
  const isIntegral = measure === "time" && isIndependent(problem.process.dependence);
  return isIntegral ? "a steady book's is an integral of its probabilities" : undefined;
}

function meanOf(task: MeanTask): MeanParts {
  const { problem, measure } = task;
  const solveFor: typeof varyingMean = isSteady(problem) ? steadyMean : varyingMean;
  return meanParts(task, {
    solve: (...asked) => solveFor(problem, measure, ...asked),
    shortfall: NOT_SMOOTH,
    handsOver: hasGrid(problem),
  });
}

function limit(problem: RuinProblem): string | undefined {
  if (claimCount(problem) > MOST_CLAIMS) return "over a million million claims are expected";
  if (sharedChanceOf(problem.process.dependence) === 1) return "the claims all have one size";
  const longest = longestHorizon(problem);
  const income = incomeOf(problem.process, longest).at(longest);
  const amounts = [largestFunds(problem), income, ...problem.cells.map(({ horizon }) => horizon)];
  const isExtreme = amounts.some((amount) => amount > EXTREME || (amount > 0 && amount < 1 / EXTREME));
  if (isExtreme) return "the funds, the premium or the horizon are over 1e60, or under 1e-60";
  if (longest === 0 || isSteady(problem)) return undefined;
  const isShocked = sharedChanceOf(problem.process.dependence) !== undefined;
  if (isShocked && !steadyClaims(problem.process) && !hasSmoothShock(problem))
    return "claims of set sizes that vary in time share a size";
  return varyingObstacle(problem);
}

function compute(problem: RuinProblem): Estimate[] {
  return averaged(problem, isSteady(problem) ? solveByTransform : solveVarying);
}

interface ExcessTask {
  readonly problem: RuinProblem;
  readonly tolerance: number;
}

function excessOf({ problem, tolerance }: ExcessTask): Estimate {
  const [cell] = problem.cells;
  const mean = expectedClaimsBy(problem.process, cell.horizon).at(cell.horizon);
  const rounding = MEAN_ROUNDING * mean;
  if (cell.capital === 0) return exactEstimate(mean, rounding);
  const asked = { ...problem, cells: [{ ...cell, tolerance: tolerance / cell.capital }] };
  const shareOf = isSteady(problem) ? limitedShare : varyingShare;
  const solve = (): Estimate[] => averaged(asked, (part, law) => [shareOf(part, law)]);
  const [share] = guarded(problem, () => unlessOutOfTime(solve) ?? [noValue(OUT_OF_TIME)]);
  if (share.value === null || share.error === null) return share;
  const error = cell.capital * share.error + rounding;
  return {
    ...share,
    value: Math.max(0, mean - cell.capital * share.value),
    error,
    converged: error <= tolerance,
  };
}
