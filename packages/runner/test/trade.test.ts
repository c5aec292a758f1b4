import { describe, expect, test } from "vitest";
import { FORMATS, presentScenario, runScenario } from "../src";
import { tabulate } from "../src/output/table";
import { withTrades } from "../src/trade";
import { efficientAmong } from "../src/trade/efficient";
import { markRows } from "../src/trade/marks";
import { exponentialPoint, localPool, planOf, row } from "./fixtures";

// A share `kept` costs (1 + price) (1 - kept) a year, and leaves a profit of 0.2 - price (1 - kept).
const MODELS = `let kept = 1  let price = 30%
  model Gross { capital = 5  premium = loading(20%)  arrivals = poisson(rate: 1)  claims = exponential(mean: 1) }
  model Share extends Gross { reinsurance = quota_share(retained: kept, loading: price) }`;

const plan = (body, models = "Share", more = "") =>
  planOf(`${MODELS} ${more} scenario S for ${models} { ${body} }`);
const run = async (...source) => runScenario(await plan(...source), { pool: localPool() });
const show = async (...source) => presentScenario(await plan(...source), [], { pool: localPool() });
const marksOf = ({ rows }) => rows.map(({ trade }) => trade?.marks.join(", "));

function expectAmount({ value, error }, truth) {
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(error + 1e-14);
  expect(error).toBeLessThan(1e-4);
}

