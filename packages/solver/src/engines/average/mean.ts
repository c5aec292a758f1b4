// A mean given ruin by a finite horizon, for an engine that gives P(ruin) and E[measure; ruin] of independent claims at
// once. Both are averaged over any hidden variable at the same nodes. Their tolerances follow their sizes as those show.
import { PENALTY, RUIN, type Measure, type Penalty } from "../../answers/mean";
import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import { sharedChanceOf } from "../../laws/dependence";
import { checkDeadline } from "../../numerics/deadline";
import type { Integral } from "../../numerics/quadrature";
import { claimsAt } from "../../process/claim-stream";
import { inOperationalTime } from "../../process/rewrites/change-clock";
import { largestFunds, type RuinProblem } from "../../process/ruin-problem";
import { extremeLaws, factorTail } from "../../process/tails";
import { checkPace } from "../hand-over";
import { GivenUp, overLevels, resolvedOrWhyNot } from "./levels";
import { integralOverSize, lawGivenSize, type SizeIntegrand } from "./shared-size";
import { MOST_ATOMS, staircaseOf } from "./staircase";
import type { Averager } from "./tolerance";
import { addWeighted, scaled, worstRatio, zeros, type Values } from "./values";
import { copulaVariable, shockVariable, type HiddenVariable } from "./variable";
import { independentLaw, typicalLaw } from "./varying";

export interface MeanEngine {
  /**
   * The probability and the penalty, each to an absolute tolerance. An error may be Infinity. Where a value turns out
   * small, going on to the `relative` tolerance spares a second call.
   */
  solve(law: ClaimLaw, tolerances: readonly number[], relative: number): readonly Integral[];
  /** Why it falls short, where it does. */
  readonly shortfall?: string;
  /** Whether another engine would do better on laws on which it falls short. */
  readonly handsOver?: boolean;
}

/** The mean is the ratio of the two. */
export interface MeanParts {
  readonly ruin: Integral;
  readonly penalty: Penalty;
}

/** The share of the tolerance for each of the two parts. The rest is for the tails of the variable. */
const PART_SHARE = 0.48;
/** The probability that is assumed at first. A guess too high costs a second solve of a few nodes. */
const FIRST_GUESS = 0.1;
/** The most that a size is lowered at once by a sum that cannot yet be believed. */
const UNRESOLVED_FALL = 1e-2;
/** An error of so many tolerances is not one that a tighter tolerance would reduce. */
const FAR_OVER = 100;
/** Tolerances are set for this share of a size, so that a small change in it starts no further attempt. */
const HEADROOM = 0.85;
/** The densities of a variable would underflow in the tails that a smaller probability needs. */
const RAREST = 1e-180;
/** Enough to come down to that. */
const MOST_ATTEMPTS = 100;
/** The refining ends after so many rounds in a row that leave more than this share of the error. */
const [MOST_STALLS, STALL] = [3, 0.8];

type NodeSolver = (key: string, law: () => ClaimLaw, tolerances: Float64Array, relative?: number) => Values;

