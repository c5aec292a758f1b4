// A whole `ruin run`, against a Node process that does nothing.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../scripts/commands.js";
import { median } from "./timing.js";

const MODEL = `
model Small { capital = 5  premium = rate(1)  arrivals = poisson(rate: 1)  claims = pareto(shape: 4, scale: 2) }
scenario Short for Small { horizon = 5  expect ruin < 10% }`;
const REPORT_MEMORY = `process.on("exit", () => console.error(process.resourceUsage().maxRSS / 1024));`;

/** Reading extra certificates slows every start alike, which would flatter the ratio. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function run(...args) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", env: ENVIRONMENT });
  if (status !== 0) throw new Error(stderr);
  return { ms: performance.now() - start, stderr };
}

/** The median of so many runs of a model in a folder, with that of the empty processes between them. */
export function timeRun(folder, text, runs) {
  const [model, empty, reporter] = ["model.ruin", "empty.cjs", "memory.cjs"].map((name) =>
    join(folder, name),
  );
  writeFileSync(model, text);
  writeFileSync(empty, "");
  writeFileSync(reporter, REPORT_MEMORY);
  const ruin = [join(ROOT, "dist", "cli.cjs"), "run", model];
  // The first run after a build writes the code cache.
  run(...ruin);
  const pairs = Array.from({ length: runs }, () => [run(...ruin).ms, run(empty).ms]);
  const megabytes = Number(
    run("--require", reporter, ...ruin)
      .stderr.trim()
      .split("\n")
      .at(-1),
  );
  return { ms: median(pairs.map(([ms]) => ms)), baseMs: median(pairs.map(([, ms]) => ms)), megabytes };
}

export function timeCommandLine() {
  const folder = mkdtempSync(join(tmpdir(), "ruin-bench-"));
  const timing = timeRun(folder, MODEL, 15);
  rmSync(folder, { recursive: true });
  return timing;
}
