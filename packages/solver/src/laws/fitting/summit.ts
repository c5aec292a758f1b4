// The highest point of a likelihood of two parameters. A search within a search, each around a grid, sees the whole surface
// and tells a summit from a slope that runs off to an edge. It takes a thousand evaluations, so with many points it is made on
// a rough copy of the data, and Newton's method climbs the rest of the way. A doubtful summit goes back to the full search.
import { findPeak, type Peak } from "../../numerics/peak";
import { roughly, type Observations } from "./observations";

export interface Surface {
  readonly grid: readonly number[];
  /** The section along the inner coordinate, at one value of the outer. */
  given(outer: number): { readonly grid: readonly number[]; score(inner: number): number };
}

export interface Summit {
  readonly outer: Peak;
  readonly inner: Peak;
}

interface Search {
  /** The best score at an edge of the family, where that is known. */
  readonly limit?: number;
  /** Whether each evaluation reads the sizes, and not only the bounds. */
  readonly readsSizes?: boolean;
}

/** With fewer points, a rough copy saves little. */
const ROUGH_FROM = 120;
/** Newton's method converges from this near. */
const ROUGH_TOLERANCE = 2e-3;
/** A summit nearer to the limit than the error of a rough score may not be the highest. */
const CLEAR = 1e-5;
/** In units in which the curvature is 1: a difference over this balances rounding against the third derivative. */
const DIFFERENCE = 3e-5;
/** The error after a step is about its square. */
const LAST_STEP = 1e-6;
/** A longer step, or more of them, shows that the rough summit was not near a true one. */
const [LONGEST_STEP, MOST_STEPS] = [0.1, 8];

function search({ grid, given }: Surface, tolerance?: number): Summit {
  const bestGiven = (x: number): Peak => {
    const section = given(x);
    return findPeak(section.score, section.grid, tolerance);
  };
  const outer = findPeak((x) => bestGiven(x).value, grid, tolerance);
  return { outer, inner: bestGiven(outer.at) };
}

const isAtEdge = ({ outer, inner }: Summit): boolean => outer.edge !== undefined || inner.edge !== undefined;

/** Undefined unless it converges, with the surface concave all the way. */
function climb({ given }: Surface, start: Summit): Summit | undefined {
  let [x, y] = [start.outer.at, start.inner.at];
  // The axes of the differences, (0, along) and (across, skew), are turned so that a narrow ridge looks round.
  let [along, across, skew] = [1, 1, 0];
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const [[back, behind], [left, centre, right], [ahead, forward]] = [
      [-1, 0],
      [-1, 0, 1],
      [0, 1],
    ].map((places, row) => {
      const { score } = given(x + (row - 1) * DIFFERENCE * across);
      return places.map((place) => score(y + DIFFERENCE * (place * along + (row - 1) * skew)));
    });
    const curvature = (one: number, other: number): number => (2 * centre - one - other) / DIFFERENCE ** 2;
    const [inner, outer] = [curvature(left, right), curvature(behind, ahead)];
    const lean = (curvature(back, forward) - inner - outer) / (2 * inner);
    const [innerUnit, outerUnit] = [inner ** -0.5, (outer - lean * lean * inner) ** -0.5];
    const innerStep = (innerUnit * (right - left)) / (2 * DIFFERENCE);
    const outerStep = (outerUnit * (ahead - behind - lean * (right - left))) / (2 * DIFFERENCE);
    const length = Math.hypot(innerStep, outerStep);
    if (!(length < LONGEST_STEP)) return undefined;
    [along, across, skew] = [innerUnit * along, outerUnit * across, outerUnit * (skew - lean * along)];
    x += outerStep * across;
    y += outerStep * skew + innerStep * along;
    if (length < LAST_STEP) {
      const value = given(x).score(y);
      return { outer: { at: x, value }, inner: { at: y, value } };
    }
  }
  return undefined;
}

/** The coordinates of `surfaceOf` must mean the same whatever points it is given. */
export function findSummit(
  data: Observations,
  surfaceOf: (points: Observations) => Surface,
  { limit = -Infinity, readsSizes = false }: Search = {},
): Summit {
  const surface = surfaceOf(data);
  if (data.bounds.length + (readsSizes ? data.sizes.length : 0) >= ROUGH_FROM) {
    const rough = surfaceOf(roughly(data));
    const start = search(rough, ROUGH_TOLERANCE);
    const summit = isAtEdge(start) ? undefined : climb(surface, start);
    if (summit && summit.outer.value > limit + CLEAR) return summit;
    // Survival functions are costly but smooth, so where only the bounds are rough, a slope that runs off is believed.
    const slope = readsSizes ? undefined : search(rough);
    if (slope && isAtEdge(slope)) {
      const value = surface.given(slope.outer.at).score(slope.inner.at);
      return { outer: { ...slope.outer, value }, inner: { ...slope.inner, value } };
    }
  }
  return search(surface);
}
