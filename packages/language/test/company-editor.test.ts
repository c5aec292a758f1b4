import { describe, expect, it, vi } from "vitest";
import { completionsAt } from "../src/editor/completion";
import { hoverAt } from "../src/editor/hover";
import { inlayHintsIn } from "../src/editor/inlay-hints";
import { semanticTokens, TOKEN_TYPES } from "../src/editor/semantic-tokens";
import { definitionsAt } from "../src/navigation/definition";
import { placesToRename } from "../src/navigation/rename";
import { diagnose, expectFaults, expectFixes, fixed, programOf, scenario } from "./support";

// A busy machine must not cut a survey of sweep points short.
vi.spyOn(performance, "now").mockReturnValue(0);

const plain = (marked) => marked.replace(/[«»‸]/g, "");
const at = (service, marked, ...rest) =>
  service(programOf(plain(marked)), marked.replace(/[«»]/g, "").indexOf("‸"), ...rest);
const expectMarked = (marked, places) => {
  const text = places
    .toSorted((a, b) => b.start - a.start)
    .reduce(
      (rest, { start, end }) => `${rest.slice(0, start)}«${rest.slice(start, end)}»${rest.slice(end)}`,
      plain(marked),
    );
  expect(text).toBe(marked.replace("‸", ""));
};

const LINES = `model A { let n = 4  premium = loading(25%)  arrivals = poisson(rate: n)  claims = exponential(mean: 2) }
model B { premium = rate(33)  arrivals = negative_binomial(mean: 10, size: 5)  claims = constant(3) }\n`;
const company = (body = "lines = [A, B]", asked = "") =>
  `model C { capital = 5  ${body} }\nscenario S for C { horizon = 1  ${asked} }\n`;

describe("navigation", () => {
  it.each([
    "model «A» { } model C { lines = [«‸A»] } scenario S for C { sweep lines in [[«A»]] } let both = [«A»]",
    "model «‸A» { } model C { lines = [«A»] } scenario S for C { report tail_contribution(level: 90%, line: «A») }",
    "let A = 1 model «‸A» { } model C { capital = A  lines = [«A»] }",
    "model «‸gamma» { claims = gamma(shape: 1, scale: 1) } model C { lines = [«gamma»] }",
    "model A { let «‸x» = 1 } model B { let «x» = 2 } model C { lines = [A, B] } scenario S for C { sweep «x» in [1] }",
    "model A { let «‸x» = 1 } model B { let x = 2 } model C { lines = [A, B] } scenario S for C { }",
    "model A { capital = «x» } model B { let «x» = 2  lines = [A] } model C { let «‸x» = 3  lines = [B] }",
    "model A { let «‸x» = 1 } model C { let y = «x»  lines = [A] }",
    "let «‸lines» = 1 model A { } model C { capital = «lines»  lines = [A] } scenario S for C { sweep «lines» in [1] }",
    "let «‸always» = 1 scenario S for M { ruin_check = always  horizon = «always» }",
  ])("renames %s", (marked) =>
    expectMarked(
      marked,
      at((program, offset) => placesToRename([program], offset, "fresh"), marked),
    ),
  );

  it("refuses a name that would change a sweep of the setting, or hide a model", () => {
    const rename = (marked, name) => () =>
      at((program, offset) => placesToRename([program], offset, name), marked);
    expect(rename("let ‸x = 1 model A { } scenario S for A { sweep lines in [[A]] }", "lines")).toThrow(
      /would change/,
    );
    expect(rename("model ‸A { } let x = 1 let both = [A]", "x")).toThrow(/already taken|would change/);
    expect(rename("let ‸x = 1", "lines")).not.toThrow();
  });

  it.each([
    "model «A» { } model C { lines = [‸A] }",
    "model A { let «x» = 1 } model B { let «x» = 2 } model C { lines = [A, B] } scenario S for C { sweep ‸x in [1] }",
    "model A { let «x» = 1 } model C { let ‸x = 2  lines = [A] }",
    "model A { capital = ‸x } model C { let «x» = 2  lines = [A] }",
    "let lines = 1 model A { } model C { «lines» = [A] } scenario S for C { ‸lines = [A] }",
  ])("finds the definition in %s", (marked) => expectMarked(marked, at(definitionsAt, marked).to));

  it("colours a line as a model, and `lines` by what it means", () => {
    const { data } = semanticTokens(
      programOf("let lines = 1 model A { } model C { capital = lines  lines = [A] }"),
    );
    const types = data.filter((_, index) => index % 5 === 3).map((type) => TOKEN_TYPES[type]);
    expect(types.slice(3)).toEqual(["property", "variable", "property", "class"]);
  });
});

