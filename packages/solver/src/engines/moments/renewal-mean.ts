import { matrixExponential } from "../../numerics/matrix-exponential";
import { sum } from "../../numerics/lists";
import { integrate, type Integral } from "../../numerics/quadrature";
import { claimLawOf } from "../../laws/claim-law";
import { arrivalChainOf, claimRates, type ArrivalChain } from "../../process/arrival-chain";
import { lawByTime } from "../../process/claim-periods";
import { streamBreaks, type ClaimStream } from "../../process/claim-stream";

/** The start is forgotten within a time that may be any share of the horizon, so the integral is cut at so many quarterings. */
const QUARTERINGS = 20;

/** The mean total of claims that vary in time and come after phase-type waits: the integral of their rate times their mean. */
export function varyingRenewalMean(line: ClaimStream, horizon: number, relative: number): Integral {
  const chain = arrivalChainOf(line) as ArrivalChain;
  const [rates, lawAt] = [claimRates(chain), lawByTime(line, horizon, false)];
  const [{ restart }] = chain.branches(claimLawOf(lawAt(0)));
  const generator = chain.rates.map((row, from) => {
    const moves = row.map((rate, to) => (to === from ? 0 : rate + rates[from] * restart[to]));
    return moves.with(from, -sum(moves));
  });
  const after = generator.flat().some(Boolean) ? matrixExponential(generator) : () => chain.initial;
  const rateAt = (time: number): number =>
    after(chain.initial, time).reduce((total, chance, state) => total + chance * rates[state], 0);
  const early = Array.from({ length: QUARTERINGS }, (_, k) => horizon / 4 ** (k + 1));
  const breaks = [...early, ...streamBreaks(line, horizon)];
  const { value, error } = integrate((time) => rateAt(time) * lawAt(time).mean, 0, horizon, {
    relative,
    breaks,
  });
  return { value, error: error + relative * value };
}
