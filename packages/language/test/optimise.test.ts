import { describe, expect, it, vi } from "vitest";
import { completionsAt } from "../src/editor/completion";
import { documentSymbols } from "../src/editor/document-outline";
import { hoverAt } from "../src/editor/hover";
import { inlayHintsIn } from "../src/editor/inlay-hints";
import { semanticTokens, TOKEN_TYPES } from "../src/editor/semantic-tokens";
import { formatting, replaced } from "../src/syntax/format";
import { BASE, compile, expectFaults, expectFixes, fixed, plan, programOf, scenario } from "./support";

// A busy machine must not cut a survey of sweep points short.
vi.spyOn(performance, "now").mockReturnValue(0);

const shared = (body) =>
  scenario(`let x = 1  reinsurance = quota_share(retained: x, loading: 150%)\n${body}`);
const at = (service, marked) => service(programOf(marked.replace("‸", "")), marked.indexOf("‸"));
const labels = (marked) => at(completionsAt, marked).map(({ label }) => label);

describe("the plan", () => {
  it("has a search at each point of the other sweeps, which can evaluate any value", async () => {
    const { sweeps, points, lets } = await plan(
      shared("let top = 1  optimise x in capital / 10..top  sweep capital in [1, 2]"),
    );
    expect(sweeps).toEqual(["capital"]);
    expect(lets.map(({ name }) => name)).toEqual(["top"]);
    expect(points.map(({ search }) => [search.from, search.to])).toEqual([
      [0.1, 1],
      [0.2, 1],
    ]);
    expect(points[1].search.at(0.7)).toMatchObject({
      point: { x: 0.7, capital: 2 },
      problem: { model: { capital: 2, reinsurance: { retained: 0.7 } } },
    });
    expect(points[0].search.at(0.1).refusals).toEqual([expect.stringContaining("The cover costs")]);
    expect(points[0].search.at(2)).toContain("`retained`");
  });

  it("keeps only the value of an override", async () => {
    const { points } = await plan(shared("optimise x in 0..1"), { x: "0.8" });
    expect(points).toMatchObject([{ point: { x: 0.8 } }]);
    expect(points[0].search).toBeUndefined();
  });

  it("reaches into the lines", async () => {
    const { points } = await plan(`${BASE} model A extends Base { let x = 1  claims = exponential(mean: x) }
      model C { capital = 1  lines = [A] } scenario S for C { horizon = 1  optimise /* the mean */ x in 1..2 }`);
    expect(points[0].search.at(1.5).problem.model.lines[0].claims.mean).toBe(1.5);
  });
});

