import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it, vi } from "vitest";
import { compileFile } from "../src";
import { SLIP_CODES } from "../src/fault";
import { BASE, compile, diagnose, expectFaults, expectFixes, fixed, plan, scenario } from "./support";

// A busy machine must not cut a survey of sweep points short.
vi.spyOn(performance, "now").mockReturnValue(0);

function expectSlip(marked, code, mended) {
  for (const { severity } of expectFaults(marked, code)) expect(severity).toBe("warning");
  expectFixes(marked.replace(/[«»]/g, ""), code, mended);
}

const slipsIn = (text) => diagnose(text).filter(({ code }) => SLIP_CODES.includes(code));

describe("a missing percent sign", () => {
  it.each([
    ["premium = loading(«20»)", ["loading(20%)"]],
    ["premium = loading(x: «2.5»)", ["x: 2.5%"]],
    ["let m = «20» premium = loading(m)", ["m = 20% "]],
    ["let m = «20» let priced(x) = loading(x) premium = priced(m)", ["m = 20% "]],
    ["let m = «20» premium = loading(m + 5%)", ["m = 20% "]],
    ["let m = «20» premium = loading(max(1.5 * m, 5%))", ["m = 20% "]],
    ["premium = loading(if capital > 1 then «15» else 10%)", ["then 15% else"]],
    ["let m = 1 premium = loading(m) sweep m in «[1, 10, 20]»", ["[1%, 10%, 20%]"]],
    ["let m = 1 premium = loading(m) sweep m in [10%, «20», 30%]", ["[10%, 20%, 30%]"]],
    ["let m = 1 premium = loading(m) sweep m in [0.1, «20»]", ["[0.1, 20%]"]],
    ["let m = 1 premium = loading(m) sweep m in «10..30 by 5»", ["10%..30% by 5%"]],
    ["let m = 1 premium = loading(m) sweep m in «5..8»", ["5%..8% by 1%"]],
    ["sweep premium in [rate(2), loading(«20»)]", ["loading(20%)"]],
    ["reinsurance = excess_of_loss(retention: 9, loading: «40»)", ["loading: 40%"]],
    ["reinsurance = quota_share(retained: 99%, loading: «30»)", ["loading: 30%"]],
    ["expect ruin < «5»", ["ruin < 5%"]],
    ["expect survival >= «99.5»", [">= 99.5%"]],
    ["expect lundberg_bound <= «1.5»", ["<= 1.5%"]],
    ["let most = «5» expect ruin < most", ["most = 5% "]],
    ["expect ruin = «5» within 1%", ["= 5% within"]],
    ["expect ruin = 5% within «1»", ["within 1%"]],
    ["expect ruin < «200»", ["ruin < 1 / 200"]],
    ["expect ruin < «150%»", []],
    ["expect ruin < «10 / 2»", []],
    ["expect required_loading(target: 1%) < «20»", ["< 20%"]],
    ["report required_capital(target: «0.5»)", ["target: 0.5%"]],
  ])("%s", (body, mended) => expectSlip(scenario(body), "missing-percent", mended));

  it("says what the number means", () => {
    expectFaults(scenario("premium = loading(«20»)"), "missing-percent", /is 2000%: a price of 21 times/);
  });

  it("is found in a model that no scenario uses, even an unfinished one", () => {
    expectSlip("model M { premium = loading(«20») }", "missing-percent", ["loading(20%)"]);
  });

  it("is found in an override", async () => {
    const { diagnostics } = await compile(scenario("let m = 20% premium = loading(m)"), { m: "20" });
    expect(diagnostics).toMatchObject([{ code: "missing-percent", severity: "warning" }]);
  });

  it("is not offered as the fix of a bare number", () => {
    expectFixes(scenario("premium = 20"), "type", ["rate(20)", "loading(20%)"]);
  });

  it("is mended only in the file that holds it", () => {
    const library = { "a.ruin": BASE.replace("rate(2)", "loading(m)") + "let m = 20" };
    const text = (body) => `import "a.ruin" scenario S for Base { horizon = 1 ${body} }`;
    expect(fixed(text(""), "missing-percent", library)).toEqual([]);
    expectFixes(text("let m = 30"), "missing-percent", ["m = 30%"], library);
  });
});

