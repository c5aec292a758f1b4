import { gaussLegendre } from "../../../numerics/quadrature";
import type { Income, IncomePiece } from "../../../process/income";
import type { CellRisk } from "./cell-risk";

/** On each panel of sums, the inner integrals are polynomials through this many Gauss nodes. */
export const NODES = 6;

/** A coarsest panel spans up to this many typical claims, or the income of this many expected claims. */
const COARSEST_SPAN = 4;
/** Every corner adds panels, and the cost grows with their square, so kinks are followed only while they are few. */
const MOST_SHIFTED_CORNERS = 24;
/** A curved piece of the income is searched for stalls at this many equal steps. */
const STALL_PROBES = 128;
/** Corners within this share of the funds differ by rounding, and would leave a panel of no width. */
const SAME_CORNER = 1e-12;

/** 1, 2, 3, 4, 6, 8, 12, ... */
export function finenessAt(level: number): number {
  return level === 0 ? 1 : 2 ** Math.floor((level + 1) / 2) * (level % 2 ? 1 : 1.5);
}

/** A range of sums on which the inner integrals are smooth. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  /** At the coarsest level. */
  readonly panels: number;
  /** Whether the density or the inverse of h is singular, which calls for panels that crowd harder toward the ends. */
  readonly rough: boolean;
}

function distinct(points: readonly number[], funds: number): number[] {
  const inside = points
    .filter((point) => point > 0 && point < funds * (1 - SAME_CORNER))
    .sort((a, b) => a - b);
  return [0, ...inside, funds].filter((point, i, all) => i === 0 || point - all[i - 1] > SAME_CORNER * funds);
}

/** The incomes at which a curved piece all but stops for a moment. Its inverse is singular there. */
function stallsOf(income: Income, { start, end, from, to, shape }: IncomePiece): number[] {
  if (shape !== "curved") return [];
  const step = (end - start) / STALL_PROBES;
  const rise = (time: number, width: number): number => income.at(time + width) - income.at(time - width);
  const stalls = [];
  for (let i = 2; i < STALL_PROBES - 1; i++) {
    let time = start + i * step;
    const [before, here, after] = [time - step, time, time + step].map((middle) => rise(middle, step / 2));
    if (here > before || here >= after || here > (to - from) / STALL_PROBES / 10) continue;
    for (let width = step / 2; width > step / 1000; width /= 2)
      time = [time - width, time + width].reduce(
        (best, other) => (rise(other, width) < rise(best, width) ? other : best),
        time,
      );
    stalls.push(income.at(time));
  }
  return stalls;
}

/** The sums are cut where h has a corner or stalls, and one or two kinks of the density before that. */
export function stretchesOf(risk: CellRisk): Stretch[] {
  const { law, capital, funds, income, meanCount } = risk;
  const rough =
    (law.originPowers[0] ?? 1) < 1 || income.pieces.some((piece) => stallsOf(income, piece).length > 0);
  const levels = income.pieces
    .flatMap((piece) => [piece.from, piece.to, ...stallsOf(income, piece)])
    .map((level) => capital + level);
  let corners = distinct([capital, ...levels], funds);
  for (let round = 0; round < 2 && corners.length * law.kinks.length <= MOST_SHIFTED_CORNERS; round++)
    corners = distinct(
      [...corners, ...corners.flatMap((corner) => law.kinks.map((kink) => corner - kink))],
      funds,
    );
  const typicalClaim = Math.max((law.quantile(0.95) - law.quantile(0.05)) / 3, law.quantile(0.5) / 4);
  const receivedPerClaim = (funds - capital) / meanCount;
  return corners.slice(1).map((to, i) => {
    const scale = corners[i] < capital ? typicalClaim : Math.min(typicalClaim, receivedPerClaim || Infinity);
    return {
      from: corners[i],
      to,
      panels: Math.max(1, Math.ceil((to - corners[i]) / (COARSEST_SPAN * scale))),
      rough,
    };
  });
}

export function panelCount(stretches: readonly Stretch[], level: number): number {
  return stretches.reduce((count, { panels }) => count + panels, 0) * finenessAt(level);
}

export interface Panels {
  readonly edges: readonly number[];
  /** The sum 0, and then the nodes of each panel in turn. */
  readonly sums: readonly number[];
}

function crowd(share: number): number {
  return Math.sin((Math.PI * share) / 2) ** 2;
}

/** The panels crowd toward the ends of each stretch, where a density or h may be singular. */
export function panelsOf(stretches: readonly Stretch[], level: number): Panels {
  const edges = [0];
  for (const { from, to, panels, rough } of stretches) {
    const count = panels * finenessAt(level);
    for (let i = 1; i < count; i++) {
      const edge = from + (to - from) * crowd(rough ? crowd(i / count) : i / count);
      if (Math.min(edge - edges[edges.length - 1], to - edge) > SAME_CORNER * edge) edges.push(edge);
    }
    edges.push(to);
  }
  const nodes = Array.from(gaussLegendre(NODES).nodes);
  const sums = edges.slice(1).flatMap((end, i) => nodes.map((node) => edges[i] + node * (end - edges[i])));
  return { edges, sums: [0, ...sums] };
}
