// The rule that plugs into the adaptive integrator for answers given a hidden variable. Each value is a whole solution,
// so the rule has few nodes, and it is watched for jumps that those could miss.
import { lazy } from "../../numerics/lazy";
import { edgesBetween, firstIndex, sum } from "../../numerics/lists";
import { intervalsBetween, Panels, type Interval } from "../../numerics/panels";
import { addWeighted, worstRatio, zeros, type Values } from "./values";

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
/** The share of a panel that lies beyond its last node. */
const UNSEEN_SHARE = (1 - NODES[6]) / 2;

/** The weights of the nodes' values in their polynomial's value at 1. */
const AT_END = NODES.map((node) =>
  NODES.reduce((weight, other) => (other === node ? weight : (weight * (1 - other)) / (node - other)), 1),
);

/** Only ends a hopeless integral. */
const MOST_PANELS = 4000;
/** A step that is rounded over a small share of its stair takes some halvings of its own. */
const PANELS_FOR_A_STEP = 32;

/** A function of a variable, with the variable's law. */
export interface Integrand {
  /** `share` is the part of its tolerance that the value may be off by, and `weight` about its weight in the integral. */
  valuesAt(x: number, share: number, weight: number): Values;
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

interface Panel extends Interval {
  /** The share of the tolerance for each of its values. */
  readonly share: number;
  readonly steps: readonly Step[];
  sums(): Sums;
}

interface Sums {
  readonly total: Values;
  readonly ruleErrors: Float64Array;
  /** The function at the two ends, by extrapolation. */
  readonly ends: readonly Float64Array[];
  /** The function at the first node and at the last. */
  readonly outerValues: readonly Float64Array[];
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

function sumsOver(f: Integrand, from: number, to: number, share: number): Sums {
  const places = NODES.map((node) => (from + to + (to - from) * node) / 2);
  const mass = f.mass(from, to);
  const found = places.map((x, k) => f.valuesAt(x, share, (mass * KRONROD[k]) / 2));
  const combine = (weights: readonly number[]): Values => {
    const total = zeros(found[0].values.length);
    found.forEach((values, k) => addWeighted(total, values, weights[k]));
    return total;
  };
  // Scaled to the panel's true mass, both rules are exact for a constant.
  const [total, byGauss] = [KRONROD, GAUSS].map((rule) => {
    const weights = rule.map((weight, k) => weight * f.density(places[k]));
    const scale = mass / sum(weights);
    return combine(weights.map((weight) => weight * scale));
  });
  total.exact &&= found.every((values) => values === found[0]);
  return {
    total,
    // At a kink the finer rule is hardly the better one, so their whole difference counts, twice.
    ruleErrors: total.values.map((value, i) => 2 * Math.abs(value - byGauss.values[i])),
    ends: [AT_END.toReversed(), AT_END].map((weights) => combine(weights).values),
    outerValues: [found[0].values, found[found.length - 1].values],
  };
}

/** A panel's error, with what a step between its outer nodes and its neighbours' could hide. */
function errorsOf(f: Integrand, panels: readonly Panel[], k: number, jumps: Set<number>): Float64Array {
  const { from, to, steps } = panels[k];
  const [before, own, after] = [panels[k - 1]?.sums(), panels[k].sums(), panels[k + 1]?.sums()];
  const errors = own.ruleErrors.slice();
  if (steps.length > 0) {
    // Both rules can take a staircase for the same slope, and then be off by as much as a step.
    const highest = highestOf(steps);
    const rise = (i: number): number =>
      before && after ? Math.abs(after.outerValues[0][i] - before.outerValues[1][i]) : 1;
    errors.forEach((_, i) => (errors[i] += f.mass(from, to) * Math.min(highest, rise(i))));
  }
  const addMismatch = (left: Sums, right: Sums, mass: number): void =>
    errors.forEach((_, i) => (errors[i] += mass * Math.abs(left.ends[1][i] - right.ends[0][i])));
  const unseen = UNSEEN_SHARE * (to - from);
  if (before && !jumps.has(from)) addMismatch(before, own, f.mass(from, from + unseen));
  if (after && !jumps.has(to)) addMismatch(own, after, f.mass(to - unseen, to));
  return errors;
}

/** The shares of the tolerance for the errors of the values, and for those of the rule. */
const [VALUES_SHARE, RULE_SHARE] = [0.4, 0.2];

/** The share of the tolerance for terms of these masses. Light ones may be rough: weighted, they make `VALUES_SHARE`. */
export function toleranceShares(masses: readonly number[]): number[] {
  const roots = sum(masses.map(Math.sqrt));
  return masses.map((mass) => VALUES_SHARE / (roots * Math.sqrt(mass)));
}

/** Yields better and better integrals. The first panels end at the `cuts`, and at the `jumps` that are expected. */
export function* integrateInPanels(
  f: Integrand,
  range: Interval & { readonly cuts: readonly number[]; readonly jumps: readonly number[] },
  tolerances: Float64Array,
): Generator<Values> {
  const jumps = new Set(range.jumps);
  const first = intervalsBetween(edgesBetween(range.from, range.to, [...range.cuts, ...jumps]));
  const shares = toleranceShares(first.map(({ from, to }) => f.mass(from, to)));
  // A new panel is only solved once the caller asks for a further round.
  const panel = (from: number, to: number, { share }: Pick<Panel, "share">): Panel => {
    const sums = lazy(() => sumsOver(f, from, to, share));
    return { from, to, share, sums, steps: stepsInside(f, from, to) };
  };
  let isCutting: boolean;
  const cuts = ({ steps }: Panel): number[] | undefined => {
    if (steps.length === 0) return undefined;
    const places = cutsAmong(steps);
    if (f.stepsJump) for (const place of places) jumps.add(place);
    isCutting = true;
    return places;
  };
  const panels = new Panels<Panel>(
    // Values are dear, so a panel far better than the worst waits: the goal may be met without it.
    { nearWorst: 1 / 16, panel, cuts },
    first.map(({ from, to }, k) => panel(from, to, { share: shares[k] })),
    first.length + PANELS_FOR_A_STEP * (f.steps?.length ?? 0) + MOST_PANELS,
  );
  for (let isRefined = true; isRefined;) {
    const total = zeros(tolerances.length);
    const inTolerances = panels.list.map(({ sums }, k) => {
      addWeighted(total, sums().total, 1);
      const errors = errorsOf(f, panels.list, k, jumps);
      errors.forEach((error, i) => (total.errors[i] += error));
      return worstRatio(errors, tolerances);
    });
    isCutting = false;
    isRefined = panels.refine(inTolerances, RULE_SHARE);
    yield { ...total, isCutting };
  }
}
