// log E exp(r outgo) for a year, on one grid, where the claims are independent and the same at all times.
import { mgfOf } from "../../../laws/distributions/integrated-mgf";
import type { Approximation } from "../../../laws/distributions/mgf";
import { sum } from "../../../numerics/lists";
import type { Register } from "../../../numerics/polynomial";
import type { Count } from "../count";
import type { LineTotal } from "../total";
import { hitOf, Hits, layerClaimsOf, refinedBy, weighed } from "./hits";
import { asWeights } from "./joint";
import { incomingOf, type Context, type Plan } from "./outgo";
import { lastBreakOf, reinstatedAt, type Group } from "./programme";
import { costsOf, type PricedLayer } from "./tally";
import { leftBy, type Year } from "./years";

/** For an r above 0. The value is Infinity where there is none, or it would overflow. */
export type Exponent = (r: number) => Approximation;

const NO_EXPONENT = { value: Infinity, error: 0 };
/** Of a sum over the nodes of a grid, as a share of its largest term. */
const ROUNDING = 1e-14;

/** Of all that lies in a group, before its own stop loss. */
export function exponentIn(plan: Plan, year: Year, context: Context): Exponent {
  const lines = plan.group.lines.map((line) => {
    const [grid, { layer }] = [plan.ceded.get(line), context.programme.lines[line]];
    if (!grid || !layer) return plainExponent(year.outside[line]);
    const priced = { layer, premium: year.premiums[line], grid: refinedBy(grid, context.factor) };
    return layerExponent(priced, year, line, context);
  });
  const parts = [...lines, ...plan.inner.map((inner) => stopLossExponent(inner, year, context))];
  return (r) => {
    const terms = parts.map((part) => part(r));
    const value = sum(terms.map((term) => term.value));
    return value < Infinity ? { value, error: sum(terms.map(({ error }) => error)) } : NO_EXPONENT;
  };
}

/** log P(1 + w). */
function logOfCount(count: Count, w: number): number {
  const log: Register = { re: 0, im: 0 };
  count.addLog(w, 0, log);
  return log.re;
}

/** E exp(r X) - 1, for a line's claim. */
function excessOf({ batches: [{ laws }] }: LineTotal, r: number): Approximation {
  if (laws[0].survival(0) === 0) return { value: 0, error: 0 };
  const { value, error } = mgfOf(laws[0]).log(r);
  return { value: Math.expm1(value), error: Math.exp(value) * error };
}

function compounded(count: Count, { value, error }: Approximation): Approximation {
  const log = value < Infinity ? logOfCount(count, value) : Infinity;
  return log < Infinity ? { value: log, error: logOfCount(count, value + error) - log } : NO_EXPONENT;
}

function plainExponent(line: LineTotal): Exponent {
  return (r) =>
    line.batches.length > 0 ? compounded(line.batches[0].count, excessOf(line, r)) : { value: 0, error: 0 };
}

/**
 * What lies outside the layer tilts the count and the kinds of hit. Under that law, the cost of the layer is linear in its
 * total but for the totals under the last break, where it is bounded. So nothing that is left out is magnified much.
 */
