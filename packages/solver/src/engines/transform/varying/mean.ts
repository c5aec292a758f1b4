// The probability of ruin and E[measure; ruin] in one series of passes, as far as bounds do not settle them.
import type { Measure } from "../../../answers/mean";
import type { ClaimLaw } from "../../../laws/claim-law";
import type { Integral } from "../../../numerics/quadrature";
import type { RuinProblem } from "../../../process/ruin-problem";
import { IGNORED_CHANCE, IGNORED_DEFICIT } from "../mean";
import { INVERSION_SHARE } from "../tile";
import { UNKNOWN } from "../tiles";
import { expectedIn, together, type VaryingBook } from "./book";
import { Bounds, lowestOf } from "./bounds";
import { outlineOf, type Outline } from "./outline";
import { refine } from "./refine";
import { NOISE } from "./ruin";
import { bookOf, prepared } from "./setup";

/** Survival under this share of the tolerance is as good as none. */
const SURE = 1e-3;
/** A pass that was laid out for a tolerance can go on to this share of it. */
const TIGHTER = 1e-3;
/** Each outline finds the time by which ruin is sure to an eighth of its own length. */
const MOST_SHORTENINGS = 4;

/** For the one cell of a problem, as the `solve` of a `MeanEngine`. */
export function varyingMean(
  asked: RuinProblem,
  measure: Measure,
  law: ClaimLaw,
  tolerances: readonly number[],
  relative: number,
): Integral[] {
  const { problem, periods } = prepared(asked);
  const [{ capital, horizon }] = problem.cells;
  const [forRuin, forPenalty] = tolerances;
  const usual = measure === "time" ? horizon : law.marginal.mean;
  const negligible = IGNORED_CHANCE * Math.min(1, forRuin, forPenalty / usual);
  const book = bookOf(problem, periods, law, negligible);
  const whole = outlineOf(book, horizon);
  // Claims over the cap put a pole at 0 in the deficit, which a tilt cannot pass.
  const overCap =
    measure === "time"
      ? 0
      : Math.abs(
          book.overCapIn(
            whole?.whole ?? together(periods.map((period) => book.over(period, period.start, period.end))),
          ),
        );
  // From any time on, the deficit to come is no more than the claims are.
  const most = measure === "time" ? horizon : overCap + (whole ? expectedIn(whole.whole) : 0);
  const ignored = [2 * negligible, 2 * negligible * most];
  if (!whole)
    return book.isFree
      ? [
          { value: 0, error: ignored[0] },
          { value: 0, error: ignored[1] + overCap },
        ]
      : [UNKNOWN, UNKNOWN];

  const sure = SURE * Math.min(forRuin, forPenalty / most);
  const { outline, bounds, end, survival } = untilSure(book, whole, capital, horizon, sure);
  const { decay, ceiling } = lowestOf(bounds.ceilings({ capital, horizon: end }));
  // The deficit is under exp(decay deficit) / decay.
  const ceilings = [
    ceiling,
    Math.min(most, measure === "time" ? horizon * ceiling : overCap + ceiling / decay),
  ];
  const bounded = ceilings.map((error, i) => ({ value: 0, error: error + ignored[i] }));
  if (bounded.every(({ error }, i) => error <= tolerances[i])) return bounded;

  const isTilted = overCap < IGNORED_DEFICIT * forPenalty && forRuin < 100 * NOISE;
  const found = refine(book, outline, {
    targets: tolerances.map((tolerance, i) => ({
      capital,
      horizon: end,
      payment: i,
      unit: [1, most][i],
      allowed: (value) =>
        INVERSION_SHARE * Math.min(tolerance, Math.max(relative * value, TIGHTER * tolerance)),
    })),
    payments: ["one", measure],
    bounds,
    decay: isTilted ? decay : 0,
    rarity: -Math.log(ceiling),
    deadline: problem.deadline,
  });
  const left = [survival, survival * most + (isTilted ? 2 * overCap : 0)];
  return found.map(({ value, error }, i) =>
    error < ceilings[i] ? { value, error: error + ignored[i] + left[i] } : bounded[i],
  );
}

/**
 * A pass takes the longer the further the expected surplus falls. So it starts at an `end` by which the chance of
 * `survival` is under `sure`, or else at the horizon.
 */
function untilSure(
  book: VaryingBook,
  whole: Outline,
  capital: number,
  horizon: number,
  sure: number,
): { outline: Outline; bounds: Bounds; end: number; survival: number } {
  let found = { outline: whole, bounds: new Bounds(book, whole, capital), end: horizon, survival: 0 };
  for (let round = 0; round < MOST_SHORTENINGS; round++) {
    const { stretches } = found.outline;
    const survivalBy = (time: number): number => found.bounds.mostSurvival({ capital, horizon: time });
    const end = stretches.slice(0, -1).find(({ to }) => survivalBy(to) < sure)?.to;
    const outline = end && outlineOf(book, end);
    if (!outline) break;
    const isNearlyAll = end > found.end / 2;
    found = { outline, bounds: new Bounds(book, outline, capital), end, survival: survivalBy(end) };
    if (isNearlyAll) break;
  }
  return found;
}
