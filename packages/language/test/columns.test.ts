// Work on the columns of files, against sums worked out here.
import { join } from "node:path";
import { fitted, solve } from "@ruin/solver";
import { describe, expect, it } from "vitest";
import { completionsAt } from "../src/editor/completion";
import { fileCompletionsAt } from "../src/editor/file-completion";
import { hoverAt } from "../src/editor/hover";
import { inlayHintsIn } from "../src/editor/inlay-hints";
import { signatureHelpAt } from "../src/editor/signature-help";
import {
  compile,
  diagnose,
  expectFaults,
  expectFixes,
  folderWith,
  MAIN,
  plan,
  programOf,
  scenario,
} from "./support";

const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

/** The columns of a table, each under its header in small letters. */
function columnsOf(table) {
  const path = JSON.stringify(join(folderWith({ "c.csv": table }), "c.csv"));
  const readers = { Day: "dates", Peril: "labels" };
  const headers = table.split("\n", 1)[0].split(",");
  const lets = headers.map(
    (name) => `let ${name.toLowerCase()} = ${readers[name] ?? "data"}(${path}, column: "${name}")`,
  );
  return lets.map((line) => `// ruin-ignore data-file\n${line}\n`).join("");
}

const claimsIn = ({ points }) => points[0].problem.model.claims;

describe("a book of 300 claims", () => {
  const book = Array.from({ length: 300 }, (_, at) => {
    // 2018 has no claims.
    const [year, day] = [[2015, 2016, 2017, 2019][(at % 7) % 4], (at * 37) % 365];
    return {
      date: new Date(Date.UTC(year, 0, 1 + day)).toISOString().slice(0, 10),
      year: year + day / (year === 2016 ? 366 : 365),
      peril: ["Fire", "Storm", " fire", "Burst pipe"][at % 4],
      loss: Number((1000 / (1 + ((at * 113) % 307))).toFixed(4)),
      excess: [2, 5, 10][at % 3],
    };
  });
  const table = `Day,Peril,Loss,Excess\n${book.map((row) => [row.date, row.peril, row.loss, row.excess]).join("\n")}`;
  const net = ({ loss, year, excess }) => Math.min(Math.max(loss * 1.03 ** (2020 - year) - excess, 0), 100);

  it.each([
    ["loss * 1.03^(2020 - day)", book.map(({ loss, year }) => loss * 1.03 ** (2020 - year))],
    ["where(loss, loss > 20) - 20", book.filter(({ loss }) => loss > 20).map(({ loss }) => loss - 20)],
    [
      'where(net, peril == "FIRE" and net > 0)',
      book.filter((row, at) => at % 2 === 0 && net(row) > 0).map(net),
    ],
    [
      'where(loss, peril != "burstpipe" and day >= 2017)',
      book.filter(({ year }, at) => at % 4 < 3 && year >= 2017).map(({ loss }) => loss),
    ],
    [
      "where(loss, loss > excess) - excess",
      book.map(({ loss, excess }) => loss - excess).filter((paid) => paid > 0),
    ],
  ])("the mean total of %s is a sum over the file", async (expression, sizes) => {
    const { diagnostics, scenarios } = await compile(`${columnsOf(table)}
      let net = min(max(loss * 1.03^(2020 - day) - excess, 0), 100)  let used = ${expression}
      model M { arrivals = poisson(rate: count(used) / 5)  claims = empirical(used) }
      scenario S for M { horizon = 1  report mean_total }`);
    expect(diagnostics).toEqual([]);
    const [{ problem, quantities }] = scenarios[0].points;
    expect(problem.model.claims.data).toEqual(sizes.map((size) => expect.closeTo(size, 9)));
    expect(solve({ ...problem, quantity: quantities[0] }).value).toBeCloseTo(total(sizes) / 5, 8);
  });

  it("has its years counted, and what was read is listed", async () => {
    const { points, data } = await plan(
      columnsOf(table) + scenario('sweep capital in per_year(day)  seed = count(peril == "storm")'),
    );
    const years = [2015, 2016, 2017, 2018, 2019];
    expect(points.map(({ point }) => point.capital)).toEqual(
      years.map((each) => book.filter(({ date }) => date.startsWith(`${each}`)).length),
    );
    const dates = book.map(({ date }) => date).sort();
    expect(data).toMatchObject([
      { column: "Day", content: "dates", count: 300, first: dates[0], last: dates.at(-1) },
      { column: "Peril", content: "labels", count: 300, distinct: 3, sum: 0, largest: 0 },
    ]);
  });

  describe("counted whole", () => {
    const model = (rate, claims) =>
      `${columnsOf(table)} let large = where(loss, loss > 20)  model M { premium = loading(10%)  arrivals = ${rate.startsWith("fit") ? rate : `poisson(rate: ${rate})`}  claims = ${claims} }`;
    const large = book.filter(({ loss }) => loss > 20).length;

    it.each([
      [
        "count(loss) / 5",
        "empirical(large - 20)",
        `${large} values in \`large - 20\`, but .* counts all 300`,
      ],
      ["count(loss) / 5", 'fit(gamma, data: where(loss, peril == "fire"))', "150 values in"],
      ["count(loss) / 5", "fit(pareto1, data: large, above: 20)", `${large} values in \`large\``],
      [
        "count(large) / 5",
        "fit(pareto1, data: large, above: 50)",
        `of at least 50, but .* counts all ${large}`,
      ],
      [
        "fit(poisson, data: per_year(day))",
        "empirical(large)",
        "`per_year\\(day\\)` in the arrivals counts all 300",
      ],
      ["mean(per_year(day))", "fit(pareto1, data: loss, above: 50)", "of at least 50, but .* counts all 300"],
    ])("%s beside %s is a slip", (rate, claims, message) => {
      expect(diagnose(model(rate, claims))).toMatchObject([
        { code: "claim-count", message: expect.stringMatching(message) },
      ]);
    });

    it.each([
      ["count(large) / 5", "empirical(large)"],
      ["fit(poisson, data: per_year(where(day, loss > 20)))", "empirical(large)"],
      ["count(loss > 20) / 5", "fit(pareto1, data: loss, above: 20)"],
      ["count(large) / 5", "fit(pareto1, data: large, above: 20)"],
      ["count(loss) / 5 * mean(loss > 20)", "empirical(large)"],
      ["mean(per_year(where(day, loss > 20)))", "empirical(large)"],
      ["count(loss) / 5", "empirical(where(loss * 1.03^(2020 - day), day >= 2017))"],
      [
        "count(loss) / 5",
        "spliced(body: empirical(where(loss, loss <= 20)), tail: empirical(large), at: 20, tail_share: 16%)",
      ],
    ])("%s beside %s is none", (rate, claims) => expect(diagnose(model(rate, claims))).toEqual([]));

    it("is mended by counting the list", () => {
      expectFixes(model("count(loss) / 5", "empirical(large)"), "claim-count", ["rate: count(large) / 5"]);
    });
  });
});

