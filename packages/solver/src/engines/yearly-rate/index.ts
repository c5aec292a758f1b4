// The yearly-rate engine: ruin under a negative binomial count, watched all the time, at a cost that hardly grows with
// the number of claims. Each year draws a gamma rate, given which its claims are Poisson (Ammeter, 1948). With V(T) ruin
// within T years as a function of the surplus, and A the generator of the surplus at a given rate,
//
//   V(T + 1) = E[exp(A)] V(T),   A V = premium V' + rate (E V(u - X) - V),   with V = 1 under 0.
//
// V is a polynomial on each of some panels, and A is projected on those (a discontinuous Galerkin method). A large book
// that loses has a front too steep for them, but the average over the rate is smooth, and so the projection serves.
//
// Each level has longer series in the surplus and in time, more rates, and its rough panels cut in two.
//
//   error = how far the last levels moved + the last terms at the capital + ripples + what was left out + the law's fit.
//
//   index.ts          the levels; level.ts solves one, and says which panels are rough
//   estimate.ts       the error
//   book.ts, mesh.ts  how far the panels reach, and where their edges are
//   claim-matrix.ts   the claims' part of A, from tail-moments.ts
//   year.ts           E[exp(A)]: rates.ts has the rule, laguerre.ts the series, and resolvent.ts one term of it
//   profiles.ts       year after year, and over all time; known-images.ts saves most of those years
//   roughness.ts      what claims of set sizes hide from the series
//   whole-units.ts    few claims on a lattice of their own, followed total by total
//   first-year.ts     within one year, as an average of what the engines for Poisson arrivals give
import { noValue, roughProbability, type Estimate } from "../../answers/answer";
import type { ClaimLaw } from "../../laws/claim-law";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import type { Cell, RuinProblem } from "../../process/ruin-problem";
import { bookOf } from "./book";
import { allowedIn, estimateOf, FEWEST_LEVELS, hiddenErrors, movesOf } from "./estimate";
import { Level } from "./level";
import { firstEdges, panelAt, withSplits } from "./mesh";

/** The terms on a panel, and the powers in a year. Each level gains about a digit and a half, at twice the cost. */
const LEVELS = [
  [6, 28],
  [6, 36],
  [8, 46],
  [10, 58],
  [12, 74],
  [14, 94],
  [16, 120],
  [18, 150],
];
/** The panels are cut to suit at least this level, by which the next is judged. */
const AIMED_LEVEL = 2;
/** Blurred kinks gain only as much as the terms grow, which is not worth the levels after this. */
const LAST_FOR_KINKS = 4;
/** A level of so many terms in all takes some seconds a year. */
const MOST_TERMS = 1200;
/** A rougher mesh would cost little less, and its levels might agree by chance. A finer one would only see rounding. */
const [LOOSEST_AIM, TIGHTEST_AIM] = [1e-3, 1e-16];
/** The share of the least aim that the top of the mesh may cut off. */
const CUT_OFF = 1e-4;

/** One cell's way through the levels. */
interface Progress {
  readonly cell: Cell;
  /** Ruin at each level, the latest first. */
  readonly ruins: number[];
  estimate: Estimate;
  aim: number;
  isOpen: boolean;
}

/** For a constant premium and claims of one law. The horizons are all finite, or all infinite with a net profit. */
export function solveByYears(problem: RuinProblem, law: ClaimLaw): Estimate[] {
  const aimFor = (cell: Cell, ruin: number): number =>
    Math.min(LOOSEST_AIM, Math.max(TIGHTEST_AIM, allowedIn(problem, cell, ruin)));
  const leastAim = (some: readonly Progress[]): number =>
    some.reduce((least, { aim }) => Math.min(least, aim), Infinity);
  const all = problem.cells.map((cell): Progress => ({
    cell,
    ruins: [],
    estimate: noValue(OUT_OF_TIME),
    aim: aimFor(cell, 0.5),
    isOpen: true,
  }));
  const book = bookOf(problem, law, CUT_OFF * leastAim(all));
  const hiddenIn = hiddenErrors(book);

  let [open, edges] = [all, firstEdges(law, book.claims, book.funds, book.top)];
  for (const [place, [terms, powers]] of LEVELS.entries()) {
    if (open.length === 0 || (place >= FEWEST_LEVELS && terms * edges.length > MOST_TERMS)) break;
    const [cells, mesh] = [open.map(({ cell }) => cell), { edges, terms }];
    const limits = { powers, tolerance: leastAim(open), deadline: problem.deadline };
    const level = unlessOutOfTime(() => new Level(book, cells, mesh, limits));
    if (!level) return all.map((one) => (one.isOpen ? cutShort(one) : one.estimate));

    const blurred: number[] = [];
    open.forEach((one, k) => {
      const [{ cell, ruins }, reading] = [one, level.readings[k]];
      one.aim = aimFor(cell, reading.value);
      if (ruins.unshift(reading.value) < FEWEST_LEVELS) return;
      const seen = movesOf(ruins) + 2 * reading.unresolved + reading.leftOut;
      const { error: hidden, isBlur } = hiddenIn(cell, reading, one.aim);
      one.estimate = estimateOf(problem, cell, reading.value, seen + hidden);
      const canSharpen = isBlur && place < LAST_FOR_KINKS;
      // Over all time, no level mends what the top of the mesh cuts off.
      const isCutOff =
        cell.horizon === Infinity && place > AIMED_LEVEL && reading.leftOut > Math.max(one.aim, seen / 2);
      one.isOpen = !one.estimate.converged && !isCutOff && (seen > hidden || hidden < one.aim || canSharpen);
      if (one.isOpen && canSharpen) blurred.push(panelAt(mesh, cell.capital));
      one.aim = Math.max(one.aim, canSharpen ? 0 : hidden);
    });
    const [aimedTerms] = LEVELS[Math.min(Math.max(place + 1, AIMED_LEVEL), LEVELS.length - 1)];
    const rough = level.roughPanels(
      open.map(({ aim, isOpen }) => (isOpen ? aim : Infinity)),
      aimedTerms,
    );
    edges = withSplits(edges, [...rough, ...blurred], book.claims);
    open = open.filter(({ isOpen }) => isOpen);
  }
  return all.map(({ estimate }) => estimate);
}

function cutShort({ estimate, ruins: [ruin], cell }: Progress): Estimate {
  if (estimate.value !== null || ruin === undefined) return { ...estimate, notes: [OUT_OF_TIME] };
  return roughProbability(cell.event === "ruin" ? ruin : 1 - ruin, OUT_OF_TIME);
}
