import { asWholeNumber } from "../../numerics/common-unit";
import type { Bracket } from "./bracket";

/** Where the atoms of the claims leave their mark on a probability, as a function of capital. */
export interface Grain {
  readonly unit: number;
  /**
   * `steps`: it changes only at multiples of the unit. `jumps`: it may jump there, and also falls in between.
   * `passes`: the multiples share one pass, and any other capital takes its own.
   */
  readonly kind: "steps" | "jumps" | "passes";
}

/** Distances from a guess, in units of the error that is aimed at. */
const OFFSETS = [0.3, 0.6, 0.9, 1.4, 2.2, 4, 10];
const EVEN_PARTS = 12;
/** In errors allowed. A reading this far from the crossing may itself be rough, and so is cheap. */
const ROUGH_GUESS = 1000;
/** Reads the lower side of a jump. */
export const JUST_UNDER = 1 - 1e-9;

export function stepsUpTo(x: number, unit: number): number {
  return asWholeNumber(x / unit) ?? Math.floor(x / unit);
}

/** For points that each cost a solve: beside the guess, toward the farther end, so that it may become the new end there. */
export function oneProbe(bracket: Bracket, allowed: number): number {
  const { low, high } = bracket;
  const { x, isBlind, uncertainty } = bracket.guess();
  if (isBlind) return middleOf(bracket);
  const [near, side] = x - low < high - x ? [low, 1] : [high, -1];
  // A rough guess is overshot on purpose, so that both ends close in and a search that is cut short has a small error.
  const stride = uncertainty > ROUGH_GUESS * allowed ? uncertainty / 2 : 0.8 * allowed;
  // From an end that is close enough, the longest stride that would finish is the surest to pass the crossing.
  const probe = Math.abs(x - near) < 1.5 * allowed ? near + side * 1.95 * allowed : x + side * stride;
  return low < probe && probe < high ? probe : middleOf(bracket);
}

function middleOf({ low, high }: Bracket): number {
  return low > 0 && high > 4 * low ? Math.sqrt(low * high) : (low + high) / 2;
}

/** The same where single points gain too little: one on either side of the guess. */
export function fewProbes(bracket: Bracket, reach: number, isSlow: boolean): number[] {
  const { low, high } = bracket;
  const { x } = bracket.guess();
  const pair = [x - 0.9 * reach, x + 0.9 * reach].filter((probe) => low < probe && probe < high);
  return isSlow || pair.length === 0 ? [...pair, middleOf(bracket)] : pair;
}

/** For a rough answer, where each point still adds to the cost of a pass: any two neighbours are close enough to end the search. */
export function closeProbes(bracket: Bracket, allowed: number): number[] {
  const { x, isBlind } = bracket.guess();
  const probes = isBlind ? [] : [-2.7, -0.9, 0.9, 2.7].map((offset) => x + offset * allowed);
  return probes.filter((probe) => bracket.low < probe && probe < bracket.high);
}

/** For points that share a pass: close around the guess, and evenly over the bracket in case that is wrong. */
export function manyProbes(bracket: Bracket, reach: number, grain?: Grain): number[] {
  const { low, high } = bracket;
  const { x } = bracket.guess();
  const near = OFFSETS.flatMap((offset) => [x - offset * reach, x + offset * reach]);
  const even = Array.from({ length: EVEN_PARTS - 1 }, (_, k) => low + ((k + 1) * (high - low)) / EVEN_PARTS);
  const small = low === 0 ? [1e-2, 1e-3, 1e-4, 1e-6].map((share) => share * high) : [];
  // A simulation reads the ends again, so that one set of paths gives the whole interval.
  const again =
    bracket.under?.answer.errorKind === "confidence"
      ? [1.5 * low - high / 2, low, high, 1.5 * high - low / 2]
      : [];
  const inside = [...near, ...even, ...small].filter((probe) => low < probe && probe < high);
  const probes = [...inside, ...again.filter((probe) => probe >= 0)];
  if (!grain) return probes;

  const { unit, kind } = grain;
  const below = stepsUpTo(x, unit) * unit;
  if (kind !== "jumps")
    return onGrain([...probes, below, below + unit], grain).filter(
      (probe) => again.length > 0 || (low < probe && probe < high),
    );
  const jumps = [below, below + unit].flatMap((jump) => [JUST_UNDER * jump, jump]);
  return [...probes, ...jumps.filter((probe) => low < probe && probe < high)];
}

export function onGrain(probes: readonly number[], grain?: Grain): number[] {
  return !grain || grain.kind === "jumps"
    ? [...probes]
    : probes.map((x) => stepsUpTo(x, grain.unit) * grain.unit);
}
