import { basename, join } from "node:path";
import { hasModelName, inputAt } from "@ruin/runner/same-file";
import { fileTrouble, writeWhole } from "@ruin/runner/write-whole";

/** Where to offer to save. The scenario "Claims" may well read claims.csv. */
export function suggestedPath(
  folder: string,
  title: string,
  extension: string,
  inputs: readonly string[],
): string {
  const stem =
    title
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-")
      .toLowerCase()
      .slice(0, 60) ?? "results";
  const path = join(folder, `${stem}.${extension}`);
  return inputAt(path, inputs) === undefined ? path : join(folder, `${stem}-results.${extension}`);
}

/** Writes results whole, and never over a model or one of `inputs`. */
export async function writeExport(
  path: string,
  content: string | Buffer,
  inputs: readonly string[],
): Promise<void> {
  if (hasModelName(path)) throw new Error(`${basename(path)} would be a model's name. Choose another.`);
  const input = inputAt(path, inputs);
  if (input !== undefined)
    throw new Error(
      `The export would overwrite ${basename(input)}, which the model reads. Choose another name.`,
    );
  await writeWhole(path, content).catch((cause: unknown) => {
    throw new Error(`${path} could not be written: ${fileTrouble(cause)}.`, { cause });
  });
}
