import { fork, spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { createMessageConnection, IPCMessageReader, IPCMessageWriter } from "vscode-jsonrpc/node.js";
import { BASE, folderWith, scenario } from "./support";

const bundleFolder = mkdtempSync(join(tmpdir(), "ruin-server-"));
const outfile = join(bundleFolder, "server.cjs");
const PATIENCE = { timeout: 60_000 };

beforeAll(async () => {
  const entry = fileURLToPath(new URL("../src/server.ts", import.meta.url));
  await build({ entryPoints: [entry], outfile, bundle: true, platform: "node" });
});
afterAll(() => rmSync(bundleFolder, { recursive: true }));

const MARKDOWN = ["markdown", "plaintext"];
const COMMANDS = ["ruin.runScenario", "editor.action.triggerSuggest", "editor.action.triggerParameterHints"];
const RICH = {
  textDocument: {
    completion: {
      completionItem: { snippetSupport: true, documentationFormat: MARKDOWN },
      completionItemKind: { valueSet: Array.from({ length: 25 }, (_, index) => index + 1) },
    },
    hover: { contentFormat: MARKDOWN },
    signatureHelp: {
      signatureInformation: {
        documentationFormat: MARKDOWN,
        parameterInformation: { labelOffsetSupport: true },
        activeParameterSupport: true,
      },
    },
    definition: { linkSupport: true },
    documentSymbol: {
      hierarchicalDocumentSymbolSupport: true,
      symbolKind: { valueSet: Array.from({ length: 26 }, (_, index) => index + 1) },
    },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
    rename: { prepareSupport: true },
    publishDiagnostics: { relatedInformation: true, versionSupport: true },
  },
};

async function connect(
  transport = "--stdio",
  initializationOptions: object = { commands: COMMANDS },
  capabilities: object = RICH,
) {
  const isIpc = transport === "--node-ipc";
  const server = isIpc
    ? fork(outfile, [transport], { execArgv: [] })
    : spawn(process.execPath, [outfile, transport]);
  const connection = isIpc
    ? createMessageConnection(new IPCMessageReader(server), new IPCMessageWriter(server))
    : createMessageConnection(server.stdout!, server.stdin!);
  onTestFinished(() => {
    connection.dispose();
    server.kill();
  });
  const published = new Map();
  connection.onNotification("textDocument/publishDiagnostics", (notice) => {
    published.set(notice.uri, notice);
  });
  const requests: object[] = [];
  connection.onRequest((method, parameters) => {
    requests.push({ method, parameters });
    return { applied: true };
  });
  connection.listen();
  const { capabilities: announced } = await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: null,
    capabilities,
    initializationOptions,
  });
  await connection.sendNotification("initialized", {});
  let version = 0;
  const notify = (method, parameters) => connection.sendNotification(`textDocument/${method}`, parameters);
  return {
    announced,
    published,
    requests,
    execute: (command) => connection.sendRequest("workspace/executeCommand", command),
    fixes: (uri, only?: string[]) => {
      const { diagnostics } = published.get(uri);
      const asked = { textDocument: { uri }, range: diagnostics[0].range, context: { diagnostics, only } };
      return connection.sendRequest("textDocument/codeAction", asked);
    },
    open: (uri, text) =>
      notify("didOpen", { textDocument: { uri, languageId: "ruin", version: ++version, text } }),
    change: (uri, text) =>
      notify("didChange", { textDocument: { uri, version: ++version }, contentChanges: [{ text }] }),
    close: (uri) => notify("didClose", { textDocument: { uri } }),
    ask: (method, uri, line = 0, character = 0) =>
      connection.sendRequest(`textDocument/${method}`, {
        textDocument: { uri },
        position: { line, character },
      }),
    diagnostics: (uri) => expect.poll(() => published.get(uri)?.diagnostics, PATIENCE),
  };
}

it.each(["--stdio", "--node-ipc"])("serves an unsaved document over %s", async (transport) => {
  const editor = await connect(transport);
  const uri = "untitled:Untitled-1";
  await editor.open(uri, scenario("premium = rate(0)"));
  expect(await editor.ask("codeLens", uri)).toMatchObject([
    {
      range: { start: { line: 3 } },
      command: { title: "Run", command: "ruin.runScenario", arguments: [uri, "S"] },
    },
  ]);
  const range = { start: { line: 4, character: 10 }, end: { line: 4, character: 17 } };
  await editor.diagnostics(uri).toMatchObject([{ code: "net-profit", severity: 2, range }]);
  expect((await editor.ask("hover", uri, 4, 11)).contents.value).toMatch(/per unit of time/);

  await editor.change(uri, "scenario S for M { ruin_when = ");
  const { items } = await editor.ask("completion", uri, 0, 31);
  expect(items.map(({ label }) => label)).toEqual(["negative", "nonpositive"]);
  await editor.diagnostics(uri).toMatchObject([{ code: "syntax" }]);
  await editor.close(uri);
  await editor.diagnostics(uri).toEqual([]);
});

