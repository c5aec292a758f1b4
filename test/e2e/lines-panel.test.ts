import { afterAll, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

const FILE = "lines.ruin";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start(FILE);
  await code.page.setViewportSize({ width: 1840, height: 1200 });
  await code.clickRunLens(FILE);
  await code.results("Next year");
});
afterAll(() => code?.close());

test("a company gets a table of its lines and the charts of its total, and they follow an edit", async () => {
  const cells = (name: string) =>
    code.panel.locator(".company tr", { hasText: name }).locator("td").allInnerTexts();
  expect(await code.panel.locator(".answer .lead").innerText()).toContain("checked only then");
  expect((await cells("Motor")).slice(0, 2)).toEqual(["16,200", "15,000"]);
  // A separate computation by the discrete Fourier transform gives 21,325.7, and a value at risk of 42,773.3.
  expect((await cells("Storm"))[3]).toMatch(/^21,32[56]/);
  expect(await code.panel.locator('[data-chart="total-1"] figcaption').innerText()).toMatch(
    /at 99\.5%: 42,[78]\d\d/,
  );
  expect(await code.panel.locator(".saving").innerText()).toMatch(/^Diversification saves [\d,]+/);
  for (const theme of ["dark", "light"] as const) {
    await code.setTheme(theme);
    await expect.poll(() => code.curvePixels("total-above-1")).toBeGreaterThan(200);
    await expect
      .poll(() => code.curvePixels("total-1", 2), { message: "the mark of the funds" })
      .toBeGreaterThan(100);
    await code.screenshot(`company-${theme}`);
  }

  const bars = code.panel.locator('[data-chart="total-1"]');
  await bars.locator(".plot canvas").press("Home");
  expect(await bars.locator(".spoken").textContent()).toMatch(
    /^A total over [\d,]+, up to [\d,]+\. Chance of each range/,
  );

  await code.open(FILE, 4);
  await code.replaceLine("premium  = loading(10%)");
  await expect.poll(async () => (await cells("Motor"))[0]).toBe("16,500");
});
