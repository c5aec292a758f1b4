import type { LiveMessageFromPanel } from "@ruin/runner/live";
import type { MessageFromPanel } from "@ruin/runner/view";
import { window, workspace, type ExtensionContext } from "vscode";
import { CodeLensRequest, LanguageClient, TransportKind } from "vscode-languageclient/node.js";
import { AnswerLenses } from "./answer-lenses";
import { Changes } from "./changes";
import { registerCommands, reportingErrors } from "./commands";
import { Engine } from "./engine/engine";
import { Exports } from "./exports";
import { ResultsPanel } from "./panel";
import { Session } from "./session";
import { confinement, isModel, reveal } from "./sources";
import { TestExplorer } from "./test-explorer";

/** The server names a command in a code lens or a completion only if it is listed here. */
const CLIENT_COMMANDS = [
  "ruin.runScenario",
  "editor.action.triggerSuggest",
  "editor.action.triggerParameterHints",
];

let client: LanguageClient | undefined;

export function activate(context: ExtensionContext): void {
  const newEngine = (): Engine => new Engine(context.asAbsolutePath("dist/engine.cjs"));
  const engine = newEngine();
  const changes = new Changes();
  const lenses = new AnswerLenses(changes, refreshLenses);
  const panel = new ResultsPanel(context.extensionUri, {
    onMessage: (message) => void reportingErrors(() => obey(message, session, exports)),
    onClosed: () => session.cancel(),
    onRestored: () => session.restore(),
  });
  const session: Session = new Session({ engine, panel, changes, lenses, memento: context.workspaceState });
  const exports: Exports = new Exports(session, engine, panel, context.extension.packageJSON.version);
  context.subscriptions.push(
    session,
    panel,
    engine,
    changes,
    new TestExplorer({ engine, newEngine, changes, lenses }),
    ...registerCommands(context.extension.id, session, panel, exports, engine),
  );
  startClient(context, lenses);
}

async function obey(
  message: MessageFromPanel | LiveMessageFromPanel,
  session: Session,
  exports: Exports,
): Promise<void> {
  switch (message.type) {
    case "cancel":
      return session.cancel();
    case "reveal":
      return reveal(message.problem);
    case "slide":
      return session.slide(message.id, message.value);
    case "writeBack":
      return session.writeBack(message.id);
    case "runAgain":
      return session.runAgain();
    case "export":
      return exports.save(message.format);
    case "savePng":
      return exports.savePng(message.name, message.dataUrl);
  }
}

/** All models share one provider. */
function refreshLenses(): void {
  const model = workspace.textDocuments.find(isModel);
  if (model) client?.getFeature(CodeLensRequest.method).getProvider(model)?.onDidChangeCodeLensEmitter.fire();
}

function startClient(context: ExtensionContext, lenses: AnswerLenses): void {
  client = new LanguageClient(
    "ruin",
    "Ruin",
    { module: context.asAbsolutePath("dist/server.cjs"), transport: TransportKind.ipc },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "ruin" })),
      initializationOptions: () => ({ confinedTo: confinement(), commands: CLIENT_COMMANDS }),
      middleware: {
        provideCodeLenses: async (document, token, next) =>
          lenses.addTo((await next(document, token)) ?? [], document.uri),
      },
    },
  );
  // The server learns where it may read when it starts.
  const restart = (): void => void client?.restart().catch(console.error);
  context.subscriptions.push(
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeWorkspaceFolders(() => workspace.isTrusted || restart()),
  );
  client.start().catch((error: Error) => {
    void window.showErrorMessage(`Ruin's language server did not start: ${error.message}`);
  });
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
