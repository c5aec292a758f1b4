// The mean time of ruin, given ruin by a finite horizon T: the integral over t from 0 to T of 1 - ruin(t) / ruin(T).
// Each round of the adaptive integral asks the method for one batch of probabilities.
import { DEFAULT_SIMULATED_RELATIVE } from "../../answers/accuracy";
import { isRough, noValue, type Answer, type Estimate } from "../../answers/answer";
import { estimateOf, toleranceOf, whyNoCondition } from "../../answers/mean";
import type { Steps } from "../../answers/steps";
import { lawOf } from "../../laws/distributions";
import { answerCells, type MethodSpec } from "../../methods";
import { commonUnit } from "../../numerics/common-unit";
import { OUT_OF_TIME } from "../../numerics/deadline";
import { sum } from "../../numerics/lists";
import { IN_BATCHES, intervalsBetween, Panels, type Interval } from "../../numerics/panels";
import type { NetProblem } from "../../problem";
import { steadyClaims, streamBreaks } from "../../process/claim-stream";
import { toRuinProblem } from "../../process/compile";
import { incomeOf } from "../../process/income";
import type { Cell, TimeLimits } from "../../process/ruin-problem";

/** Each panel has the Chebyshev points of this degree. They include its ends, so no rise of ruin can hide. */
const DEGREE = 12;
const PLACES = Array.from({ length: DEGREE + 1 }, (_, j) => (1 - Math.cos((Math.PI * j) / DEGREE)) / 2);

/** The weights of the values in the coefficient of the k-th Chebyshev polynomial, up to its sign. */
function coefficientWeights(k: number): number[] {
  const halved = (index: number): number => (index % DEGREE === 0 ? 0.5 : 1);
  return PLACES.map((_, j) => (2 / DEGREE) * halved(j) * halved(k) * Math.cos((Math.PI * j * k) / DEGREE));
}

/** The rule of Clenshaw and Curtis (1960) on [0, 1]. */
const WEIGHTS = PLACES.map((_, j) =>
  PLACES.reduce((sum, _, k) => sum + (k % 2 === 0 ? coefficientWeights(k)[j] / (1 - k * k) : 0), 0),
);
/** At a kink any one coefficient can vanish by chance, but not three in a row. */
const LAST_COEFFICIENTS = [0, 1, 2].map((back) => coefficientWeights(DEGREE - back));

/** Each panel costs a dozen probabilities. More kinks than this are left for the splitting to find. */
const MOST_BREAKS = 100;
const MOST_PANELS = 400;
/** Before it is known, the mean is taken to be this share of the horizon. */
const FIRST_GUESS = 0.2;
/** Of the tolerance. Each probability counts twice, once for itself and once in that by the horizon. */
const READING_SHARE = 0.2;

function timesOf({ from, to }: Interval): number[] {
  return PLACES.map((place) => (place === 1 ? to : from + place * (to - from)));
}

/** Where ruin has a kink in time: at the corners of the model, and where the funds pass a sum of atoms. */
function kinksOf({ model, horizon }: NetProblem): number[] {
  const income = incomeOf(model, horizon);
  const corners = [...income.pieces.map(({ start }) => start), ...streamBreaks(model, horizon)];
  const [claims, funds] = [steadyClaims(model), model.capital + income.at(horizon)];
  const law = claims && lawOf(claims);
  const atoms = law && law.atomicMass > 0 ? law.atoms(funds).map(({ value }) => value) : [];
  const unit = commonUnit(atoms, funds / MOST_BREAKS) ?? Infinity;
  const passings: number[] = [];
  if (unit >= funds / MOST_BREAKS) {
    for (let k = Math.floor(model.capital / unit) + 1; k * unit < funds; k++)
      passings.push(income.timeToReach(k * unit - model.capital));
  }
  const times = [corners, passings].flatMap((some) => (some.length <= MOST_BREAKS ? some : []));
  const near = 1e-9 * horizon;
  return times
    .sort((a, b) => a - b)
    .filter((time, i) => time > (times[i - 1] ?? 0) + near && time < horizon - near);
}

/** The integral for one problem. */
class TimeIntegral {
  result?: Estimate;
  private best = noValue(OUT_OF_TIME);
  private readonly panels: Panels<Interval>;
  private readonly known = new Map<number, { ruin: Estimate; asked: number }>();
  /** The absolute error to ask of each probability. */
  private aim: number;

  constructor(
    private readonly problem: NetProblem,
    private readonly byHorizon: Estimate,
  ) {
    const edges = [0, ...kinksOf(problem), problem.horizon];
    this.panels = new Panels(IN_BATCHES, intervalsBetween(edges), MOST_PANELS);
    this.aim = this.aimFor(FIRST_GUESS * problem.horizon);
    this.result = whyNoCondition(byHorizon);
    this.known.set(0, { ruin: { ...byHorizon, value: 0, error: 0 }, asked: 0 });
  }

