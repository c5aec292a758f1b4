import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createContext, runInContext } from "node:vm";
import { CATALOG } from "@ruin/solver";
import fc from "fast-check";
import { expect, it } from "vitest";
import { analyse } from "../src/analysis";
import { FaultLog } from "../src/checks/fault-log";
import { completionsAt } from "../src/editor/completion";
import { documentSymbols, foldingRanges } from "../src/editor/document-outline";
import { fileCompletionsAt } from "../src/editor/file-completion";
import { quickFixes } from "../src/editor/fixes";
import { hoverAt } from "../src/editor/hover";
import { inlayHintsIn } from "../src/editor/inlay-hints";
import { toDiagnostics } from "../src/editor/lsp-diagnostics";
import { semanticTokens } from "../src/editor/semantic-tokens";
import { signatureHelpAt } from "../src/editor/signature-help";
import { loadProgram } from "../src/program/program";
import { SourceStore } from "../src/program/source-store";
import { formatting, replaced } from "../src/syntax/format";

/** For a longer search, set MUTANTS, the number for each example, and MUTANT_SEED. */
const RUNS = { numRuns: Number(process.env.MUTANTS ?? 10), seed: Number(process.env.MUTANT_SEED ?? 1) };

const EXAMPLES = fileURLToPath(new URL("../../../examples/", import.meta.url));
const FILES = readdirSync(EXAMPLES).filter((name) => name.endsWith(".ruin"));
const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 10_000, character: 0 } };

const NUMBER = /(?<![\w.])\d[\d_]*(\.\d+)?(e-?\d+)?/g;
const CALL = /\b\w+\([^()\n]*\)/g;
const NAME = /\b[a-z_]\w*/gi;
const TOKEN = /\w+|\S/g;
const LINE = /.+\n/g;

const AMOUNTS = `0 -1 1 0.999999999999 1e-9 1e-320 1e9 1e18 1e308 1e999 infinity (0/0) t (1/t) (t^t) sin(1e9*t) [] [[1]] "" (1..1e9) true`;
const NAMES =
  "t h model scenario let sweep in for extends import constructor __proto__ toString capital method";
const SIGNS = [...'(){}[],:="\\%^-.\n\r\0\uFEFF\uD800', "/*", "/**", "//", "..", "if", "😀"];

const swap = (pattern, replacements) => fc.tuple(fc.constant(pattern), fc.constantFrom(...replacements));

/** A pattern, and what replaces one of its matches. Most keep the syntax sound, so as to reach the checks. */
const mutation = fc.oneof(
  { weight: 5, arbitrary: swap(NUMBER, AMOUNTS.split(" ")) },
  {
    weight: 3,
    arbitrary: swap(
      CALL,
      CATALOG.map(({ example }) => example),
    ),
  },
  { weight: 1, arbitrary: swap(NAME, [...NAMES.split(" "), ...CATALOG.map(({ name }) => name)]) },
  { weight: 2, arbitrary: swap(TOKEN, ["", "", "", ...SIGNS]) },
  { weight: 1, arbitrary: swap(LINE, ["", "$&$&"]) },
);
const share = fc.noBias(fc.nat(9999)).map((count) => count / 10_000);

function mutate(text, [[pattern, replacement], where]) {
  const matches = [...text.matchAll(pattern)];
  const { 0: old, index } = matches[Math.floor(where * matches.length)] ?? { 0: "", index: 0 };
  return {
    at: index,
    text: text.slice(0, index) + replacement.replaceAll("$&", old) + text.slice(index + old.length),
  };
}

const context = createContext();

/** The test's own timeout cannot interrupt a loop, but this can. */
const unlessHung = (work) => runInContext("work()", Object.assign(context, { work }), { timeout: 20_000 });

const useEveryService = (path, text, offsets) =>
  askEveryService(path, text, offsets).catch((cause) => {
    throw new Error(`${cause.message}\nThe mutant was:\n${text}`, { cause });
  });

async function askEveryService(path, text, offsets) {
  const store = new SourceStore();
  const program = unlessHung(() => loadProgram(store.parse(path, text), store));
  const log = new FaultLog();
  unlessHung(() => Array.from(analyse(program, log, { keepsPoints: false })));
  const diagnostics = toDiagnostics(log.faults(), program);
  const shown: unknown[] = [
    diagnostics.map(({ message }) => message),
    unlessHung(() => quickFixes(program, "uri", diagnostics)).map(({ edit }) => edit),
    await unlessHung(() => inlayHintsIn(program, EVERYWHERE)),
  ];
  for (const offset of offsets) {
    unlessHung(() => {
      shown.push(hoverAt(program, offset), signatureHelpAt(program, offset));
      completionsAt(program, offset);
    });
    await fileCompletionsAt(program, offset);
  }
  expect(JSON.stringify(shown)).not.toMatch(
    /.{0,80}(NaN|\[object |Cannot read prop|call stack|`undefined`).{0,80}/,
  );
  semanticTokens(program);
  documentSymbols(program.root);
  foldingRanges(program.root);
  expect(replaced(text, formatting(program.root)).replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
}

it.each(FILES)("every service answers for mutants and cuts of %s", async (name) => {
  const original = readFileSync(EXAMPLES + name, "utf8").replace(/^\s*\/\/.*\n/gm, "");
  const mutations = fc.array(fc.tuple(mutation, share), { minLength: 1, maxLength: 3 });
  const property = fc.asyncProperty(mutations, fc.option(share, { freq: 2 }), async (changes, cut) => {
    let text = original;
    const offsets: number[] = [];
    for (const change of changes) {
      const mutant = mutate(text, change);
      text = mutant.text;
      // The change itself, and the setting and the call that hold it.
      const line = text.lastIndexOf("\n", mutant.at) + 1;
      offsets.push(mutant.at, line + 4, text.lastIndexOf("(", mutant.at) - 1);
    }
    const within = (end) => offsets.filter((offset) => offset >= 0 && offset <= end);
    await useEveryService(EXAMPLES + name, text, within(text.length));
    if (cut === null) return;
    const end = Math.floor(cut * text.length);
    await useEveryService(EXAMPLES + name, text.slice(0, end), [end, Math.max(0, end - 2)]);
  });
  await fc.assert(property, { ...RUNS, seed: 1000 * RUNS.seed + FILES.indexOf(name), endOnFailure: true });
});

it.each([
  "h(t) = 4 + t + min(floor(t), 5)  claims = exponential(mean: 1)  horizon = 1e-320",
  "h(t) = 4 + t  claims = discrete(values: [1, 1e-320], probabilities: [0.99, 0.01])  horizon = 1e308",
])("every service answers for %s", (settings) => {
  const text = `model M { arrivals = poisson(rate: 1) } scenario S for M { ${settings} }`;
  return useEveryService(`${EXAMPLES}extreme.ruin`, text, [text.indexOf("claims =") + 10]);
});
