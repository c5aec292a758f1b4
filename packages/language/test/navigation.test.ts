import { basename, join } from "node:path";
import { describe, expect, it } from "vitest";
import { documentSymbols, foldingRanges } from "../src/editor/document-outline";
import { semanticTokens, TOKEN_TYPES } from "../src/editor/semantic-tokens";
import { definitionsAt } from "../src/navigation/definition";
import { NameIndex } from "../src/navigation/name-index";
import { filesAround, relatedPrograms } from "../src/navigation/related-programs";
import { placesToRename, Refusal } from "../src/navigation/rename";
import { loadProgram } from "../src/program/program";
import { SourceStore } from "../src/program/source-store";
import { folderWith, programOf } from "./support";

const plain = (marked) => marked.replace(/[«»|]/g, "");
const cursorIn = (marked) => marked.replace(/[«»]/g, "").indexOf("|");
const mark = (text, places) =>
  places.reduceRight(
    (rest, { start, end }) => `${rest.slice(0, start)}«${rest.slice(start, end)}»${rest.slice(end)}`,
    text,
  );
const rename = (marked, name) => placesToRename([programOf(plain(marked))], cursorIn(marked), name);

describe("rename", () => {
  it.each([
    "let «|a» = 1 model M { let «a» = 2 capital = «a» } scenario S for M { sweep «a» in [1] horizon = «a» }",
    "model A { let «|x» = 1 capital = «x» } model B { let x = 2 capital = x } scenario S for A, B { }",
    "model A { let «|x» = 1 } model B { let «x» = 2 } scenario S for A, B { sweep «x» in [1] }",
    "model A { let «x» = 1 capital = «x» } scenario S for A { optimise «|x» in 0..1 }",
    "let «|optimise» = 1 scenario S for A { optimise «optimise» in 0..1 }",
    "model A { capital = «x» } model B extends A { let «|x» = 1 } scenario S for A { let «x» = 2 }",
    "let «|rate» = 2 model M { premium = rate(«rate») arrivals = poisson(rate: «rate») }",
    "let «|rate»(x) = 2 * x model M { premium = rate(«rate»(1)) }",
    "let «|gamma»(x) = x let d = gamma(shape: «gamma»(1), scale: 1)",
    "let «|lattice» = 2 scenario S for M { method = lattice horizon = «lattice» }",
    "let «|lattice» = simulation scenario S for M { method = «lattice» }",
    "let «|ruin» = 1% scenario S for M { expect ruin < «ruin» }",
    "let x = 1 let f(«x») = «x|» + 1 let g(x) = f(x)",
    "let «|x» = 1 let f(x) = x let y = f(«x»)",
    "let f(«|max») = max(«max», 1)",
    "let M = 1 model «M» { } model N extends «|M» { capital = M } scenario M for «M», N { }",
  ])("%s", (marked) => {
    expect(mark(plain(marked), rename(marked, "fresh"))).toBe(marked.replace("|", ""));
  });

  it.each([
    ["let |a = 1 let b = 2", "b", /already taken on line 1/],
    ["let |a = 1 model M { let b = 2 }", "b", /already taken/],
    ["let |a = 1 let f(b) = a + b", "b", /already taken/],
    ["let b = 1 let f(|a) = a + b", "b", /would change what `b` means/],
    ["let f(|a, b) = 1", "b", /already taken/],
    ["model |A { } model B { }", "B", /already taken/],
    ["let |f(x) = x let y = exp(1)", "exp", /would change what `exp` means/],
    ["let |d = frank(theta: 1) model M { dependence = independent }", "independent", /would change/],
    ["let |f(x) = rate(x) model M { premium = f(1) }", "loading", /would change what `f` means/],
    ["let |lattice = 2 let pick(x) = lattice", "fresh", /may also mean the built-in/],
    ["let |a = 1", "capital", /is a setting/],
    ["let |a = 1", "t", /built in/],
    ["let |a = 1", "sweep", /keyword/],
    ...["", "2x", "a b", "a-b", "b ", "b//"].map((name) => ["let |a = 1", name, /not a name/]),
    ["model M { |capital = 1 }", "b", /built in/],
    ["model M { h(|t) = t }", "b", /built in/],
    ["let a = |b", "c", /not declared/],
    ["let |a = 1 let b = (a", "c", /syntax error/],
  ])("refuses %s to `%s`", (marked, name, message) => {
    expect(() => rename(marked, name)).toThrow(message);
    expect(() => rename(marked, name)).toThrow(Refusal);
  });

  it("allows a name that only a call, an argument or an unrelated block has", () => {
    expect(
      rename("let |a = 1 model M { premium = rate(a) arrivals = poisson(rate: a) }", "rate"),
    ).toHaveLength(3);
    expect(rename("model A { let |a = 1 } model B { let b = 1 }", "b")).toHaveLength(1);
  });

  it("follows importers on disk, and what they tie together", async () => {
    const folder = folderWith({
      "lib/a.ruin": "model A { let x = 1 }",
      "lib/b.ruin": "model B { let x = 2 }",
      "both.ruin": 'import "lib/a.ruin" import "lib/b.ruin" scenario S for A, B { sweep x in [1] }',
      "deep/er/b.ruin": 'import "../../lib/b.ruin" model C extends B { capital = x let y = 1 }',
      "apart.ruin": 'import "lib/a.ruin" model D { let x = 1 }',
      "stranger.ruin": "let x = (",
    });
    const store = new SourceStore(() => undefined);
    const origin = loadProgram(store.load(join(folder, "lib/a.ruin")), store);
    const programs = relatedPrograms(origin, await filesAround(origin, [folder]), store);
    const paths = placesToRename(programs, 14, "z").map(({ source }) => source.path);
    expect(paths.sort()).toEqual(
      ["both.ruin", "deep/er/b.ruin", "lib/a.ruin", "lib/b.ruin"].map((name) => join(folder, name)),
    );
    expect(() => placesToRename(programs, 14, "y")).toThrow(/taken on line 1 of b.ruin/);
  });
});

