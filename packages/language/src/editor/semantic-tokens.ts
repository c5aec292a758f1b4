import { SemanticTokensBuilder, type SemanticTokens } from "vscode-languageserver";
import { BUILT_INS } from "../evaluation/functions";
import { isReserved } from "../evaluation/resolver";
import { isLet, isReference } from "../generated/ast";
import { Meanings, namedNodes, type Referents, type Named } from "../navigation/meanings";
import type { Program } from "../program/program";
import { nameOf } from "../syntax/place";
import { SETTINGS } from "../vocabulary";

export const TOKEN_TYPES = ["class", "variable", "function", "parameter", "property", "enumMember"] as const;
export const TOKEN_MODIFIERS = ["declaration", "readonly", "defaultLibrary"] as const;

type Style = readonly [(typeof TOKEN_TYPES)[number], ...(typeof TOKEN_MODIFIERS)[number][]];

/** Colours names by what they mean, which their spelling cannot tell: `rate` may be a `let` or the catalog's. */
export function semanticTokens(program: Program): SemanticTokens {
  const meanings = new Meanings(program);
  const builder = new SemanticTokensBuilder();
  const names = namedNodes(program.root).map((node) => ({ node, place: nameOf(node) }));
  for (const { node, place } of names.sort((a, b) => a.place.start - b.place.start)) {
    const style = styleOf(node, meanings.of(node));
    // The parser makes up a token where one is missing.
    if (!style || program.root.text.slice(place.start, place.end) !== node.name) continue;
    const [type, ...modifiers] = style;
    if (["Let", "Model", "Variable"].includes(node.$type)) modifiers.push("declaration");
    const bits = modifiers.reduce((sum, modifier) => sum | (1 << TOKEN_MODIFIERS.indexOf(modifier)), 0);
    const { line, character } = program.root.document.positionAt(place.start);
    builder.push(line, character, node.name.length, TOKEN_TYPES.indexOf(type), bits);
  }
  return { data: builder.build().data };
}

function styleOf(node: Named, { targets, isBuiltIn }: Referents): Style | undefined {
  const target = targets.at(0);
  if (target?.$type === "Model") return ["class"];
  if (target?.$type === "Variable") return ["parameter"];
  if (target) return isLet(target) && target.signature ? ["function"] : ["variable", "readonly"];
  // Time and the constants are keywords to the eye, and the grammar colours them so.
  if (!isBuiltIn || isReserved(node.name)) return undefined;
  const isCall = isReference(node) && node.called;
  if (SETTINGS.has(node.name) && !isCall) return ["property"];
  return [isCall || BUILT_INS.has(node.name) ? "function" : "enumMember", "defaultLibrary"];
}
