// From the transform G of a total to its tail on the grid, whose generating function is (1 - G(z)) / (1 - z).
import type { Jump } from "./jumps";
import { circleOf, type Circle, type CircleSpec, type Spectrum } from "./spectrum";

/** The cells of amounts from `first` spans on. Each stands for its middle. */
export interface Window {
  readonly span: number;
  readonly first: number;
  readonly cells: number;
  /** Entry j is held times exp(tilt span j), so that a small tail keeps its digits. */
  readonly tilt: number;
}

/** Tilted values on a window, with a bound on the error of each. */
export interface Profile {
  readonly values: Float64Array;
  readonly noise: number;
  /** Some of the jumps in the values, which are then not tilted. */
  readonly jumps?: readonly Jump[];
  /** Where the values are an excess: some of the jumps in the tail, of which they hold the areas. */
  readonly ramps?: readonly Jump[];
}

/** The transform is at least so many windows long. */
const STRETCH = 3;
/** The damping over the whole transform. It leaves exp(-27) of what wraps round, and magnifies rounding by at most exp(9). */
const DAMPING = 27;
/** The same where noise is dear: these leave exp(-34), and magnify by at most 70. */
const [DEEP_STRETCH, DEEP_DAMPING] = [8, 34];
/** The most points of a transform, which then takes about 150 MB. */
const MOST_SIZE = 2 ** 20;
export const MOST_CELLS = Math.floor(MOST_SIZE / STRETCH);

/** A circle for windows of up to so many `cells`. */
export function circleFor(
  { span, tilt }: Pick<Window, "span" | "tilt">,
  cells: number,
  claims: Omit<CircleSpec, "size" | "span" | "damping" | "cells">,
  nudge: number = 0,
): Circle {
  const isDeep = claims.isDeep && DEEP_STRETCH * cells <= MOST_SIZE;
  const [stretch, damping] = isDeep ? [DEEP_STRETCH, DEEP_DAMPING] : [STRETCH, DAMPING];
  const size = 2 ** Math.ceil(Math.log2(Math.max(8, stretch * cells)));
  return circleOf({ ...claims, size, span, cells, damping: damping / (size * span) - tilt + nudge });
}

/** Rounding errors are about independent, so they add up in squares. This is the margin on their root. */
const ROUNDING = 32 * Number.EPSILON;

export interface Inversion {
  /** The whole mass of the measure whose transform it is. */
  readonly mass: number;
  /** About the mean of the total. The phases, and their rounding, grow with it. */
  readonly size: number;
  /** A bound on the tilted tail, however far out. */
  readonly ceiling: number;
  /** A bound on the transform at the points that are left out. */
  readonly leftOut: number;
}

/** The mass above each cell of a window. Under its first cell there must be next to none. */
export function tailOf(
  { logScale, values }: Spectrum,
  circle: Circle,
  window: Window,
  about: Inversion,
): Profile {
  const { fft, span, damping, places, isSmooth } = circle;
  const { mass } = about;
  const [near, radius] = [-Math.expm1(-damping * span), Math.exp(-damping * span)];
  const scale = Math.exp(logScale + damping * span * window.first);
  const spectrum = new Float64Array(fft.size);
  const phaseError = about.size / span;
  let squares = 0;
  for (let m = 0; m < places.length; m++) {
    const k = places[m];
    let re = scale * values[2 * m];
    let im = scale * values[2 * m + 1];
    if (re === 0 && im === 0) continue;
    if (window.first > 0) {
      const angle = fft.angle(k, window.first);
      [re, im] = [re * Math.cos(angle) - im * Math.sin(angle), re * Math.sin(angle) + im * Math.cos(angle)];
    }
    if (isSmooth) [re, im] = overCells(re, im, (damping * span) / 2, fft.angle(k, 1) / 2);
    spectrum[2 * k] = re;
    spectrum[2 * k + 1] = im;
    squares += (re * re + im * im) * phaseError * phaseError;
  }
  for (let k = 0; k < fft.sines.length; k++) {
    const gapRe = near + radius * fft.versines[k];
    const gapIm = radius * fft.sines[k];
    const norm = gapRe * gapRe + gapIm * gapIm;
    const re = mass - spectrum[2 * k];
    const im = -spectrum[2 * k + 1];
    squares += (mass * mass + re * re + im * im) / norm;
    spectrum[2 * k] = (re * gapRe + im * gapIm) / norm;
    spectrum[2 * k + 1] = (im * gapRe - re * gapIm) / norm;
  }
  const growth = (damping + window.tilt) * span;
  const tail = fft.inverse(spectrum, window.cells);
  for (let j = 0; j < tail.length; j++) tail[j] *= Math.exp(growth * j);
  const rounding = (ROUNDING * Math.sqrt(squares)) / fft.size;
  const noise =
    (rounding + about.leftOut * about.ceiling) * Math.exp(growth * window.cells) +
    about.ceiling * Math.exp(-growth * fft.size);
  return { values: tail, noise };
}

/** Times sinh(x) / x, for x = a + i b. That turns samples of a smooth density into the masses of the cells around them. */
function overCells(re: number, im: number, a: number, b: number): [number, number] {
  const [top, side] = [Math.sinh(a) * Math.cos(b), Math.cosh(a) * Math.sin(b)];
  const [x, y] = [(top * a + side * b) / (a * a + b * b), (side * a - top * b) / (a * a + b * b)];
  return [re * x - im * y, re * y + im * x];
}
