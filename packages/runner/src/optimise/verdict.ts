// The end of a search: the optimum's value with an error that includes what is still open, and what there is to say of it.
import type { Answer } from "@ruin/solver";
import type { Optimum, Stretch } from "../results";
import { crossingIn, nearBest, tellsOnePercent } from "./flatness";
import { runsOf, type Height, type Landscape } from "./landscape";
import { isSurveyed, roundNear } from "./probes";

/** More stretches than this are told as one, from the first to the last. */
const MOST_STRETCHES = 3;

export interface Verdict {
  readonly answer: Answer;
  readonly optimum: Optimum;
}

/** `stop` says why the search was cut short, if it was. */
export function verdictOn(
  landscape: Landscape,
  best: Height,
  name: string,
  warnings: readonly string[],
  stop?: string,
): Verdict {
  const { goal } = landscape;
  const { x, answer } = best.trial;
  const error = landscape.errorOf(best);
  const doubt = whyUnknown(landscape, best, name, stop !== undefined);
  const optimum: Optimum = {
    name,
    ...((x === goal.from || x === goal.to) && { end: x === goal.from ? "lower" : "upper" }),
    withinErrors: doubt ? [[goal.from, goal.to]] : fewOf(withinErrors(landscape, best)),
    withinOnePercent: doubt || !tellsOnePercent(error, best) ? [] : fewOf(withinOnePercent(landscape, best)),
  };
  const isAccurate = answer.error === null ? answer.converged : error <= landscape.allowedError(best);
  const converged = isAccurate && !stop && !doubt;
  const notes = [
    stop,
    doubt,
    !isAccurate && !stop && !doubt && whyInaccurate(landscape, best, name),
    ...warnings.map((warning) => `Warning at the best ${name}: ${warning}`),
    ...(doubt ? [] : whereItLies(landscape, best, optimum)),
    passedOver(landscape, name),
    ...answer.notes,
  ].filter((note) => typeof note === "string");
  if (doubt || answer.error === null)
    return { optimum, answer: { ...answer, error: null, errorKind: "none", converged, notes } };
  // That no better value hides between those that were tried is judged, never proved.
  const isSimulated = landscape.rivals().some(({ trial }) => trial.answer.errorKind === "confidence");
  const errorKind = isSimulated ? "confidence" : "estimate";
  return { optimum, answer: { ...answer, error, errorKind, converged, notes } };
}

/** Why nothing bounds how much better the optimum may be, if that is so. */
function whyUnknown(
  landscape: Landscape,
  best: Height,
  name: string,
  isCutShort: boolean,
): string | undefined {
  const { trials, heights, gaps, goal } = landscape;
  const candidates = landscape.candidates().flat();
  const sign = goal.better === "lower" ? 1 : -1;
  // One that stands alone among values far from the best does no harm.
  const unsolved = trials.find(
    (trial, place) =>
      trial.isUnsolved &&
      (sign * (trial.answer.value ?? NaN) < best.cost ||
        trials[place + 1]?.isUnsolved ||
        candidates.some(({ left, right }) => left === trial || right === trial)),
  );
  if (unsolved) return `No answer was found at ${name} = ${unsolved.x}, so a better value may lie near it.`;
  if (isCutShort && !isSurveyed(landscape))
    return "Too few values were tried to say how much better another may be.";
  const place = heights.indexOf(best);
  const allowed = landscape.allowedError(best);
  const isRunningAway =
    landscape.leastCost === -Infinity &&
    gaps.slice(Math.max(0, place - 1), place + 1).some(({ ends, dip }) => ends.length === 1 && dip > allowed);
  return isRunningAway
    ? `The value is still improving where the answers end, near ${name} = ${best.trial.x}, and may have no best.`
    : undefined;
}

function whyInaccurate(landscape: Landscape, best: Height, name: string): string | undefined {
  // Its own notes say why.
  if (!best.trial.answer.converged) return undefined;
  const rough = landscape.rivals().find(({ trial }) => !trial.answer.converged);
  return rough
    ? `The answer at ${name} = ${rough.trial.x} missed its accuracy, and may be the best. ${rough.trial.answer.notes[0] ?? ""}`.trimEnd()
    : "The values near the best vary too unevenly to find it to the accuracy. Ask for less, or narrow the range.";
}

/** Two runs of gaps are told as one where only noise parts them: nothing between is worse by much more than the accuracy. */
function withinErrors(landscape: Landscape, best: Height): Stretch[] {
  const candidates = new Set(landscape.candidates().flat());
  const ridge = best.cost + 2 * Math.max(landscape.allowedError(best), best.error);
  const valleys = runsOf(landscape.gaps, (gap) => candidates.has(gap) || gap.floor <= ridge);
  return valleys.flatMap((valley): Stretch[] => {
    const own = valley.filter((gap) => candidates.has(gap));
    return own.length > 0 ? [[own[0].left.x, own[own.length - 1].right.x]] : [];
  });
}

function withinOnePercent(landscape: Landscape, best: Height): Stretch[] {
  return nearBest(landscape, best).map(({ first, last, edges }) => {
    const [before, after] = [
      edges.find(({ right }) => right === first),
      edges.find(({ left }) => left === last),
    ];
    const [low, high] = [before, after].map((gap) => gap && roundNear(crossingIn(gap, best), gap.width / 8));
    return [Math.min(low ?? Infinity, first.x), Math.max(high ?? -Infinity, last.x)];
  });
}

function fewOf(stretches: readonly Stretch[]): readonly Stretch[] {
  return stretches.length > MOST_STRETCHES
    ? [[stretches[0][0], stretches[stretches.length - 1][1]]]
    : stretches;
}

function told(stretches: readonly Stretch[], joint: "and" | "or"): string {
  return stretches
    .map(([low, high]) => (low === high ? `at ${low}` : `from ${low} to ${high}`))
    .join(` ${joint} `);
}

function whereItLies({ goal, gaps }: Landscape, best: Height, optimum: Optimum): (string | false)[] {
  const { name, end, withinErrors: open, withinOnePercent: near } = optimum;
  const [low, high] = [open[0][0], open[open.length - 1][1]];
  const reached = [low === goal.from && "lower", high === goal.to && "upper"].filter(Boolean);
  if (open.length === 1 && reached.length === 2)
    return [`Within the errors, no ${name} from ${low} to ${high} is better than another.`];
  const isAtEdge = gaps.some(({ ends }) => ends.length === 1 && ends[0] === best);
  return [
    end
      ? `The best ${name} is at the ${end} end of the range.`
      : isAtEdge
        ? `The best ${name} is at the edge of those that have an answer.`
        : reached.length > 0 &&
          `The best ${name} may be at the ${reached.join(" or the ")} end of the range.`,
    `Within the errors, the best ${name} may be anywhere ${told(open, "or")}.`,
    near.length > 0 && `The value is within 1% of the best for ${name} ${told(near, "and")}.`,
  ];
}

function passedOver({ trials, heights }: Landscape, name: string): string | undefined {
  const runs = runsOf(trials, ({ isUnsolved }, place) => !heights[place] && !isUnsolved);
  if (runs.length === 0) return undefined;
  const stretches = runs.map((run): Stretch => [run[0].x, run[run.length - 1].x]);
  const where = runs.length > MOST_STRETCHES ? `in ${runs.length} stretches` : told(stretches, "and");
  const { x, answer } = runs[0][Math.floor(runs[0].length / 2)];
  const place = stretches.length === 1 && runs[0].length === 1 ? "" : `At ${x}: `;
  return `Passed over, with no answer: ${name} ${where}. ${place}${answer.notes[0] ?? ""}`.trimEnd();
}
