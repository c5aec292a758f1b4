import { describe, expect, test } from "vitest";
import { FORMATS, presentScenario, runScenario } from "../src";
import { howFarOff } from "../src/view/truth";
import { localPool, planOf } from "./fixtures";

const show = async (text: string) => presentScenario(await planOf(text), [], { pool: localPool() });
const chart = (view, name) => view.charts.find(({ id }) => id === name);
const ids = (view) => view.charts.map(({ id }) => id);
const number = (text: string) => Number(text.replace(/[,± ]/g, ""));

function expectBand({ low, high }, truth: number) {
  expect(low).toBeLessThanOrEqual(truth + 1e-12);
  expect(high).toBeGreaterThanOrEqual(truth - 1e-12);
  expect(high - low).toBeLessThan(1e-3);
}

/** The chances of 0, 1, 2 and so on. */
function poisson(mean: number, terms = 200) {
  const chances = [Math.exp(-mean)];
  for (let n = 1; n < terms; n++) chances.push((chances[n - 1] * mean) / n);
  return chances;
}

/** For a Poisson number of claims of mean 1: n of them exceed x if a Poisson count of mean x is under n. */
function totalAbove(rate: number, x: number) {
  const under = poisson(x);
  let soFar = 0;
  return poisson(rate).reduce((sum, chance, n) => sum + chance * (soFar += under[n - 1] ?? 0), 0);
}

describe("the total", () => {
  const book = "arrivals = poisson(rate: 3) claims = exponential(mean: 1)";

  test("without funds has its two charts alone, and their bands hold the truth", async () => {
    const view = await show(
      `model M { ${book} } scenario "S" for M { horizon = 1 report tail_value_at_risk(level: 99%) }`,
    );
    expect(ids(view)).toEqual(["total-1", "total-above-1"]);
    for (const point of chart(view, "total-above-1").series[0].points)
      expectBand(point, totalAbove(3, point.x));
    const {
      series: [{ points, barWidth }, zero],
      marks,
    } = chart(view, "total-1");
    expect(points.length).toBeGreaterThan(30);
    for (const point of points)
      expectBand(
        point,
        totalAbove(3, Math.max(0, point.x - barWidth / 2)) - totalAbove(3, point.x + barWidth / 2),
      );
    expectBand(zero.points[0], Math.exp(-3));
    expect(marks.map(({ label }) => label)).toEqual(["VaR 99%"]);
    expect(totalAbove(3, marks[0].x)).toBeCloseTo(0.01, 3);
  });

  test("at a single check has the net funds marked, and no curve against time", async () => {
    const view = await show(`
      model M {
        capital = 6 premium = rate(8) arrivals = poisson(rate: 3) claims = exponential(mean: 2)
        reinsurance = quota_share(retained: 50%, loading: 10%)
      }
      scenario "S" for M { horizon = 1 ruin_check = every(1) accuracy = 1e-3 }`);
    expect(view.answers![0].lead).toBe("The probability of ruin by time 1, checked only then, is");
    expect(ids(view)).toEqual(["capital", "total-1", "total-above-1", "paths-1"]);
    const { marks, series, caption } = chart(view, "total-above-1");
    expect(marks[1]).toMatchObject({ label: "Funds", x: expect.closeTo(6 + 8 - 1.1 * 3, 9) });
    expectBand(
      series[0].points.find(({ marked }) => marked),
      totalAbove(3, 10.7),
    );
    expect(caption).toContain("Net of reinsurance");
  });

  test("is not drawn for ruin alone, nor is ruin where the premium cannot pay for the cover", async () => {
    const model = `capital = 6 premium = rate(4) ${book}`;
    expect(ids(await show(`model M { ${model} } scenario "S" for M { horizon = 1 }`))).toEqual([
      "time",
      "capital",
      "paths-1",
    ]);
    const dear = `model M { ${model} reinsurance = quota_share(retained: 10%, loading: 90%) }`;
    expect(ids(await show(`${dear} scenario "S" for M { horizon = 1 report total_above(1) }`))).toEqual([
      "total-1",
      "total-above-1",
    ]);
  });

  test("of whole amounts has a bar on each, and a staircase", async () => {
    const view = await show(
      `model M { arrivals = poisson(rate: 2) claims = constant(0.3) } scenario "S" for M { horizon = 1 report total_above(1) }`,
    );
    const bars = chart(view, "total-1").series.flatMap(({ points }) => points);
    expect(bars.length).toBeGreaterThan(8);
    for (const bar of bars) {
      expect(bar.x / 0.3).toBeCloseTo(Math.round(bar.x / 0.3), 9);
      expectBand(bar, poisson(2)[Math.round(bar.x / 0.3)]);
    }
    expect(chart(view, "total-above-1").series[0].stepped).toBe(true);
  });

  test("of a million claims fills its chart, with the mean and the spread that it should have", async () => {
    const view = await show(
      `model M { arrivals = poisson(rate: 1e6) claims = gamma(shape: 2, rate: 1) } scenario "S" for M { horizon = 1 report total_above(2e6) }`,
    );
    const [{ points }] = chart(view, "total-1").series;
    const moment = (power) =>
      points.reduce((sum, { x, y }) => sum + y * ((x - 2e6) / Math.sqrt(6e6)) ** power, 0);
    [1, 0, 1].forEach((truth, power) => expect(Math.abs(moment(power) - truth)).toBeLessThan(0.02));
    expect(points.filter(({ y }) => y > 1e-3).length).toBeGreaterThan(30);
  });
});

