import { join } from "node:path";
import { CATALOG } from "@ruin/solver";
import { describe, expect, it, vi } from "vitest";
import { workbook } from "../../data/test/support";
import { completionsAt } from "../src/editor/completion";
import { fileCompletionsAt } from "../src/editor/file-completion";
import { hoverAt } from "../src/editor/hover";
import { inlayHintsIn } from "../src/editor/inlay-hints";
import { signatureHelpAt } from "../src/editor/signature-help";
import { callSnippet } from "../src/editor/snippets";
import { BUILT_INS } from "../src/evaluation/functions";
import { loadProgram } from "../src/program/program";
import { SourceStore } from "../src/program/source-store";
import { CONSTANTS, ENTRIES, READERS, SETTINGS, TIME, WORDS } from "../src/vocabulary";
import { BASE, compile, folderWith, programOf, scenario } from "./support";

// A busy machine must not cut a survey of sweep points short.
vi.spyOn(performance, "now").mockReturnValue(0);

const at = (service, marked, ...rest) =>
  service(programOf(marked.replace("‸", "")), marked.indexOf("‸"), ...rest);
const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 1000, character: 0 } };

function expand(snippet) {
  const stops = {};
  return snippet.replace(/\$\{(\d):(.*?)\}|\$(\d)/g, (_, stop, text, again) =>
    stop ? (stops[stop] = text) : (stops[again] ?? ""),
  );
}

describe("snippets", () => {
  const accept = (marked, word) =>
    marked.replace("‸", expand(at(completionsAt, marked).find(({ label }) => label === word).insertText));

  it("make a file that runs, from nothing", async () => {
    let text = accept("‸", "model");
    expect((await compile(text)).scenarios).toHaveLength(1);
    text = accept(`${accept(`${text}‸`, "model")}\n‸`, "scenario");
    for (const word of ["sweep", "expect"]) text = accept(text.replace(/\}$/, "‸\n}"), word);
    const { diagnostics, scenarios } = await compile(text);
    expect(diagnostics).toEqual([]);
    expect(scenarios.map(({ points }) => points.length)).toEqual([1, 6]);
  });

  it("hold the values of each entry's example", () => {
    for (const entry of CATALOG.filter(callSnippet)) expect(expand(callSnippet(entry))).toBe(entry.example);
  });

  it.each([
    ["model M { claims = ‸", " ", true],
    ["model M { claims = pareto(‸", "(", true],
    ["scenario S for M { report ‸", " ", true],
    ["model M { capital = ‸", " ", false],
    ["model M { capital = 1 ‸", " ", false],
    ["model M { premium = rate(‸", "(", false],
    ["model M { capital = 1 /‸", "/", false],
    ['import "a"‸', '"', false],
  ])("%s after %j opens a list: %s", (marked, trigger, opens) => {
    expect(at(completionsAt, marked, trigger).length > 0).toBe(opens);
  });
});

describe("completion of files", () => {
  const FILES = {
    "claims.csv": 'Name,"Loss ""net"""\na,1\nb,2\n',
    "book.xlsx": workbook({ 2023: [["Paid"], [1]], Later: [["Owed"], [2]] }),
    "notes.md": "",
    "main.ruin": "",
    "base.ruin": "",
    "old/2020.tsv": "",
  };
  async function inserted(marked, confinedTo?) {
    const folder = folderWith(FILES);
    const store = new SourceStore(() => undefined);
    store.confinedTo = confinedTo && [join(folder, confinedTo)];
    const program = loadProgram(store.parse(join(folder, "main.ruin"), marked.replace("‸", "")), store);
    return (await fileCompletionsAt(program, marked.indexOf("‸"))).map(({ textEdit }) => textEdit.newText);
  }

  it.each([
    ['let a = data("‸")', ["book.xlsx", "claims.csv", "old/"]],
    ['let a = data("cl‸', ['book.xlsx"', 'claims.csv"', "old/"]],
    ['let a = data("old/‸")', ["2020.tsv"]],
    ['import "‸"', ["base.ruin", "old/"]],
    ['let a = data("claims.csv", column: "‸")', ['Loss \\"net\\"', "Name"]],
    ['let file = "book.xlsx" let a = data(file, sheet: ‸)', ['"2023"', '"Later"']],
    ['let a = data("book.xlsx", column: "‸", sheet: "Later")', ["Owed"]],
    ['let a = data("book.xlsx", column: "‸", sheet: "None")', []],
    ['let a = data("none.csv", column: "‸")', []],
    ['let a = data("claims.csv"‸)', []],
    ['scenario "‸" for M {}', []],
  ])("%s", async (marked, expected) => expect(await inserted(marked)).toEqual(expected));

  it("shows nothing outside a workspace that is not trusted", async () => {
    expect(await inserted('let a = data("‸")', "old")).toEqual([]);
    expect(await inserted('let a = data("claims.csv", column: "‸")', "old")).toEqual([]);
  });
});

