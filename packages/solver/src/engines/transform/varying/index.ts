// The transform engine for books that vary in time: Poisson arrivals at any rate, claims whose law drifts, and any premium.
// At time t the surplus has the exponent k(s) = c s - rate E[1 - exp(-s X)], with the c, rate and law of that time. Let
// V(s) be the Laplace transform in the surplus of ruin by the horizon. Going back from there, where it is 0,
//
//   -dV(s)/dt = k(s) V(s) + rate E[1 - exp(-s X)] / s - c ruin(0).
//
// Each s stands alone, but for the one unknown ruin(0), the value at a surplus of 0. That is fixed by the condition that V
// is the transform of a function which is 0 below 0. So V is held on one vertical line, stepped back by an implicit
// method, and read at every capital at once. Both the points and the steps follow the spread of the total, not the size of a claim.
//
//   error = how much the value changes over three levels + what the period adds + rounding + ripples + the fit to the laws
//
//   ruin.ts        the probabilities; bounds.ts settles some, and tilts the line for rare ones
//   setup.ts       the problem in real time; periods.ts has its premium and its rate as polynomials
//   book.ts        k at any time, with the laws from law-table.ts; outline.ts finds its scales
//   refine.ts      the levels and the error; layout.ts lays out each, and ripples.ts finds what none of them sees
//   march.ts       one pass on a line from line.ts, by step.ts, or by flat-step.ts where no premium comes
//   points.ts      the work of a step at each point, by radau.ts; kernel-points.ts does it in WebAssembly
//   totals.ts      without premium, by the steady engine on the law from pooled.ts
import type { Estimate } from "../../../answers/answer";
import type { Measure, Penalty } from "../../../answers/mean";
import type { ClaimLaw } from "../../../laws/claim-law";
import { hiddenFactorOf } from "../../../laws/dependence";
import { checkDeadline, OUT_OF_TIME } from "../../../numerics/deadline";
import { longestHorizon, type RuinProblem } from "../../../process/ruin-problem";
import { resolvedOrWhyNot } from "../../average/levels";
import { independentLaw } from "../../average/varying";
import { estimatesOf, NOT_SMOOTH, ruinAt } from "..";
import { limitedShare } from "../excess";
import { penaltyOverFactor, type WantedPenalty } from "../factor-mean";
import { UNKNOWN } from "../tiles";
import { Bounds, lowestOf } from "./bounds";
import { outlineOf } from "./outline";
import { MOST_PERIODS, periodsOf } from "./periods";
import { refine } from "./refine";
import { NOISE, ruinOver } from "./ruin";
import { backInRealTime, bookOf, prepared } from "./setup";
import { totalsOver } from "./totals";

/** Why the engine cannot take a problem, as a clause. With `isMean`, why it cannot give a mean given ruin. */
export function varyingObstacle(asked: RuinProblem, isMean: boolean = false): string | undefined {
  const problem = backInRealTime(asked);
  const periods = periodsOf(problem.process, longestHorizon(problem));
  if (!periods) return `the book changes its course more than ${MOST_PERIODS} times`;
  return isMean && periods.some(({ isFlat, isQuiet }) => isFlat && !isQuiet)
    ? "claims come at a time without premium"
    : undefined;
}

/** The law is that of the problem's claims, or that given a factor. */
export function solveVarying(asked: RuinProblem, law: ClaimLaw): Estimate[] {
  return estimatesOf(asked, () => {
    const { problem, periods } = prepared(asked);
    const isPaid = periods.some(({ isFlat, lump }, i) => !isFlat || (i > 0 && lump > 0));
    const found = isPaid ? ruinOver(problem, periods, law) : totalsOver(problem, periods, law, ruinAt);
    if (found.every(({ error }) => error >= 0.5)) checkDeadline(problem.deadline);
    return found;
  });
}

/** As `limitedShare`, for claims that vary in time. */
export function varyingShare(asked: RuinProblem, law: ClaimLaw): Estimate {
  const { problem, periods } = prepared(asked);
  const [share] = estimatesOf(problem, () =>
    totalsOver(problem, periods, law, (steady, pooled) => {
      const { value, error } = limitedShare(steady, pooled);
      return [value === null || error === null ? UNKNOWN : { value, error }];
    }),
  );
  return share;
}

/** E[measure; ruin] in the one cell of a problem, to a relative tolerance. `ruin` is its probability. */
export function varyingPenalty(
  asked: RuinProblem,
  measure: Measure,
  tolerance: number,
  ruin: number,
): Penalty {
  const factor = hiddenFactorOf(asked.process.dependence);
  const given = (law: ClaimLaw, allowed: (value: number) => number): Penalty =>
    penaltyGiven(asked, law, { measure, tolerance, ruin }, allowed);
  if (!factor) return given(independentLaw(asked), (value) => 0.95 * tolerance * value);
  const found = resolvedOrWhyNot(() =>
    penaltyOverFactor(asked, factor, { measure, tolerance, ruin }, (law, _, allowed) => given(law, allowed)),
  );
  return typeof found === "string" ? { ...UNKNOWN, stop: found } : { ...found, stop: NOT_SMOOTH };
}

function penaltyGiven(
  asked: RuinProblem,
  law: ClaimLaw,
  { measure, tolerance, ruin }: WantedPenalty,
  allowed: (value: number) => number,
): Penalty {
  const { problem, periods } = prepared(asked);
  const [cell] = problem.cells;
  const book = bookOf(problem, periods, law, 1e-14 * ruin);
  const outline = outlineOf(book, cell.horizon);
  if (!outline) return { ...UNKNOWN, stop: NOT_SMOOTH };
  const { decay, ceiling } = lowestOf(new Bounds(book, outline, cell.capital).ceilings(cell));
  // Claims over the cap put a pole at 0 in the deficit, which a tilt cannot pass.
  const overCap = measure === "time" ? 0 : Math.abs(book.overCapIn(outline.whole));
  const isTilted = overCap < 1e-9 * ruin * outline.spread && tolerance * ruin < 100 * NOISE;
  const [{ value, error }] = refine(book, outline, {
    targets: [{ ...cell, allowed: (found) => allowed(Math.abs(found)) }],
    payment: measure,
    decay: isTilted ? decay : 0,
    rarity: -Math.log(ceiling),
    deadline: problem.deadline,
  });
  const stop = Date.now() > problem.deadline ? OUT_OF_TIME : NOT_SMOOTH;
  return { value, error: error + (isTilted ? 2 * overCap : 0), stop };
}
