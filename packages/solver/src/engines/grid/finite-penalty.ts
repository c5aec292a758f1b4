// E[deficit; ruin] or E[time; ruin] by a finite horizon. Each grid is solved by penalty-pass.ts, and the grids are extrapolated. For
// dependent claims, what is extrapolated is the weighted sum over the hidden factor or the shared size.
import type { Measure, Penalty } from "../../answers/mean";
import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import { hiddenFactorOf, sharedChanceOf } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import { LEAST_REFINEMENT } from "../../numerics/refinement";
import { claimsAt, expectedCount, poissonRate } from "../../process/claim-stream";
import { largestFunds, type RuinProblem } from "../../process/ruin-problem";
import { factorTail } from "../../process/tails";
import { resolvedOrWhyNot } from "../average/levels";
import { RULE_SHARE, ruleForMean } from "../average/rule";
import { lawGivenSize } from "../average/shared-size";
import { independentLaw, conditionalLaws, typicalLaw } from "../average/varying";
import { areaBeyond } from "../ladder/sizes";
import { penaltyOnGrid, endsBetweenSteps, SPILL, type PenaltyClaims } from "./penalty-pass";
import { latticeOf } from ".";
import { MOST_POINTS } from "./limits";
import { penaltyPrecision, refinePenalty } from "./refine";
import { Conservation } from "./refined/conservation";
import { gridOf, type Grid } from "./refined/grid";
import { layOut } from "./refined/layout";
import { Pace } from "./refined/pace";
import { lawsGivenSize, sizesOnGrid } from "./shared-size";

interface Part extends PenaltyClaims {
  readonly weight: number;
}

/** The work allowed on one grid, in points times steps: some seconds. */
const MOST_COST = 5e8;
/** A step of a new length costs so many times more, and starting a stretch so many steps. */
const [UNEVEN_COST, STRETCH_COST] = [12, 40];
const TOO_FINE = "The mean would need too fine a grid.";

/** The grid on which the rule over a factor is chosen. */
const COARSE_REFINEMENT = 2;
/** The pass is always tilted, and down to this probability only mildly. */
const LEAST_MILD_RUIN = 1e-4;
/** A grid blurs a total of n claims by the root of n / 3 spans. Stairs of this many spans times root n keep half their height. */
const SPANS_IN_A_STAIR = 3;
/** Bounds the memory where grids are so cheap that their cost does not. */
const MOST_NODES = 50_000;

function costOf({ process }: RuinProblem, { stretches, points }: Grid): number {
  return stretches.reduce((cost, { kind, shape, parts }, i) => {
    const stepCost = shape === "curved" || poissonRate(process) === undefined ? UNEVEN_COST : 1;
    return points[i] > MOST_POINTS
      ? Infinity
      : cost + points[i] * (STRETCH_COST + (kind === "flat" ? 0 : parts * stepCost));
  }, 0);
}

