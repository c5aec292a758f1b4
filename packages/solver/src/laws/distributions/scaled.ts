import { scaledLaw } from "../retained/scaled-law";
import { positive, type Family } from "./family";
import type { Law } from "./law";
import { innerDistribution } from "./nesting";
import type { Distribution, Scaled } from "./spec";

/** Takes `lawOf` as an argument, because the list of distributions imports this file. */
export function scaledFamily(lawOf: (spec: Distribution) => Law): Family<Scaled> {
  return {
    name: "scaled",
    category: "distribution",
    doc: "`factor * X`. With a factor such as `1.04^t`, it inflates any distribution, also one from data.",
    example: "scaled(beta(shape1: 2, shape2: 5), factor: 100)",
    parameters: [
      innerDistribution("The distribution of X."),
      positive("factor", "What each size is multiplied by."),
    ],
    law: ({ distribution, factor }) => scaledLaw(lawOf(distribution), factor),
  };
}
