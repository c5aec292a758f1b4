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
import type { Sketcher } from "../average/nodes";
import { discretise, roundClaims } from "./discretise";
import { solveOnLattice } from "./exact";
import { solveFewSizes, totalsWithin } from "./few-sizes";
import { MOST_POINTS } from "./limits";
import { solveByRefining } from "./refined";
import { lawsOverTime } from "./refined/roughness";
import { sketcherOf } from "./refined/sketch";
import { stepCost } from "./spectral/advance";
import { FADE } from "./spectral/run";

/** Claims are solved on their own lattice if that takes no more steps times frequencies than this, a few seconds. */
const MOST_EXACT_COST = 1e9;

/** Following each total takes a few seconds at these limits. */
const MOST_SIZES = 12;
const MOST_TOTALS = 30_000;

/** The `IndependentSolver` of a finite horizon. With a `span`, the error is that of rounding alone. */
export function solveIndependent(whole: RuinProblem, mixture: ClaimMixture, span?: number): Estimate[] {
  const { rest, merge } = withoutTrivialCells(whole);
  return merge(rest ? solveWithClaims(rest, mixture, span) : []);
}

function solveWithClaims(problem: RuinProblem, mixture: ClaimMixture, span?: number): Estimate[] {
  if (span !== undefined)
    return solveOnLattice(problem, { span, mixture, tail: (law, count) => discretise(law, span, count) });
  const income = incomeOf(problem.process, longestHorizon(problem));
  const hasFunds = ({ capital, horizon }: Cell): boolean => capital > 0 || income.timeToExceed(0) < horizon;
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

/** Undefined unless the claims are independent, and can make few enough totals for each to be followed. */
function byFewSizes(problem: RuinProblem, mixture: ClaimMixture): Estimate[] | undefined {
  const [law, rate] = [mixture.shape, poissonRate(problem.process)];
  if (law.atomicMass < 1 || law.at || rate === undefined || mixture.parts(Infinity).length > 1)
    return undefined;
  const funds = largestFunds(problem) * (1 + 1e-9);
  const atoms = law.atoms(funds).filter(({ value }) => value > 0);
  const totals =
    atoms.length > MOST_SIZES
      ? Infinity
      : totalsWithin(
          atoms.map(({ value }) => value),
          funds,
        );
  if (totals * Math.sqrt(problem.cells.length) > MOST_TOTALS) return undefined;
  const estimates = unlessOutOfTime(() => solveFewSizes(problem, atoms, law.survival(funds), rate));
  // A tiny probability of survival needs the lattice's tilt.
  return estimates?.every(({ converged }) => converged) ? estimates : undefined;
}

/** Undefined where some cells are solved on a lattice of their own, which is as quick as any sketch. */
export function sketchIndependent(problem: RuinProblem, shape: ClaimLaw): Sketcher | undefined {
  const firstFunds = incomeOf(problem.process, longestHorizon(problem)).timeToExceed(0);
  const allHaveFunds = problem.cells.every(({ capital, horizon }) => capital > 0 || firstFunds < horizon);
  return allHaveFunds && latticeOf(problem, shape) === undefined ? sketcherOf(problem, shape) : undefined;
}

/** The span of the claims' own lattice, if they have one that is coarse enough to use. */
export function latticeOf(problem: RuinProblem, law: ClaimLaw): number | undefined {
  if (law.atomicMass < 1 || law.at) return undefined;
  const funds = largestFunds(problem);
  // Any claim over the funds is ruin, wherever it lies.
  const amounts = law.atoms(funds * (1 + 1e-9)).map(({ value }) => value);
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
