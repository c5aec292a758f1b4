import { claimsPerPath } from "../../engines/paths/effort";
import { associationOf, hiddenFactorOf } from "../../laws/dependence";
import type { Law } from "../../laws/distributions";
import { TooManyAtoms } from "../../laws/distributions/law";
import { namedMethod } from "../../methods";
import { areYearly, fallOnDates } from "../../model/arrivals";
import type { LineClaims } from "../../model/claims";
import { checkCount, checkStepOf } from "../../model/ruin-check";
import { momentsOfCount } from "../../model/yearly-counts";
import { commonUnit } from "../../numerics/common-unit";
import { sum } from "../../numerics/lists";
import type { NetProblem } from "../../problem";
import { linesOf, typicalLaws, steadyClaims, streamsOf } from "../../process/claim-stream";
import { paidBandOf } from "../../process/covers";
import { incomeOf } from "../../process/income";
import type { Grain } from "./probes";

/** An infinite horizon is sized like one with so many claims. */
const ENDLESS_COUNT = 100;
const RUNGS = 12;
const POINTS_PER_RUNG = 10;
const MEAN_POINTS = 32;
/** The first rung ends at six spreads, and so at three of the part that a copula adds. Further up, grids cost more. */
const TIED_SHARE = 1 / 4;
/** A unit under this share of the capital is too fine to matter. */
export const FINEST_UNIT = 1e-6;

export function roughCount({ model, horizon }: NetProblem): number {
  return horizon === Infinity ? ENDLESS_COUNT : claimsPerPath(model, horizon);
}

/** Roughly what a line's claims come to: their mean, the variance of their total, and the largest to be feared. */
function sizeOfLine(
  line: LineClaims,
  count: number,
  horizon: number,
  target: number,
): Record<"mean" | "total" | "variance" | "largest", number> {
  const laws = typicalLaws(line, horizon);
  const quantile = (chance: number): number =>
    Math.max(...laws.map((law) => law.upperQuantile(chance * law.survival(0))));
  // From quantiles, since the claims may have no mean.
  const sizes = Array.from({ length: MEAN_POINTS }, (_, k) => quantile((k + 0.5) / MEAN_POINTS));
  const mean = sum(sizes) / MEAN_POINTS;
  const claimVariance = sum(sizes.map((size) => (size - mean) ** 2)) / MEAN_POINTS;
  // A copula ties every pair of claims, so even a weak one widens a large book. Its tau is a little under the correlation.
  const { dependence } = line;
  const tie =
    horizon < Infinity && dependence && hiddenFactorOf(dependence) ? associationOf(dependence).tau : 0;
  const yearly = areYearly(line.arrivals) ? momentsOfCount(line.arrivals) : undefined;
  const dispersion = Math.max(1, yearly ? yearly.variance / yearly.mean || 1 : 1);
  return {
    mean,
    total: count * mean,
    variance: count * dispersion * mean * mean + TIED_SHARE * count ** 2 * tie * claimVariance,
    largest: quantile(Math.min(0.25, target / count)),
  };
}

/** Capitals that climb from 0 to past the one that the target is likely to need, and on from there. */
export function ladderOf(problem: NetProblem, target: number): (rung: number) => number[] {
  const { model, horizon } = problem;
  const lines = linesOf(model);
  const countOf = (line: LineClaims): number =>
    horizon < Infinity
      ? claimsPerPath(line, horizon)
      : ENDLESS_COUNT * (lines.length > 1 ? claimsPerPath(line, 1) / claimsPerPath(model, 1) : 1);
  const sizes = lines.map((line) => sizeOfLine(line, countOf(line), horizon, target));
  const [mean, largest] = (["mean", "largest"] as const).map((key) =>
    Math.max(...sizes.map((size) => size[key])),
  );
  const total = sum(sizes.map((size) => size.total));
  const drift = horizon === Infinity ? 0 : Math.max(0, total - incomeOf(model, horizon).at(horizon));
  const reach = largest + 3 * Math.sqrt(sum(sizes.map(({ variance }) => variance)));
  const spread = reach > 0 && reach < Infinity ? reach : mean || 1;
  return (rung) => {
    if (rung >= RUNGS) return [];
    // Each rung climbs faster than the one before.
    const [from, to] =
      rung === 0 ? [-4, 1] : [1 + rung * (rung - 1) + 2 * (rung - 1), 1 + rung * (rung + 1) + 2 * rung];
    const climb = Array.from(
      { length: POINTS_PER_RUNG },
      (_, k) => drift + spread * 2 ** (from + ((k + 1) * (to - from)) / POINTS_PER_RUNG),
    );
    return (rung === 0 ? [0, drift / 2, drift, ...climb] : climb).filter(Number.isFinite);
  };
}

/** The grain of ruin at capitals of about `size`, if the atoms of the claims share a unit. */
export function grainOf(problem: NetProblem, size: number): Grain | undefined {
  const { model, horizon, method } = problem;
  if (namedMethod(method?.kind)?.isFormula) return undefined;
  if (streamsOf(model).some((stream) => !steadyClaims(stream))) return undefined;
  const levels = premiumLevels(problem);
  const laws = typicalLaws(model, horizon);
  const span = method && namedMethod(method.kind)?.roundsTo?.(method);
  const isDiscrete = span !== undefined || laws.every(({ atomicMass }) => atomicMass === 1);
  const amounts = span === undefined ? atomsOf(laws) : [span];
  for (const { treaty, initialPremiums } of model.covers ?? []) {
    if (initialPremiums || treaty.kind === "quota_share") return undefined;
    const edges = [treaty.retention, treaty.limit ?? 0, paidBandOf(treaty).from];
    amounts.push(...edges.filter((edge) => edge > 0 && edge < Infinity));
  }
  const unit =
    amounts.length > 0 ? commonUnit([...amounts, ...(levels ?? [])], FINEST_UNIT * size) : undefined;
  if (unit === undefined) return undefined;
  if (levels) return { unit, kind: isDiscrete ? "steps" : "jumps" };
  return isDiscrete && horizon < Infinity ? { unit, kind: "passes" } : undefined;
}

/** The amounts of premium against which ruin is judged, where there are only so many. */
function premiumLevels({ model, horizon }: NetProblem): number[] | undefined {
  const [income, step] = [incomeOf(model, horizon), checkStepOf(model)];
  if (step !== undefined) {
    const length = horizon < Infinity ? checkCount(step, horizon) : 1;
    return Array.from({ length }, (_, k) => income.onDate(Math.min((k + 1) * step, horizon)));
  }
  if (horizon === Infinity || income.pieces.some(({ shape }) => shape !== "flat")) return undefined;
  const edges = [...income.pieces.map(({ start }) => start), horizon];
  const dates = fallOnDates(model.arrivals) ? edges : [];
  return [...edges.map((time) => income.at(time)), ...dates.map((time) => income.onDate(time))];
}

export function atomsOf(laws: readonly Law[]): number[] {
  try {
    return laws.flatMap((law) =>
      law
        .atoms(Infinity)
        .map(({ value }) => value)
        .filter((value) => value > 0),
    );
  } catch (error) {
    if (error instanceof TooManyAtoms) return [];
    throw error;
  }
}
