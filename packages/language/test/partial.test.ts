import { describe, expect, it } from "vitest";
import { compileFile } from "../src";
import { BASE, compile, MAIN, scenario } from "./support";

const LIGHT = "[1, 2, 3, 4, 5, 6]";

const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error");
const compileOnly = (name, text) => compileFile(MAIN, { texts: new Map([[MAIN, text]]), scenarios: [name] });

describe("points without an answer", () => {
  it.each([
    [
      "no-adjustment-coefficient",
      "sweep claims in [exponential(mean: 1), pareto(shape: 3, scale: 1)] report adjustment_coefficient",
    ],
    [
      "parameter-range",
      `sweep claims in [fit(gamma, data: ${LIGHT}), fit(pareto, data: ${LIGHT})] premium = rate(9)`,
    ],
    ["parameter-range", `let a = 1 sweep a in [1, 7] claims = fit(exponential, data: ${LIGHT}, above: a)`],
    ["method-not-applicable", "claims = weibull(shape: 2, scale: 1) sweep method in [lattice, closed_form]"],
    [
      "premium-decreasing",
      "let r = 1 sweep r in [5, 0.1] reinsurance = excess_of_loss(retention: r, loading: 200%)",
    ],
    [
      "infinite-mean",
      "let a = 1 sweep a in [2, 1] claims = pareto(shape: a, scale: 1) premium = loading(10%)",
    ],
    ["argument", "sweep horizon in [1, infinity] report value_at_risk(level: 99%)"],
  ])("%s is a warning in: %s", async (code, body) => {
    const compilation = await compile(scenario(body));
    expect(errorsOf(compilation)).toEqual([]);
    const [good, bad] = compilation.scenarios[0].points;
    const [[name, value]] = Object.entries(bad.point);
    expect([good.refusals, bad.refusals]).toEqual([undefined, [expect.any(String)]]);
    expect(compilation.diagnostics).toContainEqual(
      expect.objectContaining({
        code,
        message: `${bad.refusals![0]} (Scenario \`S\` has no value at 1 of 2 points: ${name} = ${value}.)`,
      }),
    );
  });

  it("lists the points, for each scenario and across models", async () => {
    const { diagnostics, scenarios } = await compile(`${BASE}
      model Unfit extends Base { claims = fit(pareto, data: ${LIGHT}) }
      scenario A for Base, Unfit { horizon = 1 sweep seed in 1..2 }
      scenario B for Base, Unfit { horizon = 1 sweep seed in 1..25 }`);
    expect(scenarios).toHaveLength(2);
    expect(diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining(
        "`A` has no value at 2 of 4 points: model Unfit, seed = 1; model Unfit, seed = 2.",
      ),
      expect.stringMatching(/`B` has no value at 25 of 50 points.*seed = 20; and 5 others/),
    ]);
  });

  it.each([
    ["a single point", `claims = fit(pareto, data: ${LIGHT})`],
    [
      "a quantity that no point has",
      "claims = pareto(shape: 3, scale: 1) sweep capital in [1, 2] report ruin, lundberg_bound",
    ],
    ["a value out of range", "sweep capital in [1, -1]"],
    ["a falling h(t)", "let c = 1 sweep c in [2, -1] h(t) = 5 + c * t"],
  ])("stays an error for %s", async (_, body) => {
    expect(errorsOf(await compile(scenario(body)))).toHaveLength(1);
  });
});

describe("a chosen scenario", () => {
  const SOUND = `let u = 3 ${BASE}model M extends Base { let k = 1 capital = u * k }
    scenario A for M { horizon = 1 sweep k in [1, 2] }\n`;

  it.each([
    "scenario B for M { horizon = -1 }",
    "scenario B for M { horizon = 1 premium = rate(0.5) }",
    "scenario B for Absent { horizn = nothing }",
    "scenario B for M { horizon = 1 sweep k in [1, }",
    "scenario B for M { horizon = 1 sweep k in [1, 2]",
    "scenario B for M { horizon = 1 sweep capital in 0..1e9 }",
    "scenario B for M { horizon = 1 } scenario B for M { horizon = 1 }",
    'let lost = data("absent.csv") model N extends M { claims = empirical(data: lost) } scenario B for N { horizon = 1 }',
  ])("hears nothing of: %s", async (other) => {
    expect((await compile(SOUND + other)).diagnostics).not.toEqual([]);
    const { diagnostics, scenarios } = await compileOnly("A", SOUND + other);
    expect(diagnostics).toEqual([]);
    expect(scenarios.map(({ points }) => points.map(({ problem }) => problem.model.capital))).toEqual([
      [3, 6],
    ]);
  });

  it.each([
    SOUND + "let u = 4",
    SOUND + "let u = ",
    SOUND + "model Base { }",
    SOUND + "let dependence = comonotonic",
    SOUND + "scenario A for M { horizon = 2 }",
    SOUND + "scenario A for M { horizon = }",
    SOUND + "capital = 9 }",
    SOUND + 'import "absent.ruin"',
    SOUND.replace("let k = 1", "let k = 1 dependance = comonotonic"),
    SOUND.replace("let u = 3", "let u = v let v = w"),
  ])("is stopped by what it builds on, in case %#", async (text) => {
    const compilation = await compileOnly("A", text);
    expect([errorsOf(compilation).length > 0, compilation.scenarios]).toEqual([true, []]);
  });

  it("has a shared warning in its own figures", async () => {
    const text = `${BASE}scenario A for Base { horizon = 1 claims = exponential(mean: 3) }
      scenario B for Base { horizon = 1 claims = exponential(mean: 7) }`;
    expect((await compileOnly("B", text)).diagnostics).toMatchObject([
      { code: "net-profit", message: expect.stringContaining("claims of 7") },
    ]);
  });
});

describe("an override in place of absent data", () => {
  const text = `let raw = data("absent.csv") let losses = raw let other = 1 ${scenario("claims = empirical(data: losses)")}`;

  it.each([{ raw: "[1, 2]" }, { losses: "[1, 2]" }, { claims: "constant(1)" }])("%j", async (overrides) => {
    expect((await compile(text, overrides)).diagnostics).toEqual([]);
  });

  it("does not excuse data that is still read", async () => {
    expect(errorsOf(await compile(text, { other: "2" }))).toMatchObject([{ code: "data-file" }]);
  });
});
