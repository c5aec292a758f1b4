import { URI } from "langium";
import type { LangiumLSPServices, LangiumSharedServices } from "langium/lsp";
import {
  DocumentHighlightKind,
  LSPErrorCodes,
  ResponseError,
  type DocumentSymbol,
  type FormattingOptions,
  type LocationLink,
  type Position,
  type Range,
  type TextEdit,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { definitionsAt } from "../navigation/definition";
import { NameIndex, type Occurrence } from "../navigation/name-index";
import { filesAround, relatedPrograms } from "../navigation/related-programs";
import { placesToRename, Refusal, renamable } from "../navigation/rename";
import type { Program } from "../program/program";
import { formatting } from "../syntax/format";
import type { Client } from "./client/client";
import { documentSymbols, foldingRanges } from "./document-outline";
import { rangeOf } from "./lsp-diagnostics";
import { semanticTokens, TOKEN_MODIFIERS, TOKEN_TYPES } from "./semantic-tokens";
import { pathOf, uriOf, type EditorWorkspace } from "./workspace";

type Services = LangiumLSPServices["lsp"];
type Providers = { [Name in keyof Services]?: () => Services[Name] };

/** Langium's own providers follow cross-references, of which this grammar has none. */
export function navigationProviders(
  workspace: EditorWorkspace,
  shared: LangiumSharedServices,
  client: Client,
): Providers {
  const folders = workspaceFolders(shared);
  const programsAround = async (document: TextDocument): Promise<Program[]> => {
    const program = workspace.programOf(document);
    const open = shared.workspace.TextDocuments.keys().map((uri) => pathOf(URI.parse(uri)));
    return relatedPrograms(
      program,
      [...open, ...(await filesAround(program, [...folders]))],
      workspace.store,
    );
  };
  const format = (
    document: TextDocument,
    { insertSpaces, tabSize }: FormattingOptions,
    within?: Range,
  ): TextEdit[] => {
    const source = workspace.sourceOf(document);
    return formatting(source, insertSpaces ? " ".repeat(tabSize) : "\t")
      .map(({ text, ...stretch }) => ({ range: rangeOf({ source, ...stretch }), newText: text }))
      .filter(
        ({ range: { end } }) => !within || (end.line >= within.start.line && end.line <= within.end.line),
      );
  };

  return {
    DefinitionProvider: () => ({
      getDefinition({ textDocument }, { position }) {
        const found = definitionsAt(workspace.programOf(textDocument), textDocument.offsetAt(position));
        const links = found?.to.map((place) => ({
          originSelectionRange: rangeOf(found.from),
          targetUri: uriOf(place.source.path),
          targetRange: rangeOf(place),
          targetSelectionRange: rangeOf(place),
        }));
        // Langium's types know only the newer form of this answer and of the symbols, but it passes on either.
        return links && (client.definitions(links) as LocationLink[]);
      },
    }),
    ReferencesProvider: () => ({
      findReferences: async ({ textDocument }, { position, context }) =>
        occurrencesAt(await programsAround(textDocument), position)
          .filter((each) => context?.includeDeclaration !== false || !isDeclaration(each))
          .map(({ place }) => ({ uri: uriOf(place.source.path), range: rangeOf(place) })),
    }),
    DocumentHighlightProvider: () => ({
      getDocumentHighlight({ textDocument }, { position }) {
        const program = workspace.programOf(textDocument);
        return occurrencesAt([program], position)
          .filter(({ place }) => place.source === program.root)
          .map((each) => ({
            range: rangeOf(each.place),
            kind: isDeclaration(each) ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
          }));
      },
    }),
    RenameProvider: () => ({
      prepareRename({ textDocument }, { position }) {
        const program = workspace.programOf(textDocument);
        const offset = textDocument.offsetAt(position);
        return rangeOf(unlessRefused(() => renamable(new NameIndex([program]), program.root, offset)).place);
      },
      async rename({ textDocument }, { position, newName }) {
        const programs = await programsAround(textDocument);
        const offset = programs[0].root.document.offsetAt(position);
        const changes: Record<string, TextEdit[]> = {};
        for (const place of unlessRefused(() => placesToRename(programs, offset, newName))) {
          (changes[uriOf(place.source.path)] ??= []).push({ range: rangeOf(place), newText: newName });
        }
        return { changes };
      },
    }),
    DocumentSymbolProvider: () => ({
      getSymbols: ({ textDocument }) =>
        client.symbols(
          documentSymbols(workspace.sourceOf(textDocument)),
          textDocument.uri,
        ) as DocumentSymbol[],
    }),
    FoldingRangeProvider: () => ({
      getFoldingRanges: ({ textDocument }) =>
        client.foldingRanges(foldingRanges(workspace.sourceOf(textDocument))),
    }),
    SemanticTokenProvider: () => ({
      tokenTypes: Object.fromEntries(TOKEN_TYPES.map((type, index) => [type, index])),
      tokenModifiers: Object.fromEntries(TOKEN_MODIFIERS.map((modifier, index) => [modifier, 1 << index])),
      semanticTokensOptions: {
        legend: { tokenTypes: [...TOKEN_TYPES], tokenModifiers: [...TOKEN_MODIFIERS] },
        full: { delta: false },
        range: false,
      },
      semanticHighlight: ({ textDocument }) => semanticTokens(workspace.programOf(textDocument)),
      semanticHighlightRange: ({ textDocument }) => semanticTokens(workspace.programOf(textDocument)),
      semanticHighlightDelta: ({ textDocument }) => semanticTokens(workspace.programOf(textDocument)),
    }),
    Formatter: () => ({
      formatOnTypeOptions: undefined,
      formatDocument: ({ textDocument }, { options }) => format(textDocument, options),
      formatDocumentRange: ({ textDocument }, { options, range }) => format(textDocument, options, range),
      formatDocumentOnType: () => [],
    }),
  };
}

/** The paths of the editor's folders, kept current. */
function workspaceFolders({ lsp: { LanguageServer, Connection } }: LangiumSharedServices): Set<string> {
  const folders = new Set<string>();
  const pathsOf = (listed: readonly { uri: string }[]): string[] =>
    listed.filter(({ uri }) => uri.startsWith("file:")).map(({ uri }) => pathOf(URI.parse(uri)));
  LanguageServer.onInitialize(({ workspaceFolders: listed, rootUri, capabilities }) => {
    for (const path of pathsOf(listed ?? (rootUri ? [{ uri: rootUri }] : []))) folders.add(path);
    if (!capabilities.workspace?.workspaceFolders) return;
    LanguageServer.onInitialized(() => {
      Connection?.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        for (const path of pathsOf(removed)) folders.delete(path);
        for (const path of pathsOf(added)) folders.add(path);
      });
    });
  });
  return folders;
}

function occurrencesAt(programs: readonly Program[], position: Position): Occurrence[] {
  const [{ root }] = programs;
  const index = new NameIndex(programs);
  const occurrence = index.at(root, root.document.offsetAt(position));
  return occurrence?.isOwn ? index.fellows(occurrence) : [];
}

function isDeclaration({ node }: Occurrence): boolean {
  return ["Let", "Model", "Variable"].includes(node.$type);
}

function unlessRefused<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
  }
}