/** E[measure; ruin] to a relative tolerance, for the one cell of a problem with Poisson arrivals. `ruin` is its probability. */
export function finitePenalty(
  problem: RuinProblem,
  measure: Measure,
  tolerance: number,
  ruin: number,
): Penalty {
  const { process, cells } = problem;
  const [factor, chance] = [hiddenFactorOf(process.dependence), sharedChanceOf(process.dependence)];
  // The time of ruin needs slices on which the rate is nearly steady, which are those that claims get if they vary.
  const isSliced = measure === "time" && poissonRate(process) === undefined;
  const sliced = (law: ClaimLaw): ClaimLaw => (isSliced && !law.at ? { ...law, at: () => law } : law);
  const shape = {
    ...sliced(independentLaw(problem)),
    repeats: chance !== undefined && typicalLaw(problem).atomicMass < 1,
  };
  const layout = layOut(problem, shape, { isMild: ruin >= LEAST_MILD_RUIN });
  const countBy = expectedCount(process, cells[0].horizon);
  const gridAt = (refinement: number): Grid => gridOf(layout, cells, refinement);
  const leastCost = costOf(problem, gridAt(LEAST_REFINEMENT));
  if (leastCost > MOST_COST) return { value: 0, error: Infinity, stop: TOO_FINE };

  // The last step is a different share of a span on each grid, so only the first power is regular.
  const powers = endsBetweenSteps(layout, cells[0].horizon) ? undefined : layout.powers;
  // Where h rests, claims on a lattice make a staircase in the funds, which coarse grids all blur into the same slope.
  const stair = layout.hasJumps && layout.looseAtoms ? latticeOf(problem, shape) : undefined;
  const solve = (partsOn: (grid: Grid) => readonly Part[], relative: number): Penalty => {
    const conservation = layout.claimsVary
      ? new Conservation(process, layout, largestFunds(problem))
      : undefined;
    const pace = new Pace({ ...problem, accuracy: { relative: problem.accuracy.relative } }, Infinity);
    return refinePenalty(
      { ...layout, powers },
      (value) => relative * value,
      (refinement, aim, best) => {
        const deadline = pace.deadlineFor(refinement, [best]);
        if (typeof deadline === "string") return deadline;
        const grid = gridAt(refinement);
        const precision = penaltyPrecision(aim, grid.stretches.length);
        const parts = partsOn(grid);
        if (parts.length * Math.max(leastCost, costOf(problem, grid)) > MOST_COST) return TOO_FINE;
        const sum = { value: 0, interpolationError: 0, noise: 0, ceiling: 0 };
        pace.timed(refinement, () => {
          for (const part of parts) {
            const term = penaltyOnGrid({ ...problem, deadline }, grid, countBy, part, measure, precision);
            for (const key of Object.keys(sum) as (keyof typeof sum)[]) sum[key] += part.weight * term[key];
          }
        });
        conservation?.add(grid.stretches, refinement);
        const misplaced = conservation?.misplacedClaims(cells[0].capital) ?? 0;
        sum.interpolationError += misplaced && (sum.value * misplaced) / ruin;
        const blur = (layout.span / refinement) * Math.sqrt(1 + layout.expectedClaims);
        const isBlurred = stair !== undefined && SPANS_IN_A_STAIR * blur > stair;
        return isBlurred ? { ...sum, hiddenError: (Math.abs(sum.value) * stair) / layout.scale } : sum;
      },
    );
  };
  if (chance !== undefined) return solve((grid) => sharedSizes(problem, chance, grid), tolerance);
  const ownStopLoss = ({ marginal }: ClaimLaw, x: number): number => marginal.stopLoss(x);
  if (!factor) return solve(() => [{ weight: 1, law: shape, stopLoss: ownStopLoss }], tolerance);

  const [lawAt, marginal] = [conditionalLaws(problem, factor), typicalLaw(problem)];
  const unit = marginal.upperQuantile(marginal.survival(0) / 2) || 1;
  const stopLoss = (during: ClaimLaw, x: number): number => areaBeyond(during, x, unit);
  const coarseGrid = gridAt(COARSE_REFINEMENT);
  const solveCoarsely = (at: readonly number[]): number =>
    penaltyOnGrid(problem, coarseGrid, countBy, { law: lawAt(at), stopLoss }, measure, tolerance * 1e-5)
      .value;
  const tail = factorTail(process, cells[0].horizon, measure, tolerance * ruin);
  const mostNodes = Math.min(MOST_NODES, (4 * MOST_COST) / leastCost);
  const limits = {
    tolerance: RULE_SHARE * tolerance,
    negligible: tail.mass,
    mostNodes,
  };
  const rule = resolvedOrWhyNot(() => ruleForMean(factor, solveCoarsely, limits) ?? TOO_FINE);
  if (typeof rule === "string") return { value: 0, error: Infinity, stop: rule };
  const parts = rule.nodes.map(({ weight, at }) => ({ weight, law: lawAt(at), stopLoss }));
  const penalty = solve(() => parts, (0.9 - RULE_SHARE) * tolerance);
  return { ...penalty, error: penalty.error + rule.relativeError * penalty.value + tail.penalty };
}

/** Over the funds the deficit is linear in the shared size, so one size, their mean, stands for all of those. */
function sharedSizes(problem: RuinProblem, chance: number, { stretches, points }: Grid): Part[] {
  const claims = claimsAt(problem.process, 0);
  const marginal = lawOf(claims);
  const reach = stretches.reduce(
    (most, { span }, i) => Math.max(most, span * (points[i] + SPILL)),
    largestFunds(problem),
  );
  const isDiscrete = marginal.atomicMass === 1;
  const finestSpan = stretches.reduce((finest, { span }) => Math.min(finest, span), Infinity);
  const sizes = isDiscrete
    ? [...marginal.atoms(reach), { value: reach, mass: marginal.survival(reach) }]
    : sizesOnGrid(marginal, finestSpan, reach);
  const far = sizes[sizes.length - 1];
  // Smoothing a size near the end of the grid would move mass off it.
  const smoothed = lawsGivenSize(marginal, chance, 2);
  return sizes
    .with(-1, { value: far.value + marginal.stopLoss(far.value) / far.mass, mass: far.mass })
    .filter(({ mass }) => mass > 0)
    .map(({ value, mass }) => ({
      weight: mass,
      law: isDiscrete ? claimLawOf(lawGivenSize(claims, chance, value)) : smoothed(value),
      stopLoss: (_, x) => chance * Math.max(0, value - x) + (1 - chance) * marginal.stopLoss(x),
    }));
}
