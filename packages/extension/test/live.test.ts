import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { advance } from "../src/display";
import { Pacer } from "../src/pacer";
import { writeExport } from "../src/write-export";

test("moves wait for a young run, become one, and replace an old run", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const launch = vi.fn(() => pacer.started());
  const pacer: Pacer = new Pacer(launch, 300);
  for (let move = 0; move < 5; move++) pacer.request();
  expect(launch).toHaveBeenCalledTimes(1);
  pacer.ended();
  expect(launch).toHaveBeenCalledTimes(2);
  pacer.request();
  vi.advanceTimersByTime(300);
  expect(launch).toHaveBeenCalledTimes(3);
  pacer.ended();
  vi.advanceTimersByTime(1000);
  expect(launch).toHaveBeenCalledTimes(3);
});

test("old rows stay, known as old, until they are replaced", () => {
  const view = (state, more = {}) => ({ title: "S", subtitle: "", state, ...more });
  const old = advance(
    undefined,
    view("finished", { answers: ["old"], independent: [{ value: "0.1" }] }),
    1,
    "x = 1",
  );
  for (const state of ["running", "failed", "cancelled"]) {
    expect(advance(old, view(state), 2, "x = 2")).toMatchObject({
      run: 1,
      drawn: "x = 1",
      view: { answers: ["old"], state },
    });
  }
  const partly = advance(old, view("running", { answers: ["new"] }), 2, "x = 2");
  expect(partly).toMatchObject({ run: 2, view: { answers: ["new"], independent: [{ value: "…" }] } });
  expect(
    advance(partly, view("finished", { answers: ["new"] }), 2, "x = 2").view.independent,
  ).toBeUndefined();
});

test("an export replaces a file whole, and never a model or a folder", async () => {
  const folder = mkdtempSync(join(tmpdir(), "ruin-export-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const text of ["a longer text", "short"]) await writeExport(join(folder, "a.csv"), text, []);
  expect(readFileSync(join(folder, "a.csv"), "utf8")).toBe("short");
  await expect(writeExport(join(folder, "a.RUIN"), "", [])).rejects.toThrow("model");
  await expect(writeExport(folder, "", [])).rejects.toThrow("ordinary file");
  await expect(writeExport(join(folder, "missing", "a.csv"), "", [])).rejects.toThrow("could not be written");
  expect(readdirSync(folder)).toEqual(["a.csv"]);
});
