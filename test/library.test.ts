import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, it, onTestFinished } from "vitest";
import { ROOT } from "../scripts/commands.js";
import { EXAMPLES } from "./library-examples";

// A package may import itself by name, which goes through the same `exports` as a user's import.
const require = createRequire(import.meta.url);
const library = require("ruin-lang");
const { check, runSource, solve, solveAll } = library;

const model = {
  capital: 10,
  premium: { kind: "rate", c: 1.25 },
  arrivals: { kind: "poisson", rate: 1 },
  claims: { kind: "exponential", mean: 1 },
};
const question = { model, horizon: Infinity };
const MODEL =
  "model M { capital = 10 premium = rate(1.25) arrivals = poisson(rate: 1) claims = exponential(mean: 1) }";
const SOURCE = `${MODEL} scenario A for M { horizon = infinity } scenario B for M { horizon = infinity expect ruin < 1% }`;

/** Cramér's formula for exponential claims. */
const ultimate = (capital, mean = 1) => (mean / 1.25) * Math.exp((1 / 1.25 - 1 / mean) * capital);

describe("the surface", () => {
  it("is four functions", () => {
    expect(Object.keys(library).sort()).toEqual(["check", "runSource", "solve", "solveAll"]);
    expect(() => require("ruin-lang/dist/cli-main.cjs")).toThrow(/not defined by "exports"/);
  });

  it("has the types that the manual lists, which need no other file", () => {
    const types = readFileSync(join(ROOT, "dist", "library.d.cts"), "utf8");
    const names = [...types.matchAll(/^export (?:type|interface) (\w+)/gm)].map(([, name]) => name).sort();
    expect(names.join(" ")).toBe(
      "Answer Book Company DataSummary Diagnostic Distribution Expression Finding Line Question RiskModel Row RunOptions RunResult ScenarioResult SolveOptions",
    );
    const manual = readFileSync(join(ROOT, "docs", "library.md"), "utf8");
    for (const name of names) expect(manual).toContain(`\`${name}\``);
    expect(types).not.toMatch(/^import |import\(|<reference/m);
    // A body of code would fail every program's type check.
    expect(types).not.toMatch(/^(export )?(function|const) /m);
  });

  it("gives results with the promised fields and no others", async () => {
    const answer = ["converged", "error", "errorKind", "method", "notes", "value"];
    const keys = (data) => Object.keys(data).sort();
    const result = await runSource(SOURCE);
    expect(keys(solve(question))).toEqual(answer);
    expect(keys(result)).toEqual(["diagnostics", "scenarios", "succeeded"]);
    expect(keys(result.scenarios[0])).toEqual(["expectations", "file", "name", "rows", "seconds"]);
    expect(keys(result.scenarios[0].rows[0])).toEqual([...answer, "model", "point", "quantity"].sort());
  });

  it("shows seven examples in the manual", () => {
    expect(EXAMPLES.filter(({ prints }) => prints !== "")).toHaveLength(7);
  });

  it.each(EXAMPLES)("runs the manual's $name, and lets the process end", ({ code, prints }) => {
    const script = transformSync(code, { loader: "ts" }).code;
    const run = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd: ROOT,
      encoding: "utf8",
      timeout: 60_000,
    });
    expect(run).toMatchObject({ status: 0, stdout: prints, stderr: "" });
  });
});

