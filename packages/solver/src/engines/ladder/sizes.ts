import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions/law";
import { memo } from "../../numerics/memo";
import { Areas, FOR_STOP_LOSS } from "../grid/areas";

/** A law of claims, or of the premium over a wait, with what an infinite horizon needs to know of its far tail. */
export interface Sizes extends ClaimLaw, Pick<Law, "mean" | "stopLoss"> {}

export function sizesOf(law: Law): Sizes {
  return { ...claimLawOf(law), mean: law.mean, stopLoss: (x) => law.stopLoss(x) };
}

/** The law of `factor` times the size, for a factor above 0. */
export function scaledSizes(law: Law, factor: number): Sizes {
  return {
    ...claimLawOf(law),
    mean: factor * law.mean,
    kinks: law.kinks.map((kink) => factor * kink),
    survival: (x) => law.survival(x / factor),
    stopLoss: (x) => factor * law.stopLoss(x / factor),
    atoms: (limit) => law.atoms(limit / factor).map(({ value, mass }) => ({ value: factor * value, mass })),
  };
}

/** Completes a law that is only known by its survival function, such as that of a claim given the hidden factor. */
export function integratedSizes(law: ClaimLaw, unit: number): Sizes {
  // Every grid asks again at the same few ends. The capacity is only a guard.
  const stopLoss = memo((x: number) => areaBeyond(law, x, unit), { capacity: 1e5 });
  return { ...law, mean: stopLoss(0), stopLoss };
}

/** A law that is its own marginal has a formula for its stop loss, and one that is given a factor has none. */
export function sizesGiven(law: ClaimLaw, isGivenFactor: boolean): Sizes {
  const { marginal } = law;
  return isGivenFactor
    ? integratedSizes(law, marginal.upperQuantile(marginal.survival(0) / 2))
    : sizesOf(marginal);
}

const NEGLIGIBLE_SHARE = 1e-14;
const FARTHEST = 1e300;

/**
 * The integral of the survival function from x on, in pieces that double in width. They end at the same multiples
 * of `unit` for every law, so that the scores of a hidden factor are reused. Infinity if they never shrink.
 */
export function areaBeyond(law: ClaimLaw, x: number, unit: number): number {
  const areas = new Areas(law, x, NEGLIGIBLE_SHARE, FOR_STOP_LOSS);
  let [total, before, estimate, agreed] = [0, NaN, NaN, 0];
  for (let end = unit * 2 ** Math.max(0, Math.floor(Math.log2(x / unit)) + 1); end < FARTHEST; end *= 2) {
    areas.area = 0;
    areas.lookAhead(end);
    areas.walkTo(end, NEGLIGIBLE_SHARE * total);
    const piece = areas.area;
    total += piece;
    if (areas.height === 0) return total;
    // The pieces of a power tail shrink by a steady ratio, which gives the rest.
    const latest = piece < before * (1 - 1e-9) ? total + piece * (piece / (before - piece)) : NaN;
    agreed = Math.abs(latest - estimate) <= NEGLIGIBLE_SHARE * latest ? agreed + 1 : 0;
    if (agreed === 2) return latest;
    [before, estimate] = [piece, latest];
  }
  return Number.isNaN(estimate) ? Infinity : estimate;
}

/** The average of the stop loss over each of `count` equal spans up to `reach`, to a relative precision. */
export function averageStopLoss(sizes: Sizes, reach: number, count: number, precision: number): Float64Array {
  const span = reach / count;
  const areas = new Areas(sizes, 0, Math.max(precision, NEGLIGIBLE_SHARE), FOR_STOP_LOSS);
  areas.lookAhead(count * span);
  const [averages, cellAreas] = [new Float64Array(count), new Float64Array(count)];
  // A span far over the claims would hide their shape.
  for (
    let end = span / 2 ** Math.ceil(Math.log2(span / sizes.mean));
    end < span && areas.height > 0;
    end *= 2
  )
    areas.walkTo(end);
  for (let j = 0; j < count; j++) {
    areas.walkTo((j + 1) * span);
    cellAreas[j] = areas.area;
    averages[j] = areas.moment / span;
    areas.area = areas.moment = 0;
    areas.origin = (j + 1) * span;
    if (areas.height === 0) break;
  }
  for (let j = count - 1, beyond = sizes.stopLoss(reach); j >= 0; beyond += cellAreas[j--]) {
    averages[j] += beyond;
  }
  return averages;
}
