// What is left of a programme once the treaties that take each claim by itself are folded into the claims. Every treaty
// gives a part of each claim to a yearly total, of which the reinsurer pays a layer.
import { insideLayer, type ClaimTerms } from "../laws/retained/treaty";
import type { LineClaims } from "../model/claims";
import { chargesReinstatements, takesTheTail, type Treaty } from "../model/reinsurance";
import { DATE_ROUNDING } from "../model/ruin-check";
import { sum } from "../numerics/lists";
import { linesOf, type ClaimStream } from "./claim-stream";

/** A treaty that is followed through the year: it has yearly terms, or comes after one that has. */
export interface Cover {
  readonly treaty: Treaty;
  /** Their places in `linesOf`, ascending. Those of a later cover hold all of these, or none. */
  readonly lines: readonly number[];
  /** One for each year, and the last goes on. Left out where no reinstatement premium is due, as in a total of claims. */
  readonly initialPremiums?: readonly number[];
}

export interface Covered extends ClaimStream {
  /** Never empty. Each takes what those before it leave of a claim, so a tower goes from the top down. */
  readonly covers?: readonly Cover[];
}

/** The years are (0, 1], (1, 2] and so on, from number 0. */
export function yearOf(time: number): number {
  return Math.max(0, Math.ceil(time * (1 - DATE_ROUNDING)) - 1);
}

/** Its ceded part of a claim goes into the year's total. */
export function claimTermsOf(treaty: Treaty): ClaimTerms {
  if (treaty.kind === "stop_loss") return { kind: "quota_share", retained: 0 };
  return treaty.kind === "quota_share"
    ? { kind: treaty.kind, retained: treaty.retained }
    : { kind: treaty.kind, retention: treaty.retention, limit: treaty.limit };
}

export interface Band {
  readonly from: number;
  readonly width: number;
}

export interface PricedBand extends Band {
  /** The initial premiums that reinstating a unit of it costs. */
  readonly rate: number;
}

/** The part of the year's total that the reinsurer pays. */
export function paidBandOf(treaty: Treaty): Band {
  if (treaty.kind === "quota_share") return { from: 0, width: Infinity };
  const { retention, limit = Infinity } = treaty;
  if (treaty.kind === "stop_loss") return { from: retention, width: limit };
  const { aggregate_deductible = 0, reinstatements = Infinity } = treaty;
  return { from: aggregate_deductible, width: limit && (reinstatements + 1) * limit };
}

/** The parts of the year's total that are reinstated. */
export function reinstatedBandsOf(treaty: Treaty): PricedBand[] {
  if (treaty.kind !== "excess_of_loss" || !treaty.limit || !chargesReinstatements(treaty)) return [];
  const { limit, aggregate_deductible: from = 0, reinstatements = Infinity } = treaty;
  const { reinstatement_premium: shares = 0 } = treaty;
  return typeof shares === "number"
    ? [{ from, width: reinstatements * limit, rate: shares / limit }]
    : shares.map((share, k) => ({ from: from + k * limit, width: limit, rate: share / limit }));
}

/** What the reinstatements of a year cost, in initial premiums. */
export function reinstatedOf(treaty: Treaty, recovery: number): number {
  const start = paidBandOf(treaty).from;
  return sum(
    reinstatedBandsOf(treaty).map(
      ({ from, width, rate }) => rate * insideLayer(recovery, from - start, width),
    ),
  );
}

/** The covers as they bear on the claims alone. */
export function withoutReinstatementPremiums(covers: Covered["covers"]): Covered["covers"] {
  return covers?.map(({ treaty, lines }) => ({ treaty, lines }));
}

/** A ceiling on what the covers leave of one claim of a line. Infinite if none takes its tail. */
export function mostKept(covers: readonly Cover[], line: number): number {
  const ceilings = covers
    .filter(({ treaty, lines }) => takesTheTail(treaty) && lines.includes(line))
    .map(({ treaty }) => paidBandOf(treaty).from + (treaty.kind === "excess_of_loss" ? treaty.retention : 0));
  return Math.min(...ceilings);
}

/** The lines whose large claims the insurer feels, since no cover takes their whole tail. `among` limits their places. */
export function exposedLinesOf(
  process: Covered & Pick<LineClaims, "dependence">,
  among?: readonly number[],
): LineClaims[] {
  const capping = process.covers?.filter(({ treaty }) => takesTheTail(treaty)) ?? [];
  return linesOf(process).filter(
    (_, place) => (among?.includes(place) ?? true) && !capping.some(({ lines }) => lines.includes(place)),
  );
}
