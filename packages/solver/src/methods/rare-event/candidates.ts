import { justUnder } from "../../laws/claim-law";
import { checkDeadline } from "../../numerics/deadline";
import { minimise } from "../../numerics/minimise";
import { findRoot } from "../../numerics/roots";
import type { Cell } from "../../process/ruin-problem";
import type { Bins } from "./bins";
import type { Chain } from "./chain";
import { kappaOf, NO_TILT, type Tilt } from "./tilt";

/** A time at which ruin may come, and the capital and premium by then. */
interface Checkpoint {
  readonly time: number;
  readonly funds: number;
}

interface Saddle {
  readonly tilt: Tilt;
  /** The log of Chernoff's bound on ruin at the most dangerous checkpoint. */
  readonly logBound: number;
}

/** Each checkpoint is read at every step of a search, so a premium with more pieces is sampled. */
const MOST_PIECES = 200;
/** Shared sizes whose bound on ruin is under a thousandth of the best one, which is this in logs, get no tilt. */
const NEGLIGIBLE_SHOCK = 7;
/** Every tilt adds to the cost of each claim of a pilot run. */
const MOST_SHOCKS = 12;
/** The log of about the least number that keeps its digits. */
export const LOG_UNDERFLOW = -700;

/** Where a function with one minimum is least, to 0.05%. It may be infinite on the right. */
function argMin(f: (x: number) => number, from: number, to: number): number {
  return Math.exp(minimise((log) => f(Math.exp(log)), Math.log(from), Math.log(to), 2.5e-4).at);
}

/** Ascending: even times, ever shorter ones, and the ends of pieces, as ruin is likeliest just before a jump. */
function checkpointsOf({ income }: Chain, { capital, horizon }: Cell): Checkpoint[] {
  const times = Array.from({ length: 40 }, (_, i) => [
    (horizon * (i + 1)) / 40,
    horizon / 1.4 ** (i + 1),
  ]).flat();
  const pieces = income.pieces.filter(({ end }) => end <= horizon);
  const stride = Math.ceil(pieces.length / MOST_PIECES);
  return [
    ...pieces.filter((_, i) => i % stride === 0).map(({ end, to }) => ({ time: end, funds: capital + to })),
    ...times.map((time) => ({ time, funds: capital + income.at(time) })),
  ].sort((a, b) => a.time - b.time);
}

/** The theta that makes the largest weight of a ruined path least: Lundberg's root only if the horizon is long. */
function saddleOf(chain: Chain, base: Tilt, checkpoints: readonly Checkpoint[]): Saddle {
  const logBound = (theta: number): number => {
    const kappa = kappaOf(chain, { ...base, theta });
    return checkpoints.reduce(
      (most, { time, funds }) => Math.max(most, kappa * time - theta * funds),
      -Infinity,
    );
  };
  const { funds } = checkpoints[checkpoints.length - 1];
  const theta = argMin(logBound, 1e-2 / funds, 1e9 / funds);
  return { tilt: { ...base, theta }, logBound: Math.min(0, logBound(theta)) };
}

function withoutUnderflow(saddles: readonly Saddle[]): Tilt[] {
  return saddles.filter(({ logBound }) => logBound > LOG_UNDERFLOW).map(({ tilt }) => tilt);
}

/** A little after the time by which the tilted claims are expected to use up the funds. */
function endOfTilt(chain: Chain, tilt: Tilt, checkpoints: readonly Checkpoint[]): number {
  const step = 1e-4 * tilt.theta;
  const drift = (kappaOf(chain, tilt) - kappaOf(chain, { ...tilt, theta: tilt.theta - step })) / step;
  const used = checkpoints.map(({ time, funds }) => Math.min(1, (drift * time) / funds || 0));
  return Math.min(1.2 * checkpoints[used.indexOf(Math.max(...used))].time, tilt.until);
}

/** For each stream that is unlikely to have a claim by the horizon, the tilt that gives it about one. */
function bonusTilts(chain: Chain, base: Tilt, horizon: number): Tilt[] {
  return chain.streams.flatMap((_, stream) => {
    const tilt = (log: number): Tilt => ({ ...base, bonus: { stream, log } });
    const log = argMin((bonus) => kappaOf(chain, tilt(bonus)) * horizon - bonus, 0.1, 700);
    return log > 0.2 && kappaOf(chain, tilt(log)) > 0 ? [tilt(log)] : [];
  });
}

/** Shared sizes, each the first bin of its size, with minus the log of the chance of that size or more. */
function shockLevels({ size, logMass, law }: Bins): { bin: number; level: number }[] {
  const levels = [];
  for (let bin = 0, next = 0; bin < size.length; bin++) {
    if (size[bin] === size[bin - 1]) continue;
    const level = -Math.log(law.survival(justUnder(size[bin])) + Math.exp(logMass[bin]) / 2);
    if (level < next && size[bin] < size[size.length - 1]) continue;
    levels.push({ bin, level });
    next = level + Math.max(1, level / 20);
  }
  return levels;
}

