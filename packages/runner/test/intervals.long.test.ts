import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compileFile } from "@ruin/language";
import { afterAll, describe, expect, test } from "vitest";
import { FORMATS, presentScenario, runScenario } from "../src";
import { localPool, planOf } from "./fixtures";

const folder = mkdtempSync(join(tmpdir(), "ruin-intervals-"));
afterAll(() => rmSync(folder, { recursive: true }));

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const quantiles = (count, upper) => Array.from({ length: count }, (_, i) => upper((i + 0.5) / count));
const LIGHT = quantiles(2000, (q) => -Math.log(q));
const FILES = {
  "light.csv": ["Loss,Double", ...LIGHT.map((loss) => `${loss},${2 * loss}`)],
  "titled.csv": ["Claims of ten years", "", "Loss", ...LIGHT],
  "other.csv": ["Loss", ...LIGHT],
  "heavy.csv": ["Loss", ...quantiles(200, (q) => q ** (-1 / 1.1))],
  "rare.csv": ["Date", "2015-01-03", "2019-05-01", "2020-05-01", "2024-12-28"],
  "few.csv": ["Loss", 1, 2, 4],
};
for (const [name, lines] of Object.entries(FILES)) writeFileSync(join(folder, name), lines.join("\n"));

const read = (file, column = "Loss") => `data(${JSON.stringify(join(folder, file))}, column: "${column}")`;
const book = (file = "light.csv", more = "") => `let losses = ${read(file)}
  model M { capital = 20  premium = loading(20%)  arrivals = poisson(rate: count(losses) / 10)
    claims = fit(exponential, data: losses)  ${more} }`;
const scenario = (body, models = "M", horizon = "horizon = 1") =>
  `scenario S for ${models} { ${horizon}  data_interval = 90%  ${body} }`;
const run = async (text, options) => runScenario(await planOf(text), { pool: localPool(), ...options });
const rowsOf = async (text) => (await run(text)).rows;

/** The sum of the terms with Poisson(1) weights is all but normal. An end of 199 resamples has an sd of 0.15 of its own. */
function expectNormalEnds({ low, high }, centre, terms) {
  const deviation = Math.sqrt(sum(terms.map((term) => term ** 2)));
  expect(Math.abs((centre - low) / deviation - 1.645)).toBeLessThan(0.4);
  expect(Math.abs((high - centre) / deviation - 1.645)).toBeLessThan(0.4);
}

const YEARLY = LIGHT.map((loss) => loss / 10);

describe("the range from the data", () => {
  test("is that of a sum with Poisson weights, so the count varies too", async () => {
    const [row] = await rowsOf(book() + scenario("report mean_total"));
    expect(row.interval.level).toBe(0.9);
    expectNormalEnds(row.interval, sum(YEARLY), YEARLY);
  });

  test("is seeded, and the same for a file with a title", async () => {
    const intervalOf = async (file, seed) =>
      (await rowsOf(book(file) + scenario(`seed = ${seed}  report mean_total`)))[0].interval;
    const first = await intervalOf("light.csv", 1);
    expect(await intervalOf("titled.csv", 1)).toEqual(first);
    expect(await intervalOf("light.csv", 2)).not.toEqual(first);
  });

  test("takes the columns of a file by row, and two files apart", async () => {
    const ratio = async (other) => {
      const text = `model M { arrivals = poisson(rate: 1)  claims = constant(sum(${other}) / sum(${read("light.csv")})) }`;
      return (await rowsOf(text + scenario("report mean_total")))[0].interval;
    };
    expect(await ratio(read("light.csv", "Double"))).toEqual({ level: 0.9, low: 2, high: 2 });
    const shares = LIGHT.map((loss) => loss / sum(LIGHT));
    expectNormalEnds(await ratio(read("other.csv")), 1, [...shares, ...shares]);
  });

  test("keeps the rows of a filter together", async () => {
    const text = `let large = where(${read("light.csv")}, ${read("light.csv", "Double")} > 2)
      model M { arrivals = poisson(rate: count(large) / 10)  claims = empirical(large - 1) }`;
    const terms = LIGHT.map((loss) => Math.max(0, loss - 1) / 10);
    expectNormalEnds((await rowsOf(text + scenario("report mean_total")))[0].interval, sum(terms), terms);
  });

  test("goes with a sweep, and with the optimum", async () => {
    const rows = await rowsOf(book() + scenario("report mean_total", "M", "sweep horizon in [1, 3]"));
    expect(rows[1].interval.high / rows[0].interval.high).toBeCloseTo(3, 9);
    const cover = "let kept = 1  reinsurance = quota_share(retained: kept, loading: 30%)";
    const [best] = await rowsOf(
      book("light.csv", cover) + scenario("optimise kept in 0.5..0.8  report expected_profit"),
    );
    expect(best.point.kept).toBe(0.8);
    expectNormalEnds(
      best.interval,
      best.value,
      YEARLY.map((term) => 0.8 * term),
    );
  });
});

