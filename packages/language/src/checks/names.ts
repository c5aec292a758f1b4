import type { AstNode } from "langium";
import { BUILT_IN_MEANINGS, ownOf, resolve } from "../evaluation/resolver";
import { wantedType } from "../evaluation/wanted-type";
import { errorAt, type FaultSink } from "../fault";
import {
  isAssignment,
  isModel,
  isModelName,
  isReference,
  isSweep,
  type Assignment,
  type ModelName,
  type Reference,
  type Sweep,
} from "../generated/ast";
import { blockOf, variablesAt, type Namespace } from "../program/namespace";
import { descendantsOf } from "../syntax/descendants";
import { nameOf } from "../syntax/place";
import {
  callsByWord,
  describeType,
  namesOf,
  SCHEDULE,
  SETTINGS,
  SETTINGS_OF_MODEL,
  takesModel,
} from "../vocabulary";
import { didYouMean, nearestNames, quote, quoteAll } from "../wording";

const NUMERIC_NAMES = [...BUILT_IN_MEANINGS]
  .filter(([, { kind }]) => ["time", "constant", "function", "setting"].includes(kind))
  .map(([name]) => name);
const MOST_LISTED_MODELS = 10;

/** Finds the names under `root` that nothing declares, even in a branch that is never taken. */
export function checkNames(root: AstNode, namespace: Namespace, report: FaultSink): void {
  for (const node of descendantsOf(root)) {
    let message: string | undefined;
    if (isReference(node)) message = unknownReference(node, namespace);
    else if (isModelName(node)) message = unknownModel(node, namespace);
    else if (isAssignment(node) || isSweep(node)) message = unknownTarget(node, namespace);
    if (message) report(errorAt(nameOf(node), "unknown-name", message));
  }
}

/** Where a model is unknown, so are the names that it might have declared. */
function buildsOnUnknown(node: AstNode, namespace: Namespace): boolean {
  const block = blockOf(node);
  const mentions = (block ? namespace.parts(block) : []).flatMap((each) =>
    isModel(each) ? (each.base ?? []) : each.models,
  );
  return mentions.some(({ name }) => !namespace.models.has(name));
}

function unknownReference(node: Reference, namespace: Namespace): string | undefined {
  const { name } = node;
  if (resolve(node, ownOf(namespace.declarationOf(name, node))).kind !== "unknown") return undefined;
  if (namespace.models.has(name))
    return node.called
      ? `${quote(name)} is a model, and takes no arguments. To vary it, use \`extends\`.`
      : undefined;
  if (buildsOnUnknown(node, namespace)) return undefined;
  if (name === SCHEDULE.name)
    return "`h` can be set, but not used. Share its formula as `let income(t) = …`.";

  const own = [
    ...variablesAt(node).map((variable) => variable.name),
    ...namespace.letsIn(blockOf(node)).keys(),
  ];
  const type = wantedType(node, namespace);
  if (takesModel(type)) return unknownModel(node, namespace);
  const fitting = type ? namesOf(type) : [];
  // No other name is offered beside a formula: `de_vylder_goovaerts` is not De Vylder's approximation.
  const calls = callsByWord(type ?? "method");
  const [nearest] = nearestNames(name, [
    ...calls.keys(),
    ...(type ? fitting : BUILT_IN_MEANINGS.keys()),
    ...own,
  ]);
  const call = calls.get(nearest);
  if (call) return `${quote(name)} is unknown. Did you mean ${quote(type ? call : nearest)}?`;
  if (type && fitting.length > 0) {
    const choices = `Choose ${quoteAll(fitting, "or")}.`;
    return `${quote(name)} is unknown. ${didYouMean(name, [...fitting, ...own], `This place takes ${describeType(type)}. ${choices}`)}`;
  }
  const candidates = [
    ...own,
    ...(type ? NUMERIC_NAMES : [...BUILT_IN_MEANINGS.keys(), ...namespace.models.keys()]),
  ];
  const declare = `Declare it with ${quote(`let ${name}${node.called ? "(…)" : ""} = …`)}.`;
  return `${quote(name)} is unknown. ${didYouMean(name, candidates, declare)}`;
}

function unknownModel({ name }: ModelName | Reference, { models }: Namespace): string | undefined {
  if (models.has(name)) return undefined;
  const names = [...models.keys()];
  const otherwise =
    names.length > 0 && names.length <= MOST_LISTED_MODELS
      ? `Choose ${quoteAll(names, "or")}, or import its file.`
      : "Declare it, or import its file.";
  return `There is no model ${quote(name)}. ${didYouMean(name, names, otherwise)}`;
}

function unknownTarget(node: Assignment | Sweep, namespace: Namespace): string | undefined {
  const { name, $container: block } = node;
  const settings = (isModel(block) ? SETTINGS_OF_MODEL : [...SETTINGS.values()]).map((each) => each.name);
  const lets = namespace.letsIn(block);
  if (settings.includes(name) || (isSweep(node) && isModel(block))) return undefined;
  if (isSweep(node)) {
    if (lets.has(name) || buildsOnUnknown(node, namespace)) return undefined;
    const declare = `Declare it first, with ${quote(`let ${name} = …`)}.`;
    return `${quote(name)} is neither a \`let\` nor a setting. ${didYouMean(name, [...lets.keys(), ...settings], declare)}`;
  }
  if (SETTINGS.has(name) && !lets.has(name))
    return `${quote(name)} is a setting of a scenario, not of a model. Move it there.`;
  if (lets.has(name))
    return `${quote(name)} is not a setting. To set it again, write ${quote(`let ${name} = …`)}.`;
  const choices = `The settings here are ${quoteAll(settings, "and")}. A name of your own needs \`let\`.`;
  return `${quote(name)} is not a setting. ${didYouMean(name, settings, choices)}`;
}
