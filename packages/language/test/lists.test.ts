// Work on lists that are written out. Those of files are in columns.test.ts.
import { valueAtTime } from "@ruin/solver";
import { describe, expect, it } from "vitest";
import { BASE, expectFaults, plan, scenario } from "./support";

/** The values of a list, or a single value, as a sweep sees them. */
async function valuesOf(expression, lets = "") {
  const { points } = await plan(`${lets} ${scenario(`let swept = 0  sweep swept in ${expression}`)}`);
  return points.map(({ point }) => point.swept);
}
const truthsOf = (expression, lets = "") => valuesOf(`if ${expression} then 1 else 0`, lets);

describe("element by element", () => {
  it.each([
    ["[1, 2, 3] * 10 + 1", [11, 21, 31]],
    ["12 / [1, 2, 3] - [1, 1, 2]", [11, 5, 2]],
    ["2^[1, 2, 3]", [2, 4, 8]],
    ["-[1, 2]^2", [-1, -4]],
    ["+[1, 2]", [1, 2]],
    ["[5] * 2", [10]],
    ["sqrt(abs([-4, 9]))", [2, 3]],
    ["min([1, 5, 9], 6)", [1, 5, 6]],
    ["max([1, 5, 9], 2, [0, 7, 0])", [2, 7, 9]],
    ["[min([4, 2, 3]), max([4, 2, 3] * 2)]", [2, 8]],
    ["if [1, 5] > 2 then 10 else [7, 8]", [7, 10]],
    ["if [3, 5] > 2 then 10 else 0", [10, 10]],
    ["where([1, 5, 9], [true, false, true])", [1, 9]],
    ["where([1, 5], true)", [1, 5]],
    ["where([1, 5, 9], [1, 5, 9] > 2) + [10, 20]", [15, 29]],
    ['where([1, 2, 3], ["Fire", "storm", " FI RE"] == "fire")', [1, 3]],
    ['where([1, 2], ["a", "b"] != ["A", "c"])', [2]],
    ['[if "Fire " == "fire" then 1 else 2]', [1]],
  ])("%s", async (expression, values) => expect(await valuesOf(expression)).toEqual(values));

  it("goes through a function of the user's own", async () => {
    const net = "let net(x, d) = if x > d then min(x - d, 10) else 0";
    expect(await valuesOf("net([1, 5, 50], [2, 2, 3])", net)).toEqual([0, 3, 10]);
  });

  it("gives just what single values do", async () => {
    const [xs, ys] = [
      [0.25, 2.5, 3, 7],
      [3, 2.5, -1.5, 0],
    ];
    const forms = [
      ..."+ - * ^".split(" ").map((op) => `x ${op} y`),
      ..."< <= > >= == !=".split(" ").map((op) => `if x ${op} y then 1 else 0`),
      ..."and or == !=".split(" ").map((op) => `if (x > 2.7) ${op} (not y < 0) then 1 else 0`),
      ..."exp log sqrt abs floor ceil sin cos -".split(" ").map((name) => `${name}(x)`),
      ...["y / x", "min(x, y)", "max(x, y)"],
    ];
    for (const form of forms) {
      const lets = `let f(x, y) = ${form}`;
      const singly = await valuesOf(`[${xs.map((x, at) => `f(${x}, ${ys[at]})`)}]`, lets);
      expect(await valuesOf(`f([${xs}], [${ys}])`, lets), form).toEqual(singly);
    }
  });

  it("`where` also picks treaties", async () => {
    const treaties = [90, 80].map((share) => `quota_share(retained: ${share}%, loading: 0)`);
    const { points } = await plan(scenario(`reinsurance = where([${treaties}], [false, true])`));
    expect(points[0].problem.model.reinsurance).toEqual([{ kind: "quota_share", retained: 0.8, loading: 0 }]);
    expect(
      (await plan(scenario("reinsurance = where([], false)"))).points[0].problem.model.reinsurance,
    ).toEqual([]);
  });
});

describe("an element without a value", () => {
  const X = "let x = [-1, 0, 4]  let roots = sqrt(x)";

  it("is no error where it is passed over", async () => {
    expect(await valuesOf("if x >= 0 then roots else 9", X)).toEqual([9, 0, 2]);
    expect(await valuesOf("where(roots + 1, x > 0)", X)).toEqual([3]);
    expect(await valuesOf("if x < 5 then x else mean(where(x, x > 5))", X.split("  ")[0])).toEqual([
      -1, 0, 4,
    ]);
    expect(await truthsOf("x >= 0 and roots > 1", X)).toEqual([0, 0, 1]);
    expect(await truthsOf("x < 0 or roots > 1", X)).toEqual([1, 0, 1]);
  });

  it.each([
    "let y = «sqrt([4, -1])»",
    "let y = count(«sqrt([4, -1])» > 1)",
    "let y = sum(«sqrt([4, -1])»^0)",
    "let y = where([1, 2], «sqrt([4, -1])» > 1)",
    "let y = if [true, false] then log([1, -2]) else «sqrt([4, -1])»",
    "let y = where(«sqrt([4, -1])», [false, true])",
    "let y = empirical(«sqrt([4, -1])»)",
    scenario("sweep capital in «sqrt([4, -1])»"),
  ])("is told at its source in %s", (text) => {
    expectFaults(text, "parameter-range", /has no value for item 2: sqrt\(-1\) is undefined/);
  });
});

