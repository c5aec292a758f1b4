import { AstUtils, CstUtils, type AstNode } from "langium";
import type { Hover } from "vscode-languageserver";
import { readSettings } from "../checks/readings";
import { callableOf, resolve } from "../evaluation/resolver";
import * as ast from "../generated/ast";
import { Meanings } from "../navigation/meanings";
import { blockOf } from "../program/namespace";
import type { Program } from "../program/program";
import { nameOf, placeOf, textOf } from "../syntax/place";
import { callableNamed, OPTIMISE_DOC, SETTINGS } from "../vocabulary";
import { ACCOUNT_SETTINGS, accountFigures } from "./accounts";
import {
  codeBlock,
  docCommentBefore,
  documentBuiltIn,
  documentEntry,
  documentParameter,
  paragraphs,
  plainText,
} from "./documentation";
import { figuresOf, showFigures } from "./figures";
import { explainFit } from "./fit-hover";
import { Uses } from "./uses";

const LONGEST_EXCERPT = 400;

export function hoverAt(program: Program, offset: number): Hover | undefined {
  const { root, document } = program.root;
  const node = root.$cstNode && CstUtils.findLeafNodeAtOffset(root.$cstNode, offset)?.astNode;
  if (!node || !("name" in node) || node.name === undefined) return undefined;
  // Recovering from a syntax error, the parser may leave a node out of the tree.
  if (AstUtils.findRootNode(node) !== root) return undefined;
  const isOnWord = ast.isSweep(node) && !!node.search && offset < placeOf(node, "search").end;
  const { start, end } = isOnWord ? placeOf(node, "search") : nameOf(node);
  const isOnName = start <= offset && offset < end;
  const value = isOnWord ? OPTIMISE_DOC : isOnName ? explain(node, program) : undefined;
  if (!value) return undefined;
  const range = { start: document.positionAt(start), end: document.positionAt(end) };
  return { contents: { kind: "markdown", value }, range };
}

function explain(node: AstNode, program: Program): string | undefined {
  const uses = new Uses(program);
  if (ast.isLet(node)) return explainLet(node, node, uses);
  if (ast.isScenario(node)) return explainBlock(node);
  if (ast.isModel(node)) return explainModel(node, uses);
  if (ast.isModelName(node)) {
    const model = uses.namespace.models.get(node.name);
    return model && explainModel(model, uses);
  }
  if (ast.isArgument(node)) {
    const parameter = callableNamed(node.$container.name)?.parameters.find(({ name }) => name === node.name);
    return parameter && documentParameter(parameter);
  }
  if (ast.isAssignment(node) || ast.isSweep(node)) {
    return paragraphs(commentOn(node), explainName(node, uses));
  }
  return ast.isReference(node) ? explainReference(node, uses, program) : undefined;
}

function explainReference(node: ast.Reference, uses: Uses, program: Program): string | undefined {
  const { targets, isBuiltIn } = new Meanings(program).of(node);
  const model = targets.find(ast.isModel);
  if (model) return explainModel(model, uses);
  const nearest = uses.namespace.declarationOf(node.name, node);
  if (nearest && (!isBuiltIn || targets.includes(nearest))) return explainName(node, uses);
  const meaning = resolve(node);
  if (meaning.kind === "function")
    return paragraphs(documentBuiltIn(meaning.builtIn), node.called ? figuresAt(node, uses) : undefined);
  if ("doc" in meaning) return meaning.doc;
  const entry = callableOf(meaning);
  if (!entry) return meaning.kind === "word" ? undefined : explainName(node, uses);
  const fit = entry.name === "fit" ? explainFit(node, uses) : undefined;
  const figures = figuresAt(node, uses);
  return documentEntry(entry, fit || figures ? paragraphs(fit || excerptOf(node), figures) : undefined);
}

function explainName(node: ast.Reference | ast.Assignment | ast.Sweep, uses: Uses): string | undefined {
  const isSetting = !ast.isReference(node) && uses.namespace.settingOf(node);
  const own = isSetting ? undefined : uses.namespace.declarationOf(node.name, node);
  if (own) return ast.isLet(own) ? explainLet(own, node, uses) : "An argument of this function.";
  const setting = SETTINGS.get(node.name);
  return setting && documentParameter(setting);
}

/** A `let` that sets a name again, and says nothing about it, keeps the comment of the earlier one. */
function explainLet(declaration: ast.Let, mention: AstNode, uses: Uses): string {
  const block = blockOf(declaration);
  const earlier = [
    ...(block ? uses.namespace.foundations(block) : []).flatMap(({ members }) => members.filter(ast.isLet)),
    ...uses.namespace.lets.values(),
  ].filter(({ name }) => name === declaration.name);
  const expression = ast.isReference(mention)
    ? mention
    : declaration.signature
      ? undefined
      : declaration.value;
  const figures = expression && figuresAt(expression, uses);
  const isEvident = figures === `Value: **${plainText(declaration.value ? textOf(declaration.value) : "")}**`;
  const comment = [declaration, ...earlier].map(commentOn).find(Boolean);
  return paragraphs(excerptOf(declaration), isEvident ? undefined : figures, comment);
}

function excerptOf(node: AstNode): string {
  const text = textOf(node);
  return codeBlock(text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)} …` : text);
}

function figuresAt(node: ast.Expression, uses: Uses): string | undefined {
  const figures = showFigures(uses.valuesOf(node, figuresOf));
  return uses.namespace.data.isBehind ? "The data are still being read." : figures;
}

/** A company or a line has its figures too. Those of any other model stand beside its settings. */
function explainModel(model: ast.Model, uses: Uses): string {
  const { namespace } = uses;
  const isCompany = namespace.linesOf(model).length > 0;
  if (!isCompany && !namespace.users(model).some((user) => namespace.linesOf(user).includes(model)))
    return explainBlock(model);
  const figures = showFigures(
    uses.survey(uses.runsOfModel(model), ACCOUNT_SETTINGS, ({ environment }) => {
      const found = accountFigures(readSettings(environment));
      return found ? [found] : [];
    }),
  );
  return explainBlock(model, figures && paragraphs(figures, "Per unit of time, before any reinsurance."));
}

function explainBlock(block: ast.Model | ast.Scenario, figures?: string): string {
  const { source, start } = placeOf(block);
  const last = ast.isModel(block) ? block.base : block.models.at(-1);
  const head = source.text.slice(start, (last ? placeOf(last) : nameOf(block)).end);
  return paragraphs(codeBlock(head), figures, commentOn(block));
}

function commentOn(node: AstNode): string | undefined {
  const { source, start } = placeOf(node);
  return docCommentBefore(source, start);
}
