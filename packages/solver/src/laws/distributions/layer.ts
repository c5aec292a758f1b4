import { argumentError } from "../../catalog/findings";
import { lawOutsideLayer } from "../retained/layer-law";
import { justOver } from "../retained/mapped-law";
import { discreteLaw } from "./discrete";
import { nonNegative, type Family } from "./family";
import type { Law } from "./law";
import { mixtureLaw } from "./mixture";
import { checkNesting, innerDistribution } from "./nesting";
import type { Distribution, Layer } from "./spec";
import { LEAST_MASS } from "./truncated";
import { windowLaw } from "./window";

/** The whole loss if it is over the deductible, and otherwise 0. */
function franchiseLaw(loss: Law, deductible: number): Law {
  const [unpaid, paid, nothing] = [loss.cdf(deductible), loss.survival(deductible), discreteLaw([0], [1])];
  if (unpaid === 0 || paid < LEAST_MASS) return unpaid === 0 ? loss : nothing;
  const least = loss.atomicMass > 0 ? justOver(deductible) : deductible;
  return mixtureLaw([unpaid, paid], [nothing, windowLaw(loss, least, Infinity)]);
}

function layerLaw({ deductible = 0, limit = Infinity, franchise }: Layer, loss: Law): Law {
  const unlimited =
    deductible === 0
      ? loss
      : franchise
        ? franchiseLaw(loss, deductible)
        : lawOutsideLayer(loss, 0, deductible);
  return limit === Infinity ? unlimited : lawOutsideLayer(unlimited, limit, Infinity, loss);
}

/** Takes `lawOf` as an argument, because the list of distributions imports this file. */
export function layerFamily(lawOf: (spec: Distribution) => Law): Family<Layer> {
  return {
    name: "layer",
    category: "distribution",
    doc:
      "What a policy pays of a loss X: `min(max(X - deductible, 0), limit)`. " +
      "The arrivals count all losses, also those of which nothing is paid.",
    example: "layer(lognormal(mean: 3, sd: 6), deductible: 0.5, limit: 100)",
    parameters: [
      innerDistribution("The distribution of the loss."),
      {
        ...nonNegative("deductible", "The part of each loss that is not paid. The default is 0."),
        optional: true,
      },
      {
        name: "limit",
        type: "number",
        range: { above: 0, infinite: true },
        optional: true,
        doc: "The most that is paid for one loss. The default is no limit.",
      },
      {
        name: "franchise",
        type: "boolean",
        optional: true,
        timeVarying: false,
        doc: "Pay `min(X, limit)` once X is over the deductible, with nothing taken off.",
      },
    ],
    check: (spec) =>
      spec.deductible === undefined && spec.limit === undefined
        ? [
            argumentError(
              [],
              "`layer` needs `deductible:` (the part that is not paid), `limit:` (the most that is), or both.",
            ),
          ]
        : checkNesting(spec),
    law: (spec) => layerLaw(spec, lawOf(spec.distribution)),
  };
}