describe("summaries", () => {
  it.each([
    ["count(x > 3)", 4],
    ["sum(x > 3)", 4],
    ["mean(x > 4)", 3 / 8],
    ["count(where(x, x > 100))", 0],
    ["sum(where(x, x > 100))", 0],
    ['count(["a", "b"])', 2],
    // The squares about the mean of 31 / 8 add up to 173 - 31² / 8.
    ["sd(x)", Math.sqrt((173 - 31 ** 2 / 8) / 7)],
    // Sorted, they are 1 1 2 3 4 5 6 9, and p stands 7p places after the first.
    ["quantile(x, 0)", 1],
    ["quantile(x, 25%)", 1.75],
    ["quantile(x, 0.5)", 3.5],
    ["quantile(x, 90%)", 6.9],
    ["quantile(x, 1)", 9],
    ["quantile([7], 0.3)", 7],
    ["sum(quantile(x, [0, 1]))", 10],
  ])("%s", async (expression, value) => {
    expect((await valuesOf(`[${expression}]`, "let x = [3, 1, 4, 1, 5, 9, 2, 6]"))[0]).toBeCloseTo(value, 13);
  });

  it("`per_year` counts the empty years between", async () => {
    expect(await valuesOf("per_year([2023.99, 2020, 2020.5, 2021, 2023])")).toEqual([2, 1, 0, 2]);
  });
});

describe("time", () => {
  it("makes each item of a written list a function of time", async () => {
    const values = "if [1, 3] > 2 then [1, 3] * 2 * (1 + t) else if t < 1 then [5, 6] else 7";
    const { points } = await plan(
      scenario(`claims = discrete(values: ${values}, probabilities: [1, 3] / 4)`),
    );
    const { claims } = points[0].problem.model;
    const at = (time) => claims.values.map((value) => valueAtTime(value, time));
    expect([at(0), at(2), claims.probabilities]).toEqual([
      [5, 6],
      [7, 18],
      [0.25, 0.75],
    ]);
  });

  it("is refused where a list cannot vary", () => {
    expectFaults("let y = where([1, 2], «[1, 2] > t»)", "type", /cannot vary in time/);
    expectFaults("let y = mean([1] * «t»)", "type", /cannot vary in time/);
  });
});

it.each([
  ["«[1, 2] + [1, 2, 3]»", "argument", /`\[1, 2\]` has 2 items, and `\[1, 2, 3\]` has 3/],
  ["«[1] + [1, 2]»", "argument", /equally long/],
  ["«[1, 2] * t + [1, 2, 3]»", "argument", /equally long/],
  ["«where([1, 2], [true])»", "argument", /equally long/],
  ["«empirical([1, 2] * 2, weights: [1])»", "argument", /equally long/],
  ["[1, «true»] * 2", "type", /must be a number, not the condition/],
  ["«([1, 2] > 1)» * 2", "type", /list of 2 conditions.*`where/],
  ["where([1, 2], «[1, 2] * 2»)", "type", /list of 2 numbers.*comparison/],
  ["where(«1», true)", "type", /must be a list/],
  ["«if [true, false] then 1 else [1]»", "argument", /equally long/],
  ["if [true, false] then «constant(1)» else 2", "type", /branch of an `if` on a list/],
  ["empirical(«[1, 2] > 1»)", "type", /`where\(list, condition\)`/],
  ["empirical(«where([1], false)»)", "parameter-range", /is empty: no item is left/],
  ["«mean(where([1], false))»", "parameter-range", /the list is empty/],
  ["«sd([1])»", "parameter-range", /at least 2 numbers/],
  ["«sd([1, infinity])»", "parameter-range", /undefined/],
  ["quantile([1], «99»)", "parameter-range", /from 0 to 1. Did you mean `99%`/],
  ["per_year(«[2020, 1e9]»)", "parameter-range", /takes years, but item 2 is 1000000000/],
  ['["a"] == «1»', "type", /text in quotes/],
])("%s is at fault", (expression, code, message) => {
  expectFaults(`let y = ${expression}`, code, message);
});

describe.each(["where", "dates", "labels", "sd", "quantile", "per_year"])("the name %s", (name) => {
  it("may be a model's, also in a list of its own", async () => {
    const { points } = await plan(`${BASE} model ${name} extends Base {}  let books = [${name}]
      model C { capital = 1  lines = books }  scenario S for C { horizon = 1 }`);
    expect(points[0].problem.model.lines).toMatchObject([{ name }]);
  });

  it("may be a function's that is given lists", async () => {
    expect(await valuesOf(`${name}([1, 2], 3)`, `let ${name}(a, b) = [sum(a), b + 1]`)).toEqual([3, 4]);
  });
});

it("a let stands beside the function of its name", async () => {
  const source = `let sd = sd([1, 3, 5]) ${scenario("claims = lognormal(mean: 1, sd: sd)")}`;
  expect((await plan(source)).points[0].problem.model.claims.sd).toBe(2);
  expect((await plan(source, { sd: "sd([0, 3, 6])" })).points[0].problem.model.claims.sd).toBe(3);
});
