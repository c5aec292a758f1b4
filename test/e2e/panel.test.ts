import { afterAll, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

const FILE = "storms.ruin";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start(FILE);
  // Room for two charts side by side, as in the picture of the README.
  await code.page.setViewportSize({ width: 1840, height: 1060 });
  await code.clickRunLens(FILE);
  await code.results("Five years");
});
afterAll(() => code?.close());

test("dependent claims get a sentence, their independent twin and four charts", async () => {
  expect(await code.panel.locator(".answer").innerText()).toMatch(
    /^The probability of ruin by time 5 is\s+0\.06859\d* ± .*about 1 in 15\..*With independent claims: 0\.0\d+/s,
  );
  for (const chart of ["time", "capital", "independent"]) {
    await expect.poll(() => code.curvePixels(chart)).toBeGreaterThan(200);
  }
  await expect.poll(() => code.curvePixels("paths-1", 2)).toBeGreaterThan(20);
  for (const theme of ["dark", "light"] as const) {
    await code.setTheme(theme);
    await expect.poll(() => code.curvePixels("capital")).toBeGreaterThan(200);
    await code.screenshot(`panel-${theme}`);
  }
});

test("the keyboard switches the scale and reads the points, and a new run keeps the scale", async () => {
  const chart = code.panel.locator('[data-chart="capital"]');
  await chart.locator("button.log").press("Enter");
  await chart.locator(".plot canvas").press("End");
  expect(await chart.locator(".spoken").textContent()).toMatch(/^Capital 10\. Motor: 0\.0\d+ ± /);

  await code.open(FILE, 10);
  await code.replaceLine("capital    = 7");
  await code.page.keyboard.press("ControlOrMeta+Enter");
  await expect
    .poll(async () => {
      await chart.locator(".plot canvas").press("End");
      return chart.locator(".spoken").textContent();
    })
    .toMatch(/^Capital 14\./);
  expect(await chart.locator("button.log").getAttribute("aria-pressed")).toBe("true");
});

test("a book of 20,000 claims gets its answers and every chart", async () => {
  await code.open("large-book.ruin");
  await code.clickRunLens("large-book.ruin");
  await code.results("Next year");
  expect(await code.panel.locator("body").innerText()).toMatch(/0\.0026367\d* ± /);
  for (const chart of ["time", "capital"])
    await expect.poll(() => code.curvePixels(chart)).toBeGreaterThan(200);
  await expect
    .poll(() => code.panel.locator('[data-chart="paths-1"]').innerText())
    .toMatch(/\d+ simulated paths/);
  await code.screenshot("large-book");
});
