// Times a keystroke in a 500-line file until its diagnostics arrive, over the built server's own connection.
// Arguments go to the server's Node, as in `node bench/diagnostics.js --cpu-prof`.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-jsonrpc/node.js";
import { ROOT } from "../scripts/commands.js";

const LINES = 500;
const TARGET = 100;
const KEYSTROKES = 40;
/** Milliseconds between an answer and the next key. */
const PAUSE = 50;
const PATIENCE = 20_000;

const CLAIMS = [
  "exponential(mean: size)",
  "pareto(shape: 4, scale: 3 * size)",
  "lognormal(mean: size, sd: 2)",
  "gamma(shape: 2, scale: size / 2)",
  "mixture(weights: [0.9, 0.1], parts: [exponential(mean: size), weibull(shape: 0.8, scale: 2)])",
];
const VARIATIONS = [
  "dependence = clayton(theta: 1, rotated: true)",
  "h(t) = 10 + 9 * t + sin(t) + 0.2 * floor(t)",
  "reinsurance = excess_of_loss(retention: 4, loading: 30%)",
  "arrivals = poisson(rate: 2 + 1.5 * sin(2 * pi * t))",
];

/** Two models and a scenario of 12 points, unlike those of any other line of business. */
const lineOfBusiness = (index) => `/** Line of business ${index}. */
model Line${index} {
  let size = ${(1 + index / 50).toFixed(2)}
  capital  = ${10 + index}
  premium  = loading(margin)
  arrivals = poisson(rate: ${(1 + index / 40).toFixed(3)})
  claims   = ${CLAIMS[index % CLAIMS.length]}
}

model Varied${index} extends Line${index} {
  ${VARIATIONS[index % VARIATIONS.length]}
}

scenario "Outlook ${index}" for Line${index}, Varied${index} {
  sweep horizon in [1, 5]
  sweep capital in 10..30 by 10
  report ruin, survival
  expect ruin < 50%
}
`;
const head = "let margin = 20.0%\n";
const tail = "scenario Last for Line0 { horizon = 1  premium = rate(0) }\n";
const businesses = Array.from({ length: LINES / 20 }, (_, index) => lineOfBusiness(index));
const text = `${head}${businesses.join("\n")}${tail}`;

const server = spawn(
  process.execPath,
  [...process.argv.slice(2), join(ROOT, "dist", "server.cjs"), "--stdio"],
  {
    stdio: ["pipe", "pipe", "inherit"],
  },
);
const connection = createMessageConnection(server.stdout, server.stdin);
const uri = pathToFileURL(join(ROOT, "bench", "portfolio.ruin")).href;
let version = 0;
let onAnswer;
connection.onNotification("textDocument/publishDiagnostics", (answer) => {
  // A long check also sends what it has found so far, and the warning of the last scenario comes last.
  if (answer.version === version && answer.diagnostics.some(({ code }) => code === "net-profit"))
    onAnswer(answer.diagnostics);
});
connection.listen();
await connection.sendRequest("initialize", {
  processId: process.pid,
  rootUri: null,
  capabilities: { textDocument: { publishDiagnostics: { versionSupport: true } } },
  initializationOptions: { commands: ["ruin.runScenario"] },
});
await connection.sendNotification("initialized", {});

/** Milliseconds that the server's main thread has run, where Linux tells. */
function cpuTime() {
  try {
    return Number(readFileSync(`/proc/${server.pid}/schedstat`, "utf8").split(" ")[0]) / 1e6;
  } catch {
    return NaN;
  }
}

async function timed(method, parameters) {
  const [start, cpuStart] = [performance.now(), cpuTime()];
  const diagnostics = await new Promise((resolve, reject) => {
    sleep(PATIENCE, undefined, { ref: false }).then(() => reject(new Error("The diagnostics never came.")));
    onAnswer = resolve;
    connection.sendNotification(`textDocument/${method}`, parameters);
  });
  const times = { wall: performance.now() - start, cpu: cpuTime() - cpuStart };
  // An editor asks for these after each change, and they must not hold up the next.
  for (const request of ["semanticTokens/full", "documentSymbol", "foldingRange", "codeLens"]) {
    await connection.sendRequest(`textDocument/${request}`, { textDocument: { uri } });
  }
  await sleep(PAUSE);
  return { ...times, codes: diagnostics.map(({ code }) => code) };
}

/** Types at the end of `anchor`, over the key before. */
async function type(anchor, keyAt, codes) {
  const lines = text.slice(0, text.indexOf(anchor) + anchor.length).split("\n");
  const at = (offset) => ({ line: lines.length - 1, character: lines.at(-1).length + offset });
  const times = [];
  let typed = "";
  for (let count = 0; count <= KEYSTROKES; count++) {
    const key = count < KEYSTROKES ? keyAt(count) : "";
    const contentChanges = [{ range: { start: at(0), end: at(typed.length) }, text: key }];
    typed = key;
    const result = await timed("didChange", { textDocument: { uri, version: ++version }, contentChanges });
    if (key && result.codes.join() !== codes.join())
      throw new Error(`Unexpected diagnostics: ${result.codes}`);
    if (key) times.push(result);
  }
  return times;
}

const quantile = (times, key, level) =>
  Math.round(times.map((each) => each[key]).sort((a, b) => a - b)[Math.ceil(level * times.length) - 1]);

const opened = await timed("didOpen", {
  textDocument: { uri, languageId: "ruin", version: ++version, text },
});
const digits = (count) => String(101 + count);
const cases = {
  "a number in one model": await type("let size = 1.22", digits, ["net-profit"]),
  "an unfinished line": await type("let size = 1.22", (count) => `${digits(count)} *`, [
    "syntax",
    "net-profit",
  ]),
  "a let that all models use": await type("margin = 20.0", digits, ["net-profit"]),
};
await connection.sendRequest("shutdown");
await connection.sendNotification("exit");

console.log(
  `${text.split("\n").length - 1} lines; ${cpus().length} × ${cpus()[0].model}; load ${loadavg()[0].toFixed(1)}`,
);
console.log(`Opening: ${Math.round(opened.wall)} ms. Milliseconds from a key to its diagnostics:`);
const rows = Object.entries(cases).map(([name, times]) => [
  name,
  {
    median: quantile(times, "wall", 0.5),
    "95%": quantile(times, "wall", 0.95),
    "CPU median": quantile(times, "cpu", 0.5),
    "CPU 95%": quantile(times, "cpu", 0.95),
  },
]);
console.table(Object.fromEntries(rows));
if (rows.some(([, row]) => row["95%"] > TARGET)) {
  console.error(`Over the target of ${TARGET} ms.`);
  process.exitCode = 1;
}
