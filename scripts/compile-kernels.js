// Compiles the solver's hot loops to WebAssembly, into a module that any bundler can take.
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./commands.js";

const SOURCES = join(ROOT, "packages", "solver", "assembly");
const TARGET = join(ROOT, "packages", "solver", "src", "generated", "kernels.ts");
const OPTIONS = [
  "-O3",
  "--noAssert",
  "--runtime",
  "stub",
  "--enable",
  "simd",
  "--use",
  "abort=",
  "--disableWarning",
  "112",
];

/** The WebAssembly of an AssemblyScript file. */
export async function compileAssembly(folder, entry, ...options) {
  const { default: compiler } = await import("assemblyscript/asc");
  let binary;
  const { error } = await compiler.main(
    [entry, "--baseDir", folder, "-o", "module.wasm", ...OPTIONS, ...options],
    {
      stderr: process.stderr,
      writeFile: (_, contents) => (binary = contents),
    },
  );
  if (error) throw error;
  return binary;
}

export async function compileKernels() {
  const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (readdirSync(SOURCES).every((name) => changed(join(SOURCES, name)) < changed(TARGET))) return;
  const binary = await compileAssembly(SOURCES, "index.ts", "--importMemory", "--noExportMemory");
  mkdirSync(dirname(TARGET), { recursive: true });
  writeFileSync(TARGET, `export const KERNELS_IN_BASE64 = "${Buffer.from(binary).toString("base64")}";\n`);
}
