import { legAt, tilesOf } from "../laws/time/course";
import { sum } from "../numerics/lists";
import { PiecewiseIncome, steadyIncome, straight, type Stretch } from "./piecewise-income";

/** The value on a stretch, which at its end is the limit from inside. */
export function valueOn(income: PiecewiseIncome, stretch: Stretch, time: number): number {
  return time >= stretch.end ? stretch.to : time <= stretch.start ? stretch.from : income.at(time);
}

/** For incomes up to the same finite horizon. */
export function sumOfIncomes(incomes: readonly PiecewiseIncome[], horizon: number): PiecewiseIncome {
  if (incomes.length <= 1) return incomes[0] ?? steadyIncome(0, horizon);
  const starts = incomes.flatMap(({ stretches }) => stretches.map(({ start }) => start));
  let level = 0;
  const stretches = (horizon > 0 ? tilesOf(starts, horizon) : []).map(({ start, middle, end }): Stretch => {
    const parts = incomes.map((income) => legAt(income.stretches, middle));
    const curve = (time: number): number => sum(parts.map((part, i) => valueOn(incomes[i], part, time)));
    const from = Math.max(level, curve(start));
    const edge = { start, end, from, to: (level = Math.max(from, curve(end))) };
    if (parts.every((part) => !part.curve)) return straight(edge, sum(parts.map(({ slope }) => slope)));
    return { ...edge, shape: "curved", slope: 0, curve, weight: sum(parts.map(({ weight = 1 }) => weight)) };
  });
  const total = Math.max(level, sum(incomes.map((income) => income.at(horizon))));
  return PiecewiseIncome.joining(stretches, total, (date) =>
    sum(incomes.map((income) => income.onDate(date))),
  );
}
