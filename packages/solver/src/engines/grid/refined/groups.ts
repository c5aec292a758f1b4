import type { ClaimLaw } from "../../../laws/claim-law";
import { byGroup } from "../../../numerics/by-group";
import { commonUnit } from "../../../numerics/common-unit";
import { constantPremiumRate } from "../../../process/income";
import { longestHorizon, type Cell, type RuinProblem } from "../../../process/ruin-problem";
import { canStopBetweenSteps, wantedSpan } from "./layout";
import { LEAST_RISE } from "./stretches";

/** Capitals within this many claims share a grid; larger ones are grouped by their order of size. */
const SHARED_CLAIMS = 2048;

/** Computes a result for each cell, those that can share a pass at a time. */
export function bySharedPass<Result>(
  problem: RuinProblem,
  law: ClaimLaw,
  compute: (cells: readonly Cell[]) => readonly Result[],
): Result[] {
  const reach = SHARED_CLAIMS * law.marginal.upperQuantile(law.marginal.survival(0) / 4);
  const sizeOf = ({ capital }: Cell): number =>
    capital <= reach ? 0 : Math.ceil(Math.log(capital / reach) / Math.log(4));
  return byGroup(problem.cells, sizeOf, (alike) => {
    const shared = shortestSharedHorizon({ ...problem, cells: alike }, law);
    return byGroup(alike, (cell) => cell.horizon >= shared || cell.horizon, compute);
  });
}

/** At a constant rate one pass serves all horizons, if it can stop between steps or a fair grid ends one at each. */
function shortestSharedHorizon(problem: RuinProblem, law: ClaimLaw): number {
  const horizon = longestHorizon(problem);
  const rate = constantPremiumRate(problem.process, horizon);
  if (!rate || law.at) return Infinity;
  const { span } = wantedSpan(law, problem.cells, rate * horizon);
  const smallest = 1.01 * LEAST_RISE * span;
  const rises = problem.cells.map((cell) => rate * cell.horizon);
  if (canStopBetweenSteps(problem, span)) return Math.min(horizon, smallest / rate);
  return (commonUnit(rises, smallest) ?? 0) > smallest ? 0 : Infinity;
}
