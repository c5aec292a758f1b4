import { isIndependent } from "../laws/dependence";
import type { ClaimPart } from "../laws/distributions/spec";
import type { LineClaims, PlainClaims } from "../model/claims";
import { streamsOf } from "./claim-stream";

/** A treaty, and whose part of the claim goes on from it. */
export type Cut = Pick<ClaimPart, "side" | "treaty">;

/** The cuts that make one line's claims of the gross ones, in the order in which they apply. */
export function cutsBehind(line: Pick<LineClaims, "claims">): Cut[] {
  const behind = (claims: PlainClaims): Cut[] =>
    claims.kind === "part" ? [...behind(claims.gross), claims as Cut] : [];
  return behind(streamsOf(line)[0].claims);
}

/** Whether a line's retained claims do not tell its future: the next wait or claim depends on what a layer hides. */
export function needsGrossClaims(line: Omit<LineClaims, "names">): boolean {
  const { arrivals, dependence } = line;
  if (arrivals.kind === "after_claim" && arrivals.seesGross) return true;
  return (
    dependence?.kind === "serial" &&
    !isIndependent(dependence) &&
    cutsBehind(line).some(({ treaty }) => treaty.kind === "excess_of_loss")
  );
}