describe("definition", () => {
  it.each([
    "let a = 1 model M { let «a» = 2 } model N extends M { capital = |a }",
    "let «a» = 1 model M { let |a = 2 }",
    "let «a» = 1 model M { } model N { let «a» = 2 } scenario S for M, N { sweep |a in [1] }",
    "model M { capital = |a } scenario S for M { let «a» = 1 }",
    "model M { «h»(t) = t } scenario S for M { sweep |capital in [1] }",
    "let x = 1 let f(«x») = |x",
    "let rate = 1 model M { premium = |rate(1) }",
    "model «M» { } scenario S for |M { horizon = ( }",
  ])("%s", (marked) => {
    const { to } = definitionsAt(programOf(plain(marked)), cursorIn(marked))!;
    expect(mark(plain(marked), to)).toBe(marked.replace("|", ""));
  });

  it("leads into an import", () => {
    const program = programOf('import "b.ruin" let a = b', { "b.ruin": "let b = 1" });
    const found = [9, 24].map((offset) => definitionsAt(program, offset)!.to[0]);
    expect(found.map(({ source, start }) => [basename(source.path), start])).toEqual([
      ["b.ruin", 0],
      ["b.ruin", 4],
    ]);
  });
});

const SAMPLE = `// One
// Two
let rate = 2
let f(x) = x
model M {
  premium = rate(f(rate))
}
scenario "S" for M {
  sweep method in [
    auto,
  ]
  report ruin, survival
}`;

it("outlines and folds", () => {
  const { root } = programOf(SAMPLE);
  const shape = ({ name, detail, children = [] }) => [`${name}: ${detail}`, ...children.map(shape)];
  expect(documentSymbols(root).map(shape)).toEqual([
    ["rate: 2"],
    ["f(x): x"],
    ["M: ", ["premium: rate(f(rate))"]],
    ["S: for M", ["sweep method: in [ auto, ]"], ["report: ruin, survival"]],
  ]);
  expect(foldingRanges(root).map(({ startLine, endLine }) => `${startLine}-${endLine}`)).toEqual([
    "0-1",
    "4-5",
    "7-11",
    "8-9",
  ]);
});

it("colours a shared name by its meaning", () => {
  const { data } = semanticTokens(programOf("let rate = 2 let f(x) = x model M { premium = rate(f(rate)) }"));
  expect(
    data
      .filter((_, at) => at % 5 === 3)
      .map((type) => TOKEN_TYPES[type])
      .join(" "),
  ).toBe("variable function parameter parameter class property function function variable");
});

it("copes with every cut and gap of a file", () => {
  for (const text of [...SAMPLE].flatMap((_, at) => [
    SAMPLE.slice(0, at),
    SAMPLE.slice(0, at) + SAMPLE.slice(at + 3),
  ])) {
    const program = programOf(text);
    expect(semanticTokens(program).data.every((number) => number >= 0)).toBe(true);
    for (const { place } of new NameIndex([program]).occurrences) definitionsAt(program, place.start);
    for (const { startLine, endLine } of foldingRanges(program.root))
      expect(endLine).toBeGreaterThan(startLine);
    const offset = (position) => program.root.document.offsetAt(position);
    for (const { range, selectionRange } of documentSymbols(program.root).flatMap((each) => [
      each,
      ...(each.children ?? []),
    ])) {
      const offsets = [range.start, selectionRange.start, selectionRange.end, range.end].map(offset);
      expect(offsets, text).toEqual([...offsets].sort((a, b) => a - b));
    }
  }
});
