// For independent exponential claims: the deficit in any model, and the time over all time under Poisson arrivals.
import { exactEstimate, type Estimate } from "../../answers/answer";
import type { Measure } from "../../answers/mean";
import { exponentialRate, type Distribution } from "../../laws/distributions";
import { poissonRate, steadyClaims } from "../../process/claim-stream";
import { AFTER_CLAIM, ANY_PREMIUM, atAnyHorizon, infinite, RENEWAL } from "../../process/forms";
import { constantPremiumRate } from "../../process/income";
import type { Process } from "../../process/process";
import type { Means } from "../method";

export const exponentialMeans: Means = {
  takes: {
    deficit: [
      atAnyHorizon(
        ANY_PREMIUM,
        RENEWAL,
        AFTER_CLAIM,
        "varyingRate",
        "exponentialClaims",
        "independent",
        "hiddenGross",
      ),
    ],
    time: [infinite("constantPremium", "poisson", "exponentialClaims", "independent")],
  },
  // eslint-disable-next-line require-yield -- a formula has no work to hand out
  *steps({ process, cells }, measure) {
    return cells.map(({ capital }) => meanOf(process, capital, measure));
  },
};

function meanOf(process: Process, capital: number, measure: Measure): Estimate {
  const mean = 1 / (exponentialRate(steadyClaims(process) as Distribution) as number);
  if (measure === "deficit") {
    const note = "Exponential claims have no memory, so the deficit is like a claim.";
    return exactEstimate(mean, 4 * Number.EPSILON * mean, [note]);
  }
  const [rate, premium] = [poissonRate(process) as number, constantPremiumRate(process, Infinity) as number];
  const drift = premium - rate * mean;
  const value = drift > 0 ? (mean * (1 + (rate * capital) / premium)) / drift : (capital + mean) / -drift;
  return exactEstimate(value, 8 * Number.EPSILON * value * (1 + premium / Math.abs(drift)));
}