  get beatsSimulation(): boolean {
    const { value, error } = this.best;
    return value !== null && (error ?? Infinity) <= DEFAULT_SIMULATED_RELATIVE * value;
  }

  private aimFor(mean: number): number {
    return (
      (READING_SHARE *
        toleranceOf({ relative: this.problem.relativeAccuracy }) *
        (this.byHorizon.value ?? 0) *
        mean) /
      this.problem.horizon
    );
  }

  /** The probabilities that are missing, or too rough. */
  wanted(): Cell[] {
    const isWanted = (time: number): boolean => {
      const node = this.known.get(time);
      return !node || Math.min(node.asked, node.ruin.error ?? 0) > 2 * this.aim;
    };
    const { capital } = this.problem.model;
    return [...new Set(this.panels.list.flatMap(timesOf))]
      .filter(isWanted)
      .map((horizon) => ({ capital, horizon, event: "ruin", tolerance: this.aim }));
  }

  /** Takes in the answers to `wanted`, and either splits panels or sets the result. */
  advance(cells: readonly Cell[], answers: readonly Estimate[], isLate: boolean): void {
    const failed = answers.find((answer) => answer.value === null || isRough(answer));
    if (failed) {
      this.result = { ...this.best, notes: failed.notes.slice(0, 1) };
      return;
    }
    cells.forEach(({ horizon }, i) => this.known.set(horizon, { ruin: answers[i], asked: this.aim }));
    const at = (time: number): Estimate => this.known.get(time)?.ruin as Estimate;
    const { horizon } = this.problem;
    const [ruin, ruinError] = [at(horizon).value as number, at(horizon).error ?? 0];
    // The noise is what the errors of the probabilities add, which no splitting reduces.
    let [value, noise] = [0, 0];
    const errors = this.panels.list.map((panel) => {
      const nodes = timesOf(panel).map(at);
      const weigh = (weights: readonly number[], term: (node: Estimate) => number): number =>
        ((panel.to - panel.from) * weights.reduce((total, weight, j) => total + weight * term(nodes[j]), 0)) /
        ruin;
      const toCome = (node: Estimate): number => ruin - (node.value as number);
      value += weigh(WEIGHTS, toCome);
      noise += weigh(WEIGHTS, ({ error }) => (error ?? 0) + ruinError + 4 * Number.EPSILON * ruin);
      return LAST_COEFFICIENTS.reduce((total, weights) => total + Math.abs(weigh(weights, toCome)), 0);
    });
    const ruleError = sum(errors);
    const tolerance = toleranceOf({ relative: this.problem.relativeAccuracy });
    const error = (ruleError + noise) / (1 - Math.min(1, ruinError / ruin));
    this.best = estimateOf({ value, error, stop: isLate ? OUT_OF_TIME : undefined }, tolerance);
    this.aim = Math.min(this.aim, this.aimFor(Math.max(value, ruleError)));

    if (!this.best.converged && ruleError > noise / 2)
      this.panels.refine(errors, Math.max(tolerance * value - noise, noise / 2) / 2);
    if (!this.best.converged && !isLate && this.wanted().length > 0) return;
    const isFixedGrid = at(horizon).error === null && this.best.value !== null;
    this.result = isFixedGrid
      ? { ...this.best, error: null, errorKind: "none", converged: true, notes: [] }
      : this.best;
  }
}

/** The mean times of ruin, from the `ruins` by each horizon. All the problems share each batch of probabilities. */
export function* finiteTimes(
  problems: readonly NetProblem[],
  ruins: readonly Estimate[],
  method: MethodSpec,
  limits: TimeLimits,
): Steps<Answer[]> {
  const integrals = problems.map((problem, i) => new TimeIntegral(problem, ruins[i]));
  for (
    let open = integrals.filter(({ result }) => !result);
    open.length > 0;
    open = open.filter(({ result }) => !result)
  ) {
    const deadline = open.every(({ beatsSimulation }) => beatsSimulation)
      ? (limits.overtime ?? limits.deadline)
      : limits.deadline;
    const wanted = open.map((integral) => integral.wanted());
    const cells = wanted.flat();
    const absolute = cells.reduce((least, { tolerance = 1 }) => Math.min(least, tolerance), 1);
    const asked = toRuinProblem(
      { ...problems[0], accuracy: absolute, relativeAccuracy: undefined },
      cells,
      deadline,
    );
    const answers = yield* answerCells(asked, method);
    let next = 0;
    open.forEach((integral, i) =>
      integral.advance(
        wanted[i],
        answers.slice(next, (next += wanted[i].length)),
        Date.now() > (limits.overtime ?? deadline),
      ),
    );
  }
  return integrals.map(({ result }) => ({ ...(result as Estimate), method: method.kind }));
}
