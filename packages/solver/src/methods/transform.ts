// The default for large books: the transform engine for independent claims, inside the average over a copula's factor.
// See engines/transform and engines/average.
import { noValue, type Estimate } from "../answers/answer";
import { averageOverDependence } from "../engines/average";
import { typicalLaw } from "../engines/average/varying";
import { guarded } from "../engines/grid/limits";
import { NOT_SMOOTH, solveByTransform } from "../engines/transform";
import { deficitByTransform } from "../engines/transform/deficit";
import { isIndependent } from "../laws/dependence";
import { expectedCount } from "../process/claim-stream";
import { ANY_SIZES, finite } from "../process/forms";
import { incomeOf } from "../process/income";
import { largestFunds, longestHorizon, type RuinProblem } from "../process/ruin-problem";
import { meansByPenalty } from "./grid-means";
import { inOneTask, type Method } from "./method";

export interface Transform {
  readonly kind: "transform";
}

/** With fewer claims than this, the lattice is as quick, and kinks trouble it less. */
const MANY_CLAIMS = { independent: 40, dependent: 40 };
/** The lattice would have to resolve each of so many observed sizes. */
const MANY_SIZES = 200;
/** The squares of amounts and rates, and of their inverses, must fit in a double. */
const EXTREME = 1e60;
/** Beyond this, the rounding of the expected claims is no longer small beside their spread. */
const MOST_CLAIMS = 1e12;

export const transform: Method<Transform> = {
  name: "transform",
  category: "method",
  doc:
    "Inverts the Laplace transform of ruin in capital and time. Its cost does not grow with the number of claims, so it " +
    "suits large books. It needs a smooth answer, and says so where a few claims of set sizes leave it rough.",
  example: "transform",
  parameters: [],
  whyChosen: "its cost does not grow with the number of claims",
  suits,
  isQuick: true,
  takes: [finite("constantPremium", "poisson", ANY_SIZES, "independent", "factorCopula")],
  limit,
  means: meansByPenalty({
    takes: { time: [], deficit: [finite("constantPremium", "poisson", ANY_SIZES, "independent")] },
    limit: (problem) =>
      incomeOf(problem.process, longestHorizon(problem)).at(longestHorizon(problem)) > 0
        ? undefined
        : "there is no premium",
    penalty: (problem, _, tolerance, ruin) =>
      deficitByTransform(problem, typicalLaw(problem), tolerance, ruin),
  }),
  ...inOneTask<Transform>((problem) => guarded(problem, () => compute(problem))),
};

function claimCount(problem: RuinProblem): number {
  const horizon = longestHorizon(problem);
  return expectedCount(problem.process, horizon)(horizon);
}

function suits(problem: RuinProblem): boolean {
  const count = claimCount(problem);
  if (!isIndependent(problem.process.dependence)) return count >= MANY_CLAIMS.dependent;
  if (count >= MANY_CLAIMS.independent) return true;
  const { claims } = problem.process;
  return claims.kind === "empirical" && claims.data.length >= MANY_SIZES;
}

function limit(problem: RuinProblem): string | undefined {
  if (claimCount(problem) > MOST_CLAIMS) return "over a million million claims are expected";
  const amounts = [largestFunds(problem), ...problem.cells.map(({ horizon }) => horizon)];
  const isExtreme = amounts.some((amount) => amount > EXTREME || (amount > 0 && amount < 1 / EXTREME));
  return isExtreme ? "the funds or the horizon are over 1e60, or under 1e-60" : undefined;
}

/** Unwinds an average of which too many nodes are rough. */
class TooRough extends Error {}

/** A rough node is the dearest kind. A few may be light enough not to matter, but more mean that the lattice is needed. */
const MOST_ROUGH_NODES = 3;
/** A node is asked for a fiftieth of the tolerance. */
const ROUGH = 50;

function compute(problem: RuinProblem): Estimate[] {
  let roughNodes = 0;
  try {
    return averageOverDependence(problem, {
      solve(part, { shape }) {
        const estimates = solveByTransform(part, shape);
        const isRough = ({ error }: Estimate, i: number): boolean =>
          (error ?? 1) > ROUGH * (part.cells[i].tolerance ?? 1);
        if (estimates.some(isRough) && ++roughNodes > MOST_ROUGH_NODES) throw new TooRough();
        return estimates;
      },
      isGridless: true,
    });
  } catch (error) {
    if (error instanceof TooRough) return problem.cells.map(() => noValue(NOT_SMOOTH));
    throw error;
  }
}
