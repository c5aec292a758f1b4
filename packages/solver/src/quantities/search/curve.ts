// Leads a search along the curve through its readings (crossing.ts), for as long as that closes in.
import { weakestKind } from "../../answers/answer";
import type { Mark } from "../../answers/accuracy";
import type { Bracket } from "./bracket";
import { crossingOf, NEAR, sampledCrossingOf, SIDE, type Crossing, type Probe } from "./crossing";

/** The share of the allowed error that the last readings may take. The rest is the curve's own. */
const READINGS_SHARE = 0.75;
/** Distances from a crossing, in units of their reach. They are uneven, so that no ripple looks the same at them all. */
const AROUND = [-1.7, -0.9, -0.3, 0.25, 0.8, 1.6];
/** In errors allowed. Readings that share a pass reach this far, to stand clear of each other's errors. */
export const LEAST_REACH = 30;
/** In errors allowed. From this near, the slope is known well enough for one accurate reading to settle the crossing. */
const LAST_STEP = { computed: 6, sampled: 2 };
/** A reading that only leads to the last may have so many times its error. A third takes nine times the paths. */
const LEADING_ERRORS = { computed: 15, sampled: 3 };
/** Or it may have this share of the distance that is likely to be left, up to a share of the target. */
const [LEADING_SHARE, ROUGHEST] = [1 / 30, 0.1];
/** The error of a simulation on either side, as a share of its distance. The slope is then known about as well. */
const SIDE_SHARE = 0.1;
/** After so many rounds that did not halve the distance, only the bracket is trusted to close in. */
const MOST_MISSES = 2;

/** Points to ask about, and how accurately. */
export interface Plan {
  readonly probes: number[];
  readonly mark: Mark;
}

/** The error allowed in a crossing at x, where the probability has this slope. */
type Allowed = (x: number, slope: number) => number;

export class Curve {
  private crossing?: Crossing;
  private misses = 0;

  /** `kink` is the share by which the slope may change at once. */
  constructor(
    private readonly bracket: Bracket,
    private readonly kink: number,
  ) {}

  /** The crossing, where it says more than the bracket does. */
  get sure(): Crossing | undefined {
    const { bracket, crossing } = this;
    return crossing?.isSure && crossing.error < (bracket.high - bracket.low) / 2 ? crossing : undefined;
  }

  /** Once the bracket has taken the `latest` readings. `wasPlanned` says whether they were the curve's choice. */
  update(latest: readonly Probe[], wasPlanned: boolean, isAlone: boolean): void {
    const before = this.crossing?.likelyError ?? Infinity;
    const { low, high } = this.bracket;
    const found = this.find(isAlone);
    this.crossing = found && low < found.x && found.x < high ? found : undefined;
    if (!wasPlanned) return;
    if (latest.some(({ answer }) => !answer.converged)) this.misses = MOST_MISSES;
    else if (!(this.crossing && this.crossing.likelyError < before / 2)) this.misses++;
  }

  /** Undefined where the bracket is to choose. `isAlone` says that each point costs a solve. */
  plan(allowedAt: Allowed, isAlone: boolean): Plan | undefined {
    if (this.misses >= MOST_MISSES) return undefined;
    if (this.isSampled) return isAlone ? this.bySampling(allowedAt) : undefined;
    if (!this.crossing) return undefined;
    const { bracket } = this;
    const { x, likelyError, slope } = this.crossing;
    const [allowed, near] = [allowedAt(x, slope), this.distanceOf(NEAR, slope)];
    // A bracket that may be this wide is soon had.
    if (allowed > near / LEAST_REACH) return undefined;
    const last = READINGS_SHARE * slope * allowed;
    const leading = Math.min(
      ROUGHEST * Math.min(bracket.target, 1 - bracket.target),
      Math.max(LEADING_ERRORS.computed * last, LEADING_SHARE * slope * likelyError),
    );
    if (isAlone) {
      if (likelyError > (bracket.high - bracket.low) / 2) return undefined;
      return this.asking([x], likelyError <= LAST_STEP.computed * allowed ? last : leading);
    }
    const reach = Math.max(2 * likelyError, LEAST_REACH * allowed);
    const probes = AROUND.map((offset) => x + offset * reach);
    return probes[0] > 0 ? this.asking(probes, reach <= near ? last : leading) : undefined;
  }

  /** How far x goes while y goes this far. */
  distanceOf(y: number, slope: number): number {
    const { target } = this.bracket;
    return (y * target * (1 - target)) / slope;
  }

  private get isSampled(): boolean {
    const { over, under } = this.bracket;
    return [over, under].some((end) => end?.answer.errorKind === "confidence");
  }

  /** A curve would make a mere estimate of what is proved. */
  private find(isAlone: boolean): Crossing | undefined {
    const { over, under, readings, target } = this.bracket;
    if (!over || !under) return undefined;
    if (this.isSampled) return isAlone ? sampledCrossingOf(readings, target) : undefined;
    const found = crossingOf(readings, target, this.kink, !isAlone);
    const kinds = found?.probes.map(({ answer }) => answer.errorKind) ?? [];
    return kinds[0] === "estimate" && weakestKind(kinds) === "estimate" ? found : undefined;
  }

  /** One reading at the crossing takes most of the paths, and a rough one well to each side gives the slope. */
  private bySampling(allowedAt: Allowed): Plan | undefined {
    const { bracket, crossing } = this;
    if (!bracket.over || !bracket.under) return undefined;
    const { x, slope } = crossing ?? { x: bracket.guess().x, slope: bracket.slope() };
    const [allowed, side] = [allowedAt(x, slope), this.distanceOf(SIDE, slope)];
    const last = READINGS_SHARE * slope * allowed;
    const leading = LEADING_ERRORS.sampled * last;
    if (crossing)
      return this.asking([x], crossing.likelyError <= LAST_STEP.sampled * allowed ? last : leading);
    // The sides must be cheaper than the ends of a bracket, and the guess good enough to lie between them.
    const pays = allowed < SIDE_SHARE * side && bracket.high - bracket.low < 4 * side && x > side;
    return pays ? this.asking([x - side, x, x + side], leading, SIDE_SHARE) : undefined;
  }

  private asking(probes: number[], tolerance: number, share: number = 0): Plan {
    return { probes, mark: { probability: this.bracket.target, tolerance, share } };
  }
}
