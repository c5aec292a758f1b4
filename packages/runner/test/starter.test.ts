import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compileFile, formatFile } from "@ruin/language";
import { lawOf } from "@ruin/solver";
import { afterAll, describe, expect, test } from "vitest";
import { workbook } from "../../data/test/support";
import { Random } from "../../solver/src/numerics/random";
import { runScenario, startingModel, succeeded } from "../src";
import { reportingThreshold } from "../src/starter/threshold";
import { localPool } from "./fixtures";

const folder = mkdtempSync(join(tmpdir(), "ruin-starter-"));
afterAll(() => rmSync(folder, { recursive: true }));

const LOGNORMAL = { kind: "lognormal", meanlog: 7, sdlog: 1.3 } as const;

function sample(distribution, count: number, seed = 1, above = 0) {
  const [law, random] = [lawOf(distribution), new Random(seed)];
  const losses: number[] = [];
  while (losses.length < count) {
    const loss = law.sample(random);
    if (loss >= above) losses.push(loss);
  }
  return losses;
}

/** The losses at even steps from one day to another. */
function dated(losses: readonly number[], first: string, last: string) {
  const [start, end] = [first, last].map(Date.parse);
  const day = (at: number) =>
    new Date(start + ((end - start) * at) / (losses.length - 1)).toJSON().slice(0, 10);
  return `No,Date,Paid\n${losses.map((loss, at) => `${at + 1},${day(at)},${loss.toFixed(2)}\n`).join("")}`;
}

let files = 0;

function start(content: string | Buffer, answers = {}, path = `claims-${++files}.csv`) {
  writeFileSync(join(folder, path), content);
  return startingModel({ file: join(folder, path), path, ...answers });
}

/** Every model that is written must be clean and tidy. */
async function modelOf(...request: Parameters<typeof start>) {
  const outcome = start(...request);
  if (!("text" in outcome)) throw new Error(JSON.stringify(outcome));
  const file = join(folder, "model.ruin");
  writeFileSync(file, outcome.text);
  const { diagnostics, scenarios } = await compileFile(file);
  expect(diagnostics, outcome.text).toEqual([]);
  expect(formatFile(file)).toEqual({ errors: [] });
  const { arrivals, claims } = scenarios[0].points[0].problem.model;
  const prose = outcome.text.replace(/\n *\/\/ /g, " ");
  return { prose, plan: scenarios[0], arrivals, claims };
}

describe("a reporting threshold", () => {
  const seeds = Array.from({ length: 20 }, (_, seed) => seed);
  const cents = (losses: number[]) => losses.map((loss) => Math.ceil(100 * loss) / 100);

  test.each([
    LOGNORMAL,
    { kind: "lognormal", meanlog: 7, sdlog: 0.1 },
    { kind: "gamma", shape: 2, rate: 0.001 },
    { kind: "gamma", shape: 40, rate: 1 },
    { kind: "exponential", rate: 0.1 },
    { kind: "pareto", shape: 2, scale: 30 },
  ])("is not invented for a complete sample of %j, however it is rounded", (distribution) => {
    for (const count of [30, 300, 3000]) {
      const samples = seeds.map((seed) => sample(distribution, count, seed));
      const rounded = samples.flatMap((losses) => [cents(losses), losses.map(Math.ceil)]);
      expect(rounded.flatMap((losses) => reportingThreshold(losses) ?? [])).toEqual([]);
    }
  });

  test.each([
    [LOGNORMAL, 500],
    [LOGNORMAL, 2500],
    [{ kind: "gamma", shape: 2, rate: 0.001 }, 1000],
    [{ kind: "pareto1", shape: 1.3, min: 1 }, 1],
    [{ kind: "pareto1", shape: 1.3, min: 0.3 }, 0.3],
  ])("is found in %j from %d", (distribution, above) => {
    const found = seeds.map((seed) => reportingThreshold(sample(distribution, 500, seed, above)));
    expect(found).toEqual(seeds.map(() => above));
  });

  test("is found among losses that are rounded, and need not be round", () => {
    expect(
      reportingThreshold(sample(LOGNORMAL, 2000, 1, 1000).map((loss) => 100 * Math.round(loss / 100))),
    ).toBe(1000);
    expect(reportingThreshold(sample(LOGNORMAL, 2000, 1, 1370))).toBe(1370);
  });
});

