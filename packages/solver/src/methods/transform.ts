// The default for large books: the transform engine for independent claims, inside the average over a copula's factor.
// See engines/transform and engines/average.
import { exactEstimate, noValue, type Estimate } from "../answers/answer";
import { guarded } from "../engines/grid/limits";
import { solveByTransform } from "../engines/transform";
import { deficitByTransform } from "../engines/transform/deficit";
import { averaged } from "../engines/transform/dependent";
import { limitedShare } from "../engines/transform/excess";
import { solveVarying, varyingObstacle, varyingPenalty, varyingShare } from "../engines/transform/varying";
import { isIndependent, sharedChanceOf } from "../laws/dependence";
import { observedSizes } from "../laws/distributions/empirical";
import { OUT_OF_TIME, unlessOutOfTime } from "../numerics/deadline";
import { expectedCount, steadyClaims } from "../process/claim-stream";
import { ANY_PREMIUM, ANY_SIZES, finite, fits } from "../process/forms";
import { expectedClaimsBy } from "../process/expected-claims";
import { dataDistributionsIn } from "../process/from-data";
import { incomeOf } from "../process/income";
import { inOperationalTime } from "../process/rewrites/change-clock";
import { largestFunds, longestHorizon, type RuinProblem } from "../process/ruin-problem";
import { meansByPenalty } from "./grid-means";
import { featuresIn, inOneTask, type Method } from "./method";

export interface Transform {
  readonly kind: "transform";
}

/** With fewer claims than this, the lattice is as quick, and kinks trouble it less. It shares work among a factor's nodes. */
const MANY_CLAIMS = { independent: 40, dependent: 100, inflated: 130, student: 500 };
/** The lattice would have to resolve each of so many observed sizes. */
const MANY_SIZES = 200;
/** The squares of amounts and rates, and of their inverses, must fit in a double. */
const EXTREME = 1e60;
/** Beyond this, the rounding of the expected claims is no longer small beside their spread. */
const MOST_CLAIMS = 1e12;
/** The mean of a retained or a truncated claim is an integral, as is that over time, right to this share. */
const MEAN_ROUNDING = 1e-11;

const STEADY = finite("constantPremium", "poisson", ANY_SIZES, "independent", "factorCopula");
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
  takes: [VARYING, finite(STEADY, "sharedSize")],
  limit,
  means: meansByPenalty({
    takes: { time: [VARYING], deficit: [VARYING] },
    limit(problem, measure) {
      if (!isSteady(problem)) return varyingObstacle(problem, true);
      if (measure === "time")
        return isIndependent(problem.process.dependence)
          ? "a steady book's is an integral of its probabilities"
          : varyingObstacle(problem, true);
      const horizon = longestHorizon(problem);
      return incomeOf(problem.process, horizon).at(horizon) > 0 ? undefined : "there is no premium";
    },
    penalty: (problem, measure, tolerance, ruin) =>
      measure === "deficit" && isSteady(problem)
        ? deficitByTransform(problem, tolerance, ruin)
        : varyingPenalty(problem, measure, tolerance, ruin),
  }),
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
  return fits([finite(STEADY, "sharedSize")], featuresIn(problem));
}

function claimCount(problem: RuinProblem): number {
  const horizon = longestHorizon(problem);
  return expectedCount(problem.process, horizon)(horizon);
}

function suits(problem: RuinProblem): boolean {
  const count = claimCount(problem);
  const { dependence } = problem.process;
  if (dependence?.kind === "student") return count >= MANY_CLAIMS.student;
  if (!isIndependent(dependence))
    return (
      count >=
      MANY_CLAIMS[
        isSteady(problem) ? "dependent" : steadyClaims(problem.process) ? "independent" : "inflated"
      ]
    );
  if (count >= MANY_CLAIMS.independent) return true;
  return dataDistributionsIn(problem.process.claims).some(
    (spec) => spec.kind === "empirical" && observedSizes(spec).length >= MANY_SIZES,
  );
}

function limit(problem: RuinProblem): string | undefined {
  if (claimCount(problem) > MOST_CLAIMS) return "over a million million claims are expected";
  if (sharedChanceOf(problem.process.dependence) === 1) return "the claims all have one size";
  const longest = longestHorizon(problem);
  const income = incomeOf(problem.process, longest).at(longest);
  const amounts = [largestFunds(problem), income, ...problem.cells.map(({ horizon }) => horizon)];
  const isExtreme = amounts.some((amount) => amount > EXTREME || (amount > 0 && amount < 1 / EXTREME));
  if (isExtreme) return "the funds, the premium or the horizon are over 1e60, or under 1e-60";
  return isSteady(problem) ? undefined : varyingObstacle(problem);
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
