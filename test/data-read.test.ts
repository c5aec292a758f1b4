import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { workbook } from "../packages/data/test/support";

const CLI = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "ruin data "));
afterAll(() => rmSync(folder, { recursive: true }));

const SOURCE = `model M { capital = 0 premium = loading(10%) arrivals = poisson(rate: 1) claims = empirical(data("c.xlsx")) }
scenario S for M { horizon = infinity }`;
writeFileSync(join(folder, "m.ruin"), SOURCE);
writeFileSync(join(folder, "c.xlsx"), workbook({ Fire: [["Paid"], [1200.5], [15000], [830.25]] }));

const SUMMARY = { file: "c.xlsx", sheet: "Fire", column: "Paid", count: 3, sum: 17030.75, largest: 15000 };
const run = (format) =>
  execFileSync(process.execPath, [CLI, "run", "m.ruin", "-f", format], { cwd: folder, encoding: "utf8" });

test.each(["table", "html"])("the %s says what was read", (format) => {
  expect(run(format)).toContain(
    "Read 3 values from column `Paid` of sheet `Fire` of `c.xlsx`: sum 17,030.75, largest 15,000.",
  );
});

test("JSON and the library give what was read", async () => {
  expect(JSON.parse(run("json")).scenarios[0].data).toEqual([SUMMARY]);
  const { runSource } = createRequire(import.meta.url)("../dist/library.cjs");
  const { scenarios } = await runSource(SOURCE, { file: join(folder, "m.ruin"), jobs: 1 });
  expect(scenarios[0].data).toEqual([SUMMARY]);
});