describe("a starting model", () => {
  const losses = sample(LOGNORMAL, 400);

  test("of complete losses has their family and their rate, and runs", async () => {
    const { arrivals, claims, plan, prose } = await modelOf(
      dated(sample(LOGNORMAL, 3000), "2015-01-03", "2019-12-28"),
    );
    expect(arrivals).toEqual({ kind: "poisson", rate: 600 });
    expect(claims).toMatchObject({ family: "lognormal" });
    expect(prose).not.toMatch(/threshold|CHECK/);
    const result = await runScenario(plan, { pool: localPool() });
    expect(succeeded(result)).toBe(true);
    expect(result.rows).toMatchObject([{ quantity: "required_capital" }]);
  });

  test.each([
    ["2015-07-02", "2019-12-31", 4.5, "part of 2015"],
    ["2015-01-01", "2017-04-01", 2.25, "part of 2017"],
    ["2015-04-02", "2015-10-01", 0.5, "part of 2015"],
  ])("from %s to %s counts %d years", async (first, last, years, remark) => {
    const { arrivals, prose } = await modelOf(dated(losses, first, last));
    expect(arrivals).toMatchObject({ rate: expect.closeTo(400 / years, -1) });
    expect(prose).toContain(remark);
  });

  test("counts whole years where claims are rare, or have only their year", async () => {
    expect((await modelOf(dated(losses.slice(0, 20), "2001-05-01", "2010-08-01"))).arrivals).toMatchObject({
      rate: 2,
    });
    const yearly = `Year,Paid\n${losses.map((loss, at) => `${2016 + (at % 4)},${loss}`).join("\n")}`;
    expect((await modelOf(yearly)).arrivals).toMatchObject({ rate: 100 });
  });

  test("points to a mistyped year, a rising rate and a policy limit", async () => {
    const text = dated(losses, "2015-01-01", "2019-12-31");
    expect((await modelOf(text.replace("2015", "1915"))).prose).toContain(
      "no claim falls between 1915-01-01 and 2015",
    );
    expect(
      (await modelOf(text.replaceAll(",2017-", ",2019-").replaceAll(",2016-0", ",2019-0"))).prose,
    ).toContain("not steady");
    const capped = losses.map((loss) => Math.min(loss, 10_000));
    expect((await modelOf(dated(capped, "2015-01-01", "2019-12-31"))).prose).toContain(
      "censored: losses >= 10000",
    );
    const { claims } = await modelOf(dated(capped, "2015-01-01", "2019-12-31"), { limit: 10_000 });
    expect(claims).toMatchObject({ censored: losses.map((loss) => loss >= 10_000) });
    const uncapped = await modelOf(dated(losses, "2015-01-01", "2019-12-31"), { limit: 10_000 });
    expect(uncapped.claims).toEqual(claims);
  });

  test("points to years that are far from full, and to a claim that was reversed", async () => {
    const few = losses.slice(0, 16);
    expect((await modelOf(dated(few, "2022-07-15", "2024-06-16"))).prose).toMatch(/span only 1.9\d* years/);
    const reversed = dated([...losses, 900_000, -900_000], "2015-01-01", "2019-12-31");
    expect((await modelOf(reversed)).prose).toContain("cancels the claim of 900,000");
  });

  test("marks the years as assumed where there are no dates to use", async () => {
    expect((await modelOf(`Paid\n${losses.join("\n")}`)).prose).toMatch(
      /ASSUMED: these are the claims of one year/,
    );
    const broken = dated(losses, "2015-01-01", "2019-12-31").replace("2015-01-01", "2015-02-30");
    expect((await modelOf(broken)).prose).toMatch(/ASSUMED: these.*`2015-02-30` in row 2/);
  });

  test("leaves out zeros, recoveries, empty cells and the total, and says so", async () => {
    const rows = `401,2019-12-31,0\n402,2019-12-31,-50\n403,2019-12-31,\n404,,50\n`;
    const total = losses.reduce((sum, loss) => sum + loss).toFixed(2);
    const { arrivals, prose } = await modelOf(
      `${dated(losses, "2015-01-01", "2019-12-31")}${rows}Total,,${total}`,
    );
    expect(arrivals).toMatchObject({ rate: 401 / 5 });
    expect(prose).toMatch(/empty cell.*row 404.*total in row 406.*1 negative, 1 zero.*row 405/s);
  });

  test("fits above a threshold that is found or given, and counts only the claims over it", async () => {
    const large = sample(LOGNORMAL, 400, 1, 1000);
    const text = dated(large, "2015-01-01", "2019-12-31");
    expect(await modelOf(text)).toMatchObject({ claims: { above: 1000 }, arrivals: { rate: 80 } });
    expect((await modelOf(text, { above: 0 })).claims).not.toHaveProperty("above");
    const rate = large.filter((loss) => loss >= 3000).length / 5;
    expect(await modelOf(text, { above: 3000 })).toMatchObject({
      claims: { above: 3000 },
      arrivals: { rate },
    });
  });

  test("passes over a family that no loading can price", async () => {
    const heavy = sample({ kind: "pareto1", shape: 0.8, min: 100 }, 400);
    const { prose, plan } = await modelOf(dated(heavy, "2000-01-01", "2019-12-31"));
    expect(prose).toMatch(/Passed over for an infinite mean.*pareto1/);
    expect(succeeded(await runScenario(plan, { pool: localPool() }))).toBe(true);
  });

  test.each([
    ["one loss", "Paid\n5.5"],
    ["three losses", "Paid\n5.5\n7\n20"],
    ["losses of one size", `Paid\n${"250.5\n".repeat(30)}`],
  ])("of %s has the losses themselves", async (_, text) => {
    expect((await modelOf(text)).claims).toMatchObject({ kind: "empirical" });
  });

  test("names any file, sheet and column rightly", async () => {
    const header = 'Paid "net" \\ */ // €\n${x} \\';
    const rows = [[header], ...losses.slice(0, 30).map((loss) => [loss]), ["NA"]];
    const book = workbook({ Notes: [["Read me"]], "Q1 \\ é's": rows });
    expect((await modelOf(book, {}, "sinistrés $1 {a} 'b'.xlsx")).arrivals).toMatchObject({ rate: 30 });
    expect(startingModel({ file: join(folder, "a\nb.csv"), path: "a\nb.csv" })).toEqual({
      problem: expect.stringContaining("line break"),
    });
  });
});

