import { logOnePlusExp } from "../../numerics/log-scale";
import { memo } from "../../numerics/memo";
import { integrate } from "../../numerics/quadrature";
import { findRoot } from "../../numerics/roots";
import { logGamma } from "../../numerics/special";
import { smoothAxis, type Axis } from "./axis";

/** The series in v^(-1/theta) is used up to this value of it. */
const SERIES_REACH = 0.6;
const NEAREST_TO_PI = 1e-300;

/** The density of log V at s, by the series of Pollard (1946). */
function densityBySeries(theta: number, s: number): number {
  let sum = 0;
  for (let k = 1; ; k++) {
    const size = Math.exp(logGamma(k / theta + 1) - logGamma(k + 1) - (k * s) / theta);
    sum += size * Math.sin((k * Math.PI * (theta - 1)) / theta);
    if (!(size > 1e-17 * Math.abs(sum))) return sum / Math.PI;
  }
}

/** In Kanter's (1975) representation, log V is this at a uniform angle, less (theta - 1) log E. */
function kanterLocation(theta: number, fromPi: number): number {
  const angle = Math.PI - fromPi;
  const sine = Math.sin(Math.min(angle, fromPi));
  const rest = (angle * (theta - 1)) / theta;
  const first = Math.sin(Math.min(angle / theta, rest + fromPi));
  return Math.log(first / sine) + (theta - 1) * Math.log(Math.sin(rest) / sine);
}

function densityByIntegral(theta: number, s: number): number {
  const excess = (logFromPi: number): number =>
    (kanterLocation(theta, Math.exp(logFromPi)) - s) / (theta - 1);
  const [low, high] = [Math.log(NEAREST_TO_PI), Math.log(Math.PI) - 1e-9];
  const whereExcessIs = (level: number): number =>
    excess(high) >= level ? high : findRoot((x) => excess(x) - level, low, high);
  const [start, ...breaks] = [Math.max(0, excess(high)) + 4, 0, -6, -30].map(whereExcessIs);
  const integrand = (x: number): number => Math.exp(x + excess(x) - Math.exp(excess(x)));
  return integrate(integrand, start, high, { relative: 1e-10, breaks }).value / (Math.PI * (theta - 1));
}

/** The logarithm of the positive stable variable with Laplace transform exp(-t^(1/theta)). */
export function logStableAxis(theta: number): Axis {
  // Near independence the density is a narrow peak with a long right tail, so the nodes start dense and spread out.
  const width = Math.min(1, theta - 1);
  const spreadFrom = 3 - Math.log(width);
  const centre = kanterLocation(theta, Math.PI / 2);
  // Each finer rule has the nodes of the one before. The capacity is only a guard.
  const densityAt = memo(
    (s: number) => (Math.exp(-s / theta) < SERIES_REACH ? densityBySeries : densityByIntegral)(theta, s),
    { capacity: 1e6 },
  );
  return smoothAxis((t) => {
    const s = centre + width * t + (1 - width) * logOnePlusExp(t - spreadFrom);
    const slope = width + (1 - width) / (1 + Math.exp(spreadFrom - t));
    return { weight: densityAt(s) * slope, at: [s] };
  });
}
