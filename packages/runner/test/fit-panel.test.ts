import { runTask, type Fit, type Task } from "@ruin/solver";
import { expect, test } from "vitest";
import { presentScenario, type FitView, type ResultsView } from "../src";
import { threeDigits } from "../src/output/figures";
import { exponentialPoint, localPool, plan, planOf, untilAborted } from "./fixtures";

/** Evenly spread quantiles, given the size that a share of the losses exceed. */
const sample = (count: number, sizeAt: (share: number) => number) =>
  Array.from({ length: count }, (_, i) => Number(sizeAt((i + 0.5) / count).toPrecision(6)));
const mean = (values: readonly number[]) => values.reduce((a, b) => a + b) / values.length;

const LIGHT = sample(200, (share) => -2 * Math.log(share));

/** A question about a moment can do without the charts of the total, which take seconds. */
const runFits = async (task: Task) =>
  ["fit_evidence", "loss_plots", "mean_total", "sd_total"].includes(task.method)
    ? runTask(task)
    : Promise.reject(new Error("not needed"));
const ONLY_FITS = { ...localPool(), run: runFits };

async function present(text: string, options = {}) {
  return presentScenario(await planOf(text), [], { pool: ONLY_FITS, ...options });
}

/** A family's row, with its figures by their headings. */
function rowOf({ headings, families }: FitView, name: string) {
  const family = families.find((each) => each.name === name)!;
  const cell = (heading: string) => family.figures[headings.indexOf(heading) - 1].value;
  return { ...family, cell, figure: (heading: string) => Number(cell(heading).replaceAll(",", "")) };
}

const chartOf = ({ charts }: ResultsView, id: string) => charts!.find((chart) => chart.id === id)!;
const pointsOf = (view: ResultsView, id: string, label: string) =>
  chartOf(view, id).series.find((series) => series.label === label)!.points;

function expectThreeDigits(shown: number, truth: number) {
  expect(Math.abs(shown - truth)).toBeLessThanOrEqual(10 ** (Math.floor(Math.log10(truth)) - 2));
}

