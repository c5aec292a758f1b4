// The means given ruin for Poisson claims of set sizes, which leave steps that no grid or series follows. The law of the
// survivors' total is walked forward in time, and the chance of ruin, its time and the deficit are added up on the way.
// Nothing is extrapolated. The error is the chance that is dropped from the tails, which is counted, and rounding.
//
//   on-lattice.ts   sizes with a common unit; claims-in-a-row.ts has its tables
//   few-sizes.ts    a few sizes without one
//   steps.ts        what the two share
import type { Measure } from "../../answers/mean";
import type { ClaimLaw } from "../../laws/claim-law";
import { hiddenFactorOf, isIndependent, sharedChanceOf } from "../../laws/dependence";
import { TooManyAtoms, type Atom, type Law } from "../../laws/distributions/law";
import { commonUnit } from "../../numerics/common-unit";
import { sum } from "../../numerics/lists";
import type { Integral } from "../../numerics/quadrature";
import { expectedCount, poissonRate, steadyClaims } from "../../process/claim-stream";
import { incomeOf } from "../../process/income";
import { largestFunds, type RuinProblem } from "../../process/ruin-problem";
import { mostClaims } from "../average/equal-claims";
import { typicalLaw } from "../average/varying";
import { totalsWithin } from "../grid/few-sizes";
import { sizesGiven } from "../ladder/sizes";
import { walkFewSizes } from "./few-sizes";
import { walkOnLattice } from "./on-lattice";
import { MOST_CLAIMS_IN_A_STEP, ROUNDING } from "./steps";

/** The tables for so many spans take up to 40 MB, and so do the lists of so many totals of so many sizes. */
const [MOST_SPANS, MOST_TOTALS, MOST_SIZES] = [2 ** 16, 400_000, 12];
/** The steps times the spans in each: a second or two. */
const MOST_WORK = 6e8;
/** However few its spans, a step costs as much as this many. Off a lattice, a total costs as much as so many for each size. */
const [STEP_OVERHEAD, TOTAL_COST] = [500, 4];
/** An average over each kind of hidden variable takes about so many walks. */
const WALKS = { factor: 60, student: 2000, size: 2000 };
/** The totals that matter lie within so many standard deviations of each other. */
const DEVIATIONS = 14;
/** The share of the tolerance for each of the ways in which paths are dropped. */
const DROPPED_SHARE = 0.005;

/** Whether a problem with one cell and Poisson arrivals can be walked in good time. */
export function canWalk(problem: RuinProblem): boolean {
  const { process, cells } = problem;
  if (!(largestFunds(problem) > 0 && steadyClaims(process))) return false;
  const law = typicalLaw(problem);
  if (law.atomicMass < 1) {
    const count = expectedCount(process, cells[0].horizon)(cells[0].horizon);
    return (
      sharedChanceOf(process.dependence) === 1 && WALKS.size * 2 * count * (STEP_OVERHEAD + count) < MOST_WORK
    );
  }
  try {
    return walksFor(problem, law) * planOf(problem, law).work < MOST_WORK;
  } catch (error) {
    if (error instanceof TooManyAtoms) return false;
    throw error;
  }
}

function walksFor(problem: RuinProblem, law: Law): number {
  const { dependence } = problem.process;
  if (isIndependent(dependence)) return 1;
  if (hiddenFactorOf(dependence)) return dependence?.kind === "student" ? WALKS.student : WALKS.factor;
  // The average over a shared size takes its atoms beyond the funds too.
  return law.atoms(law.upperQuantile(Number.EPSILON)).length;
}

function aboveZero(atoms: readonly Atom[]): Atom[] {
  return atoms.filter(({ value, mass }) => value > 0 && mass > 0);
}

/** The work of one walk for a law of atoms, and its span if it is to be on a lattice. */
function planOf(problem: RuinProblem, law: Law): { work: number; span?: number } {
  const { process, cells } = problem;
  const [funds, { horizon }] = [largestFunds(problem), cells[0]];
  const [count, { pieces }] = [expectedCount(process, horizon)(horizon), incomeOf(process, horizon)];
  // Claims over the funds are ruin wherever they lie.
  const atoms = aboveZero(law.atoms(funds * (1 + 1e-9)));
  const sizes = atoms.map(({ value }) => value);
  const stepsBy = (rise: number): number =>
    sum(pieces.map(({ from, to }) => to - from)) / rise + pieces.length + count / MOST_CLAIMS_IN_A_STEP;
  const bulk = Math.min(
    funds,
    DEVIATIONS * Math.sqrt(count * sum(atoms.map(({ value, mass }) => mass * value ** 2))),
  );
  const span = sizes.length === 0 ? 2 * funds : (commonUnit(sizes, funds / MOST_SPANS) ?? 0);
  const onLattice = funds / span <= MOST_SPANS ? stepsBy(span) * (STEP_OVERHEAD + bulk / span) : Infinity;

  const isLinear = poissonRate(process) !== undefined && pieces.every(({ shape }) => shape !== "curved");
  const largest = law.upperQuantile(0);
  const isFew = isLinear && sizes.length > 0 && largest < Infinity && law.atoms(largest).length <= MOST_SIZES;
  const totals = isFew ? totalsWithin(sizes, funds) : Infinity;
  const byTotals =
    totals <= MOST_TOTALS
      ? stepsBy(sizes[0]) * (STEP_OVERHEAD + TOTAL_COST * sizes.length * totals)
      : Infinity;
  return byTotals < onLattice ? { work: byTotals } : { work: onLattice, span };
}

/** For the one cell of a problem that `canWalk`, as the `solve` of a `MeanEngine`. */
export function walkedMean(
  problem: RuinProblem,
  measure: Measure,
  law: ClaimLaw,
  [forRuin, forPenalty]: readonly number[],
): Integral[] {
  if (law.survival(0) === 0) return [0, 0].map((value) => ({ value, error: 0 }));
  const { process, cells } = problem;
  const count = expectedCount(process, cells[0].horizon)(cells[0].horizon);
  const sizes = sizesGiven(law, hiddenFactorOf(process.dependence) !== undefined);
  const { marginal } = law;
  // A path that is dropped has no more deficit than it has claims, and may have been dropped for their number.
  const most =
    measure === "time" ? cells[0].horizon : (count + mostClaims(count, Number.MIN_VALUE ** 0.5)) * sizes.mean;
  const spare = DROPPED_SHARE * Math.min(1, forRuin, forPenalty / most);
  // Equal claims of any size stand on their own lattice, of which only as many spans matter as there are claims.
  const span = sharedChanceOf(process.dependence) === 1 ? marginal.mean : planOf(problem, marginal).span;
  const { ruin, penalty, dropped, misfit } = span
    ? walkOnLattice(problem, measure, sizes, span, spare)
    : walkFewSizes(problem, measure, aboveZero(law.atoms(marginal.upperQuantile(0))), spare);
  // The deficit is a difference of amounts as large as the funds, each rounded far less than a sum is.
  const rounded = penalty + (measure === "deficit" ? 1e-4 * largestFunds(problem) * ruin : 0);
  const share = ROUNDING * (10 + count);
  return [
    { value: ruin, error: dropped + share * ruin },
    { value: penalty, error: dropped * most + misfit + share * rounded },
  ];
}
