import { join, resolve } from "node:path";
import { runScenario, scenarioMistake, succeeded, WorkerPool, type ScenarioResult } from "@ruin/runner";
import type * as Api from "./api";
import { isRecord, requireOptions, type Rule } from "./options";

const MOST_JOBS = 256;
/** No real file has this name, so the source may import any. */
const UNNAMED = "<source>";

const isText = (value: unknown): value is string => typeof value === "string";

const OPTIONS: Record<keyof Api.RunOptions, Rule> = {
  file: ["a path, as text", (value) => isText(value) && value !== ""],
  scenarios: [
    "a list of one or more names",
    (value) => Array.isArray(value) && value.length > 0 && value.every(isText),
  ],
  set: [
    "a plain object of numbers or source text, such as { capital: 10 }",
    (value) =>
      isRecord(value) &&
      !(Symbol.iterator in value) &&
      Object.values(value).every((item) => isText(item) || (typeof item === "number" && !Number.isNaN(item))),
  ],
  jobs: [
    `a whole number from 1 to ${MOST_JOBS}`,
    (value) => typeof value === "number" && Number.isInteger(value) && value >= 1 && value <= MOST_JOBS,
  ],
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
};

export const runSource: typeof Api.runSource = async (source, options = {}) => {
  if (!isText(source)) {
    throw new TypeError('The source must be text. For a file, pass readFileSync(path, "utf8").');
  }
  requireOptions(options, OPTIONS);
  const file = resolve(options.file ?? UNNAMED);
  const overrides = new Map(
    Object.entries(options.set ?? {}).map(([name, value]) => [name, asSource(value)]),
  );
  // A program that only calls the solver never starts the parser.
  const { compileFile } = await import("@ruin/language");
  const { diagnostics, scenarios, scenarioNames } = await compileFile(file, {
    texts: new Map([[file, source]]),
    overrides,
    scenarios: options.scenarios,
  });
  if (diagnostics.some(({ severity }) => severity === "error")) {
    return { succeeded: false, diagnostics, scenarios: [] };
  }
  const mistake = scenarioMistake(scenarioNames, options.scenarios, "The source has no scenario.");
  if (mistake) throw new TypeError(mistake);

  const pool = new WorkerPool(join(__dirname, "worker.cjs"), options.jobs);
  const signal = options.signal as AbortSignal | undefined;
  const results: ScenarioResult[] = [];
  try {
    for (const plan of scenarios) results.push(await runScenario(plan, { pool, signal }));
  } finally {
    pool.close();
  }
  return { succeeded: results.every(succeeded), diagnostics, scenarios: results.map(published) };
};

function asSource(value: number | string): string {
  return isText(value) ? value : String(value).replace("Infinity", "infinity");
}

function published({ file, name, seconds, rows, expectations, data }: ScenarioResult): Api.ScenarioResult {
  // The runner's type does not say which argument is text.
  return { file, name, seconds, rows: rows as readonly Api.Row[], expectations, ...(data && { data }) };
}
