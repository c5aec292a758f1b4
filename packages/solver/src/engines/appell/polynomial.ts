import { poissonMass } from "../../numerics/special";
import { expectedAppell, type Recurrence } from "./recurrences";
import { Walk } from "./walk";

/**
 * k! A_k(x; times) / x^k by the given recurrence, for k ascending times from 0 to the horizon x. That is a
 * probability, so it is in range at any degree. The error is that of rounding, and is 1 once every digit is lost.
 */
export function appellPolynomial(
  times: readonly number[],
  horizon: number,
  recurrence: Recurrence,
): { value: number; error: number } {
  const degree = times.length;
  if (degree === 0) return { value: 1, error: 0 };
  const onePath = {
    starts: Int32Array.from({ length: degree + 2 }, (_, state) => Math.min(state, degree)),
    targets: Int32Array.from(times, (_, state) => state + 1),
    weights: new Float64Array(degree).fill(1),
  };
  const delays = Float64Array.from([0, ...times], (time) => (degree * time) / horizon);
  const walk = new Walk(degree, delays, onePath, undefined, () => undefined);
  const { values, rounding } = expectedAppell(walk, recurrence, { first: degree, last: degree });
  const scale = poissonMass(degree, degree);
  if (rounding >= scale) return { value: 0.5, error: 1 };
  return { value: Math.min(1, Math.max(0, values[degree] / scale)), error: rounding / scale };
}
