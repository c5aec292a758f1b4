// One pass back from the horizons to time 0.
import { checkDeadline } from "../../../numerics/deadline";
import { countUnder } from "../../../numerics/lists";
import type { VaryingBook } from "./book";
import { stepWithoutPremium } from "./flat-step";
import { KernelPoints } from "./kernel-points";
import type { LawTable, Tabulated } from "./law-table";
import type { Layout } from "./layout";
import { Cut, spectrumOf, valueAt, type Value } from "./line";
import { PlainPoints } from "./points";
import { stepWithPremium, type Payment, type State } from "./step";

/** The expected payment by one horizon, as a function of the capital. */
export type Curve = (capital: number) => Value;

/**
 * A curve for each of the horizons, which ascend, and each of the payments: "one", and any measure after it. The first
 * lump of the premium is left for the caller to add to the capital.
 */
export function march(
  book: VaryingBook,
  layout: Layout,
  horizons: readonly number[],
  payments: readonly Payment[],
  deadline: number,
): Curve[][] {
  const line = layout.line();
  const states = horizons.map(() =>
    payments.map((): State => ({ ...spectrumOf(line.frequencies.length), atZero: 0 })),
  );
  const mostLaws = Math.max(layout.mostDegree + 1, ...book.tables.map(({ laws }) => laws.length));
  const points = KernelPoints.start(line, mostLaws) ?? new PlainPoints(line);
  const curveOf =
    (state: State): Curve =>
    (capital) =>
      capital > 0
        ? valueAt(line, state, capital, layout.cutoff)
        : { value: state.atZero, slope: 0, magnitude: 0 };
  let latest: { table: LawTable; values: Tabulated } | undefined;
  let cut: Cut | undefined;
  for (const planned of layout.steps) {
    checkDeadline(deadline);
    const { period, from, to } = planned;
    const table = book.tableIn(period);
    if (table !== latest?.table) latest = { table, values: table.along(line, layout.mostDegree) };
    const started = states.slice(countUnder(horizons, to));
    if (period.isFlat) stepWithoutPremium(book, planned, line, latest.values, payments, started);
    else stepWithPremium(book, planned, points, latest.values, payments, started);
    if (from === 0 || from > period.start || period.lump === 0) continue;
    if (cut?.amount !== period.lump) cut = new Cut(line, period.lump, layout.cutoff);
    for (const state of started.flat()) state.atZero = cut.apply(state);
  }
  return states.map((own) => own.map(curveOf));
}
