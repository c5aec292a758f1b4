import { independentLaw } from "../../engines/average/varying";
import { matrixExponential } from "../../numerics/matrix-exponential";
import { integrate, type Integral } from "../../numerics/quadrature";
import type { NetProblem } from "../../problem";
import { arrivalChainOf, claimRates } from "../../process/arrival-chain";
import { sizesIgnoreTiming, steadyClaims } from "../../process/claim-stream";
import { toRuinProblem } from "../../process/compile";
import { expectedClaimsBy, meanAndTail, steadyClaimsRate } from "../../process/expected-claims";
import { featuresOf } from "../../process/features";
import {
  ANY_PREMIUM,
  ANY_SIZES,
  AFTER_CLAIM,
  finite,
  fits,
  MIXED_INDEPENDENT,
  RENEWAL,
} from "../../process/forms";

/** The relative error of a mean from special functions, and of one that is integrated over time. */
const MEAN_ERROR = { steady: 1e-13, varying: 1e-11 };

const MEAN_TAKES = finite(
  ANY_PREMIUM,
  RENEWAL,
  AFTER_CLAIM,
  "varyingRate",
  ANY_SIZES,
  "varyingClaims",
  MIXED_INDEPENDENT,
  "serial",
);

/** The mean of the total claims up to the horizon, where it can be had without their distribution. */
export function meanTotal(problem: NetProblem): Integral | undefined {
  const { model, horizon } = problem;
  if (!fits([MEAN_TAKES], featuresOf(model, horizon)) || !sizesIgnoreTiming(model)) return undefined;
  if (model.arrivals.kind === "poisson") {
    const value = expectedClaimsBy(model, horizon).at(horizon);
    return { value, error: value * MEAN_ERROR[steadyClaimsRate(model) === undefined ? "varying" : "steady"] };
  }
  const claims = steadyClaims(model);
  const count = claims && meanCount(problem);
  if (!claims || !count) return undefined;
  const { mean } = meanAndTail(claims);
  return { value: mean * count.value, error: mean * (count.error + MEAN_ERROR.varying * count.value) };
}

/** The expected number of claims, where a Markov chain drives them. */
function meanCount(problem: NetProblem): Integral | undefined {
  const { model, horizon } = problem;
  const chain = arrivalChainOf(model);
  if (!chain) return undefined;
  const rates = claimRates(chain);
  const branches = chain.branches(
    independentLaw(toRuinProblem(problem, [{ capital: 0, horizon, event: "ruin" }], Infinity)),
  );
  const generator = chain.rates.map((row, from) => {
    const moves = row.map((rate, to) =>
      to === from
        ? 0
        : branches.reduce((sum, { chance, restart }) => sum + rates[from] * chance * restart[to], rate),
    );
    return moves.with(from, -moves.reduce((sum, rate) => sum + rate));
  });
  const after = generator.flat().some(Boolean) ? matrixExponential(generator) : () => chain.initial;
  const rateAt = (time: number): number =>
    after(chain.initial, time).reduce((sum, chance, state) => sum + chance * rates[state], 0);
  // The start is forgotten within a time that may be any share of the horizon.
  const breaks = Array.from({ length: 20 }, (_, k) => horizon / 4 ** (k + 1));
  return integrate(rateAt, 0, horizon, { breaks });
}
