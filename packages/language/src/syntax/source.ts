import type { AstNode, ParseResult } from "langium";
import { TextDocument } from "vscode-languageserver-textdocument";
import { errorAt, type Fault } from "../fault";
import type { RuinFile } from "../generated/ast";
import { LIMITS } from "../limits";
import { deepBracket, deepNode } from "./nesting";
import { discardParser, parsing } from "./parser";
import { attachSource } from "./place";
import { syntaxFaults } from "./syntax-errors";
import { tokenize, type Tokens } from "./tokens";

export const TOO_LARGE = "is larger than the limit of 1 MB for a source";
const TOO_DEEP = `This is nested more than ${LIMITS.nesting} deep. Name some of its parts with \`let\`.`;
const TOO_DEEP_TO_PARSE = "An expression in this file is nested too deep. Name some of its parts with `let`.";

/** One text with its tokens, tree and syntax errors. The tree is only whole if there are no such errors. */
export class Source<Root extends AstNode = AstNode> {
  readonly document: TextDocument;
  readonly lexed: Tokens;
  readonly parsed: ParseResult<Root>;
  readonly faults: readonly Fault[];

  constructor(
    readonly path: string,
    readonly text: string,
    rule: "RuinFile" | "Assignment",
  ) {
    this.document = TextDocument.create(path, "ruin", 0, text);
    const isTooLarge = Buffer.byteLength(text) > LIMITS.sourceBytes;
    this.lexed = tokenize(isTooLarge ? "" : text);
    const bracket = deepBracket(this.lexed.tokens);
    const parsed = isTooLarge || bracket ? undefined : parseWithinStack<Root>(text, rule);
    this.parsed = parsed ?? parsing().LangiumParser.parse<Root>("", { rule });
    attachSource(this.root, this);

    if (parsed) {
      const faults = syntaxFaults(this, parsed.parserErrors);
      const node = faults.length === 0 ? deepNode(this.root) : undefined;
      this.faults = node ? [errorAt(node, "limit", TOO_DEEP)] : faults;
    } else {
      const place = { source: this, start: bracket?.start ?? 0, end: bracket?.end ?? 0 };
      const tooDeep = bracket ? TOO_DEEP : TOO_DEEP_TO_PARSE;
      this.faults = [errorAt(place, "limit", isTooLarge ? `This file ${TOO_LARGE}.` : tooDeep)];
    }
  }

  get root(): Root {
    return this.parsed.value;
  }
}

export type SourceFile = Source<RuinFile>;

export function parseFile(path: string, text: string): SourceFile {
  return new Source(path, text, "RuinFile");
}

/** Signs and `if` nest without brackets, so the parser may be the first to notice. */
function parseWithinStack<Root extends AstNode>(text: string, rule: string): ParseResult<Root> | undefined {
  try {
    return parsing().LangiumParser.parse<Root>(text, { rule });
  } catch {
    // Not always a RangeError: Langium's clean-up, run with no stack left, can throw in its place.
    discardParser();
    return undefined;
  }
}