it.each([
  ["model M { claims = pareto(‸", "pareto(«shape: …», scale: …)"],
  ["model M { claims = pareto(scale: 1, ‸) }", "pareto(«shape: …», scale: …)"],
  ["model M { claims = gamma(rate: (1 + ‸", "gamma(shape: …, «rate: …»)"],
  ["model M { claims = discrete(values: [1, ‸", "discrete(«values: …», probabilities: …)"],
  ["model M { claims = truncated(constant(1), ‸", "truncated(distribution, «[above: …]», [below: …])"],
  ["model M { premium = rate(sqrt(‸", "sqrt(«x»)"],
  ["let a = max(1, 2, 3, 4‸", "max(a, b, «…»)"],
  ["let f(a, aa) = a let b = f(1, ‸", "f(a, «aa»)"],
  ["let a = sqrt(1)‸", undefined],
  ["let rate(‸", undefined],
])("signature help: %s", (marked, expected) => {
  const help = at(signatureHelpAt, marked);
  const { label, parameters } = help?.signatures[help.activeSignature] ?? {};
  const [start, end] = parameters?.[help.activeParameter].label ?? [];
  expect(label && `${label.slice(0, start)}«${label.slice(start, end)}»${label.slice(end)}`).toBe(expected);
});

describe("hover", () => {
  const hover = (marked) => at(hoverAt, marked)?.contents.value.replace(/\*\*|\\/g, "");

  it.each([
    [
      "claims = ‸pareto(shape: 4, scale: 2)",
      /Mean: 0.6667 · Variance: 0.8889 .* 5.521 .* index 4[^]*`pareto1`/,
    ],
    ["claims = ‸pareto1(shape: 2, min: 1)", /Mean: 2 · Variance: infinite[^]*use `pareto`/],
    ["claims = ‸exponential(rate: 4)", /Mean: 0.25 · Variance: 0.0625 .*r < 4/],
    ["claims = ‸exponential(mean: 2 + t)", /At time: 0 · Mean: 2 /],
    ["let f(m) = ‸constant(m) claims = f(3)", /Mean: 3 .*bounded by 3/],
    [
      "dependence = ‸clayton(theta: 2, rotated: true)",
      /tau: 0.5 · Upper tail dependence: 0.7071 · Lower.*: 0\n/,
    ],
    ["dependence = serial(‸gaussian(rho: -0.5))", /tau: -0.3333/],
    ["dependence = ‸serial(gumbel(theta: 4))", /in a row: 0.75/],
    ["let a = 2 let ‸b = a^10", /Value: 1024/],
    ["let ‸d = constant(3)", /Mean: 3/],
    ["let m = 1 claims = ‸constant(2 * m) sweep m in [1, 2]", /\| m = 1 \| 2 \|.*\n\| m = 2 \| 4 \|/],
    ["let m = 1 capital = ‸m sweep m in 1..20", /m = 8 \| 8 \|\n\nFurther sweep points/],
  ])("%s", (body, expected) => expect(hover(scenario(body))).toMatch(expected));

  it("follows a name that a scenario sets again", () => {
    expect(hover(`let a = 1 let ‸b = 2 * a ${scenario("let a = 5")}`)).toMatch(/Value: 10/);
  });

  it.each(["pareto(shape: -1, scale: 1)", "exponential(mean: t - 1)", "pareto(shape: 2, scale: )"])(
    "gives no numbers for %s",
    (claims) => expect(hover(scenario(`claims = ‸${claims}`))).not.toContain("Mean"),
  );

  it("passes over what a syntax error has left out of the tree", () => {
    expect(hover("let f(x) = * ‸a")).toBeUndefined();
  });

  it("keeps texts and the names of scenarios as text", () => {
    const text = `let a = "<b>" let ‸b = a ${BASE} scenario "[x](y)|" for Base { } scenario S for Base { let a = 1 }`;
    expect(at(hoverAt, text).contents.value).toContain('| \\[x\\]\\(y\\)\\| | \\"\\<b\\>\\" |');
  });
});

