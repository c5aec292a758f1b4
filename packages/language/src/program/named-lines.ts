import {
  isAssignment,
  isLet,
  isReference,
  isSweep,
  type Assignment,
  type Let,
  type Member,
  type Model,
  type Sweep,
} from "../generated/ast";
import { descendantsOf } from "../syntax/descendants";
import { LINES } from "../vocabulary";

interface Declarations {
  readonly lets: ReadonlyMap<string, Let>;
  readonly models: ReadonlyMap<string, Model>;
  lineage(model: Model): Model[];
}

/**
 * The models that some members may take as lines, at all depths. It goes by names, without evaluating, so it also
 * finds those in a branch that is never taken, or in a `lines` that is set again.
 */
export function namedLines(members: readonly Member[], declarations: Declarations): Model[] {
  const lines = new Set<Model>();
  const names = new Set<string>();
  const followed = new Set<Let | Assignment | Sweep>();
  const waiting = new Map<string, (Let | Sweep)[]>();
  const add = (member: Member): void => {
    const isOwn = isLet(member) || isSweep(member);
    if (!isOwn && !isAssignment(member)) return;
    if ((member.name === LINES && !isLet(member)) || (isOwn && names.has(member.name))) followed.add(member);
    else if (isOwn && !waiting.get(member.name)?.push(member)) waiting.set(member.name, [member]);
  };
  members.forEach(add);
  // The loop also visits the definitions that it adds.
  for (const definition of followed) {
    for (const { name } of descendantsOf(definition).filter(isReference)) {
      if (names.has(name)) continue;
      names.add(name);
      for (const each of [declarations.lets.get(name), ...(waiting.get(name) ?? [])])
        if (each) followed.add(each);
      const model = declarations.models.get(name);
      if (!model) continue;
      lines.add(model);
      for (const base of declarations.lineage(model)) base.members.forEach(add);
    }
  }
  return [...lines];
}
