// A file that was written before a name was built in keeps its meaning.
import { expect, it } from "vitest";
import { compileFile } from "../src";
import { BUILT_IN_MEANINGS } from "../src/evaluation/resolver";
import { BASE, compile, expectFaults, MAIN, plan, scenario } from "./support";

/** What the first release reserved or preferred to a user's own, and what these models use. Never add to it. */
const TAKEN =
  `t pi infinity capital premium arrivals claims dependence reinsurance horizon accuracy relative_accuracy
  method ruin_when seed time_limit constant empirical fit truncated loading poisson exponential ruin`.split(
    /\s+/,
  );

const CONTEXTUAL = ["optimise", "optimize", "minimise", "maximize"];

const FREE = [...BUILT_IN_MEANINGS.keys(), ...CONTEXTUAL].filter((name) => !TAKEN.includes(name));

const problemWith = (mean) => ({
  horizon: 1,
  model: {
    capital: 5,
    premium: { kind: "loading", x: 0.1 },
    arrivals: { kind: "poisson", rate: 1 },
    claims: { kind: "exponential", mean },
  },
});

const model = (claims, name = "M") =>
  `model ${name} { capital = 5  premium = loading(10%)  arrivals = poisson(rate: 1)  claims = ${claims} }\n`;
const run = (body = "", name = "M") => `scenario S for ${name} { horizon = 1  ${body} }`;
const MEAN = model("exponential(mean: NAME)");

it("tries the later names", () => {
  expect(FREE).toEqual(expect.arrayContaining(["lines", "ruin_check", "every", "always", "counts", "beta"]));
  expect(FREE).toEqual(
    expect.arrayContaining(["stop_loss", "reinsurance_cost", "mean_ceded", "expected_profit"]),
  );
});

it.each([
  ["a let of the file", `let NAME = 3 ${MEAN} ${run()}`, {}, [3]],
  [
    "a let of a derived model",
    `let NAME = 3 ${MEAN} model D extends M { let NAME = 4 } ${run("", "D")}`,
    {},
    [4],
  ],
  ["a let that is left to the scenario", MEAN + run("let NAME = 4"), {}, [4]],
  ["a sweep", `let NAME = 3 ${MEAN} ${run("sweep NAME in [4, 5]")}`, {}, [4, 5]],
  ["a range", MEAN + run("let NAME = 3  sweep NAME in 4..5"), {}, [4, 5]],
  ["an override", `let NAME = 3 ${MEAN} ${run("sweep NAME in [4, 5]")}`, { NAME: "6" }, [6]],
  ["a let that nothing uses", `let NAME = 3 ${model("exponential(mean: 1)")} ${run()}`, { NAME: "6" }, [1]],
  [
    "a list",
    `let NAME = [2, 3]  let m = 1 ${model("exponential(mean: m)")} ${run("sweep m in NAME")}`,
    {},
    [2, 3],
  ],
  ["a distribution", `let NAME = exponential(mean: 2) ${model("NAME")} ${run()}`, {}, [2]],
  [
    "a distribution that is left to the scenario",
    model("NAME") + run("let NAME = exponential(mean: 2)"),
    {},
    [2],
  ],
  ["a function", `let NAME(x) = 2 * x ${model("exponential(mean: NAME(2))")} ${run()}`, {}, [4]],
  [
    "a function that is overridden",
    `let NAME(x) = x ${model("exponential(mean: NAME(2))")} ${run()}`,
    { "NAME(x)": "3 * x" },
    [6],
  ],
  ["a function for the claims", `let NAME(x) = exponential(mean: x) ${model("NAME(2)")} ${run()}`, {}, [2]],
  [
    "a function that is left to the scenario",
    model("exponential(mean: NAME(2))") + run("let NAME(x) = x"),
    {},
    [2],
  ],
  [
    "a function for the quantity",
    `let NAME(x) = ruin ${model("exponential(mean: 1)")} ${run("report NAME(2)")}`,
    {},
    [1],
  ],
  ["a quantity", `let NAME = ruin ${model("exponential(mean: 1)")} ${run("report NAME")}`, {}, [1]],
  ["a variable", `let f(NAME) = exponential(mean: NAME) ${model("f(2)")} ${run()}`, {}, [2]],
  ["a model", model("exponential(mean: 2)", "NAME") + run("", "NAME"), {}, [2]],
  ["a model and a let", model("exponential(mean: NAME)", "NAME") + run("let NAME = 2", "NAME"), {}, [2]],
])("%s may have any free name", async (_, source, overrides, means) => {
  for (const name of FREE) {
    const named = (text) => text.replaceAll("NAME", name);
    const { diagnostics, scenarios } = await compile(
      named(source),
      JSON.parse(named(JSON.stringify(overrides))),
    );
    expect(diagnostics, name).toEqual([]);
    const asked = scenarios[0].points.map(({ problem, quantities }) => [problem, quantities]);
    expect(asked, name).toEqual(means.map((mean) => [problemWith(mean), [{ kind: "ruin" }]]));
  }
});

