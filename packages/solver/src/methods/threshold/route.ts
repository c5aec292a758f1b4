import { accuracyFor, allowedError } from "../../answers/accuracy";
import { noValue, type ErrorKind, type Estimate } from "../../answers/answer";
import { OUT_OF_TIME, unlessOutOfTime } from "../../numerics/deadline";
import { hasNetProfit } from "../../process/net-profit";
import type { RuinProblem } from "../../process/ruin-problem";
import { certainRuin } from "../../process/trivial";
import { inherentError, modesOf, type Modes } from "./modes";
import { scaledModelOf } from "./scaled-model";

/** A probability of ruin, with the error of the algorithm alone. */
export interface RuinValue {
  readonly value: number;
  readonly error: number;
}

/** One way to the probability of ruin. Capitals are in mean claims. */
export interface Route {
  readonly errorKind: ErrorKind;
  /** Why a capital is out of reach, as a sentence. */
  refusal(modes: Modes, capital: number): string | undefined;
  /** One value for each capital. May throw `OutOfTime`. */
  ruinAt(modes: Modes, capitals: readonly number[], deadline: number): RuinValue[];
}

/** Added to every error, since smaller numbers may have lost digits to underflow on the way. */
const UNDERFLOW = 1e-290;
/** Past this multiple of 1 / R, Lundberg's bound is under `UNDERFLOW`. */
const LARGEST_EXPONENT = 700;
/** Most problems are so quick that a late start should not cost them their values. */
const GRACE_MILLISECONDS = 250;

const LOST_DIGITS =
  "Rounding leaves fewer digits than were asked for. It costs the most near break-even, for a tiny " +
  "probability of survival, and where the two rates are very far apart.";

/** The surplus is exactly 0 with probability 0, so the two meanings of ruin agree. */
export function estimatesBy(route: Route, problem: RuinProblem): Estimate[] {
  const model = scaledModelOf(problem);
  if (!hasNetProfit(problem.process)) return certainRuin(problem);

  const modes = modesOf(model);
  const inherent = inherentError(modes);
  const capitals = problem.cells.map(({ capital }) => capital * model.claimRate);
  const isVisible = (capital: number): boolean => modes.decay * capital < LARGEST_EXPONENT;
  const asked = [...new Set(capitals)].filter((u) => isVisible(u) && !route.refusal(modes, u));
  const deadline = Math.max(problem.deadline, Date.now() + GRACE_MILLISECONDS);
  const values = asked.length > 0 ? unlessOutOfTime(() => route.ruinAt(modes, asked, deadline)) : [];
  const byCapital = new Map(values?.map((found, i) => [asked[i], found]));

  return problem.cells.map((cell, i) => {
    const capital = capitals[i];
    const found = isVisible(capital) ? byCapital.get(capital) : { value: 0, error: 0 };
    if (!found) return noValue(route.refusal(modes, capital) ?? OUT_OF_TIME);
    const ruin = Math.min(1, Math.max(0, found.value));
    const value = cell.event === "ruin" ? ruin : 1 - ruin;
    const rounding = ruin > 0 ? ruin * Math.expm1(inherent(capital)) : 0;
    const error = Math.min(1, found.error + rounding + Number.EPSILON * value + UNDERFLOW);
    const converged = error <= allowedError(accuracyFor(problem.accuracy, cell), value);
    return { value, error, errorKind: route.errorKind, converged, notes: converged ? [] : [LOST_DIGITS] };
  });
}
