import { unquote } from "../syntax/parser";
import { tokenize, type Token } from "../syntax/tokens";
import type { Program } from "./program";
import { importedPath } from "./source-store";

/**
 * Every file that a program or its overrides could read. A path is always a text that is written out, so the tokens
 * show them all, even in what is never evaluated or does not parse.
 */
export function namedFiles(program: Program, overrides: Iterable<string>): string[] {
  return [
    ...[...program.files.keys()].flatMap(({ path, lexed }) => pathsIn(lexed.tokens, path)),
    ...[...overrides].flatMap((text) => pathsIn(tokenize(text).tokens, "")),
  ];
}

function pathsIn(tokens: readonly Token[], file: string): string[] {
  return tokens
    .filter(({ kind }, at) => kind === "STRING" && tokens[at - 1]?.kind !== "scenario")
    .map(({ text }) => importedPath(file, unquote(text)));
}
