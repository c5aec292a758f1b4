import { exactEstimate, type Estimate } from "../../answers/answer";
import { lawOf, type Distribution } from "../../laws/distributions";
import type { Law } from "../../laws/distributions/law";
import { byWaits } from "../../model/arrivals";
import { poissonRate, steadyClaims } from "../../process/claim-stream";
import { ANY_SIZES, infinite, MIXED_INDEPENDENT, RENEWAL, type Form } from "../../process/forms";
import { constantPremiumRate } from "../../process/income";
import { exceeds } from "../../process/net-profit";
import type { Process } from "../../process/process";
import type { RuinProblem } from "../../process/ruin-problem";
import { certainRuin } from "../../process/trivial";
import { solvePoisson } from "./poisson";
import { scaledSizes, type Sizes } from "./sizes";
import { solveWalk } from "./walk";

/** What comes in between two claims. */
export interface Earnings {
  /** The premium over an average wait. Claims with a mean under it leave a net profit. */
  readonly perClaim: number;
  /** The least premium over a wait. */
  readonly least: number;
  /** The law of the premium over a wait, unless that is exponential. */
  readonly premiums?: Sizes;
}

/** A random walk, given any hidden variable. */
export const LADDER_TAKES: Form = infinite("constantPremium", RENEWAL, ANY_SIZES, MIXED_INDEPENDENT);

/** For a process that fits `LADDER_TAKES`, as are all that follow. */
export function claimsOf(process: Process): Distribution {
  return steadyClaims(process) as Distribution;
}

export function earningsOf(process: Process): Earnings {
  const premium = constantPremiumRate(process, Infinity) as number;
  if (premium === 0) return { perClaim: 0, least: 0 };
  const arrivals = byWaits(process);
  if (arrivals.kind === "poisson") return { perClaim: premium / (poissonRate(process) as number), least: 0 };
  if (arrivals.kind === "after_claim") throw new RangeError("The waits depend on the claims.");
  const wait = lawOf(arrivals.wait);
  const perClaim = premium * wait.mean;
  if (wait.exponentialRate !== undefined) return { perClaim, least: 0 };
  return { perClaim, least: premium * wait.quantile(0), premiums: scaledSizes(wait, premium) };
}

/** Whether no claim is ever more than the premium since the one before. */
export function isAlwaysCovered(claims: Pick<Law, "survival">, { least }: Earnings): boolean {
  return claims.survival(least * (1 + 1e-13)) === 0;
}

/** The answers where independent claims need no grid: ruin is certain, or the surplus never falls under the capital. */
export function evidentAnswers(
  problem: RuinProblem,
  earnings: Earnings,
  claims: Sizes,
): Estimate[] | undefined {
  const { least, premiums, perClaim } = earnings;
  if (isAlwaysCovered(claims, earnings)) {
    // Only the first claim can take a capital of 0 back to 0, with all the premium so far.
    const shortest = premiums ? 1 - premiums.survival(least * (1 + 1e-13)) : 0;
    const tie = perClaim === 0 ? 1 : least > 0 ? shortest * claims.survival(least * (1 - 1e-13)) : 0;
    const hasAtom = claims.atomicMass > 0 && (premiums?.atomicMass ?? 0) > 0;
    const atZero = problem.ruinWhen === "nonpositive" && (hasAtom || perClaim === 0) ? tie : 0;
    return problem.cells.map(({ capital, event }) => {
      const ruin = capital === 0 ? atZero : 0;
      return exactEstimate(event === "ruin" ? ruin : 1 - ruin, ruin % 1 && 4 * Number.EPSILON);
    });
  }
  return exceeds(perClaim, claims.mean) ? undefined : certainRuin(problem);
}

/** Ultimate ruin for independent claims of the given law. */
export function solveGiven(
  problem: RuinProblem,
  earnings: Earnings,
  claims: Sizes,
  span?: number,
): Estimate[] {
  const { perClaim, premiums } = earnings;
  return (
    evidentAnswers(problem, earnings, claims) ??
    (premiums
      ? solveWalk(problem, { claims, premiums }, span)
      : solvePoisson(problem, { claims, perClaim }, span))
  );
}
