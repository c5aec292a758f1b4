// One pass back from the horizons to time 0.
import type { Measure } from "../../../answers/mean";
import { expm1 } from "../../../numerics/complex";
import { checkDeadline } from "../../../numerics/deadline";
import { countUnder, sum } from "../../../numerics/lists";
import { driftIn, expectedIn, type Slice, type VaryingBook } from "./book";
import type { LawTable, Tabulated } from "./law-table";
import type { Layout, PlannedStep } from "./layout";
import { shiftAndCut, spectrumOf, valueAt, type Line, type Spectrum, type Value } from "./line";
import { STAGE_TIMES, STAGES } from "./radau";
import { Step } from "./step";

/** What is paid at ruin: 1, its time, or the deficit. The last two need a premium whenever claims come. */
export type Payment = "one" | Measure;

/** The expected payment by one horizon, as a function of the capital. */
export type Curve = (capital: number) => Value;

interface State extends Spectrum {
  /** The value at a surplus of 0, where a series cannot be read. */
  atZero: number;
}

/** The horizons ascend. The first lump of the premium is left for the caller to add to the capital. */
export function march(
  book: VaryingBook,
  layout: Layout,
  horizons: readonly number[],
  payment: Payment,
  deadline: number,
): Curve[] {
  const line = layout.line();
  const states = horizons.map((): State => ({ ...spectrumOf(line.frequencies.length), atZero: 0 }));
  const step = new Step(line);
  const curveOf =
    (state: State): Curve =>
    (capital) =>
      capital > 0
        ? valueAt(line, state, capital, layout.cutoff)
        : { value: state.atZero, slope: 0, magnitude: 0 };
  let latest: { table: LawTable; values: Tabulated } | undefined;
  for (const planned of layout.steps) {
    checkDeadline(deadline);
    const { period, from, to } = planned;
    const table = book.tableIn(period);
    if (table !== latest?.table) latest = { table, values: table.along(line, layout.mostDegree) };
    const started = states.slice(countUnder(horizons, to));
    if (period.isFlat) withoutPremium(book.over(period, from, to), line, latest.values, started);
    else withPremium(book, planned, step, latest.values, payment, started);
    if (from === 0 || from > period.start || period.lump === 0) continue;
    for (const state of started) {
      state.atZero = curveOf(state)(period.lump).value;
      shiftAndCut(line, state, period.lump, layout.cutoff);
    }
  }
  return states.map(curveOf);
}

function withPremium(
  book: VaryingBook,
  { period, from, to, root }: PlannedStep,
  step: Step,
  values: Tabulated,
  payment: Payment,
  states: readonly State[],
): void {
  const { exponent, source, line } = step;
  const { damping, frequencies } = line;
  const curvature = spectrumOf(frequencies.length);
  const stages = book.stagesOf(period, from, to);
  // The part of the source that is the same at all points nearly cancels the outflow, so it is left out of both.
  const levels: number[] = [];
  for (const [stage, slice] of stages.entries()) {
    const time = to - (to - from) * STAGE_TIMES[stage];
    const [drift, paid] = [driftIn(slice), payment === "time" ? time : 1];
    const overCap = payment === "deficit" ? book.overCapIn(slice) : 0;
    blend(slice, values, curvature);
    for (let j = 0, entry = stage; j < frequencies.length; j++, entry += STAGES) {
      const re = curvature.re[j];
      const im = curvature.im[j];
      const norm = damping * damping + frequencies[j] * frequencies[j];
      const inverseRe = damping / norm;
      const inverseIm = -frequencies[j] / norm;
      const ratioRe = re * inverseRe - im * inverseIm;
      const ratioIm = re * inverseIm + im * inverseRe;
      exponent.re[entry] = re + drift * damping;
      exponent.im[entry] = im + drift * frequencies[j];
      if (payment === "deficit") {
        source.re[entry] = (ratioRe + overCap) * inverseRe - ratioIm * inverseIm;
        source.im[entry] = (ratioRe + overCap) * inverseIm + ratioIm * inverseRe;
      } else {
        source.re[entry] = -paid * ratioRe;
        source.im[entry] = -paid * ratioIm;
      }
    }
    levels.push(payment === "deficit" ? 0 : paid * expectedIn(slice));
  }
  step.build(
    root,
    stages.map(({ premium }, stage) => (premium > 0 ? undefined : -levels[stage])),
  );
  for (const state of states)
    state.atZero = (step.apply(state) + levels[STAGES - 1]) / (stages[STAGES - 1].premium || NaN);
}

/** The surplus only falls, so survival is a convolution with the total of the claims: 1 / s - V is multiplied by exp(k). */
function withoutPremium(slice: Slice, line: Line, values: Tabulated, states: readonly State[]): void {
  const { damping, frequencies } = line;
  const curvature = spectrumOf(frequencies.length);
  const drift = driftIn(slice);
  blend(slice, values, curvature);
  for (let j = 0; j < frequencies.length; j++) {
    const change = expm1({
      re: curvature.re[j] + drift * damping,
      im: curvature.im[j] + drift * frequencies[j],
    });
    const norm = damping * damping + frequencies[j] * frequencies[j];
    for (const { re, im } of states) {
      const offRe = re[j] - damping / norm;
      const offIm = im[j] + frequencies[j] / norm;
      re[j] += change.re * offRe - change.im * offIm;
      im[j] += change.re * offIm + change.im * offRe;
    }
  }
  const count = sum(slice.laws.map(({ chanceAboveZero }, i) => slice.counts[i] * chanceAboveZero));
  for (const state of states) state.atZero += Math.expm1(-count) * (state.atZero - 1);
}

/** Sets `result` to the counts times J, at each point. */
function blend({ counts }: Slice, values: Tabulated, { re, im }: Spectrum): void {
  re.fill(0);
  im.fill(0);
  for (let i = 0; i < counts.length; i++) {
    const [count, lawRe, lawIm] = [counts[i], values.re[i], values.im[i]];
    for (let j = 0; j < re.length; j++) {
      re[j] += count * lawRe[j];
      im[j] += count * lawIm[j];
    }
  }
}
