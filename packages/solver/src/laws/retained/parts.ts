import type { Law } from "../distributions/law";
import type { ClaimPart } from "../distributions/spec";
import { lawOutsideLayer } from "./layer-law";
import { scaledLaw } from "./scaled-law";

type Part = Pick<ClaimPart, "side" | "treaty">;

export function lawOfPart(part: Part, gross: Law): Law {
  return Object.assign(shareOf(part, gross), { gross });
}

function shareOf({ side, treaty }: Part, gross: Law): Law {
  if (treaty.kind === "quota_share")
    return scaledLaw(gross, side === "retained" ? treaty.retained : 1 - treaty.retained);
  const { retention, limit = Infinity } = treaty;
  if (side === "retained") return lawOutsideLayer(gross, retention, limit);
  const excess = lawOutsideLayer(gross, 0, retention);
  return limit === Infinity ? excess : lawOutsideLayer(excess, limit, Infinity, gross);
}
