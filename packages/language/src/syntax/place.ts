import { AstUtils, GrammarUtils, type AstNode } from "langium";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Tokens } from "./tokens";

/** A source, before it is parsed. */
export interface SourceText {
  readonly path: string;
  readonly text: string;
  readonly document: TextDocument;
  readonly lexed: Tokens;
}

/** A stretch of a source, in offsets. */
export interface Place {
  readonly source: SourceText;
  readonly start: number;
  readonly end: number;
}

const sourcesByRoot = new WeakMap<AstNode, SourceText>();

export function attachSource(root: AstNode, source: SourceText): void {
  sourcesByRoot.set(root, source);
}

export function sourceOf(node: AstNode): SourceText {
  const source = sourcesByRoot.get(AstUtils.findRootNode(node));
  if (!source) throw new Error(`A ${node.$type} belongs to no source.`);
  return source;
}

/** The place of a node, or of one of its properties. */
export function placeOf(node: AstNode, property?: string): Place {
  const syntax = (property && GrammarUtils.findNodeForProperty(node.$cstNode, property)) || node.$cstNode;
  return { source: sourceOf(node), start: syntax?.offset ?? 0, end: syntax?.end ?? 0 };
}

export function nameOf(node: AstNode): Place {
  return placeOf(node, "name");
}

export function textOf(node: AstNode): string {
  return node.$cstNode?.text ?? "";
}

export function contains(outer: Place, inner: Place): boolean {
  return outer.source === inner.source && outer.start <= inner.start && inner.end <= outer.end;
}

/** Counts from 1. */
export function lineOf(place: Place): number {
  return place.source.document.positionAt(place.start).line + 1;
}
