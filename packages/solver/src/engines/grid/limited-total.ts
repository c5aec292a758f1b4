// E min(total / x, 1) for the total of the claims up to the horizon, which is the area under P(total > y) up to x, over x.
// It lies in [0, 1] and grows with the claims, so it is refined, and averaged over a hidden factor, as a probability is.
// A grid that keeps the mean of the claims gives it far more accurately than any of the probabilities under it.
import type { Estimate } from "../../answers/answer";
import { surely, type ClaimMixture } from "../../laws/claim-law";
import type { GridValue } from "../../numerics/refinement";
import type { RuinProblem } from "../../process/ruin-problem";
import type { IndependentEngine } from "../average/nodes";
import { zeros } from "../average/values";
import { exactAttempt } from "./attempt";
import { Blend } from "./blend";
import { roundClaims } from "./discretise";
import { gridFull, MOST_POINTS, passOrReason } from "./limits";
import { latticeOf } from ".";
import { attainable, refineCells } from "./refine";
import { COARSE_FACTOR } from "./refined/coarse";
import { Conservation } from "./refined/conservation";
import { gridOf } from "./refined/grid";
import { layOut, type Layout } from "./refined/layout";
import { discretiserOf } from "./refined/pass";
import { CapitalReader } from "./refined/read-out";
import { profileAtHorizon } from "./spectral/frame";
import { steppersOf } from "./steppers";
import type { Discretiser, Period } from "./steppers/stepper";

/** About what the shortest transform gives anyway. */
const COARSEST_PRECISION = 1e-9;
/** Claims whose expected number is under this share of the precision are left out. */
const NEGLIGIBLE = 0.01;

/** For a problem without premium, and with one cell, whose capital is x and above 0. */
export function limitedShareEngine(problem: RuinProblem): IndependentEngine {
  return {
    solve(part, mixture) {
      const own = latticeOf(part, mixture.shape);
      return [own === undefined ? byRefining(part, mixture) : onLattice(part, mixture, own)];
    },
    coarseSolver(shape) {
      if (latticeOf(problem, shape) !== undefined) return undefined;
      const layout = layOut(problem, shape);
      return (law, [tolerance]) => {
        const { value, noise } = onGrid(problem, layout, surely(law), COARSE_FACTOR, tolerance / 2);
        const found = zeros(1);
        [found.values[0], found.errors[0]] = [value, noise];
        return { ...found, exact: false };
      };
    },
  };
}

interface Totals {
  readonly periods: readonly Period[];
  readonly points: number;
  readonly precision: number;
  readonly tailOf: Discretiser;
}

/** Entry j is the chance that the total is j spans or more. */
function tailOfTotal(problem: RuinProblem, mixture: ClaimMixture, totals: Totals): Blend {
  const { periods, points, precision, tailOf } = totals;
  const frame = { tilt: 0, precision, deadline: problem.deadline };
  const stepperFor = steppersOf(problem.process, problem.cells[0].horizon);
  const blend = new Blend();
  for (const { weight, law } of mixture.parts(periods[0].span)) {
    const stepper = stepperFor(law, tailOf);
    let profiles = stepper.initial.map(() => profileAtHorizon(points, frame));
    // With all of a surplus of 0 as ruin, a time without premium is exact for claims on the grid.
    for (const { values } of profiles) values[0] = 1;
    if (stepper.stayLevelThrough) profiles = stepper.stayLevelThrough(profiles, periods, frame);
    else for (const period of periods.toReversed()) profiles = stepper.stayLevel(profiles, period, frame);
    profiles.forEach((profile, state) => blend.add(weight * stepper.initial[state], profile, 0));
  }
  return blend;
}

/** Entry j is E min(total, j spans), in spans. */
function limitedMeans({ values }: Blend): Float64Array {
  const means = new Float64Array(values.length);
  for (let j = 1; j < means.length; j++) means[j] = means[j - 1] + values[j];
  return means;
}

function onLattice(problem: RuinProblem, mixture: ClaimMixture, span: number): Estimate {
  const [cell] = problem.cells;
  const position = cell.capital / span;
  const below = Math.floor(position);
  const blend = tailOfTotal(problem, mixture, {
    periods: [{ start: 0, end: cell.horizon, span }],
    points: below + 2,
    precision: Number.EPSILON,
    tailOf: (law, _, count) => roundClaims(law, span, count, "up"),
  });
  const area = limitedMeans(blend)[below] + (position - below) * blend.values[below + 1];
  return exactAttempt(problem, cell, blend.read(cell, area / position, 0)).estimate;
}

function byRefining(problem: RuinProblem, mixture: ClaimMixture): Estimate {
  const [{ capital }] = problem.cells;
  const layout = layOut(problem, mixture.shape, { isMild: true, mergesFlats: true });
  const conservation = layout.claimsVary ? new Conservation(problem.process, layout, capital) : undefined;
  const [{ estimate }] = refineCells(
    problem,
    layout,
    () => true,
    (factor, _, precision) => {
      const points = (factor * capital) / layout.span;
      if (points > MOST_POINTS) return gridFull();
      const found = passOrReason(() => onGrid(problem, layout, mixture, factor, precision));
      if (typeof found === "string") return found;
      conservation?.add(gridOf(layout, problem.cells, factor).stretches, factor);
      return { values: [{ ...found, hiddenError: conservation?.misplacedClaims(capital) }], points };
    },
  );
  return estimate;
}

function onGrid(
  problem: RuinProblem,
  layout: Layout,
  mixture: ClaimMixture,
  factor: number,
  noise: number,
): GridValue {
  const [cell] = problem.cells;
  const { stretches: periods, points } = gridOf(layout, problem.cells, factor);
  const [{ span }] = periods;
  const precision = attainable(noise / periods.length, COARSEST_PRECISION);
  const tailOf = discretiserOf(layout, (NEGLIGIBLE * precision) / (1 + layout.expectedClaims));
  const blend = tailOfTotal(problem, mixture, { periods, points: points[0], precision, tailOf });
  const means = limitedMeans(blend);
  const reader = new CapitalReader(cell.capital, span, means.length, layout, "negative");
  // A jump or a stair that the grid hides from the probability is no wider than a claim.
  const hidden = (reader.hiddenIn(blend.values) * layout.scale) / cell.capital;
  return {
    ...blend.read(cell, reader.valueIn(means) / reader.position, 0),
    interpolationError: reader.stencilErrorIn(means) / reader.position + hidden,
  };
}
