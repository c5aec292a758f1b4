// Claims whose atoms, kinks or narrow peaks move with time, as an indexed limit does. Their law over a period has none of
// those, but a rule over time holds each at a few places, which a fine grid tells apart.
import type { Law } from "../../laws/distributions";
import { narrowPeaksOf } from "../../laws/distributions/peaks";
import type { LineClaims } from "../../model/claims";
import { claimPeriods } from "../../process/claim-periods";
import { steadyClaims } from "../../process/claim-stream";
import { setWait } from "./schedule";

/** Shares of a stretch of time, which no season fits. */
const TIMES_COMPARED = [0.013, 0.41, 0.97];
/** An atom beyond this chance is out of the sight of any rule. */
const FAR_TAIL = 1e-13;

function breaksOf(law: Law): (readonly number[])[] {
  const atoms = law.atomicMass > 0 ? law.atoms(law.upperQuantile(FAR_TAIL)) : [];
  return [atoms.map(({ value }) => value), law.kinks, narrowPeaksOf(law).map(({ low }) => low)];
}

/** Claims on set dates need no rule over time, and so do not count. */
export function breaksMove(line: LineClaims, horizon: number): boolean {
  if (steadyClaims(line) || setWait(line.arrivals)) return false;
  return claimPeriods(line, horizon).some(({ start, end, isSteady, lawAt }) => {
    if (isSteady) return false;
    const [first, ...later] = TIMES_COMPARED.map((share) => breaksOf(lawAt(start + share * (end - start))));
    return later.some((kinds) =>
      kinds.some((places, k) => places.some((place, i) => place !== (first[k][i] ?? place))),
    );
  });
}
