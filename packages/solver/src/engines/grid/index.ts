// The grid engine: ruin within a finite horizon, for any claims and any income h(t), under Poisson arrivals or
// phase-type waits. The claims are independent, or a mixture of laws under each of which they are. For an infinite
// horizon, see ../ladder.
//
// The claims go on the multiples of a span d, with their mean kept. A step is the time in which h rises by d. With f the
// law of a step's total, the chance of surviving k more steps from a surplus of j spans follows
//
//   S(k + 1, j) = sum over i <= j of f(i) S(k, j + 1 - i),   S(0, j) = 1
//
// (De Vylder and Goovaerts, 1988; Lefèvre and Loisel, 2007, section 2). It is run in Fourier space, and the
// result is extrapolated to d = 0.
//
// A cell is one capital and horizon. A profile is S, or 1 - S, at every surplus. A pass takes a profile from the horizon
// back to time 0 on one grid. Its noise, from rounding and wrap-around, is a share of its ceiling, a bound on the values.
// A tilt weights entry j by exp(tilt j), which lowers the ceiling where the values are small, and so keeps their digits.
//
// How a Clayton model gets its answer and its error:
// 1. Given the copula's hidden factor, the claims are independent. ../average chooses nodes and weights for the factor by
//    trying rules on one coarse grid (refined/coarse.ts), and calls `solveIndependent` with that mixture of laws.
// 2. refined/layout.ts chooses the coarsest grid, and says which powers of d its error has.
// 3. On each grid, refined/pass.ts discretises each law, steps it back, and adds up the profiles by their weights.
//    At constant rates, all the laws go through WebAssembly together (`runTogether`).
//    refined/read-out.ts interpolates the sum at the capital.
// 4. numerics/refinement extrapolates those values. Its error is how far the limit still moves, plus what interpolation
//    and noise may cost, and it asks for finer grids until that is small enough.
// 5. A probability too small for the noise goes through 2 to 4 again under a tilt (attempt.ts).
// 6. ../average adds the error of its rule.
//
//   index.ts                  chooses between the next four
//   exact.ts, barrier.ts      claims on a lattice of their own, or on a span that the user fixed: no extrapolation
//   stray-claims.ts           the same where all but some very rare claims lie on one
//   few-sizes.ts              a few sizes with no common unit, followed total by total
//   refined/                  all other claims
//   bracket.ts                proved bounds, from claims rounded down and up
//   limited-total.ts          the mean of the total claims, each total capped
//   finite-penalty.ts, penalty-pass.ts   the expected deficit at ruin, or its time
//   discretise.ts, areas.ts, smooth-cells.ts   a law on a grid; shared-size.ts makes the mixture of a common shock on it
//   loose-kinks.ts            mends the cells around a jump of the density that no grid fits
//   steppers/                 the steps of each kind of arrivals; spectral/ does those of Poisson arrivals
//   blend.ts, tilt.ts         sums of profiles, and the best tilt for a cell
//   refine.ts, limits.ts      what the refiner is asked, and the largest grid; ../ladder shares both

