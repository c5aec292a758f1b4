import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { compileFile } from "@ruin/language";
import { runScenario, WorkerPool } from "@ruin/runner";
import { afterAll, expect, test } from "vitest";

const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const pool = new WorkerPool(path("../dist/worker.cjs"), 2);
afterAll(() => pool.close());

const EXAMPLES = readdirSync(path("../examples"), { recursive: true }).filter((name) =>
  name.endsWith(".ruin"),
);

test.each(EXAMPLES)("%s runs as it says", { timeout: 60_000 }, async (name) => {
  const { diagnostics, scenarios } = await compileFile(path(`../examples/${name}`));
  expect(diagnostics).toEqual([]);
  expect(scenarios.length).toBeGreaterThan(0);
  for (const plan of scenarios) {
    const { rows, expectations } = await runScenario(plan, { pool });
    expect(rows.length, plan.name).toBeGreaterThan(0);
    expect(
      rows.filter(({ value, converged }) => value === null || !converged),
      plan.name,
    ).toEqual([]);
    expect(
      expectations.filter(({ passed }) => !passed),
      plan.name,
    ).toEqual([]);
  }
});
