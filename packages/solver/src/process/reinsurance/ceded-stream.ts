import { partOf } from "../../model/claims";
import type { Treaty } from "../../model/reinsurance";
import type { ClaimStream } from "../claim-stream";
import { ledByGross } from "./arrivals";

/** The reinsurer's part of the claims, as they arrive. */
export function cededStream({ arrivals, claims }: ClaimStream, treaty: Treaty): ClaimStream {
  return { arrivals: ledByGross(arrivals), claims: partOf(claims, "ceded", treaty) };
}
