import { rangeError } from "../../catalog/findings";
import { formatApart } from "../../numerics/format";
import { lawOutsideLayer } from "../retained/layer-law";
import { mappedParts } from "../retained/mapped-law";
import type { Family } from "./family";
import { mgfOf } from "./integrated-mgf";
import type { Law } from "./law";
import type { Mgf } from "./mgf";
import { innerDistribution } from "./nesting";
import { partialExpectation } from "./partial-expectation";
import type { Distribution, Shifted } from "./spec";
import { expRemainder } from "../../numerics/remainders";

function shiftedMgf(base: Law, amount: number): Mgf {
  const mgf = mgfOf(base);
  return {
    exact: mgf.exact,
    meanError: mgf.meanError + Number.EPSILON,
    log(r) {
      const { value, error } = mgf.log(r);
      return { value: value + r * amount, error: error + 2 * Number.EPSILON * Math.abs(value + r * amount) };
    },
    // Each of the three terms is at least 0, so none cancels.
    remainder(r) {
      const [{ value, error }, growth] = [mgf.remainder(r), Math.exp(r * amount)];
      if (r === 0 || value === Infinity) return { value, error };
      const cross = Math.expm1(r * amount) * r * base.mean;
      const total = growth * value + expRemainder(r * amount) + cross;
      const rounding = (8 + Math.abs(r * amount)) * Number.EPSILON * total;
      return { value: total, error: growth * error + mgf.meanError * cross + rounding };
    },
  };
}

/** For an amount above 0. */
function shiftedLaw(base: Law, amount: number): Law {
  const { source, ...parts } = mappedParts(
    base,
    (x) => x + amount,
    (y) => y - amount,
  );
  return {
    ...parts,
    get mean() {
      return base.mean + amount;
    },
    get variance() {
      return base.variance;
    },
    get tail() {
      return base.tail.kind === "bounded" ? { ...base.tail, max: base.tail.max + amount } : base.tail;
    },
    atomicMass: base.atomicMass,
    kinks: [...(base.atomicMass < 1 ? [amount] : []), ...base.kinks.map((x) => x + amount)],
    originPowers: [],
    mgf: () => shiftedMgf(base, amount),
    density: (y) => base.density(y - amount),
    stopLoss: (y) => base.stopLoss(y - amount),
    partialExpectation: (g, low, high) =>
      partialExpectation(base, (x) => g(x + amount), source(low), source(high)),
  };
}

/** Takes `lawOf` as an argument, because the list of distributions imports this file. */
export function shiftedFamily(lawOf: (spec: Distribution) => Law): Family<Shifted> {
  return {
    name: "shifted",
    category: "distribution",
    doc: "`X + amount`, such as a claim with a fixed cost of handling it.",
    example: "shifted(exponential(mean: 1), amount: 0.5)",
    parameters: [
      innerDistribution("The distribution of X."),
      {
        name: "amount",
        type: "number",
        doc: "What is added to each size. It may be negative if no size falls under 0.",
      },
    ],
    check({ distribution, amount }) {
      const least = amount < 0 ? lawOf(distribution).quantile(0) : 0;
      if (least + amount >= 0) return [];
      const message =
        `The sizes start at ${formatApart(least, -amount)}, so taking off ${formatApart(-amount, least)} would make some of them negative. ` +
        "To pay only what a loss has above an amount, use `layer` with a `deductible`.";
      return [rangeError(["amount"], message)];
    },
    law({ distribution, amount }) {
      const base = lawOf(distribution);
      return amount === 0 ? base : amount > 0 ? shiftedLaw(base, amount) : lawOutsideLayer(base, 0, -amount);
    },
  };
}
