// With exponential claims of mean 1 and a premium rate of 2, ultimate ruin is exp(-capital / 2) / 2. So a capital that
// is any function of x makes an objective of any shape, whose optimum is known.
import { resolve } from "node:path";
import { compileFile } from "@ruin/language";
import { runTask } from "@ruin/solver";
import { describe, expect, test, vi } from "vitest";
import { presentScenario, runScenario, succeeded } from "../src";
import { localPool, ultimateRuin } from "./fixtures";

const FILE = resolve("/models/optimise.ruin");
const MODELS = `let x = 1
  model M { capital = 1  premium = rate(2)  arrivals = poisson(rate: 1)  claims = exponential(mean: 1) }
  model Share extends M { let price = 40%  premium = loading(25%)  reinsurance = quota_share(retained: x, loading: price) }
  model Dear extends Share { let price = 45% }`;

async function planOf(body, models = "M") {
  const texts = new Map([[FILE, `${MODELS} scenario S for ${models} { ${body} }`]]);
  const { diagnostics, scenarios } = await compileFile(FILE, { texts, scenarios: ["S"] });
  expect(diagnostics).toEqual([]);
  return scenarios[0];
}

const run = async (body, models = "M", pool = localPool()) =>
  runScenario(await planOf(body, models), { pool });
const shaped = async (capital, range = "0..10") =>
  (await run(`horizon = infinity  capital = ${capital}  optimise x in ${range}`)).rows[0];
const holds = (stretches, x) => stretches.some(([low, high]) => low <= x && x <= high);

function expectOptimum(row, value, x) {
  expect(row.converged).toBe(true);
  expect(Math.abs(row.value - value)).toBeLessThanOrEqual(row.error);
  expect(holds(row.optimum.withinErrors, x), JSON.stringify(row.optimum)).toBe(true);
}

/** Under a quota share, R = 1 / kept - 1 / (net premium), whose derivative has one root. */
function bestShare(own, ceded) {
  const x = Math.min(1, (1 - own / ceded) * (1 + 1 / Math.sqrt(1 + ceded)));
  return { x, coefficient: (kept) => 1 / kept - 1 / (1 + own - (1 + ceded) * (1 - kept)) };
}

describe("the best quota share", () => {
  const BODY = "horizon = infinity  optimise x in 0..1  report adjustment_coefficient, ruin";

  test("is that of the formula, with the other quantities and the expectations there", async () => {
    const { x, coefficient } = bestShare(0.25, 0.4);
    const result = await run(`${BODY}  expect ruin < x + 0.1  expect ruin < x - 0.1`, "Share");
    const [best, ruin] = result.rows;
    expectOptimum(best, coefficient(x), x);
    expect(best.error).toBeLessThan(1e-7);
    expect(best.errorKind).toBe("estimate");
    expect(best.point.x).toBeCloseTo(x, 3);
    expect(best.optimum.end).toBeUndefined();
    for (const end of best.optimum.withinOnePercent[0])
      expect(coefficient(end) / coefficient(x)).toBeCloseTo(0.99, 3);
    expect(best.notes.join(" ")).toMatch(/within 1% .* no answer: x from 0 to 0.375/);

    const kept = ruin.point.x;
    expect([kept, ruin.optimum]).toEqual([best.point.x, undefined]);
    expect(ruin.value).toBeCloseTo((1 - kept * coefficient(kept)) * Math.exp(-coefficient(kept)), 12);
    expect(result.expectations.map(({ passed }) => passed)).toEqual([true, false]);
  });

  test("is found for each model and each point of a sweep", async () => {
    const { rows } = await run(
      `${BODY}  let own = 0  premium = loading(own)  sweep own in [20%, 30%]`,
      "Share, Dear",
    );
    const expected = [0.4, 0.45].flatMap((ceded) => [0.2, 0.3].map((own) => bestShare(own, ceded)));
    expected.forEach(({ x, coefficient }, place) => expectOptimum(rows[2 * place], coefficient(x), x));
  });

  test("is no cover, at the end of the range, where cover is dear", async () => {
    const [row] = (await run(`${BODY}  let price = 100%`, "Share")).rows;
    expectOptimum(row, 0.2, 1);
    expect(row).toMatchObject({ point: { x: 1 }, optimum: { end: "upper" } });
    expect(row.notes).toContain("The best x is at the upper end of the range.");
  });

  test("does not exist where cover is cheap, and then has no error", async () => {
    const [row] = (await run(`${BODY}  let price = 25%`, "Share")).rows;
    expect(row).toMatchObject({ error: null, converged: false });
    expect(row.notes[0]).toContain("may have no best");
  });

  test("carries a warning that holds at the optimum, unless that is silenced", async () => {
    // Over a short time it is safest to cede all that the premium pays for: 1.25 = 1.4 (1 - x).
    const body = "horizon = 1  optimise x in 0..1  capital = 0.3";
    const [row] = (await run(body, "Share")).rows;
    const claims = [...Array(17).keys()];
    const poisson = (mean, count) =>
      claims.slice(1, count + 1).reduce((p, k) => (p * mean) / k, Math.exp(-mean));
    const x = 0.15 / 1.4;
    const under = (count) => claims.slice(0, count).reduce((sum, k) => sum + poisson(0.3 / x, k), 0);
    expectOptimum(
      row,
      claims.reduce((sum, count) => sum + poisson(1, count) * under(count), 0),
      x,
    );
    expect(row.notes.join(" ")).toMatch(/Warning at the best x: The net premium .* at the edge/);
    const [quiet] = (await run(`${body}\n// ruin-ignore net-profit\npremium = loading(25%)`, "Share")).rows;
    expect(quiet.notes.join(" ")).not.toContain("Warning");
  });
});

