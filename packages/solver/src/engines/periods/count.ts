// The number of claims in a stretch of time, known by the logarithm of its generating function P.
import { normalise } from "../../laws/distributions/family";
import { sizeOf, type YearlyCounts } from "../../model/yearly-counts";
import { sum } from "../../numerics/lists";
import { polynomialAt, type Register } from "../../numerics/polynomial";
import { memo } from "../../numerics/memo";
import { addScaled } from "../../numerics/small-arrays";

export interface Count {
  readonly mean: number;
  /** Infinity where there is no most. */
  readonly largest: number;
  /** Its variance, less its mean. */
  readonly clustering: number;
  /** Whether knowing of one claim makes the others no fewer. */
  readonly isClustered: boolean;
  /** Adds log P(1 + w) to `sum`. With many claims, only a small w matters, and 1 + w would lose its digits. */
  addLog(re: number, im: number, sum: Register): void;
  /** The count whose chances are these times `factor` to the number of claims, in proportion. */
  tilted(factor: number): Count;
  /** Where each claim is a hit with some chance. Undefined if too many are, or for a table over several years. */
  split?(chance: number): Split | undefined;
}

export interface Split {
  /** Of 0, 1, 2, ... hits. What is left out is negligible. */
  readonly chances: Float64Array;
  /** The other claims, given the hits. Its w is E[z - 1; no hit], for the z of one claim of any kind. */
  rest(hits: number): Count;
  /** Where it is set, each hit divides that generating function by 1 + `step` w, which is never small. */
  readonly step?: number;
}

const MOST_HITS = 50_000;
/** The chances are listed until all later ones together are under this share of the largest. */
const LOG_NEGLIGIBLE = Math.log(1e-18);

/** The chances of a count, from the `ratio` of each to the one before, which moves steadily toward its `limit`. */
function chancesBy(ratio: (count: number) => number, limit: number): Float64Array | undefined {
  const logs = [0];
  for (let [count, largest] = [1, 0]; ; count++) {
    const next = ratio(count);
    const bound = Math.max(next, limit);
    const isRestNegligible = bound < 1 && logs[count - 1] - Math.log1p(-bound) < largest + LOG_NEGLIGIBLE;
    if (!(next > 0) || isRestNegligible)
      return Float64Array.from(normalise(logs.map((log) => Math.exp(log - largest))));
    if (count > MOST_HITS) return undefined;
    logs.push(logs[count - 1] + Math.log(next));
    largest = Math.max(largest, logs[count]);
  }
}

/** As in `binomialCount`. */
function binomialChances(size: number, chance: number): Float64Array | undefined {
  if (chance >= 1) return size > MOST_HITS ? undefined : new Float64Array(size + 1).fill(1, size);
  const odds = chance / (1 - chance);
  return chancesBy((count) => (odds * (size - count + 1)) / count, -odds);
}

function tiltedChance(chance: number, factor: number): number {
  return (chance * factor) / (1 + chance * (factor - 1));
}

/** The chance of a claim in a trial that brought no hit. If all trials do, there is no such. */
function chanceOfOther(chance: number, hit: number): number {
  return chance * hit < 1 ? chance / (1 - chance * hit) : 0;
}

export function poissonCount(mean: number): Count {
  const count: Count = {
    mean,
    largest: Infinity,
    clustering: 0,
    isClustered: true,
    tilted: (factor) => poissonCount(mean * factor),
    addLog(re, im, sum) {
      sum.re += mean * re;
      sum.im += mean * im;
    },
    split(chance) {
      const chances = chancesBy((hits) => (mean * chance) / hits, 0);
      return chances && { chances, rest: () => count };
    },
  };
  return count;
}

/** log |1 + w|. */
function logSize(re: number, im: number): number {
  return re > -0.5 ? Math.log1p(re * (2 + re) + im * im) / 2 : Math.log((1 + re) ** 2 + im * im) / 2;
}

