import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Uri, window } from "vscode";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { BASE, folderWith } from "../../language/test/support";
import { Engine } from "../src/engine/engine";
import { Exports } from "../src/exports";
import { Session } from "../src/session";

vi.mock("vscode", () => {
  const uri = (fsPath: string) => ({ fsPath, scheme: "file", toString: () => fsPath });
  return {
    Uri: { file: uri, parse: uri },
    // As in a window whose last folder has been removed.
    workspace: { workspaceFolders: [], textDocuments: [], isTrusted: true },
    window: { showSaveDialog: vi.fn(), setStatusBarMessage: vi.fn() },
  };
});
vi.mock("../src/settings", () => ({ runsLive: () => true, findsRanges: () => true, threadCount: () => 1 }));
vi.mock("../src/run-indicator", () => ({
  RunIndicator: class {
    show() {}
    holdBack() {}
    dispose() {}
  },
}));

const CLAIMS = "amount\n1\n2\n";
const MODEL = `${BASE}let u = 2
  scenario Claims for Base { horizon = infinity capital = u report adjustment_coefficient, lundberg_bound }
  scenario Wrong for Base { horizon = -1 claims = empirical(data: data("claims.csv")) }`;

const engine = new Engine(fileURLToPath(new URL("../../../dist/engine.cjs", import.meta.url)));
afterAll(() => engine.dispose());

/** A session that has run the sound scenario to its end. */
async function finishedSession() {
  const folder = folderWith({ "m.ruin": MODEL, "claims.csv": CLAIMS });
  const panel = { open() {}, show: vi.fn() };
  const changes = { now: 0, onChange() {}, watch() {}, since: () => false };
  const session = new Session({
    engine,
    panel,
    changes,
    lenses: { record() {} },
    memento: { update() {} },
  } as never);
  onTestFinished(() => session.dispose());
  const start = () => session.start(Uri.file(join(folder, "m.ruin")), "Claims", 1);
  await start();
  const exportTo = (name: string) => {
    vi.mocked(window.showSaveDialog).mockResolvedValue(Uri.file(join(folder, name)));
    return new Exports(session, engine, panel as never, "1").save("csv");
  };
  return { folder, session, start, exportTo, shown: () => panel.show.mock.lastCall! };
}

test("a scenario runs beside a wrong one, and no export replaces the data of either", async () => {
  const { folder, exportTo, shown } = await finishedSession();
  expect(shown()[0]).toMatchObject({ state: "finished", problems: [] });
  await expect(exportTo("claims.csv")).rejects.toThrow("would overwrite claims.csv");
  expect(readFileSync(join(folder, "claims.csv"), "utf8")).toBe(CLAIMS);
  const [{ defaultUri }] = vi.mocked(window.showSaveDialog).mock.lastCall as [{ defaultUri: Uri }];
  expect(defaultUri.fsPath).toBe(join(folder, "claims-results.csv"));
});

test("a cancelled run leaves the complete results, which can still be exported", async () => {
  const { folder, session, start, exportTo, shown } = await finishedSession();
  const [{ answers }] = shown();
  const again = start();
  session.cancel();
  await again;
  expect(shown()).toMatchObject([
    { answers, message: expect.stringContaining("cancelled") },
    { canExport: true },
  ]);
  // As when a cancellation goes unheard, and the thread is ended.
  engine.dispose();
  await exportTo("out.csv");
  const bound = /lundberg_bound,,([^,]*)/.exec(readFileSync(join(folder, "out.csv"), "utf8"))![1];
  expect(Number(bound)).toBeCloseTo(Math.exp(-0.5 * 2), 10);
});

test("after a change they stay as out of date, and cannot be exported", async () => {
  const { session, exportTo, shown } = await finishedSession();
  const [{ answers }] = shown();
  session.slide("file: u", 4);
  const again = session.runAgain();
  session.cancel();
  await again;
  expect(shown()).toMatchObject([
    { answers },
    { stale: "Out of date: the run was cancelled.", offersRun: true },
  ]);
  await expect(exportTo("out.csv")).rejects.toThrow("finished, current");
});
