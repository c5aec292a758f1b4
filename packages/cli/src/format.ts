import { formatFile } from "@ruin/language";
import { printable } from "@ruin/runner";
import { diagnosticLine } from "./compile";
import { modelFiles } from "./model-files";
import { writeOutput } from "./output-file";
import { EXIT, UsageError } from "./status";

export interface FormatOptions {
  readonly check?: boolean;
}

/** A file that cannot be formatted does not hold up the others. */
export async function format(args: readonly string[], { check }: FormatOptions): Promise<number> {
  let status: number = EXIT.success;
  for (const file of await modelFiles(args)) {
    const { errors, bytes } = formatFile(file);
    process.stderr.write(errors.map(diagnosticLine).join(""));
    if (errors.length > 0) status = EXIT.invalid;
    if (!bytes) continue;
    try {
      if (check) status = Math.max(status, EXIT.failed);
      else await writeOutput(file, bytes);
      process.stdout.write(`${printable(file)}\n`);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      process.stderr.write(`error: ${printable(error.message)}\n`);
      status = EXIT.invalid;
    }
  }
  return status;
}
