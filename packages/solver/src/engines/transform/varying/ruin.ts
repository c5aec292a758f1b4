// The probabilities of a book with a premium: those that a bound settles, and a pass for each tilt that the rest need.
import type { ClaimLaw } from "../../../laws/claim-law";
import { byGroup } from "../../../numerics/by-group";
import type { Integral } from "../../../numerics/quadrature";
import { largestCapital, longestHorizon, type Cell, type RuinProblem } from "../../../process/ruin-problem";
import { NEGLIGIBLE, UNDER_CEILING } from "..";
import { errorsIn, INVERSION_SHARE } from "../tile";
import { UNKNOWN } from "../tiles";
import { Bounds, lowestOf } from "./bounds";
import { outlineOf } from "./outline";
import type { Period } from "./periods";
import { refine, type PaidTarget } from "./refine";
import { bookOf } from "./setup";

/** Rounding leaves a pass no digits of a probability that would need more of the `NEGLIGIBLE` chances than these. */
const DEPTHS = 2;
/** Without a tilt, rounding leaves about this error. */
export const NOISE = 1e-13;
/** Most values are over this share of their ceiling. A cell shares the tilt of another where that loses no more. */
const USUAL_SHARE = 1e-3;

interface Plan {
  readonly cell: Cell;
  readonly target: PaidTarget;
  readonly ceiling: number;
  /** The decay by which its line is tilted, or what stands in for a pass. */
  readonly route: number | "deeper" | "settled";
  /** What the bounds alone say. */
  readonly bounded: Integral;
}

export function ruinOver(
  problem: RuinProblem,
  periods: readonly Period[],
  law: ClaimLaw,
  depth: number = 0,
): Integral[] {
  const negligible = NEGLIGIBLE[depth];
  const book = bookOf(problem, periods, law, negligible);
  const whole = outlineOf(book, longestHorizon(problem));
  if (!whole) return problem.cells.map(() => (book.isFree ? { value: 0, error: 2 * negligible } : UNKNOWN));
  const bounds = new Bounds(book, whole, largestCapital(problem.cells));
  const decays: number[] = [];
  const plans = problem.cells.map((cell) => planFor(problem, cell, bounds, depth, decays));
  const solve = (group: readonly Plan[]): Integral[] => {
    const [{ route }] = group;
    const part = { ...problem, cells: group.map(({ cell }) => cell) };
    if (route === "deeper") return ruinOver(part, periods, law, depth + 1);
    const outline =
      longestHorizon(part) < longestHorizon(problem) ? outlineOf(book, longestHorizon(part)) : whole;
    const found =
      route === "settled" || !outline
        ? []
        : refine(book, outline, {
            targets: group.map(({ target }) => target),
            payments: ["one"],
            bounds,
            decay: route,
            rarity: -Math.log(group.reduce((least, { ceiling }) => Math.min(least, ceiling), 1)),
            deadline: problem.deadline,
          });
    return group.map(({ bounded }, i) => {
      const { value, error } = found[i]?.error < bounded.error ? found[i] : bounded;
      return { value, error: error + 2 * negligible };
    });
  };
  return byGroup(plans, ({ route }) => route, solve);
}

/** `decays` are the tilts in use, and gains any that the cell needs. */
function planFor(problem: RuinProblem, cell: Cell, bounds: Bounds, depth: number, decays: number[]): Plan {
  const { allowed, desired } = errorsIn(problem, cell, INVERSION_SHARE);
  const ceilings = bounds.ceilings(cell);
  const { decay, ceiling } = lowestOf(ceilings);
  const survival = bounds.mostSurvival(cell);
  const plan = {
    cell,
    ceiling,
    target: {
      ...cell,
      payment: 0,
      unit: 1,
      allowed: (ruin: number) => Math.min(allowed(ruin), Math.max(desired(ruin), UNDER_CEILING * ceiling)),
    },
    bounded: survival < ceiling ? { value: 1, error: survival } : { value: 0, error: ceiling },
  };
  if (survival < allowed(1) / 100 || ceiling + 2 * NEGLIGIBLE[depth] < desired(0) / 2)
    return { ...plan, route: "settled" };
  if (UNDER_CEILING * ceiling < NEGLIGIBLE[depth])
    return { ...plan, route: depth + 1 < DEPTHS ? "deeper" : "settled" };
  if (ceiling > USUAL_SHARE || desired(USUAL_SHARE * ceiling) > NOISE) return { ...plan, route: 0 };
  const shared = ceilings.find(
    (other) => decays.includes(other.decay) && USUAL_SHARE * other.ceiling <= ceiling,
  );
  if (!shared) decays.push(decay);
  return { ...plan, route: shared?.decay ?? decay };
}
