import { parsing } from "./parser";

export interface Token {
  /** `ID`, `NUMBER`, `STRING`, `SEARCH`, `SL_COMMENT`, `ML_COMMENT`, `STRAY`, or a keyword or sign itself. */
  readonly kind: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export interface Tokens {
  readonly tokens: readonly Token[];
  readonly comments: readonly Token[];
  /** Characters that start no token. */
  readonly strays: readonly Token[];
}

export function tokenize(text: string): Tokens {
  const { tokens, hidden, errors } = parsing().Lexer.tokenize(text);
  const plain = ({ tokenType, image, startOffset }: (typeof tokens)[number]): Token => ({
    kind: tokenType.name.replace(/:KW$/, ""),
    text: image,
    start: startOffset,
    end: startOffset + image.length,
  });
  return {
    tokens: tokens.map(plain),
    comments: hidden.map(plain),
    strays: errors.map(({ offset, length }) => ({
      kind: "STRAY",
      text: text.slice(offset, offset + length),
      start: offset,
      end: offset + length,
    })),
  };
}

const OPERAND_ENDS = new Set(["ID", "NUMBER", "STRING", ")", "]", "true", "false"]);

export function endsOperand(token: Token | undefined): boolean {
  return token !== undefined && OPERAND_ENDS.has(token.kind);
}

export function isUnclosedComment(comment: Token): boolean {
  return comment.kind === "ML_COMMENT" && !(comment.text.length >= 4 && comment.text.endsWith("*/"));
}

/** The index of the last bracket before `end` that is still open there, looking no further back than `start`. */
export function openBracket(tokens: readonly Token[], end: number, start = 0): number | undefined {
  let closed = 0;
  for (let index = end - 1; index >= start; index--) {
    const { kind } = tokens[index];
    if (kind === ")" || kind === "]" || kind === "}") closed++;
    else if ((kind === "(" || kind === "[" || kind === "{") && closed-- === 0) return index;
  }
  return undefined;
}

/** An argument among the tokens: its name if it has one, and the indexes of its start and of its value. */
export interface WrittenArgument {
  readonly name?: string;
  readonly start: number;
  readonly value: number;
}

/** The arguments after an opening bracket, as far as the call seems to go. The last may be empty. */
export function argumentsAfter(tokens: readonly Token[], opener: number): WrittenArgument[] {
  const starts = [opener + 1];
  let depth = 0;
  for (let index = opener + 1; index < tokens.length && depth >= 0; index++) {
    const { kind } = tokens[index];
    if (kind === "=" || kind === "{" || kind === "}") break;
    if (kind === "(" || kind === "[") depth++;
    else if (kind === ")" || kind === "]") depth--;
    else if (kind === "," && depth === 0) starts.push(index + 1);
  }
  return starts.map((start) =>
    tokens[start + 1]?.kind === ":"
      ? { name: tokens[start].text, start, value: start + 2 }
      : { start, value: start },
  );
}
