// The claims of each year of a period, cut at the edges of their layers, and the least that a group's can come to.
import type { Law } from "../../../laws/distributions";
import { lawOutsideLayer } from "../../../laws/retained/layer-law";
import { lawOfPart } from "../../../laws/retained/parts";
import { outsideLayer, type ClaimTerms } from "../../../laws/retained/treaty";
import { TIE } from "../../../numerics/common-unit";
import { sum } from "../../../numerics/lists";
import { memoPerObject } from "../../../numerics/memo";
import { linesOf, steadyClaims } from "../../../process/claim-stream";
import type { Process } from "../../../process/process";
import { capOver, ceilingOf, floorOf, NO_FLOOR, sizeOf, type Cutoff, type Floor } from "../bounds";
import { yearsOf, type Stretch } from "../schedule";
import { expectedClaims, type LineTotal, type Total } from "../total";
import { linesUnder, reinstatedAt, type CoveredLine, type Group, type Programme } from "./programme";

/** Of each claim X of a line with a layer. A line without one has its whole claim in each. */
export interface Cuts<Part> {
  readonly gross: Part;
  /** min(X, retention), the part in the layer, and the part over it. */
  readonly under: Part;
  readonly ceded: Part;
  readonly over: Part;
  /** The first and the last of those together. */
  readonly outside: Part;
}

/** The claims of a stretch of time. */
interface Cut extends Cuts<Total> {
  readonly key: string;
}

export interface Year extends Cut {
  /** The initial premium of each line's layer. */
  readonly premiums: readonly number[];
  /** Of the claims that come to a group's stop loss. */
  rangeOf(group: Group): Range;
}

export interface Range extends Floor {
  /** What they all but surely stay under, where that is short of a far edge of the stop loss. Otherwise Infinity. */
  readonly ceiling: number;
}

/** The claims of a period under covers. */
export interface Years {
  readonly programme: Programme;
  readonly variesInTime: boolean;
  readonly whole: Cut;
  /** Years that are alike are the same object. */
  readonly years: readonly Year[];
}

/** The transforms of a law are kept with it, so its parts must be the same objects each time. */
const cutsOf = memoPerObject(
  (law: Law, terms: readonly ClaimTerms[], retention?: number, limit: number = 0): Cuts<Law> => {
    const gross = terms.reduce((left, treaty) => lawOfPart({ side: "retained", treaty }, left), law);
    if (retention === undefined) return { gross, under: gross, ceded: gross, over: gross, outside: gross };
    const treaty = { kind: "excess_of_loss", retention, limit } as const;
    return {
      gross,
      under: lawOutsideLayer(gross, retention, Infinity),
      ceded: lawOfPart({ side: "ceded", treaty }, gross),
      over: lawOutsideLayer(gross, 0, retention + limit),
      outside: lawOutsideLayer(gross, retention, limit),
    };
  },
  { capacity: 8 },
);

export interface YearsSource {
  readonly process: Process;
  readonly programme: Programme;
  readonly cutoff: Omit<Cutoff, "cap">;
  /** The totals where each line's claims are replaced by a part of them. */
  totalsOf(cut: (law: Law, line: number) => Law): (stretch: Stretch) => Total;
  /** The same under the coarsest rules, whose floors hold for all. */
  readonly coarsest?: (period: Stretch) => Years;
}

/** Stretches with one key get the same. */
export function yearsFrom(source: YearsSource): (period: Stretch) => Years {
  const { process, programme, cutoff, coarsest } = source;
  const variesInTime = !linesOf(process).every(steadyClaims);
  const cutAs = (part: keyof Cuts<Law>): ((stretch: Stretch) => Total) =>
    source.totalsOf((law, place) => {
      const { terms, layer }: CoveredLine = programme.lines[place];
      return cutsOf(law, terms, layer?.retention, layer?.limit)[part];
    });
  const parts = (["gross", "under", "ceded", "over", "outside"] as const).map(cutAs);
  const cutsIn = (stretch: Stretch): Cut => {
    const [gross, under, ceded, over, outside] = parts.map((part) => part(stretch));
    return { gross, under, ceded, over, outside, key: stretch.key };
  };
  const yearIn = byKey((stretch): Year => {
    const ranges = new Map<Group, Range>();
    const year: Year = {
      ...cutsIn(stretch),
      premiums: programme.lines.map(({ layer: { initialPremiums: list } = { initialPremiums: [0] } }) => {
        return list[Math.min(Math.round(stretch.from), list.length - 1)];
      }),
      rangeOf(group) {
        if (coarsest) return coarsest(stretch).years[0].rangeOf(group);
        if (!ranges.has(group)) ranges.set(group, rangeIn(group, year, cutoff));
        return ranges.get(group) as Range;
      },
    };
    return year;
  });
  return byKey((period) => ({
    programme,
    variesInTime,
    whole: cutsIn(period),
    years: yearsOf(process, period).map(yearIn),
  }));
}

