import { accessSync, constants, statSync } from "node:fs";
import { isAbsolute, relative, resolve } from "node:path";
import { compileFile, type Compilation, type CompileOptions, type SourceDiagnostic } from "@ruin/language";
import { printable } from "@ruin/runner";
import { fileError } from "./status";

/**
 * Compiles the files together. Paths come back as a user would type them, and a shared import speaks once.
 * Only the files that `matters` picks give diagnostics, scenarios and sources.
 */
export async function compileFiles(
  files: readonly string[],
  options?: CompileOptions,
  matters: (compilation: Compilation, all: readonly Compilation[]) => boolean = () => true,
): Promise<Compilation> {
  files.forEach(requireReadable);
  const typed = new Map(files.map((file) => [resolve(file), file]));
  const located = <Item extends { readonly file: string }>(item: Item): Item => ({
    ...item,
    file: typed.get(item.file) ?? shorten(item.file),
  });

  const all: Compilation[] = [];
  for (const path of typed.keys()) all.push(await compileFile(path, options));
  const compilations = all.filter((compilation) => matters(compilation, all));
  const diagnostics = compilations.flatMap((compilation) => compilation.diagnostics.map(located));
  return {
    diagnostics: [...new Map(diagnostics.map((found) => [diagnosticLine(found), found])).values()],
    scenarios: compilations.flatMap((compilation) => compilation.scenarios.map(located)),
    scenarioNames: all.flatMap(({ scenarioNames }) => scenarioNames),
    namedFiles: all.flatMap(({ namedFiles }) => namedFiles),
    inputs: all.flatMap(({ inputs }) => inputs),
    sources: [...new Map(compilations.flatMap(({ sources }) => sources).map((s) => [s.file, s])).values()],
  };
}

export function countErrors(diagnostics: readonly SourceDiagnostic[]): number {
  return diagnostics.filter(({ severity }) => severity === "error").length;
}

/** In the form that terminals and editors turn into a link. */
export function diagnosticLine({ file, line, column, severity, message, code }: SourceDiagnostic): string {
  return printable(`${file}:${line}:${column}: ${severity}: ${message} [${code}]`) + "\n";
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function requireReadable(file: string): void {
  try {
    accessSync(file, constants.R_OK);
  } catch (error) {
    throw fileError("read", file, error);
  }
  if (statSync(file).isDirectory()) throw fileError("read", file, { code: "EISDIR" });
}

export function shorten(path: string): string {
  if (!isAbsolute(path)) return path;
  const fromHere = relative(".", path);
  return fromHere.length < path.length ? fromHere : path;
}