it("follows an import on disk, in the editor, and back on disk", async () => {
  const folder = folderWith({});
  const [main, library] = ["main.ruin", "my base.ruin"].map((name) => pathToFileURL(join(folder, name)).href);
  const editor = await connect();
  await editor.open(main, 'import "my base.ruin"\nscenario S for Base { horizon = 1 }');
  await editor.diagnostics(main).toMatchObject([{ code: "unknown-name" }]);

  writeFileSync(fileURLToPath(library), BASE.replace("5", "-5"));
  const fromImport = {
    code: "parameter-range",
    message: expect.stringMatching(/^my base.ruin, line 2: /),
    range: { start: { line: 0, character: 7 } },
    relatedInformation: [{ location: { range: { start: { line: 1, character: 12 } } } }],
  };
  await editor.diagnostics(main).toMatchObject([fromImport]);

  await editor.open(library, BASE);
  await editor.diagnostics(main).toEqual([]);
  await editor.change(library, BASE.replace("rate(2)", "rate(0)"));
  await editor
    .diagnostics(main)
    .toMatchObject([{ code: "net-profit", range: { start: { line: 1, character: 15 } } }]);
  await editor.close(library);
  await editor.diagnostics(main).toMatchObject([fromImport]);
});

it("answers, and checks other documents, in the middle of a huge sweep", async () => {
  const editor = await connect();
  const models = Array.from({ length: 500 }, (_, index) => `M${index}`);
  const huge = `${BASE}${models.map((name) => `model ${name} extends Base { }`).join(" ")}
    scenario S for ${models.join(", ")} { horizon = 1 sweep capital in -1..99_998 }`;
  await editor.open("untitled:huge", huge);
  await editor.diagnostics("untitled:huge").toMatchObject([{ code: "parameter-range" }]);
  expect(await editor.ask("codeLens", "untitled:huge")).toHaveLength(1);
  await editor.open("untitled:small", "let a = b");
  await editor.diagnostics("untitled:small").toMatchObject([{ code: "unknown-name" }]);
  await editor.change("untitled:huge", BASE);
  await editor.diagnostics("untitled:huge").toEqual([]);
});

it("follows a data file that appears and changes, and a long one to its end", async () => {
  const editor = await connect();
  const folder = folderWith({});
  const uri = pathToFileURL(join(folder, "main.ruin")).href;
  const saying = (text) => [{ code: "data-file", message: expect.stringContaining(text) }];
  await editor.open(uri, 'let losses = data("c.csv")');
  await editor.diagnostics(uri).toMatchObject(saying("does not exist"));
  writeFileSync(join(folder, "c.csv"), "Loss\n1\n2");
  await editor.diagnostics(uri).toEqual([]);

  writeFileSync(join(folder, "long.csv"), `Loss\n${"1,5\n".repeat(500_000)}open`);
  await editor.change(uri, 'let losses = data("long.csv")');
  await editor.diagnostics(uri).toMatchObject(saying("row 500002"));
});

it("keeps to the folders of a workspace that is not trusted", async () => {
  const home = folderWith({ "work/main.ruin": "", "c.csv": "Loss\n1" });
  const editor = await connect("--stdio", { confinedTo: [join(home, "work")] });
  const uri = pathToFileURL(join(home, "work/main.ruin")).href;
  await editor.open(uri, 'let losses = data("../c.csv")');
  await editor.diagnostics(uri).toMatchObject([{ message: expect.stringContaining("not trusted") }]);
});