import { noValue, type Estimate } from "../../answers/answer";
import type { ClaimLaw, ClaimMixture } from "../../laws/claim-law";
import { byGroup } from "../../numerics/by-group";
import { commonUnit } from "../../numerics/common-unit";
import { unlessOutOfTime } from "../../numerics/deadline";
import { arrivalChainOf } from "../../process/arrival-chain";
import { expectedCount, poissonRate } from "../../process/claim-stream";
import { incomeOf } from "../../process/income";
import { largestFunds, longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { withoutTrivialCells } from "../../process/trivial";
import type { CoarseSolver } from "../average/nodes";
import { discretise, roundClaims } from "./discretise";
import { solveOnLattice } from "./exact";
import { solveFewSizes, totalsWithin } from "./few-sizes";
import { MOST_POINTS } from "./limits";
import { solveByRefining } from "./refined";
import { coarseSolverOf } from "./refined/coarse";
import { lawsOverTime } from "./refined/roughness";
import { stepCost } from "./spectral/advance";
import { FADE } from "./spectral/run";

/** Claims are solved on their own lattice if that takes no more steps times frequencies than this, a few seconds. */
const MOST_EXACT_COST = 1e9;

/** Following each total takes a few seconds at these limits. */
const MOST_SIZES = 12;
const MOST_TOTALS = 30_000;

/** The `solve` of an `IndependentEngine`. With a `span`, the error is that of rounding alone. */
export function solveIndependent(whole: RuinProblem, mixture: ClaimMixture, span?: number): Estimate[] {
  const { rest, merge } = withoutTrivialCells(whole);
  return merge(rest ? solveWithClaims(rest, mixture, span) : []);
}

function solveWithClaims(problem: RuinProblem, mixture: ClaimMixture, span?: number): Estimate[] {
  if (span !== undefined)
    return solveOnLattice(problem, { span, mixture, tail: (law, count) => discretise(law, span, count) });
  const hasFunds = fundedIn(problem);
  return byGroup(problem.cells, hasFunds, (cells) => {
    const part = { ...problem, cells };
    if (
      !hasFunds(cells[0]) &&
      lawsOverTime(part, mixture.shape).some((law) => mixture.shape.at && law.survival(0) < 1)
    ) {
      return cells.map(() =>
        noValue("Without funds, the lattice cannot follow a chance of a claim of 0 that varies."),
      );
    }
    // Without funds, any claim above 0 is ruin, and so any lattice serves.
    const own = hasFunds(cells[0]) ? latticeOf(part, mixture.shape) : 1;
    if (own === undefined) return byFewSizes(part, mixture) ?? solveByRefining(part, mixture);
    // Only claims over the funds can lie off the lattice, and they must stay over them.
    return solveOnLattice(part, {
      span: own,
      mixture,
      tail: (law, count) => roundClaims(law, own, count, "up"),
    });
  });
}

/** Whether a cell has any capital, or any premium by its horizon. */
export function fundedIn(problem: RuinProblem): (cell: Cell) => boolean {
  const firstFunds = incomeOf(problem.process, longestHorizon(problem)).timeToExceed(0);
  return ({ capital, horizon }) => capital > 0 || firstFunds < horizon;
}

/** Undefined unless the claims are independent, and can make few enough totals for each to be followed. */
function byFewSizes(problem: RuinProblem, mixture: ClaimMixture): Estimate[] | undefined {
  const [law, rate] = [mixture.shape, poissonRate(problem.process)];
  if (law.atomicMass < 1 || law.at || rate === undefined || mixture.parts(Infinity).length > 1)
    return undefined;
  const funds = largestFunds(problem) * (1 + 1e-9);
  const atoms = law.atoms(funds).filter(({ value }) => value > 0);
  const sizes = atoms.map(({ value }) => value);
  const totals = sizes.length > MOST_SIZES ? Infinity : totalsWithin(sizes, funds);
  if (totals * Math.sqrt(problem.cells.length) > MOST_TOTALS) return undefined;
  const estimates = unlessOutOfTime(() => solveFewSizes(problem, atoms, law.survival(funds), rate));
  // A tiny probability of survival needs the lattice's tilt.
  return estimates?.every(({ converged }) => converged) ? estimates : undefined;
}

/** Undefined where some cells are solved on a lattice of their own, which is as quick as a coarse grid. */
export function coarseSolverFor(problem: RuinProblem, shape: ClaimLaw): CoarseSolver | undefined {
  const allHaveFunds = problem.cells.every(fundedIn(problem));
  return allHaveFunds && latticeOf(problem, shape) === undefined ? coarseSolverOf(problem, shape) : undefined;
}

/** The span of the claims' own lattice, if they have one that is coarse enough to use. Those over `largest` need not fit it. */
export function latticeOf(
  problem: RuinProblem,
  law: ClaimLaw,
  largest: number = Infinity,
): number | undefined {
  if (law.atomicMass < 1 || law.at) return undefined;
  const funds = largestFunds(problem);
  // Any claim over the funds is ruin, wherever it lies.
  const amounts = law.atoms(Math.min(largest, funds) * (1 + 1e-9)).map(({ value }) => value);
  const span = commonUnit(amounts, funds / MOST_POINTS);
  if (span === undefined) return amounts.some((amount) => amount > 0) ? undefined : 2 * funds;
  return funds / span <= MOST_POINTS && latticeCost(problem, span) <= MOST_EXACT_COST ? span : undefined;
}

/** About how many steps times frequencies a pass takes on a lattice of this span. */
export function latticeCost(problem: RuinProblem, span: number): number {
  const funds = largestFunds(problem);
  const horizon = longestHorizon(problem);
  const steps = incomeOf(problem.process, horizon).at(horizon) / span;
  const states = arrivalChainOf(problem.process)?.initial.length;
  const memory = states ? Infinity : (FADE * steps) / expectedCount(problem.process, horizon)(horizon);
  return stepCost(steps, funds / span - steps, memory) * (states ?? 1) ** 2;
}
