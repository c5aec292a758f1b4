import { accuracyFor, allowedError } from "../../answers/accuracy";
import type { Estimate } from "../../answers/answer";
import type { Atom } from "../../laws/distributions/law";
import { TIE } from "../../numerics/common-unit";
import { checkDeadline } from "../../numerics/deadline";
import { gammaP, logGamma } from "../../numerics/special";
import { incomeOf, type Income } from "../../process/income";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { asProbability } from "./attempt";
import { SMALLEST } from "./blend";

/** Totals that are less likely than this, against the probability of ruin, are left out. */
const NEGLIGIBLE = 1e-15;

/** The claims of one size, which arrive as a Poisson process of their own. */
interface Stream {
  readonly size: number;
  readonly rate: number;
}

/** A total that the claims can reach, and the time at which the funds catch up with it. */
interface Total {
  readonly counts: readonly number[];
  readonly amount: number;
  readonly time: number;
  /** At first the chance of standing there then, and in the end that of recovering from ruin there for the first time. */
  chance: number;
}

/** About how many totals within the funds the sizes can make. */
export function totalsWithin(sizes: readonly number[], funds: number): number {
  const reach = funds + sizes.reduce((sum, size) => sum + size, 0) / 2;
  return sizes.reduce((count, size, k) => (count * reach) / (size * (k + 1)), 1);
}

/**
 * Exact ruin for Poisson claims of a few sizes with no common unit, whose totals are lumpy at every scale of grid.
 * A ruined path either ends with its claims over the funds, or has a first time at which the funds catch up with them.
 * `ruinous` is the chance of a claim over all the funds.
 */
export function solveFewSizes(
  problem: RuinProblem,
  atoms: readonly Atom[],
  ruinous: number,
  rate: number,
): Estimate[] {
  // The smallest size comes last, where its counts are summed in closed form.
  const streams = atoms
    .filter(({ mass }) => mass > 0)
    .map(({ value, mass }) => ({ size: value, rate: rate * mass }))
    .reverse();
  return problem.cells.map((cell) => {
    const { chance, error } = streams.length > 0 ? ruinOf(problem, cell, streams) : { chance: 0, error: 0 };
    const spared = Math.exp(-rate * ruinous * cell.horizon);
    const ruin = -Math.expm1(-rate * ruinous * cell.horizon) + spared * chance;
    const value = asProbability(cell.event === "ruin" ? ruin : spared * (1 - chance));
    const total = spared * error + 8 * Number.EPSILON * (cell.event === "ruin" ? value : spared) + SMALLEST;
    const converged = total <= allowedError(accuracyFor(problem.accuracy, cell), value);
    return { value, error: total, errorKind: "exact", converged, notes: [] };
  });
}

function ruinOf(
  problem: RuinProblem,
  { capital, horizon }: Cell,
  streams: readonly Stream[],
): { chance: number; error: number } {
  const income = incomeOf(problem.process, horizon);
  const funds = capital + income.pieces[income.pieces.length - 1].to;
  const endsLevel = income.pieces[income.pieces.length - 1].shape === "flat";
  const limit = funds * (endsLevel && problem.ruinWhen === "nonpositive" ? 1 - TIE : 1 + TIE);
  const logFactorials = Array.from(
    { length: Math.floor(limit / streams[streams.length - 1].size) + 2 },
    (_, n) => logGamma(n + 1),
  );
  const totalRate = streams.reduce((sum, { rate }) => sum + rate, 0);
  const logRates = streams.map(({ rate }) => Math.log(rate));
  const chanceOf = (
    counts: readonly number[],
    earlier: readonly number[] | undefined,
    time: number,
  ): number => {
    let [exponent, claims] = [-totalRate * time, 0];
    for (let k = 0; k < counts.length; k++) {
      const count = counts[k] - (earlier ? earlier[k] : 0);
      if (count < 0) return 0;
      exponent += count * logRates[k] - logFactorials[count];
      claims += count;
    }
    return Math.exp(exponent + claims * Math.log(time));
  };
  const over = (amount: number, time: number, from: number = 0): number => {
    const { size, rate } = streams[from];
    const most = Math.floor(amount / size);
    let chance = most < 0 ? 1 : gammaP(most + 1, rate * time);
    for (let n = 0; n <= most && from + 1 < streams.length && time > 0; n++) {
      const mass = Math.exp(n * Math.log(rate * time) - rate * time - logFactorials[n]);
      if (mass > 1e-3 * NEGLIGIBLE * chance) chance += mass * over(amount - n * size, time, from + 1);
    }
    return chance;
  };

  const atEnd = over(limit, horizon);
  const all = totalsOf(
    streams,
    limit,
    (amount) => catchUpTime(problem, income, amount - capital, TIE * amount),
    horizon,
  );
  for (const total of all) total.chance = chanceOf(total.counts, undefined, total.time);
  const scale = all.reduce((largest, { chance }) => Math.max(largest, chance), atEnd);
  const totals = all.filter(({ chance }) => chance > NEGLIGIBLE * scale).sort((a, b) => a.amount - b.amount);
  const visits = totals.reduce((sum, { chance }) => sum + chance, 0);

  let recovered = 0;
  totals.forEach((total, i) => {
    checkDeadline(problem.deadline);
    for (let j = 0; j < i; j++) {
      const { counts, time, chance } = totals[j];
      if (time < total.time) total.chance -= chance * chanceOf(total.counts, counts, total.time - time);
    }
    recovered += total.chance * (1 - over(limit - total.amount, horizon - total.time));
  });
  // The exponents are as large as the number of claims, and so is their rounding.
  const rounding = Number.EPSILON * (200 + 50 * (totalRate * horizon + logFactorials.length));
  const returns = 2 + Math.sqrt(totalRate * horizon);
  return {
    chance: atEnd + recovered,
    error: returns * (rounding * (atEnd + visits) + NEGLIGIBLE * scale * all.length),
  };
}

/** A level at which the income rests, give or take rounding, is a tie, and `ruinWhen` decides it. */
export function catchUpTime(
  { ruinWhen }: RuinProblem,
  income: Income,
  needed: number,
  slack: number,
): number {
  const level =
    income.pieces.find(({ to, shape }) => shape === "flat" && Math.abs(to - needed) <= slack)?.to ?? needed;
  if (level < 0) return 0;
  return ruinWhen === "negative" ? income.timeToReach(level) : income.timeToExceed(level);
}

/** The totals up to `limit` that are ruin at some time before the horizon. */
function totalsOf(
  streams: readonly Stream[],
  limit: number,
  timeOf: (amount: number) => number,
  horizon: number,
): Total[] {
  const totals: Total[] = [];
  const extend = (counts: readonly number[], amount: number): void => {
    if (counts.length === streams.length) {
      const time = Math.min(timeOf(amount), horizon);
      if (time > 0) totals.push({ counts, amount, time, chance: 0 });
      return;
    }
    const { size } = streams[counts.length];
    for (let n = 0; amount + n * size <= limit; n++) extend([...counts, n], amount + n * size);
  };
  extend([], 0);
  return totals;
}
