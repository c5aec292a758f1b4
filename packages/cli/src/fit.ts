import { extname, resolve } from "node:path";
import { inOptions, printable, rankFile, rankingJson, rankingTable, type RankingRequest } from "@ruin/runner";
import { requireReadable } from "./compile";
import { requireWritable, writeOutput } from "./output-file";
import { EXIT, UsageError } from "./status";

export interface FitOptions extends Omit<RankingRequest, "path"> {
  readonly format?: "table" | "json";
  readonly output?: string;
}

export async function fit(path: string, options: FitOptions): Promise<number> {
  const { output, format = formatOf(output), ...request } = options;
  if (request.limit !== undefined && request.limit <= (request.above ?? 0))
    throw new UsageError(`--limit must be over ${request.above ?? 0}, or every value is censored.`);
  requireReadable(path);
  if (output !== undefined) requireWritable(output, [resolve(path)], "which holds the claims");

  const ranking = rankFile({ ...request, path });
  if ("problem" in ranking) throw new UsageError(printable(inOptions(ranking.problem)));
  for (const warning of ranking.warnings) process.stderr.write(`warning: ${printable(inOptions(warning))}\n`);
  const text = format === "json" ? rankingJson(ranking) : rankingTable(ranking);
  if (output === undefined) process.stdout.write(text);
  else await writeOutput(output, text);
  if (ranking.fits.some(({ claims }) => claims)) return EXIT.success;
  process.stderr.write(`No family can be fitted. ${inOptions(ranking.fits[0].notes[0])}\n`);
  return EXIT.failed;
}

function formatOf(output = ""): FitOptions["format"] {
  return extname(output).toLowerCase() === ".json" ? "json" : "table";
}
