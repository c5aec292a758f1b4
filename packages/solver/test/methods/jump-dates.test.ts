import { describe, expect, it } from "vitest";
import { runTask, solve, surplusPathsTask } from "../../src";
import { incomeOf } from "../../src/process/income";
import { netOf } from "../../src";
import { h } from "../model/time/parse";
import {
  constant,
  discrete,
  expectCovers,
  exponential,
  model,
  pareto,
  renewal,
  RUIN,
} from "../support/models";

const [SIZES, CHANCES] = [
  [0, 7, 14],
  [0.5, 0.35, 0.15],
];
const LOSS = discrete(SIZES, CHANCES);
const SIMULATION = { kind: "simulation", paths: 20_000 };

const dated = (premium, wait, claims = LOSS) => model(5, premium, 0, claims, renewal(wait));
const ask = (risk, horizon, more = {}) =>
  solve({ model: risk, horizon, quantity: RUIN, method: SIMULATION, ...more });
/** Twice a 95% interval, so that a change of the random streams does not fail a right method. */
const expectSimulated = (answer, truth) => expectCovers(answer, truth, answer.error);

/** The chance of ruin, or the expected `worth` of its date and deficit. Dates are whole numbers, and `waits` are equally likely. */
function overAllOutcomes(fundsOn, last, waits = [1], worth?) {
  const from = (date, paid) => {
    let sum = 0;
    for (const next of waits.map((wait) => date + wait).filter((next) => next <= last)) {
      SIZES.forEach((size, i) => {
        const deficit = paid + size - fundsOn(next);
        sum +=
          (CHANCES[i] / waits.length) *
          (deficit > 0 ? (worth?.(next, deficit) ?? 1) : from(next, paid + size));
      });
    }
    return sum;
  };
  return from(0, 0);
}

describe("the income on the date of a jump", () => {
  it.each([
    ["ceil(t)", 1, (k) => k],
    ["floor(t)", 1, (k) => k],
    ["floor(t) + ceil(t)", 1, (k) => 2 * k],
    ["ceil(t / 0.1)", 0.1, (k) => k],
    ["floor(t / 0.1)", 0.1, (k) => k],
    ["ceil(12 * t)", 1 / 12, (k) => k],
    ["floor(12 * t) + ceil(4 * t)", 1 / 12, (k) => k + Math.ceil(k / 3)],
    ["ceil(t - 0.7)", 0.1, (k) => Math.max(0, Math.ceil((k - 7) / 10))],
    ["ceil(100 * t^2)", 0.1, (k) => k * k],
    ["if t < 0.3 then 0 else 4", 0.1, (k) => (k < 3 ? 0 : 4)],
    ["if t <= 0.3 then 0 else 4", 0.1, (k) => (k <= 3 ? 0 : 4)],
    ["if t > 0 and t >= 0.6 or t > 0.7 then 4 else 0", 0.1, (k) => (k >= 6 ? 4 : 0)],
    ["min(ceil(t), 3) + t", 1, (k) => Math.min(k, 3) + k],
  ])("is that of %s as written, from time 0 to the horizon", (premium, wait, truth) => {
    for (const last of [3, 36]) {
      const income = incomeOf(dated(premium, constant(wait)), Number((last * wait).toPrecision(14)));
      for (let k = 0; k <= last; k++) expect(income.onDate(k * wait), `date ${k}`).toBeCloseTo(truth(k), 10);
    }
  });

  it("is net of a cover whose price varies", () => {
    const reinsurance = { kind: "quota_share", retained: 0.5, loading: 0 };
    const net = netOf({ ...dated("9 * t + 6 * ceil(t)", constant(1), exponential(h("2 + t"))), reinsurance });
    for (const k of [0, 1, 2, 3])
      expect(incomeOf(net, 3).onDate(k)).toBeCloseTo(15 * k - k - (k * k) / 4, 10);
  });
});

describe("a claim on the date of a jump", () => {
  const yearly = dated("6 * ceil(t)", constant(1));
  const funds = (k) => 5 + 6 * k;

  it.each([
    ["6 * ceil(t)", constant(1), 3, overAllOutcomes(funds, 3)],
    ["6 * ceil(t / 0.1)", constant(0.1), 0.7, overAllOutcomes(funds, 7)],
    ["6 * floor(t / 0.1)", constant(0.1), 0.7, overAllOutcomes(funds, 7)],
    ["6 * ceil(12 * t)", constant(1 / 12), 0.5, overAllOutcomes(funds, 6)],
    ["6 * ceil(t)", discrete([1, 2], [0.5, 0.5]), 4, overAllOutcomes(funds, 4, [1, 2])],
  ])("is paid from %s as written", (premium, wait, horizon, truth) => {
    expectSimulated(ask(dated(premium, wait), horizon), truth);
    expectSimulated(
      ask(dated(premium, wait), horizon, { method: { kind: "rare_event" }, relativeAccuracy: 0.05 }),
      truth,
    );
  });

  it("has only the capital at time 0", () => {
    expectSimulated(ask(dated("100 * ceil(t)", discrete([0, 9], [0.3, 0.7]), constant(7)), 1), 0.3);
  });

  it("ruins under a heavy tail as often as one claim exceeds the funds", () => {
    const more = { method: { kind: "rare_event" }, relativeAccuracy: 0.05 };
    expectCovers(ask(dated("95 * ceil(t)", constant(1), pareto(2, 1)), 1, more), 101 ** -2, 1e-12);
  });

  it("sets the means given ruin", () => {
    const ruin = overAllOutcomes(funds, 3);
    const [time, deficit] = [(date) => date, (_, lack) => lack].map(
      (worth) => overAllOutcomes(funds, 3, [1], worth) / ruin,
    );
    expectSimulated(ask(yearly, 3, { quantity: { kind: "mean_ruin_time" } }), time);
    expectSimulated(ask(yearly, 3, { quantity: { kind: "mean_deficit" } }), deficit);
  });

  it.each([
    ["3 * ceil(t)", 3 + 6],
    ["3 * floor(t)", 3 + 6],
    ["if t < 2 then 1 else 5", 1 + 5],
    ["if t <= 1 then 1 else 5", 1 + 5],
  ])("has the size that %s has there", (size, total) => {
    const ruinAt = (capital) =>
      ask({ ...dated(0, constant(1), constant(h(size))), capital }, 2, {
        method: { ...SIMULATION, paths: 10 },
      }).value;
    expect([ruinAt(total - 0.5), ruinAt(total + 0.5)]).toEqual([1, 0]);
  });

  it("is refused where its parameters clash on that date alone", () => {
    const claims = { kind: "uniform", min: h("floor(t)"), max: h("ceil(t) + (if t > 0 then 0 else 1)") };
    expect(ask(dated(1, constant(1), claims), 2.5).notes[0]).toMatch(/t = 1.*must be above `min`/);
  });

  it("is drawn before the premium that follows it", () => {
    const task = surplusPathsTask({ model: dated("6 * ceil(t)", constant(1), constant(9)), horizon: 3 });
    const [{ line, ruined }] = runTask(task).paths;
    const heights = line.filter((_, i) => i % 2 === 1);
    expect(heights.filter((height, i) => height !== heights[i - 1])).toEqual([5, 11, 2, 8, -1]);
    expect([ruined, line.at(-2)]).toEqual([true, expect.closeTo(2, 10)]);
  });
});
