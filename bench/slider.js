// Times a slider's move until the charts are redrawn, in real VS Code with the packaged extension.
/* global document, window, requestAnimationFrame */
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { ROOT } from "../scripts/commands.js";

/** Each slider goes through 15 values, over and over. The median time until `event` is to be under `target`. */
const CASES = [
  {
    title: "Five claims under a copula",
    file: "slider.ruin",
    name: "theta",
    valueAt: (step) => (6 + step) / 10,
    state: (value = 1) => `theta = ${value}`,
    event: "drawn",
    target: 100,
  },
  {
    title: "20,000 claims a year",
    file: "large-book.ruin",
    name: "margin",
    valueAt: (step) => (20 + step) / 10,
    state: (value = 3) => `count = 20000, margin = ${value}%`,
    event: "finished",
    target: 1000,
  },
];
const WARM_UP_MOVES = 15;
const MOVES = 30;
/** Milliseconds between the end of a run and the next move. */
const PAUSE = 100;
const PATIENCE = 20_000;

/** The harness is TypeScript. Its bundle lies as deep as its source, so that its imports of scripts/ hold. */
async function loadHarness() {
  const outfile = join(ROOT, "node_modules", ".cache", "ruin-harness.mjs");
  await build({
    stdin: {
      contents: 'export * from "./server"; export * from "./workbench";',
      resolveDir: join(ROOT, "test", "e2e"),
    },
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
    external: ["../../scripts/*"],
  });
  return import(pathToFileURL(outfile).href);
}

/** Runs in the panel. Gives milliseconds from the input event, once the whole run is in. */
function timeMove(slider, { value, state, patience }) {
  return new Promise((resolve, reject) => {
    const drawn = `[data-drawn="${state}"]`;
    const times = {};
    const elapsed = () => performance.now() - start;
    // The page listened first, so it has drawn a message by the time that this hears it.
    const onMessage = ({ timeStamp }) => {
      times.heard ??= timeStamp - start;
      if (!times.drawn && document.querySelector(`[data-chart="time"]${drawn}`)) {
        Object.assign(times, { arrived: timeStamp - start, drawn: elapsed() });
        requestAnimationFrame(() => (times.frame = elapsed()));
      }
      if (!document.body.matches(drawn)) return;
      times.finished = elapsed();
      window.removeEventListener("message", onMessage);
      const answer = document.querySelector(".answer .value").textContent;
      requestAnimationFrame(() => resolve({ ...times, answer }));
    };
    window.addEventListener("message", onMessage);
    setTimeout(() => reject(new Error(`The chart for ${state} never came.`)), patience);
    slider.value = String(value);
    const start = performance.now();
    slider.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

async function timeMoves(code, { file, name, valueAt, state }) {
  await code.open(file);
  await code.clickRunLens(file);
  await code.panel.locator(`body[data-drawn="${state()}"]`).waitFor();
  const slider = code.panel.getByRole("slider", { name });
  const moves = [];
  for (let count = 0; count < WARM_UP_MOVES + MOVES; count++) {
    const value = valueAt(count % 15);
    const move = await slider.evaluate(timeMove, { value, state: state(value), patience: PATIENCE });
    if (move.answer === moves.at(-1)?.answer) throw new Error(`The answer stood still at ${state(value)}.`);
    moves.push(move);
    await sleep(PAUSE);
  }
  return moves.slice(WARM_UP_MOVES);
}

function report(moves, { title, event, target }) {
  const quantile = (key, level) =>
    Math.round(moves.map((move) => move[key]).sort((a, b) => a - b)[Math.ceil(level * moves.length) - 1]);
  const row = (key) => ({
    best: quantile(key, 1 / MOVES),
    median: quantile(key, 0.5),
    "95%": quantile(key, 0.95),
  });
  console.log(
    `${title}, ${MOVES} moves; ${cpus().length} × ${cpus()[0].model}; load ${loadavg()[0].toFixed(1)}`,
  );
  console.log("Milliseconds from the slider's input event until:");
  console.table({
    "the extension first replies": row("heard"),
    "the answer and curves arrive": row("arrived"),
    "the chart is redrawn": row("drawn"),
    "the next frame starts": row("frame"),
    "all the other charts are in": row("finished"),
  });
  if (quantile(event, 0.5) > target) {
    console.error(`The median is over the target of ${target} ms.`);
    process.exitCode = 1;
  }
}

const { startServer, Workbench } = await loadHarness();
const home = mkdtempSync(join(tmpdir(), "ruin-bench-"));
let server, code;
try {
  server = await startServer(home);
  code = await Workbench.start(CASES[0].file, server.host);
  for (const one of CASES) report(await timeMoves(code, one), one);
} finally {
  await code?.close();
  await server?.stop();
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
}
