import { isLet, isModel, isReference, isSweep } from "../generated/ast";
import { blockOf, type Block } from "../program/namespace";
import type { Program } from "../program/program";
import { importedPath } from "../program/source-store";
import { nameOf, placeOf, type Place } from "../syntax/place";
import { SCHEDULE, SCHEDULED_SETTINGS, SETTINGS } from "../vocabulary";
import { Meanings, namedNodes, type Named } from "./meanings";
import { touches } from "./name-index";

/** Where the name or the import at a cursor comes from. An override or a sweep leads to what it replaces. */
export function definitionsAt(program: Program, offset: number): { from: Place; to: Place[] } | undefined {
  const { root } = program;
  for (const statement of root.root.imports) {
    const from = placeOf(statement, "path");
    if (statement.path === undefined || offset < from.start || offset > from.end) continue;
    const path = importedPath(root.path, statement.path);
    const source = [...program.files.keys()].find((file) => file.path === path);
    return source && { from, to: [{ source, start: 0, end: 0 }] };
  }
  const node = namedNodes(root).find((each) => touches(each, offset));
  return node && { from: nameOf(node), to: definitionsOf(node, new Meanings(program)).map(nameOf) };
}

function definitionsOf(node: Named, meanings: Meanings): readonly Named[] {
  const { namespace } = meanings;
  const { targets } = meanings.of(node);
  const isValue = targets.some((target) => isLet(target) || isSweep(target));
  const isSetting = targets.length === 0 && SETTINGS.has(node.name);
  if (!isValue && !isSetting) return targets;

  const names =
    isSetting && SCHEDULED_SETTINGS.includes(node.name) ? [node.name, SCHEDULE.name] : [node.name];
  const firstIn = (blocks: readonly Block[]): Named[] =>
    blocks
      .flatMap(({ members }) => members)
      .filter((member) => isLet(member) || member.$type === "Assignment")
      .filter((member) => member !== node && names.includes(member.name) && isLet(member) === isValue)
      .slice(0, 1);
  const block = blockOf(node);
  // Each model of a scenario may have a definition of its own.
  const models =
    !block || isModel(block) ? [block] : block.models.map(({ name }) => namespace.models.get(name));
  const nearest = (models.length > 0 ? models : [undefined]).flatMap((model) => {
    const own = firstIn([...(block ? [block] : []), ...(model ? namespace.lineage(model) : [])]);
    if (own.length > 0 || !isValue) return own;
    // What a company or its scenario sets again may be a name of each line.
    const lines = block && !isReference(node) ? namespace.linesOf(block) : [];
    const inLines = lines.flatMap((line) => firstIn(namespace.lineage(line)));
    return inLines.length > 0 ? inLines : (namespace.lets.get(node.name) ?? []);
  });
  if (nearest.length > 0) return [...new Set(nearest)];
  return isLet(node) ? [node] : targets;
}