describe("a sweep over the terms", () => {
  const SHORT = "horizon = 2  sweep kept in [0.25, 0.5, 1]  report required_capital(target: 1%)";

  test("over all time marks the share that theory gives, with the cost and the profit of a year", async () => {
    // R(a) = 1/a - 1/(1.3 a - 0.1) peaks at a = 0.626.
    const result = await run(
      "horizon = infinity  sweep kept in [0.5, 0.625, 0.8]  report adjustment_coefficient, lundberg_bound",
    );
    expect(marksOf(result)).toEqual(["", "", "largest coefficient", "least bound", "", ""]);
    for (const { point, trade } of result.rows) {
      expectAmount(trade.cost, 1.3 * (1 - point.kept));
      expectAmount(trade.profit, 0.2 - 0.3 * (1 - point.kept));
    }
    expect(FORMATS.table([result])).toMatch(/^ +profit: .*, in the first year\.$/m);
  });

  test("has a rough profit at every point before a sharp one at any", async () => {
    const body = `horizon = 1  claims = empirical([sqrt(2), pi])  sweep kept in [3, 5]
      reinsurance = stop_loss(retention: kept, loading: price)`;
    // The claims of each size are Poisson, with a mean of a half.
    const mass = (count) => (count === 0 ? Math.exp(-0.5) : mass(count - 1) / (2 * count));
    const profitAt = (retention) => {
      let ceded = 0;
      for (let small = 0; small < 20; small++)
        for (let large = 0; large < 20; large++)
          ceded += mass(small) * mass(large) * Math.max(0, small * Math.SQRT2 + large * Math.PI - retention);
      return 0.1 * (Math.SQRT2 + Math.PI) - 0.3 * ceded;
    };
    const rough = localPool(() => undefined);
    const source = `${body}  relative_accuracy = 1%  report reinsurance_cost, expected_profit`;
    await runScenario(await plan(source), { pool: rough });

    const planned = await plan(body);
    const rows = [3, 5].map((kept) => row({ model: "Share", point: { kept } }));
    const pool = localPool((call) => (call > rough.calls ? Promise.reject(new Error("spent")) : undefined));
    const traded = await withTrades(planned, rows, { pool, timeLimit: 60 });
    expect(traded).toHaveLength(2);
    for (const { point, trade } of traded) {
      expect(trade.profit.converged).toBe(false);
      expect(Math.abs(trade.profit.value - profitAt(point.kept))).toBeLessThanOrEqual(trade.profit.error);
    }
  });

  test("keeps a mark apart from the warning beside it", async () => {
    const [first] = (await run(SHORT)).rows;
    expect(tabulate([{ ...first, converged: false }]).rows[0].cells.at(-1)).toBe(
      "least capital, loses money, accuracy not reached",
    );
  });

  test("does not advise the least capital where that loses money", async () => {
    const { table, summary } = await show(SHORT);
    expect(table.headings.slice(0, 5)).toEqual(["model", "kept", "cost", "profit", "quantity"]);
    expect(
      table.rows.map(({ cells, flagged, best }) => [...cells.slice(2, 4), cells.at(-1), flagged, best]),
    ).toEqual([
      ["1.9500", "-0.0500", "least capital, loses money", true, undefined],
      ["1.3000", "0.1000", "least capital with a profit", false, true],
      ["0.0000", "0.4000", "", false, undefined],
    ]);
    expect(summary.slice(1)).toEqual([
      "Least capital: Share, kept = 0.25, which loses money, with an expected profit of -0.0500 by time 2.",
      "Least capital with a profit: Share, kept = 0.5, with an expected profit of 0.1000 by time 2.",
    ]);
  });

  test("adds a field to the JSON and columns to the end of the CSV, which a swept name cannot clash with", async () => {
    const result = await run(SHORT.replace("sweep kept", "let cost = 1  let kept = cost  sweep cost"));
    const [scenario] = JSON.parse(FORMATS.json([result])).scenarios;
    expect(Object.keys(scenario)).toEqual(["file", "name", "seconds", "rows", "expectations"]);
    expect(scenario.rows[0].trade).toMatchObject({ horizon: 2, marks: ["least capital", "loses money"] });
    const plain = await run("horizon = 2");
    const [heading, first, , , last] = FORMATS.csv([result, plain]).split("\n");
    expect(heading).toBe(
      "file,scenario,model,cost,quantity,arguments,value,error,errorKind,converged,method,notes," +
        "trade.marks,trade.horizon,trade.cost,trade.costError,trade.profit,trade.profitError",
    );
    expect(first).toMatch(/,"least capital, loses money",2,1\.9\d+,[^,]+,-0\.0\d+,[^,]+$/);
    expect(last).toMatch(/,,,,,,$/);
    expect(FORMATS.csv([plain])).not.toContain("trade");
  });

  test("has a best for each capital and for each price", async () => {
    for (const other of ["capital in [3, 4]", "price in [21%, 22%]"])
      expect(marksOf(await run(`horizon = 1  sweep ${other}  sweep kept in [0.5, 1]`))).toEqual([
        "least ruin",
        "",
        "least ruin",
        "",
      ]);
  });

  test("that moves more than the treaty, or only its price, has no best but shows the trade", async () => {
    expect(marksOf(await run("horizon = 1  capital = 10 * kept  sweep kept in [0.5, 0.6]"))).toEqual([
      "",
      "",
    ]);
    const quotes = [0.6, 0.7, 0.8].map((cost) => `[quota_share(retained: 0.5, cost: ${cost})]`);
    expect(marksOf(await run(`horizon = 1  sweep reinsurance in [${quotes}]`))).toEqual([
      "",
      "may lose money",
      "loses money",
    ]);
  });

  test("without a premium has the cost alone", async () => {
    const bare = "model Bare { arrivals = poisson(rate: 1)  claims = exponential(mean: 1) }";
    const body =
      "horizon = 1  reinsurance = quota_share(retained: kept, cost: 2 - kept)  sweep kept in [0.5, 0.6]";
    const { table, charts } = await show(`${body}  report mean_total`, "Bare", bare);
    expect(table.rows.map(({ cells }) => cells.slice(2, 4))).toEqual([
      ["1.5000", "mean_total"],
      ["1.4000", "mean_total"],
    ]);
    expect(charts.map(({ id }) => id)).not.toContain("trade");
  });
});

test("an optimum says what it costs, and that it loses money", async () => {
  const { summary } = await show("horizon = 1  optimise kept in 0.25..1");
  expect(summary).toEqual([
    "The reinsurance costs 0.97500 in the first year. The expected profit in the first year is -0.02500, so it loses money.",
  ]);
});

test("a scenario that compares no treaties has no trade", async () => {
  expect(marksOf(await run("horizon = 1  let kept = 0.5  sweep capital in [1, 2]"))).toEqual([
    undefined,
    undefined,
  ]);
});

describe("models that differ only in their treaties", () => {
  test("are rivals, and one without a treaty is no rival of itself along a sweep", async () => {
    const result = await run(
      "horizon = 1  sweep kept in [0.5, 0.6]  report ruin, expected_profit",
      "Gross, Share",
    );
    expect(marksOf(result)).toEqual(["", "most profit", "", "most profit", "least ruin", "", "", ""]);
  });

  test("may differ in the programme of a line", async () => {
    const companies = `model Layered extends Gross {
        reinsurance = [excess_of_loss(retention: 1, limit: 1, loading: 10%), excess_of_loss(retention: 2, cost: 0.2)]
      }
      model Open { capital = 5  lines = [Gross] }  model Covered { capital = 5  lines = [Layered] }
      model Richer { capital = 9  lines = [Gross] }`;
    const result = await run("horizon = 1", "Open, Covered, Richer", companies);
    expect(marksOf(result)).toEqual(["", "least ruin", ""]);
    const [first, second] = [Math.exp(-1) - Math.exp(-2), Math.exp(-2)];
    expectAmount(result.rows[1].trade.profit, 0.2 - 0.1 * first - 0.2 + second);
  });
});

