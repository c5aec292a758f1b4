import { afterAll, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

const FILE = "claims-file.ruin";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start(FILE);
});
afterAll(() => code?.close());

test("hover on a fit shows its parameters, log-likelihood and AIC", async () => {
  await code.open(FILE, 16);
  await code.page.keyboard.press("Home");
  for (let column = 0; column < "claims = f".length; column++) await code.page.keyboard.press("ArrowRight");
  await code.command("Show or Focus Hover");
  const hover = code.page.locator(".monaco-hover:visible");
  await expect.poll(() => hover.innerText()).toMatch(/gpd\(shape: 0\.\d+.*Log-likelihood -\d+.*AIC \d+/s);
  await code.screenshot("fit-hover");
  await code.page.keyboard.press("Escape");
  await code.open(FILE, 1);
});

test("the panel ranks the families beside their answers, and draws the evidence", async () => {
  await code.clickRunLens(FILE, 1);
  await code.results("Which family");
  expect(await code.panel.locator("main").innerText()).toContain("leaves out the uncertainty of the fit");
  const fit = code.panel.locator(".fit");
  expect(await fit.locator("summary").innerText()).toBe("The fit of the claims: Fitted, family = gpd");
  expect(await fit.locator(".verdict").innerText()).toMatch(/ruin runs from 0\.\d+ .* a different premium/);
  const [own, row] = [fit.locator("tr.own td"), code.panel.locator(".table td.value")].map(async (cells) =>
    Number(await cells.first().innerText()),
  );
  expect(await own).toBe(Number((await row).toPrecision(3)));

  const shown = fit.locator("tbody tr:visible");
  expect(await shown.count()).toBeLessThanOrEqual(6);
  await code.focusPanel();
  await fit.getByRole("region", { name: "Families" }).focus();
  await code.page.keyboard.press("Tab");
  await code.page.keyboard.press("Enter");
  await expect.poll(() => shown.count()).toBe(16);
  expect(await shown.last().innerText()).toMatch(/no fit.*only sizes under 1/s);
  await code.page.keyboard.press("Enter");

  const chart = fit.locator('[data-chart="tail-1"]');
  expect(await chart.locator("figcaption").innerText()).toBe("2,167 values of at least 1.");
  for (const theme of ["dark", "light"] as const) {
    await code.setTheme(theme);
    await chart.scrollIntoViewIfNeeded();
    for (const [id, series] of [
      ["tail-1", 1],
      ["tail-1", 2],
      ["tail-1", 3],
      ["qq-1", 1],
    ] as const) {
      await expect.poll(() => code.curvePixels(id, series)).toBeGreaterThan(30);
    }
    await code.screenshot(`fit-${theme}`);
  }
  expect(await fit.locator('[data-chart="excess-1"] figcaption').innerText()).toMatch(/^All 2,167 values/);
});

test("the panel says what was read from the claims file", async () => {
  const read = code.panel.locator(".data-read");
  expect(await read.innerText()).toMatch(
    /Read 2,167 values from column Loss of data\/fire-losses\.csv: sum [\d,.]+, largest [\d,.]+\./,
  );
  await read.scrollIntoViewIfNeeded();
  await code.screenshot("data-read");
});
