import type { ClaimLaw } from "../../../laws/claim-law";
import { sum } from "../../../numerics/lists";
import { scratchArray } from "../../../numerics/small-arrays";
import { advance, advanceByLegs, advanceFlat } from "../spectral/advance";
import { tiltedExcess } from "../spectral/frame";
import { Run } from "../spectral/run";
import { lawDuring, periodsOf, type Discretiser, type Stepper } from "./stepper";

/** `countBy` gives the expected number of claims up to a time. */
export function poissonStepper(
  law: ClaimLaw,
  countBy: (time: number) => number,
  isSteady: boolean,
  tailOf: Discretiser,
): Stepper {
  const expected = (start: number, end: number): number => Math.max(0, countBy(end) - countBy(start));
  return {
    initial: [1],
    cumulant(span, count, edges) {
      const periods = periodsOf(law, edges);
      const tails = periods.map((period) => tailOf(lawDuring(law, period), span, count));
      return (tilt) => {
        const excesses = tails.map((tail) => tiltedExcess(tail, tilt));
        return (time) =>
          periods.reduce(
            (total, { start, end }, i) => total + excesses[i] * expected(start, Math.min(time, end)),
            0,
          );
      };
    },
    climb([profile], climb, frame, stops) {
      const { start, end, steps, times } = climb;
      const claims = tailOf(lawDuring(law, climb), climb.span, profile.values.length);
      const timeAt = (k: number): number => times?.[k] ?? start + ((end - start) * k) / steps;
      const run =
        isSteady && !times
          ? Run.uniform(claims, expected(start, end) / steps, steps)
          : new Run(
              claims,
              new Float64Array(steps).map((_, k) => expected(timeAt(steps - k - 1), timeAt(steps - k))),
              false,
            );
      return advance(profile, run, frame, stops).map((result) => [result]);
    },
    climbThrough([profile], climbs, frame) {
      if (!isSteady || law.at) return undefined;
      const loads = scratchArray(climbs.reduce((total, { steps }) => total + steps, 0));
      let done = 0;
      for (const { start, end, steps } of climbs)
        loads.fill(expected(start, end) / steps, done, (done += steps));
      const claims = tailOf(law, climbs[0].span, profile.values.length);
      const result = advanceByLegs(profile, new Run(claims, loads, false), climbs, frame);
      return result && [result];
    },
    stayLevel([profile], period, frame) {
      const during = lawDuring(law, period);
      const load = expected(period.start, period.end);
      const claims = tailOf(during, period.span, profile.values.length);
      return [advanceFlat(profile, claims, load, Math.exp(-load * during.survival(0)), frame)];
    },
    // Only the total counts, and that is of claims from a mixture of the periods' laws.
    stayLevelThrough([profile], periods, frame) {
      const loads = periods.map(({ start, end }) => expected(start, end));
      const load = sum(loads);
      const claims = scratchArray(profile.values.length);
      let [length, losses] = [0, 0];
      periods.forEach((period, i) => {
        const during = lawDuring(law, period);
        const [tail, weight] = [tailOf(during, period.span, claims.length), loads[i] / load || 0];
        for (let j = 0; j < tail.length; j++) claims[j] += weight * tail[j];
        length = Math.max(length, tail.length);
        losses += loads[i] * during.survival(0);
      });
      return [advanceFlat(profile, claims.subarray(0, length), load, Math.exp(-losses), frame)];
    },
  };
}
