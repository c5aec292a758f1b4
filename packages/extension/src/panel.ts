import { randomBytes } from "node:crypto";
import type { LiveMessageFromPanel, LiveMessageToPanel, LiveView } from "@ruin/runner/live";
import { htmlPage } from "@ruin/runner/page";
import type { MessageFromPanel, MessageToPanel, ResultsView } from "@ruin/runner/view";
import { Uri, ViewColumn, window, type Disposable, type Webview, type WebviewPanel } from "vscode";

const VIEW_TYPE = "ruin.results";

export interface PanelListener {
  onMessage(message: MessageFromPanel | LiveMessageFromPanel): void;
  onClosed(): void;
  /** VS Code has brought the panel back after a reload of the window. */
  onRestored(): void;
}

const NOTHING_YET: ResultsView = {
  title: "No results yet",
  subtitle: "",
  state: "idle",
  message: "Click Run above a scenario in a .ruin file.",
};
const NOTHING_LIVE: LiveView = {
  sliders: [],
  offersRun: false,
  drawn: "",
  canExport: false,
};

/** Hosts the webview, and keeps the last view for it: VS Code discards the page of a hidden panel. */
export class ResultsPanel implements Disposable {
  private panel?: WebviewPanel;
  private shown = { view: NOTHING_YET, live: NOTHING_LIVE };
  /** A chart whose picture is wanted from a page that is still loading. */
  private wantedPng?: string;
  private readonly serializer: Disposable;

  constructor(
    private readonly extension: Uri,
    private readonly listener: PanelListener,
  ) {
    this.serializer = window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel: async (panel) => {
        // A hidden panel comes back only when it is shown, and a run may have opened another by then.
        const other = this.panel;
        this.adopt(panel);
        other?.dispose();
        listener.onRestored();
      },
    });
  }

  get isOpen(): boolean {
    return this.panel !== undefined;
  }

  /** Beside the model's editor, which need not be the active one. The focus stays where it is. */
  open(model?: Uri): void {
    if (this.panel) return this.panel.reveal(undefined, true);
    const editors = [window.activeTextEditor, ...window.visibleTextEditors];
    const column = editors.find((editor) => editor && `${editor.document.uri}` === `${model}`)?.viewColumn;
    const place = { viewColumn: column ? column + 1 : ViewColumn.Beside, preserveFocus: true };
    this.adopt(window.createWebviewPanel(VIEW_TYPE, "Ruin Results", place));
  }

  show(view: ResultsView, live: LiveView): void {
    this.shown = { view, live };
    this.post({ type: "show", view, live });
  }

  /** The page answers with `savePng`. */
  requestPng(chart: string): void {
    if (this.panel?.visible) return this.post({ type: "requestPng", chart });
    this.wantedPng = chart;
    this.open();
  }

  /** The panel itself stays, for the next window to restore. */
  dispose(): void {
    this.serializer.dispose();
  }

  private adopt(panel: WebviewPanel): void {
    const bundles = Uri.joinPath(this.extension, "dist");
    this.panel = panel;
    panel.iconPath = Uri.joinPath(this.extension, "media", "icon.png");
    panel.webview.options = { enableScripts: true, localResourceRoots: [bundles] };
    panel.webview.onDidReceiveMessage((message: MessageFromPanel | LiveMessageFromPanel) => {
      if (message.type !== "ready") return this.listener.onMessage(message);
      this.post({ type: "show", ...this.shown });
      if (this.wantedPng !== undefined) this.post({ type: "requestPng", chart: this.wantedPng });
      this.wantedPng = undefined;
    });
    panel.onDidDispose(() => {
      if (panel !== this.panel) return;
      this.panel = undefined;
      this.listener.onClosed();
    });
    panel.webview.html = page(panel.webview, bundles);
  }

  private post(message: MessageToPanel | LiveMessageToPanel): void {
    void this.panel?.webview.postMessage(message);
  }
}

/** Holds nothing of the user's: results arrive as messages. */
function page(webview: Webview, bundles: Uri): string {
  const nonce = randomBytes(16).toString("hex");
  const address = (name: string): Uri => webview.asWebviewUri(Uri.joinPath(bundles, name));
  return htmlPage({
    title: "Ruin Results",
    allows: { scripts: `'nonce-${nonce}'`, styles: webview.cspSource },
    styles: ["webview.css", "live.css"]
      .map((name) => `<link rel="stylesheet" href="${address(name)}">`)
      .join(""),
    body: `<body><script nonce="${nonce}" src="${address("webview.js")}"></script></body>`,
  });
}