describe("completion", () => {
  const labels = (marked, trigger?) => at(completionsAt, marked, trigger).map(({ label }) => label);
  const MODELS = "let n = 1 model A { } model B { } ";

  it.each([
    ["model C { lines = [‸", ["A", "B"]],
    ["model C { lines = [A, ‸] }", ["B"]],
    ["model C { lines = [‸, B] }", ["A"]],
    ["model C { lines = [A‸] }", ["A", "B"]],
    [
      "model C { lines = [‸] } model D extends C { } model E { lines = [D] } model F { lines = [A] }",
      ["A", "B", "F"],
    ],
    ["let one = A model C { lines = [‸] }", ["A", "B", "one"]],
    ["let both = [A, B] model C { lines = ‸", ["both"]],
    ["model C { } scenario S for C { sweep lines in [[A], [‸", ["A", "B"]],
    [
      "model C { lines = [A] } model D { lines = [C] } scenario S for D { report tail_contribution(line: ‸",
      ["C", "A"],
    ],
    ["model C { lines = two } let two = [B] scenario S for C { report tail_contribution(line: ‸", ["B"]],
    ["scenario S for A { ruin_check = ‸", ["always", "every"]],
  ])("%s", (marked, expected) => expect(labels(MODELS + marked)).toEqual(expected));

  it("opens by itself in the list of lines, and not in one of numbers", () => {
    expect(labels(`${MODELS} model C { lines = [‸] }`, "[")).toEqual(["A", "B"]);
    expect(labels(`${MODELS} scenario S for A { sweep n in [‸] }`, "[")).toEqual([]);
  });

  it("offers a company no claims, a book no lines, and a sweep the names of the lines", () => {
    expect(labels(`${LINES} model C { lines = [A] } model D extends C { ‸ }`)).toEqual([
      "capital",
      "premium",
      "reinsurance",
      "lines",
      "h(t)",
      "let",
    ]);
    expect(labels(`${LINES} model D extends A { ‸ }`)).not.toContain("lines");
    expect(labels(LINES + company("lines = [A]", "sweep ‸"))).toContain("n");
    expect(labels(LINES + company("lines = [B]", "sweep ‸"))).not.toContain("n");
  });
});

describe("figures", () => {
  const hover = (marked) => at(hoverAt, marked).contents.value;
  const hints = async (text) =>
    (
      await inlayHintsIn(programOf(text), {
        start: { line: 0, character: 0 },
        end: { line: 99, character: 0 },
      })
    ).map(({ label }) => label);

  it("of a line follow its company, and those of the company are the sums", () => {
    expect(hover(LINES + company("lines = [‸A, B]  let n = 6"))).toContain(
      "Expected claims: **12** · Premium: **15** · Loading: **25%**",
    );
    expect(hover(LINES + company().replace("for C", "for ‸C"))).toContain(
      "Expected claims: **38** · Premium: **43**",
    );
    expect(hover(LINES + company("lines = [‸A, B]", "sweep n in [1, 2]"))).toMatch(
      /n \\= 1 \| 2 \| 2\.5 [^]*n \\= 2 \| 4 \| 5 /,
    );
  });

  it("of a yearly count are its mean and spread", () => {
    // The variance is 12 + 144 / 6.
    expect(hover("model M { arrivals = ‸negative_binomial(mean: 12, size: 6) }")).toContain(
      "Claims in a year: **12** · Standard deviation: **6**",
    );
  });

  it("stand beside the settings", async () => {
    expect(await hints(LINES + company("lines = [A, B]", "sweep n in [4, 6]"))).toEqual([
      "rate 10 to 15",
      "mean 2",
      "loading 10%",
      "mean 3",
      "expected claims 38 to 42, premium 43 to 48",
    ]);
    expect((await hints(LINES + company("premium = rate(57)  lines = [A, B]"))).slice(4)).toEqual([
      "loading 50%",
      "expected claims 38",
    ]);
  });

  it("tell the setting from a let of its name", () => {
    expect(hover("let lines = 3 model A { } model C { ‸lines = [A] }")).toContain("lines of business");
    expect(hover("let lines = 3 model C { capital = ‸lines }")).toContain("let lines = 3");
  });
});