describe("the wrong tail", () => {
  it.each([
    ["report required_capital(target: «99.5%»)", ["target: 0.5%"]],
    ["report required_loading(target: «0.99»)", ["target: 0.01)"]],
    ["expect required_capital(target: «1 - 0.5%») < 9", ["target: 0.5%"]],
    ["report value_at_risk(level: «0.5%»)", ["level: 99.5%"]],
    ["report tail_value_at_risk(level: «1 / 200»)", ["level: 1 - (1 / 200)"]],
    ["report value_at_risk(level: «0.995%»)", ["level: 99.5%"]],
    ["let p = «99.5%» report required_capital(target: p)", ["p = 0.5%", "target: 1 - p"]],
    ["let p = «99.5%» report required_capital(target: p), value_at_risk(level: p)", ["target: 1 - p"]],
    ["let p = 1% report value_at_risk(level: p) sweep p in [99%, «0.5%»]", ["[99%, 99.5%]"]],
    ["let p = 1% report value_at_risk(level: p) sweep p in «1%..5% by 1%»", ["level: 1 - p"]],
  ])("%s", (body, mended) => expectSlip(scenario(body), "wrong-tail", mended));
});

describe("a rate that counts every claim", () => {
  // Four of the eight reach 5.
  const LOSSES = "let losses = [1, 2, 3, 4, 5, 7, 9, 14]\n";
  const FIT = "fit(exponential, data: losses, above: «5»)";
  const model = (arrivals, claims = FIT, rest = "") =>
    LOSSES + scenario(`premium = loading(10%) arrivals = ${arrivals} claims = ${claims} ${rest}`);

  it.each([
    ["poisson(rate: count(losses) / 2)", FIT, "", "poisson(rate: 4 / 2)"],
    ["poisson(rate: count(losses) / 8)", FIT, "", "poisson(rate: 4 / 8)"],
    ["poisson(rate: count(losses) / 4)", FIT, "", "poisson(rate: 4 / 4)"],
    ["poisson(rate: count(losses))", FIT, "", "poisson(rate: 4)"],
    ["poisson(rate: 8 / 3)", FIT, "", "poisson(rate: 4 / 3)"],
    ["poisson(rate: count(losses) / 2 * (1 + sin(t)))", FIT, "", "4 / 2 * (1 + sin(t))"],
    ["poisson(rate: n / 2)", FIT, "let n = count(losses)", "rate: n / 2 * 4 / 8"],
    ["poisson(rate: yearly(losses))", FIT, "let yearly(x) = count(x) / 2", "yearly(losses) * 4 / 8"],
    ["renewal(wait: exponential(mean: 2 / count(losses)))", FIT, "", "mean: 2 / 4"],
    ["renewal(wait: constant(gap))", FIT, "let gap = 2 / count(losses)", "gap * 8 / 4"],
    ["poisson(rate: count(losses) / 2)", `truncated(${FIT}, below: 99)`, "", "rate: 4 / 2"],
    ["poisson(rate: count(losses) / 2)", "truncated(empirical(losses), above: «9»)", "", "rate: 2 / 2"],
  ])("%s with %s", (arrivals, claims, rest, mended) =>
    expectSlip(model(arrivals, claims, rest), "claim-count", [mended]),
  );

  it("leaves inherited arrivals to the model that they are right for", async () => {
    const text = `${LOSSES}model All { capital = 1 premium = loading(10%) arrivals = poisson(rate: count(losses) / 2) claims = empirical(losses) }
      model Large extends All { claims = ${FIT} }
      scenario S for All, Large { horizon = 1 }`;
    expectFaults(text, "claim-count", /the 4 values of at least 5, but `count\(losses\) \/ 2` .* all 8\./);
    const [mended] = fixed(text.replace(/[«»]/g, ""), "claim-count");
    expect((await plan(mended)).points.map(({ problem }) => problem.model.arrivals.rate)).toEqual([4, 2]);
  });

  it("has no one count for a swept threshold", () => {
    const swept = model("poisson(rate: count(losses))", FIT.replace("5", "u"), "let u = 5 sweep u in [3, 5]");
    expectSlip(swept, "claim-count", []);
  });

  it.each([
    ["poisson(rate: count(losses) / 2)", "fit(exponential, data: losses, above: 1)"],
    ["poisson(rate: count(losses) / 2)", "fit(exponential, data: losses)"],
    [
      "poisson(rate: count(losses) / 2)",
      `mixture(weights: [0.5, 0.5], parts: [uniform(min: 1, max: 5), ${FIT}])`,
    ],
    ["poisson(rate: count(losses) / 2 * 50%)", FIT],
    ["poisson(rate: 6 * 4 / count(losses))", FIT],
    ["poisson(rate: (count(losses) - 4) / 2)", FIT],
    ["poisson(rate: count([5, 7, 9, 14]) / 2)", FIT],
    ["poisson(rate: 8)", FIT],
  ])("is not seen in %s with %s", (arrivals, claims) => {
    expect(diagnose(model(arrivals, claims).replace(/[«»]/g, ""))).toEqual([]);
  });
});

