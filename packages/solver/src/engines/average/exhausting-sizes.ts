// As a function of the size x that claims share, ruin is a staircase, rounded where premium comes in: it has a step
// wherever k x just exhausts the funds at a corner of h. A book of n claims has some ten times sqrt(n) that matter.
import { firstIndex } from "../../numerics/lists";
import { gammaP, gammaQ, poissonMass } from "../../numerics/special";
import { arrivalChainOf, claimRates } from "../../process/arrival-chain";
import { poissonRate } from "../../process/claim-stream";
import { incomeOf } from "../../process/income";
import type { RuinProblem } from "../../process/ruin-problem";
import type { Step } from "./kronrod";

/**
 * The steps that are higher than `negligible`. `chance` is that of a claim having the shared size. The most that ruin
 * can jump by at a step is the chance of exactly that many claims, all of the shared size.
 */
export function exhaustingSizes(problem: RuinProblem, chance: number, negligible: number): Step[] {
  const [slowest, fastest] = rateRange(problem);
  return cornersOf(problem).flatMap(({ time, funds }) => {
    const [least, most] = [fewestClaims(slowest * time, negligible), mostClaims(fastest * time, negligible)];
    const sizes: Step[] = [];
    for (let count = Math.max(1, least); count <= most && chance ** count > negligible; count++) {
      // Under a chain, the count lies between those of two Poisson processes.
      const mass =
        slowest === fastest
          ? poissonMass(count, fastest * time)
          : Math.min(gammaP(count, fastest * time), gammaQ(count + 1, slowest * time));
      sizes.push({ at: funds / count, height: mass * chance ** count });
    }
    return sizes;
  });
}

/** The funds at the end of each piece of h, for each cell. Between two corners, they only rise smoothly. */
function cornersOf({ process, cells }: RuinProblem): { time: number; funds: number }[] {
  return cells.flatMap(({ capital, horizon }) =>
    incomeOf(process, horizon).pieces.map(({ end, to }) => ({ time: end, funds: capital + to })),
  );
}

/** Claims come no slower and no faster than those of Poisson processes with these rates. */
export function rateRange({ process }: RuinProblem): [slowest: number, fastest: number] {
  const chain = arrivalChainOf(process);
  const rates = chain ? claimRates(chain) : [poissonRate(process) as number];
  return [Math.min(...rates), Math.max(...rates)];
}

/** A number of claims that is exceeded with no more than the given chance. */
export function mostClaims(expected: number, chance: number): number {
  let count = Math.ceil(expected);
  while (gammaP(count + 1, expected) > chance) count += 1 + Math.floor(Math.sqrt(expected) / 4);
  return count;
}

function fewestClaims(expected: number, chance: number): number {
  return firstIndex(Math.min(2 ** 30, Math.floor(expected)), (count) => gammaQ(count + 1, expected) > chance);
}
