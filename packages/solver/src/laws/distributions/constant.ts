import { discreteLaw } from "./discrete";
import { nonNegative, type Family } from "./family";

export interface Constant {
  readonly kind: "constant";
  readonly x: number;
}

export const constant: Family<Constant> = {
  name: "constant",
  category: "distribution",
  doc: "Always the same size: `P(X = x) = 1`.",
  example: "constant(1)",
  parameters: [{ ...nonNegative("x", "The size."), unnamed: true }],
  law: ({ x }) => discreteLaw([x], [1]),
};
