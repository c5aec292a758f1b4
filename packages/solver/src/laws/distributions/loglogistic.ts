import { burr } from "./burr";
import { positive, type Family } from "./family";
import { TAIL_INDEX } from "./pareto";

export interface Loglogistic {
  readonly kind: "loglogistic";
  readonly shape: number;
  readonly scale: number;
}

export const loglogistic: Family<Loglogistic> = {
  name: "loglogistic",
  category: "distribution",
  doc: "The log-logistic distribution: `P(X > x) = 1 / (1 + (x / scale)^shape)`.",
  example: "loglogistic(shape: 3, scale: 1)",
  parameters: [TAIL_INDEX, positive("scale", "The median size.")],
  law: ({ shape, scale }) => burr.law({ kind: "burr", shape1: 1, shape2: shape, scale }),
};
