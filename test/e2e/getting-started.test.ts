import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { Workbench } from "./workbench";

let code: Workbench;
beforeAll(async () => {
  code = await Workbench.start("solvency.ruin");
});
afterEach(async ({ task }) => {
  if (task.result?.state === "fail") await code.screenshot(`failed ${task.name}`);
});
afterAll(() => code?.close());

test("scenarios with expect are tests, and a failure stands at its line", async () => {
  const editor = code.editor("solvency.ruin");
  await expect.poll(() => editor.locator(".testing-run-glyph").count()).toBe(2);
  await code.command("Test: Run Tests in Current File");
  await editor.locator(".codicon-testing-passed-icon").waitFor();
  await editor.locator(".testing-run-glyph.codicon-testing-failed-icon").waitFor();
  await code.command("Testing: Focus on Test Explorer View");
  await code.page.locator(".test-explorer .monaco-list-row", { hasText: "solvency.ruin" }).waitFor();
  await code.page.locator(".test-explorer .monaco-list-row", { hasText: "dickson-tables.ruin" }).waitFor();

  const failure = editor.getByText(/Expected\sruin\s<\s2%/).first();
  const line = editor.locator(".view-line", { hasText: /expect\sruin\s<\s2%/ });
  await failure.waitFor();
  await code.screenshot("tests");
  const [message, expectation] = [(await failure.boundingBox())!, (await line.boundingBox())!];
  expect(Math.abs(message.y - expectation.y)).toBeLessThan(expectation.height / 2);
  await code.hideSideBar();
});

test("the walkthrough leads from a template to its answer", async () => {
  await code.command("View: Close All Editors");
  await code.command("Ruin: Get Started");
  const step = (title: string) => code.page.locator(".getting-started-step", { hasText: title });
  await step("Write a model").getByRole("button", { name: "New Model" }).waitFor();
  await code.panel.getByText("Use any units").waitFor();
  await code.screenshot("walkthrough");
  await step("Write a model").getByRole("button", { name: "New Model" }).click();
  await code.choose("Dependent", "Dependent claims");
  await code.focused("Untitled-1");
  await step("Run a scenario").click();
  await step("Run a scenario").getByRole("button", { name: "Run Scenario" }).click();
  await code
    .editor("Untitled-1")
    .locator(".codelens-decoration", { hasText: /ruin = 0\.\d+ ±/ })
    .waitFor();
  await code.screenshot("walkthrough-run");
});
