import { compileFiles, counted, countErrors, diagnosticLine } from "./compile";
import { modelFiles } from "./model-files";
import { EXIT } from "./status";

export interface CheckOptions {
  readonly format: "text" | "json";
}

export async function check(args: readonly string[], { format }: CheckOptions): Promise<number> {
  const { diagnostics } = await compileFiles(await modelFiles(args));
  const errors = countErrors(diagnostics);
  if (format === "json") {
    const listed = diagnostics.map(({ file, line, column, severity, code, message }) => {
      return { file, line, column, severity, code, message };
    });
    process.stdout.write(JSON.stringify({ format: 1, diagnostics: listed }, null, 2) + "\n");
  } else {
    process.stdout.write(diagnostics.map(diagnosticLine).join(""));
    const tally = `${counted(errors, "error")}, ${counted(diagnostics.length - errors, "warning")}.`;
    process.stderr.write(`${diagnostics.length === 0 ? "No problems found." : tally}\n`);
  }
  return errors > 0 ? EXIT.invalid : EXIT.success;
}