/** An edge that is nearer than so many times the claims of a year, or one claim, leaves a grid short enough. */
const FAR = 20;

function rangeIn(group: Group, year: Year, rest: Omit<Cutoff, "cap">): Range {
  const { from = 0, width = 0 } = group.stopLoss ?? {};
  const edge = from + (width < Infinity ? width : 0);
  const [cutoff, gross] = [
    { ...rest, cap: capOver(edge || 1) },
    linesUnder(group).map((line) => year.gross[line]),
  ];
  const isFar = edge > FAR * sizeOf(gross, cutoff) * Math.max(1, 1 / expectedClaims(gross));
  const ceiling = isFar ? ceilingOf(gross, cutoff) : Infinity;
  return { ...floorIn(group, year.outside, [year], cutoff), ceiling: ceiling < edge ? ceiling : Infinity };
}

function byKey<Result>(compute: (stretch: Stretch) => Result): (stretch: Stretch) => Result {
  const known = new Map<string, Result>();
  return (stretch) => {
    if (!known.has(stretch.key)) known.set(stretch.key, compute(stretch));
    return known.get(stretch.key) as Result;
  };
}

export function ownLines({ lines }: Group, total: Total): Total {
  return lines.map((line) => total[line]);
}

/** What a group's stop loss leaves of a year's claims. */
export function leftBy({ stopLoss }: Group, claims: number): number {
  return stopLoss ? outsideLayer(claims, stopLoss.from, stopLoss.width) : claims;
}

/** What a group's claims are all but sure to exceed, from those `outside` the layers in all the `years`. */
export function floorIn(group: Group, outside: Total, years: readonly Year[], cutoff: Cutoff): Floor {
  const { amount, depth } = group.lines.length > 0 ? floorOf(ownLines(group, outside), cutoff) : NO_FLOOR;
  const inner = years.flatMap((year) => group.groups.map((one) => leftBy(one, year.rangeOf(one).amount)));
  // A stop loss may put all the mass on its retention, which funds within rounding of it must count as reaching.
  return { amount: amount + (1 - 4 * TIE) * sum(inner), depth };
}

/** The most that a line's claims come to, or a part of each. */
function largestOf({ batches }: LineTotal): number {
  const ofClaim = ({ tail }: Law): number => (tail.kind === "bounded" ? tail.max : Infinity);
  const most = batches.map(({ count, laws }) => [count.largest, Math.max(...laws.map(ofClaim))]);
  return sum(most.map(([count, size]) => size && count * size));
}

/** The most that a period can cost, which may be Infinity. */
export const largestOutgo = memoPerObject(({ programme, years, variesInTime }: Years): number => {
  // A rule over time does not see the largest claims.
  const most = (line: LineTotal): number => (variesInTime ? Infinity : largestOf(line));
  const ofYear = ({ outside, ceded, premiums }: Year): number => {
    const keptOf = (line: number, { layer }: CoveredLine = programme.lines[line]): number =>
      most(outside[line]) + (layer ? outsideLayer(most(ceded[line]), layer.paid.from, layer.paid.width) : 0);
    const claimsOf = (group: Group): number =>
      leftBy(group, sum([...group.lines.map((line) => keptOf(line)), ...group.groups.map(claimsOf)]));
    const charged = programme.lines.map(({ layer }, line) =>
      layer && premiums[line] > 0 ? premiums[line] * reinstatedAt(layer, most(ceded[line])) : 0,
    );
    return claimsOf(programme.company) + sum(charged);
  };
  return sum(years.map(ofYear));
});
