import { exactEstimate, noValue, type Estimate } from "../../answers/answer";
import { ladderOf, type Ladder } from "../../engines/ladder/phase-type";
import { exitRate } from "../../laws/distributions/phase-chain";
import type { Phases } from "../../laws/distributions/phases";
import { checkDeadline, OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { sum } from "../../numerics/lists";
import { rowTimes, type Matrix, type Vector } from "../../numerics/matrix";
import { matrixExponential } from "../../numerics/matrix-exponential";
import { CERTAIN_RUIN, hasNetProfit } from "../../process/net-profit";
import type { Process } from "../../process/process";
import { randomWalkOf, type RandomWalk } from "../../process/random-walk";
import type { Cell, RuinProblem } from "../../process/ruin-problem";

type Outcome = Record<Cell["event"], number>;

/** Up to this many expected jumps of the uniformised chain, the Poisson weights do not underflow. */
const MOST_JUMPS = 600;
/** Added to every error, to cover what underflows. */
const UNDERFLOW = 1e-300;

export interface PhaseTypeWalk {
  readonly walk: RandomWalk;
  readonly claims: Phases;
  /** Left out where no claims come. */
  readonly waits?: Phases;
}

export function phaseTypeWalkOf(process: Process): PhaseTypeWalk {
  const walk = randomWalkOf(process);
  return { walk, claims: walk.claims.phases?.() as Phases, waits: walk.wait?.phases?.() };
}

/** The phase in which each new low of the surplus is passed, as the level falls. The last state is "never". */
function recordChain({ rates }: Phases, start: Vector): Matrix {
  const rows = rates.map((row, i) => {
    const exit = exitRate(row, i);
    const links = start.map((p, j) => (i === j ? 0 : (row[j] ?? 0) + exit * p));
    return links.with(i, -sum(links));
  });
  return [...rows, start.map(() => 0)];
}

function outcomeIn(state: Vector): Outcome {
  return { ruin: sum(state.slice(0, -1)), survival: state[state.length - 1] };
}

/** One run of the uniformised chain serves every capital, each as a Poisson average along it. */
function uniformised(generator: Matrix, start: Vector, fastest: number): (jumps: number) => Outcome {
  const jump = generator.map((row, i) => row.map((rate, j) => (i === j ? fastest + rate : rate) / fastest));
  const ruins: number[] = [];
  const survivals: number[] = [];
  let state = start;
  function extend(): void {
    const { ruin, survival } = outcomeIn(state);
    ruins.push(ruin);
    survivals.push(survival);
    state = rowTimes(state, jump);
  }
  return (jumps) => {
    let ruin = 0;
    let survival = 0;
    let total = 0;
    for (let k = 0, weight = 1; k <= jumps || weight > 1e-18 * survival; weight *= jumps / ++k) {
      if (k === ruins.length) extend();
      ruin += weight * ruins[k];
      survival += weight * survivals[k];
      total += weight;
    }
    return { ruin: ruin / total, survival: survival / total };
  };
}

/** Ruin is the chance that the chain of new lows is still running at the depth of the capital. */
function estimator(claims: Phases, ladder: Ladder): (cell: Cell) => Estimate {
  const start = [...ladder.initial, ladder.escape];
  const generator = recordChain(claims, start);
  const fastest = Math.max(...generator.map((row, i) => -row[i]));
  const near = uniformised(generator, start, fastest);
  const far = matrixExponential(generator);
  const rateError = ladder.initialError + ladder.escapeError;
  return ({ capital, event }) => {
    const jumps = fastest * capital;
    const isNear = jumps <= MOST_JUMPS;
    const outcome = isNear ? near(jumps) : outcomeIn(far(start, capital));
    const steps = isNear ? 8 + 2 * jumps : 16 * Math.log2(Math.min(jumps, Number.MAX_VALUE));
    const rounding = steps * start.length * Number.EPSILON;
    // A relative change in the rates changes the logarithm of ruin, and survival itself, in proportion.
    const depth = -Math.log(Math.max(outcome.ruin, UNDERFLOW));
    const relative =
      event === "ruin"
        ? ladder.initialError + rounding * (isNear ? 1 : 1 + depth) + 2 * rateError * depth
        : rounding + 2 * rateError;
    const value = Math.min(1, outcome[event]);
    return exactEstimate(value, Math.min(1, value * Math.expm1(Math.min(relative, 700)) + UNDERFLOW));
  };
}

/** For an infinite horizon. The surplus is exactly 0 with probability 0, so the two meanings of ruin agree. */
export function ultimateEstimates(problem: RuinProblem, { walk, claims, waits }: PhaseTypeWalk): Estimate[] {
  const { cells, deadline } = problem;
  const { wait } = walk;
  const surely = ({ event }: Cell, ruined: boolean, notes?: readonly string[]): Estimate =>
    exactEstimate(Number(ruined === (event === "ruin")), 0, notes);
  if (!wait || !waits || walk.claims.mean === 0) {
    const zeroIsRuin = walk.premium === 0 && problem.ruinWhen === "nonpositive";
    return cells.map((cell) => surely(cell, zeroIsRuin && cell.capital === 0));
  }
  if (!hasNetProfit(problem.process)) return cells.map((cell) => surely(cell, true, [CERTAIN_RUIN]));
  const estimate = unlessOutOfTime(() => estimator(claims, ladderOf(walk, claims, wait, waits, deadline)));
  return cells.map(
    (cell) =>
      unlessOutOfTime(() => {
        checkDeadline(deadline);
        return estimate?.(cell);
      }) ?? noValue(OUT_OF_TIME),
  );
}
