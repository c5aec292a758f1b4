import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start("live.ruin");
});
afterEach(async ({ task }) => {
  if (task.result?.state === "fail") await code.screenshot(`failed ${task.name}`);
});
afterAll(() => code?.close());

const twoOrMore = (mean: number) => 1 - Math.exp(-mean) * (1 + mean);
const slider = (name: string) => code.panel.getByRole("slider", { name });
const answerLens = () => code.editor("live.ruin").locator(".codelens-decoration", { hasText: "ruin =" });
const lines = async (file: string) =>
  (await code.editor(file).locator(".view-lines").innerText()).replace(/\s+/g, " ");

async function expectCurrent(frequency: number, years: number, ruin = twoOrMore(frequency * years)) {
  const drawn = `[data-drawn="years = ${years}, frequency = ${frequency}"]`;
  await code.panel.locator(`body${drawn} [data-chart="time"]${drawn}`).waitFor();
  await expect
    .poll(async () => Number(await code.panel.locator(".answer .value").innerText()))
    .toBeCloseTo(ruin, 5);
  await code.panel.locator("body[data-drawn]:not([data-stale])").waitFor();
}

test("the answer appears in the lens", async () => {
  await code.clickRunLens("live.ruin");
  await expectCurrent(1, 1);
  await expect.poll(() => answerLens().innerText()).toContain("ruin = 0.26424");
});

test("a slider follows the keyboard and a drag, and leaves the lens to the file", async () => {
  await slider("years").press("ArrowRight");
  await expectCurrent(1, 2);
  const { x, y, width, height } = (await slider("frequency").boundingBox())!;
  await code.page.mouse.move(x + width / 3, y + height / 2);
  await code.page.mouse.down();
  await code.page.mouse.move(x + width - 1, y + height / 2, { steps: 20 });
  await code.page.mouse.up();
  await expectCurrent(3, 2);
  expect(await answerLens().innerText()).toContain("ruin = 0.26424");
  for (const theme of ["dark", "light"] as const) {
    await code.setTheme(theme);
    await code.screenshot(`sliders-${theme}`);
  }
  await code.panel.getByRole("button", { name: "Reset years" }).click();
  await expectCurrent(3, 1);
});

test("a value is written where its let stands, and undone", async () => {
  await code.panel.getByRole("button", { name: "Write frequency" }).click();
  await expect.poll(() => lines("rates.ruin")).toContain("let frequency = 3.0");
  await code.panel.getByRole("button", { name: "Write frequency", disabled: true }).waitFor();
  await expectCurrent(3, 1);
  await code.open("rates.ruin");
  await code.page.keyboard.press("ControlOrMeta+Z");
  await expect.poll(() => lines("rates.ruin")).toContain("let frequency = 1.0");
  await expectCurrent(1, 1);
});

test("an invalid text leaves the results marked, and a sound edit runs again", async () => {
  await code.open("live.ruin", 3);
  await answerLens().waitFor();
  await code.replaceLine("let years = -1");
  await code.results("Two claims", "failed");
  expect(await code.panel.locator("body[data-stale] .live-status").innerText()).toContain("Out of date");
  expect(await code.panel.locator(".answer .value").innerText()).toContain("0.26424");
  expect(await code.panel.getByRole("button", { name: "Export CSV" }).isDisabled()).toBe(true);
  await answerLens().waitFor({ state: "detached" });
  await code.screenshot("stale");
  await code.replaceLine("let years = 2");
  await expectCurrent(1, 2);
  await expect.poll(() => answerLens().innerText()).toContain("ruin = 0.59399");
  await code.page.keyboard.press("ControlOrMeta+S");
});

test("a change to the data runs again", async () => {
  writeFileSync(join(code.folder, "live.csv"), "Loss\n5\n6\n");
  await expectCurrent(1, 2, 1 - Math.exp(-2));
  writeFileSync(join(code.folder, "live.csv"), "Loss\n2.5\n3.5\n");
  await expectCurrent(1, 2);
});

