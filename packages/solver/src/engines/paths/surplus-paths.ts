import { checkStepOf } from "../../model/ruin-check";
import { Outline } from "../../numerics/outline";
import { Random } from "../../numerics/random";
import { incomeOf, type Income } from "../../process/income";
import type { Process } from "../../process/process";
import type { RuinProblem } from "../../process/ruin-problem";
import { isRuinedAtOnce } from "../../process/trivial";
import { generatorOf } from "./company";
import { claimsPerPath, effortPerPath } from "./effort";
import { PathEvaluator, type PathObserver } from "./index";
import type { Surplus } from "./surplus";

/** More would hide each other. */
const [FEWEST_PATHS, MOST_PATHS] = [3, 30];
/** Where ruin is rare, further paths are searched until this many ruined ones are in hand. */
const [RUINED_WANTED, MOST_SEARCHED] = [3, 2000];
/** In draws of a plain claim. A count, unlike a clock, gives the same picture on every machine. */
const [USUAL_EFFORT, MOST_EFFORT] = [5e5, 6e6];
/** A line keeps at most four points in each, so that a path of any length is small to send and draw. */
const COLUMNS = 100;
const [CLAIMS_OF_ENDLESS_PATH, CHECKS_OF_ENDLESS_PATH] = [100, 10];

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

/** For a problem in real time, with one cell, whose horizon is above 0. */
export function drawSurplusPaths(problem: RuinProblem): SurplusFan {
  const { process } = problem;
  const [{ capital, horizon }] = problem.cells;
  const end = horizon < Infinity ? horizon : endOfEndlessPath(process);
  const income = incomeOf(process, end);
  const corners = cornersOf(income, end);
  const funds = new Outline(end, COLUMNS);
  for (const [time, received] of corners) funds.add(time, capital + received);

  const effort = effortPerPath(process, end);
  const affordable = Math.floor(USUAL_EFFORT / effort);
  const count =
    FEWEST_PATHS * effort <= MOST_EFFORT ? Math.min(MOST_PATHS, Math.max(FEWEST_PATHS, affordable)) : 0;
  const nextPath = pathDrawer(problem, end, corners);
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

function pathDrawer(problem: RuinProblem, horizon: number, corners: readonly Corner[]): () => SurplusPath {
  const { process, ruinWhen, seed } = problem;
  const [{ capital }] = problem.cells;
  if (isRuinedAtOnce(problem, { capital, horizon })) return () => ({ line: [0, 0], ruined: true });

  let outline: Outline;
  let [corner, drawnTo, ruined] = [0, 0, false];
  const draw = (time: number, height: number): void =>
    outline.add((drawnTo = Math.max(time, drawnTo)), Math.max(height, -Number.MAX_VALUE));
  /** The top of a jump that comes just after a claim is over `mostPremium`, and is left for later. */
  const drawCorners = (surplus: Surplus, until: number, mostPremium: number): void => {
    for (; corner < corners.length; corner++) {
      const [time, premium] = corners[corner];
      if (time > until || premium > mostPremium) return;
      draw(time, surplus.value(capital, premium));
    }
  };
  const observer: PathObserver = {
    capitals: Float64Array.of(capital),
    beforeClaim(surplus) {
      const [now, premium] = [Math.min(surplus.time * (1 + surplus.slack), horizon), surplus.premium()];
      drawCorners(surplus, now, premium);
      draw(now, surplus.value(capital, premium));
    },
    afterClaim: (surplus) => draw(drawnTo, surplus.value(capital, surplus.premium())),
    onRuin(surplus) {
      ruined = true;
      if (checkStepOf(process) === undefined) return;
      drawCorners(surplus, surplus.time, surplus.premium());
      draw(surplus.time, surplus.value(capital, surplus.premium()));
    },
  };
  const generator = generatorOf(process, horizon, new Random(seed, 0));
  const evaluator = new PathEvaluator({ process, ruinWhen, horizon }, generator, observer);
  return () => {
    [outline, corner, drawnTo, ruined] = [new Outline(horizon, COLUMNS), 0, 0, false];
    evaluator.follow(1);
    if (!ruined) drawCorners(evaluator.surplus, horizon, Infinity);
    return { line: outline.finish(), ruined };
  };
}

/** A path is checked at its end, so that must be the date of a check. */
function endOfEndlessPath(process: Process): number {
  const [time, step] = [timeOfManyClaims(process), checkStepOf(process)];
  return step === undefined ? time : step * Math.max(CHECKS_OF_ENDLESS_PATH, Math.round(time / step));
}

function timeOfManyClaims(process: Process): number {
  let time = 1e-6;
  while (time < 1e9 && claimsPerPath(process, time) < CLAIMS_OF_ENDLESS_PATH) time *= 1.25;
  return Number(time.toPrecision(1));
}
