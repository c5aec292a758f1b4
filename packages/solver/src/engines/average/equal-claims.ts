// Formulas for comonotonic Poisson claims, which spare the grid.
import { accuracyFor, allowedError } from "../../answers/accuracy";
import type { Estimate } from "../../answers/answer";
import { sharedChanceOf } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import { TIE } from "../../numerics/common-unit";
import { gammaP, gammaQ, poissonMass } from "../../numerics/special";
import { poissonRate, steadyClaims } from "../../process/claim-stream";
import { constantPremiumRate, incomeOf } from "../../process/income";
import { longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";

/** The sum has some tens of terms for each standard deviation of the count: about a second's work for each cell. */
const MOST_EXPECTED_CLAIMS = 1e9;

/** The least accurate survival functions are right to about this share. */
const TERM_ERROR = 1e-11;
const UNDERFLOW = 1e-290;

/**
 * Comonotonic Poisson claims against funds F that stay level: ruin is the sum over k of P(N = k) P(k X > F).
 * Undefined for any other problem.
 */
export function sumOverEqualClaims(problem: RuinProblem): Estimate[] | undefined {
  const { process, cells, ruinWhen, accuracy } = problem;
  const [rate, claims, longest] = [poissonRate(process), steadyClaims(process), longestHorizon(problem)];
  if (sharedChanceOf(process.dependence) !== 1 || rate === undefined || !claims) return undefined;
  const { pieces } = incomeOf(process, longest);
  const received = pieces[0].from;
  if (pieces[pieces.length - 1].to > received || rate * longest > MOST_EXPECTED_CLAIMS) return undefined;

  const law = lawOf(claims);
  const tie = law.atomicMass === 0 ? 1 : ruinWhen === "negative" ? 1 + TIE : 1 - TIE;
  return cells.map((cell) => {
    const funds = tie * (cell.capital + received);
    const value = poissonAverage(rate * cell.horizon, (count) => {
      if (count === 0) return cell.event === "ruin" ? 0 : 1;
      return cell.event === "ruin" ? law.survival(funds / count) : law.cdf(funds / count);
    });
    const error = TERM_ERROR * value + UNDERFLOW;
    const converged = error <= allowedError(accuracyFor(accuracy, cell), value);
    const notes = converged ? [] : ["Rounding allows no better accuracy."];
    return { value: Math.min(1, value), error, errorKind: "exact", converged, notes };
  });
}

/** The mean of a probability over a Poisson count, from the mode outward until the masses add nothing. */
function poissonAverage(mean: number, chanceAt: (count: number) => number): number {
  let sum = 0;
  for (const step of [1, -1]) {
    for (let count = Math.floor(mean) + Math.min(0, step); count >= 0; count += step) {
      const mass = poissonMass(count, mean);
      if (mass * (1 + mean) <= Number.EPSILON * sum + UNDERFLOW / 100) break;
      sum += mass * chanceAt(count);
    }
  }
  return sum;
}

/** A number of claims that is exceeded with no more than the given chance. */
export function mostClaims(expected: number, chance: number): number {
  let count = Math.ceil(expected);
  while (gammaP(count + 1, expected) > chance) count += 1 + Math.floor(Math.sqrt(expected) / 4);
  return count;
}

/** The incomplete gamma function loses about 1e-13, and rounding in the times a little more. */
const SEAL_ERROR = 1e-10;

/**
 * Ruin where every Poisson claim has one size and the premium comes in at a constant rate, by Seal's (1969) formula:
 * a ruined path either ends under 0, or climbs through 0 for a last time, after its k-th claim, and then survives
 * without capital, for which Takács (1962) has a closed form. That takes one term for each claim, where a lattice
 * takes a transform. Undefined for any other problem, and where it is not accurate enough.
 */
export function ruinByEqualClaims({ process }: RuinProblem, cell: Cell, size: number): Estimate | undefined {
  const { capital, horizon, event, tolerance = 0 } = cell;
  const [rate, premium] = [poissonRate(process), constantPremiumRate(process, horizon)];
  if (!rate || !premium) return undefined;
  const covered = Math.floor((capital + premium * horizon) / size);
  if (!(covered < Number.MAX_SAFE_INTEGER)) return undefined;
  const neglected = tolerance / 100;
  const last = Math.min(covered, mostClaims(rate * horizon, neglected));
  const lossRatio = (rate * size) / premium;
  let ruin = gammaP(covered + 1, rate * horizon);
  for (let count = Math.floor(capital / size) + 1; count <= last; count++) {
    const time = Math.min(horizon, Math.max(0, (count * size - capital) / premium));
    const atZero = poissonMass(count, rate * time);
    if (atZero * last <= neglected) continue;
    const [room, toCome] = [covered - count, rate * (horizon - time)];
    ruin += atZero * (poissonMass(room, toCome) + (room && (1 - lossRatio) * gammaQ(room, toCome)));
  }
  const error = SEAL_ERROR * ruin + 2 * neglected + (event === "ruin" ? 0 : Number.EPSILON);
  if (!(error <= tolerance)) return undefined;
  const value = event === "ruin" ? ruin : 1 - ruin;
  return { value, error, errorKind: "estimate", converged: true, notes: [] };
}
