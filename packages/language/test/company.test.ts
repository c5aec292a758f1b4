import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compileFile } from "../src";
import { BASE, compile, diagnose, expectFaults, folderWith, MAIN, plan, scenario } from "./support";

const line = (name, more = "") =>
  `model ${name} { premium = rate(2)  arrivals = poisson(rate: 1)  claims = exponential(mean: 1) ${more} }\n`;
const LINES = line("A") + line("B");
const company = (body, asked = "") =>
  `model Company { capital = 5 ${body} }\nscenario S for Company { horizon = 1 ${asked} }\n`;
const modelsOf = async (text, overrides?) =>
  (await plan(text, overrides)).points.map(({ problem }) => problem.model);
const namesOf = (model) => model.lines.map(({ name }) => name).join();
const meansOf = (model) => model.lines.map(({ claims }) => claims.mean);

const BOOK = {
  premium: { kind: "rate", c: 2 },
  arrivals: { kind: "poisson", rate: 1 },
  claims: { kind: "exponential", mean: 1 },
};

describe("lines", () => {
  it("are models, derived ones and companies too, without their capital", async () => {
    const source = `${line("A", "capital = 9")} model B extends A { premium = rate(3) }  model Pair { lines = [A, B] }`;
    const [a, b] = [
      { name: "A", ...BOOK },
      { name: "B", ...BOOK, premium: { kind: "rate", c: 3 } },
    ];
    expect(await modelsOf(source + company("lines = [B, Pair]"))).toEqual([
      { capital: 5, lines: [b, { name: "Pair", lines: [a, b] }] },
    ]);
  });

  it("pass through names, conditions, sweeps and overrides", async () => {
    const source = `${LINES} let both = [A, B]  let big = true  let pair(x) = [x, B]\n`;
    const names = async (text, overrides?) => (await modelsOf(source + text, overrides)).map(namesOf);
    expect(await names(company("lines = both"))).toEqual(["A,B"]);
    expect(await names(company("lines = pair(A)"))).toEqual(["A,B"]);
    expect(await names(company("lines = if big then both else [B]", "sweep big in [true, false]"))).toEqual([
      "A,B",
      "B",
    ]);
    expect(await names(company("", "sweep lines in [[A], both]"))).toEqual(["A", "A,B"]);
    expect(await names(company("lines = [A]"), { lines: "[B, A]" })).toEqual(["B,A"]);
  });

  it("are not forced on a spare model by an override, nor are claims on a spare company", async () => {
    expect((await modelsOf(LINES + BASE + company("lines = [A]"), { lines: "[B]" })).map(namesOf)).toEqual([
      "B",
    ]);
    const spare = `${LINES} model Spare { lines = [A] } ${scenario("")}`;
    expect(await modelsOf(spare, { claims: "constant(1)" })).toMatchObject([{ claims: { x: 1 } }]);
  });

  it("mean the model, whatever else has its name", async () => {
    const source = `${line("gamma") + line("lines") + line("A")} let A = 3`;
    expect((await modelsOf(source + company("lines = [gamma, lines, A]"))).map(namesOf)).toEqual([
      "gamma,lines,A",
    ]);
  });

  const SIZED = `let size = 1  let twice = 2 * size
    model A { premium = loading(10%)  arrivals = poisson(rate: 1)  claims = exponential(mean: twice) }
    model B extends A { let size = 3 }\n`;

  it.each([
    ["", "", {}, [[2, 6]]],
    ["let size = 4", "", {}, [[8, 8]]],
    ["let size = 4", "let size = 5", {}, [[10, 10]]],
    ["let twice = 10 * size", "", {}, [[10, 30]]],
    ["let size = capital", "capital = 7", {}, [[14, 14]]],
    [
      "let size = capital",
      "sweep capital in [1, 2]",
      {},
      [
        [2, 2],
        [4, 4],
      ],
    ],
    [
      "let size = horizon",
      "sweep horizon in [3, 4] sweep capital in [1, 2]",
      {},
      [
        [6, 6],
        [6, 6],
        [8, 8],
        [8, 8],
      ],
    ],
    [
      "",
      "sweep size in [6, 7]",
      {},
      [
        [12, 12],
        [14, 14],
      ],
    ],
    ["", "sweep size in [6, 7]", { size: "8" }, [[16, 16]]],
    ["", "", { size: "capital" }, [[10, 10]]],
  ])("follow `%s` in the company, `%s` in the scenario and %o", async (body, asked, overrides, means) => {
    expect(
      (await modelsOf(SIZED + company(`lines = [A, B] ${body}`, asked), overrides)).map(meansOf),
    ).toEqual(means);
  });

  it("may own a name that is swept, or leave one to the company", async () => {
    const source = `model A { let n = 1  premium = loading(10%)  arrivals = poisson(rate: n)  claims = exponential(mean: m) }
      model Holder { lines = [A] }`;
    const models = await modelsOf(source + company("lines = [Holder]  let m = 2", "sweep n in [3, 4]"));
    expect(models.map(({ lines: [{ lines }] }) => [lines[0].arrivals.rate, lines[0].claims.mean])).toEqual([
      [3, 2],
      [4, 2],
    ]);
  });

  it("keep what they set again of a base that the company shares", async () => {
    const source = `model Common { let size = 1 }
      model A extends Common { let size = 2  arrivals = poisson(rate: 1)  claims = exponential(mean: size) }
      model Company extends Common { capital = 1  premium = rate(3)  lines = [A] }
      scenario S for Company { horizon = 1 }`;
    expect((await modelsOf(source)).map(meansOf)).toEqual([[2]]);
  });

  it("take none of the company's settings", async () => {
    const asked = "premium = rate(9)  sweep reinsurance in [excess_of_loss(retention: 3, loading: 10%)]";
    const [model] = await modelsOf(LINES + company("lines = [A]", asked), { capital: "7" });
    expect(model).toMatchObject({ capital: 7, premium: { c: 9 }, reinsurance: { retention: 3 } });
    expect(model.lines).toEqual([{ name: "A", ...BOOK }]);
    const reader = line("A", "reinsurance = excess_of_loss(retention: «capital», loading: 10%)");
    expectFaults(reader + company("lines = [A]"), "missing-setting", /^In the line `A`: .* share a `let`/);
  });

  it("have their premium from an h(t)", async () => {
    const [model] = await modelsOf(
      `${BASE} model A extends Base { h(t) = 4 + 3 * t }` + company("lines = [A]"),
    );
    expect(model).toMatchObject({ capital: 5, lines: [{ premium: { kind: "schedule" } }] });
  });

  it("bring their sliders and their data", async () => {
    const folder = folderWith({
      "main.ruin": `model A { let n = 20  premium = loading(10%)  arrivals = binomial(size: n, p: 1%)  claims = empirical(data("a.csv")) }
        ${company("lines = [A]")}`,
      "a.csv": "Loss\n1\n2\n",
    });
    const [{ lets, data }] = (await compileFile(join(folder, "main.ruin"))).scenarios;
    expect(lets).toMatchObject([{ name: "n", block: "model A", value: 20, isCount: true }]);
    expect(data).toMatchObject([{ count: 2, sum: 3 }]);
  });

  it("are checked with a scenario that is chosen", async () => {
    const text = `let size = 1 + nothing  model A extends Base { claims = exponential(mean: size) } ${BASE + company("lines = [A]")}`;
    const { diagnostics } = await compileFile(MAIN, { texts: new Map([[MAIN, text]]), scenarios: ["S"] });
    expect(diagnostics).toMatchObject([{ code: "unknown-name", column: 16 }]);
  });
});

