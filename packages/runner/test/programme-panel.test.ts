import { describe, expect, test } from "vitest";
import { presentScenario } from "../src";
import { localPool, planOf } from "./fixtures";

const show = async (text) => presentScenario(await planOf(text), [], { pool: localPool() });
const chart = (view, name) => view.charts.find(({ id }) => id === name);
const number = (text) => Number(text.replace(/[,±% ]/g, ""));

// With claims of 8, a layer of 5 xs 3 pays 5 of each of the first two in a year.
const FIRE = "premium = rate(20)  arrivals = poisson(rate: 2)  claims = constant(8)";
const LAYER =
  "excess_of_loss(retention: 3, limit: 5, reinstatements: 1, reinstatement_premium: 100%, loading: 20%)";
/** The chances of at least so many claims. */
const [ONE, TWO, THREE] = [1, 3, 5].map((terms) => 1 - terms * Math.exp(-2));
const RECOVERED = 5 * (ONE + TWO);
const INITIAL = (1.2 * RECOVERED) / (1 + ONE);

function expectPercent({ value, error }, truth) {
  // One simulated interval in twenty misses, so those are held to twice their width.
  const allowed = error ? 2 * number(error) : 0.1;
  expect(Math.abs(number(value) - 100 * truth)).toBeLessThanOrEqual(allowed);
  expect(allowed).toBeLessThan(1);
}

describe("a tower", () => {
  test("has its stages in order, its layers from the top down, and their chances", async () => {
    const { towers } = await show(`
      model M {
        premium = rate(40)  arrivals = poisson(rate: 2)  claims = constant(16)
        reinsurance = [
          quota_share(retained: 50%, cost: 17), excess_of_loss(retention: 1, limit: 1, cost: 2), ${LAYER},
          stop_loss(retention: 4, cost: 1)
        ]
      }
      scenario S for M { horizon = 3  report reinsurance_cost }`);
    const [{ title, stages }] = towers;
    expect(title).toBe("The reinsurance in the first year");
    expect(
      stages.map(({ heading, bands }) => [heading, ...bands.map(({ name, from }) => `${from}: ${name}`)]),
    ).toEqual([
      ["Each claim", ": 50% quota share"],
      ["What is left of each claim", "8: retained", "3: 5 xs 3", "2: retained", "1: 1 xs 1", "0: retained"],
      ["What is left of the year's claims", "4: stop loss unlimited xs 4", "0: retained"],
    ]);
    const [, upper, , lower] = stages[1].bands;
    expect([upper.terms, lower.terms]).toEqual(["1 reinstatement at 100%, loading 20%", "cost 2"]);
    expectPercent(upper.hit, ONE);
    expectPercent(upper.runsOut, TWO);
    expect(lower.runsOut).toEqual({ value: "never" });
    expectPercent(stages[2].bands[0].hit, THREE);
  });

  test("is not drawn for a quota share alone, and is for the first point that has one", async () => {
    const { towers } = await show(`
      model M { ${FIRE} }
      scenario S for M { horizon = 0.5  sweep reinsurance in [quota_share(retained: 50%, cost: 9), stop_loss(retention: 9, cost: 1)]
        report reinsurance_cost }`);
    expect(towers.map(({ title }) => title)).toEqual([
      "The reinsurance by time 0.5: M, reinsurance = stop_loss(retention: 9, cost: 1)",
    ]);
    expectPercent(towers[0].stages[0].bands[0].hit, 1 - 2 * Math.exp(-1));
  });
});

test("the funds and the paths are net of a price that takes solving, and of reinstatement premiums", async () => {
  const view = await show(`
    model M { capital = 3  ${FIRE}  reinsurance = ${LAYER} }
    scenario S for M { horizon = 1  ruin_check = every(1)  accuracy = 0.01 }`);
  const funds = 23 - INITIAL;
  const { marks, caption, series } = chart(view, "total-above-1");
  expect(marks.find(({ label }) => label === "Funds").x).toBeCloseTo(funds, 4);
  expect(caption).toContain("must also pay the reinstatement premiums");
  // The funds of 18.3 meet totals of 3, 6, 14 and 22.
  const atFunds = series[0].points.find(({ marked }) => marked);
  expect(Math.abs(atFunds.y - (THREE - (4 / 3) * Math.exp(-2)))).toBeLessThan(4e-3);

  const [ceiling, { points: ends }] = chart(view, "paths-1").series;
  expect(ceiling.points.at(-1).y).toBeCloseTo(funds, 4);
  const possible = [0, 3 + INITIAL, 6 + INITIAL, 14 + INITIAL].map((paid) => funds - paid);
  for (const { y } of ends) expect(Math.min(...possible.map((end) => Math.abs(end - y)))).toBeLessThan(1e-3);
});

describe("a company's table", () => {
  const company = (reinsurance) =>
    show(`
      model Fire { ${FIRE}  reinsurance = ${LAYER} }
      model Motor { premium = rate(5)  arrivals = poisson(rate: 3)  claims = constant(1) }
      model C { lines = [Fire, Motor]  reinsurance = ${reinsurance} }
      scenario S for C { horizon = 1  report mean_total }`);
  const figures = ({ lines, totals }) =>
    Object.fromEntries(
      [...lines, ...totals].map(({ name, cells }) => [
        name,
        cells.slice(0, 2).map(({ value }) => number(value)),
      ]),
    );
  const near = (...values) => values.map((value) => expect.closeTo(value, 2));

  test("keeps a stop loss over several lines out of each, and has it in a row of its own", async () => {
    const { companies, towers } = await company("stop_loss(retention: 0, limit: 1, cost: 2)");
    expect(figures(companies[0])).toMatchObject({
      Fire: near(20 - INITIAL, 16 - RECOVERED),
      Motor: near(5, 3),
      Company: near(25 - INITIAL, 19 - RECOVERED),
      "With the shared treaties": near(23 - INITIAL, 19 - RECOVERED - (1 - Math.exp(-5))),
    });
    expect(towers[0].stages.map(({ heading }) => heading)).toEqual([
      "Fire: each claim",
      "All lines: what is left of the year's claims",
    ]);
  });

  test("does not charge each line the whole of a quoted cost", async () => {
    const { companies } = await company("quota_share(retained: 50%, cost: 6)");
    expect(figures(companies[0])).toMatchObject({
      Fire: [NaN, ...near(8 - RECOVERED / 2)],
      Motor: [NaN, ...near(1.5)],
      Company: near(19 - INITIAL, 9.5 - RECOVERED / 2),
    });
  });
});
