import { exactEstimate, noValue, type Estimate } from "../../answers/answer";
import { isIndependent } from "../../laws/dependence";
import { exponentialRate } from "../../laws/distributions";
import { byGroup } from "../../numerics/by-group";
import { classicalObstacle, classicalStream } from "../../process/claim-stream";
import { constantPremiumRate } from "../../process/income";
import { hasNetProfit } from "../../process/net-profit";
import { longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { inOneTask, type Method } from "../method";
import { finiteOutcome, isSettled, ultimateOutcome, type Outcome, type Totals } from "./exponential-claims";
import { phaseTypeWalkOf, ultimateEstimates } from "./phase-type-claims";

export interface ClosedForm {
  readonly kind: "closed_form";
}

/** The sums have up to 80 times the square root of this many terms. */
const MAX_CLAIMS = 1e10;

/** A model that the closed form covers. */
interface Rates {
  readonly arrivals: number;
  readonly premium: number;
  /** One over the mean claim. */
  readonly claimSize: number;
}

/** The rates, or why the model has none. */
function ratesOf(problem: RuinProblem): Rates | string {
  const { process } = problem;
  const unclassical = classicalObstacle(process);
  if (unclassical) return unclassical;
  const { rate, claims } = classicalStream(process);
  const claimSize = exponentialRate(claims);
  if (claimSize === undefined) return "the claims are not exponential";
  if (!isIndependent(process.dependence)) return "the claims are not independent";
  const premium = constantPremiumRate(process, longestHorizon(problem));
  if (premium === undefined) return "the premium does not come in at a constant rate";
  return { arrivals: rate, premium, claimSize };
}

function totalsOf({ capital, horizon }: Cell, { arrivals, premium, claimSize }: Rates): Totals {
  return { capital: capital * claimSize, premium: premium * claimSize * horizon, claims: arrivals * horizon };
}

function isTooLarge(cell: Cell, rates: Rates): boolean {
  if (cell.horizon === Infinity) return false;
  const totals = totalsOf(cell, rates);
  const overflows = totals.premium + totals.claims === Infinity;
  return overflows || (totals.claims > MAX_CLAIMS && !isSettled(totals));
}

function exponentialObstacle(problem: RuinProblem): string | undefined {
  const rates = ratesOf(problem);
  if (typeof rates === "string") return rates;
  return problem.cells.some((cell) => isTooLarge(cell, rates))
    ? "more than ten billion claims, or their worth in premium, are expected by the horizon"
    : undefined;
}

function outcomeOf(cell: Cell, rates: Rates, problem: RuinProblem): Outcome {
  const staysAtZero = cell.capital === 0 && rates.premium === 0 && cell.horizon > 0;
  // Otherwise the surplus is exactly 0 with probability 0, and the two meanings of ruin agree.
  if (staysAtZero && problem.ruinWhen === "nonpositive") return { ruin: 1, survival: 0, error: 0 };
  if (cell.horizon === 0 || rates.arrivals === 0) return { ruin: 0, survival: 1, error: 0 };
  if (cell.horizon < Infinity) return finiteOutcome(totalsOf(cell, rates));
  return ultimateOutcome(cell.capital * rates.claimSize, rates.arrivals / (rates.premium * rates.claimSize));
}

function exponentialEstimates(problem: RuinProblem): Estimate[] {
  const reason = exponentialObstacle(problem);
  const rates = ratesOf(problem);
  if (reason !== undefined || typeof rates === "string") {
    return problem.cells.map(() => noValue(`There is no closed form: ${reason}.`));
  }
  return problem.cells.map((cell) => {
    if (Date.now() > problem.deadline) return noValue("The time limit ran out.");
    const outcome = outcomeOf(cell, rates, problem);
    const value = outcome[cell.event];
    const error = outcome.error === 0 ? 0 : outcome.error + Number.EPSILON * value;
    return exactEstimate(value, error);
  });
}

function obstacle(problem: RuinProblem): string | undefined {
  if (longestHorizon(problem) < Infinity) return exponentialObstacle(problem);
  const walk = phaseTypeWalkOf(problem.process);
  return typeof walk === "string" ? walk : undefined;
}

/** Cells are so quick that a late start should not cost them their values. */
const GRACE_MILLISECONDS = 100;

function compute(asked: RuinProblem): Estimate[] {
  const deadline = Math.max(asked.deadline, Date.now() + GRACE_MILLISECONDS);
  return byGroup(
    asked.cells,
    ({ horizon }) => horizon === Infinity,
    (cells) => {
      const problem = { ...asked, cells, deadline };
      const isElementary =
        cells[0].horizon < Infinity || (!exponentialObstacle(problem) && hasNetProfit(problem.process));
      if (isElementary) return exponentialEstimates(problem);
      const walk = phaseTypeWalkOf(problem.process);
      if (typeof walk === "string") return cells.map(() => noValue(`There is no closed form: ${walk}.`));
      return ultimateEstimates(problem, walk);
    },
  );
}

export const closedForm: Method<ClosedForm> = {
  name: "closed_form",
  category: "method",
  doc:
    "Exact formulas for independent claims and a constant premium rate: exponential claims and Poisson arrivals " +
    "at any horizon, and phase-type claims and waits (Erlang and mixtures too) at an infinite one.",
  example: "closed_form",
  parameters: [],
  whyChosen: "this model has an exact formula",
  obstacle,
  ...inOneTask<ClosedForm>(compute),
};
