import type { Entry } from "../catalog/entry";
import { limitError, rangeError } from "../catalog/findings";
import { nonNegative, positive } from "../catalog/parameters";
import { lawOf, type Distribution } from "../laws/distributions";
import { ifAtomsFit } from "../laws/distributions/law";
import { RARE_THRESHOLD, type Side } from "../laws/threshold-tails";
import type { Expression } from "../laws/time/expression";
import { countFit, fittedCounts, type CountFit } from "./fitted-counts";
import { sizeOf, YEARLY_COUNTS, type YearlyCounts } from "./yearly-counts";

export interface Poisson {
  readonly kind: "poisson";
  readonly rate: Expression;
}

export interface Renewal {
  readonly kind: "renewal";
  readonly wait: Distribution;
}

/** A random threshold is drawn afresh for each claim. */
export type Threshold = number | Distribution;

export type { Side };

export interface AfterClaim {
  readonly kind: "after_claim";
  readonly threshold: Threshold;
  readonly rate_below: number;
  readonly rate_above: number;
  /** Whose rate the first wait has. `below` when left out. */
  readonly first?: Side;
  /** The threshold is for the gross claims, of which the model's are a part. Only `netOf` sets it. */
  readonly seesGross?: boolean;
}

/** The arrivals of a company's lines, all together. Only `joinLines` makes them. */
export interface Superposed {
  readonly kind: "superposed";
  readonly parts: readonly Arrivals[];
}

export type Arrivals = Poisson | Renewal | AfterClaim | YearlyCounts | Superposed;

/** A fit is its result. A negative binomial that varies no more than its mean is Poisson, which more methods take. */
export function plainArrivals(written: Arrivals | CountFit): Arrivals {
  const arrivals = written.kind === "fit" ? fittedCounts(written).arrivals : written;
  const isPoisson = arrivals.kind === "negative_binomial" && sizeOf(arrivals) === Infinity;
  return isPoisson ? { kind: "poisson", rate: arrivals.mean } : arrivals;
}

/** For what takes only arrivals that are given by their waits. Throws rather than ignore any other. */
export function byWaits({ arrivals }: { readonly arrivals: Arrivals }): Poisson | Renewal | AfterClaim {
  if (areYearly(arrivals) || arrivals.kind === "superposed")
    throw new RangeError("The waits have no one law.");
  return arrivals;
}

export function areYearly(arrivals: Arrivals): arrivals is YearlyCounts {
  return YEARLY_COUNTS.some(({ name }) => name === arrivals.kind);
}

/** Whether a claim can come at one given time, such as that of a jump in h(t), with a chance above 0. */
export function fallOnDates(arrivals: Arrivals): boolean {
  switch (arrivals.kind) {
    case "renewal":
      return lawOf(arrivals.wait).atomicMass > 0;
    case "superposed":
      return arrivals.parts.some(fallOnDates);
    case "poisson":
    case "after_claim":
    case "negative_binomial":
    case "binomial":
    case "counts":
      return false;
  }
}

/** The arrivals, if their waits depend on the sizes of the claims. Ask it of each of `linesOf`. */
export function claimDriven(arrivals: Arrivals): AfterClaim | undefined {
  switch (arrivals.kind) {
    case "after_claim":
      return arrivals;
    case "poisson":
    case "renewal":
    case "negative_binomial":
    case "binomial":
    case "counts":
    case "superposed":
      return undefined;
  }
}

const poisson: Entry<Poisson> = {
  name: "poisson",
  category: "arrivals",
  doc: "Claims arrive as a Poisson process: the waits between them are independent and exponential.",
  example: "poisson(rate: 1)",
  parameters: [
    { ...nonNegative("rate", "The expected number of claims per unit of time."), timeVarying: true },
  ],
};

const renewal: Entry<Renewal> = {
  name: "renewal",
  category: "arrivals",
  doc: "The waits between claims are independent, with one distribution (Sparre Andersen). Time 0 starts a whole wait.",
  example: "renewal(wait: erlang(shape: 2, rate: 2))",
  parameters: [{ name: "wait", type: "distribution", doc: "The time from one claim to the next." }],
  check({ wait }) {
    if (lawOf(wait).survival(0) > 0) return [];
    const message =
      "The `wait` of `renewal` is always 0, so endless claims would come at once. It must be able to exceed 0.";
    return [rangeError(["wait"], message)];
  },
};

const MOST_THRESHOLDS = 100_000;

function hasTooManyValues(threshold: Distribution): boolean {
  const law = lawOf(threshold);
  return ifAtomsFit(() => law.atoms(law.upperQuantile(RARE_THRESHOLD)).length > MOST_THRESHOLDS, true);
}

const afterClaim: Entry<AfterClaim> = {
  name: "after_claim",
  category: "arrivals",
  doc:
    "Each wait is exponential, at a rate that depends on whether the claim before it was under a threshold " +
    "(Albrecher and Boxma, 2004; Kwan and Yang). A claim exactly at the threshold counts as above.",
  example: "after_claim(threshold: 1, rate_below: 1, rate_above: 0.1)",
  parameters: [
    {
      name: "threshold",
      type: "number_or_distribution",
      range: { atLeast: 0 },
      doc: "The size with which each gross claim is compared. A distribution is drawn afresh for each claim.",
    },
    positive("rate_below", "One over the mean wait after a claim under the threshold."),
    positive("rate_above", "One over the mean wait after a claim at or above the threshold."),
    {
      name: "first",
      type: { oneOf: ["below", "above"] },
      optional: true,
      doc: "Which of the two rates the first wait has. The default is `below`.",
    },
  ],
  check({ threshold }) {
    if (typeof threshold === "number" || !hasTooManyValues(threshold)) return [];
    const most = MOST_THRESHOLDS.toLocaleString("en");
    const message = `The \`threshold\` of \`after_claim\` takes over ${most} distinct values. Use a continuous distribution.`;
    return [limitError(["threshold"], message)];
  },
};

export const ARRIVALS: readonly Entry[] = [poisson, ...YEARLY_COUNTS, renewal, afterClaim, countFit];
