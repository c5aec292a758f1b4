import type { Penalty } from "../../answers/mean";
import { claimLawOf, type ClaimLaw } from "../../laws/claim-law";
import { hiddenFactorOf, sharedChanceOf } from "../../laws/dependence";
import { givesBackMarginal } from "../../laws/dependence/conservation";
import { FINEST_LEVEL, type HiddenFactor } from "../../laws/dependence/factor";
import { lawOf, type Law } from "../../laws/distributions";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { LEAST_REFINEMENT } from "../../numerics/refinement";
import { claimsAt, expectedCount, poissonRate } from "../../process/claim-stream";
import { largestFunds, type RuinProblem } from "../../process/ruin-problem";
import { negligibleTail, tellingLaws } from "../../process/tails";
import { independentLaw, conditionalLaws, typicalLaw } from "../average/varying";
import { stepError } from "../ladder/dependent/over-factor";
import { areaBeyond } from "../ladder/sizes";
import { deficitOnGrid, endsBetweenSteps, SPILL, type DeficitClaims } from "./deficit-pass";
import { discretise, smoothAtoms } from "./discretise";
import { MOST_POINTS } from "./limits";
import { penaltyPrecision, refinePenalty } from "./refine";
import { Conservation } from "./refined/conservation";
import { gridOf, type Grid } from "./refined/grid";
import { layOut } from "./refined/layout";

interface Part extends DeficitClaims {
  readonly weight: number;
}

/** The work allowed on one grid, in points times steps: some seconds. */
const MOST_COST = 5e8;
/** A step of a new length costs so many times more, and starting a stretch so many steps. */
const [UNEVEN_COST, STRETCH_COST] = [12, 40];
const TOO_FINE = "The deficit would need too fine a grid.";

const SKETCH_FACTOR = 2;
const MOST_NODES = 50_000;
const RULE_SHARE = 0.3;
const SIZES_IN_A_SPAN = 3;

function costOf({ process }: RuinProblem, { stretches, points }: Grid): number {
  return stretches.reduce((cost, { kind, shape, parts }, i) => {
    const stepCost = shape === "curved" || poissonRate(process) === undefined ? UNEVEN_COST : 1;
    return points[i] > MOST_POINTS
      ? Infinity
      : cost + points[i] * (STRETCH_COST + (kind === "flat" ? 0 : parts * stepCost));
  }, 0);
}

/** E[deficit; ruin] to a relative tolerance, for the one cell of a problem with Poisson arrivals. `ruin` is its probability. */
export function finiteDeficit(problem: RuinProblem, tolerance: number, ruin: number): Penalty {
  const { process, cells } = problem;
  const [factor, chance] = [hiddenFactorOf(process.dependence), sharedChanceOf(process.dependence)];
  const shape = {
    ...independentLaw(problem),
    repeats: chance !== undefined && typicalLaw(problem).atomicMass < 1,
  };
  const layout = layOut(problem, shape);
  const countBy = expectedCount(process, cells[0].horizon);
  const gridAt = (refinement: number): Grid => gridOf(layout, cells, refinement);
  const leastCost = costOf(problem, gridAt(LEAST_REFINEMENT));
  if (leastCost > MOST_COST) return { value: 0, error: Infinity, stop: TOO_FINE };

  // The last step is a different share of a span on each grid, so only the first power is regular.
  const powers = endsBetweenSteps(layout, cells[0].horizon) ? undefined : layout.powers;
  const solve = (partsOn: (grid: Grid) => readonly Part[], relative: number): Penalty => {
    const conservation = layout.claimsVary
      ? new Conservation(process, layout, largestFunds(problem))
      : undefined;
    return refinePenalty(
      { ...layout, powers },
      (value) => relative * value,
      (refinement, aim) => {
        const grid = gridAt(refinement);
        const precision = penaltyPrecision(aim, grid.stretches.length);
        const parts = partsOn(grid);
        if (parts.length * Math.max(leastCost, costOf(problem, grid)) > MOST_COST) return TOO_FINE;
        const sum = { value: 0, interpolationError: 0, noise: 0, ceiling: 0 };
        for (const part of parts) {
          const reading = deficitOnGrid(problem, grid, countBy, part, precision);
          for (const key of Object.keys(sum) as (keyof typeof sum)[]) sum[key] += part.weight * reading[key];
        }
        conservation?.add(grid.stretches, refinement);
        const misplaced = conservation?.misplacedClaims(cells[0].capital) ?? 0;
        return {
          ...sum,
          interpolationError: sum.interpolationError + (misplaced && (sum.value * misplaced) / ruin),
        };
      },
    );
  };
  if (chance !== undefined) return solve((grid) => sharedSizes(problem, chance, grid), tolerance);
  if (!factor) return solve(() => [{ weight: 1, law: shape, stopLoss: ownStopLoss }], tolerance);

  const sketchGrid = gridAt(SKETCH_FACTOR);
  const sketch = (claims: DeficitClaims): number =>
    deficitOnGrid(problem, sketchGrid, countBy, claims, tolerance * 1e-5).value;
  const laws = tellingLaws(process, cells[0].horizon);
  const tail = negligibleTail(laws, 1 + layout.expectedClaims, tolerance * ruin);
  const mostNodes = Math.min(MOST_NODES, (4 * MOST_COST) / leastCost);
  const rule = unlessOutOfTime(() =>
    ruleFor(problem, factor, sketch, tail.mass, RULE_SHARE * tolerance, mostNodes),
  );
  if (!rule?.parts) return { value: 0, error: Infinity, stop: rule ? TOO_FINE : OUT_OF_TIME };
  const { parts, relativeError } = rule;
  const penalty = solve(() => parts, (0.9 - RULE_SHARE) * tolerance);
  return { ...penalty, error: penalty.error + relativeError * penalty.value + tail.penalty };
}