/** P(1 + w) = (1 + chance w)^size, which is negative binomial where both are under 0. */
export function binomialCount(size: number, chance: number): Count {
  return {
    mean: size * chance,
    largest: size < 0 ? Infinity : size,
    clustering: -size * chance * chance,
    isClustered: size < 0,
    tilted: (factor) => binomialCount(size, tiltedChance(chance, factor)),
    addLog(re, im, sum) {
      const isPastPole = size < 0 && chance * re <= -1;
      sum.re += isPastPole ? Infinity : size * logSize(chance * re, chance * im);
      sum.im += size * Math.atan2(chance * im, 1 + chance * re);
    },
    split(hit) {
      const chances = binomialChances(size, chance * hit);
      const rest = memo((hits: number): Count =>
        hits === size ? poissonCount(0) : binomialCount(size - hits, chanceOfOther(chance, hit)),
      );
      return chances && { chances, rest, step: size < 0 ? chanceOfOther(chance, hit) : undefined };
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
    case "counts": {
      const rows = normalise(count.probabilities)
        .map((chance, i) => ({ logChance: Math.log(chance), value: count.values[i] }))
        .filter(({ logChance }) => logChance > -Infinity);
      return tableCount(rows, years, share);
    }
  }
}

interface Row {
  readonly logChance: number;
  readonly value: number;
}

function tableCount(rows: readonly Row[], years: number, share: number): Count {
  const meanOf = (term: (value: number) => number): number =>
    sum(rows.map(({ logChance, value }) => Math.exp(logChance) * term(value)));
  const mean = meanOf((value) => value);
  return {
    mean: years * share * mean,
    largest: years * rows.reduce((most, { value }) => Math.max(most, value), 0),
    clustering: years * share * share * (meanOf((value) => (value - mean) ** 2) - mean),
    isClustered: false,
    addLog: byShortTable(rows, years, share),
    tilted(factor) {
      const logs = rows.map(({ logChance, value }) => logChance + value * Math.log1p(share * (factor - 1)));
      const largest = logs.reduce((most, log) => Math.max(most, log), -Infinity);
      const whole = largest + Math.log(sum(logs.map((log) => Math.exp(log - largest))));
      const tilted = rows.map(({ value }, i) => ({ logChance: logs[i] - whole, value }));
      return tableCount(tilted, years, tiltedChance(share, factor));
    },
    split: (hit) => (years === 1 ? splitTable(rows, share, hit) : undefined),
  };
}

function splitTable(rows: readonly Row[], share: number, hit: number): Split | undefined {
  const given = rows
    .map(({ value }) => binomialChances(value, share * hit))
    .filter((own) => own !== undefined);
  if (given.length < rows.length) return undefined;
  const chances = new Float64Array(given.reduce((most, { length }) => Math.max(most, length), 0));
  given.forEach((own, i) => addScaled(chances.subarray(0, own.length), own, Math.exp(rows[i].logChance)));
  const rest = (hits: number): Count => {
    const left = rows
      .map(({ logChance, value }, i) => ({
        logChance: logChance + Math.log((given[i][hits] ?? 0) / chances[hits]),
        value: value - hits,
      }))
      .filter(({ logChance }) => logChance > -Infinity);
    return tableCount(left, 1, chanceOfOther(share, hit));
  };
  return { chances, rest };
}

/** Up to this power, and between these squares of its argument, a polynomial can neither overflow nor underflow. */
const [HIGHEST_POWER, LEAST_SQUARE, LARGEST_SQUARE] = [24, 1e-10, 1e10];

/** Horner's rule needs no sine for each row, and so is several times as quick. */
function byShortTable(rows: readonly Row[], years: number, share: number): Count["addLog"] {
  const inLogs = byTable(rows, years, share);
  if (rows.some(({ value }) => value > HIGHEST_POWER)) return inLogs;
  const chances = new Float64Array(1 + Math.max(0, ...rows.map(({ value }) => value)));
  for (const { logChance, value } of rows) chances[value] += Math.exp(logChance);
  // The transform of a smooth claim is next to 0 at most frequencies, where the chance of no claim is all that is left.
  const least = chances[0] > LEAST_SQUARE ? -1 : LEAST_SQUARE;
  const found: Register = { re: 0.5, im: 0.5 };
  return (re, im, sum) => {
    const x = 1 + share * re;
    const y = share * im;
    if (!(x * x + y * y > least && x * x + y * y < LARGEST_SQUARE)) return inLogs(re, im, sum);
    polynomialAt(chances, chances.length, x, y, found);
    sum.re += (years * Math.log(found.re * found.re + found.im * found.im)) / 2;
    sum.im += years * Math.atan2(found.im, found.re);
  };
}

function byTable(rows: readonly Row[], years: number, share: number): Count["addLog"] {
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
