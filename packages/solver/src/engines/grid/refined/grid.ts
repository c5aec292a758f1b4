import { largestCapital, type Cell } from "../../../process/ruin-problem";
import type { Layout } from "./layout";
import { stopsFor, type Stop } from "./stops";
import { refineStretches, wholeSteps, type Stretch } from "./stretches";

/** Points beyond the largest surplus, for interpolation to have neighbours. Looking for a jump takes twice as many. */
const MARGIN = 7;
const MOST_MARGINS = 3;

/** One grid of a layout. */
export interface Grid {
  readonly layout: Layout;
  readonly stretches: readonly Stretch[];
  /** The points of surplus at the end of each stretch. */
  readonly points: readonly number[];
  /** For each horizon, the steps of the first stretch after which it is read. */
  readonly stopsByHorizon: ReadonlyMap<number, readonly Stop[]>;
  /** All those numbers of steps above 0, ascending. */
  readonly stops: readonly number[];
  /** The most that reading between steps magnifies noise. */
  readonly noiseGain: number;
}

/** `factor` is how many times finer than the layout's coarsest the grid is. */
export function gridOf(layout: Layout, cells: readonly Cell[], factor: number): Grid {
  const stretches = refineStretches(layout.stretches, layout.income, factor, layout.claimsVary);
  const [first] = stretches;
  const isSteady = stretches.length === 1 && first.shape === "linear" && first.from === 0;
  const stopsByHorizon = new Map<number, readonly Stop[]>();
  for (const { horizon } of cells) {
    if (!stopsByHorizon.has(horizon))
      stopsByHorizon.set(horizon, stopsFor(isSteady ? (first.parts * horizon) / first.end : first.parts));
  }
  const stops = [...new Set([...stopsByHorizon.values()].flat().map(({ steps }) => steps))]
    .filter((steps) => steps > 0)
    .sort((a, b) => a - b);
  if (isSteady) stretches[0] = wholeSteps(first, first.span, stops[stops.length - 1]);
  const richest = largestCapital(cells);
  const margin =
    (layout.hasJumps ? 2 * MARGIN : MARGIN) *
    stretches.reduce((widest, { span }) => Math.max(widest, span), 0);
  const points = stretches.map(
    ({ from, span, kind, parts }, index) =>
      Math.ceil((Math.max(richest + from, margin / 2) + margin * Math.min(index + 1, MOST_MARGINS)) / span) +
      (kind === "ramp" ? parts : 0),
  );
  const gains = [...stopsByHorizon.values()].map((reading) =>
    reading.reduce((sum, { weight }) => sum + Math.abs(weight), 0),
  );
  return {
    layout,
    stretches,
    points,
    stopsByHorizon,
    stops,
    noiseGain: gains.reduce((a, b) => Math.max(a, b)),
  };
}
