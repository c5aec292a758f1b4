import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start("pareto.ruin");
});
afterEach(async ({ task }) => {
  if (task.result?.state === "fail") await code.screenshot(`failed ${task.name}`);
});
afterAll(() => code?.close());

async function shownAnswer() {
  const value = Number(await code.panel.locator(".answer .value").innerText());
  const error = Number((await code.panel.locator(".answer .margin").innerText()).replace("±", ""));
  return { value, error };
}

test("the Run lens shows an answer whose printed error covers the truth", async () => {
  await code.clickRunLens("pareto.ruin");
  await code.results("Long Pareto");
  const { value, error } = await shownAnswer();
  expect(Math.abs(value - 0.830812822505)).toBeLessThanOrEqual(error);
  expect(error).toBeLessThanOrEqual(2e-6);
  expect(await code.panel.locator(".answer .detail").innerText()).toContain("transform");
  expect(await code.panel.locator(".expectation").innerText()).toContain("Passed");
});

test.each(["dark", "light"] as const)("both charts are drawn in the %s theme", async (theme) => {
  await code.setTheme(theme);
  await expect.poll(() => code.curvePixels("time")).toBeGreaterThan(200);
  await expect.poll(() => code.curvePixels("capital")).toBeGreaterThan(200);
  await code.screenshot(`answer-${theme}`);
});

test("the panel refuses a script that is not its own", async () => {
  const refused = await code.panel.locator("body").evaluate((body) => {
    return new Promise((resolve) => {
      document.addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
      body.append(Object.assign(document.createElement("script"), { textContent: "document.title = 'ran'" }));
    });
  });
  expect(refused).toMatch(/^script-src/);
});

test("the title bar's button runs the unsaved text of an import", async () => {
  await code.open("book.ruin", 2);
  await code.replaceLine("capital  = 10");
  await code.open("pareto.ruin");
  await code.page.locator('.editor-actions [aria-label^="Run Scenario"]').click();
  await code.panel.locator(".expectation.failed").waitFor();
  expect((await shownAnswer()).value).toBeLessThan(0.6);
  expect(readFileSync(join(code.folder, "book.ruin"), "utf8")).toContain("capital  = 50");
});

test("the key binding runs the scenario at the cursor, and a sweep gets a table", async () => {
  await code.open("first-model.ruin", 25);
  await code.page.keyboard.press("ControlOrMeta+Enter");
  await code.results("More capital");
  const rows = await code.panel.locator("tbody tr").allInnerTexts();
  expect(rows.map((row) => row.split("\t").slice(0, 2).join(" "))).toEqual(
    ["Motor", "Quarterly"].flatMap((model) => [10, 20, 40].map((capital) => `${model} ${capital}`)),
  );
  await expect.poll(() => code.curvePixels("capital")).toBeGreaterThan(200);
  for (const theme of ["dark", "light"] as const) {
    await code.setTheme(theme);
    await code.screenshot(`sweep-${theme}`);
  }
});

test("cancelling keeps the finished row, and the next run works", async () => {
  await code.open("slow.ruin");
  await code.clickRunLens("slow.ruin");
  await code.results("Endless", "running");
  await code.panel.locator("tbody tr", { hasText: "closed_form" }).waitFor();
  await code.screenshot("running");
  await code.panel.locator("button.cancel").click();
  await code.results("Endless", "cancelled");
  expect(await code.panel.locator("tbody td.value").allInnerTexts()).toEqual([
    expect.stringMatching(/^0\.\d+$/),
    "no value",
  ]);

  await code.open("typing.ruin");
  await code.command("Ruin: Run Scenario");
  await code.results("Draft");
  expect(await code.panel.locator("h1").innerText()).toBe("<b>Draft</b>");
});

test("a changed data file refreshes the squiggle, and the next run", async () => {
  const squiggle = code.editor("losses.ruin").locator(".squiggly-error").first();
  await code.open("losses.ruin");
  await squiggle.waitFor({ state: "attached" });
  writeFileSync(join(code.folder, "losses.csv"), "Claim;Loss\r\nA;2,5\r\nB;3,5\r\n");
  await squiggle.waitFor({ state: "detached" });

  await code.clickRunLens("losses.ruin");
  await code.results("From a file");
  // The capital pays one claim of 3.5, or of 2.5, but never two.
  expect((await shownAnswer()).value).toBeCloseTo(1 - 2 * Math.exp(-1), 5);
});

test("a parameter out of range gets a squiggle, and Run points at it", async () => {
  await code.open("typing.ruin", 5);
  expect(await code.editor("typing.ruin").locator(".squiggly-error").count()).toBe(0);
  await code.replaceLine("claims   = exponential(mean: -1)");
  await code.editor("typing.ruin").locator(".squiggly-error").first().waitFor({ state: "attached" });

  await code.page.keyboard.press("ControlOrMeta+Enter");
  await code.results("typing.ruin", "failed");
  expect(await code.panel.locator(".answer, canvas").count()).toBe(0);
  await code.screenshot("invalid");
  await code.open("slow.ruin");
  await code.panel.locator(".problem.error .link").click();
  await code.focused("typing.ruin");
  await code.page.locator(".statusbar-item", { hasText: "Ln 5, Col 32" }).waitFor();
});

test("completion offers distributions for the claims, and no copula", async () => {
  await code.open("typing.ruin", 5);
  await code.replaceLine("claims   = ");
  await code.page.keyboard.type("g");
  await code.page.keyboard.press("Control+Space");
  const labels = code.page.locator(".suggest-widget.visible .monaco-list-row .label-name");
  await expect.poll(() => labels.allInnerTexts()).toContain("gamma");
  expect(await labels.allInnerTexts()).not.toContain("gumbel");
});

test("a model that was never saved runs, with its warning", async () => {
  await code.page.keyboard.press("Escape");
  await code.command("File: New Untitled Text File");
  await code.focused("Untitled-1");
  await code.command("Change Language Mode");
  await code.page.getByPlaceholder("Select Language Mode").waitFor();
  await code.choose("ruin", "Ruin");
  await code.focused("Untitled-1");
  await code.page.keyboard.insertText(
    "model M { capital = 0 premium = rate(0) arrivals = poisson(rate: 1) claims = constant(1) } scenario Unsaved for M { horizon = 1 }",
  );
  await code.clickRunLens("Untitled-1");
  await code.results("Unsaved");
  // With nothing to pay it from, the first claim ruins.
  expect((await shownAnswer()).value).toBeCloseTo(1 - Math.exp(-1), 9);
  expect(await code.panel.locator(".problem.warning").innerText()).toContain("break-even");
  await code.screenshot("warning");
});
