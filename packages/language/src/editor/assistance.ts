import type { LangiumDocument } from "langium";
import type { LangiumServices } from "langium/lsp";
import { CompletionTriggerKind } from "vscode-languageserver";
import type { Client } from "./client/client";
import { completionsAt, TRIGGERS } from "./completion";
import { fileCompletionsAt } from "./file-completion";
import { quickFixes } from "./fixes";
import { hoverAt } from "./hover";
import { inlayHintsIn } from "./inlay-hints";
import { signatureHelpAt } from "./signature-help";
import type { EditorWorkspace } from "./workspace";

type Providers = LangiumServices["lsp"];
type Assistant =
  "CompletionProvider" | "SignatureHelp" | "HoverProvider" | "InlayHintProvider" | "CodeActionProvider";

/** The services that help to write a model. */
export function assistanceProviders(
  workspace: EditorWorkspace,
  client: Client,
): {
  [Name in Assistant]: () => Providers[Name];
} {
  return {
    CompletionProvider: () => ({
      completionOptions: { triggerCharacters: TRIGGERS },
      async getCompletion({ textDocument }: LangiumDocument, { position, context }) {
        const [program, offset] = [workspace.programOf(textDocument), textDocument.offsetAt(position)];
        const isUnasked = context?.triggerKind === CompletionTriggerKind.TriggerCharacter;
        const names = completionsAt(program, offset, isUnasked ? context.triggerCharacter : undefined);
        const items = [...(await fileCompletionsAt(program, offset)), ...names];
        return { isIncomplete: false, items: items.map((item) => client.completion(item)) };
      },
    }),
    SignatureHelp: () => ({
      signatureHelpOptions: { triggerCharacters: ["(", ","], retriggerCharacters: [":", ")"] },
      provideSignatureHelp({ textDocument }, { position }) {
        const help = signatureHelpAt(workspace.programOf(textDocument), textDocument.offsetAt(position));
        return help && client.signatureHelp(help);
      },
    }),
    HoverProvider: () => ({
      getHoverContent({ textDocument }, { position }) {
        const hover = hoverAt(workspace.programOf(textDocument), textDocument.offsetAt(position));
        return hover && client.hover(hover);
      },
    }),
    InlayHintProvider: () => ({
      getInlayHints: ({ textDocument }, { range }, cancellation) =>
        inlayHintsIn(workspace.programOf(textDocument), range, cancellation),
    }),
    CodeActionProvider: () => ({
      getCodeActions: ({ textDocument }, { context }) =>
        client.codeActions(
          quickFixes(workspace.programOf(textDocument), textDocument.uri, context.diagnostics),
          context.only,
        ),
    }),
  };
}
