// Each line's part in the tail of the total S. With S(i) the line's own total, E[S(i); S > x] is the tail of a measure
// whose transform is the product of the other lines' with minus the derivative of its own.
import { exactEstimate, noValue, roughAmount, type Estimate } from "../../answers/answer";
import { asWholeNumber } from "../../numerics/common-unit";
import { sum } from "../../numerics/lists";
import { refine, type GridValue } from "../../numerics/refinement";
import { findRoot } from "../../numerics/roots";
import type { RuinProblem } from "../../process/ruin-problem";
import { GridTooLarge, passOrReason } from "../grid/limits";
import { chainsOf } from "./chain";
import { outgoOf, type Outgo, type Plan } from "./covers/outgo";
import { linesUnder, programmeOf, type Programme } from "./covers/programme";
import { contextOf, gridOf, inversionOf, type Setup, type Totals } from "./grid";
import { NEGLIGIBLE, orReason, solveByPeriods } from "./index";
import { claimSpan } from "./layout";
import { NO_CHOICE } from "./mixture";
import { MEAN_ROUNDING } from "./pass";
import { readAt, type Reading, type Side } from "./read-out";
import { resolve } from "./resolution";
import { bookOf, COARSEST, extentOf, floorsOf, setupsFor, targetsOf, type Book } from "./setup";
import { productOf, spectrumOfMixture, type Circle } from "./spectrum";
import { tailOf, type Profile, type Window } from "./tail";
import { expectedClaims, logOfTotal, meanOf, type Total } from "./total";

export interface Split {
  /** That of the tail. */
  readonly chance: number;
  /** Places among the lines. */
  readonly groups: readonly (readonly number[])[];
  /** The error allowed in a part, as a share of it. */
  readonly share: number;
}

/** For a problem without premium, whose one cell gives the horizon. */
export function partsByPeriods(problem: RuinProblem, split: Split): Estimate[] {
  const units = problem.process.covers ? unitsOf(programmeOf(problem.process) as Programme) : [];
  const groups = split.groups.filter((group) =>
    units.every((unit) => unit.every((line) => group.includes(line) === group.includes(unit[0]))),
  );
  const parts = groups.length > 0 ? orReason(() => splitTail(problem, { ...split, groups })) : [];
  return split.groups.map((group) =>
    typeof parts === "string" ? noValue(parts) : (parts[groups.indexOf(group)] ?? noValue(SHARED)),
  );
}

export const BY_ORDER = "what a shared stop loss leaves of each line depends on the order of the claims";
const SHARED = `The total does not tell it, because ${BY_ORDER}.`;

/** The lines of each independent part of the total: first those under no stop loss, and then those under each. */
export function unitsOf({ company }: Programme): number[][] {
  return [...company.lines.map((line) => [line]), ...company.groups.map(linesUnder)];
}

/** A function for each of those, which gives its total on any circle. */
function unitTotals(setup: Setup, totals: Totals): ((on: Circle) => Outgo)[] {
  const [[period], { plan }] = [setup.chain.periods, setup.layout];
  const years = totals.yearsOf?.(period);
  if (!years || !plan)
    return totals.of(period).map(({ cases, mean }) => (on) => ({
      ...spectrumOfMixture(cases, on, setup.deadline),
      mean,
      noise: 0,
      meanNoise: 0,
    }));
  const cutDown = (lines: readonly number[], inner: Plan["inner"]): Plan => ({
    ...plan,
    group: { ...plan.group, lines },
    ceded: new Map([...plan.ceded].filter(([line]) => lines.includes(line))),
    inner,
  });
  return [
    ...plan.group.lines.map((line) => cutDown([line], [])),
    ...plan.inner.map((one) => cutDown([], [one])),
  ].map((own) => (on) => outgoOf(years, own, on, contextOf(setup, years, on, NO_CHOICE)));
}

/** A line's part may be a hundredth of the total's. */
const SMALL_LINE = 1e-2;

