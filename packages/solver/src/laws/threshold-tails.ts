import { TIE } from "../numerics/common-unit";
import { countUpTo, edgesBetween } from "../numerics/lists";
import { RunningIntegral } from "../numerics/running-integral";
import { geometricBreaks } from "../numerics/series";
import type { ClaimLaw } from "./claim-law";
import type { Law } from "./distributions";
import { landmarksOf } from "./distributions/partial-expectation";
import { atomicMassBetween } from "./distributions/window";

/** A claim exactly at the threshold counts as above. */
export type Side = "below" | "above";

export interface JointTail {
  readonly chance: number;
  /** P(claim > x, and on this side), for x of 0 or more. Its error is about 1e-14 of P(claim > x). */
  beyond(x: number): number;
}

/** Thresholds beyond this upper quantile are left out. */
export const RARE_THRESHOLD = 1e-20;
const RARE_SMALL = 1e-17;
const MISFIT = 1e-13;
/** Ends the search where the survival function is only noise. */
const MOST_SPLITS = 2000;
/** Noise leaves at most about `MISFIT` in all. A hundred times that is a shape that the splits did not reach. */
const MOST_UNRESOLVED = 1e-11;

/** The joint law of a claim and its side of an independent threshold. */
export function jointTails(threshold: Law, claims: ClaimLaw): Record<Side, JointTail> {
  const end = Math.min(threshold.upperQuantile(RARE_THRESHOLD), 1e300);
  if (threshold.atomicMass === 1) return overThreshold(threshold, claims, 0, end);
  const { marginal } = claims;
  const last = Math.min(end, marginal.upperQuantile(claims.atomicMass > 0 ? 1e-40 : 1e-280));
  if (claims.atomicMass === 1) return overAtoms(threshold, claims, last);
  const first = Math.max(1e-300, threshold.quantile(RARE_SMALL), marginal.quantile(RARE_SMALL));
  return overThreshold(threshold, claims, Math.min(first, last) * (1 - 4 * TIE), last);
}

/** The sum of the terms from each one on, and a last 0. */
function sumsFrom(terms: readonly number[]): Float64Array {
  const sums = new Float64Array(terms.length + 1);
  for (let i = terms.length - 1; i >= 0; i--) sums[i] = sums[i + 1] + terms[i];
  return sums;
}

function overAtoms(threshold: Law, claims: ClaimLaw, end: number): Record<Side, JointTail> {
  const atoms = claims.atoms(end);
  const sizes = atoms.map(({ value }) => value);
  const stretch = threshold.atomicMass > 0 ? 1 / (1 - TIE) : 1;
  const tail = (chanceAt: (size: number) => number): JointTail => {
    const sums = sumsFrom(atoms.map(({ value, mass }) => mass * chanceAt(value * stretch)));
    const rest = (x: number): number => claims.survival(x) * chanceAt(x * stretch);
    const atEnd = rest(end);
    return {
      chance: sums[0] + atEnd,
      beyond: (x) => (x < end ? sums[countUpTo(sizes, x)] + atEnd : rest(x)),
    };
  };
  return { below: tail((x) => threshold.survival(x)), above: tail((x) => threshold.cdf(x)) };
}

/** Both tails follow from P(claim >= threshold > x). Under `start`, the claims or the thresholds have no mass. */
function overThreshold(
  threshold: Law,
  claims: ClaimLaw,
  start: number,
  end: number,
): Record<Side, JointTail> {
  const shrink = claims.atomicMass > 0 ? 1 - TIE : 1;
  const stretch = threshold.atomicMass > 0 ? 1 / shrink : 1;
  const atoms = threshold.atoms(end).filter(({ value }) => value * shrink > start);
  const edges = atoms.map(({ value }) => value * shrink);
  const sums = sumsFrom(atoms.map(({ mass }, i) => mass * claims.survival(edges[i])));
  const smooth = threshold.atomicMass === 1 ? (): number => 0 : smoothPart(threshold, claims, start, end);
  const [claimsOver, thresholdsOver] = [claims.survival(start), threshold.survival(start * stretch)];
  const between = (x: number): number =>
    x < start
      ? between(start) + claimsOver * (threshold.survival(x * stretch) - thresholdsOver)
      : sums[countUpTo(edges, x)] + smooth(x);
  const reached = between(0);
  return {
    below: {
      chance: Math.max(0, threshold.survival(0) - reached),
      beyond: (x) => Math.max(0, claims.survival(x) * threshold.survival(x * stretch) - between(x)),
    },
    above: {
      chance: Math.min(1, threshold.cdf(0) + reached),
      beyond: (x) => claims.survival(x) * threshold.cdf(x * stretch) + between(x),
    },
  };
}

