import { lawOf, type Law } from "../laws/distributions";
import { compileFormula } from "../laws/time/evaluate";
import type { Expression } from "../laws/time/expression";
import { integrate } from "../numerics/quadrature";
import { integralOf } from "./accumulate";
import { lawByTime } from "./claim-periods";
import { steadyClaims, streamBreaks, type ClaimStream } from "./claim-stream";

/** Far under the error of any simulation or search that this serves. */
const RELATIVE_ERROR = 1e-8;

/**
 * The mean of an amount over the claims up to a finite horizon, however short the spell that makes it large. Unless the
 * arrivals are Poisson, all times count alike. Throws for a gap rule, and for lines.
 */
export function meanOverTime(model: ClaimStream, horizon: number, amountOf: (law: Law) => number): number {
  const steady = steadyClaims(model);
  if (steady) return amountOf(lawOf(steady));
  const rate = weightOfTime(model);
  const total = integralOf(rate, horizon).at(horizon);
  if (total === 0) return 0;
  const [lawAt, rateAt] = [lawByTime(model, horizon, false), compileFormula(rate)];
  const density = (time: number): number => rateAt(time) && rateAt(time) * amountOf(lawAt(time));
  const breaks = streamBreaks(model, horizon);
  return integrate(density, 0, horizon, { relative: RELATIVE_ERROR, breaks }).value / total;
}

function weightOfTime({ arrivals }: ClaimStream): Expression {
  switch (arrivals.kind) {
    case "poisson":
      return arrivals.rate;
    case "renewal":
    case "after_claim":
    case "negative_binomial":
    case "binomial":
    case "counts":
    case "superposed":
      return 1;
  }
}
