import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start("book.ruin");
});
afterEach(async ({ task }) => {
  if (task.result?.state === "fail") await code.screenshot(`failed ${task.name}`);
});
afterAll(() => code?.close());

/** Ten years of a Pareto tail from 1,000, by its quantiles in a scrambled order. */
function writeClaims(name: string, headers: string[]) {
  const count = 500;
  const rows = Array.from({ length: count }, (_, at) => {
    const loss = 1000 * ((((at * 137) % count) + 0.5) / count) ** (-1 / 1.8);
    const day = new Date(Date.UTC(2011, 0, 3 + Math.floor(7.3 * at))).toLocaleDateString("en-GB", {
      timeZone: "UTC",
    });
    return [70_001 + at, day, ...headers.map((_, column) => (loss * (column + 1)).toFixed(2))].join(",");
  });
  writeFileSync(join(code.folder, name), [`Claim no,Loss date,${headers}`, ...rows].join("\n"));
}

const textOf = (name: string) => readFileSync(join(code.folder, name), "utf8");

test("a right-click on a claims file leads to a capital", async () => {
  writeClaims("a-ledger.csv", ["Paid"]);
  await code.rightClick("a-ledger.csv");
  const item = code.page.getByRole("menuitem", { name: "New Model from Claims File…" });
  await item.hover();
  await code.screenshot("claims-file-menu");
  await code.page.keyboard.press("Enter");
  await code.results("Required capital");
  expect(await code.panel.locator("main").innerText()).toMatch(
    /required capital.*90% range from the data: [\d,]+ to [\d,]+/s,
  );
  expect(textOf("a-ledger.ruin")).toMatch(/let threshold = 1000\n.*10 years/s);
  await code.screenshot("claims-file-model");
});

test("the palette asks for the file and then the column, and no model is replaced", async () => {
  const first = textOf("a-ledger.ruin");
  writeClaims("a-ledger.tsv", ["Paid", "Incurred"]);
  await code.command("Ruin: New Model from Claims File");
  await code.page.locator(".quick-input-list .monaco-list-row", { hasText: "a-ledger.tsv" }).click();
  const rows = code.page.locator(".quick-input-list .monaco-list-row");
  await expect.poll(() => rows.first().innerText()).toContain("Incurred");
  await code.screenshot("claims-file-question");
  await rows.first().click();
  await code.panel.locator('main[data-state="finished"]', { hasText: "a-ledger-2.ruin" }).waitFor();
  expect(textOf("a-ledger-2.ruin")).toContain('column: "Incurred"');
  expect(textOf("a-ledger.ruin")).toBe(first);
});
