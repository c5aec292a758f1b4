import type { Task } from "../../answers/steps";
import { gapRuleOf } from "../../model/claims";
import { retainedAmount, treatyOf } from "../../model/reinsurance";
import type { RiskModel } from "../../model/risk-model";
import { TIE } from "../../numerics/common-unit";
import { Outline } from "../../numerics/outline";
import { Random } from "../../numerics/random";
import type { Problem } from "../../problem";
import { withFitsResolved } from "../../process/from-data";
import { incomeOf, type Income } from "../../process/income";
import { netOf } from "../../process/rewrites/cede";
import { arrivalTimes, claimsPerPath } from "./arrival-times";
import { gapClaims, streamClaims } from "./gap-claims";
import { effortPerPath } from "./paths";

export const SURPLUS_PATHS = "surplus_paths";

const [FEWEST_PATHS, MOST_PATHS] = [3, 30];
/** Where ruin is rare, further paths are searched until this many ruined ones are in hand. */
const [RUINED_WANTED, MOST_SEARCHED] = [3, 2000];
/** In draws of a plain claim. A count, unlike a clock, gives the same picture on every machine. */
const [USUAL_EFFORT, MOST_EFFORT] = [5e5, 6e6];
const COLUMNS = 100;
const CLAIMS_OF_ENDLESS_PATH = 100;

export interface SurplusPath {
  /** Time and surplus by turns, up to the horizon or to ruin. */
  readonly line: readonly number[];
  readonly ruined: boolean;
}

export interface SurplusFan {
  /** The horizon, or the part of an infinite one that is drawn. */
  readonly end: number;
  /** Time and h(t), net of reinsurance, by turns. */
  readonly funds: readonly number[];
  /** The first paths of the seed, as they came. None if they have too many claims to draw. */
  readonly paths: readonly SurplusPath[];
  /** Ruined paths picked out of the `searched` that came next. */
  readonly picked: readonly SurplusPath[];
  readonly searched: number;
}

/** Its result is a `SurplusFan`. The problem must be valid, with a horizon above 0. */
export function surplusPathsTask(problem: Problem): Task {
  return { method: SURPLUS_PATHS, input: problem };
}

export function drawSurplusPaths(problem: Problem): SurplusFan {
  const model = withFitsResolved(problem.model);
  const end = problem.horizon < Infinity ? problem.horizon : timeOfManyClaims(model);
  const income = incomeOf(netOf(model), end);
  const corners = cornersOf(income, end);
  const funds = new Outline(end, COLUMNS);
  for (const [time, received] of corners) funds.add(time, model.capital + received);

  const effort = effortPerPath(model, end);
  const affordable = Math.floor(USUAL_EFFORT / effort);
  const count =
    FEWEST_PATHS * effort <= MOST_EFFORT ? Math.min(MOST_PATHS, Math.max(FEWEST_PATHS, affordable)) : 0;
  const nextPath = pathDrawer({ ...problem, model, horizon: end }, income, corners);
  const paths = Array.from({ length: count }, nextPath);

  const missing = RUINED_WANTED - paths.filter(({ ruined }) => ruined).length;
  const picked: SurplusPath[] = [];
  const mostSearched = Math.min(MOST_SEARCHED, Math.floor(USUAL_EFFORT / (effort + corners.length)) - count);
  let searched = 0;
  for (; picked.length < missing && searched < mostSearched; searched++) {
    const path = nextPath();
    if (path.ruined) picked.push(path);
  }
  return { end, funds: funds.finish(), paths, picked, searched };
}

type Corner = readonly [time: number, received: number];

/** Enough points of the income to draw it with straight lines, with both sides of each jump. */
function cornersOf(income: Income, end: number): Corner[] {
  const even = (from: number, to: number): Corner[] => {
    const steps = Math.ceil((COLUMNS * (to - from)) / end);
    const times = Array.from({ length: steps - 1 }, (_, step) => from + ((to - from) * (step + 1)) / steps);
    return times.map((time) => [time, income.at(time)]);
  };
  const inner =
    income.pieces.length > 4 * COLUMNS
      ? even(0, end)
      : income.pieces.flatMap((piece): Corner[] => [
          [piece.start, piece.from],
          ...(piece.shape === "curved" ? even(piece.start, piece.end) : []),
          [piece.end, piece.to],
        ]);
  return [[0, 0], ...inner, [end, income.at(end)]];
}

/** The gross claims are drawn, in real time, since the waits and the next claim may depend on them. */
function pathDrawer(problem: Problem, income: Income, corners: readonly Corner[]): () => SurplusPath {
  const { model, horizon, ruinWhen, seed = 1 } = problem;
  const random = new Random(seed, 0);
  const [treaty, rule] = [treatyOf(model), gapRuleOf(model)];
  const arrivals = arrivalTimes(model.arrivals, horizon, random);
  const claims = rule
    ? gapClaims(model, rule, horizon, random, arrivals)
    : streamClaims(model, horizon, random);
  const [early, late] = [1 - arrivals.slack, 1 + arrivals.slack];
  const tieBreak = ruinWhen === "nonpositive" ? 1 + TIE : 1 - TIE;
  const isRuinedAtOnce = ruinWhen === "nonpositive" && model.capital === 0 && income.timeToExceed(0) > 0;

  return () => {
    if (isRuinedAtOnce) return { line: [0, 0], ruined: true };
    const outline = new Outline(horizon, COLUMNS);
    let [paid, corner, latest] = [0, 0, 0];
    /** The top of a jump that comes just after a claim is left for later. */
    const passCorners = (until: number, most: number): void => {
      for (; corner < corners.length && corners[corner][0] <= until; corner++) {
        const [time, received] = corners[corner];
        if (received > most) break;
        outline.add((latest = Math.max(time, latest)), model.capital + received - paid);
      }
    };
    claims.startPath();
    for (let time = arrivals.first(); time * early <= horizon;) {
      const now = Math.min(time * late, horizon);
      const received = arrivals.slack > 0 ? income.onDate(time) : income.at(now);
      passCorners(now, received);
      latest = now;
      const funds = model.capital + received;
      outline.add(now, funds - paid);
      const gross = claims.draw(time);
      paid += treaty ? retainedAmount(treaty, gross) : gross;
      outline.add(now, Math.max(funds - paid, -Number.MAX_VALUE));
      if (paid * tieBreak > funds) return { line: outline.finish(), ruined: true };
      time = arrivals.next(gross);
    }
    passCorners(horizon, Infinity);
    return { line: outline.finish(), ruined: false };
  };
}

function timeOfManyClaims(model: RiskModel): number {
  let time = 1e-6;
  while (time < 1e9 && claimsPerPath(model, time) < CLAIMS_OF_ENDLESS_PATH) time *= 1.25;
  return Number(time.toPrecision(1));
}