/** For the one cell of a problem, to a relative tolerance. */
export function averagedMean(
  problem: RuinProblem,
  measure: Measure,
  tolerance: number,
  engine: MeanEngine,
): MeanParts {
  const { process, cells } = problem;
  // In this unit, the penalty is about as large as the probability.
  const { horizon } = cells[0];
  const unit =
    measure === "time" ? horizon : Math.max(...extremeLaws(process, horizon).map(({ mean }) => mean));
  const [average, hasTails] = averagerFor(
    problem,
    nodeSolver(problem, measure, unit, engine),
    engine,
    tolerance,
  );
  let sizes: Float64Array = Float64Array.of(FIRST_GUESS, FIRST_GUESS);
  let best: Values = { ...zeros(2), errors: Float64Array.of(Infinity, Infinity) };
  let attempts = 0;
  // Says whether it has changed the sizes for another.
  const attempt = (): boolean => {
    const tail = hasTails
      ? factorTail(process, horizon, measure, tolerance * Math.min(...sizes))
      : { mass: 0, penalty: 0 };
    const tolerances = scaled(sizes, PART_SHARE * tolerance);
    let stalls = 0;
    for (const sum of average({ tolerances, negligible: tail.mass, tailBound: 0 })) {
      const errors = Float64Array.of(
        sum.errors[RUIN] + 4 * tail.mass,
        sum.errors[PENALTY] + tail.penalty / unit,
      );
      const [latest, before] = [{ ...sum, errors }, relativeError(best)];
      if (relativeError(latest) < before || before === Infinity) best = latest;
      if (relativeError(latest) <= tolerance) return false;
      const seen = sizesSeen(latest, sizes, tolerances);
      if (seen.some((size) => size < RAREST)) return false;
      const isLower = seen.some((size, i) => size < sizes[i] * (errors[i] < Infinity ? 1 : HEADROOM));
      const isHigher = seen.some((size, i) => size > 2 * sizes[i]);
      if ((isLower || isHigher) && attempts < MOST_ATTEMPTS) {
        sizes = scaled(seen, HEADROOM);
        return true;
      }
      const hasGained = relativeError(latest) < STALL * before || before === Infinity || sum.isCutting;
      stalls = hasGained ? 0 : stalls + 1;
      if (stalls === MOST_STALLS) break;
    }
    return false;
  };
  const stop = resolvedOrWhyNot(() => {
    while (attempt()) attempts++;
  });
  const { values, errors } = best;
  return {
    ruin: { value: values[RUIN], error: errors[RUIN] },
    penalty: { value: unit * values[PENALTY], error: unit * errors[PENALTY], stop: stop ?? engine.shortfall },
  };
}

/** Of the ratio. */
function relativeError({ values, errors }: Values): number {
  const ofRuin = errors[RUIN] / values[RUIN];
  return ofRuin < 1 ? (errors[PENALTY] / values[PENALTY] + ofRuin) / (1 - ofRuin) : Infinity;
}

/** What a sum shows of the two parts, which were taken to have these sizes. */
function sizesSeen({ values, errors }: Values, sizes: Float64Array, tolerances: Float64Array): Float64Array {
  return values.map((value, i) => {
    if (errors[i] === Infinity) return Math.max(value, UNRESOLVED_FALL * sizes[i]);
    if (errors[i] < value) return value;
    // A value that is lost in an error far over its tolerance shows no size.
    return errors[i] > Math.min(FAR_OVER * tolerances[i], sizes[i]) ? sizes[i] : value + errors[i];
  });
}

/** An earlier answer serves up to this many times the new tolerance. */
const SLACK = 1.1;
/** An engine that has missed a tolerance by this factor would do no better with a tighter one. */
const FALLEN_SHORT = 3;

/** Keeps the answers, with the penalty in the given unit. */
function nodeSolver(
  { deadline }: RuinProblem,
  measure: Measure,
  unit: number,
  engine: MeanEngine,
): NodeSolver {
  const known = new Map<string, { found: Values; fellShort: boolean }>();
  const most = [1, measure === "time" ? 1 : Infinity];
  return (key, law, tolerances, relative = Infinity) => {
    const old = known.get(key);
    if (old && (old.fellShort || worstRatio(old.found.errors, tolerances) <= SLACK)) return old.found;
    checkDeadline(deadline);
    const isNeeded = tolerances.some((tolerance, i) => tolerance < most[i] / 2);
    const parts = isNeeded
      ? engine.solve(law(), [tolerances[RUIN], unit * tolerances[PENALTY]], relative)
      : [];
    const found = { ...zeros(2), exact: false };
    [1, unit].forEach((size, i) => {
      const isKnown = parts[i]?.error < (size * most[i]) / 2;
      found.values[i] = isKnown ? Math.max(0, parts[i].value / size) : most[i] < Infinity ? most[i] / 2 : 0;
      found.errors[i] = isKnown ? parts[i].error / size : most[i] / 2;
    });
    const fellShort = worstRatio(found.errors, tolerances) > FALLEN_SHORT;
    if (fellShort) checkDeadline(deadline);
    known.set(key, { found, fellShort });
    return found;
  };
}

