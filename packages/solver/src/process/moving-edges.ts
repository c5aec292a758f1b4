import type { Distribution } from "../laws/distributions";
import type { ClaimPart } from "../laws/distributions/spec";
import type { ClaimTerms, LayerTerms } from "../laws/retained/treaty";
import { courseOf } from "../laws/time/course";
import type { Expression } from "../laws/time/expression";
import { isOperation, type Varying } from "../laws/time/varying";
import type { PlainClaims } from "../model/claims";

type Edge = Expression | undefined;

function combined(op: "+" | "-" | "*", left: Edge, right: Expression): Edge {
  if (left === undefined || left === Infinity) return undefined;
  if (isOperation(left) || isOperation(right)) return { op, left, right };
  return op === "+" ? left + right : op === "-" ? left - right : left * right;
}

/** Where the sizes of a distribution begin and end, if parameters set that. With `isInside`, also its atoms and joints. */
export function edgesOf(spec: Varying<Distribution>, isInside: boolean = false): Edge[] {
  const inner = (part: Varying<Distribution>): Edge[] => edgesOf(part, isInside);
  switch (spec.kind) {
    case "uniform":
      return [spec.min, spec.max];
    case "pareto1":
      return [spec.min];
    case "gpd":
      return [spec.location];
    case "constant":
      return [spec.x];
    case "beta":
    case "loggamma":
      return [1];
    case "scaled":
      return inner(spec.distribution).map((edge) => combined("*", edge, spec.factor));
    case "shifted":
      return [spec.amount, ...inner(spec.distribution).map((edge) => combined("+", edge, spec.amount))];
    case "layer": {
      const { distribution, deductible = 0, limit, franchise } = spec;
      const paid = franchise
        ? [deductible, ...inner(distribution)]
        : inner(distribution).map((edge) => combined("-", edge, deductible));
      return [limit, ...paid];
    }
    case "part":
      return isInside ? edgesOfPart(spec, inner(spec.gross)) : [];
    case "discrete":
      return isInside ? [...spec.values] : [];
    case "mixture":
      return isInside ? spec.parts.flatMap(inner) : [];
    case "truncated":
      return isInside ? [spec.above, spec.below, ...inner(spec.distribution)] : [];
    case "spliced":
      return isInside ? [spec.at, ...inner(spec.body), ...inner(spec.tail)] : [];
    default:
      return [];
  }
}

/** Where the `gross` edges may lie after a treaty, on either side of a layer or in it, with the layer's own atom. */
function edgesOfPart({ side, treaty }: Varying<ClaimPart>, gross: readonly Edge[]): Edge[] {
  const terms = treaty as ClaimTerms;
  if (terms.kind === "quota_share")
    return gross.map((edge) =>
      combined("*", edge, side === "retained" ? terms.retained : 1 - terms.retained),
    );
  const { retention, limit = Infinity } = terms;
  const less = (amount: number): Edge[] =>
    amount < Infinity ? gross.map((edge) => combined("-", edge, amount)) : [];
  return side === "retained" ? [retention, ...gross, ...less(limit)] : [limit, ...less(retention)];
}

/** Each distribution that is cut, at any depth, with the sizes at which it is. */
function cutsOf(spec: Varying<Distribution>): [Varying<Distribution>, Edge[]][] {
  switch (spec.kind) {
    case "part": {
      if (spec.treaty.kind !== "excess_of_loss") return cutsOf(spec.gross);
      const { retention, limit = Infinity } = spec.treaty as LayerTerms;
      return [[spec.gross, [retention, retention + limit]], ...cutsOf(spec.gross)];
    }
    case "layer": {
      const { distribution, deductible = 0, limit, franchise } = spec;
      return [
        [distribution, [spec.deductible, franchise ? limit : combined("+", limit, deductible)]],
        ...cutsOf(distribution),
      ];
    }
    case "spliced":
      return [[spec.body, [spec.at]], [spec.tail, [spec.at]], ...cutsOf(spec.body), ...cutsOf(spec.tail)];
    case "mixture":
      return spec.parts.flatMap(cutsOf);
    case "truncated":
    case "scaled":
    case "shifted":
      return cutsOf(spec.distribution);
    default:
      return [];
  }
}

/** The times at which an edge of the claims enters or leaves a layer. The law has a kink in time there. */
export function layerCrossings(claims: PlainClaims, horizon: number): number[] {
  const isFinite = (edge: Edge): edge is Expression => edge !== undefined && edge !== Infinity;
  return cutsOf(claims).flatMap(([inner, bounds]) =>
    edgesOf(inner, true)
      .filter(isFinite)
      .flatMap((left) =>
        bounds
          .filter(isFinite)
          .filter((right) => isOperation(left) || isOperation(right))
          .flatMap((right) => courseOf({ op: ">", left, right }, horizon).map(({ start }) => start)),
      ),
  );
}
