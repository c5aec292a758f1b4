// Single numbers of the outgo under covers: its mean, its variance and its adjustment coefficient. Only the layers and
// the stop losses need a grid, which is refined.
import { DEFAULT_SIMULATED_RELATIVE } from "../../answers/accuracy";
import { isIndependent } from "../../laws/dependence";
import { sum } from "../../numerics/lists";
import type { Integral } from "../../numerics/quadrature";
import { refine, type NoisyValue } from "../../numerics/refinement";
import { findRoot } from "../../numerics/roots";
import { linesOf, steadyClaims } from "../../process/claim-stream";
import { exposedLinesOf } from "../../process/covers";
import { expectedClaimsRate } from "../../process/expected-claims";
import { constantPremiumRate } from "../../process/income";
import { exceeds } from "../../process/net-profit";
import type { Process } from "../../process/process";
import { GridTooLarge, passOrReason } from "../grid/limits";
import { exponentIn, type Exponent } from "./covers/exponent";
import { momentsIn, sumOfMoments, type Moments } from "./covers/moments";
import type { Context, Plan } from "./covers/outgo";
import { planAlone } from "./covers/plan";
import { largestOutgo, type Years } from "./covers/years";
import { NEGLIGIBLE_WHEN_RARE, orReason } from "./index";
import { NO_CHOICE } from "./mixture";
import { periodsOf, type Period } from "./schedule";
import { bookOf, COARSEST, type Book } from "./setup";

/** A process whose covers the engine takes, up to a horizon. */
export interface CoveredYears {
  readonly process: Process;
  readonly horizon: number;
  readonly deadline: number;
}

/** A smooth total may leave out of its transform what a probability of this size would not feel. */
const TOLERANCE = 1e-9;

function prepared({ process: own, horizon, deadline }: CoveredYears): { book: Book; period: Period } {
  const process = { ...own, ruinCheck: { kind: "every", step: horizon } } as const;
  const cells = [{ capital: 0, horizon, event: "ruin" }] as const;
  const problem = { process, cells, ruinWhen: "negative", accuracy: {}, seed: 0, deadline } as const;
  const [period] = periodsOf(process, horizon) as Period[];
  return { book: bookOf(problem, { tolerance: TOLERANCE, isDeep: true }, NEGLIGIBLE_WHEN_RARE), period };
}

function yearsAt({ book, period }: ReturnType<typeof prepared>, time: number = COARSEST.time): Years {
  return book.totalsAt({ ...COARSEST, time }).yearsOf?.(period) as Years;
}

/** The rules over time of 12 and of 24 points, whose difference is the error of the second. */
const TIME_LEVELS = [3, 2];

/** The limit of a number above 0, or why none was found. Its error may be more than is `allowed`. */
function refined(
  covered: CoveredYears,
  allowed: (value: number) => number,
  on: (years: Years, plan: Plan, context: Context) => Pick<NoisyValue, "value" | "noise">,
): Integral | string {
  const outcome = orReason(() => {
    const ready = prepared(covered);
    const { negligible, breaksMove } = ready.book;
    const cutoff = { negligible, deadline: covered.deadline, isDeep: true };
    const rules = (linesOf(covered.process).every(steadyClaims) ? [COARSEST.time] : TIME_LEVELS).map((time) =>
      yearsAt(ready, time),
    );
    const [{ programme }] = rules;
    const { plan, ...grids } = planAlone({
      ...cutoff,
      periods: [rules[0]],
      breaksMove,
      tolerance: TOLERANCE,
    });
    return refine(grids, [{ largest: Infinity, allowedError: allowed }], (factor) =>
      passOrReason(() => {
        const context = { programme, factor, choice: NO_CHOICE, needsMean: true, cutoff };
        const [{ value, noise }, coarser] = rules.map((years) => on(years, plan, context));
        const ofTime = coarser ? 2 * Math.abs(value - coarser.value) : 0;
        return { values: [{ value, noise: noise + ofTime, ceiling: 1, interpolationError: 0 }] };
      }),
    );
  });
  return typeof outcome === "string" ? outcome : (outcome[0].best ?? (outcome[0].stop as string));
}

function momentsOf({ years }: Years, plan: Plan, context: Context): Moments {
  const distinct = new Map([...new Set(years)].map((year) => [year, momentsIn(plan, year, context)]));
  return sumOfMoments(years.map((year) => distinct.get(year) as Moments));
}

/** A variance with a larger share of error is better simulated. */
const AS_SIMULATED = 2 * DEFAULT_SIMULATED_RELATIVE;

