// Where the search looks next. It starts from an even grid. Each later round halves the gaps that might hide a better
// value, and asks for a smaller error where that is what leaves a rival standing. Rounds follow from the answers alone,
// so the digits do not depend on the threads.
import { nearBest, WITHIN } from "./flatness";
import { areAlike, type Gap, type Goal, type Height, type Landscape } from "./landscape";

/** A value to try. One that has been tried before comes with the error that it should now have. */
export interface Probe {
  readonly x: number;
  readonly error?: number;
}

/** A valley shows if it is wider than one of these. Each costs a whole answer. */
const FIRST_GAPS = 32;
/** Gaps beside a lesser valley or a stretch without answers are halved down to this share of the range, whatever the trend. */
const EXPLORED = 1 / 256;
const MOST_VALLEYS = 4;
/** Enough to bring a jump within 1e-10 of the range, at a round for each halving. */
const FINEST = 2 ** -36;
/** For the ends of a flat stretch: a retention near 1 is still found in a range up to a million. */
const FINEST_EDGE = 2 ** -24;
/** A smooth optimum takes about 60, and one at a kink or a jump about 120. */
const MOST_TRIALS = 300;
const MOST_SPLITS_IN_A_ROUND = 12;

/** Of the allowed error, the shares that may go to a gap's dip and to a trial's own error. They add up to under 1. */
const [DIP_SHARE, TRIAL_SHARE] = [0.25, 0.72];
/** Where the answers are far sharper than was asked, the search follows them down to this share. */
const LEAST_DIP_SHARE = 1 / 64;
/** What is asked of a rival. Under `TRIAL_SHARE`, so that a small move of the best does not ask again. */
const SHARPEST_SHARE = 0.6;
/** A simulation sharpens by at most this factor at a time, a twelfth of the work, in case it then drops out. */
const SHARPENING = 3.5;

/** The number with the fewest digits within `reach` of `x`. It reads well, and claims are often of such sizes. */
export function roundNear(x: number, reach: number): number {
  if (Math.abs(x) <= reach) return 0;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = Number(x.toPrecision(digits));
    if (Math.abs(rounded - x) <= reach) return rounded;
  }
  return x;
}

/** The coarsest points come first, so that a round that is cut short has still seen the whole range. */
export function firstProbes({ from, to }: Goal, answered: number): Probe[] {
  const step = (to - from) / FIRST_GAPS;
  const xs = [from, to];
  for (let stride = FIRST_GAPS / 2; stride >= 1; stride /= 2)
    for (let place = stride; place < FIRST_GAPS; place += 2 * stride)
      xs.push(roundNear(from + place * step, step / 6));
  // The grid may miss a short stretch that has answers.
  return [...new Set([...xs, answered])].map((x) => ({ x }));
}

/** Whether the whole of the first grid has been tried. */
export function isSurveyed({ goal, trials }: Landscape): boolean {
  return firstProbes(goal, goal.from).every((probe) => trials.some(({ x }) => x === probe.x));
}

/** None once the search is over. */
export function nextProbes(landscape: Landscape): Probe[] {
  const { best, goal, trials } = landscape;
  if (!best) return [];
  const allowed = landscape.allowedError(best);
  const gaps = [
    ...openGaps(landscape, best, allowed),
    ...unexploredGaps(landscape),
    ...vagueEdges(landscape, best),
  ];
  const sharper = goal.canSharpen ? sharpenings(landscape, best, allowed) : [];
  // A gap may close once its ends are known better.
  const isWaiting = ({ left, right }: Gap): boolean => sharper.some(({ x }) => x === left.x || x === right.x);
  const splits = [...new Set(gaps)]
    .filter((gap) => !isWaiting(gap))
    .flatMap((gap) => middleOf(gap, goal) ?? [])
    .slice(0, Math.min(MOST_SPLITS_IN_A_ROUND, Math.max(0, MOST_TRIALS - trials.length)));
  return [...splits.map((x) => ({ x })), ...sharper];
}

function shareOf({ width }: Gap, { from, to }: Goal): number {
  return width / (to - from);
}

function middleOf(gap: Gap, goal: Goal): number | undefined {
  const { left, right, width } = gap;
  const x = roundNear(left.x + width / 2, width / 8);
  // Beside an answer that took too long, the next would too.
  const isFutile = shareOf(gap, goal) < FINEST || left.isUnsolved || right.isUnsolved;
  return !isFutile && left.x < x && x < right.x ? x : undefined;
}

