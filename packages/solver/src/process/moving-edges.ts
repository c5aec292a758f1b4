import type { Distribution } from "../laws/distributions";
import { courseOf } from "../laws/time/course";
import type { Expression } from "../laws/time/expression";
import { isOperation, type Varying } from "../laws/time/varying";
import type { PlainClaims } from "../model/claims";
import type { ExcessOfLoss } from "../model/reinsurance";

/** Where the sizes of a distribution begin and end, if parameters set that. */
export function edgesOf(spec: Varying<Distribution>): (Expression | undefined)[] {
  if (spec.kind === "uniform") return [spec.min, spec.max];
  if (spec.kind === "pareto1") return [spec.min];
  if (spec.kind === "gpd") return [spec.location];
  return spec.kind === "constant" ? [spec.x] : [];
}

/** The edges and atoms that move with time, also inside a mixture or a truncation. */
function movingEdgesOf(spec: Varying<Distribution>): Expression[] {
  if (spec.kind === "mixture") return spec.parts.flatMap(movingEdgesOf);
  if (spec.kind === "truncated")
    return [...[spec.above, spec.below].filter(isOperation), ...movingEdgesOf(spec.distribution)];
  return (spec.kind === "discrete" ? spec.values : edgesOf(spec)).filter(isOperation);
}

/** The times at which an edge of the gross claims enters or leaves a layer. Each party's part has a kink there. */
export function layerCrossings(claims: PlainClaims, horizon: number): number[] {
  if (claims.kind !== "part" || claims.treaty.kind !== "excess_of_loss") return [];
  const { retention, limit = Infinity } = claims.treaty as ExcessOfLoss;
  const bounds = [retention, retention + limit].filter(Number.isFinite);
  return movingEdgesOf(claims.gross).flatMap((edge) =>
    bounds.flatMap((bound) =>
      courseOf({ op: ">", left: edge, right: bound }, horizon).map(({ start }) => start),
    ),
  );
}
