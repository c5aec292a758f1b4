import type { ValueType } from "@ruin/solver";
import type { AstNode } from "langium";
import * as ast from "../generated/ast";
import type { Namespace } from "../program/namespace";
import { ENTRIES, itemTypeOf } from "../vocabulary";

/** The type that an expression's place takes, where its surroundings alone settle that. */
export function wantedType(node: AstNode, namespace: Namespace): ValueType | undefined {
  const parent = node.$container;
  if (ast.isAssignment(parent)) return namespace.settingOf(parent)?.type;
  if (ast.isReport(parent) || node.$containerProperty === "quantity") return "quantity";
  if (ast.isExpect(parent)) return "number";
  if (ast.isSweep(parent)) {
    const type = namespace.settingOf(parent)?.type;
    return type && { listOf: type };
  }
  if (ast.isList(parent)) return itemTypeOf(wantedType(parent, namespace));
  if (ast.isGroup(parent)) return wantedType(parent, namespace);
  if (ast.isConditional(parent)) return node === parent.condition ? "boolean" : wantedType(parent, namespace);
  if (ast.isArgument(parent)) {
    const parameters = ENTRIES.get(parent.$container.name)?.parameters;
    return parameters?.find(({ name, unnamed }) => (parent.name ? name === parent.name : unnamed))?.type;
  }
  return parent?.$type === "Chain" || parent?.$type === "Prefix" ? "number" : undefined;
}
