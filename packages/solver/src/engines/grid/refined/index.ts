import { accuracyFor } from "../../../answers/accuracy";
import type { Estimate } from "../../../answers/answer";
import type { ClaimMixture } from "../../../laws/claim-law";
import { largestFunds, type Cell, type RuinProblem } from "../../../process/ruin-problem";
import { MOST_POINTS, passOrReason } from "../limits";
import { inFrames, type Attempt } from "../reading";
import { Conservation } from "./conservation";
import { refinements } from "./convergence";
import { bySharedPass } from "./groups";
import { layOut, type Layout } from "./layout";
import { Pass } from "./pass";
import { Track } from "./track";

/** Digits beyond those that were asked for are only sought on grids of up to so many points. */
const CHEAP_POINTS = 20_000;

const GRID_FULL = `The grid has reached its limit of ${MOST_POINTS} points.`;

/** Solves on finer and finer grids, and extrapolates, until each cell has its accuracy. */
export function solveByRefining(problem: RuinProblem, mixture: ClaimMixture): Estimate[] {
  return bySharedPass(problem, mixture.shape, (group) =>
    inFrames(group, (cells, focus) => refine({ ...problem, cells }, mixture, focus)),
  );
}

function refine(problem: RuinProblem, mixture: ClaimMixture, focus?: Cell): Attempt[] {
  const layout = layOut(problem, mixture.shape);
  const tracks = problem.cells.map(
    (cell) => new Track(cell, accuracyFor(problem.accuracy, cell), layout, cell === focus),
  );
  const widest = layout.stretches.reduce((most, { span }) => Math.max(most, span), 0);
  const conservation = layout.claimsVary
    ? new Conservation(problem.process, layout, largestFunds(problem))
    : undefined;
  let open = tracks;
  for (const factor of refinements()) {
    const cells = open.map(({ cell }) => cell);
    const points = factor * pointsOf(layout, cells);
    const noise = open.reduce((least, track) => Math.min(least, track.tolerableNoise()), Infinity);
    if (points > MOST_POINTS) {
      for (const track of open) track.stop(GRID_FULL);
      break;
    }
    const pass = new Pass(problem, layout, cells, factor);
    const readings = passOrReason(() => pass.read(pass.run(mixture, noise, focus)));
    if (typeof readings === "string") {
      for (const track of open) track.stop(readings);
      break;
    }
    const cheap = points * pass.grid.stretches.length < CHEAP_POINTS;
    conservation?.add(pass.grid.stretches, factor);
    open = open.filter((track, i) =>
      track.add(readings[i], widest / factor, cheap, conservation?.misplacedClaims(track.cell.capital)),
    );
    if (open.length === 0) break;
  }
  return tracks.map(({ attempt }) => attempt);
}

function pointsOf({ stretches }: Layout, cells: readonly Cell[]): number {
  const richest = cells.reduce((most, cell) => Math.max(most, cell.capital), 0);
  return stretches.reduce((most, { to, span }) => Math.max(most, (richest + to) / span), 0);
}
