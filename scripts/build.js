// Generates the parser and the kernels if their sources changed, and bundles every entry into dist/,
// with the library's types and the licences of what is bundled.
// With --debug, the bundles for Node hold source maps and are not minified, so that breakpoints bind in the TypeScript.
import { mkdirSync, readdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { npm, ROOT } from "./commands.js";
import { compileKernels } from "./compile-kernels.js";
import { declarations } from "./declarations.js";
import { loadOnFirstUse } from "./first-use.js";
import { notices } from "./notices.js";

const forDebugging = {
  sourcemap: "inline",
  sourcesContent: false,
  minifyWhitespace: false,
  minifySyntax: false,
  minifyIdentifiers: false,
};
const forNode = {
  platform: "node",
  format: "cjs",
  target: "node20",
  mainFields: ["module", "main"],
  ...(process.argv.includes("--debug") && forDebugging),
};
/** Short names make these a third smaller, and every run reads them. To profile them, build with --debug. */
const forQuickStart = { minifyIdentifiers: true, plugins: [loadOnFirstUse], ...forNode };
const forBrowser = { platform: "browser", format: "iife", target: "es2022" };

const BUNDLES = {
  "cli.cjs": { ...forNode, entryPoints: ["packages/cli/src/start.ts"] },
  "cli-main.cjs": { ...forQuickStart, entryPoints: ["packages/cli/src/main.ts"] },
  "worker.cjs": { ...forNode, entryPoints: ["packages/runner/src/start-worker.ts"] },
  "worker-main.cjs": { ...forQuickStart, entryPoints: ["packages/runner/src/worker.ts"] },
  "library.cjs": { ...forNode, entryPoints: ["packages/library/src/index.ts"] },
  "server.cjs": { ...forNode, entryPoints: ["packages/language/src/server.ts"] },
  "extension.cjs": { ...forNode, entryPoints: ["packages/extension/src/main.ts"], external: ["vscode"] },
  "engine.cjs": { ...forNode, entryPoints: ["packages/extension/src/engine/thread.ts"] },
  "webview.js": { ...forBrowser, entryPoints: ["webview/src/main.ts"] },
  "report.js": { ...forBrowser, entryPoints: ["webview/src/report.ts"] },
  "live.css": { entryPoints: ["webview/src/live/live.css"] },
  "webview.css": { entryPoints: ["webview/src/style.css"] },
};

function generateParser() {
  const language = join(ROOT, "packages", "language");
  const changed = (path) => statSync(join(language, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const grammars = readdirSync(join(language, "src"), { recursive: true })
    .filter((path) => path.endsWith(".langium"))
    .map((path) => join("src", path));
  const generated = changed("src/generated/grammar.ts");
  if ([...grammars, "langium-config.json"].some((path) => changed(path) > generated)) {
    // Standard output stays clean for `npm pack`, which builds first.
    npm(["run", "generate", "-w", "packages/language"], { stdio: ["ignore", 2, 2] });
  }
}

/** esbuild leaves patterns as they are written, and one wide character makes V8 hold the whole source at twice the size. */
function toAscii(code) {
  const escape = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return code.replace(/(?<!\\)[\u0080-\uffff]/g, escape);
}

/** A program that starts during a build must never see half a file. */
function publish(name, text) {
  const path = join(ROOT, "dist", name);
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  renameSync(draft, path);
}

/** Returns the files that went into it. */
async function bundle(name, options) {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    outfile: join(ROOT, "dist", name),
    metafile: true,
    bundle: true,
    write: false,
    // Names are kept by default, so that profiles and bug reports can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    logLevel: "warning",
    ...options,
  });
  const [{ text }] = outputFiles;
  publish(name, name.endsWith("-main.cjs") ? toAscii(text) : text);
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}

generateParser();
await compileKernels();
mkdirSync(join(ROOT, "dist"), { recursive: true });
const inputs = await Promise.all(
  Object.entries(BUNDLES).map(([name, options]) =>
    bundle(name, options).catch((error) => {
      // esbuild has already printed its own errors.
      console.error(`dist/${name} was not built.`, error.errors ? "" : error.message);
      process.exitCode = 1;
    }),
  ),
);
if (!process.exitCode) {
  publish("library.d.cts", await declarations());
  publish("third-party-notices.txt", notices(inputs.flat()));
}
