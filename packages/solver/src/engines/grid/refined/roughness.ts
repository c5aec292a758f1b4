import type { ClaimLaw } from "../../../laws/claim-law";
import type { Atom } from "../../../laws/distributions/law";
import { arrivalChainOf } from "../../../process/arrival-chain";
import { streamBreaks } from "../../../process/claim-stream";
import { longestHorizon, type RuinProblem } from "../../../process/ruin-problem";

/** Where a law is not smooth. */
export interface Roughness {
  readonly hasAtoms: boolean;
  /** The atoms above 0 and the kinks. */
  readonly breaks: readonly number[];
  /** Above 0. Infinity where there is none. */
  readonly lowestKink: number;
  readonly originPowers: readonly number[];
  /** Whether the breaks move with time, or are too many for any grid to fit. */
  readonly isUnfittable: boolean;
  /** The heaviest atom above 0 that stays where it is, with the least mass that it has in a single claim. */
  readonly mainAtom?: Atom;
}

const MOST_ATOMS_FITTED = 10_000;

/** The law itself, or where it varies, its laws at two times in each period over which it changes steadily. */
export function lawsOverTime(problem: RuinProblem, law: ClaimLaw): ClaimLaw[] {
  const { at } = law;
  if (!at) return [law];
  const horizon = longestHorizon(problem);
  const times = [0, ...streamBreaks(problem.process, horizon), horizon];
  return times
    .slice(1)
    .flatMap((end, k) => [0.3, 0.7].map((share) => at(times[k] + share * (end - times[k]))));
}

export function roughnessOf(problem: RuinProblem, law: ClaimLaw, limit: number): Roughness {
  const chain = arrivalChainOf(problem.process);
  let isCrowded = false;
  const laws = lawsOverTime(problem, law);
  const shapes = laws.map((during) => {
    const all = during.atoms(limit);
    isCrowded ||= all.length > MOST_ATOMS_FITTED;
    const atoms = all.slice(0, MOST_ATOMS_FITTED).flatMap(({ value }) => (value > 0 ? [value] : []));
    const parts = chain ? chain.branches(during).map((branch) => branch.law) : [during];
    const kinks = parts.flatMap((part) => part.kinks);
    return {
      hasAtoms: atoms.length > 0,
      breaks: [...atoms, ...kinks.filter((kink) => kink <= limit)],
      lowestKink: Math.min(...kinks.filter((kink) => kink > 0)),
      originPowers: parts[0].originPowers,
    };
  });
  return {
    hasAtoms: shapes.some(({ hasAtoms }) => hasAtoms),
    breaks: shapes.flatMap(({ breaks }) => breaks),
    lowestKink: Math.min(...shapes.map(({ lowestKink }) => lowestKink)),
    originPowers: shapes[0].originPowers,
    isUnfittable:
      isCrowded || shapes.slice(1).some((shape) => JSON.stringify(shape) !== JSON.stringify(shapes[0])),
    mainAtom: mainAtomOf(laws, limit),
  };
}

function mainAtomOf(laws: readonly ClaimLaw[], limit: number): Atom | undefined {
  const heaviest = laws.map(({ marginal }) =>
    marginal
      .atoms(limit)
      .reduce((best, atom) => (atom.value > 0 && atom.mass > best.mass ? atom : best), { value: 0, mass: 0 }),
  );
  const [{ value }] = heaviest;
  const stays = value > 0 && heaviest.every((atom) => atom.value === value);
  return stays ? { value, mass: Math.min(...heaviest.map(({ mass }) => mass)) } : undefined;
}
