import type { Penalty } from "../../../answers/mean";
import { OUT_OF_TIME, unlessOutOfTime } from "../../../numerics/deadline";
import type { Level } from "../../../numerics/extrapolation";
import { FEWEST_LEVELS, limitOf, noiseGain, refinements } from "./convergence";
import type { PassReading } from "./pass";

interface Grids {
  /** That of the coarsest. */
  readonly span: number;
  readonly claimScale: number;
  readonly powers?: readonly number[];
}

/** `limitOf` is made for probabilities, and takes the logarithm of those as small as this. */
const AS_PROBABILITY = 1e-4;
const COARSEST_PRECISION = 1e-9;
const NOISE_SHARE = 1 / 16;

/**
 * Extrapolates a penalty over finer and finer grids, until its error is `allowed`. A pass aims at noise of
 * `precision` times its ceiling, or says why it cannot run.
 */
export function limitOverGrids(
  { span, claimScale, powers }: Grids,
  allowed: (value: number) => number,
  pass: (factor: number, precision: number) => PassReading | string,
): Penalty {
  const gain = noiseGain(powers);
  const levels: Level[] = [];
  let best: Penalty = { value: 0, error: Infinity };
  let precision = Number.EPSILON;
  for (const factor of refinements()) {
    const reading = unlessOutOfTime(() => pass(factor, precision)) ?? OUT_OF_TIME;
    if (typeof reading === "string") return { ...best, stop: reading };
    const wasAtBest = precision === Number.EPSILON;
    const wanted = (NOISE_SHARE * allowed(reading.value)) / (gain * reading.ceiling) || 0;
    precision = Math.min(COARSEST_PRECISION, Math.max(Number.EPSILON, wanted));
    levels.push({ step: span / factor, value: reading.value });
    if (levels.length < FEWEST_LEVELS) continue;

    const unit = (Math.max(...levels.slice(-FEWEST_LEVELS).map(({ value }) => value)) || 1) / AS_PROBABILITY;
    const limit = limitOf(
      levels.map(({ step, value }) => ({ step, value: value / unit })),
      powers,
    );
    const noise = gain * reading.noise;
    const gridError = unit * limit.error + 2 * reading.doubt;
    // While the grid is coarser than a claim, limits that move ever more may have a long way to go.
    if (!limit.settling && span / factor > claimScale && gridError > 30 * noise) continue;
    best = { value: unit * limit.value, error: gridError + noise };
    if (best.error <= allowed(best.value)) break;
    if (wasAtBest && gridError <= noise) return { ...best, stop: "Rounding allows no better accuracy." };
  }
  return best;
}