describe("quick fixes", () => {
  const BARE = "model A { arrivals = poisson(rate: 1) }\n";

  it("add to a line what it lacks, and no more than the question needs", () => {
    expectFixes(BARE + company("lines = [A]"), "missing-setting", [
      "(rate: 1) premium = loading(10%)  claims = exponential(mean: 1) }",
    ]);
    expectFixes(BARE + company("premium = rate(2)  lines = [A]"), "missing-setting", [
      "(rate: 1) claims = exponential(mean: 1) }",
    ]);
    expectFixes(
      `${BARE} scenario S for A { horizon = 1  report value_at_risk(level: 99%) }`,
      "missing-setting",
      ["(rate: 1) claims = exponential(mean: 1) }"],
    );
    expectFixes(`${LINES} model C { lines = [A] } scenario S for C { horizon = 1 }`, "missing-setting", [
      "[A] capital = 10 }",
    ]);
    expect(fixed(`import "a.ruin" ${company("lines = [A]")}`, "missing-setting", { "a.ruin": BARE })).toEqual(
      [],
    );
  });

  it("give a company a net profit", () => {
    const losing = LINES.replace("rate(33)", "rate(20)");
    expectFixes(losing + company(), "net-profit", [
      "[A, B] premium = loading(10%) }",
      "[A, B] premium = rate(41.8) }",
    ]);
    expectFixes(LINES + company("premium = rate(30)  lines = [A, B]"), "net-profit", [
      "premium = rate(41.8)  lines",
      "premium = loading(10%)  lines",
    ]);
  });

  it("mend a name and a slip in a line", () => {
    expectFixes(LINES.replace("model B", "model Fire") + company("lines = [A, Fir]"), "unknown-name", [
      "[A, Fire]",
    ]);
    expectFixes(LINES.replace("25%", "25") + company(), "missing-percent", ["loading(25%)"]);
  });

  it.each([
    ["de_vylder", "type", "de_vylder"],
    ['"de_vylder"', "type", "de_vylder"],
    ["de_vylder(order: 3)", "type", "de_vylder"],
    ["de_vylde", "unknown-name", "de_vylder"],
    ["DeVylder()", "unknown-name", "de_vylder"],
    ["de_vylder_approximation", "unknown-name", "de_vylder"],
    ["beekman", "unknown-name", "beekman_bowers"],
    ["diffusion", "type", "diffusion"],
  ])("turn `method = %s` into its approximation, and into nothing else", (written, code, formula) => {
    const text = scenario(`method = ${written}`).replace("horizon = 1", "horizon = infinity");
    expect(diagnose(text)).toMatchObject([{ message: expect.not.stringContaining("goovaerts") }]);
    expectFixes(text, code, [`method = approximation(formula: ${formula})\n`]);
  });

  it("still mend the name of De Vylder and Goovaerts' method", () => {
    expectFixes(scenario("method = de_vylder_govaerts"), "unknown-name", ["method = de_vylder_goovaerts"]);
  });

  it("count only the large claims in the mean of a negative binomial", () => {
    const source = (spread) =>
      `let losses = [1, 2, 30, 40]\n` +
      scenario(
        `premium = loading(10%)  claims = truncated(empirical(losses), above: 10)  arrivals = negative_binomial(mean: count(losses) / 2, ${spread})`,
      );
    expectFixes(source("size: 3"), "claim-count", ["mean: 2 / 2, size: 3"]);
    expect(fixed(source("sd: 3"), "claim-count")).toEqual([]);
  });
});

it("yearly counts and the step between checks cannot vary in time", () => {
  for (const setting of [
    "arrivals = binomial(size: 9, p: 1% * «t»)",
    "arrivals = counts(values: [«t»], probabilities: [1])",
    "ruin_check = every(1 + «t»)",
  ])
    expectFaults(scenario(setting), "type", /cannot vary in time.*`poisson\(rate: …\)`/);
});

it("a line gets no false error while its company is half typed", () => {
  const line = "model A { premium = rate(0.5)  arrivals = poisson(rate: n)  claims = constant(1) }\n";
  expect(diagnose(line + company("let n = 1  lines = [A, ")).map(({ code }) => code)).toEqual(["syntax"]);
});