describe("what a file leaves open", () => {
  test("is asked one thing at a time, likeliest first", async () => {
    const text = "Date;Paid;Incurred;Deaths\n01/02/2020;1,200;1,500;0\n03/04/2021;2,100;2,700;1\n";
    let answers = {};
    for (const labels of [
      ["Incurred", "Paid"],
      [".", ","],
      ["dmy", "mdy"],
    ]) {
      const outcome = start(text, answers);
      const options = "question" in outcome ? outcome.question.options : [];
      expect(options.map(({ label }) => label)).toEqual(labels);
      answers = { ...answers, ...options[0].answers };
    }
    expect((await modelOf(text, answers)).claims).toMatchObject({ data: [1500, 2700] });
  });

  test.each([
    ["Policy no,Peril\n4711,Fire\n5150,Theft", "look like claim numbers"],
    ["Paid\n0\n-5", "no amount over 0"],
    ["", "is empty"],
  ])("in %j there is nothing to ask", (text, problem) => {
    expect(start(text)).toEqual({ problem: expect.stringContaining(problem) });
  });
});

test.skipIf(process.platform === "win32")("nothing outside a workspace that is not trusted is read", () => {
  const inside = mkdtempSync(join(folder, "workspace-"));
  const [outside, link, own] = [
    join(folder, "outside.csv"),
    join(inside, "link.csv"),
    join(inside, "own.csv"),
  ];
  writeFileSync(outside, "Paid\n5.5");
  writeFileSync(own, readFileSync(outside));
  symlinkSync(outside, link);
  const outcomeOf = (file: string) => startingModel({ file, path: file, confinedTo: [inside] });
  for (const file of [outside, link])
    expect(outcomeOf(file)).toEqual({ problem: expect.stringContaining("not trusted") });
  expect(outcomeOf(own)).toHaveProperty("text");
});
