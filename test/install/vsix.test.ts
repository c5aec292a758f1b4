// test/e2e installs the same file in VS Code. Here it must be complete, and run with no checkout near it.
import { on } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Worker } from "node:worker_threads";
import { unzipSync } from "fflate";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { ROOT } from "../../scripts/commands.js";
import { expectCleanContents, expectRightRow, newProject } from "./support";

const project = newProject();
const extension = join(project, "extension");

beforeAll(() => {
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(ROOT, "ruin.vsix"))))) {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), bytes);
  }
});

test("it holds the product and its licences", () => expectCleanContents(extension));

test("it holds every file that its manifest names", () => {
  const { main, icon, contributes } = JSON.parse(readFileSync(join(extension, "package.json"), "utf8"));
  const named = [
    main,
    icon,
    ...contributes.languages.map(({ configuration }) => configuration),
    ...contributes.grammars.map(({ path }) => path),
    ...contributes.walkthroughs.flatMap(({ steps }) => steps.map(({ media }) => media.markdown)),
  ];
  expect(named.filter((path) => !existsSync(join(extension, path)))).toEqual([]);
  // VS Code requires the folder's `main`, which `exports` must not turn into the library.
  expect(createRequire(import.meta.url).resolve(extension)).toBe(join(extension, "dist", "extension.cjs"));
});

test("its engine solves a model, and exports the results", async () => {
  const engine = new Worker(join(extension, "dist", "engine.cjs"));
  onTestFinished(async () => void (await engine.terminate()));
  async function send(message, isReply) {
    engine.postMessage(message);
    for await (const [reply] of on(engine, "message")) if (isReply(reply)) return reply;
  }
  let record;
  engine.on("message", (news) => (record = news.record ?? record));
  const exported = async (format) => {
    const input = { record, format, version: "0" };
    return (await send({ type: "ask", query: 1, name: "export", input }, ({ query }) => query)).answer;
  };

  const request = { file: join(project, "my model.ruin"), texts: new Map(), cursorLine: 3 };
  const { view } = await send(
    { type: "run", run: 1, request },
    ({ view }) => view && view.state !== "running",
  );
  expect(view.state).toBe("finished");
  expectRightRow(JSON.parse(await exported("json")).scenarios[0].rows[0]);
  expect(await exported("html")).toContain("0.108268");
});
