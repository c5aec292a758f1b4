import { accessSync, constants, existsSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { printable } from "@ruin/runner";
import { hasModelName, inputAt } from "@ruin/runner/same-file";
import { writeWhole } from "@ruin/runner/write-whole";
import { shorten } from "./compile";
import { fileError, UsageError } from "./status";

/** Refuses before the work is done, not after. */
export function requireWritable(
  path: string,
  inputs: readonly string[],
  role: string = "which the model reads",
): void {
  if (path === "") throw new UsageError("--output needs the name of a file.");
  const exists = existsSync(path);
  if (exists && statSync(path).isDirectory()) throw fileError("write", path, { code: "EISDIR" });
  const input = inputAt(path, inputs);
  if (input !== undefined || (exists && hasModelName(path))) {
    const name = input === undefined ? path : shorten(input);
    const victim = hasModelName(name) ? `the model ${name}` : `${name}, ${role}`;
    throw new UsageError(printable(`The results would overwrite ${victim}. Give --output another name.`));
  }
  try {
    accessSync(exists ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Whether writing to a path would replace something, as it does not on a device or a pipe. */
export function holdsContent(path: string): boolean {
  const status = statSync(path, { throwIfNoEntry: false });
  return status !== undefined && status.isFile() && status.size > 0;
}

export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  try {
    // A device or a pipe cannot be replaced, only written to.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, content);
    else await writeWhole(path, content);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw fileError("write", path, error);
  }
}
