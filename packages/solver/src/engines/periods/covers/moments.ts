// The mean and the variance of a year's retained claims, and the mean of its reinstatement premiums, on one grid.
import type { Law } from "../../../laws/distributions";
import { sum } from "../../../numerics/lists";
import { MEAN_ROUNDING } from "../pass";
import type { LineTotal } from "../total";
import { hitOf, Hits, layerClaimsOf, refinedBy } from "./hits";
import { incomingOf, type Context, type Plan } from "./outgo";
import { lastBreakOf } from "./programme";
import { costsOf, Tally, type PricedLayer } from "./tally";
import { leftBy, type Year } from "./years";

export interface Moments {
  readonly claims: number;
  /** Only where the claims are independent, and nothing is charged. */
  readonly variance: number;
  readonly premiums: number;
  /** What rounding and omissions may have cost the means, and the variance. */
  readonly meanNoise: number;
  readonly varianceNoise: number;
}

const NOTHING: Moments = { claims: 0, variance: 0, premiums: 0, meanNoise: 0, varianceNoise: 0 };
/** The variance of a part of a claim is an integral, right to this share. */
const VARIANCE_ROUNDING = 1e-10;

export function sumOfMoments(parts: readonly Moments[]): Moments {
  const of = (key: keyof Moments): number => sum(parts.map((part) => part[key]));
  return {
    claims: of("claims"),
    variance: of("variance"),
    premiums: of("premiums"),
    meanNoise: of("meanNoise"),
    varianceNoise: of("varianceNoise"),
  };
}

/** Of all that lies in a group, before its own stop loss. */
export function momentsIn(plan: Plan, year: Year, context: Context): Moments {
  const lines = plan.group.lines.map((line) => {
    const [grid, { layer }] = [plan.ceded.get(line), context.programme.lines[line]];
    if (!grid || !layer) return plainMoments(year.outside[line]);
    const priced = { layer, premium: year.premiums[line], grid: refinedBy(grid, context.factor) };
    return layerMoments(priced, year, line, context);
  });
  return sumOfMoments([...lines, ...plan.inner.map((inner) => stopLossMoments(inner, year, context))]);
}

/** The first two moments of a claim. */
function powersOf({ laws, shares }: LineTotal["batches"][number]): [number, number] {
  const of = (moment: (law: Law) => number): number => sum(laws.map((law, i) => shares[i] * moment(law)));
  return [of(({ mean }) => mean), of(({ mean, variance }) => variance + mean * mean)];
}

function plainMoments({ batches, mean }: LineTotal): Moments {
  const terms = batches.flatMap((batch) => {
    const [first, second] = powersOf(batch);
    return [batch.count.mean * second, batch.count.clustering * first * first];
  });
  const varianceNoise = VARIANCE_ROUNDING * sum(terms.map(Math.abs));
  return { ...NOTHING, claims: mean, variance: sum(terms), meanNoise: MEAN_ROUNDING * mean, varianceNoise };
}

/** Given the hits, the claims under the layer are independent of them. */
function layerMoments(priced: PricedLayer, year: Year, line: number, { cutoff }: Context): Moments {
  const [{ layer, grid }, claims] = [priced, layerClaimsOf(year, line)];
  if (!claims) return NOTHING;
  const hit = hitOf(claims, layer, grid, cutoff.negligible);
  const hits = new Hits(hit, claims.count, lastBreakOf(layer) / grid.span, cutoff);
  const [mean, square] = powersOf(year.over[line].batches[0]).map((power) =>
    hit.through > 0 ? power / hit.throughChance : 0,
  );
  const tally = new Tally(hit, grid.span, costsOf(priced, hits.nodes), {
    mean,
    variance: square - mean ** 2,
  });
  const limited = powersOf(year.under[line].batches[0]);
  const [first, second] = limited.map((power, k) => power - hit.chance * layer.retention ** (k + 1));
  const centre = year.outside[line].mean;
  let [offset, squares, premiums] = [0, 0, 0];
  for (const after of hits) {
    const sums = tally.next(after);
    if (after.chance === 0) continue;
    const rest = hits.split.rest(after.hits);
    const shift = rest.mean * first + after.hits * layer.retention - centre;
    const spread = rest.mean * second + rest.clustering * first * first;
    offset += after.chance * (sums.mass * shift + sums.kept);
    squares += after.chance * (sums.mass * (spread + shift * shift) + 2 * shift * sums.kept + sums.squares);
    premiums += after.chance * sums.charged;
  }
  const reach = hits.nodes * grid.span;
  return {
    claims: centre + offset,
    variance: squares - offset * offset,
    premiums,
    meanNoise: MEAN_ROUNDING * (centre + offset + premiums) + hits.leftOut * reach,
    varianceNoise: VARIANCE_ROUNDING * (squares + claims.count.mean * limited[1]) + hits.leftOut * reach ** 2,
  };
}

/** Past a stop loss with a limit, what is left is the claims less that. So the window only has to correct their moments. */
function stopLossMoments(plan: Plan, year: Year, context: Context): Moments {
  const { group } = plan;
  const { width = Infinity } = group.stopLoss ?? {};
  const before = momentsIn(plan, year, context);
  const claimsAlone = { ...year, premiums: year.premiums.map(() => 0) };
  const incoming = incomingOf(plan, claimsAlone, 0, undefined, context);
  const masses = incoming.massesOf(incoming.joint.slices[0]);
  const { amounts, noise } = incoming;
  const centre = masses.reduce((mean, mass, j) => mean + mass * leftBy(group, amounts[j]), 0);
  const isLimited = width < Infinity && year.rangeOf(group).ceiling === Infinity;
  const [ofWindow, ofSquares] = [1, 2].map((order) =>
    masses.reduce((total, mass, j) => {
      const past = isLimited ? (amounts[j] - width - centre) ** order : 0;
      return total + mass * ((leftBy(group, amounts[j]) - centre) ** order - past);
    }, 0),
  );
  const shift = isLimited ? before.claims - width - centre : 0;
  const offset = ofWindow + shift;
  const reach = amounts[amounts.length - 1] - amounts[0] + (isLimited ? width : 0);
  const [meanNoise, varianceNoise] = isLimited ? [before.meanNoise, before.varianceNoise] : [0, 0];
  return {
    claims: centre + offset,
    variance: ofSquares + (isLimited ? before.variance + shift * shift : 0) - offset * offset,
    premiums: before.premiums,
    meanNoise: meanNoise + noise * reach + MEAN_ROUNDING * (centre + before.premiums),
    varianceNoise: varianceNoise + 2 * reach * (meanNoise + noise * reach),
  };
}