describe("what is known stays as it is", () => {
  test.each([
    "fit(poisson, data: per_year(day))",
    "poisson(rate: count(day) / (floor(max(day)) + 1 - floor(min(day))))",
  ])("the ten years of a file, in %s", async (arrivals) => {
    const text = (rate) => `let day = ${read("rare.csv", "Date").replace("data(", "dates(")}
      model M { arrivals = ${rate}  claims = constant(1) } ${scenario("report mean_total")}`;
    const [{ interval, notes }] = await rowsOf(text(arrivals));
    // A Poisson(4) count has its 5% and 95% points at 1 and 8.
    expect(interval.low).toBeCloseTo(0.1, 9);
    expect(Math.abs(interval.high - 0.8)).toBeLessThan(0.11);
    expect(notes.join(" ")).toMatch(/only 4 rows/);
  });

  test("a capital and an amount that are worked out from the data", async () => {
    const intervalsAt = async (amount) =>
      (await rowsOf(book() + scenario(`capital = ${amount} / 20  report ruin, total_above(${amount})`))).map(
        ({ interval }) => interval,
      );
    expect(await intervalsAt("floor(sum(losses) / 9)")).toEqual(
      await intervalsAt(Math.floor(sum(LIGHT) / 9)),
    );
  });
});

describe("premiums and prices stay at those of the real data", () => {
  // A premium that followed the resample would leave a fifth of this spread.
  test.each([
    ["a loading", "loading(20%)"],
    ["a rate worked out from the data", "rate(1.2 * sum(losses) / 10)"],
  ])("%s", async (_, premium) => {
    const [row] = await rowsOf(book().replace("loading(20%)", premium) + scenario("report expected_profit"));
    expectNormalEnds(row.interval, 0.2 * sum(YEARLY), YEARLY);
  });

  test("in each line of a company, and under inflation", async () => {
    const company = `model Rising extends M { claims = scaled(fit(exponential, data: losses), factor: 1 + t) }
      model C { lines = [M, Rising] }`;
    const [row] = await rowsOf(book() + company + scenario("report expected_profit", "C"));
    expectNormalEnds(
      row.interval,
      0.5 * sum(YEARLY),
      YEARLY.map((term) => 2.5 * term),
    );
  });

  test.each([
    "quota_share(retained: 50%, loading: 30%)",
    "excess_of_loss(retention: 4, limit: 2, reinstatements: 1, loading: 30%)",
    "stop_loss(retention: 220, cost: mean(losses))",
  ])("%s", async (treaty) => {
    const [{ value, interval }] = await rowsOf(
      book("light.csv", `reinsurance = ${treaty}`) + scenario("report reinsurance_cost"),
    );
    for (const end of [interval.low, interval.high]) expect(end / value).toBeCloseTo(1, 5);
  });

  test("ruin over all time is the closed form at the real premium", async () => {
    // Only the rate is from the data, and ruin rises with it, so the ends of the two ranges belong together.
    const text = book().replace("fit(exponential, data: losses)", "exponential(mean: 1)");
    const [total] = await rowsOf(text + scenario("report mean_total"));
    const [ruin, loading] = await rowsOf(
      text + scenario("report ruin, required_loading(target: 1%)", "M", "horizon = infinity"),
    );
    const closedForm = (rate, premium) => (rate / premium) * Math.exp(-20 * (1 - rate / premium));
    for (const end of ["low", "high"]) {
      const rate = total.interval[end];
      expect(ruin.interval[end] / closedForm(rate, 240)).toBeCloseTo(1, 9);
      expect(closedForm(rate, 200 * (1 + loading.interval[end]))).toBeCloseTo(0.01, 3);
    }
  });
});

