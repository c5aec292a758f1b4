import { homedir } from "node:os";
import { resolve } from "node:path";
import type { ProblemView } from "@ruin/runner/view";
import {
  Range,
  Uri,
  ViewColumn,
  window,
  workspace,
  type TextDocument,
  type TextDocumentShowOptions,
  type TextEditor,
} from "vscode";
import type { RunRequest } from "./engine/protocol";
import { findsRanges, threadCount } from "./settings";

/** A document that was never saved imports from the workspace folder. */
export function pathOf({ uri }: { uri: Uri }): string {
  return resolve(workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir(), uri.fsPath);
}

/** Where imports and data must stay, unless the workspace is trusted. */
export function confinement(): string[] | undefined {
  return workspace.isTrusted ? undefined : (workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
}

/** Other schemes, such as git's, hold old versions. */
export function isModel({ languageId, uri }: TextDocument): boolean {
  return languageId === "ruin" && ["file", "untitled"].includes(uri.scheme);
}

/** What any run of a file needs: the text of every open model, saved or not, and the settings. */
export function requestFor(
  uri: Uri,
): Pick<RunRequest, "file" | "texts" | "confinedTo" | "threads" | "findsRanges"> {
  const models = workspace.textDocuments.filter(isModel);
  const own = workspace.textDocuments.filter((document) => document.uri.toString() === uri.toString());
  const texts = new Map([...models, ...own].map((document) => [pathOf(document), document.getText()]));
  return {
    file: pathOf({ uri }),
    texts,
    confinedTo: confinement(),
    threads: threadCount(),
    findsRanges: findsRanges(),
  };
}

export function uriOf(file: string): Uri {
  const untitled = workspace.textDocuments.find(
    (document) => document.isUntitled && pathOf(document) === file,
  );
  return untitled?.uri ?? Uri.file(file);
}

/** In the editor that already shows the file, if there is one. */
export async function showSource(file: string, options: TextDocumentShowOptions): Promise<TextEditor> {
  const uri = uriOf(file);
  const editor = window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
  return window.showTextDocument(uri, { viewColumn: editor?.viewColumn ?? ViewColumn.One, ...options });
}

export async function reveal({ file, line, column }: ProblemView): Promise<void> {
  await showSource(file, { selection: new Range(line - 1, column - 1, line - 1, column - 1) });
}
