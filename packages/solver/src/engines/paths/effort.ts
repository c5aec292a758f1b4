import { samplingCost } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import { variesInTime } from "../../laws/time/varying";
import { areYearly } from "../../model/arrivals";
import { sum } from "../../numerics/lists";
import { expectedCount, linesOf, type ClaimStream } from "../../process/claim-stream";
import type { Process } from "../../process/process";

/** Such a claim needs a law of its own, and gets no help from the table of bounds. */
const TIMED_CLAIM_COST = 8;
/** Finding the earliest of so many lines takes as long as a draw. */
const LINES_IN_A_DRAW = 8;

/** Roughly how many times longer a claim takes to draw than an independent one of a steady distribution. */
export function claimCost(process: Process): number {
  const lines = linesOf(process);
  const costs = lines.map(
    (line) => samplingCost(line.dependence) * (variesInTime(line.claims) ? TIMED_CLAIM_COST : 1),
  );
  return Math.max(...costs) + (lines.length - 1) / LINES_IN_A_DRAW;
}

export function effortPerPath(process: Process, horizon: number): number {
  return (1 + drawsPerPath(process, horizon)) * claimCost(process);
}

/** A year without claims takes a draw too, where each year has its own count. */
export function drawsPerPath(process: Process, horizon: number): number {
  const years = linesOf(process).filter(({ arrivals }) => areYearly(arrivals)).length;
  return claimsPerPath(process, horizon) + (years && years * horizon);
}

/** About how many claims a path has. */
export function claimsPerPath(process: ClaimStream, horizon: number): number {
  const { arrivals } = process;
  if (arrivals.kind === "superposed")
    return sum(linesOf(process).map((line) => claimsPerPath(line, horizon)));
  if (arrivals.kind !== "renewal") return expectedCount(process, horizon)(horizon);
  // Only the part of a wait inside the horizon counts: rare long ones raise the mean, but end a path just once.
  const wait = lawOf(arrivals.wait);
  let meanInside = 0;
  for (let time = horizon; time > 1e-12 * horizon; time /= 2)
    meanInside += (time / 2) * wait.survival(0.75 * time);
  return horizon === 0 ? 0 : horizon / meanInside;
}
