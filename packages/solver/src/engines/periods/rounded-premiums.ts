// Claims on a lattice, whose reinstatement premiums are not. Ruin is then a staircase, which no grid follows closely. But it
// can only rise with a premium. So it lies between the exact answers for premiums that are rounded down and up to a finer
// lattice, and is known exactly once no step lies between the two.
import { accuracyFor, allowedError } from "../../answers/accuracy";
import { weakestKind, type Estimate } from "../../answers/answer";
import { commonUnit } from "../../numerics/common-unit";
import { OUT_OF_TIME } from "../../numerics/deadline";
import { sum } from "../../numerics/lists";
import { withoutReinstatementPremiums, type Cover } from "../../process/covers";
import { largestCapital, longestHorizon, type Cell, type RuinProblem } from "../../process/ruin-problem";
import { chainsOf } from "./chain";
import type { Plan } from "./covers/outgo";
import { programmeOf, type Programme } from "./covers/programme";
import { NEGLIGIBLE, orReason, solveByPeriods, toleranceIn } from "./index";
import type { Layout } from "./layout";
import { bookOf, extentOf, floorsOf, latticeOf, targetsOf } from "./setup";
import { MOST_CELLS } from "./tail";

/** The unit is cut into at most so many parts at first, and then into so many times more in each round. */
const [FIRST_PARTS, GROWTH] = [16, 3];
const BETWEEN_STEPS = "The reinstatement premiums could not be put on a lattice that is fine enough.";

/** The lattice for the most funds that any of the cells has, if there is one. */
function latticeFor(problem: RuinProblem): Layout | undefined {
  const cell = {
    capital: largestCapital(problem.cells),
    horizon: longestHorizon(problem),
    event: "ruin",
  } as const;
  const found = orReason(() => {
    const book = bookOf(problem, { tolerance: toleranceIn(problem) }, NEGLIGIBLE);
    const [chain] = chainsOf(targetsOf(book, [cell]));
    return { lattice: latticeOf(book, chain, extentOf(book, chain, floorsOf(book, chain))) };
  });
  return typeof found === "string" ? undefined : found.lattice;
}

function cededUnitsIn({ ceded, inner }: Plan): [line: number, unit: number][] {
  return [
    ...[...ceded].map(([line, { unit }]): [number, number] => [line, unit]),
    ...inner.flatMap(cededUnitsIn),
  ];
}

/** For each cover, how many units of the lattice its premiums move by, for an initial premium of 1. Undefined if by no one step. */
function stepsOf({ process }: RuinProblem, { span, plan }: Layout): (number | undefined)[] {
  const [{ lines }, units] = [programmeOf(process) as Programme, new Map(cededUnitsIn(plan as Plan))];
  return (process.covers ?? []).map(({ lines: [line], initialPremiums }) => {
    const rates = (initialPremiums && lines[line].layer?.reinstated.map(({ rate }) => rate)) || [];
    const rate = commonUnit(rates, Math.max(...rates) / FINEST_SHARE);
    // Without its premiums a layer may be a plain one, whose claims have the lattice's own unit.
    return rate && (rate * (units.get(line) ?? span)) / span;
  });
}

/** Premiums that are listed in whole percents have a common unit this fine. */
const FINEST_SHARE = 1000;

/** The covers with their steps rounded to the number of parts, up to the `most`, that moves them least. */
function rounded(
  covers: readonly Cover[],
  steps: readonly (number | undefined)[],
  most: number,
  round: (x: number) => number,
): Cover[] {
  const all = covers.flatMap(({ initialPremiums = [] }, i) =>
    initialPremiums.map((one) => one * (steps[i] ?? 0)),
  );
  const missFor = (parts: number): number =>
    sum(all.map((step) => Math.abs(round(step * parts) / parts - step)));
  let best = 1;
  for (let parts = 2; parts <= most; parts++) if (missFor(parts) < missFor(best)) best = parts;
  return covers.map((cover, i) => {
    const step = steps[i];
    if (!step) return cover;
    return {
      ...cover,
      initialPremiums: cover.initialPremiums?.map((one) => round(one * step * best) / (step * best)),
    };
  });
}

/** Up to a finite horizon. Undefined unless only the premiums keep the problem off a lattice, and a finer one holds them. */
export function solveByRounding(problem: RuinProblem): Estimate[] | undefined {
  const { process, cells, deadline } = problem;
  const { covers } = process;
  if (!covers?.some(({ initialPremiums }) => initialPremiums)) return undefined;
  const under = (own: typeof process.covers, asked: readonly Cell[]): RuinProblem => ({
    ...problem,
    process: { ...process, covers: own },
    cells: asked,
  });
  const lattice = latticeFor(under(withoutReinstatementPremiums(covers), cells));
  if (!lattice || latticeFor(problem)) return undefined;
  const steps = stepsOf(problem, lattice);
  const found = new Map<Cell, Estimate>();
  for (let [most, open] = [FIRST_PARTS, cells]; open.length > 0 && Date.now() < deadline; most *= GROWTH) {
    const sides = [Math.floor, Math.ceil].map((round) => under(rounded(covers, steps, most, round), open));
    if (most > MOST_CELLS || !sides.every(latticeFor)) break;
    const [lower, upper] = sides.map(solveByPeriods);
    open.forEach((cell, i) => {
      const estimate = between(problem, cell, lower[i], upper[i]);
      if (estimate) found.set(cell, estimate);
    });
    open = open.filter((cell) => !found.get(cell)?.converged);
  }
  if (found.size < cells.length) return undefined;
  const notes = [Date.now() < deadline ? BETWEEN_STEPS : OUT_OF_TIME];
  return cells
    .map((cell) => found.get(cell) as Estimate)
    .map((one) => (one.converged ? one : { ...one, notes }));
}

function between(
  { accuracy }: RuinProblem,
  cell: Cell,
  one: Estimate,
  other: Estimate,
): Estimate | undefined {
  if (one.value === null || other.value === null || one.error === null || other.error === null)
    return undefined;
  const value = (one.value + other.value) / 2;
  const error = Math.abs(one.value - other.value) / 2 + Math.max(one.error, other.error);
  const errorKind = weakestKind([error > 0 ? "bound" : "exact", one.errorKind, other.errorKind]);
  return {
    value,
    error,
    errorKind,
    converged: error <= allowedError(accuracyFor(accuracy, cell), value),
    notes: [],
  };
}
