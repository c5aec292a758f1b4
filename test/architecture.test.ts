import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { METHODS } from "../packages/solver/src/methods";

const solver = (path) => fileURLToPath(new URL(`../packages/solver/src/${path}`, import.meta.url));
const eslint = new ESLint({ cwd: fileURLToPath(new URL("..", import.meta.url)) });

test.each([
  ["numerics/lists.ts", "../answers/answer", "imports/layers"],
  ["engines/ladder/risk.ts", "../../model/risk-model", "imports/layers"],
  ["methods/lattice.ts", "./simulation", "imports/layers"],
  ["quantities/probability.ts", "../methods/closed-form", "imports/layers"],
  ["process/features.ts", "./forms", "imports/no-circle"],
])("the linter keeps %s from even the types of %s", async (file, target, rule) => {
  const [{ messages }] = await eslint.lintText(`export type * from "${target}";\n`, {
    filePath: solver(file),
  });
  expect(messages.map(({ ruleId }) => ruleId)).toContain(rule);
});

test("no quantity names a method", () => {
  const files = readdirSync(solver("quantities"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const named = files.flatMap((file) => {
    const source = readFileSync(solver(`quantities/${file}`), "utf8");
    return METHODS.filter(({ name }) => source.includes(`"${name}"`)).map(({ name }) => `${file}: ${name}`);
  });
  expect(files).toContain("probability.ts");
  expect(named).toEqual([]);
});
