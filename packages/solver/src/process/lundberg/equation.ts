import type { Law } from "../../laws/distributions";
import { abscissaOf, mgfOf } from "../../laws/distributions/integrated-mgf";
import { centredLog, type Approximation } from "../../laws/distributions/mgf";
import { formatNumber } from "../../numerics/format";
import { memo } from "../../numerics/memo";
import { poissonRate } from "../claim-stream";
import { expectedClaimsRate } from "../expected-claims";
import { featuresOf } from "../features";
import { ANY_SIZES, AFTER_CLAIM, infinite, refusal, RENEWAL, type Form } from "../forms";
import { constantPremiumRate } from "../income";
import { exceeds, hasNetProfit } from "../net-profit";
import type { Process } from "../process";
import { marginOf, randomWalkOf, type RandomWalk } from "../random-walk";
import { afterClaimEquation } from "./after-claim";
import { balanceOf, type LundbergEquation } from "./balance";
import { countedLines, goesByYears, largestYear, yearlyEquation } from "./yearly";

/** Checks on set dates miss only what a step's premium can make good, so they leave the rate of decay as it is. */
const STEADY = infinite("constantPremium", "setDates", ANY_SIZES, "independent");

export const LUNDBERG_TAKES: readonly Form[] = [
  infinite(STEADY, RENEWAL, AFTER_CLAIM),
  infinite(STEADY, "lines", "poisson", "negativeBinomial", "otherCounts"),
];

/** Covers make a year's outgo no compound total, so its equation is solved on a grid, by engines/periods. */
export const LUNDBERG_UNDER_COVERS: Form = infinite(
  STEADY,
  "lines",
  "poisson",
  "negativeBinomial",
  "otherCounts",
  "yearlyTerms",
);

/** Terms that add up to r times the balance. */
type Terms = (r: number) => readonly Approximation[];

function termsOf(walk: RandomWalk, wait: Law, margin: Approximation): Terms {
  const [ofClaim, ofWait] = [mgfOf(walk.claims), mgfOf(wait)];
  const gain = (r: number): Approximation => ({ value: -r * margin.value, error: r * margin.error });
  // With a small loading the linear terms nearly cancel, so they are taken out and subtracted once.
  if (wait.exponentialRate !== undefined) return (r) => [ofClaim.remainder(r), gain(r)];
  if (margin.value > walk.claims.mean) return (r) => [ofClaim.log(r), ofWait.log(-walk.premium * r)];
  return (r) => [
    centredLog(ofClaim, walk.claims.mean, r),
    centredLog(ofWait, wait.mean, -walk.premium * r),
    gain(r),
  ];
}

/** E exp(r (claim - premium * wait)) = 1. */
function walkEquation(walk: RandomWalk, wait: Law): LundbergEquation {
  const margin = marginOf(walk, wait);
  const terms = termsOf(walk, wait, margin);
  const rounding = 2 * Number.EPSILON + mgfOf(walk.claims).meanError + mgfOf(wait).meanError;
  return {
    balance: (r) => balanceOf(terms(r), r, rounding),
    abscissa: abscissaOf(walk.claims),
    guess: Math.min(1, (2 * margin.value) / walk.claims.mean) / walk.claims.mean,
    exact: mgfOf(walk.claims).exact && (wait.exponentialRate !== undefined || mgfOf(wait).exact),
    marginError: margin.value < Infinity ? margin.error / margin.value : 0,
  };
}

export function whyTooHeavy({ tail }: Law): string | undefined {
  if (tail.kind !== "heavy" && tail.kind !== "power") return undefined;
  const index = tail.kind === "power" ? ` of index ${formatNumber(tail.index)}` : "";
  return (
    `the claims have a heavy tail${index}: E exp(rX) is infinite for every r > 0, ` +
    "and a root found by cutting the tail off would depend only on the cut"
  );
}

export const NO_COST = "no claim ever costs anything, so ruin cannot happen";

function noNetProfit(premium: number, claimsRate: number): string {
  const [earned, lost] = [premium, claimsRate].map((rate) => formatNumber(rate));
  return `there is no net profit: the premium of ${earned} per unit of time does not exceed the expected claims of ${lost}`;
}

/** The model's equation, which has a root, or why there is no adjustment coefficient. */
export function lundbergEquation(model: Process): LundbergEquation | string {
  const { arrivals } = model;
  const refused = refusal(LUNDBERG_TAKES, featuresOf(model, Infinity));
  if (refused) return refused;
  if (goesByYears(model)) return equationOfYears(model);
  const walk = randomWalkOf(model);
  const { claims, premium } = walk;
  if (poissonRate(model) === 0 || claims.mean === 0) return NO_COST;
  const heavy = whyTooHeavy(claims);
  if (heavy) return heavy;
  if (premium === 0 || !hasNetProfit(model)) return noNetProfit(premium, expectedClaimsRate(model));
  if (arrivals.kind === "after_claim") return withRoot(afterClaimEquation(walk, arrivals));
  const wait = walk.wait as Law;
  if (claims.tail.kind === "bounded" && !exceeds(claims.tail.max, premium * wait.quantile(0))) {
    return `the premium of the shortest wait covers the largest claim, ${formatNumber(claims.tail.max)}, so the surplus never falls under the capital`;
  }
  return withRoot(walkEquation(walk, wait));
}

function equationOfYears(model: Process): LundbergEquation | string {
  const lines = countedLines(model);
  if (lines.length === 0) return NO_COST;
  const heavy = lines.map(({ claims }) => whyTooHeavy(claims)).find(Boolean);
  if (heavy) return heavy;
  const [premium, largest] = [constantPremiumRate(model, Infinity) as number, largestYear(lines)];
  if (!hasNetProfit(model)) return noNetProfit(premium, expectedClaimsRate(model));
  return exceeds(largest, premium)
    ? withRoot(yearlyEquation(model, lines))
    : `a year's premium covers the most that its claims can cost, ${formatNumber(largest)}, so the surplus never ends a year under the capital`;
}

function withRoot(equation: LundbergEquation): LundbergEquation | string {
  if (equation.abscissa === Infinity) return equation;
  const { value, error } = equation.balance(equation.abscissa);
  return value + error < 0
    ? `the premium is too high for Lundberg's equation to have a root: E exp(rX) is still too small at ` +
        `r = ${formatNumber(equation.abscissa)}, and infinite beyond`
    : equation;
}

const lastReason = memo((model: Process): string | undefined => {
  const equation = lundbergEquation(model);
  return typeof equation === "string" ? equation : undefined;
});

/** Why the model has no adjustment coefficient, as a clause. Solves nothing. */
export function whyNoCoefficient(model: Process): string | undefined {
  return lastReason({ ...model, capital: 0 } as Process);
}