it.each([
  "premium = loading(0.2)",
  "premium = loading(1.5)",
  "premium = loading(2000%)",
  "let m = 20 premium = loading(m / 100)",
  "let c = 4 premium = loading(c - 1)",
  "premium = loading(3 * 150%)",
  "let k = 1 premium = loading(k * 0.1) sweep k in 1..40",
  "let m = 1 premium = loading(m) sweep m in [0.1, 1, 2, 5]",
  "let m = 1 premium = loading(m) sweep m in 0.5..3 by 0.5",
  "let m = 1 premium = loading(m) sweep m in 1..300% by 50%",
  "reinsurance = excess_of_loss(retention: 9, loading: 300%)",
  "expect ruin < 1 expect survival <= 100% expect mean_deficit < 5",
  "expect required_capital(target: 10%) = 20 within 5",
  "sweep capital in [0, 5] expect ruin < 2 * exp(-capital / 9)",
  "let bound = 10 / (1 + capital) expect ruin < bound",
  "report required_capital(target: 50%), value_at_risk(level: 0.5), value_at_risk(level: 1 - 0.5%)",
  "let p = 1% report value_at_risk(level: p) sweep p in 10%..90% by 20%",
  "let p = 1% report value_at_risk(level: p) sweep p in [5%, 50%, 95%]",
])("sees no slip in %s", (body) => expect(diagnose(scenario(body))).toEqual([]));

describe("the terms of a treaty", () => {
  const stopLosses = (...retentions) =>
    `reinsurance = [${retentions.map((each) => `stop_loss(retention: ${each}, limit: 2, cost: 0.01)`).join(", ")}]`;

  it.each([
    ["reinsurance = stop_loss(retention: «110%», cost: 0.1)", /110% means 1.1\. .* the year's premium/],
    ["let r = «10%» reinsurance = excess_of_loss(retention: 2, limit: 5, cost: r)", /rate on line/],
    ["let r = 1 reinsurance = stop_loss(retention: r, cost: 0.1) sweep r in «100%..120% by 10%»", /amount/],
  ])("are amounts, not shares: %s", (body, message) => {
    expect(expectFaults(scenario(body), "treaty-terms", message)[0].severity).toBe("warning");
  });

  it("of stop losses do not stack as those of layers do", () => {
    expectSlip(scenario(stopLosses(3, "«5»")), "treaty-terms", [stopLosses(3, 3)]);
    expectFaults(scenario(stopLosses(3, 3, "«7»")), "treaty-terms", /claims of 11, not 7.*`retention: 3`/);
  });

  it.each([
    "let income = 2 reinsurance = stop_loss(retention: 110% * income, limit: income * 30%, cost: 0%)",
    "reinsurance = quota_share(retained: 80%, loading: 10%)",
    stopLosses(3, 3, 3),
    stopLosses(3, 6),
    `\n// ruin-ignore treaty-terms\n${stopLosses(3, 5)}`,
  ])("may be meant: %s", (body) => expect(diagnose(scenario(body))).toEqual([]));
});

it("sees no slip in the examples", async () => {
  const folder = fileURLToPath(new URL("../../../examples/", import.meta.url));
  for (const name of readdirSync(folder).filter((each) => each.endsWith(".ruin"))) {
    const { diagnostics } = await compileFile(folder + name);
    expect(
      diagnostics.filter(({ code }) => SLIP_CODES.includes(code)),
      name,
    ).toEqual([]);
  }
});

it.each([
  ["missing-percent", "‸let m = 20\npremium = loading(m)"],
  ["missing-percent", "let m = 20\n‸premium = loading(m)"],
  ["missing-percent", "‸expect ruin < 5"],
  ["wrong-tail", "‸report value_at_risk(level: 5%)"],
  [
    "claim-count",
    "‸arrivals = poisson(rate: 4 / 2)\nclaims = fit(exponential, data: [1, 2, 3, 5], above: 2)",
  ],
  [
    "claim-count",
    "arrivals = poisson(rate: 4 / 2)\n‸claims = fit(exponential, data: [1, 2, 3, 5], above: 2)",
  ],
])("silences %s in %j", (code, body) => {
  expect(slipsIn(scenario(body.replace("‸", "")))).toMatchObject([{ code }]);
  expect(slipsIn(scenario(body.replace("‸", `// ruin-ignore ${code}\n`)))).toEqual([]);
});
