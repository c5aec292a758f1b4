import { afterAll, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

const FILE = "claims-file.ruin";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start(FILE);
});
afterAll(() => code?.close());

test("the panel draws each fitted tail against the data", async () => {
  await code.clickRunLens(FILE, 1);
  await code.results("Which family");
  const chart = code.panel.locator('[data-chart="tail-1"]');
  expect(await chart.locator("figcaption").innerText()).toMatch(/^2,167 values of at least 1.*gpd\(.*AIC/);
  expect(await code.panel.locator("main").innerText()).toContain("leaves out the uncertainty of the fit");
  for (const theme of ["dark", "light"] as const) {
    await code.setTheme(theme);
    await chart.scrollIntoViewIfNeeded();
    for (const series of [1, 2, 3]) {
      await expect.poll(() => code.curvePixels("tail-1", series)).toBeGreaterThan(50);
    }
    await code.screenshot(`fit-${theme}`);
  }
});

test("the panel says what was read from the claims file", async () => {
  const read = code.panel.locator(".data-read");
  expect(await read.innerText()).toMatch(
    /Read 2,167 values from column Loss of data\/fire-losses\.csv: sum [\d,.]+, largest [\d,.]+\./,
  );
  await read.scrollIntoViewIfNeeded();
  await code.screenshot("data-read");
});

test("hover on a fit shows its parameters, log-likelihood and AIC", async () => {
  await code.open(FILE, 16);
  await code.page.keyboard.press("Home");
  for (let column = 0; column < "claims = f".length; column++) await code.page.keyboard.press("ArrowRight");
  await code.command("Show or Focus Hover");
  const hover = code.page.locator(".monaco-hover:visible");
  await expect.poll(() => hover.innerText()).toMatch(/gpd\(shape: 0\.\d+.*Log-likelihood -\d+.*AIC \d+/s);
  await code.screenshot("fit-hover");
});
