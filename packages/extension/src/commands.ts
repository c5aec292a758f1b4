import { commands, Uri, ViewColumn, window, workspace, type Disposable } from "vscode";
import type { Engine } from "./engine/engine";
import type { Exports } from "./exports";
import { newModelFromClaims } from "./model-from-claims";
import type { ResultsPanel } from "./panel";
import type { Session } from "./session";
import { isModel } from "./sources";
import { TEMPLATES } from "./templates";

export function registerCommands(
  extensionId: string,
  session: Session,
  panel: ResultsPanel,
  exports: Exports,
  engine: Engine,
): Disposable[] {
  const actions: Record<string, (...args: never[]) => unknown> = {
    // The title bar passes its editor group where a CodeLens passes a name.
    runScenario: (source?: Uri | string, scenario?: unknown) =>
      run(session, source, typeof scenario === "string" ? scenario : undefined),
    cancel: () => session.cancel(),
    showResults: () => panel.open(),
    newModel,
    newModelFromClaims: (source?: unknown) => newModelFromClaims(engine, session, source),
    getStarted: () => commands.executeCommand("workbench.action.openWalkthrough", `${extensionId}#start`),
    exportCsv: () => exports.save("csv"),
    exportJson: () => exports.save("json"),
    exportPng: () => exports.save("png"),
    exportHtml: () => exports.save("html"),
  };
  return Object.entries(actions).map(([name, action]) =>
    commands.registerCommand(`ruin.${name}`, (...args: never[]) => reportingErrors(() => action(...args))),
  );
}

export async function reportingErrors(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    // A notification would turn [text](target) in a file's name into a link.
    void window.showErrorMessage(`Ruin: ${(error as Error).message.replaceAll("](", "] (")}`);
  }
}

async function run(session: Session, source?: Uri | string, scenario?: string): Promise<void> {
  const editors = [window.activeTextEditor ?? [], window.visibleTextEditors].flat();
  // From the walkthrough, the model is not the active editor.
  const document = source
    ? await workspace.openTextDocument(typeof source === "string" ? Uri.parse(source) : source)
    : editors.map((editor) => editor.document).find(isModel);
  if (document?.languageId !== "ruin") {
    void window.showInformationMessage("Open a .ruin file to run one of its scenarios.");
    return;
  }
  const cursor = editors.find((editor) => editor.document === document)?.selection.active;
  await session.start(document.uri, scenario, (cursor?.line ?? 0) + 1);
}

/** Unsaved, so that it runs before it needs a name. The walkthrough asks for it `beside` itself. */
async function newModel(place?: unknown): Promise<void> {
  const template = await window.showQuickPick(TEMPLATES, {
    placeHolder: "Start from a template",
    matchOnDetail: true,
  });
  if (!template) return;
  const document = await workspace.openTextDocument({ language: "ruin", content: template.text });
  await window.showTextDocument(document, place === "beside" ? ViewColumn.Beside : undefined);
}
