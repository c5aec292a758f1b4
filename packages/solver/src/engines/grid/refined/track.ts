import { allowedError, welcomeError, type Accuracy } from "../../../answers/accuracy";
import { noValue } from "../../../answers/answer";
import type { Level } from "../../../numerics/extrapolation";
import type { Cell } from "../../../process/ruin-problem";
import { asProbability, isDeep, type Attempt } from "../reading";
import { FEWEST_LEVELS, limitOf, noiseGain } from "./convergence";
import type { Layout } from "./layout";
import type { PassReading } from "./pass";

/** The share of the error that noise should stay under. */
const NOISE_SHARE = 1 / 8;

/** Before anything is known about the value. */
const FIRST_GUESS = 1e-6;

/** One cell's values on successive grids, and the best that can be said from them. */
export class Track {
  attempt: Attempt = { estimate: noValue("No grid was fine enough."), drowned: false };
  private readonly levels: Level[] = [];
  private readonly gain: number;
  private latest?: PassReading;

  /** The tilt already suits the focus, so that cell cannot hope for a better one. */
  constructor(
    readonly cell: Cell,
    private readonly accuracy: Accuracy,
    private readonly layout: Pick<Layout, "powers" | "claimScale">,
    private readonly isFocus: boolean,
  ) {
    this.gain = noiseGain(layout.powers);
  }

  /** The noise that the next pass may leave, as a share of its ceiling. */
  tolerableNoise(): number {
    const { value, ceiling } = this.latest ?? { value: FIRST_GUESS, ceiling: 1 };
    return (NOISE_SHARE * welcomeError(this.accuracy, asProbability(value))) / (this.gain * ceiling) || 0;
  }

  /** Takes in one more grid, and says whether a finer one is wanted. `hidden` is an error that the grids do not show. */
  add(reading: PassReading, span: number, nextIsCheap: boolean, hidden: number = 0): boolean {
    const noise = this.gain * reading.noise;
    const wasAtBest = this.tolerableNoise() * (this.latest?.ceiling ?? 0) < reading.noise;
    this.latest = reading;
    this.levels.push({ step: span, value: reading.value });
    const drowned = this.isDrowned(reading, noise);
    if (drowned) this.attempt = { ...this.attempt, drowned };
    if (drowned || this.levels.length < FEWEST_LEVELS) return !drowned;

    const limit = limitOf(this.levels, this.layout.powers);
    const value = asProbability(limit.value);
    const gridError = limit.error + 2 * reading.doubt + hidden;
    // While the grid is coarser than a claim, limits that move ever more may have a long way to go.
    const unknown = !limit.settling && span > this.layout.claimScale && gridError > 30 * noise;
    const error = Math.min(unknown ? 1 : gridError + noise, Math.max(value, 1 - value));
    const converged = error <= allowedError(this.accuracy, value);
    this.attempt = { estimate: { value, error, errorKind: "estimate", converged, notes: [] }, drowned };
    if (converged) return nextIsCheap && error > welcomeError(this.accuracy, value) && gridError > noise;
    if (!wasAtBest || gridError > noise || noise < allowedError(this.accuracy, value) / 2) return true;
    this.stop("Rounding allows no better accuracy.");
    return false;
  }

  private isDrowned(reading: PassReading, noise: number): boolean {
    return (
      !this.isFocus &&
      isDeep(reading) &&
      2 * noise > welcomeError(this.accuracy, asProbability(reading.value))
    );
  }

  stop(reason: string): void {
    const { estimate } = this.attempt;
    if (!estimate.converged) this.attempt = { estimate: { ...estimate, notes: [reason] }, drowned: false };
  }
}
