// The library's types in one file that imports nothing: its own, after those that follow from the catalog.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "./commands.js";

const LIBRARY = join(ROOT, "packages", "library");
const EXPRESSION = join(ROOT, "packages", "solver", "src", "laws", "time", "expression.ts");

async function catalogTypes() {
  const { outputFiles } = await build({
    entryPoints: [join(LIBRARY, "scripts", "catalog-types.ts")],
    bundle: true,
    format: "esm",
    write: false,
  });
  const script = await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
  );
  const expression = readFileSync(EXPRESSION, "utf8").replace(/\bExpression\b/g, "TimeExpression");
  return `${expression}\n${script.catalogTypes()}`;
}

export async function declarations() {
  const catalog = await catalogTypes();
  mkdirSync(join(LIBRARY, "src", "generated"), { recursive: true });
  writeFileSync(join(LIBRARY, "src", "generated", "catalog.d.ts"), catalog);
  const api = readFileSync(join(LIBRARY, "src", "api.d.ts"), "utf8");
  return catalog.replace(/^export /gm, "") + api.replace(/^import .*$/m, "").replace(/\bCatalog\./g, "");
}
