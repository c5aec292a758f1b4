import { edgesBetween, firstIndex } from "../../numerics/lists";
import { addWeighted, zeros, type Values } from "./nodes";

/** The 7-point Kronrod extension of the 3-point Gauss rule, on [-1, 1]. */
const NODES = [
  -0.9604912687080203, -0.7745966692414834, -0.4342437493468026, 0, 0.4342437493468026, 0.7745966692414834,
  0.9604912687080203,
];
const KRONROD = [
  0.1046562260264673, 0.2684880898683334, 0.4013974147759622, 0.4509165386584741, 0.4013974147759622,
  0.2684880898683334, 0.1046562260264673,
];
const GAUSS = [0, 5 / 9, 0, 8 / 9, 0, 5 / 9, 0];
const UNSEEN_SHARE = (1 - NODES[6]) / 2;

/** The weights of the nodes' values in their polynomial's value at 1. */
const AT_END = NODES.map((node) =>
  NODES.reduce((weight, other) => (other === node ? weight : (weight * (1 - other)) / (node - other)), 1),
);

const MOST_PANELS = 4000;
/** A step that is rounded over a small share of its stair takes some halvings of its own. */
const PANELS_FOR_A_STEP = 32;

/** A function of a variable, with the variable's law. */
export interface Integrand {
  /** `share` is the part of its tolerance that the value may be off by. */
  valuesAt(x: number, share: number): Values;
  /** Up to a constant. */
  density(x: number): number;
  mass(from: number, to: number): number;
  /** Where a monotone function may have small jumps or kinks, ascending. Panels are cut only at those that matter. */
  readonly steps?: readonly Step[];
  /** Whether they are true jumps. A steep rise beside a step would look like one, so otherwise both sides must meet. */
  readonly stepsJump?: boolean;
}

export interface Step {
  readonly at: number;
  /** The most that the function can jump by. */
  readonly height: number;
}

interface Panel {
  readonly from: number;
  readonly to: number;
  /** Whether the function may jump at `from`. */
  readonly startsAtBreak: boolean;
  readonly sum: Values;
  readonly ruleErrors: Float64Array;
  /** The function at the two ends, by extrapolation. */
  readonly ends: readonly Float64Array[];
  /** The function at the first node and at the last. */
  readonly outerValues: readonly Float64Array[];
  readonly steps: readonly Step[];
}

/** Two ways to one place, such as 2 / 4 and 3 / 6, may differ by this share. */
const SAME_PLACE = 1e-12;

function stepsInside({ steps = [] }: Integrand, from: number, to: number): Step[] {
  const near = SAME_PLACE * Math.max(1, Math.abs(to));
  const firstOver = (x: number): number => firstIndex(steps.length, (k) => steps[k].at > x);
  return steps.slice(firstOver(from + near), firstOver(to - near));
}

/** Halving would reach each step that matters in the end, at twice the cost. Cutting at all would reach too many. */
const MOST_CUTS = 12;
/** Steps under this share of a panel's highest may never matter. */
const HIGH_STEP_SHARE = 1 / 16;

/** Where to cut a panel with these steps. */
function cutsAmong(steps: readonly Step[]): number[] {
  const highest = highestOf(steps);
  const high = steps.filter(({ height }) => height >= HIGH_STEP_SHARE * highest);
  const stride = Math.ceil(high.length / MOST_CUTS);
  return high
    .flatMap(({ at }, k) => (k % stride === stride >> 1 ? [at] : []))
    .filter((at, k, cuts) => k === 0 || at - cuts[k - 1] > SAME_PLACE * Math.max(1, Math.abs(at)));
}

function highestOf(steps: readonly Step[]): number {
  return steps.reduce((most, { height }) => Math.max(most, height), 0);
}

function panelOf(f: Integrand, from: number, to: number, startsAtBreak: boolean, share: number): Panel {
  const places = NODES.map((node) => (from + to + (to - from) * node) / 2);
  const found = places.map((x) => f.valuesAt(x, share));
  const combine = (weights: readonly number[]): Values => {
    const sum = zeros(found[0].values.length);
    found.forEach((values, k) => addWeighted(sum, values, weights[k]));
    return sum;
  };
  // Scaled to the panel's true mass, both rules are exact for a constant.
  const [sum, rough] = [KRONROD, GAUSS].map((rule) => {
    const weights = rule.map((weight, k) => weight * f.density(places[k]));
    const scale = f.mass(from, to) / weights.reduce((a, b) => a + b);
    return combine(weights.map((weight) => weight * scale));
  });
  const ruleErrors = sum.values.map((value, i) => 2 * Math.abs(value - rough.values[i]));
  sum.exact &&= found.every((values) => values === found[0]);
  return {
    from,
    to,
    startsAtBreak,
    sum,
    ruleErrors,
    ends: [AT_END.toReversed(), AT_END].map((weights) => combine(weights).values),
    outerValues: [found[0].values, found[found.length - 1].values],
    steps: stepsInside(f, from, to),
  };
}

