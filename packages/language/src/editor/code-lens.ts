import type { CodeLens } from "vscode-languageserver";
import { namedScenarios } from "../syntax/outline";
import type { SourceFile } from "../syntax/source";

/** The extension runs it. */
export const RUN_SCENARIO = "ruin.runScenario";

export function runLenses({ lexed: { tokens }, document }: SourceFile, uri: string): CodeLens[] {
  return namedScenarios(tokens).map(({ name, first }) => ({
    range: {
      start: document.positionAt(tokens[first].start),
      end: document.positionAt(tokens[first + 1].end),
    },
    command: { title: "Run", command: RUN_SCENARIO, arguments: [uri, name] },
  }));
}
