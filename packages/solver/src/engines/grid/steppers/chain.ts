import type { ClaimLaw } from "../../../laws/claim-law";
import type { ArrivalChain } from "../../../process/arrival-chain";
import { survivalOf, tiltedExcess, type Frame, type Profile } from "../spectral/frame";
import { stepChain, type ChainRun } from "./chain-pass";
import { lawDuring, periodsOf, type Discretiser, type Period, type Stepper } from "./stepper";
import { Transition } from "./transition";

/** The growth is measured over a time short enough not to overflow. */
const MEASURED_EXPONENT = 200;

export function chainStepper(law: ClaimLaw, chain: ArrivalChain, tailOf: Discretiser): Stepper {
  const steady = law.at ? undefined : chain.branches(law);
  const claimsOf = (
    period: Period,
    count: number,
  ): Pick<ChainRun, "transition" | "tails"> & { atZero: number[] } => {
    const branches = steady ?? chain.branches(lawDuring(law, period));
    return {
      transition: new Transition(chain, branches),
      tails: branches.map((branch) => tailOf(branch.law, period.span, count)),
      atZero: branches.map((branch) => -branch.law.survival(0)),
    };
  };
  const atZeroSurplus = (profiles: readonly Profile[], frame: Frame): number[] =>
    profiles.map(({ values }) => survivalOf(values[0], frame));
  const ones = chain.initial.map(() => 1);

  return {
    initial: chain.initial,
    cumulant(span, count, edges) {
      const horizon = edges[edges.length - 1];
      const periods = periodsOf(law, edges).map((period) => ({
        ...period,
        ...claimsOf({ ...period, span }, count),
      }));
      return (tilt) => {
        const rates = periods.map(({ transition, tails }) => {
          const excesses = tails.map((tail) => tiltedExcess(tail, tilt));
          const fastest = transition.pace * excesses.reduce((sum, excess) => sum + Math.abs(excess), 0);
          const sample = Math.min(horizon, MEASURED_EXPONENT / fastest);
          return Math.log(Math.max(...transition.applyReal(sample, excesses, ones))) / sample;
        });
        return (time) =>
          periods.reduce(
            (sum, { start, end }, i) => sum + rates[i] * Math.max(0, Math.min(time, end) - start),
            0,
          );
      };
    },
    climb(profiles, climb, frame, stops) {
      const { start, end, steps, times } = climb;
      const durations = Array.from({ length: steps }, (_, k) =>
        times ? times[steps - k] - times[steps - k - 1] : (end - start) / steps,
      );
      const claims = claimsOf(climb, profiles[0].values.length);
      return stepChain(
        profiles,
        { ...claims, durations, firstRemoved: atZeroSurplus(profiles, frame) },
        frame,
        stops,
      );
    },
    // As in `advanceFlat`: half of the mass at surplus 0 stands for ruin, and the new entry at 0 needs no claim at all.
    stayLevel(profiles, period, frame) {
      const duration = period.end - period.start;
      const claims = claimsOf(period, profiles[0].values.length);
      const atZero = atZeroSurplus(profiles, frame);
      const run = { ...claims, durations: [duration], firstRemoved: atZero.map((survival) => survival / 2) };
      const quiet = claims.transition.applyReal(duration, claims.atZero, atZero);
      return stepChain(profiles, run, frame, [1])[0].map(({ values: shifted, noise, ceiling }, i) => {
        const values = new Float64Array(shifted.length + 1);
        values.set(shifted, 1);
        values[0] = survivalOf(quiet[i], frame);
        return { values, noise: noise * Math.exp(frame.tilt), ceiling: ceiling * Math.exp(frame.tilt) };
      });
    },
  };
}
