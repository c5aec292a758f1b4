import { lazy } from "../../numerics/lazy";
import type { FactorLine, FactorNode } from "./factor";

/**
 * The trapezoid rule for one hidden variable, in a coordinate in which its density and the conditional law both
 * change over a length of about 1. The weights need not sum to 1.
 */
export interface Axis {
  (step: number, negligible: number): FactorNode[];
  /** The variable alone, as a line of weight 1. */
  readonly line: FactorLine;
}

/** Fine enough for the trapezoid rule to give the total mass to rounding. */
const NORMALISING_STEP = 1 / 4;

/** A continuous variable, from its value and its density, up to a constant, at each coordinate. */
export function smoothAxis(nodeAt: (x: number) => FactorNode): Axis {
  const axis = (step: number, negligible: number): FactorNode[] =>
    walkOutward((index) => nodeAt(index * step), negligible);
  const total = lazy(
    () => NORMALISING_STEP * axis(NORMALISING_STEP, 1e-14).reduce((sum, { weight }) => sum + weight, 0),
  );
  const line: FactorLine = {
    weight: 1,
    isMonotone: true,
    isCount: false,
    at: (x) => nodeAt(x).at,
    spread(negligible) {
      const [from, to] = [-1, 1].map((side) => {
        const nodes = walkOutward((index) => nodeAt(index * NORMALISING_STEP), negligible / 2, [side]);
        return side * (nodes.length - 1) * NORMALISING_STEP;
      });
      return { from, to, density: (x) => nodeAt(x).weight / total() };
    },
  };
  return Object.assign(axis, { line });
}

/** The nodes of one level of a `HiddenFactor`. */
export function axisRule(axis: Axis, level: number, negligible: number): FactorNode[] {
  const nodes = axis(2 / 2 ** level, negligible);
  const total = nodes.reduce((sum, { weight }) => sum + weight, 0);
  return nodes.map((node) => ({ ...node, weight: node.weight / total }));
}

/** Walks from node 0, which is near the mode, until the mass that is left is negligible. */
function walkOutward(
  nodeAt: (index: number) => FactorNode,
  negligible: number,
  sides: readonly number[] = [-1, 1],
): FactorNode[] {
  const centre = nodeAt(0);
  const nodes = [centre];
  let total = centre.weight;
  for (const side of sides) {
    nodes.reverse();
    for (let index = side, before = centre.weight; ; index += side) {
      const node = nodeAt(index);
      if (!(node.weight > 0)) break;
      nodes.push(node);
      total += node.weight;
      // Far out, every factor's tail falls at least geometrically. The first fall says nothing of that: near
      // independence a count is nearly always 1, and yet has a long tail.
      const ratio = node.weight / before;
      if (Math.abs(index) > 1 && ratio < 1 && (node.weight * ratio) / (1 - ratio) < (negligible * total) / 4)
        break;
      before = node.weight;
    }
  }
  return nodes;
}

/** A standard normal variable, of which a change by `unit` changes the claims markedly. */
export function normalAxis(unit: number): Axis {
  return smoothAxis((x) => {
    const z = x * Math.min(1, unit);
    return { weight: Math.exp((-z * z) / 2), at: [z] };
  });
}

/** The logarithm of a gamma variable with this shape. */
export function logGammaAxis(shape: number): Axis {
  const unit = Math.min(1, 1.25 / Math.sqrt(shape));
  return smoothAxis((x) => {
    const offset = x * unit;
    // Under 1e-5, the difference of expm1 and its argument would be mostly rounding.
    const fall =
      Math.abs(offset) < 1e-5 ? (offset * offset * (1 + offset / 3)) / 2 : Math.expm1(offset) - offset;
    return { weight: Math.exp(-shape * fall), at: [Math.log(shape) + offset] };
  });
}

/** A node this near a whole number has its weight to about 1e-12, which is under any error that a rule reports. */
const ON_A_COUNT = 1e-13;
/** Ruin by n claims turns over about 1 / sqrt(n) of the count, and no method takes more than 1e12 claims. */
const NEAR_A_COUNT = 1e-7;

/**
 * The logarithm of a variable on 1, 2, ... whose mass extends smoothly between the whole numbers. The nodes start on
 * them and then spread out geometrically: where the terms vary slowly, their sum equals their integral.
 */
export function logCountAxis(logMass: (logCount: number) => number): Axis {
  const lead = 3.7;
  const axis = (step: number, negligible: number): FactorNode[] =>
    walkOutward(
      (index) => {
        const y = index * step - lead;
        const logSpread = y - Math.exp(-y);
        // Both the count and its slope are divided by exp(scale), since they may overflow.
        const scale = Math.max(0, logSpread);
        const [whole, spread] = [Math.exp(-scale), Math.exp(logSpread - scale)];
        const logCount = scale + Math.log((1 + index) * whole + spread / step);
        const logSlope = scale + Math.log(whole + spread * (1 + Math.exp(-y)));
        const isAtom = logSpread < Math.log(ON_A_COUNT * Math.min(1, step));
        const isNearAtom = logSpread < Math.log(NEAR_A_COUNT * Math.min(1, step));
        return { weight: Math.exp(logMass(logCount) + logSlope), at: [logCount], isAtom, isNearAtom };
      },
      negligible,
      [1],
    );
  const density = (logCount: number): number => Math.exp(logMass(logCount) + logCount);
  const line: FactorLine = {
    weight: 1,
    isMonotone: true,
    isCount: true,
    at: (logCount) => [logCount],
    spread(negligible) {
      const nodes = axis(NORMALISING_STEP, negligible / 2);
      return { from: 0, to: nodes[nodes.length - 1].at[0], density };
    },
  };
  return Object.assign(axis, { line });
}
