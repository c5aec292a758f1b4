// Claims that are whole multiples of a unit leave a kink at every multiple, which no polynomial follows. Where there are
// few units in the funds, the law of the total without ruin is carried forward instead: at each rate through the year,
// from one whole number of funds to the next, and then averaged. Only the rule over the rate is not exact.
import type { Estimate } from "../../answers/answer";
import type { ClaimLaw } from "../../laws/claim-law";
import type { Atom } from "../../laws/distributions/law";
import { byGroup } from "../../numerics/by-group";
import { commonUnit } from "../../numerics/common-unit";
import { checkDeadline, unlessOutOfTime } from "../../numerics/deadline";
import { distinctAscending, edgesBetween, sum } from "../../numerics/lists";
import { addScaled } from "../../numerics/small-arrays";
import { constantPremiumRate } from "../../process/income";
import { largestFunds, longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { gammaRateOf } from "./book";
import { estimateOf } from "./estimate";
import { rateNodes, type RateNode } from "./rates";

/** Amounts are in units. */
interface Walk {
  readonly capital: number;
  readonly premium: number;
  /** Those above 0 and within the funds, ascending. */
  readonly sizes: readonly Atom[];
  readonly chanceAboveZero: number;
  readonly deadline: number;
}

/** The most steps times totals times units in the largest claim, for all the capitals. That takes a few seconds. */
const MOST_WORK = 3e6;
/** The rules over the rate, as `rateNodes` counts them. Each has about twice the digits of the one two before. */
const RULES = [24, 34, 48, 68, 96];
/** The chance that is left out: in a step, and of the rate's tails in a year. */
const NEGLIGIBLE = 1e-16;
/** exp(-500) leaves room in a double for the recursion that starts from it. */
const MOST_CLAIMS_IN_A_STEP = 500;

/** Undefined unless the claims have a unit, and the work is small. For a constant premium above 0. */
export function solveInWholeUnits(problem: RuinProblem, law: ClaimLaw): Estimate[] | undefined {
  const horizon = longestHorizon(problem);
  if (law.atomicMass < 1 || horizon === Infinity) return undefined;
  const funds = largestFunds(problem);
  const atoms = law.atoms(funds).filter(({ value }) => value > 0);
  const unit =
    atoms.length === 0
      ? funds
      : commonUnit(
          atoms.map(({ value }) => value),
          funds / MOST_WORK,
        );
  if (unit === undefined) return undefined;
  const premium = (constantPremiumRate(problem.process, horizon) as number) / unit;
  const sizes = atoms.map(({ value, mass }) => ({ value: Math.round(value / unit), mass }));
  const capitals = new Set(problem.cells.map(({ capital }) => capital)).size;
  const steps = (premium + 1) * horizon;
  if (capitals * steps * (funds / unit) * (sizes.at(-1)?.value ?? 1) > MOST_WORK) return undefined;

  const [gamma, { deadline }] = [gammaRateOf(problem.process), problem];
  const breakingEven = Math.max(1, premium / (sum(sizes.map(({ value, mass }) => value * mass)) || Infinity));
  const even = { rate: breakingEven, spread: 1 / Math.sqrt(breakingEven) };
  const rounding = 16 * Number.EPSILON * (steps + problem.cells.length + 1);
  return unlessOutOfTime(() =>
    byGroup(
      problem.cells,
      ({ capital }) => capital,
      (cells) => {
        const walk = {
          capital: cells[0].capital / unit,
          premium,
          sizes,
          chanceAboveZero: law.survival(0),
          deadline,
        };
        const horizons = distinctAscending(cells.map((cell) => cell.horizon));
        const found: Map<number, number>[] = [];
        let estimates: Estimate[] = [];
        for (const rule of RULES) {
          if (found.unshift(survivals(walk, rateNodes(gamma, even, rule, NEGLIGIBLE), horizons)) < 3)
            continue;
          estimates = cells.map((cell): Estimate => {
            const [latest, before, earliest] = found.map((survival) => survival.get(cell.horizon) as number);
            const error = Math.max(2 * Math.abs(latest - before), Math.abs(before - earliest) / 8) + rounding;
            return estimateOf(problem, cell, 1 - latest, error);
          });
          if (estimates.every(({ converged, error }) => converged || (error as number) < 2 * rounding)) break;
        }
        return estimates;
      },
    ),
  );
}

/** The chance of survival up to each of the ascending horizons. */
function survivals(walk: Walk, nodes: readonly RateNode[], horizons: readonly number[]): Map<number, number> {
  const { capital, premium } = walk;
  const last = horizons[horizons.length - 1];
  const found = new Map(horizons.map((horizon) => [horizon, 0]));
  let atStart = new Float64Array(Math.floor(capital + premium * last) + 1);
  atStart[0] = 1;
  for (let year = 0; year < last; year++) {
    const first = Math.ceil(capital + premium * year);
    const crossings = Array.from(
      { length: Math.ceil(premium) + 1 },
      (_, k) => (first + k - capital) / premium,
    );
    const times = edgesBetween(year, Math.min(last, year + 1), [...crossings, ...horizons]);
    const isCrossing = new Set(crossings);
    const atEnd = new Float64Array(atStart.length);
    for (const { rate, weight } of nodes) {
      checkDeadline(walk.deadline);
      const [totals, whole] = [atStart.slice(), stepOf(walk, rate / premium, atStart.length)];
      for (let k = 1; k < times.length; k++) {
        const [from, to] = [times[k - 1], times[k]];
        const isWhole = isCrossing.has(from) && isCrossing.has(to);
        const { law, repeats } = isWhole ? whole : stepOf(walk, rate * (to - from), totals.length);
        const covered = Math.min(totals.length - 1, Math.floor(capital + (premium * (from + to)) / 2));
        for (let repeat = 0; repeat < repeats && addClaims(totals, law, covered); repeat++);
        if (found.has(to)) found.set(to, (found.get(to) as number) + weight * totals.reduce((a, b) => a + b));
      }
      addScaled(atEnd, totals, weight);
    }
    atStart = atEnd;
  }
  return found;
}

/** The law of the total of a Poisson count, as that of so many equal parts. By Panjer's (1981) recursion. */
function stepOf(
  { sizes, chanceAboveZero }: Walk,
  count: number,
  length: number,
): { law: Float64Array; repeats: number } {
  const repeats = Math.ceil((count * chanceAboveZero) / MOST_CLAIMS_IN_A_STEP) || 1;
  const [part, largest] = [count / repeats, sizes.at(-1)?.value ?? 0];
  const mean = part * sum(sizes.map(({ value, mass }) => value * mass));
  const law = [Math.exp(-part * chanceAboveZero)];
  // Past twice the mean, a chance is under half the largest of those within a claim of it.
  for (let total = 1, kept = 0; total < length && total <= Math.max(2 * mean, kept) + largest; total++) {
    let chance = 0;
    for (const { value, mass } of sizes) if (value <= total) chance += value * mass * law[total - value];
    law.push((part * chance) / total);
    if (law[total] * largest > NEGLIGIBLE) kept = total;
  }
  return { law: Float64Array.from(law), repeats };
}

/** Convolves in place, and keeps the totals that are covered. Says whether any is left. */
function addClaims(totals: Float64Array, law: Float64Array, covered: number): boolean {
  const least = totals.findIndex((chance) => chance > NEGLIGIBLE ** 2);
  totals.fill(0, 0, least < 0 ? totals.length : least);
  if (least < 0) return false;
  for (let total = covered; total >= least; total--) {
    let chance = 0;
    for (let k = Math.min(law.length - 1, total - least); k >= 0; k--) chance += law[k] * totals[total - k];
    totals[total] = chance;
  }
  return true;
}
