// The first two moments of a sum over claims that a Markov chain brings. With generator Q, and D_k the rates of the moves
// with a claim times E[amount^k] / k!, they are the terms in s and s² of exp(t (Q + s D_1 + s² D_2)) (Van Loan, 1978).
// That is found over a short time by uniformisation and then squared, so nothing is subtracted until the variance is.
import { claimLawOf } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions";
import { ifAtomsFit } from "../../laws/distributions/law";
import { checkDeadline } from "../../numerics/deadline";
import { sum } from "../../numerics/lists";
import { added, product, rowTimes, type Matrix } from "../../numerics/matrix";
import type { Integral } from "../../numerics/quadrature";
import { arrivalChainOf, claimRates, type ArrivalChain, type Branch } from "../../process/arrival-chain";
import type { ClaimStream } from "../../process/claim-stream";
import type { CountMoments } from "./counts";
import { areaOver, farEnd, LAW_ERROR } from "./sizes";

/** The coefficients of 1, s and perhaps s². */
type Series = readonly Matrix[];

/** The first step has at most a quarter of a move, so that the terms after these are under rounding. */
const [MOVES_IN_A_STEP, TERMS] = [0.25, 15];
/** Of a raw moment. Each squaring adds a few roundings, and a random threshold's chances are integrals. */
const CHAIN_ERROR = { renewal: 1e-13, driven: 1e-11 };

export function hasChain(line: ClaimStream): boolean {
  return arrivalChainOf(line) !== undefined;
}

function times(left: Series, right: Series): Series {
  return left.map((_, power) =>
    left
      .slice(0, power + 1)
      .map((matrix, k) => product(matrix, right[power - k]))
      .reduce(added),
  );
}

function scaled(matrix: Matrix, factor: (row: number) => number): Matrix {
  return matrix.map((row, i) => row.map((entry) => entry * factor(i)));
}

/** E[sum] and perhaps E[sum²] / 2. `weights` has E[amount^k; branch] / k! for each branch, from k = 0. */
function rawMoments(
  chain: ArrivalChain,
  branches: readonly Branch[],
  weights: readonly (readonly number[])[],
  horizon: number,
  deadline: number,
): number[] {
  const fastest = Math.max(...chain.rates.map((row, i) => -row[i]));
  const squarings = Math.max(0, Math.ceil(Math.log2((fastest * horizon) / MOVES_IN_A_STEP)));
  const step = horizon / 2 ** squarings;
  const restarts = branches.map(({ restart }) => restart);
  const [withClaim, ...rewards] = weights.map((byBranch) => {
    const restart = rowTimes(byBranch, restarts);
    return claimRates(chain).map((rate) => restart.map((chance) => rate * chance));
  });
  const identity = chain.rates.map((row, i) => row.map((_, j) => Number(i === j)));
  const moves = [[chain.rates, withClaim, scaled(identity, () => fastest)].reduce(added), ...rewards];

  let series: Series = moves.map((_, power) => scaled(identity, () => Number(power === 0)));
  for (let term = TERMS; term >= 1; term--) {
    const [first, ...rest] = times(moves, series).map((matrix) => scaled(matrix, () => step / term));
    series = [added(identity, first), ...rest];
  }
  for (let done = 0; ; done++) {
    // The chances from each state sum to 1. Restoring that keeps rounding from doubling with each squaring.
    const totals = series[0].map(sum);
    series = series.map((matrix) => scaled(matrix, (row) => 1 / totals[row]));
    if (done === squarings) return series.slice(1).map((matrix) => sum(rowTimes(chain.initial, matrix)));
    checkDeadline(deadline);
    series = times(series, series);
  }
}

/** The number of claims. Its variance is not a number unless the `order` is 2. */
export function chainCount(
  line: ClaimStream,
  law: Law,
  horizon: number,
  order: 1 | 2,
  deadline: number,
): CountMoments {
  const chain = arrivalChainOf(line) as ArrivalChain;
  const branches = chain.branches(claimLawOf(law));
  const weights = [1, 1, 1 / 2]
    .slice(0, order + 1)
    .map((weight) => branches.map(({ chance }) => weight * chance));
  const [mean, half] = rawMoments(chain, branches, weights, horizon, deadline);
  const share = CHAIN_ERROR[branches.length > 1 ? "driven" : "renewal"];
  return {
    mean,
    variance: Math.max(0, 2 * half - mean ** 2),
    meanError: share * mean,
    varianceError: 2 * share * half,
  };
}

/** The variance of the total under `after_claim`, where the size of a claim also sets the next wait. */
export function drivenVariance(
  line: ClaimStream,
  law: Law,
  horizon: number,
  deadline: number,
): Integral | undefined {
  if (law.mean === 0) return { value: 0, error: 0 };
  const chain = arrivalChainOf(line) as ArrivalChain;
  const branches = chain.branches(claimLawOf(law));
  const below = branches[0].law;
  const end = farEnd(law, LAW_ERROR.mean).size;
  const area = ifAtomsFit(() => areaOver(law, end, below.kinks), undefined);
  const under = area?.(below.survival, LAW_ERROR.mean * law.mean);
  if (!under) return undefined;
  // The last claim's square counts alike on both sides, as nothing that follows it does.
  const halfSquare = (law.variance + law.mean ** 2) / 2;
  const chances = branches.map(({ chance }) => chance);
  const weights = [chances, [under.value, Math.max(0, law.mean - under.value)], [halfSquare, 0]];
  const [mean, half] = rawMoments(chain, branches, weights, horizon, deadline);
  const value = Math.max(0, 2 * half - mean ** 2);
  const share = CHAIN_ERROR.driven + (under.error + law.stopLoss(end)) / law.mean;
  return { value, error: LAW_ERROR.variance * value + 2 * share * half };
}
