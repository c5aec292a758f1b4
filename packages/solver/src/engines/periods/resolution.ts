// How fine the quadratures over hidden factors and over time have to be. Each is refined on one coarse grid until the
// answer stands still, and what it last moved by counts as its error on every grid. Where the claims' breaks move, every
// grid tests the rule over time anew.
import { associationOf, hiddenFactorOf } from "../../laws/dependence";
import { checkPace } from "../hand-over";
import { linesOf, steadyClaims } from "../../process/claim-stream";
import { givesBackMarginal } from "../average/marginal";
import { entryOf, type Target } from "./chain";
import { gridOf, solveOnGrid, type Grid, type Setup, type Solved, type Totals } from "./grid";
import { COARSEST, type Book } from "./setup";
import type { Profile } from "./tail";

/** The totals that one grid is to take. */
export interface Ruled {
  readonly totals: Totals;
  /** What the quadratures may cost each target. */
  readonly errors: readonly number[];
  /** The grid's solution, if it was needed to choose them. */
  readonly solved?: Solved;
}

export interface Resolved {
  /** Whether there was any quadrature. */
  readonly hasRules: boolean;
  /** Whether each has settled, on the last grid that tested it. */
  isSettled(): boolean;
  /** To be called for finer and finer grids. */
  on(grid: Grid): Ruled;
}

type Rule = keyof typeof COARSEST;

/** The finest levels: about 7,000 values of a factor, and 48 times between two breaks. */
const FINEST = { factor: 10, time: 4 };
/** Half a level still about squares the error of a factor's rule, and several factors multiply their nodes. */
const STEP = { factor: 0.5, time: 1 };
/** The share of the allowed error for each rule. The refiner magnifies it up to three times. */
const RULE_SHARE = 1 / 16;
/** The finer rule is far the better, so twice their difference covers the error of the coarser. */
const MARGIN = 2;
/** The grids that follow take so many times as long as the coarsest. */
const GRIDS_TO_COME = 16;
/** Two rules may agree at one amount by chance, so they are compared from this share of the window under it upward. */
const NEIGHBOURHOOD = 1 / 16;

export function resolve(
  book: Book,
  setup: Setup,
  allowed: (target: Target, value: number) => number,
): Resolved {
  const lines = linesOf(book.problem.process);
  const factors = lines.flatMap(({ dependence }) => hiddenFactorOf(dependence) ?? []);
  const rules: Rule[] = [
    ...(lines.every(steadyClaims) ? [] : (["time"] as const)),
    ...(factors.length > 0 ? (["factor"] as const) : []),
  ];
  const { targets } = setup.chain;
  const none = targets.map(() => 0);
  let levels = COARSEST;
  if (rules.length === 0)
    return {
      hasRules: false,
      isSettled: () => true,
      on: () => ({ totals: book.totalsAt(levels), errors: none }),
    };

  const [start, { negligible }] = [Date.now(), book.totalsAt(levels)];
  const [errors, isSettled] = [
    { time: none, factor: none },
    { time: true, factor: true },
  ];
  const isSound = (): boolean =>
    factors.every((factor) => givesBackMarginal(factor, factor.rule(levels.factor, negligible), negligible));

  /** Raises the level of one rule, from the solution at the present levels to that at the new ones. */
  function settle(rule: Rule, grid: Grid, present: Solved, gridsToCome: number): Solved {
    for (let solved = present; ;) {
      const isFinest = levels[rule] === FINEST[rule];
      const other = { ...levels, [rule]: levels[rule] + (isFinest ? -1 : 1) * STEP[rule] };
      const before = Date.now();
      const rival = solveOnGrid(setup, grid, book.totalsAt(other));
      const changes = targets.map((target) => changeAt(target, setup, grid, solved, rival));
      const standsStill =
        changes.every(({ change, value }, i) => MARGIN * change <= RULE_SHARE * allowed(targets[i], value)) &&
        (rule === "time" || isSound());
      if (!standsStill && !isFinest) [levels, solved] = [other, rival];
      if (standsStill || levels[rule] === FINEST[rule]) {
        errors[rule] = changes.map(({ change }) => MARGIN * change);
        isSettled[rule] = standsStill;
        return solved;
      }
      checkPace(book.problem, Date.now() - start, gridsToCome * (Date.now() - before));
    }
  }

  // The closer the claims are tied, the narrower is their law given the factor, which a coarse grid would blur.
  const tau = Math.max(...lines.map(({ dependence }) => (dependence ? associationOf(dependence).tau : 0)));
  const isBlurred = !setup.layout.isLattice && setup.layout.band === undefined;
  const coarse = gridOf(
    setup,
    isBlurred ? Math.min(16, 2 ** Math.ceil(Math.log2(Math.max(1, 0.5 / (1 - tau))))) : 1,
  );
  const solved = rules.reduce(
    (present, rule) => settle(rule, coarse, present, setup.layout.isLattice ? 2 : GRIDS_TO_COME),
    solveOnGrid(setup, coarse, book.totalsAt(levels)),
  );
  const ofTails =
    (4 * factors.length * negligible + solved.leftOut) * (setup.measure ? largestOf(solved) : 1);
  return {
    hasRules: true,
    isSettled: () => isSettled.time && isSettled.factor,
    on(grid) {
      const isTested = setup.layout.breaksMove && grid.circle.span < coarse.circle.span;
      const own = isTested
        ? settle("time", grid, solveOnGrid(setup, grid, book.totalsAt(levels)), 2)
        : undefined;
      return {
        totals: book.totalsAt(levels),
        errors: targets.map((_, i) => errors.time[i] + errors.factor[i] + ofTails),
        solved: own,
      };
    },
  };
}

function largestOf({ profiles }: Solved): number {
  return Math.max(
    ...[...profiles.values()].map(({ values }) => values.reduce((most, value) => Math.max(most, value), 0)),
  );
}

/** Where the values are larger than the target's, their changes are scaled down to it. */
function changeAt(
  target: Target,
  { chain }: Setup,
  grid: Grid,
  coarser: Solved,
  finer: Solved,
): { change: number; value: number } {
  const [before, after] = [coarser, finer].map(
    ({ profiles }) => profiles.get(entryOf(chain, target)) as Profile,
  );
  const { span, first, tilt } = grid.windowOf(target.periods[0]);
  const { length } = after.values;
  const place = Math.max(0, Math.min(length - 1, Math.floor(target.funds / span) - first));
  const own = Math.abs(after.values[place]);
  let change = 0;
  for (let j = Math.max(0, place - Math.ceil(NEIGHBOURHOOD * length)); j < length; j++) {
    const share = Math.min(1, own / Math.abs(after.values[j]) || 1);
    change = Math.max(change, share * Math.abs(after.values[j] - before.values[j]));
  }
  const scale = Math.exp(-tilt * span * place);
  // What rounding alone can do is counted with the grids.
  return { change: scale * Math.max(0, change - Math.min(before.noise, after.noise)), value: scale * own };
}
