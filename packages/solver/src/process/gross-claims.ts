import { isIndependent } from "../laws/dependence";
import type { Treaty } from "../model/reinsurance";
import { streamsOf } from "./claim-stream";
import type { Process } from "./process";

/** The treaty that a net model's claims are retained under. */
export function treatyBehind(model: Pick<Process, "claims">): Treaty | undefined {
  const [{ claims }] = streamsOf(model);
  return claims.kind === "part" ? (claims.treaty as Treaty) : undefined;
}

/** Whether the retained claims do not tell the future: the next wait or claim depends on what the layer hides. */
export function needsGrossClaims(process: Process): boolean {
  const { arrivals, dependence } = process;
  if (arrivals.kind === "after_claim" && arrivals.seesGross) return true;
  return (
    dependence?.kind === "serial" &&
    !isIndependent(dependence) &&
    treatyBehind(process)?.kind === "excess_of_loss"
  );
}
