import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";
import imports from "./scripts/eslint-imports.js";

const node = ["node:*"];
const threads = "node:worker_threads";
const langium = ["langium", "langium/*", "vscode-language*"];

/** Keeps a package's source from importing what the architecture page rules out. */
function forbidImports(folder, patterns) {
  const group = [...patterns, "**/packages/*/src/**"];
  return {
    files: [`${folder}/src/**`],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ group, allowTypeImports: folder === "webview" }] }],
    },
  };
}

export default defineConfig(
  globalIgnores(["dist", "**/generated"]),
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { "no-eval": "error", "no-new-func": "error", eqeqeq: "error" } },
  { files: ["**/*.{js,mjs,cjs}"], languageOptions: { globals: globals.node } },
  {
    files: ["{packages/*,webview}/src/**/*.ts"],
    plugins: { imports },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "imports/no-circle": "error",
    },
  },
  { files: ["packages/solver/src/**/*.ts"], rules: { "imports/layers": "error" } },
  { files: ["**/test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  forbidImports("packages/solver", ["@ruin/*", "vscode", ...langium, ...node]),
  forbidImports("packages/data", ["@ruin/*", "vscode", ...langium, ...node]),
  forbidImports("packages/language", ["@ruin/runner", "vscode", threads]),
  forbidImports("packages/runner", ["vscode", ...langium]),
  forbidImports("packages/cli", ["@ruin/solver", "vscode", threads]),
  forbidImports("packages/library", ["vscode", threads, ...langium]),
  forbidImports("packages/extension", ["@ruin/solver"]),
  forbidImports("webview", ["@ruin/*", "vscode", ...langium, ...node]),
);