/** With whether it leaves out tails. */
function averagerFor(
  problem: RuinProblem,
  solve: NodeSolver,
  engine: MeanEngine,
  tolerance: number,
): [Averager, boolean] {
  const variable = copulaVariable(problem) ?? shockVariable(problem);
  if (variable) return [overVariable(problem, variable, solve, engine), true];
  const chance = sharedChanceOf(problem.process.dependence);
  if (chance !== undefined) return [overSize(problem, chance, solve), true];
  return [
    ({ tolerances }) => [solve("", () => independentLaw(problem), tolerances, PART_SHARE * tolerance)],
    false,
  ];
}

/** Half of this share of the tolerance goes to the nodes by their weights, and half equally. */
const NODES_SHARE = 0.6;
/** A node is rough where its weighted error is this many tolerances. A few may yet lose enough weight at finer levels. */
const [ROUGH, MOST_ROUGH_NODES] = [4, 3];
/** The error of the step counts twice, as in the rule for a probability. */
const STEP_MARGIN = 2;
/** The step is refined no further once its error is under this share of that of the nodes. */
const NOISE_SHARE = 0.1;

function overVariable(
  problem: RuinProblem,
  { factor, quadrature, lawAt }: HiddenVariable,
  solve: NodeSolver,
  { handsOver, shortfall }: MeanEngine,
): Averager {
  const start = Date.now();
  // A new attempt goes over the levels again, but says nothing of those that an earlier one has passed.
  let passed = 0;
  return function* ({ tolerances, negligible }) {
    let [level, counts] = [0, [1]];
    const levels = overLevels(quadrature, factor, negligible, (nodes) => {
      const total = zeros(2);
      let rough = 0;
      for (const { at, weight } of nodes) {
        const share = (NODES_SHARE / 2) * (1 + 1 / (weight * nodes.length));
        const found = solve(String(at), () => lawAt(at), scaled(tolerances, share));
        addWeighted(total, found, weight);
        const isRough = level >= passed && weight * worstRatio(found.errors, tolerances) > ROUGH;
        if (handsOver && isRough && ++rough > MOST_ROUGH_NODES) throw new GivenUp(shortfall);
      }
      counts = [nodes.length, counts[0]];
      return total;
    });
    for (const { sum, stepErrors } of levels) {
      if (level++ < passed) continue;
      const isResolved = !stepErrors.includes(Infinity);
      passed = isResolved ? level - 1 : level;
      yield { ...sum, errors: sum.errors.map((error, i) => error + STEP_MARGIN * stepErrors[i]) };
      if (stepErrors.every((error, i) => error < NOISE_SHARE * sum.errors[i])) return;
      const spent = Date.now() - start;
      if (isResolved) checkPace(problem, spent, spent * (counts[0] / counts[1] - 1));
    }
  };
}

function overSize(problem: RuinProblem, chance: number, solve: NodeSolver): Averager {
  const [claims, marginal] = [claimsAt(problem.process, 0), typicalLaw(problem)];
  return (goal) => {
    const integrand: SizeIntegrand = {
      valuesAt: (size, share) =>
        solve(
          String(size),
          () => claimLawOf(lawGivenSize(claims, chance, size)),
          scaled(goal.tolerances, share),
        ),
      hasFewAtoms: (largest) =>
        marginal.atoms(largest).length <= MOST_ATOMS[chance === 1 ? "comonotonic" : "shocks"],
      jumps: [largestFunds(problem)],
      staircase: () => staircaseOf(inOperationalTime(problem), chance, goal),
    };
    return integralOverSize(marginal, integrand, goal);
  };
}