describe("checks on set dates", () => {
  const model =
    "model M { capital = 2 premium = rate(1.3) arrivals = binomial(size: 1, p: 1) claims = exponential(mean: 1) }";

  test("give a staircase on those dates, and stand among the paths", async () => {
    const view = await show(
      `${model} scenario "S" for M { horizon = 3.5 ruin_check = every(1) accuracy = 3e-3 }`,
    );
    expect(view.answers![0].lead).toBe("The probability of ruin by time 3.5, checked at year ends, is");
    const [{ points, stepped }] = chart(view, "time").series;
    expect([stepped, points.map(({ x }) => x)]).toEqual([true, [0, 1, 2, 3, 3.5]]);
    // The first loss is too large, or else the first two are.
    const truths = [Math.exp(-3.3), Math.exp(-3.3) + 3.3 * Math.exp(-4.6)];
    truths.forEach((truth, year) => expect(Math.abs(points[year + 1].y - truth)).toBeLessThan(4e-3));
    const paths = chart(view, "paths-1");
    expect(paths.marks.map(({ x }) => x)).toEqual([1, 2, 3, 3.5]);
    for (const { x } of paths.series.find(({ role }) => role === "ruined").points)
      expect([1, 2, 3, 3.5]).toContain(x);
  });

  test("end the paths of an infinite horizon on a check, and give the total of one period", async () => {
    const view = await show(`
      model A { premium = rate(600) arrivals = poisson(rate: 500) claims = exponential(mean: 1) }
      model C { capital = 0 lines = [A] }
      scenario "S" for C { horizon = infinity ruin_check = every(0.7) }`);
    expect(chart(view, "paths-1").marks.map(({ x }) => x / 0.7)).toEqual(
      [1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((count) => expect.closeTo(count, 9)),
    );
    expect(view.companies![0].title).toBe("The lines by time 0.7");
    expect(number(view.companies![0].lines[0].cells[1].value)).toBe(350);
  });

  test("are thinned where there are many, and a shorter horizon between two is left off the curve", async () => {
    const view = await show(
      `${model} scenario "S" for M { ruin_check = every(1 / 64) accuracy = 1e-2 sweep horizon in [0.51, 1, 2] }`,
    );
    const [{ points, stepped }] = chart(view, "time").series;
    expect(stepped).toBeUndefined();
    expect(points.length).toBeLessThan(64);
    expect(points.filter(({ x }) => !Number.isInteger(64 * x))).toEqual([]);
    expect(points.filter(({ marked }) => marked).map(({ x }) => x)).toEqual([1, 2]);
  });
});

describe("a company", () => {
  const lines = `
    model Small { premium = rate(3) arrivals = poisson(rate: 2) claims = constant(1) }
    model Large { premium = loading(50%) arrivals = poisson(rate: 0.5) claims = constant(10) }`;
  const tableOf = async (company: string) => {
    const view = await show(
      `${lines} ${company} scenario "S" for C { horizon = 1 report value_at_risk(level: 99%) }`,
    );
    return view.companies![0];
  };
  const column = (rows, place) => rows.map(({ cells }) => cells[place].value);

  /** The mean of each amount in the worst 1% of their sum, from every pair of counts. */
  function partsInTail(small: number, large: number) {
    const outcomes = poisson(2, 30).flatMap((p, i) =>
      poisson(0.5, 20).map((q, j) => ({
        chance: p * q,
        parts: [small * i, large * j],
        total: small * i + large * j,
      })),
    );
    const above = (x) => outcomes.reduce((sum, { chance, total }) => sum + (total > x ? chance : 0), 0);
    const atRisk = Math.min(...outcomes.map(({ total }) => total).filter((x) => above(x) <= 0.01));
    const ofAtom = (0.01 - above(atRisk)) / (above(atRisk - 0.1) - above(atRisk));
    const weight = (total) => (total > atRisk ? 1 : total === atRisk ? ofAtom : 0) / 0.01;
    return [0, 1].map((line) =>
      outcomes.reduce((sum, { chance, parts, total }) => sum + chance * weight(total) * parts[line], 0),
    );
  }

  test("has each line's figures, net of its own treaty, and what diversification saves", async () => {
    const table = await tableOf(
      "model C { lines = [Small, Large] reinsurance = excess_of_loss(retention: 4, loading: 20%) }",
    );
    const parts = partsInTail(1, 4);
    const alone = [partsInTail(1, 0)[0], partsInTail(0, 4)[1]];
    const [tail, added] = [parts[0] + parts[1], alone[0] + alone[1]];
    // A blank cell reads as 0.
    const truths = [
      [3, 2, Math.sqrt(2), parts[0], alone[0]],
      [7.5 - 1.2 * 3, 2, Math.sqrt(8), parts[1], alone[1]],
      [0, 0, Math.sqrt(2) + Math.sqrt(8), 0, added],
      [6.9, 4, Math.sqrt(10), tail, tail],
      [0, 0, Math.sqrt(2) + Math.sqrt(8) - Math.sqrt(10), 0, added - tail],
    ];
    [...table.lines, ...table.totals].forEach(({ cells }, row) =>
      truths[row].forEach((truth, place) => {
        expect(Math.abs(number(cells[place].value) - truth)).toBeLessThanOrEqual(
          number(cells[place].error ?? "0.0001"),
        );
      }),
    );
    expect(table.summary).toContain(`about ${Math.round(100 * (1 - tail / added))}%`);
    expect(table.notes[0]).toMatch(/net of reinsurance.*counted in each/);
  });

  test("shares out its own loading, but not its own rate", async () => {
    const loaded = await tableOf("model C { premium = loading(10%) lines = [Small, Large] }");
    expect(column([...loaded.lines, loaded.totals[1]], 0).map(number)).toEqual([2.2, 5.5, 7.7]);
    const nested = await tableOf(
      "model Pool { premium = rate(9) lines = [Large] } model C { lines = [Small, Pool, Small] }",
    );
    expect(nested.lines.map(({ name }) => name)).toEqual(["Small × 2", "Pool › Large"]);
    expect(column([...nested.lines, nested.totals[1]], 0)).toEqual(["6.000", "–", "15.000"]);
    expect(nested.notes[0]).toContain("not split");
  });

  test("says why a line's figure has no value, and gives the others", async () => {
    const table = await tableOf(
      "model Wild { arrivals = poisson(rate: 1) claims = pareto(shape: 1.9, scale: 1) } model C { lines = [Small, Wild] }",
    );
    expect(column(table.lines, 0)).toEqual(["3.0000", "–"]);
    expect(column([...table.lines, ...table.totals], 2)).toEqual(["1.4142", ...Array(4).fill("no value")]);
    expect(table.notes.join(" ")).toMatch(/Not every line has a premium.*no finite variance/);
  });

  test("is compared with one whose lines have independent claims", async () => {
    const view = await show(`
      model A { arrivals = poisson(rate: 3) claims = exponential(mean: 1) dependence = comonotonic }
      model C { lines = [A] }
      scenario "S" for C { horizon = 1 report total_above(8) }`);
    expect(Number(view.independent![0].value)).toBeCloseTo(totalAbove(3, 8), 5);
  });

  test("has the best treaty of a line marked", async () => {
    const plan = await planOf(`
      let kept = 1
      model A { premium = rate(3) arrivals = poisson(rate: 2) claims = exponential(mean: 1) reinsurance = quota_share(retained: kept, loading: 0%) }
      model C { capital = 2 lines = [A] }
      scenario "S" for C { horizon = infinity sweep kept in [0.9, 0.3, 0.6] }`);
    // Cover at cost leaves the profit as it is, so the more the better.
    const { rows } = await runScenario(plan, { pool: localPool() });
    expect(rows.map(({ trade }) => trade.marks)).toEqual([[], ["least ruin"], []]);
  });

  test("has its lines' parts told apart in every format", async () => {
    const parts = "tail_contribution(level: 90%, line: Small), tail_contribution(level: 90%, line: Large)";
    const plan = await planOf(
      `${lines} model C { lines = [Small, Large] } scenario "S" for C { horizon = 1 report ${parts} }`,
    );
    const result = await runScenario(plan, { pool: localPool() });
    for (const format of [FORMATS.table, FORMATS.csv])
      expect(format([result])).toMatch(/level: 0.9, line: Small.*level: 0.9, line: Large/s);
    expect(JSON.parse(FORMATS.json([result])).scenarios[0].rows[1].arguments).toEqual({
      level: 0.9,
      line: "Large",
    });
  });
});

describe("an approximation", () => {
  const model = "model M { arrivals = poisson(rate: 3) claims = exponential(mean: 1) }";
  // The total has a mean of 3 and a variance of 6, and a normal law has 2.275% beyond two standard deviations.
  const question = "horizon = 1 report total_above(3 + 2 * sqrt(6))";
  const truth = totalAbove(3, 3 + 2 * Math.sqrt(6));
  const off = `${Math.round(100 * (1 - 0.02275 / truth))}% too low`;

  test("has the true value beside it", async () => {
    const view = await show(
      `${model} scenario "S" for M { ${question} method = approximation(formula: normal) }`,
    );
    expect(parseFloat(view.answers![0].truth!.value)).toBeCloseTo(truth, 6);
    expect(view.answers![0].truth!.remark).toContain(off);
  });

  test("has it in a table too, where other methods have none", async () => {
    const { table } = await show(
      `${model} scenario "S" for M { ${question} sweep method in [auto, approximation(formula: normal)] }`,
    );
    const column = table!.headings.indexOf("true value");
    const [exact, approximate] = table!.rows.map(({ cells }) => cells.slice(column, column + 2));
    expect(exact).toEqual(["", ""]);
    expect([parseFloat(approximate[0]), approximate[1]]).toEqual([expect.closeTo(truth, 6), off]);
  });

  test.each([
    [0.11, 0.1, 1e-9, "10% too high"],
    [0.11, 0.1, 0.002, "10% ± 3% too high"],
    [0.11, 0.1, 0.02, "within the error of the true value"],
    [0.11, 0, 0.001, "too high"],
  ])("of %f, against %f ± %f", (approximate, value, error, words) => {
    expect(howFarOff({ value: approximate }, { value, error })).toBe(words);
  });
});
