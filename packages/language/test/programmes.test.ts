import { describe, expect, it, vi } from "vitest";
import { completionsAt } from "../src/editor/completion";
import { hoverAt } from "../src/editor/hover";
import { inlayHintsIn } from "../src/editor/inlay-hints";
import { signatureHelpAt } from "../src/editor/signature-help";
import { BASE, compile, expectFaults, expectFixes, plan, programOf, scenario } from "./support";

// A busy machine must not cut a survey of sweep points short.
vi.spyOn(performance, "now").mockReturnValue(0);

const TREATIES = `let share = quota_share(retained: 80%, loading: 20%)
  let low = excess_of_loss(retention: 1, limit: 2, cost: 0.1)
  let high = excess_of_loss(retention: 3, limit: 4, loading: 50%)
  let stop = stop_loss(retention: 5, cost: 0.05)
  let tower = [low, high]\n`;
const covered = (body) => TREATIES + scenario(body);
const layer = (terms) => scenario(`reinsurance = excess_of_loss(retention: 2, cost: 0.1, ${terms})`);
const programmes = async (text, overrides = {}) =>
  (await plan(text, overrides)).points.map(({ problem }) => problem.model.reinsurance);
const kinds = (programme) => [programme].flat().map(({ kind, retention }) => retention ?? kind);
const at = (service, marked) => service(programOf(marked.replace("‸", "")), marked.indexOf("‸"));
const labels = (marked) => at(completionsAt, marked).map(({ label }) => label);

describe("a programme", () => {
  it.each([
    ["[share, low, high, stop]", ["quota_share", 1, 3, 5]],
    ["tower", [1, 3]],
    ["[share, tower, [[stop]], []]", ["quota_share", 1, 3, 5]],
    ["[if capital > 9 then share else none, tower]", ["none", 1, 3]],
    ["[]", []],
  ])("%s is one flat list", async (text, expected) => {
    const [programme] = await programmes(covered(`reinsurance = ${text}`));
    expect(programme.map((treaty) => kinds(treaty)[0])).toEqual(expected);
    expect(await programmes(covered(""), { reinsurance: text })).toEqual([programme]);
  });

  it("is swept under the names that were written", async () => {
    const text = covered(
      "sweep reinsurance in [none, share, tower, [share,tower], [\n share, // first\n stop,\n]]",
    );
    expect((await plan(text)).points.map(({ point }) => point.reinsurance)).toEqual([
      "none",
      "share",
      "tower",
      "[share, tower]",
      "[share, stop]",
    ]);
    expect((await programmes(text)).map(kinds)).toEqual([
      ["none"],
      ["quota_share"],
      [1, 3],
      ["quota_share", 1, 3],
      ["quota_share", 5],
    ]);
  });

  it("has one reinstatement premium or a list, and sliders for what is inside", async () => {
    const text = `let n = 2  let second = 50%  ${layer("limit: 1, reinstatements: n, reinstatement_premium: [100%, second]")}`;
    const { points, lets } = await plan(text.replace(/= (excess.*\))/, "= [$1]"));
    expect(points[0].problem.model.reinsurance).toMatchObject([{ reinstatement_premium: [1, 0.5] }]);
    expect(lets).toMatchObject([
      { name: "n", isCount: true },
      { name: "second", limits: [{ atLeast: 0 }] },
    ]);
    expect(await programmes(layer("limit: 1, reinstatement_premium: 1"))).toMatchObject([
      { reinstatement_premium: 1 },
    ]);
  });

  it("needs no capital for its cost, and a premium only for the profit", async () => {
    const book = `${TREATIES} model M { arrivals = poisson(rate: 1)  claims = exponential(mean: 1)  reinsurance = tower }`;
    const diagnosed = async (body) =>
      (await compile(`${book} scenario S for M { horizon = 1  ${body} }`)).diagnostics;
    expect(await diagnosed("report reinsurance_cost, mean_ceded")).toEqual([]);
    expect(await diagnosed("premium = rate(2)  report expected_profit")).toEqual([]);
    expect(await diagnosed("report expected_profit")).toMatchObject([
      { message: expect.stringContaining("`premium`") },
    ]);
  });
});

describe("a fault is placed", () => {
  it.each([
    ["[share, «2»]", "type", /Each item of `reinsurance` must be a treaty, not the number 2/],
    ["«2»", "type", /must be a treaty, or a list/],
    ["[share, [none, «exponential(mean: 1)»]]", "type", /must be a treaty/],
    ["[share, «towr»]", "unknown-name", /Did you mean `tower`/],
    ["[tower, stop_loss(retention: «-1», cost: 0)]", "parameter-range", /retention/],
    ["[[share, low], excess_of_loss(«retention»: 2, cost: 0)]", "argument", /may not overlap/],
    ["[tower, stop, «share»]", "argument", /cannot follow a `stop_loss`/],
    ["[share, stop_loss(retention: 9, loading: 0, «cost»: 0)]", "argument", /cost/],
    [
      "[share, excess_of_loss(retention: 1, limit: 1, cost: 0, reinstatements: 2, reinstatement_premium: [1, «-1»])]",
      "parameter-range",
      /at least 0|0 or more/,
    ],
    [
      "[share, excess_of_loss(retention: 1, limit: 1, cost: 0, reinstatement_premium: «t»)]",
      "type",
      /cannot vary in time/,
    ],
    ["«[share, stop_loss(retention: 9, cost: 3)]»", "premium-decreasing", /more than the premium/],
    ["share«,» stop", "syntax", /go in a list/],
  ])("in %s", (text, code, message) => void expectFaults(covered(`reinsurance = ${text}`), code, message));

  it("in the list of a line", () => {
    expectFaults(
      `${TREATIES} ${BASE} model A extends Base { reinsurance = [stop, «share»] }
      model C { capital = 1  lines = [Base, A] } scenario S for C { horizon = 1 }`,
      "argument",
      /line `A`/,
    );
  });
});

