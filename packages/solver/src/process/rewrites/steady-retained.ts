import { lawOf } from "../../laws/distributions";
import { courseOf } from "../../laws/time/course";
import { claimsAt, steadyClaims } from "../claim-stream";
import type { Process } from "../process";

/**
 * Claims of one size that changes with time, but stays inside a ceded layer, all leave the retention. The process then
 * has steady claims, which the exact methods need. Any other is returned as it is.
 */
export function withSteadyRetained(process: Process, horizon: number): Process {
  const { claims, arrivals } = process;
  if (claims.kind !== "part" || claims.gross.kind !== "constant" || arrivals.kind !== "poisson")
    return process;
  if (!(horizon > 0 && horizon < Infinity) || steadyClaims(process)) return process;
  const sizes = courseOf(claims.gross.x, horizon).flatMap(({ extrema }) => extrema.map(({ value }) => value));
  // What is retained never falls as the claim grows, so the extremes decide.
  const [least, most] = [Math.min, Math.max].map((pick) => {
    const gross = { kind: "constant", x: sizes.reduce((a, b) => pick(a, b)) } as const;
    return lawOf(claimsAt({ claims: { ...claims, gross } }, 0)).quantile(0.5);
  });
  return least === most ? { ...process, claims: { kind: "constant", x: least } } : process;
}
