// The total of a period's claims: a sum over independent lines, each a mixture over its hidden factor of independent batches.
import { claimLawOf, lawsGiven, mixedLaw, type ClaimLaw } from "../../laws/claim-law";
import { hiddenFactorOf } from "../../laws/dependence";
import type { FactorNode } from "../../laws/dependence/factor";
import { lawOf, type Law } from "../../laws/distributions";
import { ClaimTransform } from "../../laws/laplace";
import { timesInside, tilesOf } from "../../laws/time/course";
import { compileFormula } from "../../laws/time/evaluate";
import { areYearly } from "../../model/arrivals";
import type { LineClaims } from "../../model/claims";
import { wholeSpans } from "../../numerics/common-unit";
import { lazy } from "../../numerics/lazy";
import { sum } from "../../numerics/lists";
import { memo, memoPerObject } from "../../numerics/memo";
import type { Register } from "../../numerics/polynomial";
import { gaussLegendre, gaussLobatto, type Rule } from "../../numerics/quadrature";
import { claimPeriods, lawByTime } from "../../process/claim-periods";
import {
  expectedCount,
  longRunRate,
  poissonRate,
  steadyClaims,
  streamBreaks,
} from "../../process/claim-stream";
import { binomialCount, poissonCount, yearlyCount, type Count } from "./count";
import { claimsBy, setWait, type Stretch } from "./schedule";

/** Independent claims of one law. */
export interface Batch {
  readonly count: Count;
  readonly law: ClaimLaw;
}

/** A line's claims at one value of its factor. */
export interface Case {
  readonly weight: number;
  readonly batches: readonly Batch[];
}

export interface LineTotal {
  readonly cases: readonly Case[];
  /** Before any conditioning. */
  readonly batches: readonly (Batch & Spell)[];
  readonly mean: number;
}

export type Total = readonly LineTotal[];

/** How fine the two quadratures are. The nodes of each double with its level. */
export interface Resolution {
  readonly factor: number;
  readonly time: number;
  /** The mass that may be left out in each tail of a factor. */
  readonly negligible: number;
}

/** The claims of a count, each from the law of one of several times. */
interface Spell {
  readonly count: Count;
  readonly laws: readonly Law[];
  readonly shares: readonly number[];
}

const FEWEST_TIMES = 3;
/** A node on the end of a stretch is moved in by this share of it, as the rate may jump there. */
const INSIDE = 1e-10;
/** The scores of a factor are kept for each time, in 2^10 slots or 16 kB. */
const SLOT_BITS_FOR_A_TIME = 10;

/**
 * The total of each period up to a horizon. Periods with one key get the same. `moving` says of each line whether its
 * breaks move, and `cut` gives the part of its claims that counts.
 */
export function totalsOf(
  lines: readonly LineClaims[],
  horizon: number,
  resolution: Resolution,
  moving: readonly boolean[],
  cut: (law: Law, line: number) => Law = (law) => law,
): (period: Stretch) => Total {
  const times = FEWEST_TIMES * 2 ** resolution.time;
  // Two rules could both miss the end of a break's way, or both leave half of it on either side of its middle.
  const ruleOf = (place: number): Rule =>
    moving[place] ? gaussLobatto(times + 1 + (times % 2)) : gaussLegendre(times);
  const builders = lines.map((line, place) =>
    lineTotals(line, horizon, resolution, ruleOf(place), (law) => cut(law, place)),
  );
  const known = new Map<string, Total>();
  return (period) => {
    if (!known.has(period.key))
      known.set(
        period.key,
        builders.map((build) => build(period)),
      );
    return known.get(period.key) as Total;
  };
}

function lineTotals(
  line: LineClaims,
  horizon: number,
  resolution: Resolution,
  overTime: Rule,
  cut: (law: Law) => Law,
): (period: Stretch) => LineTotal {
  const factor = hiddenFactorOf(line.dependence);
  const nodes: readonly FactorNode[] = factor?.rule(resolution.factor, resolution.negligible) ?? [
    { weight: 1, at: [] },
  ];
  const spellsIn = spellsOf(line, horizon, overTime);
  const slotBits = steadyClaims(line) ? undefined : SLOT_BITS_FOR_A_TIME;
  const atNodes = memoPerObject((law: Law): ClaimLaw[] => {
    const given = factor && lawsGiven(factor, law, slotBits);
    return nodes.map(({ at }) => given?.(at) ?? plainLaw(law));
  });
  return (period) => {
    const spells = spellsIn(period)
      .filter(({ count }) => count.mean > 0)
      .map((spell) => ({ ...spell, laws: spell.laws.map(cut) }));
    const batches = spells.map(({ count, laws, shares }) => ({
      count,
      laws,
      shares,
      law: mixedLaw(shares, laws.map(plainLaw)),
    }));
    const given = (node: number): Batch[] =>
      spells.map(({ count, laws, shares }) => ({
        count,
        law: mixedLaw(
          shares,
          laws.map((law) => atNodes(law)[node]),
        ),
      }));
    const cases = lazy(() =>
      nodes.map(({ weight }, node) => ({ weight, batches: factor ? given(node) : batches })),
    );
    return {
      get cases() {
        return cases();
      },
      batches,
      mean: sum(
        spells.map(
          ({ count, laws, shares }) => count.mean * sum(laws.map(({ mean }, i) => shares[i] * mean)),
        ),
      ),
    };
  };
}

const plainLaw = memoPerObject((law: Law): ClaimLaw => claimLawOf(law));
/** A search comes back to the same lines round after round, and their transforms are kept with their laws. */
const steadyLaw = memo(lawOf, { capacity: 32 });

