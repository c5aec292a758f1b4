import { writeFile } from "node:fs/promises";
import { basename, join, parse } from "node:path";
import type { StarterAnswers } from "@ruin/runner";
import { ProgressLocation, Uri, window, workspace } from "vscode";
import type { Engine } from "./engine/engine";
import type { Session } from "./session";
import { confinement, showSource } from "./sources";

/** Writes a starting model beside a claims file, and runs it. The Explorer passes the file, and the palette nothing. */
export async function newModelFromClaims(engine: Engine, session: Session, source?: unknown): Promise<void> {
  const claims = source instanceof Uri ? source : await pickClaimsFile();
  if (!claims) return;
  const text = await modelOf(engine, claims.fsPath);
  if (text === undefined) return;
  const { document } = await showSource(await writeBeside(claims.fsPath, text), { preview: false });
  await session.start(document.uri, undefined, 1);
}

async function pickClaimsFile(): Promise<Uri | undefined> {
  const picked = await window.showOpenDialog({
    title: "New Model from Claims File",
    defaultUri: workspace.workspaceFolders?.[0]?.uri,
    filters: { "Claims files": ["csv", "tsv", "xlsx", "xlsm", "txt", "dat"], "All files": ["*"] },
  });
  return picked?.[0];
}

/** Undefined if the user dismisses a question. */
async function modelOf(engine: Engine, file: string): Promise<string | undefined> {
  const path = basename(file);
  let answers: StarterAnswers = {};
  for (;;) {
    const outcome = await window.withProgress(
      { location: ProgressLocation.Window, title: "Ruin: reading the claims" },
      () => engine.ask("startingModel", { ...answers, file, path, confinedTo: confinement() }),
    );
    if ("text" in outcome) return outcome.text;
    if ("problem" in outcome) throw new Error(outcome.problem);
    const { prompt, options } = outcome.question;
    const option = await window.showQuickPick(options, {
      title: path,
      placeHolder: prompt,
      ignoreFocusOut: true,
    });
    if (!option) return undefined;
    answers = { ...answers, ...option.answers };
  }
}

/** Under the first name that is free: claims.ruin, claims-2.ruin, and so on. */
async function writeBeside(claims: string, text: string): Promise<string> {
  const { dir, name } = parse(claims);
  for (let number = 1; ; number++) {
    const model = join(dir, `${name}${number > 1 ? `-${number}` : ""}.ruin`);
    // An editor may still hold a file that was deleted.
    if (workspace.textDocuments.some(({ uri }) => uri.fsPath === model)) continue;
    try {
      // The flag fails on a link too, so nothing is written through one.
      await writeFile(model, text, { flag: "wx" });
      return model;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST")
        throw new Error(`The model cannot be written: ${(error as Error).message}`, { cause: error });
    }
  }
}
