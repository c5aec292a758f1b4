// The default for one negative binomial that is watched all the time: the yearly-rate engine, inside the average over a
// copula's factor. Within the first year, what that cannot take or finish is an average of the methods for Poisson arrivals.
import { noValue, type Estimate } from "../answers/answer";
import { runInPlace } from "../answers/steps";
import { guarded } from "../engines/grid/limits";
import { averaged, hasGrid } from "../engines/transform/dependent";
import { solveByYears } from "../engines/yearly-rate";
import { gammaRateOf } from "../engines/yearly-rate/book";
import { averageOverRate } from "../engines/yearly-rate/first-year";
import { solveInWholeUnits } from "../engines/yearly-rate/whole-units";
import type { ClaimLaw } from "../laws/claim-law";
import { isIndependent } from "../laws/dependence";
import { expectedCount } from "../process/claim-stream";
import { ANY_PREMIUM, ANY_SIZES, finite, fits, infinite, MIXED_INDEPENDENT, refusal } from "../process/forms";
import { constantPremiumRate } from "../process/income";
import { hasNetProfit } from "../process/net-profit";
import { largestFunds, longestHorizon, type Cell, type RuinProblem } from "../process/ruin-problem";
import { certainRuin, withoutTrivialCells } from "../process/trivial";
import { applies, featuresIn, inOneTask, type Method } from "./method";

export interface MixedPoisson {
  readonly kind: "mixed_poisson";
}

const STEADY = [
  finite("constantPremium", "negativeBinomial", ANY_SIZES, "independent", "factorCopula"),
  infinite("constantPremium", "negativeBinomial", ANY_SIZES, "independent"),
];
const FIRST_YEAR = [
  finite(ANY_PREMIUM, "negativeBinomial", ANY_SIZES, MIXED_INDEPENDENT),
  finite(ANY_PREMIUM, "negativeBinomial", ANY_SIZES, "varyingClaims", "independent", "factorCopula"),
];

/** Beyond this, the rounding of the expected claims is no longer small beside their spread. */
const MOST_CLAIMS = 1e10;
/** Each takes some microseconds, once the first few tens are known. */
const MOST_YEARS = 100_000;
/** Under this size, the rates to be followed span too many decades. */
const LEAST_SIZE = 1e-4;
/** The squares of amounts, and of their inverses, must fit in a double. */
const EXTREME = 1e60;

/** Several years under a copula take some tens of seconds. With fewer claims than this, a simulation is far quicker. */
const MANY_DEPENDENT_CLAIMS = 10_000;

/** `ofPoisson` are the methods for the Poisson arrivals of one rate, in the order in which to try them. */
export function mixedPoissonOver(ofPoisson: readonly Method[]): Method<MixedPoisson> {
  return {
    name: "mixed_poisson",
    category: "method",
    doc:
      "For a `negative_binomial` count that is watched all the time. Each year's claims are Poisson at a gamma rate, so it steps back " +
      "year by year, and averages over that rate. Its cost hardly grows with the number of claims. " +
      "A premium or claims that vary in time are taken up to a horizon of 1.",
    example: "mixed_poisson",
    parameters: [],
    whyChosen: "each year's claims are Poisson, given a gamma rate",
    suits,
    takes: [...STEADY, ...FIRST_YEAR],
    limit,
    ...inOneTask<MixedPoisson>((problem) => guarded(problem, () => compute(problem, ofPoisson))),
  };
}

function suits(problem: RuinProblem): boolean {
  const [horizon, { dependence }] = [longestHorizon(problem), problem.process];
  if (isIndependent(dependence)) return true;
  // A second hidden variable makes that hundreds of solutions.
  if (dependence?.kind === "student") return false;
  return horizon <= 1 || expectedCount(problem.process, horizon)(horizon) >= MANY_DEPENDENT_CLAIMS;
}

function limit(problem: RuinProblem): string | undefined {
  const [horizon, { mean, size }] = [longestHorizon(problem), gammaRateOf(problem.process)];
  if (mean > MOST_CLAIMS) return "over ten thousand million claims are expected in a year";
  if (size < LEAST_SIZE) return `the \`size\` of the count is under ${LEAST_SIZE}`;
  if (horizon > MOST_YEARS && horizon < Infinity) return "the horizon is over 100,000 years";
  const funds = horizon < Infinity ? largestFunds(problem) : constantPremiumRate(problem.process, horizon);
  const amounts = [funds ?? 0, ...problem.cells.flatMap((cell) => [cell.capital, Math.min(1, cell.horizon)])];
  if (amounts.some((amount) => amount > EXTREME || (amount > 0 && amount < 1 / EXTREME)))
    return "the funds or the horizon are over 1e60, or under 1e-60";
  const unsteady = horizon > 1 && whyNotByYears(problem);
  return unsteady ? `the horizon is over a year and ${unsteady}` : undefined;
}

function whyNotByYears(problem: RuinProblem): string | undefined {
  const features = featuresIn(problem);
  if (!fits(STEADY, features)) return refusal(STEADY, features);
  const hasAtoms = features.includes("discreteClaims") || features.includes("mixedClaims");
  const horizon = longestHorizon(problem);
  // Ruin then jumps at each sum of sizes.
  return hasAtoms && horizon < Infinity && constantPremiumRate(problem.process, horizon) === 0
    ? "claims of set sizes meet no premium"
    : undefined;
}

function compute(problem: RuinProblem, ofPoisson: readonly Method[]): Estimate[] {
  if (longestHorizon(problem) === Infinity && !hasNetProfit(problem.process)) return certainRuin(problem);
  const byYears = whyNotByYears(problem) ? unanswered(problem) : averaged(problem, solveForLaw);
  return retried(
    problem,
    byYears,
    (part) => averageOverRate(part, (poisson) => byFirstThatConverges(poisson, ofPoisson)),
    ({ horizon }) => horizon <= 1,
  );
}

function unanswered({ cells }: RuinProblem): Estimate[] {
  return cells.map(() => noValue("No method applies."));
}

function solveForLaw(problem: RuinProblem, law: ClaimLaw): Estimate[] {
  return retried(problem, solveByYears(problem, law), (part) => solveInWholeUnits(part, law));
}

/** Gives `solve` the cells that have not converged and that it `takes`, and keeps the better estimate of each. */
function retried(
  problem: RuinProblem,
  estimates: readonly Estimate[],
  solve: (part: RuinProblem) => Estimate[] | undefined,
  takes: (cell: Cell) => boolean = () => true,
): Estimate[] {
  const open = [...estimates.keys()].filter((i) => !estimates[i].converged && takes(problem.cells[i]));
  const found = open.length > 0 ? solve({ ...problem, cells: open.map((i) => problem.cells[i]) }) : undefined;
  const best = [...estimates];
  found?.forEach((latest, k) => {
    if (!((best[open[k]].error ?? Infinity) < (latest.error ?? Infinity))) best[open[k]] = latest;
  });
  return best;
}

/** The methods run in place, as part of this method's task. */
function byFirstThatConverges(whole: RuinProblem, methods: readonly Method[]): Estimate[] {
  const { rest: problem, merge } = withoutTrivialCells(whole);
  if (!problem) return merge([]);
  const features = featuresIn(problem);
  let estimates = unanswered(problem);
  for (const method of methods) {
    const isFit = applies(method, problem, features) && (method.suits?.(problem) ?? true);
    if (!isFit || !(method.isQuick || hasGrid(problem))) continue;
    estimates = retried(problem, estimates, (part) =>
      runInPlace(method.steps(part, { kind: method.name }), ({ input }) => method.work(input)),
    );
  }
  return merge(estimates);
}