describe("diagnostics", () => {
  const derived = (body) => `${BASE} model A extends Base { ${body} }\n`;

  it.each([
    ["claims = exponential(mean: «-1»)", "parameter-range"],
    ["let m = «-1»  claims = exponential(mean: m)", "parameter-range"],
    ["claims = «3»", "type"],
    ["premium = loading(«20»)", "missing-percent"],
    ["arrivals = negative_binomial(mean: 5, variance: «4»)", "parameter-range"],
    ["arrivals = poisson(rate: «0.5 - t»)", "parameter-range"],
  ])("name the line with %s, once", (body, code) => {
    expectFaults(derived(body) + company("lines = [Base, A]"), code, /^In the line `A`: (?!In the line)/);
  });

  it("name a line within a line, and the first of several that share a fault", () => {
    const source = `let m = «-1» ${derived("claims = exponential(mean: m)")} model B extends A {} model Pair { lines = [A, B] }`;
    expectFaults(source + company("lines = [Pair]"), "parameter-range", /^In the line `A` of `Pair`: /);
  });

  it.each(["claims = exponential(mean: -1)", "let m = -1  claims = exponential(mean: m)"])(
    "show %s of another file at the company's item",
    (body) => {
      const text = `import "a.ruin"\nmodel Company { capital = 1  lines = [Base,\nA] }\nscenario S for Company { horizon = 1 }`;
      expect(diagnose(text, { "a.ruin": derived(body) })).toMatchObject([
        {
          range: { start: { line: 2, character: 0 } },
          message: expect.stringMatching(/^a\.ruin, line 4: In the line `A`/),
        },
      ]);
    },
  );

  it("judge the net profit of the company, and not of its lines", () => {
    const losing = derived("premium = rate(0.5)");
    expectFaults(losing + company("lines = [Base, A]"), "none");
    expectFaults(`${losing} model Unused { lines = [Base, A] }`, "none");
    expectFaults(losing + company("lines = «[A]»"), "net-profit");
    expectFaults(`${losing} model Unused { lines = «[A]» }`, "net-profit");
    expectFaults(losing + company("premium = «rate(1)»  lines = [Base, A]"), "net-profit");
  });

  it.each([
    ["model Company { lines = [«Company»] }", "cycle", /Company → Company/],
    [`model A { lines = [«Company»] } ${company("lines = [A]")}`, "cycle", /Company → A → Company/],
    [`model A extends Company {} ${company("lines = [«A»]")}`, "cycle", /`A` has the `lines` of `Company`/],
    [LINES + company("lines = [A]  claims = «constant(1)»"), "argument", /no `claims` of its own/],
    [LINES + company("lines = [A]", "dependence = «clayton(theta: 1)»"), "argument", /no `dependence`/],
    [
      "model A { arrivals = poisson(rate: 1)  claims = constant(1) } model C { lines = [A]  claims = «constant(1)» }",
      "argument",
      /no `claims`/,
    ],
    [LINES + company("lines = [A, «3»]"), "type", /name of a model, not the number 3/],
    [LINES + company('lines = [«"A"»]'), "type", /without the quotes/],
    [LINES + company("lines = «A»"), "type", /Write `\[A\]`/],
    [LINES + company("lines = «[]»"), "argument", /empty/],
    [line("Motor") + company("lines = [«Motr»]"), "unknown-name", /no model `Motr`. Did you mean `Motor`/],
    [LINES + company("lines = [«A»(1)]"), "unknown-name", /takes no arguments/],
    [LINES + company("«line» = [A]"), "unknown-name", /Did you mean `lines`/],
    [LINES + company("lines = [A]  premium = rate(«B»)"), "type", /not the model `B`/],
    [
      `model A { claims = constant(1) } ${company("lines = [«A»]")}`,
      "missing-setting",
      /line `A` has no `premium` or `arrivals`/,
    ],
  ])("%s", (text, code, message) => void expectFaults(text, code, message));

  it("allow 200 lines, and refuse more however they nest", async () => {
    const many = (count) => Array.from({ length: count }, (_, i) => `L${i}`);
    const flat = (count) =>
      BASE +
      many(count)
        .map((name) => `model ${name} extends Base {}\n`)
        .join("");
    expect((await modelsOf(flat(200) + company(`lines = [${many(200)}]`)))[0].lines).toHaveLength(200);
    expectFaults(flat(201) + company(`lines = «[${many(201)}]»`), "limit", /more than 200 lines/);
    const levels = many(60).map(
      (name, i) => `model ${name} { lines = [L${i + 1}, M${i + 1}] } model M${i} extends ${name} {}\n`,
    );
    const nested = `${levels.join("") + line("L60") + line("M60")}`;
    expectFaults(nested + company("lines = «[L0, M0]»"), "limit", /more than 200 lines/);
  });
});

