// Turns the arguments of a command into files, since cmd.exe and PowerShell pass patterns on as they are typed.
import { existsSync, statSync } from "node:fs";
import { dirname, extname, join, relative } from "node:path";
import { printable } from "@ruin/runner";
import { UsageError } from "./status";

const WILDCARD = /[*?[{]/;

/** A file stands for itself, a folder for all the models under it, and a pattern for the models that it matches. */
export async function modelFiles(args: readonly string[]): Promise<string[]> {
  const files: string[] = [];
  for (const argument of args) files.push(...(await expand(argument)));
  return [...new Set(files)];
}

async function expand(argument: string): Promise<string[]> {
  const exists = existsSync(argument);
  if (exists && statSync(argument).isDirectory()) {
    return required(await matches(argument, "**/*"), `There is no .ruin file in the folder ${argument}.`);
  }
  // What is wrong with a plain name is told by whatever reads it.
  if (exists || !WILDCARD.test(argument)) return [argument];
  const pattern = argument.replaceAll("\\", "/");
  // The folders that exist are no part of the pattern, even if their names have brackets.
  let folder = dirname(pattern);
  while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  return required(await matches(folder, relative(folder, pattern)), `No .ruin file matches ${argument}.`);
}

async function matches(folder: string, pattern: string): Promise<string[]> {
  // Its minified build would hide its dependencies from the list of licences.
  const { glob } = await import("glob/raw");
  const found = await glob(pattern, {
    cwd: folder,
    nodir: true,
    windowsPathsNoEscape: true,
    ignore: "**/node_modules/**",
  });
  return found
    .filter((file) => extname(file).toLowerCase() === ".ruin")
    .sort()
    .map((file) => join(folder, file));
}

function required(files: string[], complaint: string): string[] {
  if (files.length === 0) throw new UsageError(printable(complaint));
  return files;
}