describe("rows", () => {
  const GAPS = "Peril,Paid,Excess\nFire,10,1\nStorm,,2\nFire,30,\nStorm,47,4\nFire,-5,5";

  it.each([
    ["abs(paid - excess)", [9, 43, 10], ["Row 3 .* `Paid`", "Row 4 .* `Excess`"]],
    ["abs(paid - excess) + excess", [10, 47, 15], ["Row 3", "Row 4"]],
    ["where(paid, paid > 40) - excess", [43], []],
    ["where(paid, paid > 20) - excess", [43], ["Row 4 .* `Excess`"]],
    ['where(excess, peril == "storm")', [2, 4], ["Row 4 .* `Excess`"]],
    ["where(paid, paid > 0) + where(paid, paid < 40)", [20, 60], []],
    ['if peril == "fire" then abs(paid) else excess', [10, 2, 30, 4, 5], []],
    ['if peril == "fire" then excess else paid', [1, 47, 5], ["Row 4 .* `Excess`", "Row 3 .* `Paid`"]],
    ["excess * [1, 2, 3, 4]", [1, 4, 12, 20], []],
  ])("of %s", async (expression, data, warnings) => {
    const { diagnostics, scenarios } = await compile(
      columnsOf(GAPS) + scenario(`premium = loading(10%)  claims = empirical(${expression})`),
    );
    expect(diagnostics).toMatchObject(
      warnings.map((text) => ({
        code: "data-file",
        severity: "warning",
        message: expect.stringMatching(text),
      })),
    );
    expect(claimsIn(scenarios[0]).data).toEqual(data);
  });

  it("are matched between the arguments of a call", async () => {
    const source = columnsOf(GAPS) + scenario("claims = empirical(where(paid, paid > 0), weights: excess)");
    expect(claimsIn(await plan(source))).toEqual({ kind: "empirical", data: [10, 47], weights: [1, 4] });
  });

  it("are matched between a fit's values, thresholds and limits", async () => {
    const claims = "fit(exponential, data: where(paid, paid > 0), above: excess, censored: paid >= 40)";
    const lets = columnsOf(`${GAPS}\nFire,12,3`);
    const fit = claimsIn(await plan(lets + scenario(`claims = ${claims}`)));
    expect(fit).toMatchObject({ data: [10, 47, 12], above: [1, 4, 3], censored: [false, true, false] });
    // Two exact values, over the sum of what each has above its threshold.
    expect(fitted(fit).distribution.rate).toBeCloseTo(2 / (9 + 43 + 9), 12);
  });

  it("of two files pair off by position", async () => {
    const other = columnsOf("Share\n2\n3");
    const lets = columnsOf(GAPS) + other;
    expect(
      claimsIn(await plan(lets + scenario("claims = empirical(where(paid, paid > 20) * share)"))).data,
    ).toEqual([60, 141]);
    expectFaults(
      `${lets} let y = «paid * share»`,
      "argument",
      /`paid` has 4 items, and `share` has 2.*one file and sheet/,
    );
  });

  it.each([
    [
      "let y = mean(«log(paid)» + 1)",
      "parameter-range",
      /no value in row 6 of `c.csv`: log\(-5\) is undefined/,
    ],
    ["let y = mean(where(«log(paid)», paid < 20))", "parameter-range", /in row 6 of/],
    [
      "let y = empirical(«paid»)",
      "parameter-range",
      /-5 in row 6 of `c.csv`, but a claim cannot be negative.*`where\(paid, paid >= 0\)`/,
    ],
    [
      "let y = fit(gamma, data: «paid - 20»)",
      "parameter-range",
      /-10 in row 2 of `c.csv`, and negative in 1 more row/,
    ],
    ["let y = empirical(«1 / (excess - 2)^2»)", "parameter-range", /^In row 3 of `c.csv`, .* must be finite/],
    ["let y = empirical(«where(paid, paid > 99)»)", "parameter-range", /is empty: no row of `c.csv` is left/],
    ["let y = «max(where(paid, paid > 99))»", "parameter-range", /the list is empty. No row of `c.csv`/],
    ["let y = «paid * 1.03^t»", "type", /column of a file cannot vary in time.*`scaled/],
    ["let y = fit(gamma, data: excess, censored: «excess»)", "type", /list of 4 numbers.*`== 1`/],
    ['let y = 2020 > «"2020-07-01"»', "type", /decimal years/],
    ["let y = «peril» * 2", "type", /list of 5 labels/],
    ['let y = «paid» == "Fire"', "type", /`labels\(…\)`/],
    [
      'let y = peril == «"Strom"»',
      "data-file",
      /No row of `c.csv` has `Strom` in column `Peril`. Did you mean `Storm`/,
    ],
    ['let y = peril != «"Earthquake"»', "data-file", /It has `Fire` and `Storm`/],
  ])("%s is at fault", (text, code, message) => {
    expectFaults(columnsOf(GAPS) + text, code, message);
  });

  it("a label that a scenario sets again is not judged as it is written", async () => {
    const { diagnostics, scenarios } = await compile(
      `${columnsOf("Peril,Paid\nFire,1\nStorm,2\nFire,4")} let kind = ""  let sizes = empirical(where(paid, peril == kind))
      ${scenario('premium = loading(10%)  claims = sizes  sweep kind in ["fire", "storm"]')}`,
    );
    expect(diagnostics).toEqual([]);
    expect(scenarios[0].points.map(({ problem }) => problem.model.claims.data)).toEqual([[1, 4], [2]]);
  });

  it("a swept label is shown as itself", async () => {
    const { points } = await plan(
      `${columnsOf(GAPS)} let kind = "" ${scenario("sweep kind in where(peril, paid > 20)")}`,
    );
    expect(points.map(({ point }) => point.kind)).toEqual(['"Fire"', '"Storm"']);
  });

  it("have quick fixes", () => {
    const lets = columnsOf(GAPS);
    expectFixes(`${lets} let y = empirical(paid - 20)`, "parameter-range", [
      "empirical(where(paid - 20, paid - 20 >= 0))",
    ]);
    expectFixes(`${lets} let y = peril == "Strom"`, "data-file", ['peril == "Storm"']);
  });
});

describe("a long column", () => {
  const LONG = `Loss\n${Array.from({ length: 100_000 }, (_, at) => 1 + (at % 997) / 4).join("\n")}`;

  it("keeps its identity through edits and sweeps", async () => {
    const lets = columnsOf(LONG);
    const columns = async (body) => {
      const text = `${lets} let f = 1  let k = 0 ${scenario(`premium = loading(10%)  claims = empirical(where(loss * f, loss > 9 + 0 * k)) ${body}`)}`;
      return (await plan(text)).points.map(({ problem }) => problem.model.claims.data);
    };
    const swept = await columns("sweep k in [1, 2]  sweep f in [1.5, 2]");
    expect(new Set(swept).size).toBe(2);
    expect(Object.isFrozen(swept[0])).toBe(true);
    expect((await columns("let f = 2  capital = 7"))[0] === swept[1]).toBe(true);
  });

  it("is refused a runaway of operations", async () => {
    const steps = Array.from({ length: 12 }, (_, at) => `let f${at + 1}(x) = f${at}(f${at}(x))`);
    const { diagnostics } = await compile(
      `${columnsOf(LONG)} let f0(x) = x + 1 ${steps.join(" ")} let y = f12(loss)`,
    );
    expect(diagnostics).toMatchObject([
      { file: MAIN, code: "limit", message: expect.stringContaining("fewer operations on long lists") },
    ]);
  });
});

describe("the editor", () => {
  const TABLE = "Peril,Loss,Day\nStorm,1.5,2020-03-01\nFire,2,2021-05-30\nfire,9,2022-01-02";
  const at = (marked) => {
    const text = columnsOf(TABLE) + marked;
    return [programOf(text.replace("‸", "")), text.indexOf("‸")];
  };
  const labelsOf = (items) => items.map(({ label }) => label);

  it.each([
    ["model M { claims = empirical(‸", ["loss", "where", "data", "dates"]],
    ["let y = where(loss, ‸", ["peril", "day", "labels", "quantile"]],
    ["model M { claims = empirical(loss * 1.03^(2020 - ‸", ["day", "dates"]],
    ["model M { capital = ‸", ["sd", "quantile"]],
  ])("completes %s", (marked, names) => {
    expect(labelsOf(completionsAt(...at(marked)))).toEqual(expect.arrayContaining(names));
  });

  it("offers no list for a number", () => {
    const offered = labelsOf(completionsAt(...at("model M { capital = 2 * ‸")));
    expect(offered.filter((name) => ["loss", "where", "dates"].includes(name))).toEqual([]);
  });

  it("offers a column's labels, the commonest first, and the columns that suit", async () => {
    const path = JSON.stringify(join(folderWith({ "c.csv": TABLE }), "c.csv"));
    const offered = async (marked) => labelsOf(await fileCompletionsAt(...at(marked)));
    expect(await offered('let y = where(loss, peril == "‸")')).toEqual(["Fire", "Storm"]);
    expect(await offered(`let y = labels(${path}, column: "Peril") != "‸`)).toEqual(["Fire", "Storm"]);
    expect(await offered('let y = loss == "‸"')).toEqual([]);
    expect((await offered(`let y = dates(${path}, column: "‸")`))[0]).toBe("Day");
    expect((await offered(`let y = labels(${path}, column: "‸")`))[0]).toBe("Peril");
    expect(await offered(`let y = dates(${path}, order: "‸")`)).toContain("dmy");
  });

  it.each([
    ["let ‸y = loss * 2", /Values: \*\*3\*\* · Mean: \*\*8.333\*\* · Least: \*\*3\*\* · Largest: \*\*18\*\*/],
    ["let ‸y = loss > 1.7", /Conditions: \*\*3\*\* · True: \*\*2\*\*/],
    ["let ‸y = peril", /Distinct: \*\*2\*\* · Commonest: \*\*Fire \\\(2/],
    ["let ‸y = per_year(day)", /1\\, 1\\, 1/],
    ["let y = ‸quantile(loss, 0.5)", /type 7[^]*Value: \*\*2\*\*/],
  ])("explains %s", (marked, text) => expect(hoverAt(...at(marked))?.contents.value).toMatch(text));

  it("gives signatures and hints", async () => {
    expect(signatureHelpAt(...at("let y = where(loss, ‸"))).toMatchObject({
      signatures: [{ label: "where(list, condition)" }],
      activeParameter: 1,
    });
    const [program] = at('let y = per_year(where(day, peril == "fire"))‸');
    const hints = await inlayHintsIn(program, {
      start: { line: 0, character: 0 },
      end: { line: 99, character: 0 },
    });
    expect(labelsOf(hints)).toEqual([
      "Peril: 3 labels, 2 distinct",
      "Loss: 3 values, sum 12.5, largest 9",
      "Day: 3 dates, 2020-03-01 to 2022-01-02",
      "years 2",
      "keeps 2",
    ]);
  });
});