/** A panel's error, with what a step between its outer nodes and its neighbours' could hide. */
function errorsOf(f: Integrand, panels: readonly Panel[], k: number): Float64Array {
  const panel = panels[k];
  const width = UNSEEN_SHARE * (panel.to - panel.from);
  const errors = panel.ruleErrors.slice();
  const addSeam = (before: Panel | undefined, after: Panel | undefined, mass: number): void => {
    if (!before || !after || after.startsAtBreak) return;
    errors.forEach((_, i) => (errors[i] += mass * Math.abs(before.ends[1][i] - after.ends[0][i])));
  };
  if (panel.steps.length > 0) {
    // Both rules can take a staircase for the same slope, and then be off by as much as a step.
    const highest = highestOf(panel.steps);
    const [before, after] = [panels[k - 1]?.outerValues[1], panels[k + 1]?.outerValues[0]];
    const rise = (i: number): number => (before && after ? Math.abs(after[i] - before[i]) : 1);
    errors.forEach((_, i) => (errors[i] += f.mass(panel.from, panel.to) * Math.min(highest, rise(i))));
  }
  addSeam(panels[k - 1], panel, f.mass(panel.from, panel.from + width));
  addSeam(panel, panels[k + 1], f.mass(panel.to - width, panel.to));
  return errors;
}

/**
 * Yields better and better integrals of a function with kinks or jumps, by halving the panels with large errors.
 * The first panels end at the `cuts` and at the `breaks`, where jumps are expected.
 */
export function* integrateInPanels(
  f: Integrand,
  cuts: readonly number[],
  breaks: readonly number[],
  tolerances: Float64Array,
): Generator<Values> {
  const isBreak = new Set(breaks);
  const edges = [...new Set([...cuts, ...breaks])].sort((a, b) => a - b);
  const roots = edges.slice(1).reduce((sum, to, k) => sum + Math.sqrt(f.mass(edges[k], to)), 0);
  const shares = new Map<Panel, number>();
  const make = (from: number, to: number, share: number): Panel => {
    const panel = panelOf(f, from, to, isBreak.has(from), share);
    shares.set(panel, share);
    return panel;
  };
  let panels = edges
    .slice(1)
    .map((to, k) => make(edges[k], to, 0.4 / (roots * Math.sqrt(f.mass(edges[k], to)))));
  for (
    const limit = panels.length + PANELS_FOR_A_STEP * (f.steps?.length ?? 0) + MOST_PANELS;
    panels.length < limit;
  ) {
    const errors = panels.map((_, k) => errorsOf(f, panels, k));
    const total = zeros(tolerances.length);
    panels.forEach((panel, k) => {
      addWeighted(total, panel.sum, 1);
      errors[k].forEach((error, i) => (total.errors[i] += error));
    });
    const badness = errors.map((panel) =>
      panel.reduce((worst, error, i) => Math.max(worst, error / tolerances[i]), 0),
    );
    const worst = badness.reduce((a, b) => Math.max(a, b), 0);
    const isSplit = badness.map((bad) => bad >= Math.max(worst / 16, Math.min(worst, 0.2 / panels.length)));
    yield { ...total, isCutting: panels.some(({ steps }, k) => isSplit[k] && steps.length > 0) };
    if (worst < 1e-3 / panels.length) return;
    panels = panels.flatMap((panel, k) => {
      if (!isSplit[k]) return [panel];
      const [{ from, to, steps }, share] = [panel, shares.get(panel) ?? 1];
      const atSteps = cutsAmong(steps);
      if (f.stepsJump) for (const cut of atSteps) isBreak.add(cut);
      const parts = edgesBetween(from, to, atSteps.length > 0 ? atSteps : [(from + to) / 2]);
      return parts.slice(1).map((end, part) => make(parts[part], end, share));
    });
  }
}
