import type { ClaimLaw } from "../../../laws/claim-law";
import { isIndependent } from "../../../laws/dependence";
import type { Law } from "../../../laws/distributions/law";
import { commonUnit } from "../../../numerics/common-unit";
import { memoPerObject } from "../../../numerics/memo";
import type { Grids } from "../../../numerics/refinement";
import { errorPowers } from "../../../numerics/refinement/extrapolation";
import { expectedCount, poissonRate, streamBreaks } from "../../../process/claim-stream";
import { constantPremiumRate, incomeOf, type Income } from "../../../process/income";
import { largestCapital, longestHorizon, type Cell, type RuinProblem } from "../../../process/ruin-problem";
import { typicalClaim } from "../discretise";
import { MOST_POINTS } from "../limits";
import { NEAREST_KINK } from "../loose-kinks";
import { roughnessOf } from "./roughness";
import { fineStaircasesOf, staircasesOf, type Corner, type Staircase } from "./staircase";
import { isNearlyLevel, LEAST_RISE, sharingSlices, stretchesOf, wholeSteps, type Stretch } from "./stretches";

/** The coarsest grid of a group of cells. Its `span` is that of the widest stretch, and its `scale` a typical claim. */
export interface Layout extends Grids {
  readonly income: Income;
  readonly stretches: readonly Stretch[];
  readonly claimsVary: boolean;
  /** The least fractional power of the surplus in the probability. Infinity where it has none. */
  readonly singularPower: number;
  readonly expectedClaims: number;
  /** Where it is set, the probability is smooth in the capital between multiples of this, which are grid points. */
  readonly smoothBetween?: number;
  /** Whether the claims have atoms that are not grid points. */
  readonly looseAtoms: boolean;
  /** Whether it has kinks that are not, and that are smoothed. */
  readonly looseKinks: boolean;
  /** Whether the probability jumps at some capitals: an atom of the claims can meet a level at which h stays. */
  readonly hasJumps: boolean;
  readonly largestJump: number;
  readonly staircases: readonly Staircase[];
}

/** However large the claims, the funds get as many points as an interpolation takes. */
const FEWEST_POINTS = 8;
/** Over this many claims, their shape averages out, and the first grid can be twice as coarse. */
const MANY_POINTS = 512;
/** Capital beyond this many claims starts on a grid coarser than a claim. */
const POINTS_UNDER_CAPITAL = 512;
/** The coarsest grid leaves room for one this much finer, which is the eighth. */
const ROOM_TO_REFINE = 16;

/** With more, the probability changes too much from step to step to be interpolated. */
const MOST_CLAIMS_IN_A_STEP = 3;
/** With this many claims from a density expected, paths without any no longer count. */
const MANY_SMOOTH_CLAIMS = 12;

/** The kinks of the probability at a surplus of k claims get smoother with k, and from here on no longer show. */
const CLEAR_CLAIMS = 4;
/** The first grid may be made finer for a kink that lies this many times under its span. */
const FINEST_FOR_KINKS = 5;
/** Claims that vary are read at only a few times, and a kink may be lower at others. */
const KINK_MARGIN = 1.3;

/** Every value of a hidden factor asks for the same. */
const knownTypicalClaim = memoPerObject((law: Law, extent: number): number => typicalClaim(law, extent));

/** The span that the coarsest grid would have if nothing had to fit. */
export function wantedSpan(
  law: ClaimLaw,
  cells: readonly Cell[],
  received: number,
): { span: number; claimScale: number } {
  const [poorest, richest] = [Math.min, Math.max].map((pick) =>
    cells.map((cell) => cell.capital).reduce((a, b) => pick(a, b)),
  );
  const extent = richest + received;
  const claimScale = knownTypicalClaim(law.marginal, extent);
  const natural = Math.max(
    Math.min(2 * claimScale, Math.max(claimScale, extent / MANY_POINTS), extent / FEWEST_POINTS),
    poorest / POINTS_UNDER_CAPITAL,
  );
  return { span: Math.max(natural, (ROOM_TO_REFINE * extent) / MOST_POINTS), claimScale };
}