/** Those that might hide a value better than the best by more than may be left open, the most promising first. */
function openGaps({ gaps }: Landscape, best: Height, allowed: number): Gap[] {
  const tolerance = Math.min(DIP_SHARE * allowed, Math.max(best.error, LEAST_DIP_SHARE * allowed));
  // Beside an answer that missed its accuracy by more than the dip, one more would settle nothing.
  const isBlurred = ({ ends, dip }: Gap): boolean =>
    ends.some(({ trial, error }) => !trial.answer.converged && DIP_SHARE * dip < error);
  return gaps
    .filter((gap) => !isBlurred(gap))
    .filter(({ dip, floor }) => dip > tolerance && floor < best.cost - Math.max(tolerance, best.error))
    .sort((a, b) => a.floor - b.floor);
}

/** A trend says little of a valley that one trial has grazed, or of the way up to where the answers end. */
function unexploredGaps({ gaps, heights, goal, best }: Landscape): Gap[] {
  const isAbove = (other: Height | undefined, height: Height): boolean =>
    !other || (other.cost > height.cost && !areAlike(other, height));
  const valleys = heights
    .filter(
      (height, place): height is Height =>
        !!height && isAbove(heights[place - 1], height) && isAbove(heights[place + 1], height),
    )
    .sort((a, b) => a.cost - b.cost)
    .slice(0, MOST_VALLEYS);
  // A lone answer shows no trend at all.
  const place = heights.indexOf(best);
  const isLone = !heights[place - 1] && !heights[place + 1];
  return gaps.filter((gap) => {
    if (isLone && gap.ends[0] === best) return true;
    const valley = gap.ends.find((end) => valleys.includes(end));
    // Near 0 in a wide range, a gap is narrow only beside the size of its values.
    const size = Math.abs(valley?.trial.x ?? 0);
    if (size > 0 && gap.width > size / 4) return shareOf(gap, goal) > FINEST_EDGE;
    return (gap.ends.length === 1 || valley !== undefined) && shareOf(gap, goal) > EXPLORED;
  });
}

/** The ends of a flat stretch are found to a twentieth of their own size, and those within 1% to a sixteenth of its width. */
function vagueEdges(landscape: Landscape, best: Height): Gap[] {
  const { goal } = landscape;
  const isVague = (gap: Gap, most = Infinity): boolean =>
    shareOf(gap, goal) > FINEST_EDGE &&
    gap.width > Math.min(most, Math.max(Math.abs(gap.left.x), Math.abs(gap.right.x)) / 20);
  const plateaus = landscape
    .candidates()
    .filter((run) => run.length > 2 && run.some((gap) => shareOf(gap, goal) > EXPLORED));
  const isEdge = ({ ends }: Gap): boolean => ends.filter((end) => landscape.isRival(end)).length === 1;
  // Where nothing seems to matter, the range may be far too wide for a size such as a retention.
  const isAllFlat = plateaus[0]?.length === landscape.gaps.length;
  return [
    ...landscape.gaps.slice(0, 1).filter((gap) => isAllFlat && isVague(gap)),
    ...plateaus.flatMap((run) => [run[0], run[run.length - 1]]).filter((gap) => isEdge(gap) && isVague(gap)),
    ...nearBest(landscape, best).flatMap(({ first, last, edges }) =>
      edges.filter((gap) => isVague(gap, (last.x - first.x) / 16)),
    ),
  ];
}

function sharpenings(landscape: Landscape, best: Height, allowed: number): Probe[] {
  const { heights } = landscape;
  const luck = landscape.luck();
  const margin = WITHIN * Math.abs(best.cost);
  const neededOf = (height: Height): number => {
    if (height === best) return allowed * Math.min(TRIAL_SHARE, 1 / luck);
    // To tell on which side of the 1% it lies, where the accuracy allows that at all.
    const isAstride = allowed < margin / 2 && Math.abs(height.cost - best.cost - margin) < height.error;
    const isHarmless = landscape.floorOf(height) >= best.cost - TRIAL_SHARE * allowed;
    return Math.min(
      isAstride ? margin / 4 : Infinity,
      isHarmless ? Infinity : Math.max(0, height.cost - best.cost) + TRIAL_SHARE * allowed,
    );
  };
  return heights.flatMap((height) => {
    if (!height || height.trial.answer.error === null) return [];
    const { x, answer, isSpent } = height.trial;
    const needed = neededOf(height);
    const step = answer.errorKind === "confidence" ? height.error / SHARPENING : 0;
    const error = Math.max(step, (needed * SHARPEST_SHARE) / TRIAL_SHARE);
    // An answer that has missed one aim would miss a sharper one too.
    return height.error > needed && error > 0 && answer.converged && !isSpent ? [{ x, error }] : [];
  });
}
