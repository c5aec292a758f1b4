// ESLint rules for the order of the solver's layers, and against circles of imports. The published rule against circles
// passes over imports of types, which tangle a reader just as much.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import typescript from "typescript";
import { ROOT } from "./commands.js";

const SOLVER = join(ROOT, "packages", "solver", "src");

/** The lowest first. Each may import only from itself and those before it. */
const LAYERS = [
  "generated",
  "numerics",
  "catalog",
  "answers",
  "laws",
  "model",
  "process",
  "engines",
  "methods",
  "problem.ts",
  "checks",
  "quantities",
  "validation",
  "batches.ts",
  "resamples.ts",
  "solve.ts",
  "index.ts",
];

/** What stands in `methods` and is no method: their interface, what they share, and what chooses among them. */
const AROUND_METHODS = [
  "method.ts",
  "grid-means.ts",
  "mean-tasks.ts",
  "index.ts",
  "auto.ts",
  "cross-check.ts",
  "vast-capitals.ts",
];

function resolveImport(file, specifier) {
  if (!specifier?.startsWith(".")) return undefined;
  const path = resolve(dirname(file), specifier);
  return [`${path}.ts`, join(path, "index.ts")].find(existsSync);
}

function whyForbidden(file, target) {
  const [[layer, part], [targetLayer, targetPart]] = [file, target].map((path) =>
    relative(SOLVER, path).split(/[\\/]/),
  );
  if (!LAYERS.includes(layer)) return `${layer} has no place in the order of layers.`;
  if (LAYERS.indexOf(targetLayer) > LAYERS.indexOf(layer)) return `${layer} lies under ${targetLayer}.`;
  if (["engines", "methods"].includes(layer) && targetPart === "risk-model.ts")
    return `${layer} see only the process.`;
  if (layer === "engines" && targetLayer === "catalog") return "Engines know nothing of the catalog.";
  const entersMethod = targetLayer === "methods" && !AROUND_METHODS.includes(targetPart);
  const mayEnter = layer === "methods" && (part === targetPart || AROUND_METHODS.includes(part));
  return entersMethod && !mayEnter
    ? "Nothing reaches into a method. Move what is shared to an engine."
    : undefined;
}

const knownImports = new Map();

function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (knownImports.get(file)?.mtimeMs !== mtimeMs) {
    const { importedFiles } = typescript.preProcessFile(readFileSync(file, "utf8"));
    const targets = importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName) ?? []);
    knownImports.set(file, { mtimeMs, targets });
  }
  return knownImports.get(file).targets;
}

function whyCircular(file, target) {
  const routes = new Map([[target, [target]]]);
  for (const [reached, route] of routes) {
    if (reached === file)
      return `A circle of imports: ${route.map((path) => relative(ROOT, path)).join(", ")}.`;
    for (const next of importsOf(reached)) if (!routes.has(next)) routes.set(next, [...route, next]);
  }
  return undefined;
}

function ruleOnImports(whyWrong) {
  return {
    meta: { type: "problem" },
    create: (context) => ({
      "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration"(node) {
        const target = resolveImport(context.filename, node.source?.value);
        const message = target && whyWrong(context.filename, target);
        if (message) context.report({ node, message });
      },
    }),
  };
}

export default { rules: { layers: ruleOnImports(whyForbidden), "no-circle": ruleOnImports(whyCircular) } };
