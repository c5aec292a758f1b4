import { AstUtils, type AstNode } from "langium";
import { fundsFor, lacksOf } from "../../checks/missing-settings";
import { readSettings } from "../../checks/readings";
import { LEAST_DOUBTFUL_LOADING } from "../../checks/slips/missing-percent";
import { isPlainNumber } from "../../checks/slips/written-numbers";
import { askQuestions } from "../../evaluation/questions";
import { ownOf, resolve } from "../../evaluation/resolver";
import { wantedType } from "../../evaluation/wanted-type";
import * as ast from "../../generated/ast";
import { blockOf, type Namespace } from "../../program/namespace";
import { nameOf, placeOf, sourceOf, textOf } from "../../syntax/place";
import { isNumeric, LINES, namesOf, SETTINGS, SETTINGS_OF_SCENARIO, SCHEDULE } from "../../vocabulary";
import { quote, quoteAll, suggestedIn } from "../../wording";
import { STARTING_VALUES } from "../snippets";
import type { Uses } from "../uses";
import { addTo, at, indentAt, lineBreakOf, type Fix, type Trouble } from "./fix";

/** A suggestion that is a whole call replaces any arguments too. */
export function renamed({ node, place: ofName }: Trouble, name: string): Fix {
  const place = name.includes("(") && ast.isReference(node) ? placeOf(node) : ofName;
  return { title: `Change to ${quote(name)}`, place, text: name };
}

/** The names here for the symbols and terms of the textbooks. */
const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ["u", "capital"],
  ["surplus", "capital"],
  ["reserve", "capital"],
  ["c", "premium"],
  ["lambda", "arrivals"],
  ["frequency", "arrivals"],
  ["severity", "claims"],
  ["copula", "dependence"],
  ["T", "horizon"],
  ["exp", "exponential"],
  ["lomax", "pareto"],
  ["deterministic", "constant"],
  ["psi", "ruin"],
  ["phi", "survival"],
]);

export function textbookName(node: AstNode, namespace: Namespace): string[] {
  if (!ast.isAssignment(node) && !ast.isReference(node)) return [];
  const type = wantedType(node, namespace);
  const fitting = ast.isAssignment(node) ? [...SETTINGS.keys()] : type ? namesOf(type) : [];
  return fitting.filter((name) => name === SYMBOLS.get(node.name));
}

export function fixName(trouble: Trouble): Fix[] {
  const { node, place, message } = trouble;
  const { namespace } = trouble.uses;
  const meant = textbookName(node, namespace);
  // A function without its brackets would be the next error.
  const isUncalled = (name: string): boolean =>
    ast.isReference(node) &&
    !node.called &&
    resolve({ name, called: false }, ownOf(namespace.declarationOf(name, node))).kind === "function";
  const nearest = suggestedIn(message).filter((name) => !isUncalled(name));
  const fixes = [...new Set([meant, nearest].flat())].map((name) => renamed(trouble, name));
  if (ast.isAssignment(node) && !SETTINGS.has(node.name))
    return [
      ...fixes,
      { title: `Declare ${quote(node.name)} with \`let\``, place: at(place, place.start), text: "let " },
    ];
  const type = wantedType(node, namespace);
  const isNumber = ast.isReference(node) && !node.called && (!type || isNumeric(type));
  if (!(isNumber || ast.isSweep(node)) || node.name === SCHEDULE.name) return fixes;
  // Before the statement, unless that has a doc comment to stay with.
  const statement = AstUtils.getContainerOfType(node, (each) => ast.isMember(each));
  if (!statement) return fixes;
  const { source, start } = placeOf(statement);
  const comment = source.lexed.comments.findLast(({ end }) => end <= start);
  const isDocumented = comment?.text.startsWith("/**") && source.text.slice(comment.end, start).trim() === "";
  const before = at(place, comment && isDocumented ? comment.start : start);
  const indent = indentAt(before);
  const declaration = `let ${node.name} = 1`;
  const text = declaration + (indent === undefined ? "  " : lineBreakOf(place) + indent);
  return [...fixes, { title: `Add ${quote(declaration)}`, place: before, text }];
}

/** The settings that a model lacks where it is mentioned, or a line where its company names it. */
function lackedAt(node: AstNode, model: ast.Model, uses: Uses): readonly string[] {
  const runs = uses
    .runsOfModel(model)
    .filter((run) => !ast.isModelName(node) || run.scenario === node.$container);
  const { readings } = uses.survey(runs, [LINES], ({ environment: { top }, scenario }) => {
    const funds = fundsFor(scenario ? askQuestions(scenario, top).quantities : []);
    const lacks = lacksOf(readSettings(top), funds);
    return lacks.filter(({ line }) =>
      line ? line.item === node : top.model === model && ast.isModelName(node),
    );
  });
  return [...new Set(readings.flatMap(({ result }) => result.names))];
}

export function fixMissingSetting({ node, uses }: Trouble): Fix[] {
  const isMention = ast.isModelName(node) || (ast.isReference(node) && !STARTING_VALUES.has(node.name));
  const model = isMention ? uses.namespace.models.get(node.name) : undefined;
  const wanted = ast.isReference(node) ? [node.name] : SETTINGS_OF_SCENARIO.map(({ name }) => name);
  const names = (model ? lackedAt(node, model, uses) : wanted).filter((name) => STARTING_VALUES.has(name));
  // A scenario can make up for an imported model, but not for an imported line.
  const block = model && ast.isReference(node) ? undefined : blockOf(node);
  const target = model && sourceOf(model) === sourceOf(node) ? model : block;
  if (!target || names.length === 0) return [];
  const statements = names.map((name) => `${name} = ${STARTING_VALUES.get(name)}`);
  const added = names.length > 1 ? quoteAll(names, "and") : quote(statements[0]);
  const fixes = [addTo(target, statements, `Add ${added} to ${quote(target.name)}`)];
  if (names[0] !== "horizon") return fixes;
  return [...fixes, addTo(target, ["horizon = infinity"], "Add `horizon = infinity`, for ultimate ruin")];
}

/** A bare word where its entry is meant, such as `method = de_vylder`. */
export function fixBareWord(trouble: Trouble): Fix[] {
  return suggestedIn(trouble.message).map((call) => renamed(trouble, call));
}

/** A bare number where a setting takes a rule, such as `premium = 1.2` or `claims = exp(1)`. */
export function fixBareNumber(trouble: Trouble): Fix[] {
  const { node, place, uses } = trouble;
  const [meant] = textbookName(node, uses.namespace);
  if (meant) return [renamed({ ...trouble, place: nameOf(node) }, meant)];
  const type = wantedType(node, uses.namespace);
  if (!ast.isExpression(node) || (type !== "premium" && type !== "arrivals")) return [];
  if (!uses.valuesOf(node, (value) => value.type === "number").readings[0]?.result) return [];
  const number = textOf(node);
  const lacksPercent = isPlainNumber(node) && node.value >= LEAST_DOUBTFUL_LOADING;
  const premiums = [`rate(${number})`, `loading(${number}${lacksPercent ? "%" : ""})`];
  if (number.endsWith("%")) premiums.reverse();
  const texts = type === "premium" ? premiums : [`poisson(rate: ${number})`];
  return texts.map((text) => ({ title: `Change to ${quote(text)}`, place, text }));
}
