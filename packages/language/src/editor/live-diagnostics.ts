import { unwatchFile, watchFile } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { URI } from "langium";
import type { Connection } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { analyse } from "../analysis";
import { FaultLog } from "../checks/fault-log";
import { isSameUpToCase } from "../program/source-store";
import type { Client } from "./client/client";
import { toDiagnostics } from "./lsp-diagnostics";
import { pathOf, type EditorWorkspace } from "./workspace";

/** Milliseconds of checking between turns for other requests. */
const SLICE = 10;
/** Milliseconds before a long check first shows what it has found, and between its updates. */
const INTERIM = 250;
/** An import or a data file may lie outside the folders that the editor watches, or not exist yet, so it is polled. */
const POLLING = { interval: 500, persistent: false };

/** One check of one document. It stops as soon as another takes its place. */
interface Check {
  readonly document: TextDocument;
  /** The imports and data files that it depends on. */
  imports: ReadonlySet<string>;
}

/**
 * Keeps the diagnostics of the open documents current. Langium's own validation takes one document
 * after another, where a large sweep would hold up all the rest; these checks take turns.
 */
export class LiveDiagnostics {
  private readonly checks = new Map<string, Check>();
  private readonly watched = new Map<string, () => void>();

  constructor(
    private readonly workspace: EditorWorkspace,
    private readonly connection: Connection,
    private readonly client: Client,
    /** Hears when an import or a data file of an open document has changed. */
    private readonly onImportChange?: () => void,
  ) {}

  changed(document: TextDocument): void {
    this.start(document);
    this.refreshImporters(pathOf(URI.parse(document.uri)));
  }

  closed({ uri }: TextDocument): void {
    const path = pathOf(URI.parse(uri));
    this.checks.delete(uri);
    this.workspace.store.forget(path);
    void this.connection.sendDiagnostics({ uri, diagnostics: [] });
    this.refreshImporters(path);
    this.watchImports();
  }

  private refreshImporters(path: string): void {
    const importers = [...this.checks.values()].filter(({ imports }) =>
      [...imports].some((imported) => isSameUpToCase(imported, path)),
    );
    for (const { document } of importers) this.start(document);
    if (importers.length > 0) this.onImportChange?.();
  }

  private start(document: TextDocument): void {
    const check = { document, imports: this.checks.get(document.uri)?.imports ?? new Set<string>() };
    this.checks.set(document.uri, check);
    this.run(check).catch((error: unknown) => {
      this.connection.console.error(
        `Checking ${document.uri} failed: ${error instanceof Error ? error.stack : error}`,
      );
    });
  }

  private async run(check: Check): Promise<void> {
    const { document } = check;
    const isStillWanted = async (): Promise<boolean> => {
      await nextTurn();
      return this.checks.get(document.uri) === check;
    };
    if (!(await isStillWanted())) return;
    const program = this.workspace.programOf(document);
    // Those of the last check stay watched until this one knows all of its own.
    const paths = new Set<string>();
    const watch = (path: string): void => {
      paths.add(path);
      if (check.imports.has(path)) return;
      check.imports = new Set(check.imports).add(path);
      this.watchImports();
    };
    program.importedPaths.forEach(watch);

    const log = new FaultLog();
    let shown = { time: performance.now(), size: -1 };
    const publish = (): void => {
      shown = { time: performance.now(), size: log.size };
      const diagnostics = toDiagnostics(log.faults(), program);
      void this.connection.sendDiagnostics(
        this.client.diagnostics({ uri: document.uri, version: document.version, diagnostics }),
      );
    };
    const analysis = analyse(program, log, { keepsPoints: false, onDataPath: watch });
    let sliceStart = performance.now();
    while (!analysis.next().done) {
      if (performance.now() - sliceStart < SLICE) continue;
      if (log.size !== shown.size && performance.now() - shown.time > INTERIM) publish();
      if (!(await isStillWanted())) return;
      sliceStart = performance.now();
    }
    check.imports = paths;
    this.watchImports();
    publish();
  }

  private watchImports(): void {
    const imports = new Set([...this.checks.values()].flatMap((check) => [...check.imports]));
    for (const [path, listener] of this.watched) {
      if (imports.has(path)) continue;
      unwatchFile(path, listener);
      this.watched.delete(path);
    }
    for (const path of imports) {
      if (this.watched.has(path) || path.includes("\0")) continue;
      const listener = (): void => this.refreshImporters(path);
      watchFile(path, POLLING, listener);
      this.watched.set(path, listener);
    }
  }
}
