// The distribution of the retained total: a few quantiles give its range, and one batch of `total_above` its shape.
import { traitsOf, unitOfTotal, checkStepOf, type Answer, type Problem, type Question } from "@ruin/solver";
import { answerQuestions } from "./answer-questions";
import { hasSingleCheck } from "./check-dates";
import { SECONDS_FOR_CURVES, sizeOfFewClaims, type Workplace } from "./curves";
import { findNetPremiums, type NetPremium } from "./net-premium";
import { reportedAt, type SolvedPoint } from "./solved-points";

/** That of Solvency II. */
const USUAL_LEVEL = 0.995;
/** The range starts at the first of these quantiles, and the second marks the end of the bulk. */
const [LOW_LEVEL, BULK_LEVEL] = [0.001, 0.9];
/** The range ends where the chance of more is this many times under that at the value at risk. */
const FURTHER = 5;
/** A simulation finds a quantile to this share in its first rounds. */
export const ROUGH_ACCURACY = 0.02;
/** Where the quantiles are known to need no simulation, this saves a pass for books of up to some 100,000 claims. */
const COMPUTED_ACCURACY = 2e-4;
/** Of the width of the range: about a pixel. */
const UNSEEN_SHARE = 0.002;
/** Each pass narrows the range of a large book by 500, so three serve any number of claims. */
const MOST_PASSES = 3;
/** Bars that went on for more than this many widths of the bulk would squeeze it into a few of them. */
const MOST_BULKS = 8;
/** Simulated bars must be wider, to stand out of their errors. */
const [MOST_BARS, MOST_SIMULATED_BARS, TAIL_STEPS] = [100, 40, 40];
/** Of the chance of exceeding the value at risk: the error is then a tenth of the value at the end of the range. */
const SHARE_OF_TAIL = 0.02;
const [COARSEST_ACCURACY, SIMULATED_ACCURACY] = [1e-4, 2e-3];

/** A point of the scenario whose total is shown. */
export interface TotalSubject {
  readonly point: SolvedPoint;
  /** By whichever method is fastest. Where the scenario has no end, it is of the time up to the first check, or else to 1. */
  readonly problem: Problem;
  readonly level: number;
}

export interface Exceedance {
  readonly amount: number;
  readonly answer: Answer;
}

export interface TotalDistribution {
  readonly valueAtRisk: Answer;
  /** Capital plus net premium. */
  readonly funds?: NetPremium;
  /** The chance of a total above the funds, if they are near. */
  readonly aboveFunds?: Answer;
  /** Of which every total is a multiple. */
  readonly unit?: number;
  /** Evenly spaced and ascending. */
  readonly edges: readonly Exceedance[];
  /** The edges, the tail beyond them, and the funds if they are near. Ascending. */
  readonly curve: readonly Exceedance[];
}

export function showsTotal({ problem, rows }: SolvedPoint): boolean {
  const found = rows.filter(({ value }) => value !== null);
  if (found.length === 0 || problem.horizon === 0) return false;
  return (
    !!problem.model.lines ||
    hasSingleCheck(problem) ||
    found.some(({ quantity }) => traitsOf(quantity)?.isOfTotal)
  );
}

export function totalSubject(point: SolvedPoint): TotalSubject {
  const { model, horizon, seed } = point.problem;
  const [level = USUAL_LEVEL] = point.quantities.flatMap((quantity) =>
    "level" in quantity ? [quantity.level] : [],
  );
  const end = horizon < Infinity ? horizon : (checkStepOf(point.problem) ?? 1);
  return { point, level, problem: { model, horizon: end, seed } };
}

export function answerInTime(questions: readonly Question[], workplace: Workplace): Promise<Answer[]> {
  return answerQuestions(questions, { ...workplace, timeLimit: SECONDS_FOR_CURVES });
}

