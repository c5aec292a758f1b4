// Integrals of plain functions: `gaussLegendre` for one that is known to be smooth, and `integrate` for any other.
import { edgesBetween } from "./lists";
import { memo } from "./memo";
import { Panels, type Interval, type PanelRule } from "./panels";

type Integrand = (x: number) => number;

export interface Rule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

export interface Integral {
  readonly value: number;
  /** An estimate. It is over the tolerance where that could not be reached. */
  readonly error: number;
}

export interface IntegrationOptions {
  /** Meeting either tolerance is enough. They default to 0 and 1e-12. */
  readonly absolute?: number;
  readonly relative?: number;
  /** Where the integrand jumps, kinks or has a narrow peak, in any order. Those out of range are ignored. */
  readonly breaks?: readonly number[];
}

/** The inner nodes of the 5-point Lobatto rule lie this share of the width from the middle. */
export const LOBATTO_NODE = Math.sqrt(3 / 7) / 2;

/** The Legendre polynomial of degree n at x, and its derivative. */
function legendre(n: number, x: number): { value: number; slope: number } {
  let before = 1;
  let value = x;
  for (let k = 2; k <= n; k++) [before, value] = [value, ((2 * k - 1) * x * value - (k - 1) * before) / k];
  return { value, slope: (n * (before - x * value)) / ((1 - x) * (1 + x)) };
}

/** The n-point rule on [0, 1], exact up to degree 2n - 1. The nodes ascend and the weights sum to 1. */
export const gaussLegendre = memo(
  (n: number): Rule => {
    const nodes: number[] = [];
    const weights: number[] = [];
    for (let i = 0; i < n; i++) {
      let x = Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
      for (let newtonStep = 0; newtonStep < 6; newtonStep++) {
        const { value, slope } = legendre(n, x);
        x -= value / slope;
      }
      nodes.push((1 - x) / 2);
      weights.push(1 / ((1 - x) * (1 + x) * legendre(n, x).slope ** 2));
    }
    return { nodes, weights };
  },
  { capacity: 100 },
);

/** The same with a node on either end, exact up to degree 2n - 3. */
export const gaussLobatto = memo(
  (n: number): Rule => {
    const order = n - 1;
    const roots = Array.from({ length: n }, (_, i) => {
      let x = Math.cos((Math.PI * i) / order);
      for (let newtonStep = 0; newtonStep < 8 && i > 0 && i < order; newtonStep++) {
        const { value, slope } = legendre(order, x);
        x -= ((1 - x * x) * slope) / (2 * x * slope - order * n * value);
      }
      return x;
    });
    return {
      nodes: roots.map((x) => (1 - x) / 2),
      weights: roots.map((x) => 1 / (order * n * legendre(order, x).value ** 2)),
    };
  },
  { capacity: 10 },
);

// Half of the 15-point Kronrod rule on [-1, 1], and the 7-point Gauss rule inside it.
const NODES = [
  0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911,
  0.4058451513773972, 0.20778495500789848, 0,
];
const KRONROD = [
  0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592, 0.1690047266392679,
  0.19035057806478542, 0.20443294007529889, 0.20948214108472782,
];
const GAUSS = [0, 0.1294849661688697, 0, 0.27970539148927664, 0, 0.3818300505051189, 0, 0.4179591836734694];

/** Enough to halve a range of width 1 toward a pole at 0 until the doubles run out, which takes 1,000. */
const MOST_SPLITS = 2000;

interface Panel extends Interval, Integral {
  readonly f: Integrand;
  /** Whether splitting can gain nothing, as only rounding is left. */
  readonly final: boolean;
}

/** A panel this near the worst would seldom escape splitting, and each round takes a pass over all of them. */
const GAUSS_KRONROD: PanelRule<Panel> = { nearWorst: 1 / 4, panel: (from, to, { f }) => panel(f, from, to) };

/** One application of the rule, with the error estimate of Piessens and others (1983). */
function panel(f: Integrand, from: number, to: number): Panel {
  const radius = (to - from) / 2;
  const centre = from + radius;
  const values: number[] = [];
  let kronrod = 0;
  let gauss = 0;
  for (let i = 0; i < 15; i++) {
    const y = f(centre + (i & 1 ? radius : -radius) * NODES[i >> 1]);
    values.push(y);
    kronrod += KRONROD[i >> 1] * y;
    gauss += GAUSS[i >> 1] * y;
  }
  let size = 0;
  let spread = 0;
  for (let i = 0; i < 15; i++) {
    size += KRONROD[i >> 1] * Math.abs(values[i]);
    spread += KRONROD[i >> 1] * Math.abs(values[i] - kronrod / 2);
  }
  const truncation = spread && spread * Math.min(1, ((200 * Math.abs(kronrod - gauss)) / spread) ** 1.5);
  const rounding = 16 * Number.EPSILON * size;
  const final = truncation <= rounding;
  return { f, from, to, value: radius * kronrod, error: radius * Math.max(truncation, rounding), final };
}

/** Panels for [start, infinity), in the logarithm of the distance from `start`, so that no scale is assumed. */
function tailPanels(f: Integrand, start: number): Panel[] {
  const first = Math.abs(start) / 1024 || 1e-9;
  const stretched: Integrand = (u) => Math.exp(u) * f(start + Math.exp(u));
  const panels = [panel(f, start, start + first)];
  let size = Math.abs(panels[0].value);
  let u = Math.log(first);
  while (u < 700) {
    const end = Math.min(700, u + Math.max(2, (u - 20) / 2));
    const next = panel(stretched, u, end);
    panels.push(next);
    size += Math.abs(next.value);
    const spent = Math.abs(next.value) + next.error <= 1e-18 * size && (size > 0 || u > 60);
    if (spent || Number.isNaN(size)) return panels;
    u = end;
  }
  // The doubles end before the integrand does. Continue its decay, and trust none of what that adds.
  const edge = stretched(u);
  const decay = Math.log(stretched(u - 1) / edge);
  const beyond = decay > 1e-9 ? edge / decay : 0;
  const error = edge === 0 ? 0 : Math.abs(beyond) || Infinity;
  return [...panels, { f, from: u, to: u, value: edge === 0 ? 0 : beyond, error, final: true }];
}

/**
 * Adaptive Gauss-Kronrod quadrature from a finite `a` to `b`, which may be Infinity. The ends and breaks are not
 * evaluated. Past the last break, an endless range is followed only until the integrand has once died out.
 */
export function integrate(f: Integrand, a: number, b: number, options: IntegrationOptions = {}): Integral {
  if (a === b) return { value: 0, error: 0 };
  if (b < a) {
    const { value, error } = integrate(f, b, a, options);
    return { value: -value, error };
  }
  const { absolute = 0, relative = 1e-12, breaks = [] } = options;
  const edges = edgesBetween(a, b, breaks);
  const first = edges
    .slice(1)
    .flatMap((end, i) => (end === Infinity ? tailPanels(f, edges[i]) : panel(f, edges[i], end)));
  const panels = new Panels(GAUSS_KRONROD, first, first.length + MOST_SPLITS);
  const reducible: number[] = [];
  for (;;) {
    let value = 0;
    let error = 0;
    for (let k = 0; k < panels.list.length; k++) {
      const part = panels.list[k];
      value += part.value;
      error += part.error;
      reducible[k] = part.final ? 0 : part.error;
    }
    if (!Number.isFinite(value)) return { value, error: Infinity };
    const met = error <= Math.max(absolute, relative * Math.abs(value));
    // Rounding may use up the tolerance, so no panel is granted a share of it.
    if (met || !panels.refine(reducible, 0)) return { value, error };
  }
}