describe("an objective", () => {
  test.each([
    [
      "with a wide lesser optimum",
      "3 * max(0, 1 - (x - 2)^2 / 4) + 3.2 * exp(-((x - 7.77) / 0.2)^2)",
      3.2,
      7.77,
    ],
    ["with two that nearly tie", "max(0, 3 - (x - 2.5)^2, 3.001 - 9 * (x - 7.61)^2)", 3.001, 7.61],
    ["with many", "2 + sin(5 * x) * exp(-(x - 1.3 * pi)^2 / 50)", 3, 1.3 * Math.PI],
    ["with a kink", "9 - abs(x - pi)", 9, Math.PI],
    ["with a cusp", "4 - sqrt(abs(x - pi))", 4, Math.PI],
    ["with a jump", "if x < pi then x else x / 10", Math.PI, Math.PI],
    ["with teeth", "(x / 1.3 - floor(x / 1.3)) * (1 - (x - 4)^2 / 99)", 1 - 0.01 / 99, 3.9],
    ["in stairs", "floor(9 - 4 * abs(x - pi) / 3.1)", 8, Math.PI],
    ["just inside an end", "9 - (x - 9.99)^2 / 20", 9, 9.99],
  ])("%s", async (_, capital, most, x) => expectOptimum(await shaped(capital), ultimateRuin(most), x));

  test("whose optimum is a millionth of the way along", async () => {
    expectOptimum(await shaped("1 + x * exp(-x)", "0..1e6"), ultimateRuin(1 + Math.exp(-1)), 1);
  });

  test("with two equal optima tells of both", async () => {
    const { optimum } = await shaped("2 + sin(x)");
    expect(optimum.withinOnePercent).toHaveLength(2);
    for (const x of [Math.PI / 2, 2.5 * Math.PI]) expect(holds(optimum.withinErrors, x)).toBe(true);
  });

  test("that is flat says so", async () => {
    expect((await shaped("1")).notes[0]).toBe("Within the errors, no x from 0 to 10 is better than another.");
  });

  test("that is lost in its error has no stretch within 1%", async () => {
    const [row] = (
      await run(
        "horizon = 1  capital = 20  optimise x in 0.5..10  reinsurance = excess_of_loss(retention: x, cost: 0.1)",
      )
    ).rows;
    expect(row.error).toBeGreaterThan(row.value / 100);
    expect(row.optimum.withinOnePercent).toEqual([]);
  });

  test("may be a setting, and a higher value may be the better", async () => {
    const [row] = (await run("horizon = infinity  optimise capital in 1..4  report survival")).rows;
    expectOptimum(row, 1 - ultimateRuin(4), 4);
  });
});