function ownStopLoss({ marginal }: ClaimLaw, x: number): number {
  return marginal.stopLoss(x);
}

/** Halves the step of the factor's rule until the sums of sketches settle, and drops the nodes that add next to nothing. */
function ruleFor(
  problem: RuinProblem,
  factor: HiddenFactor,
  sketch: (claims: DeficitClaims) => number,
  negligible: number,
  tolerance: number,
  mostNodes: number,
): { parts?: Part[]; relativeError: number } {
  const lawAt = conditionalLaws(problem, factor);
  const marginal = typicalLaw(problem);
  const unit = marginal.upperQuantile(marginal.survival(0) / 2) || 1;
  const stopLoss = (during: ClaimLaw, x: number): number => areaBeyond(during, x, unit);
  const sketches = new Map<string, number>();
  const sums: number[] = [];
  let best: ReturnType<typeof ruleFor> = { relativeError: Infinity };
  for (let level = 0; level <= FINEST_LEVEL && best.relativeError > tolerance; level++) {
    const nodes = factor.rule(level, negligible);
    if (nodes.length > mostNodes) break;
    const terms = nodes.map(({ weight, at }) => {
      const part = { weight, law: lawAt(at), stopLoss };
      const value = sketches.get(String(at)) ?? sketch(part);
      sketches.set(String(at), value);
      return { part, size: Math.abs(weight * value) };
    });
    const total = terms.reduce((sum, { size }) => sum + size, 0);
    if (sums.push(total) < 3 || !givesBackMarginal(factor, nodes, negligible)) continue;
    terms.sort((a, b) => b.size - a.size);
    let dropped = 0;
    while (terms.length > 1 && dropped + terms[terms.length - 1].size < (tolerance * total) / 20)
      dropped += terms.pop()?.size ?? 0;
    best = {
      parts: terms.map(({ part }) => part),
      relativeError: (2 * stepError(sums) + 4 * dropped) / total,
    };
  }
  return best;
}

/** Over the funds the deficit is linear in the shared size, so one size, their mean, stands for all of those. */
function sharedSizes(problem: RuinProblem, chance: number, { stretches, points }: Grid): Part[] {
  const claims = claimsAt(problem.process, 0);
  const marginal = lawOf(claims);
  const reach = stretches.reduce(
    (most, { span }, i) => Math.max(most, span * (points[i] + SPILL)),
    largestFunds(problem),
  );
  const withFarSize = (sizes: { value: number; mass: number }[], from: number, mass: number): typeof sizes =>
    [...sizes, { value: from + marginal.stopLoss(from) / mass, mass }].filter((size) => size.mass > 0);
  const stopLossAt = (size: number) => (_: ClaimLaw, x: number) =>
    chance * Math.max(0, size - x) + (1 - chance) * marginal.stopLoss(x);

  if (marginal.atomicMass === 1) {
    return withFarSize([...marginal.atoms(reach)], reach, marginal.survival(reach)).map(({ value, mass }) => {
      const shared = { kind: "constant", x: value } as const;
      const mixed = { kind: "mixture", weights: [chance, 1 - chance], parts: [shared, claims] } as const;
      return {
        weight: mass,
        law: claimLawOf(lawOf(chance === 1 ? shared : mixed)),
        stopLoss: stopLossAt(value),
      };
    });
  }
  const step = stretches.reduce((finest, { span }) => Math.min(finest, span), Infinity) / SIZES_IN_A_SPAN;
  const tail = discretise(claimLawOf(marginal), step, Math.ceil(reach / step));
  const sizes = Array.from(tail, (over, j) => ({
    value: j * step,
    mass: (j === 0 ? 1 : tail[j - 1]) - over,
  }));
  const lawGiven = lawsGivenSize(marginal, chance);
  return withFarSize(sizes, tail.length * step, tail[tail.length - 1]).map(({ value, mass }) => ({
    weight: mass,
    law: lawGiven(value),
    stopLoss: stopLossAt(value),
  }));
}

/** The shared size is smoothed, so that the sum over the sizes follows the span like one continuous law. */
function lawsGivenSize(marginal: Law, chance: number): (size: number) => ClaimLaw {
  const own = claimLawOf(marginal);
  const ownTails = new Map<string, Float64Array>();
  return (size) => ({
    ...own,
    onGrid(span, count) {
      const ownTail = ownTails.get(`${span} ${count}`) ?? discretise(own, span, count);
      ownTails.set(`${span} ${count}`, ownTail);
      const mixed = new Float64Array(count).map(
        (_, j) => (1 - chance) * (ownTail[j] ?? 0) + chance * Math.min(1, Math.max(0, size / span - j)),
      );
      return size < (count - 2) * span
        ? smoothAtoms(mixed, [{ value: size, mass: chance }], span, count)
        : mixed;
    },
  });
}
