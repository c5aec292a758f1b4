import type { AstNode } from "langium";
import { isModelName, isReference, isSweep, type Assignment, type Scenario } from "../generated/ast";
import { descendantsOf } from "../syntax/descendants";
import { contains, placeOf, type Place } from "../syntax/place";
import { RESERVED_SETTINGS } from "../vocabulary";
import { namedLines } from "./named-lines";
import type { Namespace } from "./namespace";

/** The part of a program whose faults matter. */
export interface Scope {
  covers(place: Place): boolean;
}

export const WHOLE_PROGRAM: Scope = { covers: () => true };

/**
 * Some scenarios, with the models and top-level `let`s that they or the overrides lead to. It goes by name, so that
 * a name that is declared twice brings in both declarations.
 */
export function scopeOf(
  scenarios: readonly Scenario[],
  overrides: readonly Assignment[],
  namespace: Namespace,
): Scope {
  const declarations = new Map<string, AstNode[]>();
  for (const declaration of namespace.files.flatMap(({ root }) => [...root.lets, ...root.models])) {
    const key = `${declaration.$type} ${declaration.name}`;
    declarations.set(key, [...(declarations.get(key) ?? []), declaration]);
  }
  const reached = new Set<AstNode>([...scenarios, ...overrides]);
  const reach = (key: string): void => declarations.get(key)?.forEach((named) => reached.add(named));
  // A top-level `let` with the name of a setting would be read as that setting, though nothing mentions it.
  for (const name of RESERVED_SETTINGS) reach(`Let ${name}`);
  const members = scenarios.flatMap((scenario) =>
    namespace.foundations(scenario).flatMap((each) => each.members),
  );
  for (const { name } of namedLines([...members, ...overrides], namespace)) reach(`Model ${name}`);
  // The loop also visits the declarations that it adds.
  for (const declaration of reached) {
    for (const node of descendantsOf(declaration)) {
      if (isModelName(node)) reach(`Model ${node.name}`);
      else if (isReference(node) || isSweep(node)) reach(`Let ${node.name}`);
    }
  }
  const places = [...reached].map((declaration) => placeOf(declaration));
  return { covers: (place) => places.some((outer) => contains(outer, place)) };
}
