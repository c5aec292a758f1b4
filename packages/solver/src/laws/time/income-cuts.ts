// Where to cut an income, or the clock of expected claims, so that no spell lies inside one step of a grid.
//
// The methods follow an income exactly from level to level, so they need fewer cuts than one who samples it. Each cut
// also costs them their even grid. Only spells are cut: not seasons, nor curves that just slow down from their start.

import { countUpTo } from "../../numerics/lists";
import { findThreshold } from "../../numerics/roots";
import { courseOf, timesInside, type Leg } from "./course";
import { encloseTaylor } from "./enclosure";
import { compileFormula } from "./evaluate";
import type { Expression } from "./expression";
import { isBounded } from "./interval";
import { spellCuts } from "./spells";

/** The parts of a season are whole numbers of halved stretches, and so differ in length by up to about this factor. */
const EVEN_PARTS = 5;
/** The grids that settle an error have some fifty steps, so they see a first part that is this share of a leg. */
const FIRST_PART = 1 / 50;
/** The last part of a leg is only what was left over, and may be this share of all before it. */
const LAST_PART = 1 / 8;
/** A root of a higher power than this is as good as smooth. */
const ROOT_ORDER = 4;
/** Covers the rounding of the time at which a root starts. */
const ROUNDED_START = 1 + 1e-12;
/** While the pace of the clock changes by no more than this factor, time is a gentle function of it. */
const PACE_FACTOR = 3;
/** A pace that would bring this share of a leg's claims needs no cuts: a tenth of the default accuracy. */
const IDLE = 1e-7;

/** Ascending, for an h(t) or a rate up to a finite horizon. */
export function incomeCuts(expression: Expression, horizon: number): number[] {
  const cuts = spellCuts(expression, horizon);
  return courseOf(expression, horizon).flatMap((leg) => cutsOfLeg(leg, cuts));
}

function cutsOfLeg({ start, end, formula }: Leg, all: readonly number[]): number[] {
  const cuts = all.slice(countUpTo(all, start), countUpTo(all, end));
  const lengths = [...cuts, end].map((time, i) => time - (cuts[i - 1] ?? start));
  const shortest = lengths.reduce((least, length) => Math.min(least, length));
  if (lengths.every((length) => length <= EVEN_PARTS * shortest)) return [];

  const atStart = encloseTaylor(formula, { low: start, high: start * ROUNDED_START }, ROOT_ORDER);
  if (lengths[0] < FIRST_PART * (end - start) && atStart.every(isBounded)) return cuts;
  const firstSpell = cuts.findIndex(
    (cut, i) => lengths[i + 1] < (i === cuts.length - 1 ? LAST_PART : 1) * (cut - start),
  );
  return firstSpell < 0 ? [] : cuts.slice(firstSpell);
}

/** Ascending. On the clock of a rate with a spell, time itself has spells: wherever the rate falls by a large factor. */
export function clockCuts(rate: Expression, horizon: number): number[] {
  const all = spellCuts(rate, horizon);
  const times = courseOf(rate, horizon).flatMap((leg) => {
    const cuts = cutsOfLeg(leg, all);
    if (cuts.length === 0) return [];
    const rateAt = compileFormula(leg.formula);
    const edges = [...leg.extrema.map(({ time }) => time), ...cuts].sort((a, b) => a - b);
    const parts = edges.slice(1).map((end, i) => {
      const [start, rises] = [edges[i], rateAt(end) > rateAt(edges[i])];
      return { start, end, rises, low: rateAt(rises ? start : end), high: rateAt(rises ? end : start) };
    });
    const mostClaims = parts.reduce((sum, { start, end, high }) => sum + high * (end - start), 0);
    return parts.flatMap(({ start, end, rises, low, high }) => {
      const least = Math.max(Math.sqrt(PACE_FACTOR) * low, (IDLE * mostClaims) / (end - start));
      const found = [start];
      for (let pace = high / PACE_FACTOR; pace > least; pace /= PACE_FACTOR)
        found.push(findThreshold((time) => rateAt(time) > pace === rises, start, end));
      return found;
    });
  });
  return timesInside(times, 0, horizon);
}
