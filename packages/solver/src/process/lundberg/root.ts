import { noValue, type Estimate } from "../../answers/answer";
import type { Approximation } from "../../laws/distributions/mgf";
import { findRoot } from "../../numerics/roots";
import type { Process } from "../process";
import type { LundbergEquation } from "./balance";
import { lundbergEquation } from "./equation";

const RELATIVE_ACCURACY = 1e-10;
/** Rounding in a law's parameters and in r times a size acts as a relative change of r. */
const ARGUMENT_ROUNDING = 16 * Number.EPSILON;
const WIDEST_ERROR = 0.1;

/** The root, with a distance at which the balance has each sign beyond its own error. Undefined if none is found. */
function solveLundberg({ balance, abscissa, guess }: LundbergEquation): Approximation | undefined {
  const valueAt = (r: number): number => (r > abscissa ? Infinity : balance(r).value);
  let [low, high] = [0, Math.min(guess, abscissa / 2)];
  while (high < Infinity && valueAt(high) < 0) {
    [low, high] = [high, high < abscissa ? Math.min(4 * high, abscissa) : high * (1 + 2 * Number.EPSILON)];
  }
  if (low === 0) for (low = high / 4; low > 0 && valueAt(low) >= 0; low /= 4) high = low;
  if (!(valueAt(low) < 0 && high < Infinity && valueAt(high) >= 0)) return undefined;
  const root = Math.min(findRoot(valueAt, low, high), abscissa);

  function hasSign(r: number, sign: number): boolean {
    if (r >= abscissa) return sign > 0;
    const { value, error } = balance(r);
    return sign * value > error;
  }
  const start = balance(root);
  const noise = Number.isFinite(start.error) ? start.error : 0;
  const slope = (valueAt(root) - valueAt(root * (1 - 1e-3))) / 1e-3;
  for (
    let share = Math.max(4 * Number.EPSILON, (1.25 * noise) / slope || 0);
    share < WIDEST_ERROR;
    share *= 2
  ) {
    if (hasSign(root * (1 - share), -1) && hasSign(root * (1 + share), 1)) {
      return { value: root, error: (share + ARGUMENT_ROUNDING) * root };
    }
  }
  return undefined;
}

export function adjustmentCoefficientOf(model: Process): Estimate {
  const equation = lundbergEquation(model);
  if (typeof equation === "string")
    return noValue(`There is no adjustment coefficient, because ${equation}.`);
  const root = solveLundberg(equation);
  if (!root) {
    return noValue(
      "The adjustment coefficient depends on claims or waits whose probabilities are too small to hold in a number.",
    );
  }
  const share = root.error / root.value;
  const inherent = 4 * equation.marginError;
  const notes =
    share > RELATIVE_ACCURACY && inherent > RELATIVE_ACCURACY
      ? [
          "The premium is so near the expected claims that their rounding costs digits. loading(...) keeps them.",
        ]
      : [];
  const converged = share <= RELATIVE_ACCURACY + inherent;
  return { ...root, errorKind: equation.exact ? "exact" : "estimate", converged, notes };
}