it("`optimise` is a name wherever a name could stand", async () => {
  const { name, points } = await plan(`let optimise = 2  let inner = 1  ${BASE}
    scenario optimise for Base {
      horizon = optimise
      capital = optimise // x in 0..1
      sweep inner in [1]
      let other = optimise
      seed = inner
    }`);
  expect([name, points[0].problem.horizon, points[0].problem.model.capital]).toEqual(["optimise", 2, 2]);
  expect(points[0].search).toBeUndefined();
  expectFaults(scenario("«optimise» = 3"), "unknown-name", /is not a setting/);
  const optimised = await plan(
    scenario(
      "let optimise = 1  capital = optimise  optimise optimise in 0..optimise_to  let optimise_to = 2",
    ),
  );
  expect(optimised.points[0].search).toMatchObject({ name: "optimise", from: 0, to: 2 });
});

it.each([
  ["let stop_loss = SHARE", "stop_loss"],
  ["let stop_loss(x) = SHARE", "stop_loss(2)"],
  ["let stop_loss = [SHARE]", "stop_loss"],
  ["let stop_loss(x) = SHARE", "[stop_loss(2)]"],
  ["let excess_of_loss = [SHARE]", "excess_of_loss"],
  ["let none = SHARE", "none"],
])("after `%s`, the reinsurance %s is the user's own", async (declaration, use) => {
  const own = declaration.replace("SHARE", "quota_share(retained: 90%, loading: 0)");
  const [{ problem }] = (await plan(own + scenario(`reinsurance = ${use}`))).points;
  expect([problem.model.reinsurance].flat()).toEqual([{ kind: "quota_share", retained: 0.9, loading: 0 }]);
});

it.each(["[1, 2]", "[quota_share(retained: 90%, loading: 0)]"])(
  "`none` stays no cover beside the list %s",
  async (list) => {
    const [{ problem }] = (await plan(`let none = ${list} ${scenario("reinsurance = none")}`)).points;
    expect(problem.model.reinsurance).toEqual({ kind: "none" });
  },
);

it("a let keeps its slider, and stands beside the setting of its name", async () => {
  const { lets, points } =
    await plan(`let lines = 3  let ruin_check = 2  let every(x) = x / 4  let always = 1  ${BASE}
    model A extends Base { claims = exponential(mean: lines / 3) }
    model Company { capital = lines  lines = [A] }
    scenario S for Company { horizon = always  ruin_check = every(every(ruin_check))  sweep ruin_check in [2, 4] }`);
  expect(lets.map(({ name }) => name)).toEqual(["lines", "always"]);
  expect(points.map(({ problem }) => problem)).toMatchObject(
    [0.5, 1].map((step) => ({
      horizon: 1,
      ruinCheck: { step },
      model: { capital: 3, lines: [{ claims: { mean: 1 } }] },
    })),
  );
});

it("a let stands beside the formula of its name", async () => {
  const source =
    "let normal = 2  report value_at_risk(level: 99%)  method = approximation(formula: normal)  capital = normal";
  const [{ problem }] = (await plan(scenario(source))).points;
  expect(problem).toMatchObject({ method: { formula: "normal" }, model: { capital: 2 } });
});

it.each(["beta", "loggamma", "x"])("a family that is swept as %s is the one that is fitted", async (name) => {
  const source = `let ${name} = gamma  sweep ${name} in [gamma, lognormal]  claims = fit(${name}, data: [1, 2, 4, 7, 9])`;
  const { points } = await plan(scenario(source));
  expect(points.map(({ problem }) => problem.model.claims.family)).toEqual(["gamma", "lognormal"]);
});

it("a faulty let does not stop a chosen scenario that has no use for it", async () => {
  const texts = new Map([[MAIN, `let lines = nothing ${scenario("")}`]]);
  expect((await compileFile(MAIN, { texts, scenarios: ["S"] })).diagnostics).toEqual([]);
});

it("the settings of the first release stay reserved", () => {
  expectFaults("let «reinsurance» = 1", "duplicate", /is a setting/);
});