test("the errors decide the marks", () => {
  const marks = (...answers) => {
    const points = answers.map((answer, place) => {
      const { problem, ...point } = exponentialPoint(5);
      const reinsurance = { kind: "quota_share", retained: 1 / (place + 2), loading: 0.3 };
      return {
        ...point,
        point: { place },
        problem: { ...problem, model: { ...problem.model, reinsurance } },
        rows: [row(answer)],
      };
    });
    const found = markRows(points, () => row({ value: 1 }));
    return points.map(({ rows }) => found.get(rows[0])?.join());
  };
  const [high, low] = [{ value: 0.3 }, { value: 0.2 }];
  expect(marks(high, low, { value: 0.25 })).toEqual([undefined, "least ruin", undefined]);
  expect(marks(high, low, { value: 0.215 })).toEqual([undefined, "perhaps least ruin", "perhaps least ruin"]);
  expect(marks(high, { value: null }, low)).toEqual([undefined, undefined, "least ruin"]);
  expect(marks(high, low, { error: null })).toEqual([undefined, undefined, undefined]);
});

test("the tower is that of the best treaty with a profit", async () => {
  const layer = "reinsurance = excess_of_loss(retention: kept, loading: 40%)";
  const { towers } = await show(`horizon = 2  ${layer}  sweep kept in [0.5, 3, 1]`);
  // The profit is 0.2 - 0.4 exp(-kept) a year.
  expect(towers.map(({ title }) => title)).toEqual(["The reinsurance in the first year: Share, kept = 1"]);
});

describe("the chart of the trade", () => {
  const tradeChart = async (body) => (await show(body)).charts.find(({ id }) => id === "trade");
  const names = ({ series }) =>
    Object.fromEntries(series.map(({ label, points }) => [label, points.map((point) => point.label)]));

  test("joins the efficient treaties, against the required capital", async () => {
    const chart = await tradeChart(
      "horizon = infinity  sweep kept in [0.4, 0.5, 0.7, 1]  report ruin, required_capital(target: 1%)",
    );
    // Under a share a, ruin is (1 - a R) exp(-R u).
    const capital = (a) => {
      const coefficient = 1 / a - 1 / (1.3 * a - 0.1);
      return Math.log((1 - a * coefficient) / 0.01) / coefficient;
    };
    expect(names(chart)).toEqual({
      Efficient: ["kept = 0.7", "kept = 1"],
      Beaten: ["kept = 0.5", "kept = 0.4"],
    });
    for (const { label, x, y } of chart.series.flatMap(({ points }) => points)) {
      const kept = Number(label.split("=")[1]);
      expect(x).toBeCloseTo(capital(kept), 2);
      expect(y).toBeCloseTo(0.2 - 0.3 * (1 - kept), 9);
    }
  });

  test("is against the risk that is reported, and crosses a treaty that loses money", async () => {
    const chart = await tradeChart(
      "horizon = 1  sweep kept in [0.25, 1]  report mean_total, value_at_risk(level: 99%)",
    );
    expect(chart.xLabel).toBe("Value at risk (level: 0.99)");
    expect(chart.series.at(-1)).toMatchObject({
      label: "Loses money",
      points: [{ y: expect.closeTo(-0.025, 9) }],
    });
    expect(chart.levels).toEqual([{ y: 0, label: "break-even" }]);
  });

  test("calls a treaty beaten only where the errors show it", () => {
    const efficient = (...items) => [...efficientAmong(items, (item) => item)].length;
    expect(
      efficient(
        [
          [1, 2],
          [1, 2],
        ],
        [
          [3, 4],
          [3, 4],
        ],
      ),
    ).toBe(1);
    expect(
      efficient(
        [
          [1, 2],
          [1, 3.5],
        ],
        [
          [3, 4],
          [3, 4],
        ],
      ),
    ).toBe(2);
    expect(
      efficient(
        [
          [1, 2],
          [3, 3 + 1e-14],
        ],
        [
          [3, 4],
          [3, 3 + 1e-14],
        ],
      ),
    ).toBe(1);
  });
});