test("every export holds what the panel shows", async () => {
  const field = code.panel.getByRole("spinbutton", { name: "frequency" });
  await field.fill("0.25");
  await field.press("Enter");
  await expectCurrent(0.25, 2);
  const saved = async (name: string) => {
    const box = code.page.locator(".quick-input-box input");
    await expect.poll(() => box.inputValue()).toContain(`.${name.split(".")[1]}`);
    await box.fill(join(code.folder, name));
    await box.press("Enter");
    await code.page.locator(".statusbar-item", { hasText: `Exported ${name}` }).waitFor();
    return readFileSync(join(code.folder, name), "latin1");
  };
  await code.panel.getByRole("button", { name: "Export CSV" }).click();
  const [headings, row] = (await saved("out.csv")).split("\n").map((line) => line.split(","));
  expect(Number(row[headings.indexOf("value")])).toBeCloseTo(twoOrMore(0.5), 9);
  await code.open("live.ruin");
  await code.command("Ruin: Export JSON");
  expect(JSON.parse(await saved("out.json")).scenarios[0].rows[0].value).toBeCloseTo(twoOrMore(0.5), 9);
  await code.panel.getByRole("button", { name: "Export Report" }).click();
  const report = await saved("out.html");
  expect(report).toContain("let frequency = 0.25");
  expect(Number(/"answers":\[.*?"value":"([^"]+)"/.exec(report)![1])).toBeCloseTo(twoOrMore(0.5), 5);
  await code.panel.locator(".dock .export-png").click();
  await code.page.getByPlaceholder("Chart to export").waitFor();
  await code.choose("time", "time");
  expect((await saved("out.png")).slice(1, 4)).toBe("PNG");
});

test("the panel and its sliders survive being hidden, and a reload", async () => {
  await code.focusPanel();
  await code.command("File: New Untitled Text File");
  await code.focused("Untitled-1");
  await code.focusPanel();
  await expectCurrent(0.25, 2);

  await code.open("live.ruin");
  await code.reload();
  await expectCurrent(0.25, 2);
  await slider("years").press("ArrowRight");
  await expectCurrent(0.25, 3);
});

test("an edit cancels a long run, and Cancel stops the one after it", async () => {
  await code.open("slow.ruin", 2);
  await code.clickRunLens("slow.ruin");
  const first = code.panel.locator("body:not([data-stale]) tbody td.value").first();
  const before = Number(await first.innerText());
  await code.open("slow.ruin", 2);
  await code.replaceLine("capital  = 4");
  await expect.poll(async () => Number(await first.innerText())).toBeGreaterThan(before);
  await code.results("Endless", "running");
  // The palette lists the commands that are enabled when it opens.
  await code.page.locator('.editor-actions [aria-label^="Cancel Run"]').waitFor();
  await code.command("Ruin: Cancel Run");
  await code.results("Endless", "cancelled");
});

test("without live runs, an edit only marks the results", async () => {
  mkdirSync(join(code.folder, ".vscode"));
  writeFileSync(
    join(code.folder, ".vscode", "settings.json"),
    JSON.stringify({ "ruin.liveRuns": false, "ruin.threads": 1, "editor.lineNumbers": "off" }),
  );
  await code.open("live.ruin", 3);
  // The line numbers go when the settings have arrived.
  await code
    .editor("live.ruin")
    .locator(".line-numbers", { hasText: "3" })
    .first()
    .waitFor({ state: "detached" });
  await code.clickRunLens("live.ruin");
  await expectCurrent(1, 2);
  await code.open("live.ruin", 3);
  await code.replaceLine("let years = 4");
  await code.panel.locator(".live-status", { hasText: "the model has changed" }).waitFor();
  await code.panel.getByRole("button", { name: "Run again" }).click();
  await expectCurrent(1, 4);
});
