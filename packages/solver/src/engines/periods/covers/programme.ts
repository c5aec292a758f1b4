// The covers as a tree: each line with at most one layer that has yearly terms, under stop losses that nest. A quota
// share scales the layer before it, and so is moved down to the claims.
import { insideLayer, type ClaimTerms } from "../../../laws/retained/treaty";
import { variesInTime } from "../../../laws/time/varying";
import type { ExcessOfLoss } from "../../../model/reinsurance";
import { TIE } from "../../../numerics/common-unit";
import { sum } from "../../../numerics/lists";
import { linesOf } from "../../../process/claim-stream";
import { claimTermsOf, paidBandOf, reinstatedBandsOf, type Band, type Cover } from "../../../process/covers";
import type { Process } from "../../../process/process";
import { setWait } from "../schedule";

export interface Layer {
  readonly retention: number;
  readonly limit: number;
  /** The part of the year's total in the layer that the reinsurer pays. */
  readonly paid: Band;
  /** The parts of it that cost a reinstatement premium, in initial premiums for each unit. */
  readonly reinstated: readonly (Band & { readonly rate: number })[];
  readonly initialPremiums: readonly number[];
}

export interface CoveredLine {
  /** What each claim goes through before the layer sees it. */
  readonly terms: readonly ClaimTerms[];
  readonly layer?: Layer;
}

/** Lines and smaller groups whose claims are added up. Only the whole company has no stop loss. */
export interface Group {
  readonly lines: readonly number[];
  readonly groups: readonly Group[];
  readonly stopLoss?: Band;
}

export interface Programme {
  readonly lines: readonly CoveredLine[];
  readonly company: Group;
}

export function linesUnder({ lines, groups }: Group): number[] {
  return [...lines, ...groups.flatMap(linesUnder)];
}

/** The programme of a process with covers, or why the engine does not take it, as a clause. */
export function programmeOf(process: Process): Programme | string {
  const streams = linesOf(process);
  let programme: Programme | string = {
    lines: streams.map(() => ({ terms: [] })),
    company: { lines: [...streams.keys()], groups: [] },
  };
  for (const cover of process.covers ?? []) {
    programme = withCover(programme, cover);
    if (typeof programme === "string") return programme;
  }
  const { lines } = programme;
  return streams.some((line, place) => lines[place].layer && setWait(line.arrivals) && variesInTime(line))
    ? "a layer with yearly terms takes claims on set dates, each with a law of its own"
    : programme;
}

function withCover({ lines, company }: Programme, cover: Cover): Programme | string {
  const { treaty } = cover;
  const isCovered = (place: number): boolean => cover.lines.includes(place);
  const isUnder = (group: Group): boolean => linesUnder(group).every(isCovered);
  if (treaty.kind === "stop_loss") {
    const group = {
      lines: company.lines.filter(isCovered),
      groups: company.groups.filter(isUnder),
      stopLoss: paidBandOf(treaty),
    };
    const groups = [...company.groups.filter((other) => !isUnder(other)), group];
    return { lines, company: { lines: company.lines.filter((place) => !isCovered(place)), groups } };
  }
  if (company.groups.some(isUnder)) return "a treaty that takes each claim comes after a stop loss";
  if (treaty.kind === "quota_share") {
    const share = treaty.retained;
    if (share === 0) return "a quota share takes all that a yearly cover leaves";
    return {
      lines: lines.map((line, place) => (isCovered(place) ? scaledLine(line, share) : line)),
      company,
    };
  }
  const layer = layerOf(treaty, cover);
  if (!isPlain(layer) && cover.lines.length > 1) return "several lines share a layer with yearly terms";
  const next = lines.map((line, place) => (isCovered(place) ? withLayer(line, layer, treaty) : line));
  return next.find((line) => typeof line === "string") ?? { lines: next as CoveredLine[], company };
}

function layerOf(treaty: ExcessOfLoss, { initialPremiums = [0] }: Cover): Layer {
  const { retention, limit = Infinity } = treaty;
  const isCharged = initialPremiums.some((premium) => premium > 0);
  const reinstated = isCharged ? reinstatedBandsOf(treaty).filter(({ rate }) => rate > 0) : [];
  return { retention, limit, paid: paidBandOf(treaty), reinstated, initialPremiums };
}

function isPlain({ paid, reinstated }: Layer): boolean {
  return paid.from === 0 && paid.width === Infinity && reinstated.length === 0;
}

function withLayer(line: CoveredLine, next: Layer, treaty: ExcessOfLoss): CoveredLine | string {
  const { terms, layer } = line;
  if (!isPlain(next)) return layer ? "a line has two layers with yearly terms" : { terms, layer: next };
  if (layer && next.retention + next.limit > layer.retention * (1 + TIE))
    return "a layer takes part of what one with yearly terms may leave";
  // A lower layer takes the same whatever the upper one does, so it may as well come first.
  const retention = layer && Math.max(next.retention, layer.retention - next.limit);
  return { terms: [...terms, claimTermsOf(treaty)], layer: layer && { ...layer, retention: retention ?? 0 } };
}

function scaledBand({ from, width }: Band, share: number): Band {
  return { from: share * from, width: share * width };
}

function scaledLine({ terms, layer }: CoveredLine, share: number): CoveredLine {
  return {
    terms: [...terms, { kind: "quota_share", retained: share }],
    layer: layer && {
      retention: share * layer.retention,
      limit: share * layer.limit,
      paid: scaledBand(layer.paid, share),
      reinstated: layer.reinstated.map((band) => ({ ...scaledBand(band, share), rate: band.rate / share })),
      initialPremiums: layer.initialPremiums,
    },
  };
}

/** The reinstatement premiums of a year whose claims put so much into the layer, in initial premiums. */
export function reinstatedAt({ reinstated }: Layer, total: number): number {
  return sum(reinstated.map(({ from, width, rate }) => rate * insideLayer(total, from, width)));
}

/** From this total in the layer on, all that the insurer pays is linear in it. */
export function lastBreakOf({ paid }: Layer): number {
  return paid.from + (paid.width < Infinity ? paid.width : 0);
}

/** The most of one claim's part in the layer that can matter. Once a free layer pays for good, no more does. */
export function feltWidthOf({ limit, paid, reinstated }: Layer): number {
  return paid.width === Infinity && reinstated.length === 0 ? Math.min(limit, paid.from) : limit;
}
