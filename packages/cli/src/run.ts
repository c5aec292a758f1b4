import { extname, resolve } from "node:path";
import { compileFile, type Compilation, type ScenarioPlan } from "@ruin/language";
import {
  expectationLines,
  FORMATS,
  htmlReport,
  presentScenario,
  printable,
  runScenario,
  scenarioMistake,
  succeeded,
  type Format,
  type ResultsView,
  type RunOptions,
  type ScenarioResult,
  type TaskRunner,
} from "@ruin/runner";
import { version } from "../../../package.json";
import { compileFiles, counted, countErrors, diagnosticLine } from "./compile";
import { catchInterruption } from "./interruption";
import { modelFiles } from "./model-files";
import { holdsContent, requireWritable, writeOutput } from "./output-file";
import { ProgressBar } from "./progress-bar";
import { EXIT, UsageError } from "./status";

export interface RunCommandOptions {
  readonly scenario?: readonly string[];
  readonly set?: ReadonlyMap<string, string>;
  readonly format?: Format | "html";
  readonly output?: string;
}

export async function run(
  args: readonly string[],
  options: RunCommandOptions,
  pool: TaskRunner,
): Promise<number> {
  const { output, format = formatOf(output), set: overrides, scenario: names } = options;
  const { diagnostics, scenarios, scenarioNames, namedFiles, sources } = await compileFiles(
    await modelFiles(args),
    { overrides, scenarios: names },
    (compilation, all) => takesPart(compilation, all, names),
  );
  if (output !== undefined) requireWritable(output, namedFiles);

  // Before the first output, on which a user or a script may act. Not before compiling, which could not hear it.
  const signal = catchInterruption();
  process.stderr.write(diagnostics.map(diagnosticLine).join(""));
  const errors = countErrors(diagnostics);
  if (errors > 0) {
    process.stderr.write(`Nothing was run, because of ${counted(errors, "error")}.\n`);
    return EXIT.invalid;
  }
  const mistake = scenarioMistake(scenarioNames, names, `There is no scenario in ${args.join(", ")}.`);
  if (mistake) throw new UsageError(printable(mistake));

  const views: ResultsView[] = [];
  const solve = format === "html" ? presentingInto(views, sources, overrides) : runScenario;
  const results = await runAll(scenarios, { pool, signal }, solve);
  const text =
    format === "html"
      ? htmlReport({ views, sources, version, overrides }, __dirname)
      : FORMATS[format](results);
  const keepsOutput = signal.aborted && output !== undefined && holdsContent(output);
  if (output === undefined) process.stdout.write(text);
  else if (!keepsOutput) await save(output, text);
  else {
    process.stdout.write(format === "html" ? FORMATS.table(results) : text);
    process.stderr.write(printable(`The run was cancelled, so ${output} is left as it was.`) + "\n");
  }
  if (output !== undefined || format !== "table") process.stderr.write(results.map(shortcomings).join(""));
  return !keepsOutput && results.every(succeeded) ? EXIT.success : EXIT.failed;
}

/** Whether a file's faults can stop the run. */
function takesPart(file: Compilation, all: readonly Compilation[], names?: readonly string[]): boolean {
  const isDeclared = (name: string): boolean => all.some(({ scenarioNames }) => scenarioNames.includes(name));
  // A name that is missing may be hidden by a syntax error in any file.
  if (names?.every(isDeclared)) return file.scenarioNames.some((name) => names.includes(name));
  // A folder holds libraries too. Their importers check them, and know the names that --set may use.
  const [path] = file.inputs;
  const isImported = all.some((other) => other.scenarioNames.length > 0 && other.inputs.includes(path));
  return file.scenarioNames.length > 0 || !isImported;
}

/** Runs a scenario as the panel does, with its charts and its own warnings, and keeps the view. */
function presentingInto(
  views: ResultsView[],
  sources: Compilation["sources"],
  overrides: RunCommandOptions["set"],
): typeof runScenario {
  const texts = new Map(sources.map(({ file, text }) => [file, text]));
  return async (plan: ScenarioPlan, options: RunOptions) => {
    const { diagnostics } = await compileFile(resolve(plan.file), {
      texts,
      overrides,
      scenarios: [plan.name],
    });
    const results: ScenarioResult[] = [];
    views.push(
      await presentScenario(plan, diagnostics, { ...options, onResult: (result) => results.push(result) }),
    );
    return results[results.length - 1];
  };
}

function formatOf(output = ""): Format | "html" {
  const extension = extname(output).slice(1).toLowerCase();
  if (extension === "html" || extension === "htm") return "html";
  return Object.hasOwn(FORMATS, extension) ? (extension as Format) : "table";
}

async function runAll(
  plans: readonly ScenarioPlan[],
  options: RunOptions,
  solve: typeof runScenario,
): Promise<ScenarioResult[]> {
  const bar = new ProgressBar(process.stderr);
  try {
    const results: ScenarioResult[] = [];
    for (const plan of plans) {
      bar.begin(
        printable(plans.length > 1 ? `${results.length + 1}/${plans.length} ${plan.name}` : plan.name),
      );
      const onProgress = (share: number): void => bar.update(share);
      results.push(await solve(plan, { ...options, onProgress }));
    }
    return results;
  } finally {
    bar.end();
  }
}

async function save(path: string, text: string): Promise<void> {
  try {
    await writeOutput(path, text);
  } catch (error) {
    // The results may have taken a long time.
    process.stdout.write(text);
    throw error;
  }
}

/** Why the exit status is 1, for someone who is not looking at the table. */
function shortcomings({ name, rows, expectations }: ScenarioResult): string {
  const missing = rows.filter(({ value }) => value === null);
  const rough = rows.filter(({ value, converged }) => value !== null && !converged);
  const lines = expectations.filter(({ passed }) => !passed).flatMap(expectationLines);
  if (missing.length > 0)
    lines.push(`${counted(missing.length, "row")} without a value. ${missing[0].notes.join(" ")}`);
  if (rough.length > 0) lines.push(`${counted(rough.length, "row")} short of the accuracy.`);
  return lines.map((line) => printable(`${name}: ${line}`) + "\n").join("");
}
