// How far a fitted law is from the data: the statistics of Kolmogorov and Smirnov, and of Anderson and Darling.
//
// Each loss is taken to its cumulative hazard from its own threshold, -log(S(x) / S(d)), which is a unit exponential variable
// if the law is right. With F its distribution function and G the product-limit estimate, the statistics are the largest
// |G - F|, and n times the integral of (G - F)² / (F (1 - F)) dF. Both stop at the largest value if that is censored.
import { countUpTo } from "../../numerics/lists";
import { productLimit, productLimitOf } from "./product-limit";
import type { Records } from "./records";

export interface Distances {
  readonly ks: number | null;
  readonly ad: number | null;
  readonly notes: string[];
}

/** The product-limit estimate against the hazard. */
interface Staircase {
  /** Ascending. */
  readonly hazards: Float64Array;
  /** After each. */
  readonly survival: Float64Array;
  /** The hazard of the largest value. */
  readonly end: number;
  /** How many exact values have a hazard of 0, and how many values of either kind have more. */
  readonly atStart: number;
  readonly beyond: number;
}

type LogSurvival = (x: number) => number;

/** Under one threshold the hazards are in the order of the values, so all families share one estimate. */
function staircaseInOrder(records: Records, logSurvival: LogSurvival, start: number): Staircase {
  const { used, exact, above } = records;
  const { sizes, survival } = productLimitOf(records);
  const logKept = logSurvival(above);
  const hazards = new Float64Array(sizes.length);
  for (let i = 0; i < sizes.length; i++) hazards[i] = Math.max(0, logKept - logSurvival(sizes[i]));
  return {
    hazards,
    survival,
    end: logKept - logSurvival(used[used.length - 1]),
    atStart: countUpTo(exact, sizes[countUpTo(hazards, 0) - 1] ?? -1),
    beyond: used.length - countUpTo(used, start),
  };
}

function staircaseOfPairs(
  { data, above, censored }: NonNullable<Records["paired"]>,
  logSurvival: LogSurvival,
): Staircase {
  // The exact values fill it from the front, and the censored from the back.
  const all = new Float64Array(data.length);
  let [front, back, beyond, end] = [0, data.length, 0, 0];
  for (let i = 0; i < data.length; i++) {
    if (data[i] < above[i]) continue;
    const hazard = data[i] > above[i] ? Math.max(0, logSurvival(above[i]) - logSurvival(data[i])) : 0;
    all[censored?.[i] ? --back : front++] = hazard;
    if (hazard > 0) beyond++;
    end = Math.max(end, hazard);
  }
  const exact = all.subarray(0, front).sort();
  const { sizes, survival } = productLimit({
    exact,
    censored: all.subarray(back).sort(),
    higherThresholds: new Float64Array(0),
  });
  return { hazards: sizes, survival, end, atStart: countUpTo(exact, 0), beyond };
}

/** Both statistics, from the stretches over which the estimate is level. Anderson-Darling is given a hazard over 0. */
function statistics({ hazards, survival, end, beyond }: Staircase): { ks: number; ad: number } {
  let [ks, integral, level, kept] = [0, 0, 1, 1];
  let [from, tailFrom, logCdfFrom] = [0, 1, -Infinity];
  for (let i = 0; i <= hazards.length; i++) {
    const to = i < hazards.length ? hazards[i] : level > 0 ? end : Infinity;
    const tailTo = Math.exp(-to);
    ks = Math.max(ks, tailFrom - level, level - tailTo);
    if (to > 0) {
      const share = level / kept;
      const logCdfTo = Math.log(tailTo < 0.999 ? 1 - tailTo : -Math.expm1(-to));
      // Each stretch by itself is small, where sums of each kind of term over all of them would cancel.
      integral +=
        (share > 0 ? share * share * (to - from) : 0) +
        (share < 1 ? (1 - share) * (1 - share) * (logCdfTo - logCdfFrom) : 0) +
        (tailTo - tailFrom);
      logCdfFrom = logCdfTo;
    } else kept = survival[i];
    from = to;
    tailFrom = tailTo;
    level = survival[i];
  }
  return { ks, ad: beyond * integral };
}

/** The exact values that lie on their threshold, or where the law starts. */
function countAtStart({ exact, paired }: Records, start: number): number {
  if (!paired) return countUpTo(exact, start);
  const { data, above, censored } = paired;
  return data.filter((size, i) => size === Math.max(start, above[i]) && !censored?.[i]).length;
}

/** `start` is the least size of the law, given the least threshold. */
export function distancesOf(records: Records, logSurvival: LogSurvival, start: number): Distances {
  const staircase = records.paired
    ? staircaseOfPairs(records.paired, logSurvival)
    : staircaseInOrder(records, logSurvival, start);
  // A continuous law gives a value at its very start no chance, and is the same law given a value beyond it.
  const [{ ks, ad }, { atStart }] = [statistics(staircase), staircase];
  if (Number.isNaN(ks))
    return {
      ks: null,
      ad: null,
      notes: ["The law gives a threshold too little chance to be held against the data."],
    };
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