/** The shared sizes that matter to ruin, each with the tilt that then suits the rest of the path. */
function shockTilts(chain: Chain, base: Tilt, checkpoints: readonly Checkpoint[], deadline: number): Tilt[] {
  const found: Saddle[] = [];
  let best = LOG_UNDERFLOW;
  chain.streams.forEach((bins, stream) => {
    const levels = shockLevels(bins);
    // Ruin grows with the shared size, so the bound at one size holds for all under it, and most need no look.
    const search = (low: number, high: number, ceiling: number): void => {
      if (low >= high || ceiling - levels[low].level < best - NEGLIGIBLE_SHOCK) return;
      checkDeadline(deadline);
      const middle = (low + high) >>> 1;
      const { bin, level } = levels[middle];
      const cap = chain.isHeavy ? Math.min(bins.size[bin], base.cap) : base.cap;
      const { tilt, logBound } = saddleOf(chain, { ...base, cap, shock: { stream, bin } }, checkpoints);
      best = Math.max(best, logBound - level);
      search(middle + 1, high, ceiling);
      found.push({ tilt, logBound: logBound - level });
      search(low, middle, logBound);
    };
    search(0, levels.length, 0);
  });
  const kept = found.filter(({ logBound }) => logBound > best - NEGLIGIBLE_SHOCK);
  const stride = Math.ceil(kept.length / MOST_SHOCKS);
  return kept.filter((_, i) => i % stride === 0).map(({ tilt }) => tilt);
}

/** From two large claims down to many ordinary ones: the sizes up to which a heavy tail is worth tilting. */
function capsOf({ streams }: Chain, funds: number): number[] {
  const ordinary = Math.min(...streams.map(({ law }) => law.upperQuantile(0.01)));
  const ratio = Math.max(3, (funds / 2 / ordinary) ** (1 / 3));
  return [0, 1, 2, 3].map((i) => funds / 2 / ratio ** i).filter((cap, i) => i === 0 || cap > 0.9 * ordinary);
}

/**
 * Tilts for the ways in which ruin may come by a finite horizon. The first is no tilt. The numbers in this file only
 * propose: the pilot runs choose, and a poor tilt adds variance but no bias.
 */
export function candidateTilts(chain: Chain, cell: Cell, deadline: number): Tilt[] {
  const checkpoints = checkpointsOf(chain, cell);
  const { funds } = checkpoints[checkpoints.length - 1];
  const { isHeavy } = chain;
  const base: Tilt = { theta: 0, cap: funds, until: isHeavy ? cell.horizon : Infinity };
  const bonuses = bonusTilts(chain, base, cell.horizon);
  const tilts = [NO_TILT, ...bonuses];
  if (funds === 0) return tilts;

  const ended = (tilt: Tilt): Tilt =>
    isHeavy ? { ...tilt, until: endOfTilt(chain, tilt, checkpoints) } : tilt;
  const weaker = (tilt: Tilt, share: number): Tilt => ({ ...tilt, theta: share * tilt.theta });
  // A way to ruin that is far less likely than two large claims would only cost time: it may take a million small ones.
  const logOneLarge = Math.log(Math.max(...chain.streams.map(({ law }) => law.survival(funds))));
  const leastLogBound = Math.max(LOG_UNDERFLOW, isHeavy ? 3 * logOneLarge - 60 : -Infinity);
  for (const start of [base, ...bonuses]) {
    for (const cap of isHeavy ? capsOf(chain, funds) : [funds]) {
      checkDeadline(deadline);
      const { tilt, logBound } = saddleOf(chain, { ...start, cap }, checkpoints);
      if (logBound < leastLogBound) continue;
      const saddle = ended(tilt);
      // Where one large claim does part of the work, the others need less of a tilt.
      tilts.push(...(isHeavy ? [1, 0.7, 0.4] : [1, 0.85]).map((share) => weaker(saddle, share)));
      if (saddle.until < start.until) tilts.push({ ...saddle, until: start.until });
    }
  }
  if (!isHeavy) tilts.push(...withoutUnderflow([saddleOf(chain, base, checkpoints.slice(-1))]));
  if (chain.sharedChance > 0) tilts.push(...shockTilts(chain, base, checkpoints, deadline).map(ended));
  return tilts.filter((tilt) => kappaOf(chain, tilt) < Infinity);
}

/** Tilts that act until ruin, for a heavy tail whose claims over `largest` are too rare to matter. */
export function cappedTilts(chain: Chain, cell: Cell, largest: number): Tilt[] {
  const checkpoints = checkpointsOf(chain, cell);
  const { funds } = checkpoints[checkpoints.length - 1];
  const saddles = [0, 1, 2, 3, 4, 5].map((i) => {
    const cap = Math.min(largest, funds) / 1.4 ** i;
    return saddleOf(chain, { theta: 0, cap, until: Infinity }, checkpoints);
  });
  return [NO_TILT, ...withoutUnderflow(saddles).filter((tilt) => kappaOf(chain, tilt) < Infinity)];
}

/** Lundberg's root, under which ruin is certain (Siegmund 1976). Undefined if the bins show none. */
export function lundbergTilt(chain: Chain): { tilt: Tilt; drift: number } | undefined {
  const premium = chain.income.at(1);
  const tilt = (theta: number): Tilt => ({ theta, cap: Infinity, until: Infinity });
  const balance = (theta: number): number => kappaOf(chain, tilt(theta)) / theta - premium;
  const unit = 1 / Math.max(...chain.streams.map(({ size }) => size[size.length - 1]));
  let theta = 1e-6 * unit;
  if (!(balance(theta) < 0)) return undefined;
  while (balance(theta) < 0) if ((theta *= 4) > 1e12 * unit) return undefined;
  const root = findRoot(balance, theta / 4, theta);
  return { tilt: tilt(root), drift: -balance(root * (1 - 1e-4)) / 1e-4 };
}
