// Lundberg's equation for a year. The surplus at the year ends is a random walk, so with P the generating function of a
// line's count and M the moment generating function of its claims,
//
//   the sum over the lines of log P(M(R)) = premium R.
import { lawOf, type Distribution, type Law } from "../../laws/distributions";
import { abscissaOf, mgfOf } from "../../laws/distributions/integrated-mgf";
import { centredLog, INFINITE, type Approximation } from "../../laws/distributions/mgf";
import { steadyValue } from "../../laws/time/varying";
import { areYearly, type Arrivals } from "../../model/arrivals";
import { checkStepOf } from "../../model/ruin-check";
import { sizeOf, type Binomial, type Counts } from "../../model/yearly-counts";
import { sum } from "../../numerics/lists";
import { logRemainder } from "../../numerics/remainders";
import { linesOf, longRunRate, steadyClaims } from "../claim-stream";
import { constantPremiumRate } from "../income";
import type { Process } from "../process";
import { balanceOf, type LundbergEquation } from "./balance";

/** A line whose claims cost something, with Poisson arrivals or a yearly count. */
export interface CountedLine {
  readonly arrivals: Arrivals;
  /** Expected in a year. */
  readonly count: number;
  readonly claims: Law;
}

export function goesByYears({ arrivals }: Process): boolean {
  return arrivals.kind === "superposed" || areYearly(arrivals);
}

export function countedLines(model: Process): CountedLine[] {
  return linesOf(model)
    .map((line) => ({
      arrivals: line.arrivals,
      count: steadyValue(longRunRate(line)) as number,
      claims: lawOf(steadyClaims(line) as Distribution),
    }))
    .filter(({ count, claims }) => count > 0 && claims.mean > 0);
}

/** A bounded count, as the sum of so many independent ones of one law. */
function partsOf(count: Binomial | Counts): { parts: number; law: Law } {
  const [parts, values, probabilities] =
    count.kind === "binomial"
      ? [count.size, [0, 1], [1 - count.p, count.p]]
      : [1, count.values, count.probabilities];
  return { parts, law: lawOf({ kind: "discrete", values, probabilities }) };
}

function isBounded(arrivals: Arrivals): arrivals is Binomial | Counts {
  return arrivals.kind === "binomial" || arrivals.kind === "counts";
}

/** The most that a year can cost, which may be Infinity. */
export function largestYear(lines: readonly CountedLine[]): number {
  return sum(
    lines.map(({ arrivals, claims: { tail } }) => {
      if (!isBounded(arrivals) || tail.kind !== "bounded") return Infinity;
      const { parts, law } = partsOf(arrivals);
      return parts * law.upperQuantile(0) * tail.max;
    }),
  );
}

function times(factor: number, { value, error }: Approximation): Approximation {
  return { value: factor * value, error: factor * error };
}

/** A rising convex function of a value that has an error. Beside a pole, nothing is known. */
function through(f: (x: number) => Approximation, { value, error }: Approximation): Approximation {
  if (value === Infinity) return INFINITE;
  const at = f(value);
  if (at.value === Infinity) return f(value - error).value === Infinity ? at : { ...at, error: Infinity };
  return { value: at.value, error: at.error + Math.abs(f(value + error).value - at.value) };
}

/** Terms, none under 0, that add up to log P(M(r)) less r times the expected claims. */
function termsOf({ arrivals, count, claims }: CountedLine): (r: number) => Approximation[] {
  const mgf = mgfOf(claims);
  if (isBounded(arrivals)) {
    const { parts, law } = partsOf(arrivals);
    const ofCount = (log: number): Approximation => times(parts, centredLog(mgfOf(law), law.mean, log));
    return (r) => [times(count, centredLog(mgf, claims.mean, r)), through(ofCount, mgf.log(r))];
  }
  if (arrivals.kind !== "negative_binomial") return (r) => [times(count, mgf.remainder(r))];
  const size = sizeOf(arrivals);
  const ofRate = (share: number): Approximation =>
    share < 1 ? { value: size * logRemainder(-share), error: 0 } : INFINITE;
  return (r) => {
    const rest = mgf.remainder(r);
    const value = r * claims.mean + rest.value;
    const rise = { value, error: rest.error + (mgf.meanError + 4 * Number.EPSILON) * value };
    return [times(count, rest), through(ofRate, times(count / size, rise))];
  };
}

export function yearlyEquation(model: Process, lines: readonly CountedLine[]): LundbergEquation {
  const premium = constantPremiumRate(model, Infinity) as number;
  const expected = sum(lines.map(({ count, claims }) => count * claims.mean));
  const mgfs = lines.map(({ claims }) => mgfOf(claims));
  const rounding = (8 + lines.length) * Number.EPSILON + Math.max(...mgfs.map(({ meanError }) => meanError));
  const loading = model.premium.kind === "loading" ? model.premium.x : undefined;
  const margin = loading === undefined ? premium - expected : loading * expected;
  const marginError = rounding * (loading === undefined ? premium / margin : 1);
  const terms = lines.map(termsOf);
  const gain = (r: number): Approximation => ({ value: -r * margin, error: r * margin * marginError });
  return {
    balance: (r) => balanceOf([...terms.flatMap((ofLine) => ofLine(r)), gain(r)], r, rounding),
    abscissa: Math.min(...lines.map(({ claims }) => abscissaOf(claims))),
    guess: Math.min(1, (2 * margin) / expected) / Math.max(...lines.map(({ claims }) => claims.mean)),
    exact: mgfs.every(({ exact }) => exact),
    marginError,
  };
}

/** What Lundberg's bound is for, under yearly counts. */
export interface YearlyBound {
  /** Comes off the capital. */
  readonly reserve: number;
  readonly notes: readonly string[];
}

const BETWEEN_YEAR_ENDS =
  "exp(-R * capital) bounds ruin only at year ends. Ruin in between leaves less than a year's " +
  "premium at the next year end, so this is exp(-R * (capital - a year's premium)), capped at 1.";
const WHOLE_YEARS =
  "The bound is for a horizon of whole years: under `binomial` or `counts`, a check inside a year can exceed it.";

const COVERED_YEARS =
  "The bound is for a horizon of whole years: under yearly terms, a check inside a year can exceed it.";

export function yearlyBoundOf(model: Process): YearlyBound {
  const counts = goesByYears(model) ? countedLines(model).map(({ arrivals }) => arrivals) : [];
  if (!model.covers && !counts.some(areYearly)) return { reserve: 0, notes: [] };
  if (!Number.isInteger(checkStepOf(model))) {
    const note = `Under yearly ${model.covers ? "terms" : "counts"}, ${BETWEEN_YEAR_ENDS}`;
    return { reserve: constantPremiumRate(model, Infinity) as number, notes: [note] };
  }
  if (model.covers) return { reserve: 0, notes: [COVERED_YEARS] };
  // For a gamma rate, log E exp(R (total - premium)) is convex in the time, so a last check inside a year does no harm.
  return { reserve: 0, notes: counts.some(isBounded) ? [WHOLE_YEARS] : [] };
}
