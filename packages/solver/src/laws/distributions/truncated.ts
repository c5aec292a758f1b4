import type { Finding } from "../../catalog/entry";
import { argumentError, rangeError } from "../../catalog/findings";
import { formatApart, formatNumber } from "../../numerics/format";
import { nonNegative, type Family } from "./family";
import type { Law } from "./law";
import { checkNesting, innerDistribution } from "./nesting";
import type { Distribution, Truncated } from "./spec";
import { windowLaw, windowMass } from "./window";

/** Leaves room for the tail of what is kept, before doubles underflow. */
export const LEAST_MASS = 1e-250;

function checkWindow(spec: Truncated, base: Law): Finding[] {
  if (spec.above === undefined && spec.below === undefined) {
    return [
      argumentError([], "`truncated` needs `above:` (the least size kept), `below:` (the largest), or both."),
    ];
  }
  const tooDeep = checkNesting(spec);
  if (tooDeep.length > 0) return tooDeep;
  const { above = 0, below = Infinity } = spec;
  if (below < above) {
    const ends = `\`below\` is ${formatApart(below, above)}, which is under \`above\` at ${formatApart(above, below)}`;
    return [rangeError(["below"], `${ends}. \`truncated\` keeps the sizes from \`above\` up to \`below\`.`)];
  }
  if (windowMass(base, above, below) >= LEAST_MASS) return [];
  const sizes =
    below === Infinity
      ? `at least ${formatNumber(above)}`
      : above === 0
        ? `at most ${formatNumber(below)}`
        : `from ${formatApart(above, below)} to ${formatApart(below, above)}`;
  const bulk = `from ${formatNumber(base.quantile(0.005), 3)} to ${formatNumber(base.upperQuantile(0.005), 3)}`;
  const message =
    `No claims are left: this \`${spec.distribution.kind}\` gives sizes ${sizes} no probability, ` +
    `or too little to compute with. Most of its sizes are ${bulk}.`;
  return [rangeError([above > 0 && base.cdf(below) > LEAST_MASS ? "above" : "below"], message)];
}

/** Takes `lawOf` as an argument, because the list of distributions imports this file. */
export function truncatedFamily(lawOf: (spec: Distribution) => Law): Family<Truncated> {
  return {
    name: "truncated",
    category: "distribution",
    doc:
      "A distribution given that `above <= X <= below`. Sizes outside are dropped, not capped, " +
      "and those inside are not shifted. For a policy's limit or deductible, use `layer`: dropping the largest claims " +
      "understates the risk.",
    example: "truncated(pareto(shape: 1.5, scale: 1), below: 100)",
    parameters: [
      innerDistribution("The distribution before truncation."),
      { ...nonNegative("above", "Keeps the claims of at least this size."), optional: true },
      {
        name: "below",
        type: "number",
        range: { atLeast: 0, infinite: true },
        optional: true,
        doc: "Keeps the claims of at most this size.",
      },
    ],
    check: (spec) => checkWindow(spec, lawOf(spec.distribution)),
    law: ({ distribution, above = 0, below = Infinity }) => windowLaw(lawOf(distribution), above, below),
  };
}
