import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createMessageConnection } from "vscode-jsonrpc/node.js";
import { ROOT } from "../../scripts/commands.js";
import { EXAMPLES } from "../library-examples";
import {
  execute,
  expectCleanContents,
  expectLibrarySolves,
  expectProgramSolves,
  expectRightRow,
  install,
  newProject,
  node,
  npm,
  ruin,
} from "./support";

const project = newProject();
const installed = join(project, "node_modules", "ruin-lang");

beforeAll(async () => {
  await npm(ROOT, "pack", "--ignore-scripts", "--pack-destination", project);
  await install(project, `./${readdirSync(project).find((name) => name.endsWith(".tgz"))}`);
});

test("it holds the product and its licences, and brings no other package", async () => {
  await expectCleanContents(installed);
  expect(readdirSync(join(project, "node_modules")).filter((name) => name[0] !== ".")).toEqual(["ruin-lang"]);
});

test("the program solves a model", () => expectProgramSolves(project));

test("the library solves it, by import and by require", () => expectLibrarySolves(project));

test("the program writes a report", async () => {
  await ruin(project, "run", "my model.ruin", "--format", "html", "--output", "my report.html");
  const page = readFileSync(join(project, "my report.html"), "utf8");
  expect(page).toContain(readFileSync(join(installed, "dist", "report.js"), "utf8"));
  expect(/id="report">(.*?)<\/script>/.exec(page)![1]).toContain("0.108268");
});

describe("the oldest Node of `engines`", () => {
  const { engines } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const major = Number(engines.node.replace(">=", ""));
  const home = newProject();
  const oldest = join(home, "node_modules", "node", "bin", "node");
  const program = join(installed, "dist", "cli.cjs");
  beforeAll(() => install(home, `node@${major}.0.0`));

  test("runs the program, its charts and the library", async () => {
    expect(await execute(oldest, project, "--version")).toContain(`v${major}.0.0`);
    const json = await execute(oldest, project, program, "run", "my model.ruin", "--format", "json");
    expectRightRow(JSON.parse(json).scenarios[0].rows[0]);
    const example = join(installed, "examples", "tutorial.ruin");
    const report = await execute(oldest, project, program, "run", example, "--format", "html");
    const results = /id="report">(.*?)<\/script>/.exec(report)![1];
    expect(results).toContain('"yLabel":"Surplus"');
    expect(results).not.toMatch(/could not be drawn|is not a function/);
    await expectLibrarySolves(project, oldest);
  });

  test("is named to an older one", async () => {
    writeFileSync(
      join(home, "older.cjs"),
      `Object.defineProperty(process.versions, "node", { value: "${major - 1}.9.0" });`,
    );
    await expect(node(home, "--require", "./older.cjs", program, "--version")).rejects.toThrow(
      `Ruin needs Node ${major} or later, and this is Node ${major - 1}.9.0.`,
    );
  });
});

test("the language server follows an import", async () => {
  const server = spawn(process.execPath, [join(installed, "dist", "cli.cjs"), "lsp", "--stdio"], {
    cwd: project,
  });
  const editor = createMessageConnection(server.stdout, server.stdin);
  onTestFinished(async () => {
    editor.dispose();
    if (server.kill()) await once(server, "exit");
  });
  const published = new Promise((resolve) =>
    editor.onNotification("textDocument/publishDiagnostics", resolve),
  );
  editor.listen();
  await editor.sendRequest("initialize", { processId: process.pid, rootUri: null, capabilities: {} });
  await editor.sendNotification("initialized", {});
  const uri = pathToFileURL(join(project, "new model.ruin")).href;
  const text = 'import "my model.ruin"\nmodel N extends M { capital = -1 }';
  await editor.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "ruin", version: 1, text },
  });
  expect(await published).toMatchObject({ diagnostics: [{ code: "parameter-range" }] });
});

const MISUSES = `
import { runSource, solve, type Distribution, type RiskModel } from "ruin-lang";
// @ts-expect-error: it is not exported
import type { TimeExpression } from "ruin-lang";
declare const model: RiskModel;
export const inflating: RiskModel["claims"] = { kind: "exponential", mean: { op: "exp", operand: { op: "t" } } };
// @ts-expect-error: a wait cannot vary in time
export const waits: RiskModel["arrivals"] = { kind: "renewal", wait: { kind: "constant", x: { op: "t" } } };
// @ts-expect-error: one or the other
export const both: Distribution = { kind: "exponential", mean: 1, rate: 1 };
// @ts-expect-error: no such kind
export const misspelt: Distribution = { kind: "exponentiel", mean: 1 };
declare const question: import("ruin-lang").Question;
declare const row: import("ruin-lang").Row;
export const numbers: (number | undefined)[] = [question.model.capital, row.arguments?.["level"]];
export const line: string | undefined = row.arguments?.line;
solve({ model: { capital: 1, lines: [{ name: "A", ...model }] }, horizon: 2, ruinCheck: { kind: "every", step: 1 } });
// @ts-expect-error: a line needs a name
solve({ model: { lines: [model] }, horizon: 1 });
// @ts-expect-error: claims beside lines
solve({ model: { ...model, lines: [{ name: "A", ...model }] }, horizon: 1 });
// @ts-expect-error: no horizon
solve({ model });
// @ts-expect-error: it may be null
export const value: number = solve({ model, horizon: 1 }).value;
// @ts-expect-error: no such option
void runSource("", { threads: 2 });
`;

test("the types check the manual's examples in a strict project, and refuse mistakes", async () => {
  for (const { name, code } of EXAMPLES) writeFileSync(join(project, `${name}.mts`), code);
  writeFileSync(join(project, "misuses.cts"), MISUSES);
  writeFileSync(join(project, "console.d.ts"), "declare const console: { log(...items: unknown[]): void };");
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    skipLibCheck: false,
    module: "node16",
    target: "es2022",
    lib: ["es2022"],
    types: [],
  };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  await node(project, createRequire(import.meta.url).resolve("typescript/bin/tsc"));
  for (const { name, prints } of EXAMPLES) expect(await node(project, `${name}.mjs`)).toBe(prints);
});
