import type { Parameter } from "@ruin/solver";
import type { MarkupContent, SignatureHelp, SignatureInformation } from "vscode-languageserver";
import { callableOf } from "../evaluation/resolver";
import type { Program } from "../program/program";
import { argumentsAfter, openBracket, type WrittenArgument } from "../syntax/tokens";
import type { Callable } from "../vocabulary";
import { cursorAt } from "./cursor";
import { docCommentBefore, documentParameter } from "./documentation";
import { slotAt } from "./slot";
import { formsOf } from "./snippets";

function markdown(value: string | undefined): MarkupContent | undefined {
  return value ? { kind: "markdown", value } : undefined;
}

/** The labels of the parameters are offsets, since one name may be part of another. */
function signature(
  name: string,
  parameters: readonly { label: string; doc?: string }[],
  doc: string | undefined,
  active: number,
): SignatureInformation {
  let end = name.length - 1;
  return {
    label: `${name}(${parameters.map(({ label }) => label).join(", ")})`,
    documentation: markdown(doc),
    parameters: parameters.map(({ label, doc }) => {
      const start = end + 2;
      end = start + label.length;
      return { label: [start, end], documentation: markdown(doc) };
    }),
    // Past the end, no parameter is marked.
    activeParameter: active < 0 ? parameters.length : active,
  };
}

function helpWithEntry(
  entry: Callable,
  args: readonly WrittenArgument[],
  current: WrittenArgument,
): SignatureHelp {
  const positions = entry.parameters.filter(
    ({ name, unnamed }) => unnamed && !args.some((each) => each.name === name),
  );
  const names = args.map(({ name }) => name ?? positions.shift()?.name);
  const active = names[args.indexOf(current)];
  const labelOf = ({ name, unnamed, optional }: Parameter): string => {
    const label = unnamed ? name : `${name}: …`;
    return optional ? `[${label}]` : label;
  };
  const forms = formsOf(entry);
  const signatures = forms.map((form) =>
    signature(
      entry.name,
      form.map((each) => ({ label: labelOf(each), doc: documentParameter(each) })),
      entry.doc,
      form.findIndex(({ name }) => (active ? name === active : !names.includes(name))),
    ),
  );
  const matches = forms.map((form) => form.filter(({ name }) => names.includes(name)).length);
  const activeSignature = matches.indexOf(Math.max(...matches));
  return { signatures, activeSignature, activeParameter: signatures[activeSignature].activeParameter };
}

/** The innermost call around an offset, read from the tokens, since it is seldom finished. */
export function signatureHelpAt(program: Program, offset: number): SignatureHelp | undefined {
  if (program.root.faults.some(({ code }) => code === "limit")) return undefined;
  const cursor = cursorAt(program, offset);
  const { tokens, index, statement, symbols } = cursor;
  if (!statement) return undefined;
  const isDefinition = statement.kind === "let" || statement.kind === "setting";
  const start = isDefinition ? (statement.value ?? index) : statement.first;
  let opener = openBracket(tokens, index, start);
  while (opener !== undefined && !(tokens[opener].kind === "(" && tokens[opener - 1].kind === "ID"))
    opener = openBracket(tokens, opener, start);
  if (opener === undefined) return undefined;

  const name = tokens[opener - 1].text;
  const args = argumentsAfter(tokens, opener);
  const position = args.findLastIndex((each) => each.start <= index);
  const plain = (variables: readonly string[], doc: string | undefined, active: number): SignatureHelp => ({
    signatures: [
      signature(
        name,
        variables.map((label) => ({ label })),
        doc,
        active,
      ),
    ],
    activeSignature: 0,
    activeParameter: active,
  });
  const wanted = slotAt({ ...cursor, index: opener - 1 }).value?.type;
  const meaning = symbols.meaningAt(tokens, opener - 1, wanted);
  const own = meaning.kind === "own" ? symbols.lets.get(name) : undefined;
  if (own?.declaration.variables) {
    const { source, declaration } = own;
    return plain(
      own.declaration.variables,
      docCommentBefore(source, source.lexed.tokens[declaration.first].start),
      position,
    );
  }
  const entry = callableOf(meaning);
  if (entry) return helpWithEntry(entry, args, args[position]);
  if (meaning.kind !== "function") return undefined;
  const { variables, doc, variadic } = meaning.builtIn;
  return plain(variables, doc, variadic ? Math.min(position, variables.length - 1) : position);
}
