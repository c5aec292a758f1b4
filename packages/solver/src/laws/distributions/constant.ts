import { discreteLaw } from "./discrete";
import type { Family } from "./family";

export interface Constant {
  readonly kind: "constant";
  readonly x: number;
}

export const constant: Family<Constant> = {
  name: "constant",
  category: "distribution",
  doc: "Always the same size: `P(X = x) = 1`.",
  example: "constant(1)",
  parameters: [{ name: "x", type: "number", unnamed: true, range: { atLeast: 0 }, doc: "The size." }],
  law: ({ x }) => discreteLaw([x], [1]),
};
