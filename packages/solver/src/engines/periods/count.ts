// The number of claims in a stretch of time, known by the logarithm of its generating function P.
import { normalise } from "../../laws/distributions/family";
import { momentsOfCount, sizeOf, type YearlyCounts } from "../../model/yearly-counts";
import type { Register } from "../../numerics/polynomial";

export interface Count {
  readonly mean: number;
  /** Whether knowing of one claim makes the others no fewer. */
  readonly isClustered: boolean;
  /** Adds log P(1 + w) to `sum`. With many claims, only a small w matters, and 1 + w would lose its digits. */
  addLog(re: number, im: number, sum: Register): void;
}

export function poissonCount(mean: number): Count {
  return {
    mean,
    isClustered: true,
    addLog(re, im, sum) {
      sum.re += mean * re;
      sum.im += mean * im;
    },
  };
}

/** log |1 + w|. */
function logSize(re: number, im: number): number {
  return re > -0.5 ? Math.log1p(re * (2 + re) + im * im) / 2 : Math.log((1 + re) ** 2 + im * im) / 2;
}

/** P(1 + w) = (1 + chance w)^size, which is negative binomial where both are under 0. */
export function binomialCount(size: number, chance: number): Count {
  return {
    mean: size * chance,
    isClustered: size < 0,
    addLog(re, im, sum) {
      const isPastPole = size < 0 && chance * re <= -1;
      sum.re += isPastPole ? Infinity : size * logSize(chance * re, chance * im);
      sum.im += size * Math.atan2(chance * im, 1 + chance * re);
    },
  };
}

/** The sum over so many `years`, of each of which only the `share` has passed. */
export function yearlyCount(count: YearlyCounts, years: number, share: number): Count {
  switch (count.kind) {
    case "negative_binomial":
      return binomialCount(-years * sizeOf(count), (-share * count.mean) / sizeOf(count));
    case "binomial":
      return binomialCount(years * count.size, share * count.p);
    case "counts":
      return {
        mean: years * share * momentsOfCount(count).mean,
        isClustered: false,
        addLog: byTable(count, years, share),
      };
  }
}

function byTable(count: YearlyCounts & { kind: "counts" }, years: number, share: number): Count["addLog"] {
  const rows = normalise(count.probabilities)
    .map((chance, i) => ({ logChance: Math.log(chance), value: count.values[i] }))
    .filter(({ logChance }) => logChance > -Infinity);
  return (re, im, sum) => {
    const [size, angle] = [
      Math.max(-1e3, logSize(share * re, share * im)),
      Math.atan2(share * im, 1 + share * re),
    ];
    // The largest term is taken out, as it may overflow or underflow.
    let largest = -Infinity;
    for (const { logChance, value } of rows) largest = Math.max(largest, logChance + value * size);
    let [x, y] = [0, 0];
    for (const { logChance, value } of rows) {
      const term = Math.exp(logChance + value * size - largest);
      x += term * Math.cos(value * angle);
      y += term * Math.sin(value * angle);
    }
    sum.re += years * (largest + Math.log(x * x + y * y) / 2);
    sum.im += years * Math.atan2(y, x);
  };
}