describe("what a client offers", () => {
  const uri = "untitled:Untitled-1";
  const TEXT = `/** The *gross* price, in $. */ let price = rate(0.5)
model M {
  capital = pi
  premium = price
  arrivals = poisson(rate: 1)
  claims = exponential(mean: 1)
}
scenario S for M { horizon = 1 }
`;

  async function answersFor(capabilities, options = {}) {
    const editor = await connect("--stdio", options, capabilities);
    await editor.open(uri, TEXT);
    await editor.diagnostics(uri).toMatchObject([{ code: "net-profit" }]);
    const places = [
      [8, 0],
      [2, 12],
      [3, 12],
      [5, 11],
      [7, 19],
    ];
    const lists = await Promise.all(places.map((place) => editor.ask("completion", uri, ...place)));
    const items = lists.flatMap((list) => list.items);
    return {
      editor,
      items,
      item: (name) => items.find(({ label }) => label === name),
      hover: (await editor.ask("hover", uri, 3, 13)).contents,
      signature: (await editor.ask("signatureHelp", uri, 4, 21)).signatures[0],
      definition: await editor.ask("definition", uri, 3, 13),
      symbols: await editor.ask("documentSymbol", uri),
      lenses: await editor.ask("codeLens", uri),
      fixes: await editor.fixes(uri),
    };
  }

  it("is all that a bare client gets", async () => {
    const { editor, items, item, hover, signature, definition, symbols, lenses, fixes } = await answersFor(
      {},
    );
    for (const { insertTextFormat, insertText = "", command, kind, documentation = "" } of items) {
      expect([insertTextFormat, command]).toEqual([undefined, undefined]);
      expect(insertText).not.toMatch(/[$\t]/);
      expect(kind).toBeLessThanOrEqual(18);
      expect(documentation).not.toMatch(/`|\*\*|\\|\]\(/);
    }
    expect(item("loading").insertText).toBe("loading(10%)");
    expect(item("expect").insertText).toBe("expect ruin < 1%");
    expect(hover).toEqual({ kind: "plaintext", value: "let price = rate(0.5)\n\nThe *gross* price, in $." });
    expect(signature).toEqual({
      label: "poisson(rate: …)",
      documentation: expect.any(String),
      parameters: [{ label: "rate: …", documentation: expect.stringMatching(/^rate: a number/) }],
    });
    expect(definition).toEqual([
      { uri, range: { start: { line: 0, character: 36 }, end: { line: 0, character: 41 } } },
    ]);
    expect(symbols.at(-1)).toEqual({
      name: "horizon",
      kind: 7,
      containerName: "S",
      location: { uri, range: expect.anything() },
    });
    expect(Math.max(...symbols.map(({ kind }) => kind))).toBeLessThanOrEqual(18);
    expect(lenses).toEqual([]);
    expect(editor.announced).not.toHaveProperty("codeLensProvider");
    expect(editor.announced.renameProvider).toBe(true);
    expect(editor.published.get(uri)).not.toHaveProperty("version");
    expect(editor.published.get(uri).diagnostics[0]).not.toHaveProperty("relatedInformation");
    expect(editor.announced.executeCommandProvider.commands).toContain(fixes[0].command);
    await expect(editor.execute(fixes[0])).rejects.toThrow(/takes no edits/);
    expect(editor.requests).toEqual([]);
  });

  it("is used in full", async () => {
    const { editor, item, hover, signature, definition, symbols, lenses, fixes } = await answersFor(RICH, {
      commands: COMMANDS,
    });
    expect(item("loading")).toMatchObject({
      insertText: "loading(${1:10}%)",
      insertTextFormat: 2,
      documentation: { kind: "markdown" },
      command: { command: "editor.action.triggerParameterHints" },
    });
    expect(item("pi").kind).toBe(21);
    expect(hover).toEqual({ kind: "markdown", value: expect.stringContaining("```ruin") });
    expect(signature).toMatchObject({ activeParameter: 0, parameters: [{ label: [8, 15] }] });
    expect(definition).toMatchObject([{ targetUri: uri }]);
    expect(symbols.at(-1)).toMatchObject({ name: "S", kind: 24, children: [{ name: "horizon" }] });
    expect(lenses).toHaveLength(1);
    expect(editor.announced).not.toHaveProperty("executeCommandProvider");
    expect(editor.published.get(uri)).toMatchObject({
      version: 1,
      diagnostics: [{ relatedInformation: [{}] }],
    });
    expect(fixes[0]).toMatchObject({
      kind: "quickfix",
      edit: { changes: { [uri]: [{ newText: "rate(1.1)" }] } },
    });
    expect(await editor.fixes(uri, ["source.organizeImports"])).toEqual([]);
  });

  it("counts feature by feature", async () => {
    const { editor, item, hover, fixes } = await answersFor({
      workspace: { applyEdit: true, configuration: true },
      textDocument: {
        completion: { completionItem: { snippetSupport: true } },
        hover: { contentFormat: ["plaintext", "markdown"] },
        foldingRange: { rangeLimit: 0 },
      },
    });
    expect(item("loading")).toMatchObject({ insertTextFormat: 2, documentation: expect.any(String) });
    expect(item("loading")).not.toHaveProperty("command");
    expect(hover.kind).toBe("plaintext");
    expect(await editor.ask("foldingRange", uri)).toEqual([]);
    await editor.execute(fixes[0]);
    expect(editor.requests).toMatchObject([
      {
        method: "workspace/applyEdit",
        parameters: { edit: { changes: { [uri]: [{ newText: "rate(1.1)" }] } } },
      },
    ]);
  });

  it("never brings a fix to the wrong file, where related information is not offered", async () => {
    const folder = folderWith({ "base.ruin": "let a = exponentail(mean: 1)" });
    const main = pathToFileURL(join(folder, "main.ruin")).href;
    const editor = await connect("--stdio", {}, {});
    await editor.open(main, 'import "base.ruin"');
    await editor.diagnostics(main).toMatchObject([{ code: "unknown-name" }]);
    expect(await editor.fixes(main)).toEqual([]);
  });
});
