// How far a fitted law is from the data: the statistics of Kolmogorov and Smirnov, and of Anderson and Darling.
//
// Each loss is taken to its cumulative hazard from its own threshold, -log(S(x) / S(d)), which is a unit exponential variable
// if the law is right. With F its distribution function and G the product-limit estimate, the statistics are the largest
// |G - F|, and n times the integral of (G - F)² / (F (1 - F)) dF. Both stop at the largest value if that is censored.
import { countUpTo } from "../../numerics/lists";
import { logOneMinusExpNeg } from "../../numerics/log-scale";
import type { Sample } from "../distributions/sample";
import { productLimit } from "./product-limit";
import type { Records } from "./records";

export interface Distances {
  readonly ks: number;
  readonly ad: number | null;
  readonly notes: string[];
}

interface Hazards {
  readonly exact: Sample;
  readonly censored: Sample;
}

function hazardsOf(records: Records, logSurvival: (x: number) => number): Hazards {
  const { paired, above } = records;
  if (!paired) {
    const logKept = logSurvival(above);
    const of = (sizes: Sample): Sample => {
      // Rounding may make them fall a little.
      let hazard = 0;
      return sizes.map((size, i) =>
        i > 0 && size === sizes[i - 1] ? hazard : (hazard = Math.max(hazard, logKept - logSurvival(size))),
      );
    };
    return { exact: of(records.exact), censored: of(records.censored) };
  }
  const [exact, censored]: number[][] = [[], []];
  paired.data.forEach((size, i) => {
    const threshold = paired.above[i];
    if (size < threshold) return;
    const hazard = size === threshold ? 0 : Math.max(0, logSurvival(threshold) - logSurvival(size));
    (paired.censored?.[i] ? censored : exact).push(hazard);
  });
  return { exact: new Float64Array(exact).sort(), censored: new Float64Array(censored).sort() };
}

/** Calls `visit` for each stretch of hazards over which the estimate of survival is level. */
function eachStretch(
  { exact, censored }: Hazards,
  visit: (from: number, to: number, survival: number) => void,
): void {
  const { sizes, survival } = productLimit({ exact, censored, higherThresholds: new Float64Array(0) });
  const last = sizes.length - 1;
  for (let i = 0; i <= last; i++) visit(i > 0 ? sizes[i - 1] : 0, sizes[i], i > 0 ? survival[i - 1] : 1);
  visit(sizes[last], survival[last] > 0 ? censored[censored.length - 1] : Infinity, survival[last]);
}

function kolmogorovSmirnov(hazards: Hazards): number {
  let largest = 0;
  eachStretch(hazards, (from, to, survival) => {
    largest = Math.max(largest, Math.exp(-from) - survival, survival - Math.exp(-to));
  });
  return largest;
}

/** No hazard may be 0 or infinite. */
function andersonDarling(hazards: Hazards): number {
  let [integral, logStart] = [0, -Infinity];
  eachStretch(hazards, (from, to, survival) => {
    const logEnd = logOneMinusExpNeg(to);
    // Each stretch by itself is small, where a sum of each kind of term over all of them would cancel.
    integral +=
      (survival > 0 ? survival ** 2 * (to - from) : 0) +
      (survival < 1 ? (1 - survival) ** 2 * (logEnd - logStart) : 0) +
      Math.exp(-from) * Math.expm1(from - to);
    logStart = logEnd;
  });
  return (hazards.exact.length + hazards.censored.length) * integral;
}

/** The exact values that lie on their threshold, or where the law starts. */
function countAtStart({ exact, paired }: Records, start: number): number {
  if (!paired) return countUpTo(exact, start);
  const { data, above, censored } = paired;
  return data.filter((size, i) => size === Math.max(start, above[i]) && !censored?.[i]).length;
}

/** `start` is the least size of the law, given the least threshold. */
export function distancesOf(records: Records, logSurvival: (x: number) => number, start: number): Distances {
  const hazards = hazardsOf(records, logSurvival);
  const ks = kolmogorovSmirnov(hazards);
  // A continuous law gives a value at its very start no chance, and is the same law given a value beyond it.
  const [exact, censored] = [hazards.exact, hazards.censored].map((list) =>
    list.subarray(countUpTo(list, 0)),
  );
  const atStart = hazards.exact.length - exact.length;
  const ad = exact.length > 0 ? andersonDarling({ exact, censored }) : NaN;
  // A hazard also underflows to 0, for a value far under the bulk of the law.
  if (!Number.isFinite(ad) || atStart > countAtStart(records, start))
    return {
      ks,
      ad: null,
      notes: [
        "Anderson-Darling is infinite: the law gives an extreme value no chance, or too little to compute with.",
      ],
    };
  if (atStart === 0) return { ks, ad, notes: [] };
  const values = atStart === 1 ? "the value" : `the ${atStart.toLocaleString("en")} values`;
  const place =
    start > records.above
      ? "at the start of the law"
      : records.paired || start > 0
        ? "on the threshold"
        : "of 0";
  return { ks, ad, notes: [`Anderson-Darling leaves out ${values} ${place}, which would make it infinite.`] };
}
