// The default for a finite horizon: the grid engine for independent claims, inside the average over any hidden factor,
//
//   ruin(u, T) = E[ruin(u, T | factor)]        (Marshall and Olkin, 1988; Lefèvre and Loisel, 2007)
//
// An infinite horizon goes to the ladder engine. See engines/average, engines/grid and engines/ladder.
import { noValue, type Estimate } from "../answers/answer";
import { averageOverDependence } from "../engines/average";
import { coarseSolverFor, fundedIn, solveIndependent } from "../engines/grid";
import { finiteBracket } from "../engines/grid/bracket";
import { limitedShareEngine } from "../engines/grid/limited-total";
import { guarded, onFixedGrid, spanObstacle } from "../engines/grid/limits";
import { shockMixture } from "../engines/grid/shared-size";
import { solveRoundingStrays } from "../engines/grid/stray-claims";
import { solveUltimate } from "../engines/ladder";
import { LADDER_TAKES } from "../engines/ladder/risk";
import { byGroup } from "../numerics/by-group";
import { OUT_OF_TIME, unlessOutOfTime } from "../numerics/deadline";
import { arrivalChainOf } from "../process/arrival-chain";
import { steadyClaims } from "../process/claim-stream";
import {
  ANY_PREMIUM,
  ANY_SIZES,
  AFTER_CLAIM,
  atAnyHorizon,
  finite,
  fits,
  infinite,
  MIXED_INDEPENDENT,
  refusal,
  RENEWAL,
  type Form,
} from "../process/forms";
import { largestCapital, largestFunds, longestHorizon, type RuinProblem } from "../process/ruin-problem";
import { gridMeans } from "./grid-means";
import { featuresIn, inOneTask, type Method } from "./method";

export interface Lattice {
  readonly kind: "lattice";
  readonly span?: number;
  readonly bracket?: boolean;
}

const MARKOV_ARRIVALS: Form = ["poisson", "phaseTypeWaits", ...AFTER_CLAIM];
const BY_FACTOR = finite(
  ANY_PREMIUM,
  MARKOV_ARRIVALS,
  ANY_SIZES,
  "varyingRate",
  "varyingClaims",
  "independent",
  "factorCopula",
);
/** Rounding moves ruin one way only where each claim has the same law, whatever the others are. */
const BRACKET_TAKES = atAnyHorizon(ANY_PREMIUM, RENEWAL, AFTER_CLAIM, ANY_SIZES, "independent");
/** A step costs the square of the waits' phases at each frequency. */
const MOST_STATES = 30;

export const lattice: Method<Lattice> = {
  name: "lattice",
  category: "method",
  doc:
    "Puts the claims on a grid, steps back from the horizon in Fourier space, and extrapolates over finer and finer " +
    "grids. It takes any claims and any h(t). Claims that are already on a lattice are solved exactly. " +
    "Dependent claims are averaged over their hidden factor. With an infinite horizon, it takes any waits.",
  example: "lattice(span: 0.05)",
  parameters: [
    {
      name: "span",
      type: "number",
      range: { above: 0 },
      optional: true,
      doc: "Fixes the grid. The error of that grid is then unknown, unless `bracket` is set.",
    },
    {
      name: "bracket",
      type: "boolean",
      optional: true,
      doc: "Round the claims down and up, for an error that is a proved bound. Each further digit takes ten times the points.",
    },
  ],
  whyChosen: "it reaches the accuracy without simulating",
  // Over all time under Poisson arrivals it is the engine of `pollaczek_khinchine`, and would find nothing new.
  suits: (problem) => longestHorizon(problem) < Infinity || problem.process.arrivals.kind !== "poisson",
  takes: [
    finite(ANY_PREMIUM, MARKOV_ARRIVALS, ANY_SIZES, MIXED_INDEPENDENT),
    finite(ANY_PREMIUM, MARKOV_ARRIVALS, "varyingRate", "varyingClaims", "independent", "factorCopula"),
    LADDER_TAKES,
    infinite("constantPremium", AFTER_CLAIM, ANY_SIZES, "independent"),
  ],
  limit,
  roundsTo: ({ span, bracket }) => (bracket ? undefined : span),
  means: gridMeans([
    finite(ANY_PREMIUM, "poisson", "varyingRate", ANY_SIZES, "varyingClaims", MIXED_INDEPENDENT),
  ]),
  limited: {
    applies: (problem, { span, bracket }) =>
      span === undefined && !bracket && fits([BY_FACTOR], featuresIn(problem)),
    *steps(problem, tolerance) {
      const [cell] = problem.cells;
      const input = { ...problem, cells: [{ ...cell, tolerance: tolerance / cell.capital }] };
      const [mean] = yield { tasks: [{ method: "lattice.limited", input }] };
      return mean as Estimate;
    },
    work: (input) => limitedMean(input as RuinProblem),
  },
  ...inOneTask<Lattice>((problem, spec) => guarded(problem, () => compute(problem, spec))),
};

function limit(problem: RuinProblem, { span, bracket }: Lattice): string | undefined {
  const unproved = bracket && refusal([BRACKET_TAKES], featuresIn(problem));
  if (unproved)
    return `a bracket is only proved for independent claims that do not vary in time, and ${unproved}`;
  if (longestHorizon(problem) === Infinity) return spanObstacle(largestCapital(problem.cells), span);
  const { process } = problem;
  const states = process.arrivals.kind === "poisson" ? 1 : arrivalChainOf(process)?.initial.length;
  if (states === undefined) return "a wait can be 0";
  if (states > MOST_STATES) return `the waits have more than ${MOST_STATES} phases`;
  if (span === undefined) return undefined;
  return steadyClaims(process)
    ? spanObstacle(largestFunds(problem), span, states)
    : "claims that vary in time need the default grids";
}

function limitedMean(problem: RuinProblem): Estimate {
  const solve = (): Estimate[] => averageOverDependence(problem, limitedShareEngine(problem));
  const [share] = guarded(problem, () => unlessOutOfTime(solve) ?? [noValue(OUT_OF_TIME)]);
  const [{ capital }] = problem.cells;
  return share.value === null || share.error === null
    ? share
    : { ...share, value: capital * share.value, error: capital * share.error };
}

function compute(problem: RuinProblem, { span, bracket }: Lattice): Estimate[] {
  if (longestHorizon(problem) === Infinity) return solveUltimate(problem, span, bracket);
  if (bracket) return finiteBracket(problem, span);
  const hasFunds = fundedIn(problem);
  // A cell without funds has no coarse grid, and would cost the others theirs.
  const estimates = byGroup(problem.cells, hasFunds, (cells) => {
    const part = { ...problem, cells };
    const rounded = span === undefined && hasFunds(cells[0]) ? solveRoundingStrays(part) : undefined;
    return (
      rounded ??
      averageOverDependence(part, {
        solve: (asked, mixture) => solveIndependent(asked, mixture, span),
        isGridFixed: span !== undefined,
        coarseSolver: (shape) => (span === undefined ? coarseSolverFor(part, shape) : undefined),
        shockMixture,
      })
    );
  });
  return span === undefined ? estimates : estimates.map(onFixedGrid);
}
