import { valueAtTime } from "@ruin/solver";
import { describe, expect, it } from "vitest";
import { BASE, compile, MAIN, plan, scenario } from "./support";

const modelOf = async (text, overrides = {}) => (await plan(text, overrides)).points[0].problem.model;
const sweptBy = async (sweep) =>
  (await plan(scenario(`let x = 0 sweep x in ${sweep}`))).points.map(({ point }) => point.x);

it.each([
  ["-2^2", -4],
  ["2^3^2", 512],
  ["2^-1", 0.5],
  ["1 + 2 * 3 - 8 / 4 / 2", 6],
  ["10 - 3 - 2", 5],
  ["2_500_000 + .5", 2_500_000.5],
  ["0.7%", 0.007],
  ["1e-6", 1e-6],
  ["min(3, 1, 2) + max([4, 5])", 6],
  ["count([1, 2, 6]) * mean([1, 2, 6]) + sum([1, 2, 6,])", 18],
  ["exp(0) + log(1) + sqrt(9) + abs(-1) + floor(1.5) + ceil(1.5) + sin(0) + cos(pi)", 7],
  ["if not 1 > 2 and (false or 2 != 3) then 1 else 0", 1],
  ["if true or false and false then 1 else 0", 1],
  ["if false and 1 / 0 * 0 > 1 or 2 + 3 * 4 == 14 then 1 else 0", 1],
  ["if not false and false then 1 else 0", 0],
  ["2 * -3 + 2 * 3^2 * 2 - 1", 29],
  ["1 + if 1 == 2 then 10 else 20 + 1", 22],
  ["capital * horizon", 5],
])("%s is %d", async (expression, value) => {
  const { points } = await plan(scenario(`expect ruin < ${expression}`));
  expect(points[0].checks[0].condition).toEqual({ relation: "<", limit: value });
});

it("plans a scenario as plain data", async () => {
  const text = `${BASE}  scenario "Full" for Base {
    horizon = 2  accuracy = 1e-8  relative_accuracy = 1%  method = lattice  ruin_when = nonpositive  seed = 7
    time_limit = 5  dependence = independent
    expect survival >   90%
    report ruin, survival
    expect ruin = 0.01 within 1e-2
  }`;
  expect(await plan(text)).toEqual({
    file: MAIN,
    line: 4,
    column: 3,
    name: "Full",
    timeLimit: 5,
    sweeps: [],
    expectations: ["survival > 90%", "ruin = 0.01 within 1e-2"],
    expectationPlaces: [7, 9].map((line) => ({ file: MAIN, line, column: 5 })),
    lets: [],
    data: [],
    points: [
      {
        model: "Base",
        point: {},
        problem: {
          model: {
            capital: 5,
            premium: { kind: "rate", c: 2 },
            arrivals: { kind: "poisson", rate: 1 },
            claims: { kind: "exponential", mean: 1 },
            dependence: { kind: "independent" },
          },
          horizon: 2,
          accuracy: 1e-8,
          relativeAccuracy: 0.01,
          method: { kind: "lattice" },
          ruinWhen: "nonpositive",
          seed: 7,
        },
        quantities: [{ kind: "survival" }, { kind: "ruin" }],
        checks: [
          { expectation: 0, quantity: 0, condition: { relation: ">", limit: 0.9 } },
          { expectation: 1, quantity: 1, condition: { relation: "=", target: 0.01, tolerance: 0.01 } },
        ],
      },
    ],
  });
});

it("reports ruin within 60 seconds by default", async () => {
  expect(await plan(scenario(""))).toMatchObject({
    timeLimit: 60,
    points: [{ quantities: [{ kind: "ruin" }] }],
  });
});

describe("names", () => {
  it("bind late through bases, the scenario and functions", async () => {
    const { points } = await plan(`
      scenario S for A, B { horizon = 1 let extra = 100 }
      model B extends A { let a = 3 }
      model A extends Base { capital = twice(1) + extra }
      let twice(x) = 2 * x * a   let a = 1   ${BASE}`);
    expect(points.map(({ model, problem }) => [model, problem.model.capital])).toEqual([
      ["A", 102],
      ["B", 106],
    ]);
  });

  it("may be shared with calls, arguments and words", async () => {
    const { points } = await plan(`
      let loading = 10% let rate = 2 let gamma = 3 let lattice = 4 let negative = 5 let mean = 6
      let poisson(x) = poisson(rate: x)
      model Clayton { capital = lattice + mean([mean]) premium = loading(loading) arrivals = poisson(rate)
        claims = gamma(shape: gamma, rate: rate) }
      scenario Clayton for Clayton { horizon = negative method = lattice ruin_when = negative }`);
    expect(points[0].problem).toEqual({
      model: {
        capital: 10,
        premium: { kind: "loading", x: 0.1 },
        arrivals: { kind: "poisson", rate: 2 },
        claims: { kind: "gamma", shape: 3, rate: 2 },
      },
      horizon: 5,
      method: { kind: "lattice" },
      ruinWhen: "negative",
    });
  });
});

