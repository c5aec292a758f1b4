// Prints the table of docs/performance.md, or those of its rows whose names match the argument.
// Each row has a process of its own, for its peak memory. That starts from this one's, so nothing large is loaded here.
import { execFileSync, spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "../scripts/commands.js";
import { timeActuar } from "./actuar.js";
import { timeCommandLine } from "./command-line.js";

const MOST_MEGABYTES = 300;
const BUNDLE = join(ROOT, "node_modules", ".cache", "ruin-bench.cjs");
const START_UP = { name: "`ruin run` on a small model, whole process", emptyNodes: 4 };
const only = new RegExp(process.argv[2] ?? ".", "i");

function measure(name) {
  if (name === START_UP.name) return timeCommandLine();
  const { stdout, status } = spawnSync(process.execPath, [BUNDLE, name], {
    cwd: ROOT,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  return status === 0 ? JSON.parse(stdout) : { failure: "Its process broke off." };
}

const digits = (x, count) => Number(x.toPrecision(count)).toLocaleString("en", { maximumFractionDigits: 9 });
const round = (x) => digits(x, x < 100 ? 2 : 3);

/** The ratio that a row reached and its target, in words, and the most that it may take. */
function against({ share, rival, times, growth, speedUp, emptyNodes }, { ms, baseMs }) {
  if (share) return [`B / ${round(baseline / ms)}`, `B / ${share}`, baseline / share];
  if (growth) return [`${round(ms / baseMs)} x the time`, `${growth} x`, growth * baseMs];
  if (speedUp) return [`${round(baseMs / ms)} x as fast`, `${speedUp} x`, baseMs / speedUp];
  if (emptyNodes) return [`${round(ms / baseMs)} x empty Node`, `${emptyNodes} x`, emptyNodes * baseMs];
  if (!actuar) return ["actuar is not installed", `actuar / ${times}`];
  return [`actuar / ${round(actuar[rival] / ms)}`, `actuar / ${times}`, actuar[rival] / times];
}

function cellsOf(row) {
  const result = measure(row.name);
  if (result.failure) {
    process.exitCode = 1;
    return [row.name, "", "", "", "", `failed: ${result.failure}`];
  }
  const { ms, megabytes } = result;
  const [ratio, target, mostMs] = against(row, result);
  const verdict = ms > mostMs || megabytes > MOST_MEGABYTES ? "missed" : mostMs ? "met" : "";
  return [row.name, `${digits(ms, 3)} ms`, ratio, target, `${Math.round(megabytes)} MB`, verdict];
}

await build({
  entryPoints: [join(ROOT, "bench", "measure.js")],
  outfile: BUNDLE,
  bundle: true,
  platform: "node",
  logLevel: "error",
});
const rows = [...measure("list"), START_UP].filter(({ name }) => only.test(name));
if (rows.length === 0) {
  console.error(`No row's name matches ${only}.`);
  process.exit(1);
}
const baseline = Number(execFileSync(process.execPath, [join(ROOT, "bench", "baseline.js")]));
const actuar = rows.some(({ rival }) => rival) ? timeActuar() : undefined;
const table = [
  ["Work", "Time", "Ratio", "Target", "Peak memory", "Result"],
  Array(6).fill("---"),
  ["B: plain simulation of the example to 1e-4", `${digits(baseline, 3)} ms`, "", "", "", ""],
  ...rows.map((row, i) => {
    console.error(`${i + 1} of ${rows.length}: ${row.name}`);
    return cellsOf(row);
  }),
];
const { format } = await import("prettier");
console.log(`\n${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}\n`);
console.log(
  await format(table.map((cells) => `| ${cells.join(" | ")} |`).join("\n"), { parser: "markdown" }),
);