describe("diagnostics", () => {
  it.each([
    "optimise x in 0..1",
    "optimise x in 0..1  report adjustment_coefficient",
    "optimise x in 0..1  claims = exponential(mean: x)",
    // Only a short stretch has a net profit.
    "optimise x in 0..1  premium = rate(1.08)  report adjustment_coefficient",
    "optimise x in 0..1  reinsurance = none  premium = rate(2 - 20 * min(abs(x - 0.6), 0.09))  report adjustment_coefficient",
  ])("are silent about what holds at only some values: %s", async (body) => {
    const text = `let x = 1  model M { capital = 5  premium = rate(2)  arrivals = poisson(rate: 1)  claims = exponential(mean: 1)
      reinsurance = quota_share(retained: x, loading: 150%) } scenario S for M { horizon = 1  ${body} }`;
    expect((await compile(text)).diagnostics).toEqual([]);
  });

  it.each([
    ["optimise x in 0..1  report «mean_total», ruin", "type", /`mean_total` has no better.*Put `ruin` first/],
    ["optimise x in 0..1  report «mean_deficit»", "type", /Put one of these first: `ruin`/],
    ["optimise x in 0..1  «optimise» capital in 0..1", "duplicate", /only one name.*Sweep `capital`/],
    ["optimise x in 0..1 «by 0.1»", "syntax", /chooses its own steps/],
    ["optimise x in «[0.8, 1]»", "type", /takes a range/],
    ["optimise x in «1..0»", "parameter-range", /is empty/],
    ["optimise x in «1..1»", "parameter-range", /only one value/],
    ["optimise x in 0..«infinity»", "parameter-range", /must be finite/],
    ["optimise x in «0..2»", "parameter-range", /`retained`.*at x = 1.5/],
    ["optimise x in 0..«1.01»", "parameter-range", /`retained`.*at x = 1.01/],
    ["optimise x in 0..«x»", "cycle", /depends on itself/],
    ["optimise x in 0..1  sweep «x» in [1]", "duplicate", /already given/],
    ["optimise «y» in 0..1", "unknown-name", /neither a `let` nor a setting/],
    ["optimise seed in «0..64»", "parameter-range", /whole number/],
    ["«optimize» x in 0..1", "syntax", /Write `optimise`, not `optimize`/],
    ["«maximise» x in 0..1", "syntax", /The first quantity says whether/],
    ["«optimise» x = 0..1", "syntax", /takes a name and a range/],
    ["«optimize» x", "syntax", /Did you mean `optimise`/],
    ["optimise x in 0..1  sweep capital in «0..1000»", "limit", /beside `optimise` is 1,000/],
    [
      "optimise x in 0..1  claims = pareto(shape: 3, scale: 2)  report «adjustment_coefficient»",
      "no-adjustment-coefficient",
      /No other `x`/,
    ],
    ["optimise capital in 0..9  premium = «rate(0.5)»", "net-profit", /does not exceed/],
  ])("%s", (body, code, message) => void expectFaults(shared(body), code, message));

  it("belongs in a scenario", () => {
    expectFaults("model M { «optimise» capital in 0..1 }", "syntax", /`optimise` belongs in a scenario/);
    expectFaults("let x = 1 «optimise» x in 0..1", "syntax", /belongs inside a scenario/);
  });

  it("a point of another sweep may have no optimum", async () => {
    const { diagnostics, scenarios } = await compile(
      shared(
        "let c = 1  premium = rate(c)  sweep c in [0.5, 2]  optimise x in 0..1  report adjustment_coefficient",
      ),
    );
    expect(diagnostics.map(({ severity }) => severity)).toEqual(["warning"]);
    expect(scenarios[0].points).toMatchObject([
      { refusals: [/No x that was tried/] },
      { search: { name: "x" } },
    ]);
    expect(scenarios[0].points[0].point).toEqual({ c: 0.5 });
  });

  it("have fixes", () => {
    expectFixes(shared("optimize x in 0.9..1"), "syntax", ["optimise x in"]);
    expectFixes(shared("optimise x in 0.9..1 by 0.1"), "syntax", [
      "optimise x in 0.9..1\n",
      "sweep x in 0.9..1 by",
    ]);
    expectFixes(shared("optimise x in [0.9, 1]"), "type", ["sweep x in ["]);
    expectFixes(shared("optimise x in 0.9..1  optimise capital in 0..1"), "duplicate", ["sweep capital"]);
    const loaded = scenario("let x = 1  premium = loading(x)  optimise x in 5..20");
    expect(fixed(loaded, "missing-percent")).toEqual([expect.stringContaining("x in 5%..20%\n")]);
  });
});

describe("the editor", () => {
  it("completes each part, once in a scenario", () => {
    expect(labels(shared("‸"))).toContain("optimise");
    expect(labels(shared("optimise‸"))).toContain("optimise");
    expect(labels(shared("optimise x in 0..1 ‸"))).toEqual(expect.not.arrayContaining(["by"]));
    expect(labels(shared("optimise x in 0..1 ‸"))).toEqual(expect.not.arrayContaining(["optimise"]));
    expect(labels("model M { ‸ }")).not.toContain("optimise");
    for (const unfinished of ["optimise ‸", "optimise ‸\n report ruin", "optimise ca‸ in 0..1"]) {
      expect(labels(shared(unfinished))).toEqual(expect.arrayContaining(["x", "capital"]));
      expect(labels(shared(unfinished))).not.toContain("claims");
    }
    expect(labels(shared("optimise x ‸"))).toEqual(["in"]);
    expect(labels(shared("optimise x in 0..‸"))).toContain("pi");
    expect(labels(shared("optimise x in 0..1  sweep ‸"))).not.toContain("x");
  });

  it("explains the word and the name", () => {
    expect(at(hoverAt, shared("opti‸mise x in 0..1")).contents.value).toContain("first quantity best");
    expect(at(hoverAt, shared("optimise ‸capital in 0..1")).contents.value).toContain("surplus");
  });

  it("marks a hint as not speaking for the whole range", async () => {
    const program = programOf(scenario("let x = 1  optimise x in 1..1.5  claims = exponential(mean: x)"));
    const hints = await inlayHintsIn(program, {
      start: { line: 4, character: 0 },
      end: { line: 9, character: 0 },
    });
    expect(hints.map(({ label }) => label)).toEqual(["mean 1 to 1.5, …"]);
  });

  it("outlines, colours and formats it", () => {
    const text = "let x = 1\nscenario S for M {\noptimise   x in 0 .. 1\n}\n";
    const program = programOf(text);
    expect(documentSymbols(program.root)[1].children).toMatchObject([
      { name: "optimise x", detail: "in 0 .. 1" },
    ]);
    expect(semanticTokens(program).data.slice(-4, -1)).toEqual([11, 1, TOKEN_TYPES.indexOf("variable")]);
    expect(replaced(text, formatting(program.root))).toContain("\n  optimise x in 0..1\n");
  });
});
