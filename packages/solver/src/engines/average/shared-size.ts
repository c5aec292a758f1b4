// The average over the size that claims share, under `comonotonic` and `common_shock`. It is a sum over the atoms, or
// else an integral over the depth -log P(X > size), which is a standard exponential variable whatever the law.
import { justUnder } from "../../laws/claim-law";
import { lawOf, type Distribution, type Law } from "../../laws/distributions";
import { integrateInPanels, toleranceShares, type Integrand, type Step } from "./kronrod";
import { firstCuts } from "./line";
import { addWeighted, zeros, type Goal, type Values } from "./values";

/** The law of a claim that has the shared `size` with the given chance, and otherwise one of its own. */
export function lawGivenSize(claims: Distribution, chance: number, size: number): Law {
  const shared = { kind: "constant", x: size } as const;
  if (chance === 1) return lawOf(shared);
  return lawOf({ kind: "mixture", weights: [chance, 1 - chance], parts: [shared, claims] });
}

/** The answer at each shared size. */
export interface SizeIntegrand {
  /** `share` is the part of its tolerance that the value may be off by. A node of a rule has its `weight` too. */
  valuesAt(size: number, share: number, weight?: number): Values;
  /** Where all the sizes over one have the same answer. */
  readonly alike?: { readonly over: number; values(): Values };
  /** Whether each atom up to this size is to have a term of its own. If not, they pass for a continuous law. */
  hasFewAtoms(largest: number): boolean;
  /** The size at which the net profit ends, and the answer has a kink. */
  readonly breakEven?: number;
  /** The sizes at which the answer jumps. */
  readonly jumps?: readonly number[];
  /** Where the answer is a staircase: its steps, by their sizes, and whether they are true jumps. */
  staircase?(): { steps: readonly Step[]; stepsJump: boolean };
}

/** A finite sum of exact terms should be exact, whatever was asked for, so it leaves out less than rounding does. */
const ROUNDING_TAIL = 2e-18;

/** Yields better and better averages. */
export function* integralOverSize(marginal: Law, f: SizeIntegrand, goal: Goal): Generator<Values> {
  const { tolerances, tailBound } = goal;
  const isDiscrete = marginal.atomicMass === 1;
  const negligible = isDiscrete && tailBound > 0 ? Math.min(goal.negligible, ROUNDING_TAIL) : goal.negligible;
  const depthOf = (size: number): number => (size < 0 ? 0 : -Math.log(marginal.survival(size)));
  const alikeOver = f.alike?.over ?? Infinity;
  if (f.alike && depthOf(alikeOver) === 0) return yield f.alike.values();

  const largest =
    depthOf(alikeOver) <= -Math.log(negligible) ? alikeOver : marginal.upperQuantile(negligible);
  const hasFewAtoms = f.hasFewAtoms(largest);
  const atoms = hasFewAtoms ? marginal.atoms(largest) : [];
  const isSum = isDiscrete && hasFewAtoms;
  const deepest = isSum ? depthOf(largest) : Math.min(depthOf(alikeOver), -Math.log(negligible));
  // The sizes beyond `deepest`: either all alike, or negligible and taken to be like the largest that is kept.
  const tail = zeros(tolerances.length);
  if (deepest < depthOf(alikeOver)) {
    addWeighted(tail, f.valuesAt(largest, 1), Math.exp(-deepest));
    tail.errors.forEach((error, i) => (tail.errors[i] = error + tailBound * Math.exp(-deepest)));
  } else if (f.alike) addWeighted(tail, f.alike.values(), Math.exp(-deepest));

  if (isSum) {
    const shares = toleranceShares(atoms.map(({ mass }) => mass));
    atoms.forEach(({ value, mass }, k) => mass > 0 && addWeighted(tail, f.valuesAt(value, shares[k]), mass));
    return yield tail;
  }

  const { steps, stepsJump } = f.staircase?.() ?? {};
  const integrand: Integrand = {
    valuesAt: (depth, share, weight) => {
      const size = marginal.upperQuantile(Math.exp(-depth));
      // All the nodes on an atom share one answer.
      return f.valuesAt(size, share, weight + marginal.survival(justUnder(size)) - marginal.survival(size));
    },
    density: (depth) => Math.exp(-depth),
    mass: (from, to) => -Math.exp(-from) * Math.expm1(from - to),
    steps: steps?.map(({ at, height }) => ({ at: depthOf(at), height })).sort((a, b) => a.at - b.at),
    stepsJump,
  };
  const atAtoms = atoms.flatMap(({ value }) => [justUnder(value), value]);
  const jumps = [...atAtoms, ...(isDiscrete ? [] : marginal.kinks), ...(f.jumps ?? [])].map(depthOf);
  const cuts = f.breakEven === undefined ? [] : firstCuts(deepest, [depthOf(f.breakEven)], jumps);
  // The steps of a staircase could hide in wide panels.
  if (steps && !isDiscrete) for (let cut = 0.25; cut < deepest; cut += Math.min(cut, 4)) cuts.push(cut);
  for (const total of integrateInPanels(integrand, { from: 0, to: deepest, cuts, jumps }, tolerances)) {
    addWeighted(total, tail, 1);
    yield total;
  }
}
