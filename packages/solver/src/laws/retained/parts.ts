import type { Claims, PlainClaims } from "../../model/claims";
import type { Treaty } from "../../model/reinsurance";
import type { Distribution, Law } from "../distributions";
import { lawOutsideLayer } from "./layer-law";
import { scaledLaw } from "./scaled-law";

/** One party's part of each claim, under a treaty that gives it some. Only `netOf` makes one. */
export interface ClaimPart {
  readonly kind: "part";
  readonly side: "retained" | "ceded";
  readonly treaty: Treaty;
  readonly gross: Distribution;
}

export function lawOfPart({ side, treaty }: ClaimPart, gross: Law): Law {
  if (treaty.kind === "quota_share")
    return scaledLaw(gross, side === "retained" ? treaty.retained : 1 - treaty.retained);
  const { retention, limit = Infinity } = treaty;
  if (side === "retained") return lawOutsideLayer(gross, retention, limit);
  const excess = lawOutsideLayer(gross, 0, retention);
  return limit === Infinity ? excess : lawOutsideLayer(excess, limit, Infinity, gross);
}

function mapStreams(claims: Claims, map: (stream: PlainClaims) => PlainClaims): Claims {
  switch (claims.kind) {
    case "by_gap":
      return { ...claims, long: map(claims.long), short: map(claims.short) };
    case "after_long_gaps":
    case "after_short_gaps":
      return { ...claims, usual: map(claims.usual), severe: map(claims.severe) };
    default:
      return map(claims);
  }
}

/** Each stream of a gap rule is reinsured alike. */
export function partOf(claims: Claims, side: ClaimPart["side"], treaty: Treaty): Claims {
  return mapStreams(claims, (gross) => ({ kind: "part", side, treaty, gross }));
}

/** Undoes `partOf`. */
export function grossClaims(claims: Claims): Claims {
  return mapStreams(claims, (stream) => (stream.kind === "part" ? stream.gross : stream));
}
