// A process is described by its features, and whatever computes with one declares the features that it takes (see
// forms.ts). So a setting or a kind that is added later is refused everywhere, until someone says where it is handled.
import { isIndependent, sharedChanceOf } from "../laws/dependence";
import { exponentialRate, lawOf, type Distribution } from "../laws/distributions";
import { MAX_PHASES } from "../laws/distributions/phases";
import { variesInTime } from "../laws/time/varying";
import { checkStepOf } from "../model/ruin-check";
import type { RuinWhen } from "../model/scenario";
import { memo } from "../numerics/memo";
import { linesOf, steadyClaims } from "./claim-stream";
import { needsGrossClaims } from "./gross-claims";
import { constantPremiumRate } from "./income";
import type { Process } from "./process";

export interface Wording {
  /** Features of one aspect are alternatives to each other, or refinements of one. */
  readonly aspect:
    "horizon" | "ruin" | "premium" | "arrivals" | "claims" | "dependence" | "reinsurance" | "lines";
  /** For the manual's table. */
  readonly label: string;
  /** The reason for refusing it. */
  readonly present: string;
  /** A clearer reason for refusing its alternatives, where nothing else of its aspect is taken. */
  readonly absent?: string;
}

export const FEATURES = {
  finiteHorizon: { aspect: "horizon", label: "finite", present: "the horizon is finite" },
  infiniteHorizon: { aspect: "horizon", label: "infinite", present: "the horizon is infinite" },
  ruinAtZero: { aspect: "ruin", label: "`nonpositive`", present: "a surplus of 0 counts as ruin" },
  setDates: { aspect: "ruin", label: "`every`", present: "the surplus is looked at only on set dates" },
  constantPremium: {
    aspect: "premium",
    label: "constant",
    present: "the premium comes in at a constant rate",
  },
  varyingPremium: {
    aspect: "premium",
    label: "varying",
    present: "the premium does not come in at a constant rate",
  },
  poisson: {
    aspect: "arrivals",
    label: "Poisson",
    present: "the arrivals are Poisson",
    absent: "the arrivals are not Poisson",
  },
  varyingRate: { aspect: "arrivals", label: "rate in `t`", present: "the rate of arrivals varies in time" },
  negativeBinomial: {
    aspect: "arrivals",
    label: "`negative_binomial`",
    present: "the number of claims in a year is negative binomial",
    absent: "the number of claims in a year is not negative binomial",
  },
  otherCounts: {
    aspect: "arrivals",
    label: "`binomial`, `counts`",
    present: "the number of claims in a year is `binomial` or given by `counts`",
  },
  phaseTypeWaits: {
    aspect: "arrivals",
    label: "phase-type waits",
    present: "the waits are a renewal process",
  },
  otherWaits: { aspect: "arrivals", label: "other waits", present: "the waits are not phase-type" },
  fixedThreshold: {
    aspect: "arrivals",
    label: "`after_claim`",
    present: "each wait depends on the claim before it",
    absent: "the arrivals are not `after_claim`, or its threshold is not a fixed number",
  },
  randomThreshold: {
    aspect: "arrivals",
    label: "random threshold",
    present: "each wait depends on the claim before it, by a random threshold",
  },
  exponentialClaims: {
    aspect: "claims",
    label: "exponential",
    present: "the claims are exponential",
    absent: "the claims are not exponential",
  },
  phaseTypeClaims: { aspect: "claims", label: "phase-type", present: "the claims are phase-type" },
  continuousClaims: {
    aspect: "claims",
    label: "continuous",
    present: `the claims are not exponential, Erlang or otherwise phase-type with at most ${MAX_PHASES} phases`,
  },
  discreteClaims: {
    aspect: "claims",
    label: "discrete",
    present: "the claims are discrete",
    absent: "the claims are not discrete",
  },
  mixedClaims: { aspect: "claims", label: "mixed", present: "the claims have both atoms and a density" },
  varyingClaims: { aspect: "claims", label: "varying in `t`", present: "the claims vary in time" },
  gapRule: { aspect: "claims", label: "gap rule", present: "the claims depend on the waits before them" },
  independent: {
    aspect: "dependence",
    label: "independent",
    present: "the claims are independent",
    absent: "the claims are not independent",
  },
  sharedSize: { aspect: "dependence", label: "shared size", present: "the claims share a size" },
  factorCopula: { aspect: "dependence", label: "copula", present: "the claims are tied by a copula" },
  serial: { aspect: "dependence", label: "`serial`", present: "each claim is tied to the one before it" },
  hiddenGross: {
    aspect: "reinsurance",
    label: "hidden gross claims",
    present:
      "what comes next depends on the gross claim, and inside the layer the retained claim does not show it",
  },
  yearlyTerms: {
    aspect: "reinsurance",
    label: "yearly terms",
    present: "the reinsurance has yearly terms: an aggregate deductible, reinstatements or a stop loss",
  },
  lines: {
    aspect: "lines",
    label: "several",
    present: "the company has lines that are not all Poisson with independent claims",
  },
} as const satisfies Record<string, Wording>;