/** The integral from x to `end` of P(claim > a) times the density of the threshold at a. */
function smoothPart(threshold: Law, claims: ClaimLaw, start: number, end: number): (x: number) => number {
  const breaks = [
    ...landmarksOf(threshold),
    ...landmarksOf(claims.marginal),
    ...claims.kinks,
    ...claims.atoms(end).map(({ value }) => value),
    ...(start > 0 ? geometricBreaks(start, end) : []),
  ];
  const edges = edgesBetween(start, end, breaks);
  const panels: Panel[] = [];
  let [splits, unresolved] = [0, 0];
  function cover(low: number, high: number): void {
    const panel = panelOf(threshold, claims, low, high);
    const allowed = MISFIT * claims.survival(low) * Math.max(threshold.survival(low), 1e-4) + 1e-300;
    if (panel.error <= allowed) panels.push(panel);
    else if (splits++ < MOST_SPLITS) {
      cover(low, (low + high) / 2);
      cover((low + high) / 2, high);
    } else {
      unresolved += panel.error;
      panels.push(panel);
    }
  }
  edges.slice(1).forEach((high, i) => cover(edges[i], high));
  if (!(unresolved <= MOST_UNRESOLVED))
    throw new RangeError("The chance that a claim reaches the threshold could not be integrated.");
  const highs = panels.map(({ high }) => high);
  const sums = sumsFrom(panels.map(({ low, from }) => from(low)));
  return (x) => {
    const index = countUpTo(highs, x);
    return index === panels.length ? 0 : sums[index + 1] + panels[index].from(x);
  };
}

interface Panel {
  readonly low: number;
  readonly high: number;
  /** What the integral may be off by, beyond what the rounding of the sizes explains. */
  readonly error: number;
  /** The integral from x to `high`. */
  from(x: number): number;
}

/**
 * The claims that exceed the whole panel meet the threshold's mass in it, which is known. Only the rest needs its
 * density, so no mass is lost at a pole.
 */
function panelOf(threshold: Law, claims: ClaimLaw, low: number, high: number): Panel {
  const [least, most] = [low * (1 + 8 * Number.EPSILON), high * (1 - 8 * Number.EPSILON)];
  const exceeding = claims.survival(most);
  const rank =
    threshold.cdf(high) < 0.5
      ? (x: number): number => threshold.cdf(x)
      : (x: number): number => -threshold.survival(x);
  const top = rank(high);
  const known = (x: number): number =>
    exceeding * Math.max(0, top - rank(x) - atomicMassBetween(threshold, x, high));
  if (!(high > low * (1 + 32 * Number.EPSILON))) return { low, high, error: 0, from: known };
  // The axis is mirrored, so that the integral runs down from the far end and a small tail keeps its digits.
  const integrand = (mirrored: number): number => {
    const a = Math.min(Math.max(-mirrored, least), most);
    return Math.max(0, claims.survival(a) - exceeding) * threshold.density(a);
  };
  const rest = new RunningIntegral(integrand, -high, -low);
  const error = Math.max(0, rest.misfit * (high - low) - Number.EPSILON * high * rest.height);
  return { low, high, error, from: (x) => known(x) + rest.upTo(-x) };
}