function splitTail(problem: RuinProblem, { chance, groups, share }: Split): Estimate[] {
  const book = bookOf(problem, { tolerance: SMALL_LINE * share * chance, needsMean: true }, NEGLIGIBLE);
  const [period] = targetsOf(book, problem.cells)[0].periods;
  const years = book.totalsAt(COARSEST).yearsOf?.(period);
  const coarsest = years?.whole.gross ?? book.totalsAt(COARSEST).of(period);
  // Claims that are all 0 give the grid no scale.
  if (meanOf(coarsest) === 0) return groups.map(() => exactEstimate(0));
  const bracket = bracketOf(book, coarsest, chance);
  const [chain] = chainsOf(
    targetsOf(
      book,
      bracket.map((capital) => ({ ...problem.cells[0], capital })),
    ),
  );
  const floorOf = floorsOf(book, chain);
  const [setup] = setupsFor(book, chain, floorOf, extentOf(book, chain, floorOf));
  const resolved = resolve(book, setup, () => (share * chance) / 4);
  const units = years ? unitsOf(years.programme) : coarsest.map((_, line) => [line]);
  const placesIn = (group: readonly number[]): number[] =>
    [...units.keys()].filter((unit) => group.includes(units[unit][0]));
  const asked = [...new Set(groups.flatMap(placesIn))];
  const on = (factor: number): GridValue[] => {
    const { totals, errors } = resolved.on(gridOf(setup, factor));
    const parts = partsOn(setup, factor, totals, asked, chance, Math.max(...errors));
    return groups.map((group) => added(placesIn(group).map((unit) => parts[asked.indexOf(unit)])));
  };
  if (setup.layout.isLattice)
    return on(1).map(({ value, noise }) => ({
      ...exactEstimate(value, noise),
      errorKind: resolved.hasRules ? "estimate" : "exact",
    }));
  const goals = groups.map((_, place) => ({
    place,
    largest: Infinity,
    allowedError: (value: number) => share * value,
  }));
  return refine(setup.layout, goals, (factor, open) => {
    const values = passOrReason(() => on(factor));
    return typeof values === "string" ? values : { values: open.map(({ place }) => values[place]) };
  }).map(({ best, rough, stop = "" }) => {
    if (!best) return rough === undefined ? noValue(stop) : roughAmount(rough, stop);
    return {
      value: best.value,
      error: best.error,
      errorKind: "estimate",
      converged: best.converged,
      notes: best.converged ? [] : [stop],
    };
  });
}

/** The amounts tried are so far apart, and the chances at them need be no closer to the truth than the second. */
const [RATIO, ROUGHLY] = [1.5, 0.2];
const MOST_TRIES = 400;

/** Two amounts around the value at risk. */
function bracketOf({ problem }: Book, total: Total, chance: number): [number, number] {
  const isOver = (capital: number): boolean => {
    const cell = { ...problem.cells[0], capital, event: "ruin", tolerance: ROUGHLY * chance } as const;
    const [{ value, error, notes }] = solveByPeriods({ ...problem, cells: [cell], ruinWhen: "negative" });
    if (value === null) throw new GridTooLarge(notes[0]);
    return value + Math.min(error ?? 0, ROUGHLY * chance) <= chance;
  };
  let high = 4 * claimSpan([total], Infinity) * Math.max(1, expectedClaims(total));
  if (
    -Math.expm1(logOfTotal(total, (law) => -law.survival(0))) <= chance ||
    (problem.process.covers && isOver(0))
  )
    return [0, Math.min(high, 1e100)];
  let tries = 0;
  if (isOver(high)) while (tries++ < MOST_TRIES && isOver(high / RATIO)) high /= RATIO;
  else
    do high *= RATIO;
    while (tries++ < MOST_TRIES && !isOver(high));
  return [high / RATIO ** 2, high];
}

function added(parts: readonly GridValue[]): GridValue {
  const total = (of: (part: GridValue) => number | undefined): number =>
    sum(parts.map((part) => of(part) ?? 0));
  return {
    value: total(({ value }) => value),
    noise: total(({ noise }) => noise),
    ceiling: total(({ ceiling }) => ceiling),
    interpolationError: total(({ interpolationError }) => interpolationError),
    hiddenError: total(({ hiddenError }) => hiddenError),
  };
}

/** The derivative is a difference of fourth order, over this share of one over the largest amount. */
const NUDGE = 1e-2;
const DIFFERENCE = [
  [-2, -1 / 12],
  [-1, 8 / 12],
  [1, -8 / 12],
  [2, 1 / 12],
];
const DIFFERENCE_ERROR = NUDGE ** 4 / 15;
/** The numbers that may be held for all the lines: 128 MB. */
const MOST_HELD = 2 ** 23;

