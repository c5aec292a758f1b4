import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative } from "node:path";
import type { ReportView, ResultsView } from "./model";
import { htmlPage } from "./page";

interface ReportContents {
  /** One for each scenario, as `presentScenario` returns it. Each holds its own seed. */
  readonly views: readonly ResultsView[];
  /** The `sources` of the compilation that was run. */
  readonly sources: readonly { readonly file: string; readonly text: string }[];
  readonly version: string;
  /** Values that replaced those in the source, from `--set` or a slider. */
  readonly overrides?: ReadonlyMap<string, string>;
}

/** One page that needs no other file and no network. `bundles` is the folder of report.js and webview.css. */
export function htmlReport({ views, sources, version, overrides }: ReportContents, bundles: string): string {
  const read = (name: string): string => readFileSync(join(bundles, name), "utf8");
  const [script, style] = [read("report.js"), read("webview.css")];
  // A report is passed on, so it does not tell where the author keeps the files.
  const folder = dirname(sources[0]?.file ?? "");
  const nameOf = (file: string): string => {
    const route = relative(folder, file);
    // No route leads to another drive.
    return isAbsolute(route) ? basename(file) : route;
  };
  const report: ReportView = {
    version,
    overrides: [...(overrides ?? [])].map(([name, value]) => `${name} = ${value}`),
    sources: sources.map(({ file, text }) => ({ name: nameOf(file), text })),
    views: views.map((view) => ({
      ...view,
      problems: view.problems?.map((problem) => ({ ...problem, file: basename(problem.file) })),
    })),
  };
  return htmlPage({
    title: "Ruin report",
    allows: { scripts: digest(script), styles: digest(style) },
    styles: `<style>${style}</style>`,
    body: `<body class="report">
<noscript>This report is drawn by its own script, which the browser has blocked.</noscript>
<script type="application/json" id="report">${JSON.stringify(report).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>`,
  });
}

function digest(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}
