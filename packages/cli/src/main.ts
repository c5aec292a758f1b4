import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { WorkerPool } from "@ruin/runner/pool";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../../../package.json";
import type { CheckOptions } from "./check";
import type { FitOptions } from "./fit";
import type { FormatOptions } from "./format";
import type { RunCommandOptions } from "./run";
import { EXIT, UsageError } from "./status";

const MOST_JOBS = 256;
const FILES = ".ruin files, folders of them, or patterns such as models/*.ruin";

function parseJobs(text: string): number {
  const jobs = Number(text);
  if (Number.isInteger(jobs) && jobs >= 1 && jobs <= MOST_JOBS) return jobs;
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_JOBS}.`);
}

function parseSize(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Give a size of at least 0, without separators, as in 2500.5 or 1e6.");
}

function addOverride(text: string, earlier?: ReadonlyMap<string, string>): ReadonlyMap<string, string> {
  const [, name, value] = /^\s*([^=\s][^=]*?)\s*=\s*(\S.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write name=value, as in capital=10.");
  return new Map(earlier).set(name, value);
}

// Each command loads its code only when called: help is instant, and a worker starts while Langium loads.
const program = new Command("ruin")
  .description("An insurer's probability of ruin, with its error.")
  .version(version)
  .showHelpAfterError("Add --help to see what is allowed.")
  .addHelpText(
    "after",
    "\nExit status: 0 for success; 1 if an expectation failed, or a row has no value\nor missed its accuracy; 2 for an invalid model or call.",
  )
  .exitOverride();

program
  .command("run")
  .description("solve the scenarios of .ruin files")
  .argument("<files...>", FILES)
  .option("-s, --scenario <name>", "run only this scenario; may be repeated", (name, earlier?: string[]) => [
    ...(earlier ?? []),
    name,
  ])
  .option("--set <name=value>", "replace a let or a setting; may be repeated", addOverride)
  .addOption(
    new Option("-f, --format <format>", "table, unless --output ends in .json, .csv or .html").choices([
      "table",
      "json",
      "csv",
      "html",
    ]),
  )
  .option("-o, --output <path>", "write the results to a file")
  .option("-j, --jobs <count>", "worker threads", parseJobs, availableParallelism())
  .action(async (files: string[], options: RunCommandOptions & { jobs: number }) => {
    const pool = new WorkerPool(join(__dirname, "worker.cjs"), options.jobs);
    try {
      void pool.warmUp();
      const { run } = await import("./run");
      process.exitCode = await run(files, options, pool);
    } finally {
      pool.close();
    }
  });

program
  .command("check")
  .description("report the errors and warnings of .ruin files, and run nothing")
  .argument("<files...>", FILES)
  .addOption(
    new Option("-f, --format <format>", "how to print them").choices(["text", "json"]).default("text"),
  )
  .action(async (files: string[], options: CheckOptions) => {
    const { check } = await import("./check");
    process.exitCode = await check(files, options);
  });

program
  .command("fit")
  .description("fit every family of claim sizes to a file of losses, and rank them")
  .argument("<file>", "a CSV, TSV or .xlsx file")
  .option("--column <name>", "the column of losses, by its header or letter")
  .option("--sheet <name>", "the sheet of a workbook")
  .addOption(
    new Option("--decimal <mark>", "the decimal mark, where the values leave it open").choices([".", ","]),
  )
  .option(
    "--above <size>",
    "the size from which losses were recorded; smaller values are left out",
    parseSize,
  )
  .option(
    "--limit <size>",
    "a policy limit: where a value reaches it, the loss was at least that value",
    parseSize,
  )
  .addOption(
    new Option("--order <order>", "the order of the dates, where they leave it open").choices([
      "dmy",
      "mdy",
      "ymd",
      "1900",
      "1904",
    ]),
  )
  .addOption(
    new Option(
      "-f, --format <format>",
      "table, unless --output ends in .json or .ruin; ruin is a starting model",
    ).choices(["table", "json", "ruin"]),
  )
  .option("-o, --output <path>", "write the results to a file")
  .addHelpText(
    "after",
    "\nExit status: 0 if some family fits; 1 if none does; 2 for an invalid file or call.",
  )
  .action(async (file: string, options: FitOptions) => {
    const { fit } = await import("./fit");
    process.exitCode = await fit(file, options);
  });

program
  .command("format")
  .description("tidy the spacing of .ruin files in place, and list those that change")
  .argument("<files...>", FILES)
  .option("--check", "write nothing, and exit with 1 if a file would change")
  .action(async (files: string[], options: FormatOptions) => {
    const { format } = await import("./format");
    process.exitCode = await format(files, options);
  });

program
  .command("lsp")
  .description("serve the Language Server Protocol, for an editor")
  .option("--stdio", "talk over standard input and output, which is the default")
  .option("--clientProcessId <id>", "end when this process does")
  .action(() => {
    // The server is a bundle of its own, which the other commands need not load. It reads the options itself.
    createRequire(__filename)("./server.cjs");
  });

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    // Commander has printed the help or the complaint itself.
    process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.invalid;
    return;
  }
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(`${error instanceof UsageError ? "error" : "internal error"}: ${message}\n`);
  process.exitCode = EXIT.invalid;
}

// A reader such as `head` may close the pipe once it has seen enough.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") fail(new UsageError(`Cannot write the results: ${error.message}`));
});
process.stderr.on("error", () => undefined);

/** `afterRun` follows a `ruin run` that succeeded, and so has used most of the program. */
export function main(afterRun: () => void): void {
  program.hook("postAction", (_, command) => {
    if (command.name() === "run" && process.exitCode === EXIT.success) afterRun();
  });
  program.parseAsync().catch(fail);
}
