import type { Estimate } from "../../answers/answer";
import { byGroup } from "../../numerics/by-group";
import { commonUnit, wholeSpans } from "../../numerics/common-unit";
import { OUT_OF_TIME } from "../../numerics/deadline";
import { largestCapital, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { failed, exactAttempt, type Attempt } from "../grid/attempt";
import type { Bounds } from "../grid/bracket";
import { discretise } from "../grid/discretise";
import { gridFull, MOST_POINTS } from "../grid/limits";
import { fromRichest, readCurve } from "./curve";
import { geometricSum, latticeRuin } from "./geometric-sum";
import { gridUpTo, refineLadder, valueBetween } from "./grid";
import { averageStopLoss, type Sizes } from "./sizes";

/** Independent claims with Poisson arrivals and a net profit. */
export interface PoissonRisk {
  readonly claims: Sizes;
  /** The premium that comes in over an average wait. */
  readonly perClaim: number;
}

const slackOf = ({ claims, perClaim }: PoissonRisk): number => 1 - claims.mean / perClaim;

/** One term of an average does not need all digits, and takes its own lattice only if that is short. */
const MOST_POINTS_OF_A_TERM = 4096;

/** With a `span`, the claims are put on that grid, and the error is that of rounding alone. */
export function solvePoisson(problem: RuinProblem, risk: PoissonRisk, span?: number): Estimate[] {
  return fromRichest(problem.cells, (cells) => {
    const part = { ...problem, cells };
    if (largestCapital(cells) === 0) return cells.map((cell) => withoutCapital(part, risk, cell));
    const own = span ?? ownLattice(cells, risk.claims);
    return own === undefined ? byRefining(part, risk) : onLattice(part, risk, own);
  });
}

/** Whatever the claims, ruin has the chance of a first record low. */
function withoutCapital(problem: RuinProblem, risk: PoissonRisk, cell: Cell): Attempt {
  const ruin = risk.claims.mean / risk.perClaim;
  const value = cell.event === "ruin" ? ruin : 1 - ruin;
  const noise = Number.EPSILON * (32 * ruin + value);
  return exactAttempt(problem, cell, { value, noise, ceiling: value });
}

/** The span of the claims' own lattice, if it is coarse enough. Claims far over the capital only count by their mean. */
export function ownLattice(cells: readonly Cell[], claims: Sizes): number | undefined {
  if (claims.atomicMass < 1) return undefined;
  const richest = largestCapital(cells);
  const smallest = richest / (cells[0].tolerance === undefined ? MOST_POINTS : MOST_POINTS_OF_A_TERM);
  const amounts = claims.atoms(2 * richest).map(({ value }) => value);
  const unit = commonUnit(amounts, smallest) ?? (amounts.some((amount) => amount > 0) ? 0 : 2 * richest);
  return unit >= smallest ? unit : undefined;
}

function onLattice(problem: RuinProblem, risk: PoissonRisk, span: number): Attempt[] {
  const { claims, perClaim } = risk;
  const count = wholeSpans(largestCapital(problem.cells), span) + 1;
  const over = new Float64Array(count);
  over.set(discretise(claims, span, count).map((chance) => (chance * span) / perClaim));
  const beyond = new Float64Array(count);
  for (let j = count - 1, sum = claims.stopLoss(count * span) / perClaim; j >= 0; sum += over[j--]) {
    beyond[j] = sum;
  }
  const curveAt = latticeRuin(over, beyond, slackOf(risk));
  const shareOf = ({ capital }: Cell): number => Math.max(0, capital / span - wholeSpans(capital, span));
  return byGroup(
    problem.cells,
    (cell) => shareOf(cell).toPrecision(15),
    (cells): Attempt[] => {
      if (Date.now() > problem.deadline) return failed(cells, OUT_OF_TIME);
      const curve = curveAt(shareOf(cells[0]));
      return cells.map((cell) => {
        const entry = wholeSpans(cell.capital, span);
        return exactAttempt(problem, cell, readCurve(curve, cell, curve.values[entry], entry));
      });
    },
  );
}

/**
 * Puts the record lows on grids, with their mean kept. Unlike the claims, they can take a span far over a claim,
 * and so a capital of any size.
 */
function byRefining(problem: RuinProblem, risk: PoissonRisk): Attempt[] {
  const { claims, perClaim } = risk;
  const slack = slackOf(risk);
  const richest = largestCapital(problem.cells);
  const grid = gridUpTo([claims], richest, claims.mean / claims.survival(0));
  // The first term of the sum holds the sharpest corners. It is known at any capital, so only the rest is interpolated.
  const firstShare = grid.isRough || claims.originPowers.length > 0 ? slack : 0;

  return refineLadder(problem, grid, (factor, cells, precision) => {
    const [span, count] = [grid.span / factor, grid.count * factor];
    if (count > MOST_POINTS) return gridFull();
    const stopLosses = averageStopLoss(claims, grid.count * grid.span, count, precision / 100);
    const ladder = stopLosses.map((stopLoss) => stopLoss / perClaim);
    const curve = geometricSum(ladder, slack, precision);
    const rest = curve.values.map((value, j) => value - firstShare * ladder[j]);
    return cells.map((cell) => {
      const { value, interpolationError } = valueBetween(rest, cell.capital, span, grid);
      const first = firstShare && (firstShare * claims.stopLoss(cell.capital)) / perClaim;
      return { ...readCurve(curve, cell, first + value, cell.capital / span - 0.5), interpolationError };
    });
  });
}

/** Rounds the record lows down and up (Dufresne and Gerber, 1989). Unlike rounded claims, they keep the net profit. */
export function poissonBounds(risk: PoissonRisk, cells: readonly Cell[], span: number): Bounds[] {
  const count = wholeSpans(largestCapital(cells), span) + 1;
  const ladder = new Float64Array(count + 1).map((_, j) => risk.claims.stopLoss(j * span) / risk.perClaim);
  const curves = [ladder.subarray(1), ladder.subarray(0, count)].map((rounded) =>
    geometricSum(rounded, slackOf(risk), Number.EPSILON),
  );
  return cells.map((cell) => {
    const entry = wholeSpans(cell.capital, span);
    const [down, up] = curves.map((curve) => readCurve(curve, cell, curve.values[entry], entry));
    return { ends: [cell.capital === 0 ? up : down, up], isProved: true };
  });
}
