import type { Entry } from "../catalog/entry";
import { nonNegative } from "../catalog/parameters";
import type { Expression } from "../laws/time/expression";

export interface PremiumRate {
  readonly kind: "rate";
  readonly c: Expression;
}

export interface PremiumLoading {
  readonly kind: "loading";
  readonly x: number;
}

/** A model's `h(t)`. The premium received by time t is h(t) - h(0), so the capital can change by itself. */
export interface PremiumSchedule {
  readonly kind: "schedule";
  readonly h: Expression;
}

export type Premium = PremiumRate | PremiumLoading | PremiumSchedule;

export const NO_PREMIUM: PremiumRate = { kind: "rate", c: 0 };

const rate: Entry<PremiumRate> = {
  name: "rate",
  category: "premium",
  doc: "Premium comes in continuously, at `c` per unit of time.",
  example: "rate(1.25)",
  parameters: [{ ...nonNegative("c", "The premium per unit of time."), unnamed: true, timeVarying: true }],
};

const loading: Entry<PremiumLoading> = {
  name: "loading",
  category: "premium",
  doc: "Premium comes in continuously, at (1 + `x`) times the expected gross claims per unit of time. It follows a rate or claims that vary in time. With `renewal` or `after_claim`, those are the mean claim over the mean wait.",
  example: "loading(10%)",
  parameters: [
    { name: "x", type: "number", unnamed: true, range: { atLeast: -1 }, doc: "The safety loading." },
  ],
};

export const PREMIUMS: readonly Entry[] = [rate, loading];
