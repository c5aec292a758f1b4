// What atoms, kinks and narrow peaks of the claims leave in a total, and how fast many claims smooth that away.
import type { ClaimLaw } from "../../laws/claim-law";
import type { Law } from "../../laws/distributions";
import type { Atom } from "../../laws/distributions/law";
import { narrowPeaksOf } from "../../laws/distributions/peaks";
import { leastDamping } from "../../laws/laplace/slabs";
import { commonUnit } from "../../numerics/common-unit";
import { distinctAscending, sum } from "../../numerics/lists";
import { memoPerObject } from "../../numerics/memo";
import { gapsBetween } from "../transform/ripples";
import { cutOff, type Cutoff } from "./bounds";
import { claimsAboveZero, expectedClaims, logOfTotal, type Total } from "./total";

export function lawsOf(totals: readonly Total[]): Law[] {
  return [...new Set(totals.flat().flatMap(({ batches }) => batches.flatMap(({ laws }) => laws)))];
}

/** The sizes above 0 and up to `reach` that have a mass of their own. */
export function atomSizes(laws: readonly Law[], reach: number): number[] {
  return distinctAscending(laws.flatMap((law) => atomsOf(law, reach).map(({ value }) => value)));
}

/** The likeliest of those, if there is one. In a layer it is the limit, at whose multiples its price is read. */
export function heaviestAtom(laws: readonly Law[], reach: number): number[] {
  const atoms = laws.flatMap((law) => atomsOf(law, reach));
  return atoms.length > 0 ? [atoms.reduce((best, atom) => (atom.mass >= best.mass ? atom : best)).value] : [];
}

const atomsOf = memoPerObject((law: Pick<ClaimLaw, "atoms" | "atomicMass">, reach: number): Atom[] =>
  law.atomicMass > 0 ? law.atoms(reach).filter(({ value, mass }) => value > 0 && mass > 0) : [],
);

/** Sizes are tried in so many steps of this ratio under a span, and a share of the claims under the third is rounding. */
const [SIZES_TRIED, SIZE_RATIO, FEW_CLAIMS] = [9, 16, 1e-12];

/**
 * Whether the claims under some size, itself no more than `span`, are mostly far under it. A density that is a power
 * near 0 does not count: it has the same share at every size, and the extrapolation knows of it.
 */
export function hasClaimsFarUnder(law: Law, span: number): boolean {
  const under = Array.from(
    { length: SIZES_TRIED },
    (_, k) => law.survival(0) - law.survival(span / SIZE_RATIO ** k),
  );
  const shares = under.slice(1).map((mass, k) => (mass > FEW_CLAIMS ? mass / under[k] : 0));
  return Math.max(...shares) > Math.max(0.5, Math.min(0.999, 1.1 * shares[shares.length - 1]));
}

/** With fewer claims, the chance of none alone keeps the characteristic function from dying out. */
const FEWEST_SMOOTH = 25;
const STEPS_IN_A_DOUBLING = 4;

/** The frequency beyond which the total's characteristic function stays under `negligible`, if it is under `most`. */
export function bandOf(total: Total, cutoff: Cutoff, negligible: number, most: number): number | undefined {
  if (expectedClaims(total) < FEWEST_SMOOTH) return undefined;
  const slabsOf = (law: ClaimLaw): Parameters<typeof leastDamping>[0] =>
    (law.atomicMass < 1 && cutOff(law, cutoff).continuous?.slabs) || [];
  // A generating function has no negative terms, so it is largest at the size of its argument.
  const diesOut = (frequency: number): boolean =>
    logOfTotal(total, (law) => -leastDamping(slabsOf(law), frequency)) <= Math.log(negligible);
  if (!diesOut(most)) return undefined;
  let frequency = most;
  for (let ratio = 2 ** 8; ratio >= 2 ** (1 / STEPS_IN_A_DOUBLING); ratio = Math.sqrt(ratio))
    while (diesOut(frequency / ratio)) frequency /= ratio;
  return frequency;
}

/** The chance that some claims come, and that each of them is 0 or of a kind whose share `shareOf` gives. */
function chanceOfOnly(total: Total, shareOf: (law: ClaimLaw) => number): number {
  const [only, none] = [shareOf, () => 0].map((share) =>
    Math.exp(logOfTotal(total, (law) => share(law) - law.survival(0))),
  );
  return Math.max(0, only - none);
}

/** The chance that the total is above 0 and on one of its atoms. */
export function chanceOfAtom(total: Total, reach: number): number {
  return chanceOfOnly(total, (law) => sum(atomsOf(law, reach).map(({ mass }) => mass)));
}

/** So many different sizes do not fall into step by chance, but only where they were rounded. */
const SCATTERED = 30;
/** A grid sees steps that are more than so many times as far apart as it blurs them. */
const RESOLVED = 8;
/** A unit under this share of the amounts leaves no step that matters. */
const FINEST_UNIT = 1e-9;

/**
 * Steps of a total that are finer than a grid blurs them are missed by all coarser grids alike. This gives, for each span,
 * a length that bounds them once it is multiplied by the slope. `holdsAtoms` says that all atoms lie on the grid.
 */
export function hiddenSteps(total: Total, reach: number, holdsAtoms: boolean): (span: number) => number {
  const laws = lawsOf([total]);
  const sizes = atomSizes(laws, reach);
  const peaks = laws.flatMap((law) => narrowPeaksOf(law)).filter(({ low }) => low < reach);
  const atomicShare = (law: ClaimLaw): number => sum(atomsOf(law, reach).map(({ mass }) => mass));
  const stairs = holdsAtoms || sizes.length === 0 ? [] : stairsOf(total, sizes, reach);
  return (span) => {
    const blur = span * Math.sqrt(1 + claimsAboveZero(total));
    const ofAtoms = stairs.map(({ step, least = step, chance }) =>
      least < RESOLVED * blur ? chance * Math.min(step, blur) : 0,
    );
    // The span must come down to the width of a peak before the peak blurs more than the grid does.
    const sharp = peaks.filter(({ low, high }) => high - low < span);
    const inPeaks = (law: ClaimLaw): number =>
      sum(
        sharp.map(
          ({ low, high }) => law.survival(low - 3 * (high - low)) - law.survival(high + 3 * (high - low)),
        ),
      );
    const ofPeaks =
      sharp.length > 0
        ? chanceOfOnly(total, (law) => Math.min(law.survival(0), atomicShare(law) + inPeaks(law)))
        : 0;
    return Math.max(ofPeaks * blur, ...ofAtoms);
  };
}

/** With this chance, a total lies on steps that are no further apart than `step`, and no nearer than `least`. */
interface Stairs {
  readonly step: number;
  readonly least?: number;
  readonly chance: number;
}

function stairsOf(total: Total, sizes: readonly number[], reach: number): Stairs[] {
  const [unit, chance] = [commonUnit(sizes, FINEST_UNIT * reach), chanceOfAtom(total, reach)];
  // A few sizes may be nearly in step, and then their sums crowd together.
  if (sizes.length < SCATTERED) return [{ step: Infinity, least: unit ?? 0, chance }];
  const rounded = gapsBetween(sizes.map((value) => ({ value, mass: 0 }))).commonest.map((step) => ({
    step,
    chance: chanceOfOnly(total, (law) =>
      Math.max(
        0,
        sum(atomsOf(law, reach).map(({ value, mass }) => mass * Math.cos((2 * Math.PI * value) / step))),
      ),
    ),
  }));
  return [{ step: unit ?? FINEST_UNIT * reach, chance }, ...rounded];
}
