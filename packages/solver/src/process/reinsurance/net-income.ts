import { legAt, tilesOf } from "../../laws/time/course";
import { fall } from "../../laws/time/fault";
import { breaksOf } from "../../laws/time/spells";
import { expressionsIn } from "../../laws/time/varying";
import { grossIncome } from "../gross-income";
import { memoIncome, PiecewiseIncome, straight, type Stretch } from "../piecewise-income";
import type { NetPremium, Price } from "../process";
import { sumOfIncomes, valueOn } from "../sum-of-incomes";

/** The share of the running totals that their integration may be off by. */
const NOISE = 1e-11;
/** Between two breaks or turns, a fall is looked for at up to this many times. */
const MOST_SAMPLES = 512;
const LEAST_SAMPLES = 8;
const SAMPLES_IN_ALL = 32_768;

/** The premium received less the cover paid for, up to a finite horizon. Throws a `FaultError` where that falls. */
export const netIncome = memoIncome((net: NetPremium, horizon: number): PiecewiseIncome => {
  const received = totalOf(net.received, horizon);
  if (horizon === 0 || net.paid.length === 0) return received;
  const paid = totalOf(net.paid, horizon);
  const stretches = difference(received, paid, horizon);
  const turns = breaksOf(
    expressionsIn(net).map(({ expression }) => expression),
    horizon,
  );
  forbidFall(received, paid, turns, horizon);
  const lastJump = received.at(horizon) - received.stretches[received.stretches.length - 1].to;
  return PiecewiseIncome.joining(
    stretches,
    stretches[stretches.length - 1].to + lastJump,
    (date) => received.onDate(date) - paid.at(date),
  );
});

/** What several premiums bring in together, up to a finite horizon. */
export function totalOf(prices: readonly Price[], horizon: number): PiecewiseIncome {
  return sumOfIncomes(
    prices.map((price) => grossIncome(price.premium, price, horizon)),
    horizon,
  );
}

interface Span {
  readonly start: number;
  readonly end: number;
  readonly income: Stretch;
  readonly cost: Stretch;
  net(time: number): number;
}

function spansOf(received: PiecewiseIncome, paid: PiecewiseIncome, cuts: number[], horizon: number): Span[] {
  const starts = [...received.stretches, ...paid.stretches].map(({ start }) => start);
  return tilesOf([...starts, ...cuts], horizon).map(({ start, middle, end }) => {
    const [income, cost] = [received, paid].map(({ stretches }) => legAt(stretches, middle));
    const net = (time: number): number => valueOn(received, income, time) - valueOn(paid, cost, time);
    return { start, end, income, cost, net };
  });
}

function difference(received: PiecewiseIncome, paid: PiecewiseIncome, horizon: number): Stretch[] {
  let level = 0;
  return spansOf(received, paid, [], horizon).map(({ start, end, income, cost, net }): Stretch => {
    const noise = NOISE * received.at(end);
    const from = net(start) > level + noise ? net(start) : level;
    const isFlat = net(end) <= from + NOISE * (valueOn(received, income, end) - received.at(start));
    const to = (level = isFlat ? from : net(end));
    const edge = { start, end, from, to };
    if (isFlat) return straight(edge, 0);
    return income.curve || cost.curve
      ? { ...edge, shape: "curved", slope: 0, curve: net, weight: (income.weight ?? 1) + (cost.weight ?? 1) }
      : straight(edge, income.slope - cost.slope);
  });
}

function forbidFall(
  received: PiecewiseIncome,
  paid: PiecewiseIncome,
  turns: number[],
  horizon: number,
): void {
  const spans = spansOf(received, paid, turns, horizon);
  const dense = Math.min(MOST_SAMPLES, Math.max(LEAST_SAMPLES, Math.floor(SAMPLES_IN_ALL / spans.length)));
  for (const { start, end, income, cost, net } of spans) {
    const samples = income.curve || cost.curve ? dense : 1;
    const noise = NOISE * paid.at(end);
    let peak = { time: start, value: net(start) };
    let trough: typeof peak | undefined;
    for (let i = 1; i <= samples; i++) {
      // A peak of the cost or a dip of the premium lies at an end, so the samples crowd there.
      const time = i === samples ? end : start + (end - start) * Math.sin((Math.PI * i) / (2 * samples)) ** 2;
      const value = net(time);
      if (trough && value >= trough.value) break;
      if (trough || value < peak.value - noise) trough = { time, value };
      else if (value >= peak.value) peak = { time, value };
    }
    if (trough) throw fall(peak, trough);
  }
}