function layerExponent(priced: PricedLayer, year: Year, line: number, { cutoff }: Context): Exponent {
  const [{ layer, grid, premium }, claims] = [priced, layerClaimsOf(year, line)];
  if (!claims) return () => ({ value: 0, error: 0 });
  const plain = hitOf(claims, layer, grid, cutoff.negligible);
  const end = lastBreakOf(layer);
  const costAtEnd = layer.paid.from + premium * reinstatedAt(layer, end);
  return (r) => {
    const [outside, over] = [excessOf(year.outside[line], r), excessOf(year.over[line], r)];
    const ofOutside = compounded(claims.count, outside);
    const gain = plain.chance > 0 ? over.value / plain.chance : 0;
    const chance =
      plain.chance && (plain.chance * Math.exp(r * layer.retention) * (1 + gain)) / (1 + outside.value);
    if (!(ofOutside.value + chance < Infinity)) return NO_EXPONENT;
    const hit = {
      ...plain,
      chance: Math.min(1, chance),
      inside: plain.inside.map((mass) => mass / (1 + gain)),
      through: plain.through && (plain.through + gain) / (1 + gain),
    };
    const count = claims.count.tilted(1 + outside.value);
    const hits = new Hits(hit, count, end / grid.span, cutoff);
    const { kept, charged, keptSlope, chargedSlope } = costsOf(priced, hits.nodes);
    const rate = r * (keptSlope + chargedSlope);
    const ofHit =
      hit.inside.reduce((total, mass, k) => total + mass * Math.expm1(rate * k * grid.span), 0) +
      (hit.through && hit.through * Math.expm1(rate * hit.width * grid.span));
    // Both parts are held over exp(r costAtEnd).
    const linear = Math.exp(logOfCount(count, hit.chance * ofHit) - rate * end);
    const gaps = kept.map((own, k) =>
      k * grid.span < end
        ? Math.exp(r * (own + charged[k] - costAtEnd)) - Math.exp(rate * (k * grid.span - end))
        : 0,
    );
    let mean = linear;
    for (const after of hits) mean += after.chance * sum(after.open.map((piece) => weighed(piece, gaps)));
    if (!(mean > 0 && mean < Infinity)) return NO_EXPONENT;
    const ofTilt = count.mean * hit.chance * (outside.error + over.error / (plain.chance || 1)) * (1 + ofHit);
    return {
      value: ofOutside.value + r * costAtEnd + Math.log(mean),
      error: ofOutside.error + ofTilt + (ROUNDING * (1 + linear) + hits.leftOut) / mean,
    };
  };
}

/** Past a stop loss with a limit, what is left is the claims less that. So the window only has to correct their exponent. */
function stopLossExponent(plan: Plan, year: Year, context: Context): Exponent {
  const { group } = plan;
  const { width = Infinity } = group.stopLoss ?? {};
  const before = width < Infinity ? exponentIn(plan, year, context) : undefined;
  const axis = { span: plan.span / context.factor, cells: Infinity, isSmooth: false };
  // A tilt brings out the totals that are otherwise too rare to count.
  const whole = { ...year, rangeOf: (one: Group) => ({ ...year.rangeOf(one), ceiling: Infinity }) };
  const incoming = incomingOf(plan, whole, 0, axis, context);
  const slices = incoming.joint.slices.map((slice) => ({ ...slice, masses: incoming.massesOf(slice) }));
  const { amounts, noise } = incoming;
  const spans = Math.max(...slices.map(({ premiums }) => asWeights(premiums).length));
  const most = spans * axis.span;
  const top = leftBy(group, amounts[amounts.length - 1]);
  return (r) => {
    // All is held over exp(r (top + most)).
    const values = amounts.map(
      (amount) => Math.exp(r * (leftBy(group, amount) - top)) - Math.exp(r * (amount - width - top)),
    );
    const atPremium = (place: number): number => Math.exp(r * (place * axis.span - most));
    const onAxis = Float64Array.from({ length: spans }, (_, place) => atPremium(place));
    const inWindow = slices.map(
      ({ premiums, masses }) =>
        (typeof premiums === "number"
          ? atPremium(premiums)
          : weighed({ first: 0, masses: premiums }, onAxis)) * weighed({ first: 0, masses }, values),
    );
    const all = before?.(r);
    const past = all ? Math.exp(all.value - r * (width + top + most)) : 0;
    const mean = sum(inWindow) + past;
    if (!(mean > 0 && mean < Infinity)) return NO_EXPONENT;
    const error = (2 * noise + ROUNDING + past * (all?.error ?? 0)) / mean;
    return { value: r * (top + most) + Math.log(mean), error };
  };
}
