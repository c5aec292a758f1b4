import type { Program } from "../program/program";
import { outlineOf, type Block, type Statement } from "../syntax/outline";
import type { Token } from "../syntax/tokens";
import { Symbols } from "./symbols";

/** The tokens of a file, and the index that a token at the cursor would have. */
export interface Cursor {
  readonly tokens: readonly Token[];
  readonly index: number;
  readonly block?: Block;
  readonly statement?: Statement;
  readonly symbols: Symbols;
}

export function isBeingTyped(token: Token, offset: number): boolean {
  return token.start < offset && offset <= token.end && /^[\p{L}_]/u.test(token.text);
}

/** Where an offset of the program's root lies among its tokens, blocks and statements. */
export function cursorAt(program: Program, offset: number): Cursor {
  const { tokens } = program.root.lexed;
  const index = tokens.findLastIndex((token) => token.end <= offset && !isBeingTyped(token, offset)) + 1;
  const outline = outlineOf(tokens);
  const block = outline.blocks.find(({ first, close = Infinity }) => first < index && index <= close);
  const lastClose = block ? -1 : (outline.blocks.findLast(({ first }) => first < index)?.close ?? -1);
  const statement = (block ?? outline).statements.findLast(
    ({ first }) => lastClose <= first && first < index,
  );
  return { tokens, index, block, statement, symbols: new Symbols(program, outline, block) };
}