export type Feature = keyof typeof FEATURES;

/** A setting that is added to `RiskModel` does not compile until it is classified here, nor does a new kind. */
const CLASSIFIERS: { readonly [Key in keyof Process]-?: (process: Process, horizon: number) => Feature[] } = {
  // Ceding has removed the treaty, and these two are all that can be left of it.
  reinsurance: (process) => (needsGrossClaims(process) ? ["hiddenGross"] : []),
  covers: ({ covers }) => (covers ? ["yearlyTerms"] : []),
  ruinCheck: (process) => (checkStepOf(process) === undefined ? [] : ["setDates"]),
  premium(process, horizon) {
    switch (process.premium.kind) {
      case "rate":
      case "loading":
      case "schedule":
      case "net":
      case "operational":
        return [constantPremiumRate(process, horizon) === undefined ? "varyingPremium" : "constantPremium"];
    }
  },
  arrivals({ arrivals }) {
    switch (arrivals.kind) {
      case "poisson":
        return [variesInTime(arrivals.rate) ? "varyingRate" : "poisson"];
      case "renewal":
        return [waitsOf(arrivals.wait)];
      case "after_claim":
        return [typeof arrivals.threshold === "number" ? "fixedThreshold" : "randomThreshold"];
      case "negative_binomial":
        return ["negativeBinomial"];
      case "binomial":
      case "counts":
        return ["otherCounts"];
      case "superposed":
        return ["lines"];
    }
  },
  claims({ claims }) {
    switch (claims.kind) {
      case "by_line":
        return ["lines"];
      case "by_gap":
      case "after_long_gaps":
      case "after_short_gaps":
        return variesInTime(claims) ? ["gapRule", "varyingClaims"] : ["gapRule"];
      default: {
        // A distribution is known by its law alone, so a new one needs no word here. Any other kind does.
        claims.kind satisfies Distribution["kind"];
        const steady = steadyClaims({ claims });
        return [steady ? sizesOf(steady) : "varyingClaims"];
      }
    }
  },
  dependence({ dependence = { kind: "independent" } }) {
    if (isIndependent(dependence)) return ["independent"];
    switch (dependence.kind) {
      case "independent":
        return ["independent"];
      case "comonotonic":
      case "common_shock":
        return ["sharedSize"];
      case "clayton":
      case "gumbel":
      case "frank":
      case "joe":
      case "gaussian":
      case "student":
        return [sharedChanceOf(dependence) === undefined ? "factorCopula" : "sharedSize"];
      case "serial":
        return ["serial"];
    }
  },
};

const CLASSIFIER_LIST = Object.values(CLASSIFIERS);

const OF_RUIN: Record<RuinWhen, Feature[]> = { negative: [], nonpositive: ["ruinAtZero"] };

const waitsOf = memo((wait: Distribution): Feature =>
  lawOf(wait).phases?.() ? "phaseTypeWaits" : "otherWaits",
);

const sizesOf = memo((claims: Distribution): Feature => {
  if (exponentialRate(claims) !== undefined) return "exponentialClaims";
  const law = lawOf(claims);
  if (law.atomicMass === 1) return "discreteClaims";
  if (law.phases?.()) return "phaseTypeClaims";
  return law.atomicMass > 0 ? "mixedClaims" : "continuousClaims";
});

/** The horizon matters to the premium: an h(t) may be straight up to it, and no further. */
export function featuresOf(process: Process, horizon: number, ruinWhen: RuinWhen = "negative"): Feature[] {
  const features: Feature[] = [
    horizon < Infinity ? "finiteHorizon" : "infiniteHorizon",
    ...OF_RUIN[ruinWhen],
  ];
  if (process.claims.kind === "by_line") return [...new Set([...features, ...ofLines(process, horizon)])];
  // Every point of a sweep comes here, and `flatMap` is slow.
  for (const classify of CLASSIFIER_LIST) features.push(...classify(process, horizon));
  return features;
}

/** A company has the features of all its lines, each taken with the company's premium. */
function ofLines(company: Process, horizon: number): Feature[] {
  const lines = linesOf(company).map(({ arrivals, claims, dependence }) => ({
    ...company,
    arrivals,
    claims,
    dependence,
  }));
  const shared = CLASSIFIERS.premium(company, horizon);
  const own = CLASSIFIER_LIST.filter((classify) => classify !== CLASSIFIERS.premium);
  return ["lines", ...shared, ...lines.flatMap((line) => own.flatMap((classify) => classify(line, horizon)))];
}
