import type { Distribution } from "../laws/distributions";
import { courseOf } from "../laws/time/course";
import type { Expression } from "../laws/time/expression";
import { expressionsIn, isOperation, type Varying } from "../laws/time/varying";
import type { PlainClaims } from "../model/claims";
import { distinctAscending } from "../numerics/lists";
import { edgesOf } from "./moving-edges";

/** Far beyond the rounding of a time, so that a value is taken on its own side of a jump. */
const INSIDE = 1e-12;

/** How many further legs are looked at, for rules that no one extreme decides. */
const MOST_LEGS = 32;

/**
 * The times, ascending, at which claims that vary are closest to breaking a rule or to losing their mean: the
 * extremes of each parameter, and of the sums, differences and products that the rules are about.
 */
export function extremeTimes(claims: PlainClaims, horizon: number): number[] {
  const watched = [...expressionsIn(claims).map(({ expression }) => expression), ...combinations(claims)];
  const times = watched.filter(isOperation).flatMap((expression) => {
    const legs = courseOf(expression, horizon);
    let [least, most] = [
      { time: 0, value: Infinity },
      { time: 0, value: -Infinity },
    ];
    for (const { start, end, extrema } of legs) {
      const margin = Math.min(INSIDE * end, (end - start) / 2);
      for (const { time, value } of extrema) {
        const inside = Math.min(Math.max(time, start + margin), end - margin);
        if (value < least.value) least = { time: inside, value };
        if (value > most.value) most = { time: inside, value };
      }
    }
    return [least.time, most.time, ...legs.slice(0, MOST_LEGS).map(({ start, end }) => (start + end) / 2)];
  });
  return distinctAscending([0, horizon, ...times]);
}

function combinations(spec: Varying<Distribution>): Expression[] {
  switch (spec.kind) {
    case "uniform":
      return combine("-", spec.max, spec.min);
    case "burr":
      return combine("*", spec.shape1, spec.shape2);
    case "pareto":
      return spec.mean === undefined ? [] : combine("-", spec.sd, spec.mean);
    case "discrete":
      return [total(spec.probabilities)];
    case "phase_type":
      return [spec.initial, ...spec.rates].map(total);
    case "mixture":
      return [total(spec.weights), ...spec.parts.flatMap(combinations)];
    case "truncated": {
      const { distribution, above, below } = spec;
      const gaps = [above, below].flatMap((limit) =>
        edgesOf(distribution).flatMap((edge) => combine("-", limit, edge)),
      );
      return [...combine("-", below, above), ...gaps, ...combinations(distribution)];
    }
    case "layer":
    case "scaled":
      return combinations(spec.distribution);
    case "shifted": {
      const least = edgesOf(spec.distribution).flatMap((edge) => combine("+", edge, spec.amount));
      return [...least, ...combinations(spec.distribution)];
    }
    case "spliced":
      return [spec.body, spec.tail].flatMap((part) => [
        ...edgesOf(part).flatMap((edge) => combine("-", spec.at, edge)),
        ...combinations(part),
      ]);
    default:
      return [];
  }
}

function combine(
  op: "+" | "-" | "*",
  left: Expression | undefined,
  right: Expression | undefined,
): Expression[] {
  if (left === undefined || right === undefined || left === Infinity || right === Infinity) return [];
  return isOperation(left) || isOperation(right) ? [{ op, left, right }] : [];
}

/** Of the terms that vary: the others move no extreme. */
function total(terms: readonly Expression[]): Expression {
  return terms.filter(isOperation).reduce<Expression>((left, right) => ({ op: "+", left, right }), 0);
}
