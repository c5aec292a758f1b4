import type { ValueType } from "@ruin/solver";
import type { AstNode } from "langium";
import * as ast from "../generated/ast";
import { ENTRIES, itemTypeOf, SETTINGS } from "../vocabulary";

/** The type that an expression's place takes, where its surroundings alone settle that. */
export function wantedType(node: AstNode): ValueType | undefined {
  const parent = node.$container;
  if (ast.isAssignment(parent)) return SETTINGS.get(parent.name)?.type;
  if (ast.isReport(parent) || node.$containerProperty === "quantity") return "quantity";
  if (ast.isExpect(parent)) return "number";
  if (ast.isSweep(parent)) {
    const type = SETTINGS.get(parent.name)?.type;
    return type && { listOf: type };
  }
  if (ast.isList(parent)) return itemTypeOf(wantedType(parent));
  if (ast.isGroup(parent)) return wantedType(parent);
  if (ast.isConditional(parent)) return node === parent.condition ? "boolean" : wantedType(parent);
  if (ast.isArgument(parent)) {
    const parameters = ENTRIES.get(parent.$container.name)?.parameters;
    return parameters?.find(({ name, unnamed }) => (parent.name ? name === parent.name : unnamed))?.type;
  }
  return parent?.$type === "Chain" || parent?.$type === "Prefix" ? "number" : undefined;
}