/** The part of each unit that is `asked`, on one grid. `ruleError` is that of the chance of a larger total. */
function partsOn(
  setup: Setup,
  factor: number,
  totals: Totals,
  asked: readonly number[],
  chance: number,
  ruleError: number,
): GridValue[] {
  const { circle, windowOf } = gridOf(setup, factor);
  const [[period], units] = [setup.chain.periods, unitTotals(setup, totals)];
  if (2 * circle.places.length * units.length > MOST_HELD)
    throw new GridTooLarge("The grid is too large for so many lines.");
  const window = windowOf(period);
  const about = inversionOf(totals.yearsOf?.(period).whole.gross ?? totals.of(period), window, setup);
  const own = units.map((totalOn) => totalOn(circle));
  const tail = tailOf(productOf(own), circle, window, about);
  const chanceError = ruleError + sum(own.map(({ noise }) => noise));
  const { amount, read } = valueAtRisk(tail, window, setup, chance);

  const nudge = NUDGE / ((window.first + window.cells) * window.span);
  const nudged = DIFFERENCE.map(([steps]) => gridOf(setup, factor, steps * nudge).circle);
  return asked.map((unit) => {
    const { logScale, values, mean, meanNoise } = own[unit];
    const slope = new Float64Array(values.length);
    nudged.forEach((on, k) => {
      const spectrum = units[unit](on);
      const weight = (DIFFERENCE[k][1] / nudge) * Math.exp(spectrum.logScale - logScale);
      for (let j = 0; j < slope.length; j++) slope[j] += weight * spectrum.values[j];
    });
    // The difference magnifies the rounding of the transform.
    const size = ((about.size + window.span) * 1.5) / (nudge * mean || 1);
    const measure = tailOf(productOf(own.with(unit, { ...own[unit], values: slope })), circle, window, {
      ...about,
      mass: mean,
      ceiling: mean,
      size,
    });
    const part = read(measure);
    const noise =
      part.noise + (DIFFERENCE_ERROR + MEAN_ROUNDING) * mean + meanNoise + 2 * amount * chanceError;
    return {
      value: part.value / chance,
      noise: noise / chance,
      ceiling: mean / chance,
      interpolationError: part.interpolationError / chance,
      hiddenError: (part.hiddenError ?? 0) / chance,
    };
  });
}

/** The value at risk, and how to read a measure's mass in the tail, with the right share of an atom there. */
function valueAtRisk(
  tail: Profile,
  window: Window,
  { layout }: Setup,
  chance: number,
): { amount: number; read(measure: Profile): GridValue } {
  const { span, first } = window;
  const cell = tail.values.findIndex((value) => value <= chance + (layout.isLattice ? tail.noise : 0));
  if (cell < 0) throw new GridTooLarge("The value at risk lies beyond the grid.");
  const at = (profile: Profile, amount: number, side: Side): Reading =>
    readAt(
      profile,
      window,
      layout.isLattice ? amount + (side === "above" ? span : -span) / 2 : amount,
      layout,
      side,
    );
  const excess = (amount: number): number => at(tail, amount, "above").value - chance;
  const [low, high] = [Math.max(0, first + cell - 3) * span, (first + cell + 3) * span];
  const root = layout.isLattice
    ? (first + cell) * span
    : excess(low) <= 0
      ? low
      : excess(high) > 0
        ? high
        : findRoot(excess, low, high);
  // The search ends a hair short of a jump, where `asWholeNumber` begins to see it.
  const unit = layout.smoothBetween;
  const edge =
    unit && Math.abs(root / unit - Math.round(root / unit)) < 1e-9
      ? asWholeNumber(Math.round(root / unit))
      : undefined;
  const amount = unit && edge !== undefined ? edge * unit : root;
  const above = at(tail, amount, "above");
  const below = amount > 0 && (layout.isLattice || edge !== undefined) ? at(tail, amount, "below") : above;
  const share = Math.min(1, Math.max(0, (chance - above.value) / (below.value - above.value) || 0));
  const hasAtom = below !== above && share > 0;
  // A total of 0 has no part in any line, so whether it is in the tail does not matter.
  const missed =
    amount > 0 ? Math.abs(chance - above.value - (hasAtom ? share * (below.value - above.value) : 0)) : 0;
  return {
    amount,
    read(measure) {
      const [upper, lower] = [at(measure, amount, "above"), at(measure, amount, hasAtom ? "below" : "above")];
      // An error in the chance moves the edge of the tail, where a line has at most the whole amount.
      const edgeSize =
        upper.slope > 0 && !hasAtom ? Math.min(amount, (2 * upper.slope) / above.slope) : amount;
      const errorIn = (key: "noise" | "interpolationError" | "hiddenError"): number =>
        Math.max(upper[key] ?? 0, lower[key] ?? 0) + edgeSize * Math.max(above[key] ?? 0, below[key] ?? 0);
      return {
        value: upper.value + (hasAtom ? share * (lower.value - upper.value) : 0),
        noise: errorIn("noise"),
        ceiling: 1,
        interpolationError: errorIn("interpolationError") + edgeSize * missed,
        hiddenError: errorIn("hiddenError"),
      };
    },
  };
}