/** The variance of the retained claims, which must be finite, to a `share` of itself. Undefined where it is not found so. */
export function coveredVariance(covered: CoveredYears, share: number): Integral | undefined {
  const { process, horizon } = covered;
  const lines = linesOf(process);
  if (!lines.every(({ dependence }) => isIndependent(dependence))) return undefined;
  // The two rules over time could both miss a break that moves.
  if (prepared(covered).book.breaksMove || horizon === 0) return undefined;
  const variance = refined(
    covered,
    (value) => share * value,
    (...grid) => {
      const { variance: value, varianceNoise: noise } = momentsOf(...grid);
      return { value, noise };
    },
  );
  return typeof variance === "string" || variance.error > AS_SIMULATED * variance.value
    ? undefined
    : variance;
}

/** How a constant premium stands to the outgo of years that are all alike. */
export type Profit =
  | { readonly kind: "sure" | "none" }
  | { readonly kind: "expected"; readonly margin: number }
  | { readonly kind: "unknown"; readonly reason: string };

/** The margin is found to this share of itself, and the mean to the second at the most. */
const [MARGIN_SHARE, FINEST_MEAN] = [0.1, 1e-9];
const TOO_NEAR =
  "The premium is too near what a year is expected to cost to tell whether there is a net profit.";

/** It is "sure" where no year can cost more than its premium. */
export function profitUnderCovers(process: Process, deadline: number): Profit {
  const [covered, premium] = [
    { process, horizon: 1, deadline },
    constantPremiumRate(process, Infinity) as number,
  ];
  if (!exceeds(largestOutgo(yearsAt(prepared(covered))), premium)) return { kind: "sure" };
  if (sum(exposedLinesOf(process).map((line) => expectedClaimsRate({ ...process, ...line }))) === Infinity)
    return { kind: "none" };
  const mean = refined(
    covered,
    (value) => Math.max(MARGIN_SHARE * Math.abs(premium - value), FINEST_MEAN * value),
    (...grid) => {
      const { claims, premiums, meanNoise: noise } = momentsOf(...grid);
      return { value: claims + premiums, noise };
    },
  );
  if (typeof mean === "string") return { kind: "unknown", reason: mean };
  if (Math.abs(premium - mean.value) <= mean.error) return { kind: "unknown", reason: TOO_NEAR };
  return premium > mean.value
    ? { kind: "expected", margin: premium - mean.value - mean.error }
    : { kind: "none" };
}

/** The search for a bracket doubles or halves at most so often, which covers any r that the amounts allow. */
const MOST_DOUBLINGS = 200;
/** A root that leaves more than this share of its terms is where the exponent ends, and no root. */
const MISSED_ROOT = 1e-6;
/** The noise of the exponent grows fast with r, so a root that it moves by more than this share may be made by it. */
const NOISIEST = 1e-3;
const TOO_RARE = "The adjustment coefficient depends on years whose probabilities are lost in rounding.";
const NO_ROOT =
  "The premium is too high for Lundberg's equation to have a root that fits in a number, if it has one at all.";

/** The r above 0 at which the exponent is r times the premium, from a `guess`. It is 0 on a grid without a net profit. */
function rootOf(exponent: Exponent, premium: number, guess: number): Pick<NoisyValue, "value" | "noise"> {
  const balance = (r: number): number => exponent(r).value / r - premium;
  let [low, high] = [guess, guess];
  for (let step = 0; step < MOST_DOUBLINGS && balance(high) < 0; step++) [low, high] = [high, 2 * high];
  for (let step = 0; step < MOST_DOUBLINGS && !(balance(low) < 0); step++) [low, high] = [low / 2, low];
  if (!(balance(low) < 0)) return { value: 0, noise: 0 };
  const root = balance(high) >= 0 ? findRoot(balance, low, high) : high;
  const { value, error } = exponent(root);
  if (!(Math.abs(value - root * premium) <= error + MISSED_ROOT * value)) throw new GridTooLarge(NO_ROOT);
  // The exponent is convex, so it is steeper at the root than any chord that ends there.
  const slope = Math.max(0, -balance(root / 2));
  const noise = (error + Math.abs(value - root * premium)) / slope;
  if (!(noise < NOISIEST * root)) throw new GridTooLarge(TOO_RARE);
  return { value: root, noise };
}

/** The root of E exp(r (outgo - premium)) = 1 for a year with a net profit, to a `share` of itself, or why none was found. */
export function coveredCoefficient(process: Process, share: number, deadline: number): Integral | string {
  const premium = constantPremiumRate(process, Infinity) as number;
  let guess = 1 / premium;
  return refined(
    { process, horizon: 1, deadline },
    (value) => share * value,
    ({ years: [year] }, plan, context) => {
      const root = rootOf(exponentIn(plan, year, context), premium, guess);
      guess = root.value || guess;
      return root;
    },
  );
}