test("the ends of a capital are where those of ruin meet the target, and may be 0", async () => {
  const [{ interval }] = await rowsOf(book() + scenario("report required_capital(target: 1%)"));
  const ruins = await rowsOf(book() + scenario(`sweep capital in [${interval.low}, ${interval.high}]`));
  expect(ruins[0].interval.low / 0.01).toBeCloseTo(1, 1);
  expect(ruins[1].interval.high / 0.01).toBeCloseTo(1, 1);
  // Without capital, ruin is the expected claims over the premium: 5/6 with the real data.
  const [small] = await rowsOf(
    book() + scenario("report required_capital(target: 82%)", "M", "horizon = infinity"),
  );
  expect(small.value).toBeCloseTo(6 * Math.log(5 / 6 / 0.82), 4);
  expect(small.interval.low).toBe(0);
});

describe("an end without a value", () => {
  test("is the upper one where resamples have no net profit", async () => {
    const text = book().replace("20%", "2%");
    const [{ value, interval, notes }] = await rowsOf(
      text + scenario("report required_capital(target: 1%)", "M", "horizon = infinity"),
    );
    expect(interval.low).toBeLessThan(value);
    expect(interval.high).toBeNull();
    expect(notes.join(" ")).toMatch(/Of 199 resamples, \d+ have no value. In one: No capital is enough/);
  });

  test("is the upper one where they have no mean, though a loading has a premium", async () => {
    const text = book("heavy.csv").replace("exponential, data: losses", "pareto1, data: losses, above: 1");
    const [total, ruin] = await rowsOf(text + scenario("report mean_total, ruin"));
    expect(total.interval).toEqual({ level: 0.9, low: expect.any(Number), high: null });
    expect(ruin.interval.high).toBeGreaterThan(ruin.value);
  });

  test("is both where the fit often fails", async () => {
    const [{ interval, notes }] = await rowsOf(book("few.csv") + scenario("report mean_total"));
    expect(interval).toEqual({ level: 0.9, low: null, high: null });
    expect(notes.join(" ")).toMatch(/have no value/);
  });

  test("is neither where the fit runs off toward another family, which then stands in", async () => {
    // Barely heavier than exponential, so that the likelihood of `pareto` has no maximum in many resamples.
    const text = book().replace("fit(exponential, data: losses)", "fit(pareto, data: losses ^ 1.01)");
    const terms = LIGHT.map((loss) => loss ** 1.01 / 10);
    expectNormalEnds((await rowsOf(text + scenario("report mean_total")))[0].interval, sum(terms), terms);
  });

  test("is both after a cancellation, and the row keeps its value", async () => {
    const cancel = new AbortController();
    const pool = localPool((call) => void (call === 10 && cancel.abort()));
    const [row] = (await run(book() + scenario("report mean_total"), { pool, signal: cancel.signal })).rows;
    expect(row.value).toBeCloseTo(sum(YEARLY), 6);
    expect(row.interval.high).toBeNull();
    expect(row.notes).toContain("There is no range. Cancelled before it finished.");
  });

  test("is both for data written into the model, and neither without data", async () => {
    const models = `model A { arrivals = poisson(rate: 1)  claims = empirical([1, 3]) }
      model B extends A { claims = constant(2) }`;
    const rows = await rowsOf(models + scenario("report mean_total", "A, B"));
    expect(rows.map(({ interval }) => interval.high)).toEqual([null, 2]);
  });
});

