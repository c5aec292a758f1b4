import { lawOf, type Law } from "../../laws/distributions";
import type { AfterClaim, Arrivals } from "../../model/arrivals";
import { KahanSum } from "../../numerics/kahan-sum";
import type { Random } from "../../numerics/random";
import { integralOf } from "../../process/accumulate";
import type { Income } from "../../process/income";
import { firstSide, isBelow, rateAfter } from "../../process/threshold";
import { leastDraw } from "./claim-sizes";
import { timesInYear, yearByYear } from "./yearly-times";

/** Draws the times of the claims of one path after another. */
export interface ArrivalTimes {
  first(): number;
  /** `claim` is the gross size of the claim that has just come. Only `after_claim` looks at it. */
  next(claim: number): number;
  /** The wait that ended at the latest time, where the difference of two rounded times would not do. */
  lastWait?(): number;
}

export function arrivalTimes(arrivals: Arrivals, horizon: number, random: Random): ArrivalTimes {
  switch (arrivals.kind) {
    case "poisson":
      return poissonTimes(integralOf(arrivals.rate, horizon), random);
    case "renewal":
      return renewalTimes(lawOf(arrivals.wait), random);
    case "after_claim":
      return afterClaimTimes(arrivals, random);
    case "negative_binomial":
    case "binomial":
    case "counts":
      return yearByYear(timesInYear(arrivals, random), horizon);
    case "superposed":
      throw new RangeError("Each line has arrivals of its own.");
  }
}

/** Inverts the expected number of claims at the points of a Poisson process of rate 1. */
function poissonTimes(expected: Income, random: Random): ArrivalTimes {
  let count = 0;
  return {
    first: () => expected.timeToExceed((count = random.exponential())),
    next: () => expected.timeToExceed((count += random.exponential())),
  };
}

function afterClaimTimes(arrivals: AfterClaim, random: Random): ArrivalTimes {
  const { threshold, rate_below: below, rate_above: above } = arrivals;
  const law = typeof threshold === "number" ? undefined : lawOf(threshold);
  const firstRate = rateAfter(arrivals, firstSide(arrivals));
  let time = 0;
  return {
    first: () => (time = random.exponential() / firstRate),
    next(claim) {
      const rate = isBelow(claim, law ? law.sample(random) : (threshold as number)) ? below : above;
      return (time += random.exponential() / rate);
    },
  };
}

function renewalTimes(wait: Law, random: Random): ArrivalTimes {
  const clock = new KahanSum();
  const least = leastDraw(wait);
  let drawn = 0;
  const next = (): number => clock.add((drawn = wait.sample(random)));
  return {
    first() {
      clock.reset();
      return next();
    },
    next,
    lastWait: () => drawn || least,
  };
}
