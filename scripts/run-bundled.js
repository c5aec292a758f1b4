// Bundles a TypeScript program, and runs it with the arguments that follow. A bundle runs at the product's own speed.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./commands.js";

const [entry, ...args] = process.argv.slice(2);
const outfile = join(ROOT, "node_modules", ".cache", `${entry.replaceAll(/\W/g, "-")}.cjs`);
await build({
  entryPoints: [join(ROOT, entry)],
  outfile,
  bundle: true,
  platform: "node",
  external: ["prettier"],
  logLevel: "error",
});
process.exitCode =
  spawnSync(process.execPath, [outfile, ...args], { cwd: ROOT, stdio: "inherit" }).status ?? 1;