describe("funds", () => {
  const BARE = "model A { arrivals = poisson(rate: 1)  claims = exponential(mean: 1) }\n";

  it("are not needed for the total, and no profit is asked of it", () => {
    expectFaults(`${BARE} scenario S for A { horizon = 1  report value_at_risk(level: 99%) }`, "none");
    expectFaults(
      `${BARE} model C { lines = [A] } scenario S for C { horizon = 1  report tail_value_at_risk(level: 99%) }`,
      "none",
    );
    expectFaults(scenario("premium = rate(0.5)  report value_at_risk(level: 99%)"), "none");
    expectFaults(
      `${BARE} scenario S for A { horizon = 1  report «value_at_rsk»(level: 99%) }`,
      "unknown-name",
    );
  });

  it("are needed as soon as ruin is asked too", () => {
    const text = `${BARE} scenario S for «A» { horizon = 1  report value_at_risk(level: 99%), ruin }`;
    expectFaults(text, "missing-setting", /no `capital` or `premium`/);
  });

  it("come from the company or from its lines", () => {
    expectFaults(BARE + company("premium = loading(10%)  lines = [A]"), "none");
    expectFaults(
      `${BARE} model Holder { premium = rate(2)  lines = [A] }` + company("lines = [Holder]"),
      "none",
    );
    expectFaults(BARE + company("lines = [«A»]"), "missing-setting", /line `A` has no `premium`/);
  });
});

it("a quantity names a line, also through a sweep", async () => {
  const asking = (name, more = "") =>
    LINES +
    line("Other") +
    company("lines = [A, B]", `${more} report tail_contribution(level: 99%, line: ${name})`);
  const { points } = await plan(asking("part", "let part = A  sweep part in [A, B]"));
  expect(points.map(({ point, quantities }) => [point.part, quantities])).toEqual(
    ["A", "B"].map((name) => [name, [{ kind: "tail_contribution", level: 0.99, line: name }]]),
  );
  expectFaults(asking("«Other»"), "argument", /no line named `Other`/);
  expectFaults(asking("«Nothing»"), "unknown-name", /no model `Nothing`/);
  expectFaults(asking('«"A"»'), "type", /without the quotes/);
});

it("ruin_check is a setting of the scenario, and can be swept", async () => {
  const { points } = await plan(scenario("sweep ruin_check in [always, every(1 / 4)]"));
  expect(points.map(({ point, problem }) => [point.ruin_check, problem.ruinCheck])).toEqual([
    ["always", { kind: "always" }],
    ["every(1 / 4)", { kind: "every", step: 0.25 }],
  ]);
  expectFaults("model M { «ruin_check» = always }", "unknown-name", /setting of a scenario/);
  expectFaults(scenario("ruin_check = «1»"), "type", /`every\(1\)`/);
  const { diagnostics } = await compile(scenario("ruin_check = every(1e-6)"));
  expect(diagnostics).toMatchObject([{ code: "limit", line: 5 }]);
});
