// Times one row, named by the argument, and prints the result as JSON. `run.js` bundles it.
import { resolve } from "node:path";
import { runScenario, WorkerPool } from "@ruin/runner";
import { solveAll, solveChecked } from "@ruin/solver";
import { COMPANY } from "./company.js";
import { LARGE_BOOKS } from "./large-books.js";
import { PROGRAMMES } from "./programmes.js";
import { FIGURE_5B, figure5b, PATHS, requireNear } from "./questions.js";
import { ROWS } from "./rows.js";
import { timeEarly, timeWarm } from "./timing.js";

const SAMPLE = 1e6;

async function timeSolving({ questions, base, truths, doubt = 0, checkBy, isEarly, isFresh }) {
  const asked = questions();
  let answers;
  const ms = await (isEarly ? timeEarly : timeWarm)(
    () => solveChecked(isFresh ? questions() : asked),
    (found) => {
      if (!found.every(({ converged }) => converged)) throw new Error("The accuracy was not reached.");
      answers = found;
    },
  );
  const megabytes = process.resourceUsage().maxRSS / 1024;
  const known = checkBy ? solveAll(asked.map((question) => ({ ...question, method: checkBy }))) : [];
  known.forEach(({ value, error }, i) => requireNear(answers[i].value, value, answers[i].error + 2 * error));
  for (const [i, truth] of Object.entries(truths ?? {}))
    requireNear(answers[i].value, truth, answers[i].error + doubt + 1e-12);
  const baseAsked = base?.();
  return {
    ms,
    megabytes,
    baseMs:
      base &&
      (await timeWarm(
        () => solveChecked(baseAsked),
        () => {},
      )),
  };
}

/** The time for as many paths as the baseline takes. */
async function timeSimulation(threads, paths) {
  const pool = new WorkerPool(resolve("dist", "worker.cjs"), threads);
  const { quantity, ...problem } = { ...figure5b(), method: { kind: "simulation", paths } };
  const points = [{ model: "Figure5b", point: {}, problem, quantities: [quantity], checks: [] }];
  const plan = { file: "", name: "", timeLimit: 600, sweeps: [], expectations: [], points };
  const ms = await timeWarm(
    () => runScenario(plan, { pool }),
    ({ rows: [{ value, error }] }) => requireNear(value, FIGURE_5B, 2 * error),
  );
  await pool.close();
  return (ms * PATHS) / paths;
}

const SPECIAL = [
  {
    name: "`simulation` of the example to 1e-4, one thread",
    share: 0.8,
    time: async () => ({ ms: await timeSimulation(1, SAMPLE) }),
  },
  {
    name: "`simulation` of the example to 1e-4, two threads",
    speedUp: 1.7,
    time: async () => ({
      baseMs: await timeSimulation(1, 4 * SAMPLE),
      ms: await timeSimulation(2, 4 * SAMPLE),
    }),
  },
];

async function measure(name) {
  const rows = [...LARGE_BOOKS, ...COMPANY, ...PROGRAMMES, ...ROWS, ...SPECIAL];
  if (name === "list") return rows;
  const row = rows.find((candidate) => candidate.name === name);
  const result = await (row.time?.() ?? timeSolving(row));
  return { megabytes: process.resourceUsage().maxRSS / 1024, ...result };
}

measure(process.argv[2])
  .catch((error) => ({ failure: error.message }))
  // A pool that failed would keep the process alive.
  .then((result) => process.stdout.write(JSON.stringify(result), () => process.exit()));
