import { execFile } from "node:child_process";
import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, sep } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect } from "vitest";
import { ROOT } from "../../scripts/commands.js";

export const SOURCE = `
model M { capital = 10 premium = rate(1.25) arrivals = poisson(rate: 1) claims = exponential(mean: 1) }
scenario S for M { horizon = infinity }
`;

/** The model has Cramér's closed form. */
export function expectRightRow({ value, error }) {
  expect(error).toBeLessThan(1e-9);
  expect(Math.abs(value - 0.8 * Math.exp(-2))).toBeLessThanOrEqual(error);
}

/** An empty project outside the checkout, with spaces in its path and a model in it. */
export function newProject() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "ruin user's project ")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, "package.json"), '{ "private": true }');
  writeFileSync(join(folder, "my model.ruin"), SOURCE);
  return folder;
}

export function node(cwd, ...args) {
  return execute(process.execPath, cwd, ...args);
}

/** Gives what it printed, and rejects unless it ends by itself with 0. */
export async function execute(program, cwd, ...args) {
  try {
    return (await promisify(execFile)(program, args, { cwd, maxBuffer: 2 ** 26 })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

export function npm(cwd, ...args) {
  if (!process.env.npm_execpath) throw new Error("Run these tests with `npm run test:install`.");
  return node(cwd, process.env.npm_execpath, "--loglevel=error", ...args);
}

export function install(project, what) {
  return npm(project, "install", "--no-audit", "--no-fund", "--prefer-offline", what);
}

/** Through the link that npm made for the program. */
export function ruin(project, ...args) {
  return npm(project, "exec", "--no", "--", "ruin", ...args);
}

export async function expectProgramSolves(project) {
  const { scenarios } = JSON.parse(await ruin(project, "run", "my model.ruin", "--format", "json"));
  expectRightRow(scenarios[0].rows[0]);
}

export async function expectLibrarySolves(project, runtime = process.execPath) {
  const run = `runSource(${JSON.stringify(SOURCE)}).then(({ scenarios }) => console.log(JSON.stringify(scenarios[0].rows[0])));`;
  writeFileSync(join(project, "use.mjs"), `import { runSource } from "ruin-lang"; ${run}`);
  writeFileSync(join(project, "use.cjs"), `const { runSource } = require("ruin-lang"); ${run}`);
  for (const script of ["use.mjs", "use.cjs"])
    expectRightRow(JSON.parse(await execute(runtime, project, script)));
}

const BUILT =
  `cli-main.cjs cli.cjs engine.cjs extension.cjs library.cjs library.d.cts live.css report.js server.cjs
  third-party-notices.txt webview.css webview.js worker-main.cjs worker.cjs`.split(/\s+/);

const ALLOWED = [
  /^(package\.json|readme\.md|contributing\.md|license(\.txt)?|language-configuration\.json)$/i,
  /^docs\/[\w/-]+\.(md|png)$/,
  /^examples\/([\w-]+\.ruin|data\/[\w-]+\.(csv|js))$/,
  /^media\/[\w/-]+\.(md|png)$/,
  /^syntaxes\/ruin\.tmLanguage\.json$/,
];

/** Call it before the package has run, since a run leaves its cache. */
export async function expectCleanContents(folder) {
  const files = readdirSync(folder, { recursive: true })
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => path.replaceAll(sep, "/"));
  const read = (path) => readFileSync(join(folder, path), "utf8");

  const others = files.filter((path) => !ALLOWED.some((pattern) => pattern.test(path)));
  expect(others.sort()).toEqual(BUILT.map((name) => `dist/${name}`).sort());

  expect(read(files.find((path) => /^license/i.test(path)))).toContain("MIT License");
  expect(read("docs/notices.md")).toContain("Frances Y. Kuo");
  const notices = read("dist/third-party-notices.txt");
  for (const name of ["langium", "chevrotain", "chart.js", "fft.js", "@stdlib/math-base-special-erfc"]) {
    expect(notices).toContain(`\n${name} `);
  }
  for (const text of ["Apache License", "Boost Software License", "Fedor Indutny"])
    expect(notices).toContain(text);

  const { host } = new URL((await npm(ROOT, "config", "get", "registry")).trim());
  const local = [ROOT, join(homedir(), ".npm"), join(homedir(), ".cache"), host];
  expect(files.filter((path) => local.some((text) => read(path).includes(text)))).toEqual([]);
}
