import { extname, resolve } from "node:path";
import {
  inOptions,
  printable,
  rankFile,
  rankingJson,
  rankingTable,
  type RankingRequest,
  type StarterAnswers,
} from "@ruin/runner";
import { requireReadable } from "./compile";
import { requireWritable, writeOutput } from "./output-file";
import { modelText } from "./starting-model";
import { EXIT, UsageError } from "./status";

export interface FitOptions extends Omit<RankingRequest, "path">, Pick<StarterAnswers, "order"> {
  readonly format?: "table" | "json" | "ruin";
  readonly output?: string;
}

export async function fit(path: string, options: FitOptions): Promise<number> {
  const { output, format = formatOf(output), ...request } = options;
  if (request.limit !== undefined && request.limit <= (request.above ?? 0))
    throw new UsageError(`--limit must be over ${request.above ?? 0}, or every value is censored.`);
  requireReadable(path);
  if (output !== undefined) requireWritable(output, [resolve(path)], "which holds the claims");
  const deliver = async (text: string): Promise<unknown> =>
    output === undefined ? process.stdout.write(text) : writeOutput(output, text);
  if (format === "ruin") {
    await deliver(modelText(path, request, output));
    return EXIT.success;
  }
  if (request.order !== undefined)
    throw new UsageError("--order is for the dates, which only --format ruin reads.");

  const ranking = rankFile({ ...request, path });
  if ("problem" in ranking) throw new UsageError(printable(inOptions(ranking.problem)));
  for (const warning of ranking.warnings) process.stderr.write(`warning: ${printable(inOptions(warning))}\n`);
  await deliver(format === "json" ? rankingJson(ranking) : rankingTable(ranking));
  if (ranking.fits.some(({ claims }) => claims)) return EXIT.success;
  process.stderr.write(`No family can be fitted. ${inOptions(ranking.fits[0].notes[0])}\n`);
  return EXIT.failed;
}

function formatOf(output = ""): FitOptions["format"] {
  const extension = extname(output).toLowerCase();
  return extension === ".json" ? "json" : extension === ".ruin" ? "ruin" : "table";
}