describe("the types", () => {
  it("take programmes and fits, and still serve a program that knows of one treaty only", () => {
    const folder = mkdtempSync(join(tmpdir(), "ruin-types-"));
    onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
    writeFileSync(join(folder, "library.d.ts"), readFileSync(join(ROOT, "dist", "library.d.cts")));
    const program = `import type { Company, Question, RiskModel, Row } from "./library";
      declare const model: RiskModel, row: Row;
      export const kind: string | undefined = model.reinsurance?.kind;
      export const kept: number = model.reinsurance?.kind === "quota_share" ? model.reinsurance.retained : 1;
      export const one: RiskModel = { ...model, reinsurance: { kind: "excess_of_loss", retention: 2, loading: 0.4 } };
      const terms = { retention: 2, limit: 3, aggregate_deductible: 1, reinstatements: 2, reinstatement_premium: [1, 0.5] };
      export const company: Company = {
        lines: [{ ...model, name: "A", reinsurance: [{ kind: "none" }, { kind: "excess_of_loss", ...terms, cost: 1 }] }],
        reinsurance: [{ kind: "stop_loss", retention: 9, loading: 0.5 }],
      };
      export const asked: Question = { model: { ...model, reinsurance: [] }, horizon: 1, quantity: { kind: "expected_profit" } };
      export const fitted: RiskModel = {
        ...model,
        arrivals: { kind: "fit", family: "negative_binomial", data: [3, 9] },
        claims: { kind: "fit", family: "gpd", data: [2, 5], above: [1, 2], censored: [false, true] },
      };
      // @ts-expect-error
      export const counted: RiskModel = { ...model, claims: { kind: "fit", family: "poisson", data: [3, 9] } };
      export const low: number | undefined = row.optimum?.withinOnePercent[0]?.[0];
      // @ts-expect-error
      export const twice: RiskModel = { ...model, reinsurance: [{ kind: "stop_loss", retention: 9, loading: 0.5, cost: 1 }] };`;
    writeFileSync(join(folder, "program.ts"), program);
    const options = "--noEmit --strict --exactOptionalPropertyTypes --lib es2022 program.ts".split(" ");
    const run = spawnSync(process.execPath, [require.resolve("typescript/bin/tsc"), ...options], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(run).toMatchObject({ status: 0, stdout: "" });
  });
});

describe("optimise", () => {
  it("gives the same digits on any number of threads, and yields to `set`", async () => {
    const source = `${MODEL} scenario S for M { let x = 1  horizon = 2  capital = 1 - (x - 0.37)^2
      method = simulation  relative_accuracy = 5%  optimise x in 0..1 }`;
    const rowsOf = async (options) => (await runSource(source, options)).scenarios[0].rows;
    const rows = await rowsOf({ jobs: 1 });
    const [[low, high]] = rows[0].optimum.withinErrors;
    expect([low < 0.37, 0.37 < high]).toEqual([true, true]);
    expect(await rowsOf({ jobs: 3 })).toEqual(rows);
    const [fixed] = await rowsOf({ jobs: 1, set: { x: 0.9 } });
    expect([fixed.point, fixed.optimum]).toEqual([{ x: 0.9 }, undefined]);
  });
});

describe("the solver", () => {
  it("answers in order, with errors that cover the truth", () => {
    const capitals = [20, 0, 5];
    const answers = solveAll(capitals.map((capital) => ({ ...question, model: { ...model, capital } })));
    capitals.forEach((capital, index) =>
      expect(Math.abs(answers[index].value - ultimate(capital))).toBeLessThanOrEqual(answers[index].error),
    );
    expect(solveAll([])).toEqual([]);
  });

  it("takes a company, and names the line at fault", () => {
    const half = {
      premium: { kind: "rate", c: 0.625 },
      arrivals: { kind: "poisson", rate: 0.5 },
      claims: model.claims,
    };
    const lines = ["A", "B"].map((name) => ({ name, ...half }));
    const { value, error } = solve({ model: { capital: 10, lines }, horizon: Infinity });
    expect(Math.abs(value - ultimate(10))).toBeLessThanOrEqual(error);
    const faulty = [lines[0], { ...lines[1], claims: { kind: "exponential", mean: -1 } }];
    expect(check({ model: { capital: 10, lines: faulty }, horizon: 1 })).toMatchObject([
      { path: ["model", "lines", 1, "claims", "mean"], message: expect.stringContaining("line `B`") },
    ]);
  });

  it("takes yearly counts and a check at the year end", () => {
    const arrivals = { kind: "binomial", size: 1, p: 1 };
    const asked = { model: { ...model, capital: 1, arrivals }, horizon: 1, accuracy: 0.005 };
    // The one loss of the year must exceed the capital and the whole premium.
    const { value, error } = solve({ ...asked, ruinCheck: { kind: "every", step: 1 } });
    expect(Math.abs(value - Math.exp(-2.25))).toBeLessThanOrEqual(error + 1e-15);
  });

  it("sees a model that the caller has changed in place", () => {
    const own = structuredClone(question);
    solve(own);
    own.model.claims.mean = 0.5;
    expect(solve(own).value / ultimate(10, 0.5)).toBeCloseTo(1, 9);
    own.model.claims.mean = -1;
    expect(() => solve(own)).toThrow(/model\.claims\.mean/);
  });

  it("takes a long column of data, and leaves it unfrozen", () => {
    const data = Array.from({ length: 2000 }, (_, index) => 1 + (index % 2));
    const claims = { kind: "empirical", data };
    const { value, error } = solve({
      model: { ...model, capital: 0, premium: { kind: "rate", c: 2 }, claims },
      horizon: Infinity,
    });
    // Without capital, ruin is the expected claims over the premium.
    expect(Math.abs(value - 0.75)).toBeLessThanOrEqual(error);
    expect(Object.isFrozen(data)).toBe(false);
  });

  const withModel = (changes) => ({ ...question, model: { ...model, ...changes } });
  const circle = { kind: "truncated", above: 1 };
  circle.distribution = circle;

  it.each([
    ["nothing", undefined, /must be an object with a model and a horizon/],
    ["a bare model", model, /no field named capital/],
    ["no horizon", { model }, /horizon is missing/],
    ["a null horizon", { model, horizon: null }, /At horizon: .*null/],
    ["a misspelt field", { ...question, ruin_when: "negative" }, /no field named ruin_when.*ruinWhen/],
    ["a quantity as text", { ...question, quantity: "ruin" }, /At quantity: /],
    ["a number as text", withModel({ capital: "10" }), /At model\.capital: .*the text "10"/],
    [
      "a function",
      withModel({ arrivals: { kind: "poisson", rate: (t) => t } }),
      /arrivals\.rate: .*a function/,
    ],
    ["an internal kind", withModel({ premium: { kind: "net" } }), /At model\.premium: /],
    ["data that holds itself", withModel({ claims: circle }), /nested over/],
  ])("refuses %s", (_, given, message) => {
    expect(() => solve(given)).toThrow(TypeError);
    expect(() => solve(given)).toThrow(message);
    expect(check(given)[0].severity).toBe("error");
  });

  it("refuses a wrong call", () => {
    expect(() => solveAll(question)).toThrow(/list of questions/);
    expect(() => solveAll([question, { model }])).toThrow(/at index 1/);
    expect(() => solve(question, 5)).toThrow(/options must be an object/);
    expect(() => solve(question, { timeLimit: NaN })).toThrow(/timeLimit must be/);
    expect(() => solve(question, { seconds: 1 })).toThrow(/no option named seconds/);
  });

  it("solves what is only doubtful, and check tells the doubt", () => {
    const losing = withModel({ premium: { kind: "rate", c: 0.5 } });
    expect(check(question)).toEqual([]);
    expect(check(losing)).toMatchObject([{ severity: "warning", code: "net-profit" }]);
    expect(solve(losing).value).toBe(1);
  });
});

describe("runSource", () => {
  it("fails with an expectation, unless its scenario is left out", async () => {
    expect(await runSource(SOURCE)).toMatchObject({
      succeeded: false,
      scenarios: [{ name: "A" }, { expectations: [{ passed: false }] }],
    });
    expect(await runSource(SOURCE, { scenarios: ["A"] })).toMatchObject({
      succeeded: true,
      scenarios: [{ name: "A" }],
    });
  });

  it("imports from beside the file, and takes new values", async () => {
    const folder = mkdtempSync(join(tmpdir(), "ruin library "));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, "base.ruin"), MODEL);
    const { scenarios } = await runSource('import "base.ruin" scenario S for M { horizon = 1 }', {
      file: join(folder, "unsaved.ruin"),
      set: { horizon: Infinity, capital: "2 * 3" },
    });
    expect(scenarios[0].rows[0].value).toBeCloseTo(ultimate(6), 12);
  });

  it("gives errors in the source as diagnostics", async () => {
    expect(await runSource("\nlet a = b")).toMatchObject({
      succeeded: false,
      scenarios: [],
      diagnostics: [{ severity: "error", code: "unknown-name", line: 2, column: 9 }],
    });
  });

  it("marks the rows of a cancelled run", async () => {
    const { succeeded, scenarios } = await runSource(SOURCE, { signal: AbortSignal.abort() });
    expect(succeeded).toBe(false);
    expect(scenarios[0].rows).toMatchObject([{ value: null, converged: false }]);
  });

  it.each([
    [Buffer.from(SOURCE), {}, /source must be text/],
    [MODEL, {}, /has no scenario/],
    [SOURCE, { scenarios: ["C"] }, /no scenario "C". The scenarios are "A", "B"/],
    [SOURCE, { scenarios: "A" }, /scenarios must be a list/],
    [SOURCE, { jobs: 0 }, /jobs must be a whole number/],
    [SOURCE, { set: new Map([["capital", 1]]) }, /set must be a plain object/],
    [SOURCE, { signal: new AbortController() }, /must be an AbortSignal/],
  ])("rejects wrong call %#", async (source, options, message) => {
    await expect(runSource(source, options)).rejects.toThrow(message);
  });
});
