import { allowedError } from "../../answers/accuracy";
import { noValue, type Estimate } from "../../answers/answer";
import { claimLawOf, surely } from "../../laws/claim-law";
import { lawOf, type Distribution } from "../../laws/distributions";
import { commonUnit } from "../../numerics/common-unit";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { formatNumber } from "../../numerics/format";
import { steadyClaims } from "../../process/claim-stream";
import { largestFunds, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { asProbability } from "./attempt";
import { roundClaims } from "./discretise";
import { solveOnLattice } from "./exact";
import { latticeCost, latticeOf, solveIndependent } from "./index";
import { MOST_POINTS } from "./limits";

/** The probability with the claims rounded each way. The truth lies between. */
export interface Bounds {
  readonly ends: readonly { readonly value: number; readonly noise: number }[];
  /** False where a part of the noise is only estimated. */
  readonly isProved: boolean;
}

export interface Grids {
  /** Fixes the grid. */
  readonly span?: number;
  /** The amount that a grid has to cover. */
  readonly extent: number;
  readonly mostPoints: number;
  /** An amount that should be on every grid. */
  readonly unit?: number;
}

const FIRST_POINTS = 256;
/** From this share of the most points on, the width shows what a finer grid could do. */
const FORECAST_SHARE = 1 / 8;
/** A coarse bracket forecasts the points that it needs only roughly, so it is not trusted further than this. */
const MOST_GROWTH = 8;

/** A bracket takes no more steps times frequencies than this for each side, some seconds. */
const MOST_COST = 2e9;

/** An exact answer is its own bracket. */
export function asBound(estimate: Estimate): Estimate {
  return estimate.errorKind === "exact" ? { ...estimate, errorKind: "bound" } : estimate;
}

/** The middle of the bracket, and half its width. */
function estimateOf({ ends, isProved }: Bounds): Estimate & { value: number; error: number } {
  const low = asProbability(Math.min(...ends.map(({ value, noise }) => value - noise)));
  const high = asProbability(Math.max(...ends.map(({ value, noise }) => value + noise)));
  const error = (high - low) / 2 + Number.EPSILON * high;
  const notes = isProved ? [] : ["The bracket is not proved: what the far tails add to it is an estimate."];
  return {
    value: (low + high) / 2,
    error,
    errorKind: isProved ? "bound" : "estimate",
    converged: true,
    notes,
  };
}

/** Refines a bracket, whose width falls with the span, until it meets the accuracy or plainly cannot. */
export function narrowBracket(
  { cells, accuracy, deadline }: RuinProblem,
  { span: fixed, extent, mostPoints, unit }: Grids,
  boundsAt: (cells: readonly Cell[], span: number) => Bounds[] | undefined,
): Estimate[] {
  const found = new Map<Cell, Estimate>();
  let open = cells;
  for (let points = FIRST_POINTS; open.length > 0;) {
    const wanted = extent / points;
    const span = fixed ?? (unit !== undefined && unit >= wanted ? unit / Math.floor(unit / wanted) : wanted);
    const bounds = Date.now() > deadline ? undefined : unlessOutOfTime(() => boundsAt(open, span));
    if (!bounds) {
      const reason = Date.now() > deadline ? OUT_OF_TIME : "The grid has reached its limit.";
      for (const cell of open) found.set(cell, { ...(found.get(cell) ?? noValue(reason)), notes: [reason] });
      break;
    }
    let next = 1.5 * points;
    open = open.filter((cell, i) => {
      const estimate = estimateOf(bounds[i]);
      const excess = estimate.error / allowedError(accuracy, estimate.value);
      const converged = fixed !== undefined || excess <= 1;
      const needed = (1.05 * excess * extent) / span;
      const isHopeless =
        points >= mostPoints || (points >= FORECAST_SHARE * mostPoints && needed > 1.5 * mostPoints);
      const advice =
        `A bracket this narrow would take about ${formatNumber(Number(needed.toPrecision(2)))} points, and the limit ` +
        `is ${mostPoints}. Ask for less accuracy, or leave out \`bracket\`.`;
      const notes = !converged && isHopeless ? [...estimate.notes, advice] : estimate.notes;
      found.set(cell, { ...estimate, converged, notes });
      if (converged || isHopeless) return false;
      next = Math.max(
        next,
        needed > 1.5 * mostPoints ? Math.min(needed, FORECAST_SHARE * mostPoints) : needed,
      );
      return true;
    });
    points = Math.ceil(Math.min(next, MOST_GROWTH * points, mostPoints));
  }
  return cells.map((cell) => found.get(cell) as Estimate);
}

/** Smaller claims can only lower the probability of ruin, and larger ones only raise it. Time stays continuous. */
export function finiteBracket(problem: RuinProblem, span?: number): Estimate[] {
  const { process } = problem;
  const claims = claimLawOf(lawOf(steadyClaims(process) as Distribution));
  const mixture = surely(claims);
  const extent = largestFunds(problem);
  if (extent === 0 || (span === undefined && latticeOf(problem, claims) !== undefined))
    return solveIndependent(problem, mixture).map(asBound);

  let mostPoints = MOST_POINTS;
  while (mostPoints > FIRST_POINTS && latticeCost(problem, extent / mostPoints) > MOST_COST) mostPoints /= 2;
  // An atom on the grid is not moved, so the bracket closes even where it ties with the funds.
  const atoms = claims.atoms(extent).map(({ value }) => value);
  const unit = commonUnit(atoms, extent / mostPoints);
  return narrowBracket(problem, { span, extent, mostPoints, unit }, (cells, fine) => {
    const sides = (["down", "up"] as const).map((direction) =>
      solveOnLattice(
        { ...problem, cells },
        { span: fine, mixture, tail: (law, count) => roundClaims(law, fine, count, direction) },
      ),
    );
    if (sides.flat().some(({ value }) => value === null)) return undefined;
    return cells.map((_, i) => ({
      ends: sides.map((side) => ({ value: side[i].value as number, noise: side[i].error as number })),
      isProved: true,
    }));
  });
}
