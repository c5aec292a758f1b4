import { claimSampler } from "../../laws/dependence";
import { lawOf } from "../../laws/distributions";
import type { GapRule } from "../../model/claims";
import type { Random } from "../../numerics/random";
import { steadyClaims } from "../../process/claim-stream";
import type { Process } from "../../process/process";
import type { RuinProblem } from "../../process/ruin-problem";
import type { ArrivalTimes } from "./arrival-times";
import { timedClaims, TINY_CLAIM, type TimedClaims } from "./timed-claims";

type Model = Process;

/** Each stream has a sampler of its own, so that the dependence ties no claims across the two. */
export function gapClaims(
  process: Model,
  rule: GapRule,
  horizon: number,
  random: Random,
  arrivals?: ArrivalTimes,
): TimedClaims {
  const streams = rule.streams.map((claims) => streamClaims({ ...process, claims }, horizon, random));
  let state = rule.start;
  let lastTime = 0;
  return {
    startPath(): void {
      state = rule.start;
      lastTime = 0;
      for (const stream of streams) stream.startPath();
    },
    draw(time) {
      // Only renewal waits can be 0. Others may just be too short to show in the time.
      const step = rule.next(state, arrivals?.lastWait?.() ?? (time - lastTime || TINY_WAIT));
      state = step.state;
      lastTime = time;
      return streams[step.stream].draw(time);
    },
  };
}

export const TINY_WAIT = 1e-300;

/** The claims of one stream, whether or not they vary in time. */
export function streamClaims(process: Model, horizon: number, random: Random): TimedClaims {
  const steady = steadyClaims(process);
  if (!steady) return timedClaims(process, horizon, random);
  const law = lawOf(steady);
  const sampler = claimSampler(process.dependence, law, random);
  const least = law.cdf(0) === 0 ? TINY_CLAIM : 0;
  return {
    startPath: () => sampler.startPath(),
    draw() {
      const score = sampler.nextScore();
      return (sampler.claimAt ? sampler.claimAt(score) : score) || least;
    },
  };
}