describe("the row says where the range is too narrow", () => {
  const notesOf = async (file, more) => {
    const text = book(file, more).replace("fit(exponential, data: losses)", "empirical(losses)");
    return (await rowsOf(text + scenario("report sd_total")))[0].notes.join(" ");
  };

  test("for a heavy tail as observed, unless a treaty takes it", async () => {
    expect(await notesOf("heavy.csv")).toMatch(/too narrow/);
    expect(await notesOf("heavy.csv", "reinsurance = excess_of_loss(retention: 3, cost: 1)")).not.toMatch(
      /narrow/,
    );
    expect(await notesOf("light.csv")).not.toMatch(/narrow/);
  });

  test("for the spread of fitted counts", async () => {
    const arrivals = "fit(negative_binomial, data: per_year(2000 + losses))";
    const text = book().replace("poisson(rate: count(losses) / 10)", arrivals);
    expect((await rowsOf(text + scenario("report mean_total")))[0].notes.join(" ")).toMatch(
      /too narrow.*counts/,
    );
  });
});

describe("as it is shown", () => {
  test("in the table, JSON and CSV, and only where it is asked for", async () => {
    const result = await run(book() + scenario("report mean_total"));
    const { low, high } = result.rows[0].interval;
    expect(FORMATS.table([result])).toMatch(/90% range from the data.*\n.* 1\d\d to 2\d\d /);
    expect(JSON.parse(FORMATS.json([result])).scenarios[0].rows[0].interval).toEqual({
      level: 0.9,
      low,
      high,
    });
    expect(FORMATS.csv([result])).toMatch(
      new RegExp(`,interval.level,interval.low,interval.high\n.*,0.9,${low},${high}\n`),
    );
    const plain = await run(`${book()} scenario S for M { horizon = 1  report mean_total }`);
    expect(FORMATS.json([plain]) + FORMATS.csv([plain])).not.toMatch(/"interval"|interval\./);
  });

  test("in the panel by default, after the headline", async () => {
    const plan = await planOf(`${book()} scenario S for M { horizon = 1  report mean_total }`);
    const [views, results] = [[], []];
    const options = {
      pool: localPool(),
      onView: (view) => views.push(view),
      onResult: (result) => results.push(result),
    };
    const { answers } = await presentScenario(plan, [], options);
    expect(views.map((view) => view.answers?.[0].range)).toContain("90% range from the data: …");
    expect(answers[0].range).toMatch(/^90% range from the data: 1\d\d to 2\d\d$/);
    expect(results.map(({ rows }) => "interval" in rows[0])).toEqual([false, true]);
    const without = await presentScenario(plan, [], { pool: localPool(), findsRanges: false });
    expect(without.answers[0].range).toBeUndefined();
  });
});

describe("the setting", () => {
  test("takes a share", async () => {
    const file = join(folder, "m.ruin");
    const text = `${book()} scenario S for M { horizon = 1  data_interval = 90 }`;
    const { diagnostics } = await compileFile(file, { texts: new Map([[file, text]]) });
    expect(diagnostics.map(({ code }) => code)).toEqual(["parameter-range"]);
  });

  test("leaves a `let` of its name alone, also in a sweep", async () => {
    const text = `let data_interval = 3  model M { arrivals = poisson(rate: data_interval)  claims = constant(1) }
      scenario S for M { horizon = 1  sweep data_interval in [4, 5]  report mean_total }`;
    expect((await rowsOf(text)).map(({ value, interval }) => [value, interval])).toEqual([
      [4, undefined],
      [5, undefined],
    ]);
  });
});
