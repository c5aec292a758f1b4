import { samplingCost } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import { variesInTime } from "../../laws/time/varying";
import { expectedCount, type ClaimStream } from "../../process/claim-stream";
import type { Process } from "../../process/process";

/** Such a claim needs a law of its own, and gets no help from the table of bounds. */
const TIMED_CLAIM_COST = 8;

/** Roughly how many times longer a claim takes to draw than an independent one of a steady distribution. */
export function claimCost(process: Process): number {
  return samplingCost(process.dependence) * (variesInTime(process.claims) ? TIMED_CLAIM_COST : 1);
}

export function effortPerPath(process: Process, horizon: number): number {
  return (1 + claimsPerPath(process, horizon)) * claimCost(process);
}

/** About how many claims a path has. */
export function claimsPerPath(process: ClaimStream, horizon: number): number {
  const { arrivals } = process;
  if (arrivals.kind !== "renewal") return expectedCount(process, horizon)(horizon);
  // Only the part of a wait inside the horizon counts: rare long ones raise the mean, but end a path just once.
  const wait = lawOf(arrivals.wait);
  let meanInside = 0;
  for (let time = horizon; time > 1e-12 * horizon; time /= 2)
    meanInside += (time / 2) * wait.survival(0.75 * time);
  return horizon === 0 ? 0 : horizon / meanInside;
}