describe("a simulated objective", () => {
  /** One claim at time 1, of mean 1, against the capital and a premium of 2. */
  const body = (
    capital,
    settings,
  ) => `horizon = 1.5  arrivals = renewal(wait: constant(1))  capital = ${capital}
    optimise x in 0..10  ${settings}`;

  test.each([
    ["flat, where the luckiest would win", "0", "method = simulation(paths: 2000)", 0],
    ["smooth", "max(0, 0.5 - (x - pi)^2 / 9)", "method = simulation  relative_accuracy = 10%", 0.5],
  ])("that is %s has an interval that covers the optimum", async (_, capital, settings, most) => {
    const { rows } = await run(body(capital, `${settings}  sweep seed in 1..20`));
    const truth = Math.exp(-2 - most);
    expect(rows.filter(({ value, error }) => Math.abs(value - truth) <= error).length).toBeGreaterThanOrEqual(
      19,
    );
    for (const row of rows) expect(row).toMatchObject({ errorKind: "confidence", converged: true });
    if (most > 0) for (const { value, error } of rows) expect(error).toBeLessThanOrEqual(0.1 * value);
  });

  test("has the same digits however the threads finish", async () => {
    const text = body("max(0, 0.5 - (x - pi)^2 / 9)", "method = simulation  relative_accuracy = 10%");
    let calls = 0;
    const shuffled = {
      ...localPool(),
      jobs: 5,
      async run(task) {
        for (let turns = (7 * calls++) % 11; turns > 0; turns--) await new Promise(setImmediate);
        return runTask(task);
      },
    };
    expect((await run(text, "M", shuffled)).rows).toEqual((await run(text)).rows);
  });
});

describe("a search that is cut short", () => {
  const BODY = "horizon = infinity  optimise x in 0..1  report adjustment_coefficient";
  const { x, coefficient } = bestShare(0.25, 0.4);
  /** The clock jumps past the limit after so many tasks, and the rest fail. */
  async function runOutAfter(tasks) {
    const clock = vi.spyOn(Date, "now").mockReturnValue(0);
    const pool = localPool((call) => {
      if (call <= tasks) return undefined;
      clock.mockReturnValue(61_000);
      return Promise.reject(new Error("too late"));
    });
    return run(BODY, "Share", pool).finally(() => clock.mockRestore());
  }

  test("by the time limit keeps its best, with an error only once the whole range is seen", async () => {
    const [early, late] = [await runOutAfter(3), await runOutAfter(23)];
    expect(early.rows[0]).toMatchObject({ error: null, converged: false, value: expect.any(Number) });
    expect(late.rows[0].notes[0]).toContain("time limit of 60 s");
    expect(Math.abs(late.rows[0].value - coefficient(x))).toBeLessThanOrEqual(late.rows[0].error);
    expect(succeeded(late)).toBe(false);
  });

  test("by cancelling has no value and no x", async () => {
    const controller = new AbortController();
    const pool = localPool((call) => void (call === 25 && controller.abort()));
    const { rows } = await runScenario(await planOf(`${BODY}, ruin`, "Share"), {
      pool,
      signal: controller.signal,
    });
    expect(rows.map(({ value, point, notes }) => [value, point, notes])).toEqual(
      Array(2).fill([null, {}, ["Cancelled before it finished."]]),
    );
  });

  test("by a failure beside the optimum does not claim an error", async () => {
    const pool = localPool();
    pool.run = async (task) => {
      if (Math.abs(task.input.premium.c - (1.25 - 1.4 * (1 - x))) < 0.01) throw new Error("no memory");
      return runTask(task);
    };
    const [row] = (await run(BODY, "Share", pool)).rows;
    expect(row).toMatchObject({ error: null, converged: false });
  });
});

test("the panel charts the values tried, and draws its other charts at the optimum", async () => {
  const { x, coefficient } = bestShare(0.25, 0.4);
  const plan = await planOf(
    "horizon = infinity  optimise x in 0..1  report adjustment_coefficient, ruin",
    "Share",
  );
  const { charts, answers } = await presentScenario(plan, [], { pool: localPool() });
  const { series, marks } = charts.find(({ id }) => id === "optimum");
  expect(marks[0].x).toBeCloseTo(x, 3);
  expect(series[0].points.filter(({ marked }) => marked).map((point) => point.x)).toEqual([marks[0].x]);
  for (const point of series[0].points) expect(point.y).toBeCloseTo(coefficient(point.x), 9);
  expect(answers[0].lead).toContain(`The best x is about ${marks[0].x}.`);
  const [start] = charts.find(({ id }) => id === "capital").series[0].points;
  expect(start.y).toBeCloseTo((1 - x * coefficient(x)) * Math.exp(-coefficient(x) * start.x), 3);
});

test("an optimum that loses money is not called the best", async () => {
  // The margin of 0.25 less 40% of the ceded share is under 0 throughout, and a short horizon favours the least share.
  const plan = await planOf("horizon = 1  optimise x in 0.2..0.35  report ruin", "Share");
  const { answers } = await presentScenario(plan, [], { pool: localPool() });
  expect(answers[0].lead).toMatch(/^The optimum, with x at about 0.2, loses money\./);
});
