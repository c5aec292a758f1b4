import { checkDeadline } from "../../numerics/deadline";
import { gaussLegendre } from "../../numerics/quadrature";
import { STAGES, stageSolver, weightsUpTo } from "./collocation";
import type { Modes } from "./modes";
import type { Route } from "./route";

/** The path is stored, so this bounds its memory, to about 35 MB. */
const MAX_STEPS = 200_000;
/** This multiple of 1 / R past a capital, Y no longer counts in the tail integral: exp(-42) is under rounding. */
const TAIL = 42;

/** Y over whole steps. `stages` and `slopes` hold `STAGES` entries for each step. */
interface Path {
  readonly step: number;
  readonly values: Float64Array;
  readonly stages: Float64Array;
  readonly slopes: Float64Array;
}

/** The steps divide the threshold, so that no kink falls inside one and delayed stages are earlier stages. */
function coarseStepsPerDelay({ threshold, below, above }: Modes): number {
  return Math.ceil(threshold * Math.max(1, below, above));
}

function stepCount({ threshold, asymptoticFrom, decay }: Modes, perDelay: number, capital: number): number {
  return asymptoticFrom === 0
    ? 0
    : Math.ceil((Math.min(asymptoticFrom, capital + TAIL / decay) / threshold) * perDelay);
}

/**
 * Steps Y' = above Y - V and V' = (below - 1) V - coupling Y(u - a), where Y is 0 before 0. Each step starts from
 * the one V that leaves out the growing mode: (σ + 1 - below) Y + coupling ∫[0, a] exp(-σ (a - y)) Y(u - y) dy.
 */
function march(modes: Modes, perDelay: number, count: number, deadline: number): Path {
  const { threshold, below, above, growth } = modes;
  const step = count === 0 ? 0 : threshold / perDelay;
  const coupling = (below - above) * Math.exp(-threshold);
  const { nodes, weights } = gaussLegendre(STAGES);
  const [solveY, solveV] = [stageSolver(above, step), stageSolver(below - 1, step)];
  const discounts = nodes.map((node, i) => step * weights[i] * Math.exp(-growth * step * node));
  const stepDiscount = Math.exp(-growth * step);

  const values = new Float64Array(count + 1).fill(modes.start);
  const [stages, slopes] = [new Float64Array(count * STAGES), new Float64Array(count * STAGES)];
  const [force, y, v] = [new Float64Array(STAGES), new Float64Array(STAGES), new Float64Array(STAGES)];
  // The integral has a part in the previous delay, summed backward, and one in this. Neither sum cancels.
  const discounted = new Float64Array(count);
  let current = 0;
  for (let n = 0; n < count; n++) {
    if (n % 1024 === 0) checkDeadline(deadline);
    const [place, earlier] = [n % perDelay, n - perDelay];
    if (place === 0 && n > 0) {
      current = 0;
      for (let j = n - 2; j >= earlier; j--) discounted[j] += stepDiscount * discounted[j + 1];
    }
    const history =
      (earlier < 0 ? 0 : discounted[earlier]) + Math.exp(-growth * step * (perDelay - place)) * current;
    for (let i = 0; i < STAGES; i++) force[i] = earlier < 0 ? 0 : -coupling * stages[earlier * STAGES + i];
    solveV((growth - (below - 1)) * values[n] + coupling * history, force, v);
    for (let i = 0; i < STAGES; i++) force[i] = -v[i];
    solveY(values[n], force, y);
    let slope = 0;
    for (let i = 0; i < STAGES; i++) {
      stages[n * STAGES + i] = y[i];
      slopes[n * STAGES + i] = above * y[i] - v[i];
      slope += weights[i] * slopes[n * STAGES + i];
      discounted[n] += discounts[i] * y[i];
    }
    values[n + 1] = values[n] + step * slope;
    current += Math.exp(-growth * step * place) * discounted[n];
  }
  return { step, values, stages, slopes };
}

function weightedSum(weights: ArrayLike<number>, entries: Float64Array, n: number): number {
  let sum = 0;
  for (let i = 0; i < STAGES; i++) sum += weights[i] * entries[n * STAGES + i];
  return sum;
}

/** Ruin at any capital. Past the end of the path, only the slowest mode is left. */
function ruinAlong(modes: Modes, { step, values, stages, slopes }: Path): (capital: number) => number {
  const { firstRate, below, above, decay } = modes;
  const count = values.length - 1;
  const { weights } = gaussLegendre(STAGES);
  const tails = new Float64Array(count + 1).fill(values[count] / decay);
  for (let n = count - 1; n >= 0; n--) tails[n] = tails[n + 1] + step * weightedSum(weights, stages, n);
  const ruin = (value: number, tail: number): number => firstRate * value + below * above * tail;
  return (capital) => {
    const beyond = capital - count * step;
    if (beyond >= 0) return ruin(values[count], tails[count]) * Math.exp(-decay * beyond);
    const n = Math.min(count - 1, Math.floor(capital / step));
    const partial = weightsUpTo(capital / step - n);
    return ruin(
      values[n] + step * weightedSum(partial, slopes, n),
      tails[n] - step * weightedSum(partial, stages, n),
    );
  };
}

export const rungeKutta: Route = {
  errorKind: "estimate",
  refusal: (modes, capital) =>
    stepCount(modes, 2 * coarseStepsPerDelay(modes), capital) > MAX_STEPS
      ? "One kind of wait is so short that the delay equation would need over 200,000 steps. Use `laplace`."
      : undefined,
  ruinAt(modes, capitals, deadline) {
    const richest = capitals.reduce((most, capital) => Math.max(most, capital));
    const perDelay = coarseStepsPerDelay(modes);
    const [coarse, fine] = [perDelay, 2 * perDelay].map((steps) =>
      ruinAlong(modes, march(modes, steps, stepCount(modes, steps, richest), deadline)),
    );
    return capitals.map((capital) => {
      const value = fine(capital);
      const steps = stepCount(modes, 2 * perDelay, capital);
      const rounding = ((16 + 4 * steps) * Number.EPSILON) / Math.min(1, modes.reducedSlope);
      return { value, error: Math.abs(value - coarse(capital)) + rounding * Math.abs(value) };
    });
  },
};
