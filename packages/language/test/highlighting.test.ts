import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, it } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { parsing } from "../src/syntax/parser";

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")),
);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () =>
    JSON.parse(readFileSync(new URL("../../../syntaxes/ruin.tmLanguage.json", import.meta.url), "utf8")),
}).loadGrammar("source.ruin");

function scopeOf(marked) {
  const [start, end] = [marked.indexOf("«"), marked.indexOf("»") - 1];
  const { tokens } = grammar!.tokenizeLine(marked.replace(/[«»]/g, ""), textmate.INITIAL);
  return tokens.find(({ startIndex, endIndex }) => startIndex <= start && end <= endIndex)?.scopes.at(-1);
}

it.each([
  ["model «Motor» {", "entity.name.type"],
  ['scenario "S" for A, «B» {', "entity.name.type"],
  ["«capital» = 5", "support.type.property-name"],
  ["«h»(t) = t", "support.type.property-name"],
  ["h(t) = «t»", "variable.language"],
  ["claims = «pareto1»(shape: 4)", "entity.name.function"],
  ["pareto(«shape»: 4)", "variable.parameter"],
  ["«2_500.5e-3%»", "constant.numeric"],
  ["0«..»50", "keyword.operator"],
  ["0..«50»", "constant.numeric"],
  ["«optimise» kept in 0..1", "keyword.control"],
  ["let «optimise» = 1", "variable.other"],
  ["x = «optimise» sweep y in [1]", "variable.other"],
  ["«income»", "variable.other"],
  ['"a «// b»"', "string"],
  ["/** «let» */", "comment.block.documentation"],
  ["/**/ «let»", "storage"],
])("%s is %s", (marked, scope) => expect(scopeOf(marked)).toContain(scope));

it("knows every keyword of the grammar", () => {
  const keywords = Object.keys(parsing().Lexer.definition).filter((name) => /^[a-z]/.test(name));
  expect(keywords).toContain("within");
  for (const keyword of keywords) expect(scopeOf(`«${keyword}»`)).toMatch(/^(keyword|storage|constant)\./);
});
