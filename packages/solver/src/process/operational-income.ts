import { legAt, tilesOf, timesInside } from "../laws/time/course";
import { clockCuts } from "../laws/time/income-cuts";
import { integralOf } from "./accumulate";
import { memoIncome, PiecewiseIncome, straight, type Stretch } from "./piecewise-income";
import type { OperationalPremium } from "./process";
import { netIncome } from "./reinsurance/net-income";
import { scheduledIncome } from "./schedule";

/** The premium received by the time at which each number of claims is expected, up to `lastCount` of them. */
export function operationalIncome(spec: OperationalPremium, lastCount: number): PiecewiseIncome {
  return wholeIncome(spec).upTo(lastCount);
}

const wholeIncome = memoIncome((spec: OperationalPremium): PiecewiseIncome => {
  const { rate, horizon } = spec;
  return onClock(inRealTime(spec), integralOf(rate, horizon).cutAt(clockCuts(rate, horizon)), horizon);
});

function inRealTime({ premium, horizon }: OperationalPremium): PiecewiseIncome {
  switch (premium.kind) {
    case "rate":
      return integralOf(premium.c, horizon);
    case "schedule":
      return scheduledIncome(premium.h, horizon);
    case "net":
      return netIncome(premium, horizon);
  }
}

function onClock(income: PiecewiseIncome, clock: PiecewiseIncome, horizon: number): PiecewiseIncome {
  const starts = [...income.stretches, ...clock.stretches].map(({ start }) => start);
  const stretches: Stretch[] = [];
  let [count, received] = [0, 0];
  let before: Stretch | undefined;
  for (const { start: early, middle, end: late } of tilesOf(starts, horizon)) {
    const [paying, ticking] = [legAt(income.stretches, middle), legAt(clock.stretches, middle)];
    const isNew = paying !== before;
    const from = isNew ? Math.max(paying.from, received) : received;
    const endsHere = (stretch: Stretch): boolean => timesInside([late], 0, stretch.end).length === 0;
    const to = Math.max(endsHere(paying) ? paying.to : income.at(late), from);
    const [start, end] = [count, Math.max(endsHere(ticking) ? ticking.to : clock.at(late), count)];
    [before, received, count] = [paying, to, end];
    // While no claim can come the clock stands still, and the premium of that time is a jump.
    if (end === start) continue;

    const edge = { start, end, from, to };
    if (to === from) stretches.push(straight(edge, 0));
    else if (!paying.curve && !ticking.curve) stretches.push(straight(edge, paying.slope / ticking.slope));
    else {
      const within = (time: number): number => Math.min(Math.max(time, early), late);
      stretches.push({
        ...edge,
        shape: "curved",
        slope: 0,
        curve: (claims) => income.at(within(clock.timeToReach(claims))),
        inverse: (amount) => clock.at(within(income.timeToReach(amount))),
      });
    }
  }
  // What is paid after the last claim that can come pays for none.
  return PiecewiseIncome.joining(stretches, stretches.at(-1)?.to ?? 0);
}