test("each family has its evidence, its own premium, and its answer to the scenario's first question", async () => {
  const view = await present(
    `
    model M { capital = 30  premium = loading(25%)  arrivals = poisson(rate: 3)  claims = fit(lognormal, data: [${LIGHT}]) }
    scenario "S" for M { horizon = infinity  report ruin, required_capital(target: 1%) }`,
    { pool: localPool() },
  );
  const [fit] = view.fits!;
  const [size, count] = [mean(LIGHT), LIGHT.length];
  expect(fit.families).toHaveLength(16);

  const exponential = rowOf(fit, "exponential");
  expect(fit.families[0]).toMatchObject({ name: "exponential", isSupported: true, isFolded: false });
  expectThreeDigits(exponential.figure("Probability of ruin"), Math.exp(-30 / (5 * size)) / 1.25);
  expectThreeDigits(exponential.figure("Premium"), 1.25 * 3 * size);
  const deviance = 2 * count * (Math.log(size) + 1);
  expect(exponential.figure("AIC")).toBeCloseTo(deviance + 2, 1);
  expect(exponential.figure("BIC")).toBeCloseTo(deviance + Math.log(count), 1);
  expect(exponential.parameters).toBe(
    `rate ${(1 / size).toFixed(3)} (${(1 / size / Math.sqrt(count)).toFixed(3)})`,
  );

  const own = rowOf(fit, "lognormal");
  const centre = mean(LIGHT.map(Math.log));
  const variance = mean(LIGHT.map((x) => (Math.log(x) - centre) ** 2));
  expect(own).toMatchObject({ isOwn: true, isSupported: false, isFolded: false });
  expectThreeDigits(own.figure("Premium"), 1.25 * 3 * Math.exp(centre + variance / 2));
  expectThreeDigits(own.figure("Probability of ruin"), Number(view.answers![0].value));
  expect(fit.summary).toMatch(/runs from .*The model's `lognormal` is poorly supported.*a different premium/);

  expect(rowOf(fit, "beta")).toMatchObject({
    isFolded: true,
    remark: expect.stringContaining("only sizes under 1"),
  });
  const heavy = rowOf(fit, "pareto1");
  expect([heavy.cell("Probability of ruin"), heavy.cell("Premium")]).toEqual(["no value", "–"]);
  expect(heavy.remark).toMatch(/no finite mean.*A loading/);
  expect(fit.families.filter(({ isFolded }) => !isFolded).length).toBeLessThanOrEqual(6);
});

test("a sweep judges each sample once, at a point that it names, and a fixed premium has no column", async () => {
  const view = await present(`
    let family = gamma  let start = 0  let u = 10
    model M { capital = u  premium = rate(9)  arrivals = poisson(rate: 2)  claims = fit(family, data: [${LIGHT}], above: start) }
    scenario "S" for M {
      horizon = 1  report mean_total
      sweep family in [gamma, loglogistic]  sweep start in [0, 1]  sweep u in [10, 20]
    }`);
  expect(view.fits!.map(({ title }) => title)).toEqual([
    "The fit of the claims: M, family = gamma, start = 0, u = 10",
    "The fit of the claims: M, family = gamma, start = 1, u = 10",
  ]);
  const [, above] = view.fits!;
  expect(above.headings).not.toContain("Premium");
  expectThreeDigits(
    rowOf(above, "exponential").figure(above.headings[1]),
    2 * mean(LIGHT.filter((x) => x >= 1)),
  );
  expect(chartOf(view, "tail-2").series.map(({ label }) => label)).toEqual([
    "gamma",
    "exponential",
    "loglogistic",
    "Data",
  ]);
});

test("the tail of a line's splice is changed alone, and its mean excesses are of all the values", async () => {
  const view = await present(`
    let losses = [${LIGHT}]
    model Fire { arrivals = poisson(rate: 2)
      claims = spliced(body: empirical(losses), tail: fit(weibull, data: losses, above: 3), at: 3) }
    model Motor { arrivals = poisson(rate: 5)  claims = constant(1) }
    model Company { lines = [Fire, Motor] }
    scenario "S" for Company { horizon = 1  report mean_total }`);
  const [fit] = view.fits!;
  expect(fit.title).toBe("The fit of the claims' tail in Fire");
  // An exponential tail has the mean of the values that it is fitted to.
  expectThreeDigits(rowOf(fit, "exponential").figure(fit.headings[1]), 2 * mean(LIGHT) + 5);

  expect(chartOf(view, "excess-1").marks).toEqual([{ x: 3, label: "threshold" }]);
  const excesses = pointsOf(view, "excess-1", "Data");
  expect(excesses[0].x).toBe(Math.min(...LIGHT));
  for (const { x, y } of excesses) expect(y).toBeCloseTo(mean(LIGHT.filter((size) => size > x)) - x, 9);
  expect(chartOf(view, "empirical-1")).toBeUndefined();
});

test("under censoring, the plots lie on the law of the true losses", async () => {
  // Every third loss is capped at 2, which leaves the values themselves far lighter than 1 / x².
  const sizes = sample(30_000, (share) => share ** -0.5);
  const censored = Object.freeze(sizes.map((size, i) => i % 3 === 1 && size > 2));
  const data = Object.freeze(sizes.map((size, i) => (censored[i] ? 2 : size)));
  const point = exponentialPoint(1, 2, { quantities: [{ kind: "mean_total" }] });
  const claims = { kind: "fit", family: "pareto1", data, above: 1, censored } as const;
  const problem = { horizon: 1, model: { arrivals: point.problem.model.arrivals, claims } };
  const view = await presentScenario(plan([{ ...point, problem }]), [], { pool: ONLY_FITS });

  expect(chartOf(view, "tail-1").caption).toContain(
    "30,000 values of at least 1, of which 2,500 are censored",
  );
  const observed = pointsOf(view, "tail-1", "Data");
  expect(observed.length).toBeLessThan(300);
  const isSteady = (size: number) => size < 10;
  for (const { x, y } of [...observed, ...pointsOf(view, "tail-1", "pareto1")].filter(({ x }) => isSteady(x)))
    expect(y * x * x).toBeCloseTo(1, 1);
  for (const { x, y } of pointsOf(view, "qq-1", "pareto1").filter(({ y }) => isSteady(y)))
    expect(y / x).toBeCloseTo(1, 1);
  for (const { x, y } of pointsOf(view, "excess-1", "Data").filter(({ x }) => x < 3))
    expect(y / x).toBeCloseTo(1, 1);
});

test("observed claims get the mean-excess plot alone", async () => {
  const view = await present(`
    model M { arrivals = poisson(rate: 2)  claims = empirical([${LIGHT}]) }
    scenario "S" for M { horizon = 1  report mean_total }`);
  expect(view.fits).toEqual([]);
  expect(pointsOf(view, "empirical-1", "Data")[0].y).toBeCloseTo(mean(LIGHT.slice(0, -1)) - LIGHT.at(-1)!, 9);
});

test("fitted counts have a table of two families", async () => {
  const view = await present(`
    model M { arrivals = fit(negative_binomial, data: [0, 1, 30, 2, 12, 3])  claims = constant(1) }
    scenario "S" for M { horizon = 1  report sd_total }`);
  const [fit] = view.fits!;
  expect(fit).toMatchObject({ title: "The fit of the counts", charts: [], folded: undefined });
  expect(fit.families.map(({ name }) => name)).toEqual(["negative_binomial", "poisson"]);
  expectThreeDigits(rowOf(fit, "poisson").figure(fit.headings[1]), Math.sqrt(8));
  expect(fit.summary).toMatch(/^Only `negative_binomial` is well supported/);
});

test("the fits come after the answer, can be cancelled, and are not made again for the same values", async () => {
  const source = (rate: number) => `
    model M { arrivals = poisson(rate: ${rate})  claims = fit(gamma, data: [${LIGHT.slice(1)}]) }
    scenario "S" for M { horizon = 1  report mean_total }`;
  const run = async (rate: number, cancelAt = Infinity) => {
    const [controller, views] = [new AbortController(), [] as ResultsView[]];
    let fits = 0;
    const pool = {
      ...localPool(),
      async run(task, signal) {
        if (task.method !== "fit_evidence" || ++fits < cancelAt) return runFits(task);
        setImmediate(() => controller.abort());
        return untilAborted(signal);
      },
    };
    const last = await present(source(rate), {
      pool,
      signal: controller.signal,
      onView: (view) => views.push(view),
    });
    return { fits, first: views.find((view) => view.fits)!, last };
  };
  const cancelled = await run(1, 6);
  expect(cancelled.first).toMatchObject({ answers: [{}], fits: [{ pending: true, families: [] }] });
  expect(cancelled.last).toMatchObject({ state: "cancelled", fits: [] });
  expect((await run(2)).fits).toBe(16 - 5);

  const { fits, first, last } = await run(3);
  expect(fits).toBe(0);
  const heading = first.fits![0].headings[1];
  expect(rowOf(first.fits![0], "exponential").cell(heading)).toBe("…");
  expectThreeDigits(rowOf(last.fits![0], "exponential").figure(heading), 3 * mean(LIGHT.slice(1)));
});

test("a family whose task fails is a row that says so, and the verdict owns up to the gap", async () => {
  const run = (task: Task) =>
    (task.input as Fit).family === "exponential"
      ? Promise.reject(new Error("its thread stopped"))
      : runFits(task);
  const view = await present(
    `
    model M { arrivals = poisson(rate: 1)  claims = fit(gamma, data: [${LIGHT.slice(2)}]) }
    scenario "S" for M { horizon = 1  report mean_total }`,
    { pool: { ...ONLY_FITS, run } },
  );
  const [fit] = view.fits!;
  const lost = rowOf(fit, "exponential");
  expect([lost.cell(fit.headings[1]), lost.remark]).toEqual([
    "not tried",
    "It was not fitted: its thread stopped",
  ]);
  expect(fit.summary).toContain("The ranking lacks 1 of the 16 families");
});

test("a treaty's loading prices each family, and the table has the net premiums", async () => {
  const view = await present(
    `
    model M { capital = 10  premium = rate(9)  arrivals = poisson(rate: 3)  claims = fit(gamma, data: [${LIGHT}])
      reinsurance = excess_of_loss(retention: 4, loading: 50%) }
    scenario "S" for M { horizon = 1  report expected_profit }`,
    { pool: localPool() },
  );
  const [[fit], size] = [view.fits!, mean(LIGHT)];
  const ceded = 3 * size * Math.exp(-4 / size);
  expectThreeDigits(rowOf(fit, "exponential").figure("Net premium"), 9 - 1.5 * ceded);
  expectThreeDigits(rowOf(fit, "exponential").figure("Expected profit"), 9 - 3 * size - 0.5 * ceded);
  expect(fit.summary).toContain("The `loading` of a treaty prices each family differently");
});

test.each([
  [996.85, 0.003, { value: "997" }],
  [4129.4, 2, { value: "4,130" }],
  [0.99971, 1e-6, { value: "1.00" }],
  [1.2345e-9, 1e-12, { value: "1.23e-9" }],
  [0.0123, 0.0004, { value: "0.0123", error: "± 0.0004" }],
  [0, 0, { value: "0" }],
  [0, 1e-12, { value: "0", error: "± 1e-12" }],
])("%d ± %d has three true digits, or its error", (value, error, shown) => {
  expect(threeDigits({ value, error })).toEqual(shown);
});
