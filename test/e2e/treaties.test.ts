import { afterAll, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

const FILE = "treaties.ruin";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start(FILE);
  await code.page.setViewportSize({ width: 1840, height: 1300 });
  await code.clickRunLens(FILE);
  await code.results("Which tower");
});
afterAll(() => code?.close());

test("treaties that are compared get their trade and their tower, which follow an edit", async () => {
  expect(await code.panel.locator(".table tr.flagged").allInnerTexts()).toEqual([
    expect.stringMatching(/^Fire\t1\t.*loses money/),
  ]);
  const chances = (layer: string) =>
    code.panel.locator(".tower tr", { hasText: layer }).locator(".chance strong").allInnerTexts();
  // Claims over 8 come at the rate 4 exp(-4), so one does with a chance of 7.06%.
  expect((await chances("6 xs 8"))[0]).toBe("7.06%");
  expect((await chances("6 xs 2"))[1]).toBe("never");
  await code.panel.locator(".tower").scrollIntoViewIfNeeded();
  for (const theme of ["dark", "light"] as const) {
    await code.setTheme(theme);
    await expect.poll(() => code.curvePixels("trade")).toBeGreaterThan(100);
    await code.screenshot(`treaties-${theme}`);
  }

  await code.open(FILE, 6);
  await code.replaceLine("arrivals = poisson(rate: 8)");
  await expect.poll(async () => (await chances("6 xs 8"))[0]).toBe("13.6%");
});