describe("quick fixes", () => {
  it("part layers that overlap", () => {
    const tower = "[excess_of_loss(retention: 1.5, LIMIT cost: 0), excess_of_loss(retention: 2, cost: 0)]";
    const text = (limit) => scenario(`reinsurance = ${tower.replace("LIMIT ", limit)}`);
    expectFixes(text("limit: 3, "), "argument", ["retention: 4.5, cost", "retention: 1.5, limit: 0.5, cost"]);
    expectFixes(text(""), "argument", ["retention: 1.5, limit: 0.5, cost"]);
  });

  it("give reinstatements a limit and a count", () => {
    expectFixes(layer("reinstatements: 1"), "argument", ["retention: 2, limit: 2,", "cost: 0.1)"]);
    expectFixes(layer("limit: 1, reinstatements: 1, reinstatement_premium: [1, 1]"), "argument", [
      "reinstatements: 2,",
    ]);
    expectFixes(layer("limit: 1, reinstatement_premium: [1, 1]"), "argument", [
      "limit: 1, reinstatements: 2,",
    ]);
  });

  it("keep one price, and put the stop loss last", () => {
    expectFixes(layer("loading: 10%"), "argument", [
      "(retention: 2, cost: 0.1)",
      "(retention: 2, loading: 10%)",
    ]);
    expectFixes(covered("reinsurance = [stop, share,\n tower]"), "argument", ["[share, tower,\n stop]"]);
  });

  it("add a missing percent sign", async () => {
    const terms = (premium) => layer(`limit: 1, reinstatements: 2, reinstatement_premium: ${premium}`);
    expectFaults(terms("«100»"), "missing-percent", /a share, not an amount/);
    expectFaults(terms("«[100, 50]»"), "missing-percent");
    expectFixes(terms("100"), "missing-percent", ["premium: 100%)"]);
    expectFixes(terms("[100, 50]"), "missing-percent", ["[100%, 50%]"]);
    expectFixes(terms("[100%, 50]"), "missing-percent", ["[100%, 50%]"]);
    for (const meant of ["1", "[1, 2]", "300%"])
      expect((await compile(terms(meant))).diagnostics).toEqual([]);
    expectFixes(covered("reinsurance = [share, [stop_loss(retention: 9, loading: 40)]]"), "missing-percent", [
      "40%)]]",
    ]);
  });
});

describe("the editor", () => {
  const OFFERED = [
    "share",
    "low",
    "high",
    "stop",
    "tower",
    "none",
    "quota_share",
    "excess_of_loss",
    "stop_loss",
  ];

  it.each([
    "reinsurance = ‸",
    "reinsurance = [‸",
    "reinsurance = [share, [‸",
    "sweep reinsurance in [none, [‸",
  ])("offers treaties and lists of them at %s", (text) => {
    expect(labels(covered(text))).toEqual(OFFERED);
    const marked = covered(text);
    expect(completionsAt(programOf(marked.replace("‸", "")), marked.indexOf("‸"), " ")).toHaveLength(
      OFFERED.length,
    );
  });

  it("offers the arguments of a treaty in a list, and numbers for its premiums", () => {
    const start = "reinsurance = [share, excess_of_loss(retention: 1, cost: 1, ";
    expect(labels(covered(`${start}‸`))).toEqual([
      "limit",
      "aggregate_deductible",
      "reinstatements",
      "reinstatement_premium",
    ]);
    for (const rest of ["‸", "[1, ‸"]) {
      const offered = labels(covered(`let p = 1  ${start}reinstatement_premium: ${rest}`));
      expect(offered).toEqual(expect.arrayContaining(["p", "min"]));
      expect(offered).not.toContain("tower");
    }
    const { signatures, activeSignature } = at(
      signatureHelpAt,
      covered(`${start}reinstatement_premium: [1, ‸`),
    );
    const { label, parameters, activeParameter } = signatures[activeSignature];
    expect(label).toContain("cost:");
    expect(label.slice(...parameters[activeParameter].label)).toContain("reinstatement_premium");
  });

  it("shows a treaty's terms, and no figure that would need its price", async () => {
    const text = scenario(
      "reinsurance = [excess_‸of_loss(retention: 2, limit: 4, reinstatements: 2, cost: 0.5)]  claims = exponential(mean: 1)",
    );
    expect(at(hoverAt, text).contents.value).toMatch(/2 to 6.*Most paid in a year: \*\*12\*\*.*12.5%/s);
    const hints = await inlayHintsIn(programOf(text.replace("‸", "")), {
      start: { line: 0, character: 0 },
      end: { line: 9, character: 0 },
    });
    expect(hints).not.toEqual([]);
    for (const { tooltip } of hints) expect(tooltip).toContain("before any reinsurance");
  });
});