function spellsOf(line: LineClaims, horizon: number, overTime: Rule): (period: Stretch) => Spell[] {
  const { arrivals } = line;
  const [steady, wait] = [steadyClaims(line), setWait(arrivals)];
  const law = steady && steadyLaw(steady);
  const lawsOver = law ? () => ({ laws: [law], shares: [1] }) : lawsOverTime(line, horizon, overTime);
  if (wait !== undefined) {
    const lawAt = lazy(() => lawByTime(line, horizon, true));
    return ({ from, date }) => {
      const [before, count] = [claimsBy(wait, from), claimsBy(wait, date) - claimsBy(wait, from)];
      if (steady) return [{ count: binomialCount(count, 1), ...lawsOver(from, date) }];
      const laws = Array.from({ length: count }, (_, k) =>
        lawAt()(Math.min((before + k + 1) * wait, horizon)),
      );
      return laws.map((law) => ({ count: binomialCount(1, 1), laws: [law], shares: [1] }));
    };
  }
  if (!areYearly(arrivals)) {
    const [rate, countBy] = [poissonRate(line), expectedCount(line, horizon)];
    return ({ from, date }) => [
      {
        count: poissonCount(rate === undefined ? countBy(date) - countBy(from) : rate * (date - from)),
        ...lawsOver(from, date),
      },
    ];
  }
  return ({ from, date }) => {
    const [first, end] = [Math.round(from), wholeSpans(date, 1)];
    const rest = { count: yearlyCount(arrivals, 1, Math.max(0, date - end)), ...lawsOver(end, date) };
    if (steady) return [{ count: yearlyCount(arrivals, end - first, 1), ...lawsOver(first, end) }, rest];
    const years = Array.from({ length: end - first }, (_, k) => lawsOver(first + k, first + k + 1));
    return [...years.map((year) => ({ count: yearlyCount(arrivals, 1, 1), ...year })), rest];
  };
}

/** By a rule between the breaks. Its weights are positive, so the mixture is a true law. */
function lawsOverTime(
  line: LineClaims,
  horizon: number,
  { nodes, weights }: Rule,
): (from: number, to: number) => Omit<Spell, "count"> {
  const [eras, rateAt] = [claimPeriods(line, horizon), compileFormula(longRunRate(line))];
  const breaks = [...streamBreaks(line, horizon), ...eras.map(({ start }) => start)];
  return (from, to) => {
    const counts = new Map<Law, number>();
    const tiles =
      to > from ? tilesOf([from, ...timesInside(breaks, from, to)], to).filter(({ end }) => end > from) : [];
    for (const { start, middle, end } of tiles) {
      const era = eras.findLast((one) => one.start <= middle) ?? eras[0];
      nodes.forEach((node, i) => {
        const time = start + (end - start) * Math.min(Math.max(node, INSIDE), 1 - INSIDE);
        const [law, count] = [era.lawAt(Math.min(time, horizon)), (end - start) * weights[i] * rateAt(time)];
        if (count > 0) counts.set(law, (counts.get(law) ?? 0) + count);
      });
    }
    const all = sum([...counts.values()]);
    if (all === 0) return { laws: [eras[0].lawAt(0)], shares: [1] };
    return { laws: [...counts.keys()], shares: [...counts.values()].map((count) => count / all) };
  };
}

/** A transform takes about 75 kB, and a copula on claims that vary brings many thousands. After so many, all are forgotten. */
const MOST_TRANSFORMS = 1500;
let transformsHeld = 0;

function freshTransforms(): (law: ClaimLaw, cap: number, negligible: number) => ClaimTransform {
  transformsHeld = 0;
  return memoPerObject(
    (law: ClaimLaw, cap: number, negligible: number) => {
      transformsHeld++;
      return new ClaimTransform(law, cap, negligible);
    },
    { capacity: 4 },
  );
}

let transforms = freshTransforms();

/** The claims of a law, each capped at `cap`. A chance of `negligible` for each may be ignored. */
export function transformOf(law: ClaimLaw, cap: number, negligible: number): ClaimTransform {
  if (transformsHeld > MOST_TRANSFORMS) transforms = freshTransforms();
  return transforms(law, cap, negligible);
}

/** The log of the mean of a product with one factor for each claim of a case. `excessOf` gives a factor's mean, less 1. */
export function logOfCase({ batches }: Pick<Case, "batches">, excessOf: (law: ClaimLaw) => number): number {
  const logs: Register = { re: 0, im: 0 };
  for (const { count, law } of batches) count.addLog(Math.max(-1, excessOf(law)), 0, logs);
  return logs.re;
}

/** The log of the mean of exp(log) over the cases of a line. */
export function logOfMixture(cases: readonly Case[], logsOfCases: readonly number[]): number {
  const largest = logsOfCases.reduce((most, log) => Math.max(most, log), -Infinity);
  if (!Number.isFinite(largest)) return largest;
  return largest + Math.log(sum(cases.map(({ weight }, i) => weight * Math.exp(logsOfCases[i] - largest))));
}

/** The same as `logOfCase`, for all the claims of a total. */
export function logOfTotal(total: Total, excessOf: (law: ClaimLaw) => number): number {
  return sum(
    total.map(({ cases }) =>
      logOfMixture(
        cases,
        cases.map((one) => logOfCase(one, excessOf)),
      ),
    ),
  );
}

export function expectedClaims(total: Total): number {
  return sum(total.flatMap(({ batches }) => batches.map(({ count }) => count.mean)));
}

/** Few of a layer's claims may be. */
export function claimsAboveZero(total: Total): number {
  return sum(total.flatMap(({ batches }) => batches.map(({ count, law }) => count.mean * law.survival(0))));
}

export function meanOf(total: Total): number {
  return sum(total.map(({ mean }) => mean));
}
