import { CATALOG } from "@ruin/solver";
import { describe, expect, it } from "vitest";
import { withoutMarkdown, withoutTabStops } from "../src/editor/client/plain-text";
import { completionsAt } from "../src/editor/completion";
import { hoverAt } from "../src/editor/hover";
import { programOf } from "./support";

const at = (service, marked, others = {}) =>
  service(programOf(marked.replace("‸", ""), others), marked.indexOf("‸"));
const labels = (marked, others = {}) => at(completionsAt, marked, others).map(({ label }) => label);
const entries = (category) => CATALOG.filter((entry) => entry.category === category).map(({ name }) => name);

const CLAIMS = [...entries("distribution"), ...entries("gap_rule")];

describe("completion", () => {
  it("offers both numbers and distributions for a threshold", () => {
    const offered = labels("let a = 1 let d = constant(a) model M { arrivals = after_claim(threshold: ‸");
    expect(offered).toEqual(expect.arrayContaining(["a", "d", "pi", ...entries("distribution")]));
    expect(offered).not.toContain("by_gap");
  });

  it.each([
    ["‸", ["model", "scenario", "let", "import"]],
    ["model M { }\nsc‸", ["model", "scenario", "let", "import"]],
    ["model ‸", []],
    ["model M ‸", ["extends"]],
    ["model A { } model B extends M { } model M extends ‸", ["A"]],
    ['scenario "S" ‸', ["for"]],
    ["model A { } scenario S for A, ‸ model B { }", ["B"]],
    ["model M { claims = ‸", CLAIMS],
    ["model M { claims = par‸ }", CLAIMS],
    ["model M { claims = ‸\n capital = 1 }", CLAIMS],
    ["model M { capital = (1 + \n premium = ‸", entries("premium")],
    ["model M { claims = mixture(weights: [1], parts: [constant(1), ‸", entries("distribution")],
    ["model M { claims = if 1 < 2 then constant(1) else ‸", CLAIMS],
    ["model M { claims = truncated(constant(1), ‸", ["above", "below"]],
    ["let a = 1 let d = constant(a) model M { claims = ‸", ["d", ...CLAIMS]],
    ["model M { claims = pareto(‸", ["shape", "scale", "mean", "sd"]],
    ["model M { claims = pareto(‸, scale: 1) }", ["shape"]],
    ["model M { claims = gamma(rate: max(1, 2), ‸) }", ["shape"]],
    ["model M { claims = lognormal(mean: 1, ‸", ["sd"]],
    ["model M { dependence = clayton(theta: 1, rotated: ‸", ["true", "false"]],
    ["model M { arrivals = after_claim(first: ‸", ["below", "above"]],
    ["scenario S for M { ruin_when = ‸", ["negative", "nonpositive"]],
    ["scenario S for M { sweep method in [auto, ‸", entries("method")],
    ["scenario S for M { sweep capital ‸", ["in"]],
    ["scenario S for M { report ruin, ‸", entries("quantity")],
    ["scenario S for M { expect ‸", entries("quantity")],
    ["scenario S for M { expect ruin = 1 ‸", ["within"]],
    ["let ‸", []],
    ["let f(‸", []],
    ["// claims = ‸", []],
    ["/* claims = ‸", []],
    ['import "a‸', []],
    ["model M { capital = 1‸", []],
  ])("%s", (marked, expected) => expect(labels(marked)).toEqual(expected));

  it.each([
    [
      "model M { capital = 1\n ‸",
      ["premium", "claims", "let"],
      ["capital", "h(t)", "horizon", "sweep", "pareto"],
    ],
    ["model M { ‸ h(t) = t }", ["claims"], ["capital", "premium"]],
    ["model M { cla‸ = 1 }", ["claims"], ["model"]],
    ["model M { claims = constant(1)\n arr‸\n capital = 1 }", ["arrivals"], ["claims", "capital"]],
    ["scenario S for M { ‸ }", ["horizon", "time_limit", "claims", "sweep", "expect"], ["model"]],
    ["let a = 1 let d = constant(1) model M { capital = ‸", ["a", "sqrt", "pi"], ["d", "t", "pareto"]],
    ["model M { h(t) = 1 + min(‸", ["t", "floor"], ["pareto"]],
    ["model M { claims = pareto(shape: 2 * ‸", ["pi"], ["scale", "pareto"]],
    ["let f(x) = ‸", ["x"], ["f"]],
    [
      "model A { let a = 1 } model B { let b = 1 } scenario S for A { sweep ‸",
      ["a", "claims"],
      ["b", "sqrt"],
    ],
    ["scenario S for M { sweep capital in 0..5 ‸", ["by", "report"], ["in"]],
    ["scenario S for M { sweep capital in [‸", ["pi"], ["pareto"]],
  ])("%s", (marked, offered, withheld) => {
    expect(labels(marked)).toEqual(expect.arrayContaining(offered));
    expect(labels(marked).filter((label) => withheld.includes(label))).toEqual([]);
  });

  it("sees imports", () => {
    expect(labels('import "a.ruin" scenario S for ‸', { "a.ruin": "model A { }" })).toEqual(["A"]);
  });

  it("inserts the arguments that an entry needs, unless brackets follow", () => {
    const inserted = (marked) => at(completionsAt, marked).find(({ label }) => label === "gamma").insertText;
    expect(inserted("model M { claims = ‸")).toBe("gamma(shape: ${1:2}, scale: ${2:0.5})");
    expect(inserted("model M { claims = ga‸(shape: 1) }")).toBe("gamma");
  });

  it("leaves the sign of a percentage out of what is typed over", () => {
    const snippets = [
      "model M { premium = ‸",
      "model M { reinsurance = ‸",
      "scenario S for M { ‸",
      "scenario S for M { report ‸",
    ]
      .flatMap((marked) => at(completionsAt, marked))
      .map(({ insertText }) => insertText ?? "")
      .filter((snippet) => snippet.includes("%"));
    expect(snippets).toContain("quota_share(retained: ${1:80}%, loading: ${2:30}%)");
    expect(snippets).toContain("expect ${1:ruin} < ${2:1}%");
    expect(snippets.filter((snippet) => snippet.includes("%}"))).toEqual([]);
  });

  it("writes the first model in plain text for a client without snippets", () => {
    expect(withoutTabStops(at(completionsAt, "‸")[0].insertText)).toMatch(
      /^model Insurer {\n {2}capital {2}= 10\n[^$]* for Insurer {\n {2}horizon = 10\n {2}report ruin\n}\n$/,
    );
  });

  it("answers, and so does hover, at every point of typing a file", () => {
    const text =
      'let f(a) = if a then [1] else [(2)] ) then , model M { claims = gamma(shape: f(1)) } scenario "S" for M { sweep x in [1] expect ruin < 1 }';
    for (let end = 0; end <= text.length; end++) {
      for (const source of [text.slice(0, end), text]) {
        expect(completionsAt(programOf(source), end)).toBeInstanceOf(Array);
        expect(() => hoverAt(programOf(source), Math.max(0, end - 1))).not.toThrow();
      }
    }
  });
});

describe("hover", () => {
  const hover = (marked, others = {}) => at(hoverAt, marked, others)?.contents.value;

  it.each([
    ["/** The\n * tail */ let a = 1 model M { capital = ‸a }", /let a = 1[^]*The\ntail/],
    ["/** Kept */ let a = 1 model M { let ‸a = 2 }", /let a = 2[^]*Kept/],
    ["/** Cars */ model M { } scenario S for ‸M { }", /model M[^]*Cars/],
    ["model M { /** Audited */ ‸capital = 1 }", /Audited[^]*surplus at time 0/],
    ["let gamma = 1 model M { claims = ‸gamma(shape: gamma, rate: 1) }", /`shape`/],
    ["let gamma = 1 model M { claims = gamma(shape: ‸gamma, rate: 1) }", /let gamma = 1/],
    ["model M { claims = pareto(‸shape: 1, scale: 1) }", /above 0/],
  ])("%s", (marked, expected) => expect(hover(marked)).toMatch(expected));

  it("reads a comment in an imported file", () => {
    expect(hover('import "a.ruin" let b = ‸a', { "a.ruin": "/** Far */ let a = 1" })).toMatch(/Far/);
  });

  it("has a plain form, in which code and comments stay word for word", () => {
    expect(withoutMarkdown(hover('/** A **a** `b` \\* */ let ‸a = "```**"'))).toBe(
      'let a = "```**"\n\nA **a** `b` \\*',
    );
    const swept = "let a = 1 model M { capital = ‸a } scenario S for M { sweep a in [1, 2] }";
    expect(withoutMarkdown(hover(swept))).toContain("| Where | Value |\n| a = 1 | 1 |\n| a = 2 | 2 |");
  });

  it("keeps a comment as text, and to its own declaration", () => {
    expect(hover("/** [a](b) <i> */ let ‸a = 1")).toContain("\\[a\\]\\(b\\) \\<i\\>");
    expect(hover("/** First */ let a = 1 let ‸b = 2")).not.toContain("First");
  });
});
