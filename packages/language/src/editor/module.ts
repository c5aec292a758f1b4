import {
  DefaultLangiumDocumentFactory,
  DefaultWorkspaceManager,
  EmptyFileSystem,
  inject,
  URI,
  type AstNode,
  type LangiumDocument,
  type ParseResult,
} from "langium";
import {
  createDefaultModule,
  createDefaultSharedModule,
  type DocumentUpdateHandler,
  type LangiumSharedServices,
} from "langium/lsp";
import { Disposable, type Connection } from "vscode-languageserver";
import { RuinGeneratedModule, RuinGeneratedSharedModule } from "../generated/module";
import { assistanceProviders } from "./assistance";
import { Client } from "./client/client";
import { fixCommand, NegotiatingServer, NoConfiguration } from "./client/services";
import { RUN_SCENARIO, runLenses } from "./code-lens";
import { LiveDiagnostics } from "./live-diagnostics";
import { navigationProviders } from "./navigation";
import { NO_LINKING } from "./no-linking";
import { EditorWorkspace, pathOf } from "./workspace";

/** Gives Langium the trees that the checks use, so that a text is parsed once, and within the limits. */
class SharedTreeFactory extends DefaultLangiumDocumentFactory {
  constructor(
    services: LangiumSharedServices,
    private readonly workspace: EditorWorkspace,
  ) {
    super(services);
  }

  protected override parse<T extends AstNode>(uri: URI, text: string): ParseResult<T> {
    return this.workspace.store.parse(pathOf(uri), text).parsed as ParseResult<AstNode> as ParseResult<T>;
  }

  protected override async parseAsync<T extends AstNode>(uri: URI, text: string): Promise<ParseResult<T>> {
    return this.parse(uri, text);
  }
}

/** A file sees only what it imports, so the folders need no index. */
class OpenDocumentsOnly extends DefaultWorkspaceManager {
  protected override async traverseFolder(): Promise<void> {}
}

function updateHandler(shared: LangiumSharedServices, diagnostics: LiveDiagnostics): DocumentUpdateHandler {
  const { DocumentBuilder, TextDocuments, WorkspaceLock, WorkspaceManager } = shared.workspace;
  DocumentBuilder.updateBuildOptions = { validation: false };
  const rebuild = async (uri: URI): Promise<void> => {
    await WorkspaceManager.ready;
    await WorkspaceLock.write(async (token) => {
      // It may have been closed while it waited.
      if (TextDocuments.get(uri)) await DocumentBuilder.update([uri], [], token);
    });
  };
  return {
    didChangeContent({ document }) {
      rebuild(URI.parse(document.uri)).catch(console.error);
      diagnostics.changed(document);
    },
    didCloseDocument({ document }) {
      shared.workspace.LangiumDocuments.deleteDocument(URI.parse(document.uri));
      diagnostics.closed(document);
    },
    onWatchedFilesChange: () => Disposable.create(() => undefined),
  };
}

export function createEditorServices(connection: Connection): LangiumSharedServices {
  const workspace = new EditorWorkspace(() => shared.workspace.TextDocuments.all());
  const client = new Client();
  const refreshHints = (): void => {
    if (client.capabilities.workspace?.inlayHint?.refreshSupport)
      connection.languages.inlayHint.refresh().catch(console.error);
  };
  const shared: LangiumSharedServices = inject(
    createDefaultSharedModule({ connection, ...EmptyFileSystem }),
    RuinGeneratedSharedModule,
    {
      workspace: {
        ConfigurationProvider: (services: LangiumSharedServices) => new NoConfiguration(services),
        LangiumDocumentFactory: (services: LangiumSharedServices) =>
          new SharedTreeFactory(services, workspace),
        WorkspaceManager: (services: LangiumSharedServices) => new OpenDocumentsOnly(services),
      },
      lsp: {
        LanguageServer: (services: LangiumSharedServices) => new NegotiatingServer(services, client),
        ExecuteCommandHandler: () => fixCommand(client, connection),
        DocumentUpdateHandler: (services: LangiumSharedServices) =>
          updateHandler(services, new LiveDiagnostics(workspace, connection, client, refreshHints)),
        // Langium's own would list names that it has not been taught to find.
        WorkspaceSymbolProvider: () => undefined,
      },
    },
  );
  const language = inject(createDefaultModule({ shared }), RuinGeneratedModule, NO_LINKING, {
    lsp: {
      ...assistanceProviders(workspace, client),
      CodeLensProvider: () => ({
        provideCodeLens: ({ textDocument }: LangiumDocument) =>
          client.runs(RUN_SCENARIO) ? runLenses(workspace.sourceOf(textDocument), textDocument.uri) : [],
      }),
      ...navigationProviders(workspace, shared, client),
    },
  });
  shared.lsp.LanguageServer.onInitialize((parameters) => {
    client.initialize(parameters);
    workspace.store.confinedTo = parameters.initializationOptions?.confinedTo;
  });
  shared.ServiceRegistry.register(language);
  return shared;
}
