import { describe, expect, test } from "vitest";
import { FIRE, INITIAL, LAYER, number, RECOVERED, show } from "./reinstated-layer";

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
