// Exact formulas for independent claims and a constant premium rate c. `auto` takes them wherever they apply, as their
// only error is rounding. With capital u, Poisson rate λ, mean claim μ and ρ = λμ / c:
//
//   engines/exponential    over all time, ruin = ρ exp(-(1 - ρ) u / μ) (Cramér and Lundberg). To a finite horizon, two
//                          sums of positive terms from the reflection principle.
//   phase-type-claims.ts   over all time, ruin = α₊ exp((T + t α₊) u) 1 (Asmussen and Rolski, 1991), also for phase-type
//                          waits. T and t are the rates of the claims, and α₊ starts the first ladder height.
//   renewal-waits.ts       over all time, ruin = (1 - R μ) exp(-R u) for exponential claims and any waits
//   means.ts               the mean deficit and the mean time of ruin, for exponential claims

import { exactEstimate, noValue, type Estimate } from "../../answers/answer";
import {
  finiteOutcome,
  hasReachedLimit,
  MOST_SUMMED_CLAIMS,
  ultimateOutcome,
  type Outcome,
  type Totals,
} from "../../engines/exponential";
import { exponentialRate, type Distribution } from "../../laws/distributions";
import { poissonRate, steadyClaims } from "../../process/claim-stream";
import { finite, infinite } from "../../process/forms";
import { constantPremiumRate } from "../../process/income";
import { hasNetProfit } from "../../process/net-profit";
import { longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { featuresIn, inOneTask, type Method } from "../method";
import { exponentialMeans } from "./means";
import { phaseTypeWalkOf, ultimateEstimates } from "./phase-type-claims";
import { renewalEstimates } from "./renewal-waits";

export interface ClosedForm {
  readonly kind: "closed_form";
}

/** A model that the closed form covers. */
interface Rates {
  readonly arrivals: number;
  readonly premium: number;
  /** One over the mean claim. */
  readonly claimSize: number;
}

/** Undefined unless the arrivals are Poisson and the claims exponential. */
function ratesOf(problem: RuinProblem): Rates | undefined {
  const { process } = problem;
  const [arrivals, claimSize] = [
    poissonRate(process),
    exponentialRate(steadyClaims(process) as Distribution),
  ];
  const premium = constantPremiumRate(process, longestHorizon(problem)) as number;
  return arrivals === undefined || claimSize === undefined ? undefined : { arrivals, premium, claimSize };
}

function totalsOf({ capital, horizon }: Cell, { arrivals, premium, claimSize }: Rates): Totals {
  return { capital: capital * claimSize, premium: premium * claimSize * horizon, claims: arrivals * horizon };
}

function isTooLarge(cell: Cell, rates: Rates): boolean {
  if (cell.horizon === Infinity) return false;
  const totals = totalsOf(cell, rates);
  const overflows = totals.premium + totals.claims === Infinity;
  return overflows || (totals.claims > MOST_SUMMED_CLAIMS && !hasReachedLimit(totals));
}

function limit(problem: RuinProblem): string | undefined {
  const rates = ratesOf(problem);
  return rates && problem.cells.some((cell) => isTooLarge(cell, rates))
    ? "more than ten billion claims, or their worth in premium, are expected by the horizon"
    : undefined;
}

/** The surplus is exactly 0 with probability 0, so the two meanings of ruin agree. */
function outcomeOf(cell: Cell, rates: Rates): Outcome {
  return cell.horizon < Infinity
    ? finiteOutcome(totalsOf(cell, rates))
    : ultimateOutcome(cell.capital * rates.claimSize, rates.arrivals / (rates.premium * rates.claimSize));
}

/** Cells are so quick that a late start should not cost them their values. */
const GRACE_MILLISECONDS = 100;

function compute(asked: RuinProblem): Estimate[] {
  if (asked.process.arrivals.kind === "renewal" && featuresIn(asked).includes("otherWaits"))
    return renewalEstimates(asked);
  const problem = { ...asked, deadline: Math.max(asked.deadline, Date.now() + GRACE_MILLISECONDS) };
  const rates = ratesOf(problem);
  if (!rates || (longestHorizon(problem) === Infinity && !hasNetProfit(problem.process)))
    return ultimateEstimates(problem, phaseTypeWalkOf(problem.process));
  return problem.cells.map((cell) => {
    if (Date.now() > problem.deadline) return noValue("The time limit ran out.");
    const outcome = outcomeOf(cell, rates);
    const value = outcome[cell.event];
    return exactEstimate(value, outcome.error === 0 ? 0 : outcome.error + Number.EPSILON * value);
  });
}

export const closedForm: Method<ClosedForm> = {
  name: "closed_form",
  category: "method",
  doc:
    "Exact formulas for independent claims and a constant premium rate: exponential claims and Poisson arrivals " +
    "at any horizon. At an infinite one, also exponential claims with any `renewal` waits, and phase-type claims " +
    "and waits (Erlang and mixtures too).",
  example: "closed_form",
  parameters: [],
  whyChosen: "this model has an exact formula",
  takes: [
    finite("constantPremium", "poisson", "exponentialClaims", "independent"),
    infinite(
      "constantPremium",
      "poisson",
      "phaseTypeWaits",
      "exponentialClaims",
      "phaseTypeClaims",
      "independent",
    ),
    infinite("constantPremium", "otherWaits", "exponentialClaims", "independent"),
  ],
  limit,
  means: exponentialMeans,
  ...inOneTask<ClosedForm>(compute),
};
