// A large book at a loss is ruined along a front too steep for a series in time. But it also leaves 0 for good early on, so
// its survival has, at one horizon, a transform in capital that is hardly more than that of the total:
//
//   exp(T k(s)) (1 / s - 1 / Phi(k(s))),
//
// where Phi(k(s)) is the other root of k(r) = k(s), beyond the lowest point of k. This leaves out the paths that climb
// through 0 after the horizon, whose weight is about exp(T k) at that point.
import type { Complex } from "../../numerics/complex";
import { minimise, type Point } from "../../numerics/minimise";
import { findRoot } from "../../numerics/roots";
import type { Exponent } from "./exponent";
import { rootNear } from "./roots";

/** The expected shortfall is then over 17 standard deviations, and what is left out stays under rounding when magnified. */
const SUNK = 150;

/** The lowest point of k, where the book sinks so surely by the horizon. */
export function bottomOf(exponent: Exponent, horizon: number): Point | undefined {
  const { drift, rate, premium } = exponent;
  if (!(drift < 0 && premium > 0) || rate * horizon < SUNK) return undefined;
  // Under the first, the drift alone could not take k so low. Over the second, k is above 0.
  const [low, high] = [SUNK / (-drift * horizon), rate / premium];
  if (low >= high) return undefined;
  const { at, value } = minimise(
    (log) => Math.asinh(exponent.at(Math.exp(log)) * horizon),
    Math.log(low),
    Math.log(high),
    0.01,
  );
  return Math.sinh(value) < -SUNK ? { at: Math.exp(at), value: Math.sinh(value) / horizon } : undefined;
}

/** Gives Phi(q) for values of q that start on the real line and follow each other closely. Undefined where it is lost. */
export function otherRoots(exponent: Exponent, bottom: Point): (q: Complex) => Complex | undefined {
  let last: ReturnType<typeof rootNear>;
  return (q) => {
    if (!last) {
      const top = (2 * (Math.max(0, q.re) + exponent.rate)) / exponent.premium;
      const re = findRoot((s) => exponent.at(s) - q.re, bottom.at, top);
      last = {
        root: { re, im: 0 },
        slope: { re: (1e-6 * re) / (exponent.at(re * (1 + 1e-6)) - q.re), im: 0 },
      };
    }
    const found = rootNear(exponent, q, last.root, last.slope);
    // Under a tilt to the lowest point, the root to its right is again the only one.
    return found && found.root.re > 1.1 * bottom.at ? (last = found).root : undefined;
  };
}
