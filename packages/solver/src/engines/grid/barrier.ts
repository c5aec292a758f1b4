import type { RuinWhen } from "../../model/scenario";
import { TIE } from "../../numerics/common-unit";
import type { Income } from "../../process/income";

/** How many whole spans of claims the funds can pay, over time. */
export interface Barrier {
  /** The spans that can be paid just after time 0, beyond the whole spans in the capital. It may be -1. */
  readonly atStart: number;
  /** Time 0, each later time before the horizon at which one more span can be paid, and the horizon. */
  readonly times: number[];
}

/** For a capital that exceeds its whole spans by `remainder`, known to within `slack`. */
export function barrierOf(
  income: Income,
  horizon: number,
  span: number,
  remainder: number,
  slack: number,
  ruinWhen: RuinWhen,
): Barrier {
  const corners = income.pieces.flatMap(({ from, to }) => [from, to]);
  const times = [0];
  let [atStart, corner] = [-1, 0];
  for (let level = 0; ; level++) {
    let needed = level * span - remainder;
    // A level that the income stops at, give or take rounding, is a tie, and `ruinWhen` decides it.
    const tie = slack + TIE * Math.abs(needed);
    while (corner < corners.length && corners[corner] < needed - tie) corner++;
    if (Math.abs(corners[corner] - needed) <= tie) needed = corners[corner];
    const time =
      needed < 0 ? 0 : ruinWhen === "negative" ? income.timeToReach(needed) : income.timeToExceed(needed);
    if (!(time < horizon)) return { atStart, times: [...times, horizon] };
    if (time === 0) atStart++;
    else times.push(time);
  }
}