describe("inlay hints", () => {
  const hints = async (text) => (await inlayHintsIn(programOf(text), EVERYWHERE)).map(({ label }) => label);
  const model = (premium, claims, arrivals = "poisson(rate: 2)") =>
    `let m = 1 model M { premium = ${premium} arrivals = ${arrivals} claims = ${claims} }`;
  const swept = (sweep) => `${model("rate(6)", "constant(m)")} scenario S for M { sweep ${sweep} }`;

  it.each([
    [model("rate(5)", "pareto(shape: 3, scale: 4)"), ["loading 25%", "mean 2"]],
    [model("loading(10%)", "constant(3)", "renewal(wait: constant(2))"), ["rate 1.65", "mean 3"]],
    [model("rate(0.6)", "constant(0.1 + 0.2)"), ["loading 0%", "mean 0.3"]],
    [model("rate(5)", "pareto(shape: 1, scale: 4)"), ["mean infinity"]],
    [model("rate(5)", "constant(1 + t)"), ["initial mean 1"]],
    [model("rate(5)", "constant(1)", "poisson(rate: 1 + t)"), ["mean 1"]],
    [model("rate(5)", "constant(-1)"), []],
    [model("rate(5)", "constant("), []],
    // Half of the waits are long.
    [
      model("loading(0)", "by_gap(threshold: log(2) / 2, long: constant(3), short: constant(1))"),
      ["rate 4", "short mean 1, long mean 3"],
    ],
    [swept("m in [2, 1, 1.5]"), ["loading 50% to 200%", "mean 1 to 2"]],
    [swept("capital in 0..10000"), ["loading 200%", "mean 1"]],
    [swept("m in 1..10000"), [expect.stringMatching(/200%, …$/), expect.stringMatching(/^mean 1.*, …$/)]],
  ])("%s", async (text, expected) => expect(await hints(text)).toEqual(expected));
});

describe("a name shared with a built-in", () => {
  const hover = (marked) => at(hoverAt, marked).contents.value;
  const inScenario = (declaration, body) => `${declaration}\n${scenario(body)}`;

  it("is explained as it is evaluated", () => {
    const own = "let gamma(m) = gamma(shape: 2, scale: m / 2)";
    expect(hover(inScenario(own, "claims = ‸gamma(1)"))).toContain(own);
    expect(hover(inScenario(own.replace("= ", "= ‸"), "claims = gamma(1)"))).not.toContain("let gamma");
    expect(hover(inScenario("let lattice = monte_carlo", "method = ‸lattice"))).toContain("let lattice");
    expect(hover(inScenario("let lattice = 2", "method = ‸lattice"))).not.toContain("let lattice");
  });

  it("gets the help of what is called", () => {
    const label = (body) => at(signatureHelpAt, inScenario("let rate(y) = y", body)).signatures[0].label;
    expect([label("premium = rate(‸)"), label("capital = rate(‸)")]).toEqual(["rate(c)", "rate(y)"]);
    const offered = at(completionsAt, inScenario("let gamma(m) = m", "claims = gamma(shape: 2, ‸)"));
    expect(offered.map(({ label }) => label)).toContain("scale");
  });

  it("is never that of two built-ins, but for an entry that is also a word", () => {
    const names = [TIME, ...READERS.keys(), ...CONSTANTS.keys(), ...BUILT_INS.keys(), ...SETTINGS.keys()];
    names.push(...new Set([...ENTRIES.keys(), ...WORDS]));
    expect(names).toEqual([...new Set(names)]);
  });
});
