// One step back in time. At each point s of the line, the values Y of the transform at the stages solve
//
//   (SLOPES - length k) Y = START_SLOPES y + length (source - outflow),
//
// where y is its value before the step. The outflow at each stage is one real number for all the points, and is found from
// the condition that the function is 0 below a surplus of 0: the integral along the line of Y / (1 + s / b)^16 vanishes.
import type { Measure } from "../../../answers/mean";
import { driftIn, expectedIn, type Slice, type VaryingBook } from "./book";
import type { Tabulated } from "./law-table";
import type { PlannedStep } from "./layout";
import type { Spectrum } from "./line";
import type { Points, Source } from "./points";
import { solve, STAGE_TIMES, STAGES } from "./radau";

/** b over the root of k(s) = the fastest rate of the step. At that root, the test function is then 1.25^-16, or 1 / 36. */
const TEST_SCALE = 4;

/** What is paid at ruin: 1, its time, or the deficit. */
export type Payment = "one" | Measure;

/** The transform of the expected payment by one horizon. */
export interface State extends Spectrum {
  /** The value at a surplus of 0, where a series cannot be read. */
  atZero: number;
}

/** The step is built once, and serves every horizon. Each of those has a state for each of the payments. */
export function stepWithPremium(
  book: VaryingBook,
  { period, from, to, root }: PlannedStep,
  points: Points,
  values: Tabulated,
  payments: readonly Payment[],
  horizons: readonly (readonly State[])[],
): void {
  const stages = book.stagesOf(period, from, to).map((slice, i) => {
    const terms = payments.map((payment) =>
      sourceOf(book, slice, payment, to - (to - from) * STAGE_TIMES[i]),
    );
    const { counts, premium } = slice;
    const [sources, levels] = [terms.map(({ source }) => source), terms.map(({ level }) => level)];
    return { counts, premium, drift: driftIn(slice), sources, levels };
  });
  const condition = points.build(values, stages, TEST_SCALE * root);
  // The condition says nothing about a stage at which no premium comes. Nothing flows out there.
  stages.forEach(({ premium }, i) => {
    if (premium === 0) condition.fill(0, i * STAGES, (i + 1) * STAGES)[i * (STAGES + 1)] = 1;
  });
  const last = stages[STAGES - 1];
  for (const states of horizons) {
    states.forEach((state, payment) => {
      const outflow = points.test(state);
      stages.forEach(({ premium, levels }, i) => {
        outflow[i] = premium > 0 ? outflow[i] + condition[STAGES * (STAGES + payment) + i] : -levels[payment];
      });
      solve(condition, outflow);
      points.advance(state, payment, outflow);
      state.atZero = (outflow[STAGES - 1] + last.levels[payment]) / (last.premium || NaN);
    });
  }
}

/** The `level` is the part of the source that is the same at all points. It nearly cancels the outflow, so it is left out of both. */
function sourceOf(
  book: VaryingBook,
  slice: Slice,
  payment: Payment,
  time: number,
): { source: Source; level: number } {
  if (payment === "deficit") return { source: [0, 1, book.overCapIn(slice)], level: 0 };
  const paid = payment === "time" ? time : 1;
  return { source: [-paid, 0, 0], level: paid * expectedIn(slice) };
}
