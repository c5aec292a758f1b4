// Each method, quantity, check, chart and rewrite declares the forms of process that it takes. It is refused any
// process that fits none of them, in the words of features.ts.
import { FEATURES, type Feature, type Wording } from "./features";

/** Features that are taken together. A process fits if it has no other. */
export type Form = readonly Feature[];

// These lists are closed. A new feature is named by each form that takes it, never added here.
export const ANY_PREMIUM: Form = ["constantPremium", "varyingPremium"];
export const RENEWAL: Form = ["poisson", "phaseTypeWaits", "otherWaits"];
export const AFTER_CLAIM: Form = ["fixedThreshold", "randomThreshold"];
/** Any one distribution, the same at all times. */
export const ANY_SIZES: Form = [
  "exponentialClaims",
  "phaseTypeClaims",
  "continuousClaims",
  "discreteClaims",
  "mixedClaims",
];
/** Claims that are independent given one hidden variable. */
export const MIXED_INDEPENDENT: Form = ["independent", "sharedSize", "factorCopula"];
/** One stream of claims against a capital and a premium, with nothing else in the surplus. */
export const ONE_BOOK: Form = [
  ...ANY_PREMIUM,
  ...RENEWAL,
  ...AFTER_CLAIM,
  ...ANY_SIZES,
  ...MIXED_INDEPENDENT,
  "varyingRate",
  "varyingClaims",
  "gapRule",
  "serial",
  "hiddenGross",
];

/** The same from several lines, with any counts, and watched all the time or on set dates. */
export const COMPANY: Form = [...ONE_BOOK, "negativeBinomial", "otherCounts", "lines", "setDates"];

/** The same under reinsurance that is followed through each year. */
export const PROGRAMME: Form = [...COMPANY, "yearlyTerms"];

/** Forms are written as `finite(...)` or `infinite(...)`. All of them take both meanings of ruin. */
export function finite(...features: readonly (Feature | Form)[]): Form {
  return ["finiteHorizon", "ruinAtZero", ...features.flat()];
}

export function infinite(...features: readonly (Feature | Form)[]): Form {
  return ["infiniteHorizon", "ruinAtZero", ...features.flat()];
}

export function atAnyHorizon(...features: readonly (Feature | Form)[]): Form {
  return [...finite(...features), "infiniteHorizon"];
}

export function fits(forms: readonly Form[], features: readonly Feature[]): boolean {
  return forms.some((form) => features.every((feature) => form.includes(feature)));
}

/** Why the features fit none of the forms, as a clause such as "the claims are not exponential". */
export function refusal(forms: readonly Form[], features: readonly Feature[]): string | undefined {
  if (fits(forms, features)) return undefined;
  const never = features.find((feature) => !fits(forms, [feature]));
  if (never) return clauseFor(never, forms.flat());
  for (const one of features) {
    const other = features.find((feature) => !fits(forms, [one, feature]));
    if (other)
      return `${FEATURES[one].present} and ${clauseFor(other, forms.filter((form) => form.includes(one)).flat())}`;
  }
  const contested = features.filter((feature) => forms.some((form) => !form.includes(feature)));
  return contested.map((feature) => FEATURES[feature].present).join(" and ");
}

function clauseFor(refused: Feature, taken: readonly Feature[]): string {
  const { aspect, present } = FEATURES[refused];
  const alternatives = [...new Set(taken)].filter((feature) => FEATURES[feature].aspect === aspect);
  const only: Wording | undefined = alternatives.length === 1 ? FEATURES[alternatives[0]] : undefined;
  const variesOrSwitches = refused === "varyingRate" || refused === "varyingClaims" || refused === "gapRule";
  return (!variesOrSwitches && only?.absent) || present;
}
