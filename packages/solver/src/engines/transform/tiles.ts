// Puts points into tiles, and lays each out more tightly until its values have their accuracy.
import { byGroup } from "../../numerics/by-group";
import { memo } from "../../numerics/memo";
import type { Integral } from "../../numerics/quadrature";
import { ceilingAt, NO_TILT, type Exponent, type Tilt } from "./exponent";
import { PROBABILITY, rootsOf, type Payoff } from "./sides";
import { bottomOf } from "./sinking";
import type { Reading, Target, Tile } from "./tile";
import { invertTotal, startOfTotal } from "./total";
import { invertTwice } from "./twice";

/** A target with what is known of it before any inversion. */
export interface Wanted extends Target {
  readonly tilt: Tilt;
  /** The error worth laying out for, at a value of this size. */
  desired(value: number): number;
}

/** Over this ceiling, a tilt gains too little to be worth a tile of its own. */
export const WORTH_TILTING = 1e-4;
/** A point shares the tilt of another where that raises its ceiling by no more than this. */
const SHARED_LOSS = 1e3;
/** The first layout is for a value of this share of the ceiling. Tightness costs only its logarithm. */
const FIRST_GUESS = 1e-4;
/** Rounding allows no tighter layout. A looser one would not even show the size of a value. */
const [TIGHTEST, LOOSEST] = [3e-14, 1e-4];

export const UNKNOWN: Integral = { value: 0.5, error: Infinity };

export function invertAll(
  exponent: Exponent,
  payoff: Payoff,
  wanted: readonly Wanted[],
  deadline: number,
): Integral[] {
  // Undefined at a horizon that needs the inversion in time too.
  const totalBy = memo(
    (horizon: number) => {
      const bottom = payoff === PROBABILITY ? bottomOf(exponent, horizon) : undefined;
      return bottom || exponent.premium === 0 ? { bottom, ...startOfTotal(exponent, horizon) } : undefined;
    },
    { capacity: Infinity },
  );
  const totalAt = ({ capital, horizon }: Target): ReturnType<typeof totalBy> => {
    const total = totalBy(horizon);
    return total && capital >= total.start + total.margin ? total : undefined;
  };
  const roots = rootsOf(exponent);
  const invert = (tile: Tile): Reading[] | undefined => {
    const total = totalAt(tile.targets[0]);
    return total ? invertTotal(exponent, tile, total.bottom) : invertTwice(exponent, payoff, tile, roots);
  };
  const octave = (x: number): number => Math.floor(Math.log2(x));
  const tileOf = (target: Target): string => {
    const [{ capital, horizon }, total] = [target, totalAt(target)];
    return total ? `${octave(capital - total.start)} at ${horizon}` : `${octave(capital)} ${octave(horizon)}`;
  };
  return byGroup(wanted, tileOf, (near) => {
    const tilts = [NO_TILT];
    const tiltOf = (target: Wanted): number => {
      const ceiling = ceilingAt(target.tilt, target);
      if (ceiling > WORTH_TILTING) return 0;
      const shared = tilts.findIndex((tilt) => ceilingAt(tilt, target) <= SHARED_LOSS * ceiling);
      return shared < 0 ? tilts.push(target.tilt) - 1 : shared;
    };
    return byGroup(near, tiltOf, (targets) => tighten(targets, tilts[tiltOf(targets[0])], invert, deadline));
  });
}

function tighten(
  targets: readonly Wanted[],
  tilt: Tilt,
  invert: (tile: Tile) => Reading[] | undefined,
  deadline: number,
): Integral[] {
  const best = new Map<Wanted, Reading>();
  let before = Infinity;
  for (let open = targets; open.length > 0;) {
    let [tolerance, largest] = [LOOSEST, 0];
    for (const target of open) {
      const [known, ceiling] = [best.get(target), ceilingAt(tilt, target)];
      const aim = known
        ? target.allowed(Math.max(known.value - known.error, 0)) / 2
        : target.desired(FIRST_GUESS * ceiling);
      tolerance = Math.max(TIGHTEST, Math.min(tolerance, aim / ceiling));
      largest = Math.max(largest, known ? Math.min(1, (Math.abs(known.value) + known.error) / ceiling) : 1);
    }
    // Each layout is at least ten times as tight as the last, so this ends.
    if (before === TIGHTEST) break;
    before = tolerance = Math.max(TIGHTEST, Math.min(tolerance, before / 10));
    const readings = invert({ targets: open, tilt, tolerance, largest, deadline });
    open = open.filter((target, i) => {
      const reading = readings?.[i];
      if (!reading || !(reading.error < (best.get(target)?.error ?? Infinity))) return false;
      best.set(target, reading);
      return reading.error > target.allowed(reading.value) && !reading.isRough;
    });
  }
  return targets.map((target) => best.get(target) ?? UNKNOWN);
}
