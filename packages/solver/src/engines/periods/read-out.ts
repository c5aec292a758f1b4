// The value at an amount, from those of the cells around it, with what reading it there may cost.
import type { RuinWhen } from "../../model/scenario";
import { asWholeNumber } from "../../numerics/common-unit";
import { interpolate } from "../../numerics/interpolation";
import type { GridValue } from "../../numerics/refinement";
import { entryOf } from "./chain";
import type { Grid, Setup, Solved } from "./grid";
import { areaAt, heightAt, withJumps, withoutRamps } from "./jumps";
import type { Layout } from "./layout";
import type { Profile, Window } from "./tail";

const POINTS = 10;
/** The eighth difference. Beside a jump it reaches 35 times its height, and over smooth values it is next to nothing. */
const DIFFERENCE = [1, -8, 28, -56, 70, -56, 28, -8, 1];
const JUMP_IN_DIFFERENCES = 64;

/** Which side of a jump an amount that lies on it belongs to. */
export type Side = "above" | "below";

export interface Reading extends GridValue {
  /** The size of the change for each unit of amount. */
  readonly slope: number;
}

/** The first and the last cell of the stretch around an amount in which no atom or kink lies. */
function smoothRange(
  amount: number,
  { span, first }: Window,
  cells: number,
  unit: number | undefined,
  side: Side,
): number[] {
  if (unit === undefined) return [0, cells - 1];
  const [width, edge] = [Math.round(unit / span), asWholeNumber(amount / unit)];
  const piece =
    edge === undefined ? Math.floor(amount / unit) : Math.max(0, side === "above" ? edge : edge - 1);
  return [Math.max(0, piece * width - first), Math.min(cells, (piece + 1) * width - first) - 1];
}

/** The size of a jump or kink among the cells near a position. Signed errors of two rules could cancel at its centre. */
function roughnessNear(
  values: Float64Array,
  position: number,
  [low, high]: number[],
  stride: number,
): number {
  const length = stride * (DIFFERENCE.length - 1);
  let largest = 0;
  for (let back = 2; back < DIFFERENCE.length - 2 && high - low >= length; back++) {
    const start = Math.max(low, Math.min(Math.round(position) - stride * back, high - length));
    largest = Math.max(
      largest,
      Math.abs(DIFFERENCE.reduce((sum, weight, k) => sum + weight * values[start + stride * k], 0)),
    );
  }
  return largest / JUMP_IN_DIFFERENCES;
}

/** The strides that are passed over on either side of a kink, for one on an edge and for a blurred one. */
const GAPS = [0, 1];
/** Extrapolation magnifies noise, so it takes fewer points. A side is looked at for the second number of strides. */
const [SIDE_POINTS, SIDE_LENGTH] = [6, 12];

interface Guess {
  readonly value: number;
  readonly doubt: number;
}

/**
 * The value at a position, if a kink lies at `centre`. Covers put kinks just where round funds and values at risk lie. The
 * values on either side each lead up to it, and differ there by any jump that lies between them.
 */
function fromTheSides(
  values: Float64Array,
  position: number,
  centre: number,
  gap: number,
  stride: number,
): Guess {
  const [left, right] = [-1, 1].map((way) => {
    const nearest = way * (Math.ceil(way * centre + 0.49) + gap * stride);
    const room = way < 0 ? nearest : values.length - 1 - nearest;
    const length = Math.max(0, Math.min(SIDE_LENGTH, Math.floor(room / stride) + 1));
    const side = Float64Array.from({ length }, (_, k) => values[nearest + way * stride * k]);
    return (at: number): Guess => {
      if (length < DIFFERENCE.length) return { value: 0, doubt: Infinity };
      const place = (way * (at - nearest)) / stride;
      const [value, ...others] = [0, 1, -1].map((more) => interpolate(side, place, SIDE_POINTS + more));
      const roughness = roughnessNear(side, place, [0, length - 1], 1);
      return { value, doubt: Math.max(roughness, ...others.map((other) => 2 * Math.abs(other - value))) };
    };
  });
  const [under, over] = [left(centre), right(centre)];
  const { value, doubt } = position < centre ? left(position) : right(position);
  return { value, doubt: Math.max(doubt, under.doubt, over.doubt) + Math.abs(under.value - over.value) };
}

