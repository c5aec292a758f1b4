import type { Accuracy } from "../../answers/accuracy";
import { noValue, type Estimate } from "../../answers/answer";
import { formatNumber } from "../../numerics/format";
import type { Cell } from "../../process/ruin-problem";
import { isAccurate, pathsNeeded, proportion, type Proportion } from "./proportion";
import type { Run } from "./rounds";
import type { Tally } from "./tally";

export const TOO_FEW_PATHS = "The time limit ran out before all the paths were simulated.";
export const WAYS_TO_CONVERGE = "Ask for less accuracy, set `paths` or raise `time_limit`.";

/** The share of the paths on which a cell's event happened. */
export function shareOf({ event }: Cell, ruins: number, { paths, unfinished }: Tally): Proportion {
  const undecided = Math.min(unfinished, paths - ruins);
  return proportion(event === "ruin" ? ruins : paths - ruins - undecided, paths, undecided);
}

export function countPaths(paths: number): string {
  return paths === 1 ? "1 path" : `${paths.toLocaleString("en-US")} paths`;
}

/** Rounded up, so that a bound stays a bound. */
export function twoDigits(value: number): string {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  const rounded = Math.ceil(value / unit) * unit;
  return rounded < 1e6 ? formatNumber(rounded, 6) : rounded.toExponential(1).replace("e+", "e");
}

function whatWasSeen(ruins: number, { paths, unfinished }: Tally, { halfWidth }: Proportion): string {
  if (unfinished > 0 || (ruins > 0 && ruins < paths)) return `Simulated ${countPaths(paths)}.`;
  const unseen = ruins === 0 ? "ruin" : "survival";
  return (
    `No ${unseen} was seen in ${countPaths(paths)}: ` +
    `with 95% confidence, its probability is under ${twoDigits(halfWidth)}.`
  );
}

function whyNotConverged({ ending }: Run, share: Proportion, accuracy: Accuracy | undefined): string {
  if (!accuracy) return TOO_FEW_PATHS;
  const { likely, atLeast } = pathsNeeded(share, accuracy);
  const need = Number.isFinite(likely) ? likely : atLeast;
  const size = Number.isFinite(need)
    ? `${need === likely ? "about" : "at least"} ${twoDigits(need)}`
    : "far more";
  const cause =
    ending === "deadline" ? "The time limit ran out" : "Stopped early, as the time limit is too short";
  return `${cause}: the accuracy needs ${size} paths. ${WAYS_TO_CONVERGE}`;
}

/** `accuracy` is undefined where a fixed number of paths sets it aside. */
export function toEstimate(cell: Cell, ruins: number, run: Run, accuracy: Accuracy | undefined): Estimate {
  const { tally } = run;
  if (tally.paths === tally.unfinished)
    return noValue("The time limit ran out before any path was finished.");
  const share = shareOf(cell, ruins, tally);
  const converged = accuracy ? isAccurate(share, accuracy) : run.ending === "complete";
  const notes = [whatWasSeen(ruins, tally, share)];
  if (!converged) notes.push(whyNotConverged(run, share, accuracy));
  return { value: share.value, error: share.halfWidth, errorKind: "confidence", converged, notes };
}
