import { justUnder } from "../../../laws/claim-law";
import { lawOf, type Distribution } from "../../../laws/distributions";
import { exceeds } from "../../../process/net-profit";
import { addWeighted, zeros, type Values } from "../../average/nodes";
import type { Averager } from "../../average/tolerance";
import { isAlwaysCovered, type Earnings } from "../risk";
import { sizesOf, type Sizes } from "../sizes";
import type { Given } from "./given";
import { overLine } from "./line";

/** Each atom has a term of its own, up to so many. Beyond that they pass for a continuous law. */
const MOST_ATOMS = 2000;
const TAIL_SHARE = 0.02;

/** Averages over the size that a claim shares with the given chance. From some size on, there is no net profit. */
export function overSharedSize(
  claims: Distribution,
  chance: number,
  earnings: Earnings,
  given: Given,
): Averager {
  const marginal = lawOf(claims);
  const claimsAt = (size: number): Sizes => {
    const shared = { kind: "constant", x: size } as const;
    const mixed = { kind: "mixture", weights: [chance, 1 - chance], parts: [shared, claims] } as const;
    return sizesOf(lawOf(chance === 1 ? shared : mixed));
  };
  const ownMean = chance === 1 ? 0 : (1 - chance) * marginal.mean;
  const breakEven = (earnings.perClaim - ownMean) / chance;
  const tieIsSafe = breakEven >= 0 && breakEven < Infinity && isAlwaysCovered(claimsAt(breakEven), earnings);
  const tie = ((tieIsSafe ? 1e-13 : -1e-13) * earnings.perClaim) / chance;
  const largestSafe = breakEven === Infinity ? Infinity : breakEven + tie;
  const isLost = !tieIsSafe && !exceeds(earnings.perClaim, ownMean);
  const floor = isLost ? 1 : marginal.survival(largestSafe);

  return function* (tolerances) {
    const total = zeros(tolerances.length);
    addWeighted(total, given.ruined, floor);
    const at = (size: number, share: number): Values =>
      given.solve(
        size,
        tolerances.map((tolerance) => share * tolerance),
        () => claimsAt(size),
      );
    if (floor === 1 || given.isFlat) return yield total;

    const negligible = TAIL_SHARE * tolerances.reduce((a, b) => Math.min(a, b));
    const largest =
      floor > 0 || marginal.tail.kind === "bounded" ? largestSafe : marginal.upperQuantile(negligible);
    const atoms = marginal.atoms(largest);
    const isSum = marginal.atomicMass === 1 && atoms.length <= MOST_ATOMS;
    const depthOf = (size: number): number => (size < 0 ? 0 : -Math.log(marginal.survival(size)));
    const deepest = isSum ? depthOf(largest) : Math.min(depthOf(largest), -Math.log(negligible));
    if (deepest < depthOf(largestSafe)) total.errors.fill(Math.exp(-deepest));
    if (isSum) {
      for (const { value, mass } of atoms) addWeighted(total, at(value, 0.5), mass);
      return yield total;
    }

    // The variable is -log P(X > size), which is exponential whatever the law.
    const sizes = atoms.length <= MOST_ATOMS ? atoms.flatMap(({ value }) => [justUnder(value), value]) : [];
    const safe = overLine(
      {
        from: 0,
        to: deepest,
        edges: [depthOf(largestSafe)],
        jumps: [...sizes, ...marginal.kinks].map(depthOf),
        density: (depth) => Math.exp(-depth),
        mass: (from, to) => -Math.exp(-from) * Math.expm1(from - to),
        valuesAt: (depth, share) => at(marginal.upperQuantile(Math.exp(-depth)), share),
      },
      tolerances.map((tolerance) => 0.9 * tolerance),
    );
    addWeighted(total, safe, 1);
    yield { ...total, exact: false };
  };
}
