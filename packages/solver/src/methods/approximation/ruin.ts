// Ruin at any time, from the premium rate and the moments of a year's total under Poisson arrivals.
import { finiteOutcome, ultimateOutcome, type Totals } from "../../engines/exponential";
import { gammaQ, millsRatio, normalCdf, normalDensity } from "../../numerics/special";

/** Per unit of time. The total's cumulants are the Poisson rate times the raw moments of a claim. */
export interface Rates {
  /** The premium less the mean. */
  readonly profit: number;
  readonly mean: number;
  readonly variance: number;
  readonly third: number;
}

/** For a net profit, or a finite horizon. */
export type RuinFormula = (rates: Rates, capital: number, horizon: number) => number;

/** Exponential claims, with a rate and a premium that keep the first three moments of the surplus (De Vylder, 1978). */
export function exponentialTotals(
  { profit, variance, third }: Rates,
  capital: number,
  horizon: number,
): Totals {
  const size = third / (3 * variance);
  const rate = variance / (2 * size ** 2);
  return { capital: capital / size, premium: (profit / size + rate) * horizon, claims: rate * horizon };
}

export const deVylder: RuinFormula = (rates, capital, horizon) => {
  const totals = exponentialTotals(rates, capital, horizon < Infinity ? horizon : 1);
  if (horizon === Infinity) return ultimateOutcome(totals.capital, totals.claims / totals.premium).ruin;
  if (totals.premium >= 0) return finiteOutcome(totals).ruin;
  // A loss can make the fitted premium negative. The surplus then only falls, so its end decides.
  const funds = totals.capital + totals.premium;
  return funds < 0 ? 1 : finiteOutcome({ ...totals, capital: funds, premium: 0 }).ruin;
};

/** The largest loss of all time, given that there is one, as a gamma law with its first two moments (Beekman, 1969). */
export const beekmanBowers: RuinFormula = ({ profit, mean, variance, third }, capital) => {
  const atZero = mean / (mean + profit);
  const meanLoss = variance / (2 * profit * atZero);
  const scale = (2 * third) / (3 * variance) + (variance * (mean - profit)) / (2 * mean * profit);
  return atZero * gammaQ(meanLoss / scale, capital / scale);
};

/** The first passage of a Brownian motion with the drift and the variance of the surplus (Iglehart, 1969). */
export const diffusion: RuinFormula = ({ profit, variance }, capital, horizon) => {
  const reflected = Math.exp((-2 * profit * capital) / variance);
  if (horizon === Infinity) return reflected;
  const [atEnd, mirrored] = [1, -1].map(
    (sign) => (capital + sign * profit * horizon) / Math.sqrt(variance * horizon),
  );
  // Under a loss, the factor of the reflected paths overflows where their chance underflows.
  const returned =
    profit < 0 ? normalDensity(atEnd) * millsRatio(mirrored) : reflected * normalCdf(-mirrored);
  return Math.min(1, normalCdf(-atEnd) + returned);
};
