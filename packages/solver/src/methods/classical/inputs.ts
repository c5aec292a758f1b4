import { typicalClaim } from "../../engines/grid/discretise";
import { MOST_POINTS } from "../../engines/grid/limits";
import { lawOf } from "../../laws/distributions";
import type { Law } from "../../laws/distributions/law";
import { commonUnit } from "../../numerics/common-unit";
import { claimsAt, expectedCount, steadyClaims, streamBreaks } from "../../process/claim-stream";
import { incomeOf, type IncomePiece } from "../../process/income";
import { largestCapital, longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import type { Algorithm } from "./algorithm";
import { mostClaims } from "./claim-counts";

/** What the choice of a grid depends on. */
export interface GridInputs {
  readonly problem: RuinProblem;
  /** The law of the claims, or its values at several times. */
  readonly laws: readonly Law[];
  /** None for an infinite horizon. */
  readonly pieces: readonly IncomePiece[];
  readonly richest: number;
  readonly received: number;
  readonly expectedClaims: number;
}

/** A computation of more multiplications than this, a minute or two, is not begun. */
export const MOST_COST = 8e10;

/** Irrational shares of a stretch of time, at which an amount that moves is on no lattice. */
const SAMPLES = [Math.SQRT1_2 / 9, 1 / Math.E, Math.PI / 3.3];
const MOST_SAMPLED_STRETCHES = 2000;

/** Claims that vary in time keep an intensity for each step, and may have this many numbers in all. */
const MOST_KEPT = 3e7;

function lawsOver({ process }: RuinProblem, horizon: number): Law[] {
  const claims = steadyClaims(process);
  if (claims) return [lawOf(claims)];
  const ends = [0, ...streamBreaks(process, horizon), horizon];
  const shares = ends.length > MOST_SAMPLED_STRETCHES ? SAMPLES.slice(1, 2) : SAMPLES;
  return ends
    .slice(1)
    .flatMap((end, k) => shares.map((share) => lawOf(claimsAt(process, ends[k] + share * (end - ends[k])))));
}

export function inputsOf(problem: RuinProblem): GridInputs {
  const horizon = longestHorizon(problem);
  const laws = lawsOver(problem, horizon);
  const richest = largestCapital(problem.cells);
  if (horizon === Infinity) return { problem, laws, richest, pieces: [], received: 0, expectedClaims: 0 };
  const income = incomeOf(problem.process, horizon);
  const expectedClaims = expectedCount(problem.process, horizon)(horizon);
  return { problem, laws, richest, pieces: income.pieces, received: income.at(horizon), expectedClaims };
}

/** The amounts above 0 that a claim can have exactly, and that can be paid. */
export function atomsOf({ laws, richest, received }: GridInputs): number[] {
  const limit = (richest + received) * (1 + 1e-9);
  return laws.flatMap((law) => law.atoms(limit).flatMap(({ value }) => (value > 0 ? [value] : [])));
}

/** The mean of the claims above 0, each capped at the funds, when it is least. */
export function claimScale({ laws, richest, received }: GridInputs): number {
  const funds = richest + received;
  return laws.reduce((least, law) => Math.min(least, typicalClaim(law, funds)), funds);
}

/** The span of the claims' own lattice, if they have one. */
export function ownSpan(inputs: GridInputs): number | undefined {
  const funds = inputs.richest + inputs.received;
  // Without funds, any claim above 0 is ruin, and so any lattice serves.
  if (funds === 0) return 1;
  if (inputs.laws.some(({ atomicMass }) => atomicMass < 1)) return undefined;
  const atoms = atomsOf(inputs);
  if (atoms.length > 0) return commonUnit(atoms, funds / MOST_POINTS);
  // Claims that vary may be small between the times at which they were looked at.
  return inputs.laws.length === 1 ? 2 * funds : undefined;
}

/** About how many multiplications one run takes. Infinity if it would not fit in memory. */
export function costOn(inputs: GridInputs, algorithm: Algorithm, span: number, fast: boolean): number {
  const { laws, pieces, richest, received, expectedClaims } = inputs;
  const [top, steps] = [richest / span, received / span + 1];
  const size = top + steps;
  const claimsVary = laws.length > 1;
  if (size > MOST_POINTS || (claimsVary && size * steps > MOST_KEPT)) return Infinity;
  const largest = laws.reduce(
    (most, { tail }) => Math.max(most, tail.kind === "bounded" ? tail.max : Infinity),
    0,
  );
  const distinctSteps = claimsVary
    ? steps
    : pieces.reduce((sum, { from, to, shape }) => sum + 3 + (shape === "curved" ? (to - from) / span : 0), 0);
  const width = Math.min(size, largest / span + 2);
  const counts = Math.min(size, mostClaims(expectedClaims));
  return algorithm.cost({ top, steps, size, width, counts, claimsVary, distinctSteps }, fast);
}
