import type { Entry, Parameter } from "../catalog/entry";
import type { Dependence } from "../laws/dependence";
import type { Distribution } from "../laws/distributions";
import type { ClaimPart } from "../laws/distributions/spec";
import type { ClaimTerms } from "../laws/retained/treaty";
import type { Varying } from "../laws/time/varying";
import { TIE } from "../numerics/common-unit";
import type { Arrivals } from "./arrivals";

/** A distribution whose numbers may be functions of the time of the claim. */
export type PlainClaims = Varying<Distribution>;

/** Read it through `claim-stream`. */
export type Claims = PlainClaims | GapClaims | ByLine;

/** The claims of a company, each from one of its independent lines. Only `joinLines` makes them. */
export interface ByLine {
  readonly kind: "by_line";
  /** None of them has lines of its own. */
  readonly lines: readonly LineClaims[];
}

export interface LineClaims {
  /** The names of the lines that hold it, from the outside in, and then its own. */
  readonly names: readonly string[];
  readonly arrivals: Arrivals;
  readonly claims: Claims;
  readonly dependence?: Dependence;
}

export interface ByGap {
  readonly kind: "by_gap";
  readonly threshold: number;
  readonly long: PlainClaims;
  readonly short: PlainClaims;
}

export interface AfterGaps {
  readonly kind: "after_long_gaps" | "after_short_gaps";
  readonly count: number;
  readonly threshold: number;
  readonly usual: PlainClaims;
  readonly severe: PlainClaims;
}

export type GapClaims = ByGap | AfterGaps;

/** A place in `GapRule.streams`. */
export type Stream = typeof USUAL | typeof SEVERE;
export const USUAL = 0;
export const SEVERE = 1;

export interface GapStep {
  readonly state: number;
  /** That of the claim which ends the wait. */
  readonly stream: Stream;
}

/** Which waits bring a severe claim. */
export interface RunRule {
  readonly threshold: number;
  /** The kind of wait of which `count` in a row bring a severe claim. */
  readonly run: "long" | "short";
  readonly count: number;
}

/** A `RunRule` as an automaton over the waits. */
export interface RunAutomaton extends RunRule {
  /** A wait is long if it exceeds this: the threshold, with room for rounding. */
  readonly longestShortWait: number;
  /** The states are the whole numbers under this: the waits of the run so far. */
  readonly states: number;
  readonly start: number;
  next(state: number, wait: number): GapStep;
  /** The same, from whether the wait is long. */
  after(state: number, isLong: boolean): GapStep;
}

/** Any gap rule. The "severe" claims need not be the larger: in `by_gap` they are `long`. */
export interface GapRule extends RunAutomaton {
  /** The usual and the severe claims. Read each with `steadyClaims({ claims })` or `claimsAt`. */
  readonly streams: readonly [usual: PlainClaims, severe: PlainClaims];
  /** The arguments that hold them. */
  readonly names: readonly [usual: string, severe: string];
}

export function isGapRule(claims: Claims): claims is GapClaims {
  return GAP_RULES.some(({ name }) => name === claims.kind);
}

export function gapRuleOf({ claims }: { readonly claims: Claims }): GapRule | undefined {
  if (!isGapRule(claims)) return undefined;
  const count = claims.kind === "by_gap" ? 1 : claims.count;
  const run = claims.kind === "after_short_gaps" ? "short" : "long";
  return {
    streams: claims.kind === "by_gap" ? [claims.short, claims.long] : [claims.usual, claims.severe],
    names: claims.kind === "by_gap" ? ["short", "long"] : ["usual", "severe"],
    ...automatonOf({ threshold: claims.threshold, run, count }),
  };
}

export function automatonOf({ threshold, run, count }: RunRule): RunAutomaton {
  const after = (state: number, isLong: boolean): GapStep => {
    const length = isLong === (run === "long") ? state + 1 : 0;
    return {
      state: run === "long" ? length % count : Math.min(length, count),
      stream: length === count ? SEVERE : USUAL,
    };
  };
  const longestShortWait = threshold * (1 + TIE);
  return {
    threshold,
    longestShortWait,
    run,
    count,
    states: run === "long" ? count : count + 1,
    start: 0,
    next: (state, wait) => after(state, wait > longestShortWait),
    after,
  };
}

function mapStreams(claims: Claims, map: (stream: PlainClaims) => PlainClaims): Claims {
  switch (claims.kind) {
    case "by_gap":
      return { ...claims, long: map(claims.long), short: map(claims.short) };
    case "after_long_gaps":
    case "after_short_gaps":
      return { ...claims, usual: map(claims.usual), severe: map(claims.severe) };
    case "by_line":
      return {
        ...claims,
        lines: claims.lines.map((line) => ({ ...line, claims: mapStreams(line.claims, map) })),
      };
    default:
      return map(claims);
  }
}

/** Each stream of a gap rule is reinsured alike. */
export function partOf(claims: Claims, side: ClaimPart["side"], treaty: ClaimTerms): Claims {
  return mapStreams(claims, (gross) => ({ kind: "part", side, treaty, gross }));
}

/** Undoes every `partOf`. */
export function grossClaims(claims: Claims): Claims {
  const whole = (stream: PlainClaims): PlainClaims => (stream.kind === "part" ? whole(stream.gross) : stream);
  return mapStreams(claims, whole);
}

const THRESHOLD: Parameter = {
  name: "threshold",
  type: "number",
  range: { atLeast: 0 },
  doc: "A wait is long if it exceeds this, and otherwise short. The first wait runs from time 0.",
};

function stream(name: string, doc: string): Parameter {
  return { name, type: "distribution", timeVarying: true, doc };
}

function runParameters(run: GapRule["run"]): Parameter[] {
  return [
    {
      name: "count",
      type: "integer",
      range: { atLeast: 1, atMost: 1_000_000 },
      doc: `How many ${run} waits in a row bring a severe claim.`,
    },
    THRESHOLD,
    stream("usual", "The size of every other claim."),
    stream("severe", "The size of a severe claim."),
  ];
}

const STREAMS = "`dependence` applies within each of the two streams, and the streams are independent.";

export const GAP_RULES: readonly Entry<GapClaims>[] = [
  {
    name: "by_gap",
    category: "gap_rule",
    doc: `The wait before a claim chooses its distribution. ${STREAMS}`,
    example: "by_gap(threshold: 2, long: pareto(shape: 3, scale: 4), short: exponential(mean: 1))",
    parameters: [
      THRESHOLD,
      stream("long", "The size of a claim after a long wait."),
      stream("short", "The size of a claim after a short wait."),
    ],
  },
  {
    name: "after_long_gaps",
    category: "gap_rule",
    doc: `Earthquakes: a claim is severe if it ends \`count\` long waits in a row. The count then restarts. ${STREAMS}`,
    example:
      "after_long_gaps(count: 3, threshold: 1, usual: exponential(mean: 1), severe: pareto(shape: 3, scale: 4))",
    parameters: runParameters("long"),
  },
  {
    name: "after_short_gaps",
    category: "gap_rule",
    doc:
      "Floods: a claim is severe if it ends the `count`-th short wait in a row. " +
      `Only a long wait restarts the count. ${STREAMS}`,
    example:
      "after_short_gaps(count: 2, threshold: 1, usual: exponential(mean: 1), severe: pareto(shape: 3, scale: 4))",
    parameters: runParameters("short"),
  },
];
