// A function of the surplus as a Legendre series on each of some panels, which widen away from 0. Ruin has detail of
// the size of a claim only near 0, so a few tens of panels serve any number of claims.
import type { ClaimLaw } from "../../laws/claim-law";
import type { ClaimTransform } from "../../laws/laplace";
import { legendreAt, legendreSlopes } from "../../numerics/legendre";
import { countUpTo, edgesBetween } from "../../numerics/lists";

export interface Mesh {
  /** Ascending from 0. */
  readonly edges: readonly number[];
  /** The length of each series, which is even. */
  readonly terms: number;
}

/** The ratio of the ends of a first panel, within reach of the funds and beyond. */
const [NEAR_RATIO, FAR_RATIO] = [4, 8];
/** An atom with this mass leaves a kink that is worth an edge from the start, as do so many kinks of the density. */
const [HEAVY, MOST_KINKS] = [0.05, 4];
/** An edge this near to a kink would only add a sliver. */
const NEAR_KINK = 1.3;

/** From the size of a claim up to the `funds`, and on to the `top`. */
export function firstEdges(law: ClaimLaw, claims: ClaimTransform, funds: number, top: number): number[] {
  let typical = Math.min(funds, claims.cap);
  while (law.survival(typical) < claims.chanceAboveZero / 2) typical /= 2;
  // Ruin has a fractional power at 0 where the claims have one.
  if (law.originPowers.length > 0) typical /= NEAR_RATIO ** 2;
  const heavy = (claims.atoms?.list ?? []).filter(({ mass }) => mass >= HEAVY * claims.chanceAboveZero);
  const kinks = [...heavy.map(({ value }) => value), ...law.kinks.slice(0, MOST_KINKS)];
  const edges: number[] = [];
  for (let edge = typical; edge * NEAR_KINK < top; edge *= edge < funds ? NEAR_RATIO : FAR_RATIO)
    if (kinks.every((kink) => Math.max(kink / edge, edge / kink) > NEAR_KINK)) edges.push(edge);
  return edgesBetween(0, top, [...edges, ...kinks.filter((kink) => kink < funds)]);
}

/** A panel is cut at an atom that has at least one part in so many of its atoms' mass, unless that is at its very end. */
const [FEW_ATOMS, SLIVER] = [4, 1e-6];

/** Cuts each of the chosen panels in two: at a heavy atom if it holds one, since ruin has a kink there. */
export function withSplits(
  edges: readonly number[],
  chosen: Iterable<number>,
  claims: ClaimTransform,
): number[] {
  const cuts = [...chosen].map((panel) => {
    const [from, to] = [edges[panel], edges[panel + 1]];
    const margin = SLIVER * (to - from);
    const inside = (claims.atoms?.list ?? []).filter(
      ({ value }) => from + margin < value && value < to - margin,
    );
    const mass = inside.reduce((total, atom) => total + atom.mass, 0);
    const heavy = inside.find((atom) => atom.mass >= mass / FEW_ATOMS);
    return heavy?.value ?? (from === 0 ? to / NEAR_RATIO : Math.sqrt(from) * Math.sqrt(to));
  });
  return edgesBetween(0, edges[edges.length - 1], [...edges, ...cuts]);
}

export function panelAt({ edges }: Mesh, surplus: number): number {
  return countUpTo(edges, surplus) - 1;
}

/** The function and its derivative. */
export function readAt(mesh: Mesh, profile: Float64Array, surplus: number): { value: number; slope: number } {
  const [{ edges, terms }, panel] = [mesh, panelAt(mesh, surplus)];
  const width = edges[panel + 1] - edges[panel];
  const values = legendreAt((surplus - edges[panel]) / width, new Float64Array(terms));
  const sumOf = (parts: Float64Array): number =>
    parts.reduce((total, part, k) => total + part * profile[panel * terms + k], 0);
  return { value: sumOf(values), slope: sumOf(legendreSlopes(values, new Float64Array(terms))) / width };
}

/** The size of the last two terms of a panel's series, which stands for those that are left out. */
export function lastTerms({ terms }: Mesh, profile: Float64Array, panel: number): number {
  const end = (panel + 1) * terms;
  return Math.abs(profile[end - 1]) + Math.abs(profile[end - 2]);
}