/** Undefined where not even its range could be found. */
export async function totalDistribution(
  subject: TotalSubject,
  workplace: Workplace,
): Promise<TotalDistribution | undefined> {
  const { problem, level } = subject;
  const quantiles = await landmarks(subject, workplace);
  if (!quantiles) return undefined;
  const isSimulated = quantiles.some(({ errorKind }) => errorKind === "confidence");
  const [low, bulk, atRisk, furthest] = quantiles.map(({ value }) => value as number);
  const high = isVague(quantiles[3]) ? Math.max(bulk, atRisk) : furthest;
  const funds = await fundsOf(problem, workplace);

  // All the quantiles are 0 where even one claim is rare.
  const width = high - low || high || sizeOfFewClaims(problem.model) || 1;
  const isNear = funds && funds.value >= Math.max(0, low - width) && funds.value <= high + width;
  const nearFunds = isNear ? [-1, 0, 1].map((side) => funds.value + side * funds.error) : [];
  const shown = [low, atRisk, ...nearFunds];
  const start = Math.max(0, Math.min(...shown) - width / 20);
  const end = Math.max(high || width, ...shown) + width / 20;
  const endOfBars = Math.min(end, bulk > low ? bulk + MOST_BULKS * (bulk - low) : end);
  const unit = unitOfTotal(problem, end);
  const edges = roundSteps(start, endOfBars, isSimulated ? MOST_SIMULATED_BARS : MOST_BARS, unit);
  const lastEdge = edges[edges.length - 1];
  const tail = lastEdge < end ? roundSteps(lastEdge, end, TAIL_STEPS, unit).filter((x) => x > lastEdge) : [];

  const amounts = [...new Set([...edges, ...tail, ...nearFunds])].sort((a, b) => a - b);
  const accuracy = isSimulated
    ? SIMULATED_ACCURACY
    : Math.min(COARSEST_ACCURACY, SHARE_OF_TAIL * (1 - level));
  const answers = await answerInTime(
    amounts.map((amount) => ({ ...problem, accuracy, quantity: { kind: "total_above", amount } })),
    workplace,
  );
  const curve = amounts.map((amount, place) => ({ amount, answer: answers[place] }));
  return {
    valueAtRisk:
      reportedAt(subject.point, { kind: "value_at_risk", level }) ?? sharpened(quantiles[2], curve, level),
    funds,
    aboveFunds: isNear ? spanning(nearFunds.map((amount) => answers[amounts.indexOf(amount)])) : undefined,
    unit,
    edges: curve.filter(({ amount }) => edges.includes(amount)),
    curve,
  };
}

async function fundsOf(problem: Problem, workplace: Workplace): Promise<NetPremium | undefined> {
  const { capital } = problem.model;
  if (capital === undefined) return undefined;
  const [premium] = await findNetPremiums([problem], workplace);
  return premium ? { ...premium, value: capital + premium.value } : undefined;
}

/** The middle one of three chances, with an error that covers the other two. */
function spanning(chances: readonly Answer[]): Answer | undefined {
  const centre = chances[1].value ?? NaN;
  const error = Math.max(...chances.map((one) => Math.abs((one.value ?? NaN) - centre) + (one.error ?? NaN)));
  return Number.isNaN(error) ? undefined : { ...chances[1], error };
}

/** The curve brackets a quantile too, and more closely than a search that ran out of time. */
function sharpened(quantile: Answer, curve: readonly Exceedance[], level: number): Answer {
  const excess = ({ answer: { value, error } }: Exceedance, side: number): number =>
    (value ?? NaN) + side * (error ?? NaN) - (1 - level);
  const [under, over] = [
    curve.findLast((point) => excess(point, -1) > 0),
    curve.find((point) => excess(point, 1) < 0),
  ];
  if (!under || !over) return quantile;
  const error = Math.abs(over.amount - under.amount) / 2;
  return error < (quantile.error ?? Infinity)
    ? { ...over.answer, value: (under.amount + over.amount) / 2, error }
    : quantile;
}

/** The start of the range, the end of the bulk, the value at risk and the end of the range, each to about a pixel. */
async function landmarks(subject: TotalSubject, workplace: Workplace): Promise<Answer[] | undefined> {
  const { problem, level } = subject;
  const known = reportedAt(subject.point, { kind: "value_at_risk", level });
  const levels = [LOW_LEVEL, BULK_LEVEL, level, 1 - (1 - Math.max(level, USUAL_LEVEL)) / FURTHER];
  let best: Answer[] | undefined;
  let relativeAccuracy = known && canBeSharpened(known) ? COMPUTED_ACCURACY : ROUGH_ACCURACY;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const found = await answerInTime(
      levels.map((each) => ({
        ...problem,
        relativeAccuracy,
        quantity: { kind: "value_at_risk", level: each },
      })),
      workplace,
    );
    if (found[0].value === null || found.slice(1, 3).some(isVague)) break;
    best = found;
    if (!found.every(canBeSharpened)) break;
    const [low, , , high] = found.map(({ value }) => value as number);
    const error = Math.max(...found.map((answer) => answer.error ?? Infinity));
    const unseen = UNSEEN_SHARE * Math.max(high - low, error);
    if (error <= 2 * unseen) break;
    relativeAccuracy = unseen / high;
  }
  return best;
}

/** A search that ran out of time may only know that the amount lies somewhere in a vast range. */
function isVague({ value, error, converged }: Answer): boolean {
  return value === null || (!converged && (error ?? Infinity) > value / 2);
}

/** A simulation would use all the time, and gain little. */
export function canBeSharpened({ converged, errorKind }: Answer): boolean {
  return converged && errorKind !== "confidence";
}

/**
 * At most about `most` steps of a round width, which cover a range. They are whole numbers of any `unit`, or else some
 * steps would hold more of the possible totals than their neighbours.
 */
function roundSteps(from: number, to: number, most: number, unit?: number): number[] {
  const least = unit ? Math.max(1, (to - from) / most / unit) : (to - from) / most;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = (unit ?? 1) * decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  // A step holds its upper end, so the first must lie under the range.
  const [first, last] = [Math.max(0, Math.ceil(from / step) - 1), Math.ceil(to / step)];
  return Array.from({ length: last - first + 1 }, (_, place) =>
    Number(((first + place) * step).toPrecision(14)),
  );
}
