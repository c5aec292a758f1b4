// The features answer in the richest form that the protocol has. This cuts each answer down to what the client offered.
import {
  CodeActionKind,
  CompletionItemKind,
  InsertTextFormat,
  MarkupContent,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type CodeAction,
  type Command,
  type CompletionItem,
  type DocumentSymbol,
  type FoldingRange,
  type Hover,
  type InitializeParams,
  type Location,
  type LocationLink,
  type PublishDiagnosticsParams,
  type SignatureHelp,
  type SymbolInformation,
  type TextDocumentClientCapabilities,
} from "vscode-languageserver";
import { withoutMarkdown, withoutTabStops } from "./plain-text";

/** The server's own command, which stands for a quick fix where the client takes no code actions. */
export const APPLY_FIX = "ruin.applyFix";

/** For the kinds that came after the first version of the protocol, which is all that a client knows by default. */
const OLDER_COMPLETION_KINDS: ReadonlyMap<CompletionItemKind, CompletionItemKind> = new Map([
  [CompletionItemKind.Folder, CompletionItemKind.File],
  [CompletionItemKind.EnumMember, CompletionItemKind.Enum],
  [CompletionItemKind.Constant, CompletionItemKind.Value],
]);

type Documentation = string | MarkupContent | undefined;

/** The formats are in the client's order of preference. */
function inFormat(documentation: Documentation, formats: readonly MarkupKind[] | undefined): Documentation {
  if (!MarkupContent.is(documentation) || formats?.[0] === MarkupKind.Markdown) return documentation;
  return withoutMarkdown(documentation.value);
}

/** The editor at the other end of the connection. It offers nothing until it has said otherwise. */
export class Client {
  capabilities: ClientCapabilities = {};
  private commands: readonly unknown[] = [];

  /** The protocol has no capability for the commands that a client runs, so it lists them among its options. */
  initialize({ capabilities, initializationOptions }: InitializeParams): void {
    this.capabilities = capabilities;
    if (Array.isArray(initializationOptions?.commands)) this.commands = initializationOptions.commands;
  }

  private get offers(): TextDocumentClientCapabilities {
    return this.capabilities.textDocument ?? {};
  }

  get takesCodeActions(): boolean {
    return this.offers.codeAction?.codeActionLiteralSupport !== undefined;
  }

  runs(command: string): boolean {
    return this.commands.includes(command);
  }

  completion(item: CompletionItem): CompletionItem {
    const { completionItem, completionItemKind } = this.offers.completion ?? {};
    const { kind, command, insertText, insertTextFormat } = item;
    const olderKind = kind && !completionItemKind?.valueSet ? OLDER_COMPLETION_KINDS.get(kind) : undefined;
    const isFlattened = insertTextFormat === InsertTextFormat.Snippet && !completionItem?.snippetSupport;
    return {
      ...item,
      kind: olderKind ?? kind,
      documentation: inFormat(item.documentation, completionItem?.documentationFormat),
      command: command && this.runs(command.command) ? command : undefined,
      ...(isFlattened && {
        insertText: insertText && withoutTabStops(insertText),
        insertTextFormat: undefined,
      }),
    };
  }

  hover(hover: Hover): Hover {
    if (!MarkupContent.is(hover.contents)) return hover;
    const contents = inFormat(hover.contents, this.offers.hover?.contentFormat);
    // In a hover, a bare string would be read as Markdown.
    return typeof contents === "string"
      ? { ...hover, contents: { kind: MarkupKind.PlainText, value: contents } }
      : hover;
  }

  signatureHelp(help: SignatureHelp): SignatureHelp {
    const { documentationFormat, parameterInformation, activeParameterSupport } =
      this.offers.signatureHelp?.signatureInformation ?? {};
    const signatures = help.signatures.map((signature) => ({
      label: signature.label,
      documentation: inFormat(signature.documentation, documentationFormat),
      parameters: signature.parameters?.map(({ label, documentation }) => ({
        label:
          typeof label === "string" || parameterInformation?.labelOffsetSupport
            ? label
            : signature.label.slice(...label),
        documentation: inFormat(documentation, documentationFormat),
      })),
      activeParameter: activeParameterSupport ? signature.activeParameter : undefined,
    }));
    return { ...help, signatures };
  }

  codeActions(fixes: CodeAction[], only: readonly CodeActionKind[] | undefined): (CodeAction | Command)[] {
    if (only && !only.some((kind) => kind === CodeActionKind.QuickFix || kind === CodeActionKind.Empty))
      return [];
    if (this.takesCodeActions) return fixes;
    return fixes.map(({ title, edit }) => ({ title, command: APPLY_FIX, arguments: [edit] }));
  }

  definitions(links: LocationLink[]): LocationLink[] | Location[] {
    if (this.offers.definition?.linkSupport) return links;
    return links.map(({ targetUri, targetSelectionRange }) => ({
      uri: targetUri,
      range: targetSelectionRange,
    }));
  }

  symbols(tree: DocumentSymbol[], uri: string): DocumentSymbol[] | SymbolInformation[] {
    const { hierarchicalDocumentSymbolSupport, symbolKind } = this.offers.documentSymbol ?? {};
    const withKnownKind = (symbol: DocumentSymbol): DocumentSymbol => ({
      ...symbol,
      // The first version of the protocol ends at `Array`.
      kind: symbolKind?.valueSet || symbol.kind <= SymbolKind.Array ? symbol.kind : SymbolKind.Namespace,
      children: symbol.children?.map(withKnownKind),
    });
    const flattened = (symbols: readonly DocumentSymbol[], containerName?: string): SymbolInformation[] =>
      symbols.flatMap(({ name, kind, range, children = [] }) => [
        { name, kind, location: { uri, range }, containerName },
        ...flattened(children, name),
      ]);
    const symbols = tree.map(withKnownKind);
    return hierarchicalDocumentSymbolSupport ? symbols : flattened(symbols);
  }

  foldingRanges(ranges: FoldingRange[]): FoldingRange[] {
    return ranges.slice(0, this.offers.foldingRange?.rangeLimit);
  }

  diagnostics({ uri, version, diagnostics }: PublishDiagnosticsParams): PublishDiagnosticsParams {
    const { relatedInformation, versionSupport } = this.offers.publishDiagnostics ?? {};
    return {
      uri,
      version: versionSupport ? version : undefined,
      diagnostics: relatedInformation
        ? diagnostics
        : diagnostics.map((each) => ({ ...each, relatedInformation: undefined })),
    };
  }
}
