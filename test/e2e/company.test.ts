import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

const FILE = "mutual.ruin";
const BOOKS = `model Cars {
  premium  = loading(10%)
  arrivals = negative_binomial(mean: 400, sd: 40)
  claims   = gamma(mean: 2, sd: 3)
}

model Hail {
  let spread = 2
  premium  = loading(40%)
  arrivals = negative_binomial(mean: 2, sd: spread)
  claims   = exponential(mean: 50)
}
`;
const COMPANY = `import "books.ruin"

model Mutual {
  capital = 500
  lines = [Cars]
}

scenario "One year" for Mutual {
  horizon = 1
  let spread = 3
}
`;

let code: Workbench;
const read = (name: string) => readFileSync(join(code.folder, name), "utf8");
const shown = async () =>
  (await code.editor(FILE).locator(".view-lines").first().innerText()).replace(/\s+/g, " ");

async function press(...keys: string[]) {
  for (const key of keys) await code.page.keyboard.press(key);
}

/** Puts the cursor before the bracket that closes the lines. */
async function goToLastLine() {
  await code.open(FILE, 5);
  await press("End", "ArrowLeft");
}

beforeAll(async () => {
  code = await Workbench.start("first-model.ruin");
  writeFileSync(join(code.folder, "books.ruin"), BOOKS);
  writeFileSync(join(code.folder, FILE), COMPANY);
  await code.open(FILE);
  await code.editor(FILE).locator(".codelens-decoration a").first().waitFor();
});
afterAll(() => code?.close());

test("completion offers the one model that can still be a line, and the hint adds it in", async () => {
  await goToLastLine();
  await code.page.keyboard.type(", ");
  const suggestions = code.page.locator(".suggest-widget.visible .monaco-list-row");
  await expect.poll(() => suggestions.allInnerTexts()).toEqual([expect.stringContaining("Hail")]);
  await code.screenshot("company-completion");
  await press("Enter");
  await expect.poll(shown).toMatch(/\[Cars, Hail\].*expected claims 900, premium 1020/);
});

test("a fault that the scenario causes in an imported line names that line", async () => {
  await code.open(FILE, 10);
  // One key, so that no half-typed line has an error of its own.
  await press("End", "Shift+ArrowLeft", "1");
  await code.editor(FILE).locator(".squiggly-error").first().waitFor({ state: "attached" });
  await press("F8");
  await expect
    .poll(() => code.editor(FILE).locator(".marker-widget").innerText())
    .toMatch(/In\sthe\sline\s.?Hail.*variance/s);
  await code.screenshot("company-diagnostic");
  await press("Escape");
});

test("renaming a line renames its model in the other file", async () => {
  await goToLastLine();
  await press("ArrowLeft", "F2");
  await code.page.locator(".rename-box input:visible").fill("Weather");
  await press("Enter");
  await expect.poll(shown).toContain("[Cars, Weather]");
  // VS Code saves the files of a refactoring that touches several.
  await expect.poll(() => read("books.ruin")).toBe(BOOKS.replace("Hail", "Weather"));
});
