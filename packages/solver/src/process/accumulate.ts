import { courseOf, legAt, timesInside, type Leg } from "../laws/time/course";
import { encloseAt } from "../laws/time/enclosure";
import { compileFormula, type TimeFunction } from "../laws/time/evaluate";
import type { Expression } from "../laws/time/expression";
import { Budget, FaultError } from "../laws/time/fault";
import { sizeOf } from "../laws/time/formula";
import { incomeCuts } from "../laws/time/income-cuts";
import { spellCuts } from "../laws/time/spells";
import { steadyValue } from "../laws/time/varying";
import { KahanSum } from "../numerics/kahan-sum";
import { countUpTo } from "../numerics/lists";
import { RunningIntegral } from "../numerics/running-integral";
import { memoIncome, PiecewiseIncome, steadyIncome, straight, type Stretch } from "./piecewise-income";

/** An amount per unit of time, never negative, on a stretch where it is smooth. */
export interface Flow {
  /** The start, the times at which it may peak or change its pace, and the end. Nothing can then hide between samples. */
  readonly times: readonly number[];
  /** Its value, if that does not change. */
  readonly level: number | undefined;
  readonly valueAt: TimeFunction;
  /** How far rounding can move a value. */
  readonly noiseAt: TimeFunction;
  /** The steps of a `Budget` that a value takes. */
  readonly cost: number;
}

/** Holds the panels of an integral to about fifty thousand. */
const STEPS_PER_PANEL = 200;
const SAMPLES_PER_PANEL = 17;
/** A misfit under this share that halving does not shrink is the noise of a special function. */
const PLATEAU = 1e-11;
/** Stops the halving towards a root at time 0. */
const SHORTEST_SHARE = 1e-30;
const UNDERFLOW = 1e-290;

/** The integral from 0 of an expression that is not negative. Only a constant may have an infinite horizon. */
export function integralOf(rate: Expression, horizon: number): PiecewiseIncome {
  const steady = steadyValue(rate);
  if (steady !== undefined) return steadyIncome(steady, horizon);
  if (horizon === Infinity) throw new RangeError("A rate that varies in time needs a finite horizon.");
  return varyingIntegral(rate, horizon);
}

const varyingIntegral = memoIncome((rate: Expression, horizon: number): PiecewiseIncome => {
  const cuts = spellCuts(rate, horizon);
  const flows = courseOf(rate, horizon).flatMap(flowsOf);
  return accumulate(flows.map((flow) => ({ ...flow, times: withCuts(flow.times, cuts) }))).cutAt(
    incomeCuts(rate, horizon),
  );
});

/** Ascending times, with those of the ascending cuts that lie among them. */
export function withCuts(times: readonly number[], cuts: readonly number[]): number[] {
  const [start, end] = [times[0], times[times.length - 1]];
  const among = cuts.slice(countUpTo(cuts, start), countUpTo(cuts, end));
  return [start, ...timesInside([...times, ...among], start, end), end];
}

/** Cuts a leg where it touches 0, as the inverse of its integral is not smooth there. */
export function flowsOf({ formula, extrema, level }: Leg): Flow[] {
  const written = compileFormula(formula);
  const shared = {
    level: level === undefined ? undefined : Math.max(level, 0),
    valueAt: (time: number): number => Math.max(written(time), 0),
    noiseAt(time: number): number {
      const { low, high } = encloseAt(formula, time);
      return high - low < Infinity ? (high - low) / 2 : 0;
    },
    cost: sizeOf(formula) / 4,
  };
  const flows: Flow[] = [];
  let times = [extrema[0].time];
  for (const [index, { time, low }] of extrema.slice(1).entries()) {
    times.push(time);
    if (low > 0 && index < extrema.length - 2) continue;
    flows.push({ ...shared, times });
    times = [time];
  }
  return flows;
}

/** The running total of flows that tile [0, horizon), to near rounding. Throws a `FaultError` if it has none. */
export function accumulate(flows: readonly Flow[]): PiecewiseIncome {
  if (flows.length === 0) return steadyIncome(0, 0);
  const budget = new Budget();
  const total = new KahanSum();
  const stretches: Stretch[] = [];
  for (const flow of flows) {
    const stretch = flow.level === undefined ? curved(flow, total, budget) : atLevel(flow, flow.level, total);
    if (!Number.isFinite(stretch.to)) throw new FaultError({ kind: "infinite", time: stretch.end });
    stretches.push(stretch);
  }
  return PiecewiseIncome.joining(stretches, total.value);
}

function atLevel({ times }: Flow, slope: number, total: KahanSum): Stretch {
  const [start, end, from] = [times[0], times[times.length - 1], total.value];
  if (slope !== 0) total.add(slope * (end - start));
  return straight({ start, end, from, to: total.value }, slope);
}

function curved(flow: Flow, total: KahanSum, budget: Budget): Stretch {
  const { times } = flow;
  const [start, end, from] = [times[0], times[times.length - 1], total.value];
  const byTime: { start: number; before: number; panel: RunningIntegral }[] = [];

  const cover = (low: number, high: number, widerMisfit: number): void => {
    budget.spend(STEPS_PER_PANEL + SAMPLES_PER_PANEL * flow.cost);
    const panel = new RunningIntegral(flow.valueAt, low, high);
    const { misfit, height } = panel;
    if (!Number.isFinite(panel.total)) throw new FaultError({ kind: "infinite", time: high });
    const middle = low + (high - low) / 2;
    const fits =
      misfit <= 8 * Number.EPSILON * height + UNDERFLOW ||
      misfit * (high - low) <= 1e-3 * Number.EPSILON * total.value ||
      (misfit <= PLATEAU * height && misfit > widerMisfit / 2) ||
      high - low <= Math.max(16 * Number.EPSILON * high, SHORTEST_SHARE * end) ||
      [middle, low, high].some((time) => misfit <= flow.noiseAt(time));
    if (fits) {
      byTime.push({ start: low, before: total.value, panel });
      if (panel.total !== 0) total.add(panel.total);
    } else {
      cover(low, middle, misfit);
      cover(middle, high, misfit);
    }
  };
  for (let i = 1; i < times.length; i++) cover(times[i - 1], times[i], Infinity);

  const to = total.value;
  if (to === from) return straight({ start, end, from, to }, 0);
  const byAmount = byTime.map(({ before, panel }) => ({ start: before, panel }));
  return {
    start,
    end,
    from,
    to,
    shape: "curved",
    slope: 0,
    weight: 4 * byTime.length,
    curve(time) {
      const { before, panel } = legAt(byTime, time);
      return before + panel.upTo(time);
    },
    inverse(amount) {
      const { start: before, panel } = legAt(byAmount, amount);
      return panel.reach(amount - before);
    },
  };
}
