import { isIndependent } from "../laws/dependence";
import type { LineClaims, PlainClaims } from "../model/claims";
import type { Treaty } from "../model/reinsurance";
import { streamsOf } from "./claim-stream";

/** The treaties that one line's claims are retained under, in the order in which they apply. */
export function treatiesBehind(line: Pick<LineClaims, "claims">): Treaty[] {
  const behind = (claims: PlainClaims): Treaty[] =>
    claims.kind === "part" ? [...behind(claims.gross), claims.treaty as Treaty] : [];
  return behind(streamsOf(line)[0].claims);
}

/** Whether a line's retained claims do not tell its future: the next wait or claim depends on what a layer hides. */
export function needsGrossClaims(line: Omit<LineClaims, "names">): boolean {
  const { arrivals, dependence } = line;
  if (arrivals.kind === "after_claim" && arrivals.seesGross) return true;
  return (
    dependence?.kind === "serial" &&
    !isIndependent(dependence) &&
    treatiesBehind(line).some(({ kind }) => kind === "excess_of_loss")
  );
}