describe("h(t)", () => {
  const scheduled = (body) =>
    `${BASE}model H extends Base { h(t) = 4 + 3 * t } scenario S for H { horizon = 1 ${body} }`;
  const line = { op: "+", left: 4, right: { op: "*", left: 3, right: { op: "t" } } };

  it("becomes a capital and a tree, with names inlined and constants folded", async () => {
    const model = await modelOf(`let c = 1 + 2 let paid(t) = c * t ${scenario("h(t) = sqrt(16) + paid(t)")}`);
    expect(model).toMatchObject({ capital: 4, premium: { kind: "schedule", h: line } });
  });

  it("keeps a condition on time", async () => {
    const { premium } = await modelOf(scenario("h(t) = if t < 0.5 or false then 1 else 9"));
    expect([0.4, 0.5].map((time) => valueAtTime(premium.h, time))).toEqual([1, 9]);
  });

  it("gives way to a later capital or premium", async () => {
    expect(await modelOf(scheduled("capital = 9"))).toMatchObject({ capital: 9, premium: { h: line } });
    expect(await modelOf(scheduled("sweep capital in [8]"))).toMatchObject({
      capital: 8,
      premium: { h: line },
    });
    expect(await modelOf(scheduled("premium = rate(7)"))).toMatchObject({ capital: 4, premium: { c: 7 } });
  });
});

describe("sweeps", () => {
  it.each([
    ["0..1 by 0.1", [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]],
    ["0.1..0.3 by 0.1", [0.1, 0.2, 0.3]],
    ["0..10 by 4", [0, 4, 8]],
    ["3..-3 by -3", [3, 0, -3]],
    ["1..3", [1, 2, 3]],
    ["2..2", [2]],
    ["5%..15% by 5%", [0.05, 0.1, 0.15]],
    ["0..pi by pi / 2", [0, Math.PI / 2, Math.PI]],
    ["[1 / 4, infinity, true, exponential(mean:  2)]", [0.25, "infinity", "true", "exponential(mean: 2)"]],
  ])("over %s", async (sweep, values) => expect(await sweptBy(sweep)).toEqual(values));

  it("give every combination, the first slowest, and all that uses them follows", async () => {
    const { points, sweeps } = await plan(
      scenario(`let m = 1 let sizes = [m, 10 * m] let u = 0
        sweep u in sizes  sweep m in [0.5, 1]  sweep claims in [exponential(mean: m)]
        capital = u  expect ruin < u`),
    );
    expect(sweeps).toEqual(["u", "m", "claims"]);
    expect(
      points.map(({ problem: { model }, checks }) => [
        model.capital,
        model.claims.mean,
        checks[0].condition.limit,
      ]),
    ).toEqual([
      [0.5, 0.5, 0.5],
      [1, 1, 1],
      [5, 0.5, 5],
      [10, 1, 10],
    ]);
    expect(points[3].point).toEqual({ u: 10, m: 1, claims: "exponential(mean: m)" });
  });
});

describe("overrides", () => {
  it("win over the file and its sweeps", async () => {
    const text = `let a = 1 ${scenario("capital = 2 * a sweep a in [2, 3]")}`;
    const { points } = await plan(text, { a: "7", claims: "constant(a / 7)", horizon: "3" });
    expect(points).toMatchObject([
      { point: { a: 7 }, problem: { horizon: 3, model: { capital: 14, claims: { kind: "constant" } } } },
    ]);
  });

  it("may give h(t)", async () => {
    expect(await modelOf(scenario(""), { "h(t)": "3 + 2 * t" })).toMatchObject({
      capital: 3,
      premium: { kind: "schedule" },
    });
  });

  it.each([
    [{ captal: "1" }, "unknown-name", /`captal = 1`.*Did you mean `capital`/],
    [{ capital: "nothing" }, "unknown-name", /`nothing`/],
    [{ capital: "" }, "syntax", /Expected a value/],
    [{ capital: "1 seed = 2" }, "syntax", /`seed`/],
    [{ "": "1" }, "syntax", /name/],
    [{ capital: "-1" }, "parameter-range", /override `capital = -1`/],
    [{ claims: "2" }, "type", /distribution/],
  ])("%j is refused", async (overrides, code, message) => {
    expect(await compile(scenario(""), overrides)).toEqual({
      diagnostics: [
        { file: MAIN, line: 1, column: 1, severity: "error", code, message: expect.stringMatching(message) },
      ],
      scenarios: [],
      inputs: [MAIN],
      namedFiles: [MAIN],
      scenarioNames: ["S"],
      sources: [{ file: MAIN, text: scenario("") }],
    });
  });
});
