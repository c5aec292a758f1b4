import type { Measure } from "../answers/mean";
import { lawOf, type Law } from "../laws/distributions";
import { partOf } from "../model/claims";
import { expectedCount, claimsAt, linesOf, steadyClaims, streamsOf, type ClaimStream } from "./claim-stream";
import { exposedLinesOf, mostKept } from "./covers";
import { extremeTimes } from "./extreme-times";
import type { Process } from "./process";

/** The laws of each stream of claims, at the times when they are heaviest and lightest. */
export function extremeLaws(model: ClaimStream, horizon: number): Law[] {
  return streamsOf(model).flatMap((stream) => {
    const steady = steadyClaims(stream);
    if (steady) return [lawOf(steady)];
    return extremeTimes(stream.claims, horizon < Infinity ? horizon : 0).map((time) =>
      lawOf(claimsAt(stream, time)),
    );
  });
}

/** The same for the tails that no cover takes away. */
export function exposedLaws(model: Process, horizon: number, among?: readonly number[]): Law[] {
  return exposedLinesOf(model, among).flatMap((line) => extremeLaws(line, horizon));
}

/** The same for all lines, with each claim cut where a cover takes its tail. */
export function cappedLaws(model: Process, horizon: number, among?: readonly number[]): Law[] {
  return linesOf(model).flatMap((line, place) => {
    const retention = mostKept(model.covers ?? [], place);
    if (retention === 0 || !(among?.includes(place) ?? true)) return [];
    const cut = { kind: "excess_of_loss", retention } as const;
    const claims = retention < Infinity ? partOf(line.claims, "retained", cut) : line.claims;
    return extremeLaws({ ...line, claims }, horizon);
  });
}

export function hasMoment(laws: readonly Law[], order: 1 | 2): boolean {
  return laws.every(({ tail, mean }) => mean < Infinity && (tail.kind !== "power" || tail.index > order));
}

/** The share of the error that the values of a hidden factor that are left out may take. */
const TAIL_SHARE = 1e-3;
const THINNEST = 1e-200;

/**
 * A chance so small that an event with it adds little to the deficit, and a bound on what it adds: the most that
 * `claims` claims can sum to on such an event. `allowed` is the error of E[deficit; ruin] in mean claims.
 */
export function negligibleTail(
  laws: readonly Law[],
  claims: number,
  allowed: number,
): { mass: number; penalty: number } {
  const aim = TAIL_SHARE * allowed * Math.max(...laws.map(({ mean }) => mean));
  for (let mass = Math.max(THINNEST, TAIL_SHARE * allowed); ; mass /= 10) {
    const shares = laws.map((law) => {
      const size = law.upperQuantile(mass);
      return mass * size + law.stopLoss(size);
    });
    const penalty = claims * Math.max(...shares);
    if (penalty <= aim || mass <= THINNEST) return { mass, penalty };
  }
}

/** The share of the error in the probability that each tail may hold. A mean time may be far under the horizon. */
const TAIL_SHARE_FOR_TIME = 1e-4;

/** The same for each tail of a hidden factor, of which there are up to four, by a finite horizon and for either measure. */
export function factorTail(
  process: Process,
  horizon: number,
  measure: Measure,
  allowed: number,
): { mass: number; penalty: number } {
  if (measure === "deficit")
    return negligibleTail(
      extremeLaws(process, horizon),
      1 + expectedCount(process, horizon)(horizon),
      allowed,
    );
  const mass = TAIL_SHARE_FOR_TIME * allowed;
  return { mass, penalty: 4 * mass * horizon };
}
