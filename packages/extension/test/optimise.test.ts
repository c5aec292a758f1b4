import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { Engine } from "../src/engine/engine";

const engine = new Engine(fileURLToPath(new URL("../../../dist/engine.cjs", import.meta.url)));
afterAll(() => engine.dispose());

const file = resolve("/models/share.ruin");
const text = `let price = 40%  let kept = 1
  model M { capital = 0  premium = loading(25%)  arrivals = poisson(rate: 1)  claims = exponential(mean: 1)
    reinsurance = quota_share(retained: kept, loading: price) }
  scenario S for M { horizon = infinity  optimise kept in 0..1  expect adjustment_coefficient > 0.23 }`;

async function run(more) {
  const news = {};
  const request = { file, texts: new Map([[file, text]]), cursorLine: 1, threads: 1, ...more };
  await engine.run(request, (latest) => Object.assign(news, latest));
  return news;
}

test("a slider moves the optimum, which has no slider itself, and an export holds it", async () => {
  const { facts, view, record, verdict } = await run({
    tuning: { "file: price": { written: "40%", value: 30 } },
  });
  expect(facts.lets.map(({ name }) => name)).toEqual(["price"]);
  expect([view.state, verdict.failures]).toEqual(["finished", []]);
  const json = await engine.ask("export", { record, format: "json", version: "0" });
  const [row] = JSON.parse(json).scenarios[0].rows;
  expect(row.point.kept).toBeCloseTo((1 - 0.25 / 0.3) * (1 + 1 / Math.sqrt(1.3)), 3);
  expect(view.charts.find(({ id }) => id === "optimum").marks[0].x).toBe(row.point.kept);
});

test("the Test Explorer judges an expectation at the optimum", async () => {
  const { verdict } = await run({ rowsOnly: true });
  expect(verdict.summary).toMatch(/^kept = 0.69\d* · adjustment_coefficient = /);
  expect(verdict.failures).toMatchObject([
    { message: expect.stringMatching(/kept = 0.69\d*: .* is 0.22378/) },
  ]);
});
