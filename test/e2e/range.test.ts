import { afterAll, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

const FILE = "range.ruin";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start(FILE);
});
afterAll(() => code?.close());

test("an answer from a claims file gets its range unasked, which follows a slider", async () => {
  await code.clickRunLens(FILE);
  await code.results("Capital");
  const figures = async () => {
    const text = await code.panel.locator(".answer .figure").innerText();
    const [, ...found] = /(\S+) ± \S+ \(90% range from the data: (\S+) to (\S+)\)/.exec(text) ?? [];
    return found.map((figure) => Number(figure.replaceAll(",", "")));
  };
  const [value, low, high] = await figures();
  expect(low).toBeLessThan(value);
  expect(high).toBeGreaterThan(value);
  expect(await code.panel.locator(".answer").innerText()).toContain("likely too narrow");
  await code.screenshot("range");

  await code.panel.getByRole("slider", { name: "margin" }).press("End");
  await expect.poll(async () => (await figures())[2], { timeout: 60_000 }).toBeLessThan(high);
});
