import { positive, type Family } from "./family";
import { paretoLaw, TAIL_INDEX } from "./pareto";

export interface Pareto1 {
  readonly kind: "pareto1";
  readonly shape: number;
  readonly min: number;
}

export const pareto1: Family<Pareto1> = {
  name: "pareto1",
  category: "distribution",
  doc:
    "The Pareto distribution that starts at `min`: `P(X > x) = (min / x)^shape`, " +
    "with the mean `shape * min / (shape - 1)`. For the one that starts at 0 (Lomax), use `pareto`.",
  example: "pareto1(shape: 2.5, min: 1)",
  parameters: [TAIL_INDEX, positive("min", "The least size.")],
  law: ({ shape, min }) => paretoLaw(shape, min, min),
};
