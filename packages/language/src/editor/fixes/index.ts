import { CstUtils, type AstNode } from "langium";
import { CodeActionKind, type CodeAction, type Diagnostic } from "vscode-languageserver";
import { SLIP_CODES, type FaultCode } from "../../fault";
import type { Program } from "../../program/program";
import { contains, placeOf } from "../../syntax/place";
import { isFromImport } from "../lsp-diagnostics";
import { Uses } from "../uses";
import { fixArgument } from "./arguments";
import type { Fixer } from "./fix";
import { fixLabel, fixNegativeAmounts } from "./lists";
import { fixBareNumber, fixBareWord, fixMissingSetting, fixName } from "./names";
import { fixOptimise } from "./optimise";
import { fixCappedDistribution } from "./policy-terms";
import { fixMethod, fixNetProfit } from "./problems";
import { fixProgramme } from "./programmes";
import { fixSlip } from "./slips";

const FIXERS: ReadonlyMap<unknown, Fixer> = new Map<FaultCode, Fixer>([
  ["unknown-name", fixName],
  ["missing-setting", fixMissingSetting],
  ["argument", (trouble) => fixProgramme(trouble) ?? fixArgument(trouble)],
  ["syntax", fixOptimise],
  ["duplicate", fixOptimise],
  [
    "type",
    (trouble) => [
      ...fixBareNumber(trouble),
      ...fixBareWord(trouble),
      ...fixCappedDistribution(trouble),
      ...fixOptimise(trouble),
    ],
  ],
  ["parameter-range", fixNegativeAmounts],
  ["data-file", fixLabel],
  ["net-profit", fixNetProfit],
  ["method-not-applicable", fixMethod],
  ...SLIP_CODES.map((code): [FaultCode, Fixer] => [code, fixSlip(code)]),
]);

/** The faults of an imported file that the importing file can set right. */
const MENDED_BY_IMPORTER: ReadonlySet<unknown> = new Set<FaultCode>([
  "net-profit",
  "method-not-applicable",
  ...SLIP_CODES,
]);

/** The fixes for some diagnostics of the program's root, the likeliest first. */
export function quickFixes(program: Program, uri: string, diagnostics: readonly Diagnostic[]): CodeAction[] {
  // With a syntax error, these diagnostics are of an earlier text.
  if (program.faults.length > 0) return [];
  const { root: source } = program;
  const { document, root } = source;
  const uses = new Uses(program);
  const actions = diagnostics.flatMap((diagnostic): CodeAction[] => {
    const { range, message, code } = diagnostic;
    const place = { source, start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
    let node: AstNode | undefined =
      root.$cstNode && CstUtils.findLeafNodeAtOffset(root.$cstNode, place.start)?.astNode;
    while (node && !contains(placeOf(node), place)) node = node.$container;
    if (!node || (isFromImport(diagnostic) && !MENDED_BY_IMPORTER.has(code))) return [];
    return (FIXERS.get(code)?.({ node, place, message, uses }) ?? []).map((fix) => {
      const edited = { start: document.positionAt(fix.place.start), end: document.positionAt(fix.place.end) };
      return {
        // Menus show no Markdown.
        title: fix.title.replaceAll("`", "'"),
        kind: CodeActionKind.QuickFix,
        diagnostics: [diagnostic],
        edit: { changes: { [uri]: [{ range: edited, newText: fix.text }] } },
      };
    });
  });
  // Two diagnostics may have one cure.
  return [...new Map(actions.map((action) => [JSON.stringify(action.edit), action])).values()];
}
