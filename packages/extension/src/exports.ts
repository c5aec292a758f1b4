import { basename, dirname } from "node:path";
import type { ExportFormat } from "@ruin/runner/live";
import { Uri, window } from "vscode";
import type { Engine } from "./engine/engine";
import type { ResultsPanel } from "./panel";
import type { Session } from "./session";
import { pathOf } from "./sources";
import { suggestedPath, writeExport } from "./write-export";

const PNG_PREFIX = "data:image/png;base64,";

/** Saves what the panel shows, and only when that is whole and current. */
export class Exports {
  constructor(
    private readonly session: Session,
    private readonly engine: Engine,
    private readonly panel: ResultsPanel,
    private readonly version: string,
  ) {}

  async save(format: ExportFormat | "png"): Promise<void> {
    const { view, uri, record } = this.requireFinished();
    if (format === "png") return this.choosePng();
    // Before the dialog, during which another run may start.
    const text = await this.engine.ask("export", { record, format, version: this.version });
    await this.saveAs(uri, view.title, format, text);
  }

  async savePng(name: string, dataUrl: string): Promise<void> {
    const uri = this.session.currentFile;
    if (!uri) throw new Error("This chart is out of date. Run the scenario again first.");
    if (!dataUrl.startsWith(PNG_PREFIX)) throw new Error("The chart gave no picture.");
    await this.saveAs(
      uri,
      name.replace(/\.png$/, ""),
      "png",
      Buffer.from(dataUrl.slice(PNG_PREFIX.length), "base64"),
    );
  }

  private async saveAs(
    model: Uri,
    title: string,
    extension: string,
    content: string | Buffer,
  ): Promise<void> {
    const inputs = this.session.namedFiles;
    const target = await window.showSaveDialog({
      defaultUri: Uri.file(suggestedPath(dirname(pathOf({ uri: model })), title, extension, inputs)),
      filters: { [extension.toUpperCase()]: [extension] },
      saveLabel: "Export",
    });
    if (!target) return;
    if (target.scheme !== "file") throw new Error("Choose a folder on the machine that holds the model.");
    // The model may have come to name other files while the dialog was open.
    await writeExport(target.fsPath, content, [...inputs, ...this.session.namedFiles]);
    window.setStatusBarMessage(`Exported ${basename(target.fsPath)}`, 5000);
  }

  private async choosePng(): Promise<void> {
    const charts = (this.requireFinished().view.charts ?? []).map(({ id, title }) => ({ id, label: title }));
    if (charts.length === 0) throw new Error("These results have no chart.");
    const chart =
      charts.length > 1 ? await window.showQuickPick(charts, { placeHolder: "Chart to export" }) : charts[0];
    if (chart) this.panel.requestPng(chart.id);
  }

  private requireFinished(): NonNullable<Session["finished"]> {
    const { finished } = this.session;
    if (finished) return finished;
    throw new Error("Only finished, current results can be exported. Run a scenario to its end first.");
  }
}
