import { afterAll, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

// The tests write one model together, from an empty file.
const FILE = "empty.ruin";

let code: Workbench;
beforeAll(async () => {
  // An empty file shows no sign that the language server has started, and the lens of another does.
  code = await Workbench.start("pareto.ruin");
  await code.editor("pareto.ruin").locator(".codelens-decoration a").first().waitFor();
  await code.open(FILE);
});
afterAll(() => code?.close());

const shown = async () =>
  (await code.editor(FILE).locator(".view-lines").first().innerText()).replace(/\s+/g, " ");
const suggestion = (label: string) =>
  code.page.locator(".suggest-widget.visible .monaco-list-row", { hasText: label }).first();

async function press(...keys: string[]) {
  for (const key of keys) await code.page.keyboard.press(key);
}

/** Puts the cursor in the first word of a setting's value. */
async function goToValue(line: number) {
  await code.open(FILE, line);
  await press("End", "Home", ...Array.from("claims   = p", () => "ArrowRight"));
}

test("one suggestion writes a model and its scenario, with hints", async () => {
  await code.page.keyboard.type("mo");
  await suggestion("model").waitFor();
  await press("Enter");
  await expect.poll(shown).toContain("for Insurer");
  await code.page.keyboard.type("Motor");
  await press("Tab", "Tab", "Tab", "Tab");
  await code.page.keyboard.type("paret");
  await suggestion("pareto").waitFor();
  await press("Enter");
  await expect.poll(() => code.page.locator(".parameter-hints-widget").innerText()).toContain("tail index");
  await code.page.keyboard.type("3");
  await expect.poll(shown).toMatch(/rate 1\.65.*pareto\(shape: 3, scale: 3\).*mean 1\.5/);
  expect(await shown()).toContain("for Motor");
  await code.screenshot("writing-signature");
  await press("Escape", "Escape");
});

test("hover gives the numbers of this distribution, and the other Pareto", async () => {
  await goToValue(5);
  await code.command("Show or Focus Hover");
  const hover = code.page.locator(".monaco-hover:visible");
  await expect.poll(() => hover.innerText()).toMatch(/Mean: 1\.5 · Variance: 6\.75.*pareto1/s);
  await code.screenshot("writing-hover");
  await press("Escape");
});

test("a quick fix restores net profit", async () => {
  await code.open(FILE, 3);
  await code.replaceLine("premium  = rate(1)");
  const warning = code.editor(FILE).locator(".squiggly-warning");
  await warning.waitFor();
  await goToValue(3);
  await press("ControlOrMeta+.");
  await code.page.locator(".action-widget .monaco-list-row", { hasText: "rate(1.65)" }).waitFor();
  await code.screenshot("writing-fix");
  await press("Enter");
  await warning.waitFor({ state: "detached" });
  await expect.poll(shown).toMatch(/rate\(1\.65\).*loading 10%/);
});

test("typing over a completed loading keeps its sign, and a quick fix restores one that is lost", async () => {
  await code.open(FILE, 3);
  await code.replaceLine("premium  = ");
  await code.page.keyboard.type("load");
  await suggestion("loading").click();
  await expect.poll(shown).toContain("loading(10%)");
  await code.page.keyboard.type("20");
  await expect.poll(shown).toMatch(/loading\(20%\).*rate 1\.8/);

  await press("Delete", "Escape", "Escape");
  const warning = code.editor(FILE).locator(".squiggly-warning");
  await warning.waitFor();
  await code.command("Go to Next Problem (Error, Warning, Info)");
  await expect
    .poll(() => code.editor(FILE).locator(".marker-widget").innerText())
    .toContain("A loading of 20 is 2000%");
  await press("ControlOrMeta+.");
  await code.page.locator(".action-widget .monaco-list-row", { hasText: "Change to '20%'" }).waitFor();
  await code.screenshot("writing-slip");
  await press("Enter");
  await warning.waitFor({ state: "detached" });
  await expect.poll(shown).toMatch(/loading\(20%\).*rate 1\.8/);
});

test("a data file is offered between the quotes", async () => {
  await code.open(FILE, 5);
  await code.replaceLine("claims   = empirical(data");
  await code.page.keyboard.type('("');
  await suggestion("losses.csv").click();
  await expect.poll(shown).toContain('data("losses.csv")');
});
