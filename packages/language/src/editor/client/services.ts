import { DefaultConfigurationProvider } from "langium";
import { DefaultLanguageServer, type ExecuteCommandHandler, type LangiumSharedServices } from "langium/lsp";
import {
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  WorkspaceEdit,
  type Connection,
  type InitializeParams,
  type InitializeResult,
} from "vscode-languageserver";
import { RUN_SCENARIO } from "../code-lens";
import { APPLY_FIX, type Client } from "./client";

/** Announces only what this client can use. */
export class NegotiatingServer extends DefaultLanguageServer {
  constructor(
    services: LangiumSharedServices,
    private readonly client: Client,
  ) {
    super(services);
  }

  protected override buildInitializeResult(parameters: InitializeParams): InitializeResult {
    const { capabilities } = super.buildInitializeResult(parameters);
    if (!this.client.runs(RUN_SCENARIO)) capabilities.codeLensProvider = undefined;
    if (this.client.takesCodeActions) capabilities.executeCommandProvider = undefined;
    if (!parameters.capabilities.textDocument?.rename?.prepareSupport) capabilities.renameProvider = true;
    return { capabilities };
  }
}

/** The server has no settings, and Langium would register for them whether or not the client allows that. */
export class NoConfiguration extends DefaultConfigurationProvider {
  override initialize(): void {}
}

export function fixCommand(client: Client, connection: Connection): ExecuteCommandHandler {
  return {
    commands: [APPLY_FIX],
    async executeCommand(name, [edit]) {
      if (name !== APPLY_FIX || !WorkspaceEdit.is(edit)) {
        throw new ResponseError(
          ErrorCodes.InvalidParams,
          `The only command is ${APPLY_FIX}, which takes an edit.`,
        );
      }
      if (!client.capabilities.workspace?.applyEdit) {
        const message = "This editor takes no edits from a language server. Make the change by hand.";
        throw new ResponseError(LSPErrorCodes.RequestFailed, message);
      }
      return connection.workspace.applyEdit(edit);
    },
  };
}