/** Whether the rate is constant, and a step short enough for the probability to be smooth from one to the next. */
export function canStopBetweenSteps(problem: RuinProblem, span: number): boolean {
  const horizon = longestHorizon(problem);
  const received = (constantPremiumRate(problem.process, horizon) ?? 0) * horizon;
  return (
    received >= 2 * span &&
    (expectedCount(problem.process, horizon)(horizon) * span) / received <= MOST_CLAIMS_IN_A_STEP
  );
}

/** What the pass on the grids is like. */
interface PassTraits {
  /** It has no steep tilt, which would magnify the negative masses of smoothed kinks. */
  readonly isMild?: boolean;
  /** It takes all the slices of a flat as one, where the arrivals allow that. */
  readonly mergesFlats?: boolean;
}

/** Looks for a span that fits as much as it can, and then sees from what is left over how the error will fall. */
export function layOut(
  problem: RuinProblem,
  law: ClaimLaw,
  { isMild = false, mergesFlats }: PassTraits = {},
): Layout {
  const { process, cells } = problem;
  const horizon = longestHorizon(problem);
  const claimsVary = law.at !== undefined;
  const changes = claimsVary ? streamBreaks(process, horizon) : [];
  const income = incomeOf(process, horizon).cutAt(changes);
  const { pieces } = income;
  const received = pieces[pieces.length - 1].to;
  const { span: natural, claimScale } = wantedSpan(law, cells, received);
  const extent = largestCapital(cells) + received;
  const { hasAtoms, breaks, lowestKink, originPowers, isUnfittable, mainAtom } = roughnessOf(
    problem,
    law,
    2 * extent,
  );
  const countBy = expectedCount(process, horizon);
  const expectedClaims = countBy(horizon);
  const isPoisson = process.arrivals.kind === "poisson";
  // With few claims, the probability itself has kinks. Arrivals that depend on the claims split their law.
  const canSmoothKinks =
    isMild &&
    isPoisson &&
    !law.repeats &&
    expectedClaims * (1 - law.atomicMass) >= MANY_SMOOTH_CLAIMS &&
    lowestKink >= natural / FINEST_FOR_KINKS;
  const wanted = canSmoothKinks ? Math.min(natural, lowestKink / (KINK_MARGIN * NEAREST_KINK)) : natural;

  const horizons = [...new Set(cells.map((cell) => cell.horizon))];
  const levels = [
    ...pieces.flatMap(({ from, to }) => [from, to]),
    ...(horizons.length > 1 ? horizons.map((time) => income.at(time)) : []),
  ];
  const smallest = LEAST_RISE * wanted;
  const canStopAnywhere = !claimsVary && canStopBetweenSteps(problem, wanted);
  // Where horizons need not end on a step, a grid that fits them is only worth having if it costs little.
  const worthFitting = canStopAnywhere ? wanted / 2 : smallest;
  const isRough = breaks.length > 0;
  // Each of these is a unit of which the amounts that it names are multiples, if one is large enough.
  const fitsAll = isRough && !isUnfittable ? unitOf([...levels, ...breaks], worthFitting) : undefined;
  const fitsClaims =
    fitsAll ?? (isRough && !isUnfittable && canStopAnywhere ? unitOf(breaks, smallest) : undefined);
  const fitsCapitals = isRough
    ? undefined
    : unitOf([...levels, ...cells.map((cell) => cell.capital)], wanted / 2);
  // Interpolating between pieces costs less than a grid that is too fine, but only where the values are smooth.
  const mustShare = horizons.length > 1 || isRough || originPowers.length > 0;
  const unit = fitsClaims ?? fitsCapitals ?? unitOf(levels, mustShare ? worthFitting : wanted / 2);

  const hasFlats = (stretches: readonly Stretch[]): boolean => stretches.some(({ kind }) => kind !== "ramp");
  let shared = unit === undefined ? undefined : unit / Math.ceil(unit / wanted - 1e-9);
  // The horizon then lies between two steps of one long ramp.
  const overshoots = fitsClaims !== fitsAll || (unit === undefined && horizons.length > 1);
  let stretches = overshoots
    ? [wholeSteps(pieces[0], shared ?? wanted)]
    : stretchesOf(income, wanted, shared);
  const firstLevel = hasAtoms ? stretches.find((stretch) => isNearlyLevel(stretch, income)) : undefined;
  const hasJumps = firstLevel !== undefined;
  if (hasJumps && fitsClaims !== undefined && shared !== undefined && shared > fitsClaims / 3) {
    // The value at a jump is read from the points beside it, so there must be some between two jumps.
    shared = fitsClaims / 3;
    stretches = stretchesOf(income, wanted, shared);
  }

  const hasPiecewiseFlat = stretches.some(({ kind }) => kind === "piecewiseFlat");
  const needsNegativeCapital =
    hasJumps &&
    problem.ruinWhen === "nonpositive" &&
    pieces[0].from === 0 &&
    cells.some((cell) => cell.capital === 0);
  const fitted = fitsClaims !== undefined && !hasPiecewiseFlat && !needsNegativeCapital;
  const singular = originPowers.length > 0;
  const resampled = hasPiecewiseFlat || (shared === undefined && stretches.length > 1);
  // Paths with atoms alone leave kinks in the horizon, which the steps then miss.
  const kinksBetweenSteps =
    overshoots && hasAtoms && expectedClaims * (1 - law.atomicMass) < MANY_SMOOTH_CLAIMS;
  const isLoose = isUnfittable || (breaks.length > 0 && !fitted);
  const looseKinks = isLoose && canSmoothKinks;
  // Smoothed atoms and kinks leave a regular error, but a few claims from ruin the probability is rough itself.
  const isClear = cells.every(({ capital }) => capital + pieces[0].from >= CLEAR_CLAIMS * claimScale);
  const erratic = (isLoose && !(looseKinks && isClear)) || kinksBetweenSteps || (singular && resampled);
  // Smooth claims leave even powers. A value that is out of line at a single point adds odd ones.
  const oddPowers =
    hasJumps || (law.repeats && hasFlats(stretches))
      ? [1, 3]
      : hasPiecewiseFlat || law.repeats || (claimsVary && hasFlats(stretches) && !(mergesFlats && isPoisson))
        ? [3, 5]
        : [];
  const cornerOf = (stretch: Stretch): Corner => ({
    expectedClaims: countBy(Math.min(stretch.end, horizon)),
    isLevel: isNearlyLevel(stretch, income),
  });
  const hasSetSizes = law.marginal.atomicMass === 1 && !fitted && !claimsVary;
  return {
    income,
    stretches: claimsVary ? sharingSlices(stretches, changes) : stretches,
    span: stretches.reduce((widest, { span }) => Math.max(widest, span), 0),
    scale: claimScale,
    claimsVary,
    // Premium that comes in from the start integrates the claims' cdf once more.
    singularPower: Math.min(...originPowers) + (stretches[0].kind === "ramp" ? 1 : 0),
    expectedClaims,
    smoothBetween: fitted ? fitsClaims : undefined,
    looseAtoms: hasAtoms && !fitted,
    looseKinks,
    hasJumps,
    largestJump: firstLevel ? chanceOfAtomsAlone(problem, law, firstLevel.start) : 0,
    staircases: [
      ...staircasesOf(law.marginal, fitted ? undefined : mainAtom, () => stretches.map(cornerOf)),
      ...(hasSetSizes
        ? fineStaircasesOf(
            law.marginal,
            largestCapital(cells),
            received,
            cornerOf(stretches[stretches.length - 1]),
          )
        : []),
    ],
    powers: erratic ? undefined : errorPowers([2, 4, 6, 8, ...oddPowers], originPowers),
  };
}

/** At least the chance that every claim up to a time is an atom, which is what a jump in the capital takes. */
function chanceOfAtomsAlone({ process }: RuinProblem, law: ClaimLaw, time: number): number {
  const rate = poissonRate(process);
  const isPlain = rate !== undefined && !law.at && isIndependent(process.dependence);
  return isPlain ? Math.exp(-rate * time * (1 - law.atomicMass)) : 1;
}

function unitOf(amounts: readonly number[], smallest: number): number | undefined {
  const unit = commonUnit(amounts, smallest);
  return unit !== undefined && unit >= smallest ? unit : undefined;
}