/** `isContinuous` says that the values are an excess over the amount, which has no jumps. */
export function readAt(
  { values: all, noise, jumps = [], ramps = [] }: Profile,
  window: Window,
  amount: number,
  layout: Layout,
  side: Side,
  isContinuous: boolean = false,
): Reading {
  const { span, first, tilt } = window;
  const [position, values] = [
    amount / span - first - 0.5,
    withoutRamps(withJumps(all, jumps, -1), ramps, span),
  ];
  const scale = Math.exp(-tilt * span * position);
  if (layout.isLattice)
    return {
      value: scale * values[Math.round(position)],
      noise: scale * noise,
      ceiling: 1,
      interpolationError: 0,
      slope: 0,
    };

  // Claims that seem to be 0 leave on an atom of the total what belongs just over it, so the jump there counts as an error.
  const isAtZero = first === 0 && position < POINTS / 2;
  const isSmeared = (isAtZero || layout.smoothBetween !== undefined) && layout.hidesSmallClaims?.(span);
  const range = smoothRange(
    amount,
    window,
    values.length,
    isSmeared ? undefined : layout.smoothBetween,
    side,
  );
  const points = Math.min(POINTS, range[1] - range[0] + 1);
  const [middle, rougher] = [points, Math.max(1, points - 2)].map((count) =>
    interpolate(values, position, count, range[0], range[1]),
  );
  const [sharp, wide] = [1, layout.stride].map((stride) => roughnessNear(values, position, range, stride));
  // Either shows a blurred jump in full. The first does not reach as far, and the second makes less of a kink.
  const roughness = Math.max(sharp, layout.blurring ? Math.min(layout.blurring * sharp, wide) : wide);
  const centred = { value: middle, doubt: Math.max(Math.abs(middle - rougher), roughness) };
  const known = [...jumps, ...ramps].map(({ at }) => at - 0.5);
  const nearby = known.filter((at) => Math.abs(at - position) < SIDE_POINTS * layout.stride).slice(0, 1);
  const centres =
    (layout.plan || isContinuous) && layout.smoothBetween === undefined ? [position, ...nearby] : [];
  const others = centres.flatMap((centre) =>
    GAPS.map((gap) => fromTheSides(values, position, centre, gap, layout.stride)),
  );
  const { value, doubt } = others.reduce((best, other) => (other.doubt < best.doubt ? other : best), centred);
  const [near, reach] = [Math.max(0, Math.round(position)), 2 * layout.stride];
  const [low, high] = [Math.max(0, near - reach), Math.min(values.length - 1, near + reach)];
  const untilted = (j: number): number => values[j] * Math.exp(-tilt * span * j);
  const slope = Math.abs(untilted(high) - untilted(low)) / ((high - low) * span);
  // Where steps in the total are only kinks in the values, a blur costs what the slope changes by. One right here is in the doubt.
  const riseAt = (j: number): number => values[j + 1] - values[j];
  const [below, above] = [Math.floor(position - 0.49) - 1, Math.ceil(position + 0.49)];
  const bend = (): number =>
    below - reach < 0 || above + reach + 1 >= values.length
      ? slope
      : (2 *
          (Math.abs(riseAt(below) - riseAt(below - reach)) +
            Math.abs(riseAt(above + reach) - riseAt(above)))) /
        span;
  const hiddenError =
    isSmeared && isAtZero ? Infinity : (isContinuous ? bend() : slope) * layout.hiddenSteps(span);
  return {
    value:
      scale * value +
      heightAt(jumps, amount / span - first, first, side === "below") +
      span * areaAt(ramps, amount / span - first),
    noise: scale * noise,
    ceiling: 1,
    interpolationError: scale * doubt,
    hiddenError,
    slope,
  };
}

/** The claims on a grid, or under their polynomials, have the true mean to this share. */
export const LAW_ROUNDING = 4e-12;

/** One reading for each target of a chain. */
export function readTargets(
  { chain, layout, measure }: Setup,
  grid: Grid,
  { profiles, claimed }: Solved,
  ruinWhen: RuinWhen,
): Reading[] {
  return chain.targets.map((target) => {
    const [profile, window] = [
      profiles.get(entryOf(chain, target)) as Profile,
      grid.windowOf(target.periods[0]),
    ];
    const reading = readAt(
      profile,
      window,
      target.funds,
      layout,
      ruinWhen === "negative" ? "above" : "below",
      measure === "deficit" && target.periods.length === 1,
    );
    return { ...reading, noise: reading.noise + LAW_ROUNDING * claimed * reading.slope };
  });
}
