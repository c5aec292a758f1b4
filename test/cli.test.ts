import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";

const CLI = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "ruin cli "));
afterAll(() => rmSync(folder, { recursive: true }));

const model = (premium = "2", mean = "1") => `model M {
  capital = 2
  premium = rate(${premium})
  arrivals = poisson(rate: 1)
  claims = exponential(mean: ${mean})
}
`;

/** Of the model above. A horizon of 400 is as good as infinite. */
const ultimateRuin = (capital: number) => Math.exp(-capital / 2) / 2;

const FILES = {
  "good.ruin": `${model()}
    scenario One for M { horizon = 400 expect ruin < 20% }
    scenario "A sweep" for M { horizon = 400 sweep capital in [0, 4] report ruin, survival }`,
  "failing.ruin": `${model()} scenario S for M { horizon = 400 expect ruin < 10% }`,
  "invalid.ruin": `${model("2", "-1")} scenario S for M { horizon = 1 }`,
  "warned.ruin": `${model("0.5")} scenario S for M { horizon = 1 }`,
  "library.ruin": model(),
  "simulated.ruin": `${model()} scenario S for M { horizon = 5 method = simulation(paths: 300_000) }`,
  "endless.ruin": `${model("0.99")}
    scenario S for M { horizon = 10 accuracy = 1e-7 time_limit = 600 sweep method in [closed_form, simulation] }`,
  "partial.ruin": `let c = 2 ${model("c")}
    scenario S for M { horizon = infinity sweep c in [0.5, 2] report ruin, adjustment_coefficient }`,
  "mixed.ruin": `${model()}
    scenario Sound for M { horizon = 400 }
    scenario Doubtful for M { horizon = 1 premium = rate(0.5) }
    scenario Wrong for M { horizon = -1 }`,
  "company.ruin": `let lines = 1
    model Sure { arrivals = binomial(size: lines, p: 1) claims = constant(3) }
    model Unsure { arrivals = counts(values: [0, 1], probabilities: [0.5, 0.5]) claims = constant(4) }
    model Both { lines = [Sure, Unsure] }
    scenario S for Both { horizon = 1 report mean_total, tail_contribution(level: 90%, line: Unsure) }`,
  "long.ruin": `${model()} scenario S for M { horizon = 1 sweep capital in 0..10 by 0.01 }`,
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);

const ruin = (...args: string[]) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: "utf8" });
const start = (...args: string[]) => spawn(process.execPath, [CLI, ...args], { cwd: folder });
const rowsOf = (json: string) => JSON.parse(json).scenarios[0].rows;

describe("ruin run", () => {
  test("prints a table", () => {
    const { status, stdout, stderr } = ruin("run", "good.ruin");
    expect([status, stderr]).toEqual([0, ""]);
    const [, value, error] = /ruin +(\S+) +± (\S+) .*closed_form/.exec(stdout)!.map(Number);
    expect(Math.abs(value - ultimateRuin(2))).toBeLessThanOrEqual(error);
    expect(stdout).toContain("passed  expect ruin < 20%");
  });

  test("prints a company's totals in each format, with the name of the line", () => {
    const printed = (format: string) =>
      ruin("run", "company.ruin", "--set", "lines=2", "--format", format).stdout;
    // The total is 6 or 10, and the worst years all have the unsure claim.
    expect(rowsOf(printed("json"))).toMatchObject([
      { value: expect.closeTo(8, 6) },
      { arguments: { level: 0.9, line: "Unsure" }, value: expect.closeTo(4, 4) },
    ]);
    expect(printed("csv")).toContain('tail_contribution,"level: 0.9, line: Unsure",');
    expect(printed("table")).toContain("tail_contribution(level: 0.9, line: Unsure)");
  });

  test("prints the chosen scenario as JSON", () => {
    const row = (capital: number, quantity: string, value: number) => ({
      model: "M",
      point: { capital },
      quantity,
      value: expect.closeTo(value, 10),
      error: expect.any(Number),
      errorKind: "exact",
      converged: true,
      method: "closed_form",
      notes: expect.any(Array),
    });
    const rows = [0, 4].flatMap((u) => [
      row(u, "ruin", ultimateRuin(u)),
      row(u, "survival", 1 - ultimateRuin(u)),
    ]);
    expect(JSON.parse(ruin("run", "good.ruin", "--scenario", "A sweep", "--format", "json").stdout)).toEqual({
      format: 1,
      scenarios: [
        { file: "good.ruin", name: "A sweep", seconds: expect.any(Number), rows, expectations: [] },
      ],
    });
  });

  test("takes settings from --set", () => {
    const { stdout } = ruin(
      "run",
      "good.ruin",
      "-f",
      "json",
      "--set",
      "capital=2 * 3",
      "--set",
      "method=lattice",
    );
    expect(rowsOf(stdout)).toMatchObject([{ value: expect.closeTo(ultimateRuin(6), 5), method: "lattice" }]);
  });

  test("replaces the output file, in the format of its name", () => {
    writeFileSync(join(folder, "out.csv"), "old");
    expect(ruin("run", "good.ruin", "--output", "out.csv")).toMatchObject({ status: 0, stdout: "" });
    const lines = readFileSync(join(folder, "out.csv"), "utf8").trimEnd().split("\n");
    expect(lines).toHaveLength(6);
    expect(lines[1]).toMatch(/^good\.ruin,One,M,,ruin,,0\.1839397205/);
    expect(readdirSync(folder).filter((name) => name.startsWith("out"))).toEqual(["out.csv"]);
  });

  test("writes a report that holds the answer, its charts, the source and the seed", () => {
    expect(ruin("run", "good.ruin", "-s", "One", "--set", "seed=7", "-o", "report.html").status).toBe(0);
    const html = readFileSync(join(folder, "report.html"), "utf8");
    const { views, sources, overrides } = JSON.parse(/id="report">(.*?)<\/script>/s.exec(html)![1]);
    expect(views[0].answers[0].value).toMatch(/^0\.1839397205/);
    expect(views[0].charts.map(({ id }) => id)).toEqual(expect.arrayContaining(["capital", "paths-1"]));
    expect([views[0].computation.seed, overrides]).toEqual(["Seed: 7", ["seed = 7"]]);
    expect(sources[0]).toEqual({ name: "good.ruin", text: readFileSync(join(folder, "good.ruin"), "utf8") });
  });

  test("gives the same digits on any number of threads", () => {
    const [one, three] = ["1", "3"].map((jobs) =>
      ruin("run", "simulated.ruin", "-f", "json", "--jobs", jobs),
    );
    expect(rowsOf(one.stdout)[0].errorKind).toBe("confidence");
    expect(rowsOf(three.stdout)).toEqual(rowsOf(one.stdout));
  });

  test("exits with 1 for a failed expectation, and says so beside a CSV", () => {
    const { status, stderr } = ruin("run", "failing.ruin", "--format", "csv");
    expect(status).toBe(1);
    expect(stderr).toContain("FAILED  expect ruin < 10%");
  });

  test("exits with 1 and the best so far at the time limit", () => {
    const { status, stdout } = ruin("run", "endless.ruin", "--set", "time_limit=0.5", "-f", "json");
    const [exact, simulated] = rowsOf(stdout);
    expect([status, exact.converged, simulated.converged]).toEqual([1, true, false]);
    expect(Math.abs(simulated.value - exact.value)).toBeLessThan(3 * simulated.error);
  });

  test("keeps warnings out of the results", () => {
    const { status, stdout, stderr } = ruin("run", "warned.ruin", "-f", "json");
    expect([status, rowsOf(stdout).length]).toEqual([0, 1]);
    expect(stderr).toMatch(/^warned\.ruin:3:\d+: warning: .*\[net-profit\]\n$/);
  });

  test("runs nothing if any file is invalid", () => {
    const { status, stdout, stderr } = ruin("run", "good.ruin", "invalid.ruin");
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/^invalid\.ruin:5:30: error: .*\[parameter-range\]/);
  });

  describe.skipIf(process.platform === "win32")("with Ctrl+C", () => {
    const cancelled = { value: null, notes: [expect.stringContaining("Cancelled")] };
    /** The signal comes in the middle of the first write to a stream, which no timer could aim at. */
    const interruptedAt = (stream: string, ...args: string[]) => {
      const script = `const { write } = process.${stream};
        process.${stream}.write = function (...text) {
          this.write = write;
          process.kill(process.pid, "SIGINT");
          return this.write(...text);
        };`;
      writeFileSync(join(folder, "interrupt.cjs"), script);
      const call = ["--require", "./interrupt.cjs", CLI, "run", ...args];
      return spawnSync(process.execPath, call, { cwd: folder, encoding: "utf8" });
    };

    test("prints its rows after Ctrl+C", async () => {
      const child = start("run", "endless.ruin", "-f", "json");
      let stdout = "";
      child.stdout.on("data", (chunk) => (stdout += chunk));
      // The net-profit warning comes just before the solving.
      await once(child.stderr, "data");
      child.kill("SIGINT");
      expect(await once(child, "close")).toEqual([1, null]);
      expect(rowsOf(stdout)[1]).toMatchObject(cancelled);
    });

    test("prints finished rows in full", () => {
      const { status, stdout } = interruptedAt("stdout", "good.ruin", "-f", "json");
      expect([status, rowsOf(stdout)[0].value]).toEqual([0, expect.closeTo(ultimateRuin(2), 10)]);
    });

    test("writes a new file, but leaves an earlier one and prints the rows", () => {
      const output = join(folder, "kept.json");
      expect(interruptedAt("stderr", "endless.ruin", "-o", output).status).toBe(1);
      expect(rowsOf(readFileSync(output, "utf8"))[1]).toMatchObject(cancelled);
      writeFileSync(output, "complete");
      const { status, stdout, stderr } = interruptedAt("stderr", "endless.ruin", "-o", output);
      expect([status, readFileSync(output, "utf8")]).toEqual([1, "complete"]);
      expect(rowsOf(stdout)[1]).toMatchObject(cancelled);
      expect(stderr).toContain("kept.json is left as it was");
    });
  });

  test("gives the points of a sweep that have an answer, and exits with 1", () => {
    const { status, stdout, stderr } = ruin("run", "partial.ruin", "-f", "json");
    expect(status).toBe(1);
    expect(stderr).toMatch(/warning: There is no adjustment.*1 of 2 points: c = 0\.5\./);
    expect(rowsOf(stdout)).toMatchObject([
      { quantity: "ruin", value: expect.closeTo(1, 10) },
      { value: null, converged: false, notes: [expect.stringContaining("no adjustment coefficient")] },
      { quantity: "ruin", value: expect.closeTo(ultimateRuin(2), 10) },
      { value: expect.closeTo(1 - 1 / 2, 10) },
    ]);
  });

  test("runs a chosen scenario past the faults of other scenarios and files", () => {
    const { status, stdout, stderr } = ruin("run", "mixed.ruin", "invalid.ruin", "-s", "Sound", "-f", "json");
    expect([status, stderr, rowsOf(stdout)[0].value]).toEqual([0, "", expect.closeTo(ultimateRuin(2), 10)]);
  });

  test("gives each scenario of a report its own warnings", () => {
    const { stdout } = ruin("run", "mixed.ruin", "-s", "Sound", "-s", "Doubtful", "-f", "html");
    const { views } = JSON.parse(/id="report">(.*?)<\/script>/s.exec(stdout)![1]);
    expect(views.map(({ problems }) => problems.length)).toEqual([0, 1]);
  });

  test("ends quietly when the reader closes the pipe", async () => {
    const child = start("run", "long.ruin", "-f", "json");
    let stderr = "";
    child.stderr.on("data", (chunk) => (stderr += chunk));
    child.stdout.destroy();
    expect([...(await once(child, "close")), stderr]).toEqual([0, null, ""]);
  });
});

describe("ruin check", () => {
  test("lists diagnostics as JSON", () => {
    const { status, stdout } = ruin("check", "good.ruin", "invalid.ruin", "--format", "json");
    const found = { file: "invalid.ruin", line: 5, column: 30, severity: "error", code: "parameter-range" };
    expect(status).toBe(2);
    expect(JSON.parse(stdout)).toEqual({
      format: 1,
      diagnostics: [{ ...found, message: expect.stringContaining("-1") }],
    });
  });

  test("succeeds with a warning", () => {
    expect(ruin("check", "warned.ruin")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("net-profit"),
    });
  });
});

test.each([
  ["", "Usage: ruin"],
  ["runn good.ruin", "Did you mean run?"],
  ["run", "missing required argument"],
  ["run absent.ruin", "Cannot read absent.ruin"],
  ["check *.absent", "No .ruin file matches *.absent"],
  ["run mixed.ruin", "Nothing was run"],
  ["run mixed.ruin --scenario Wrong", "-1"],
  ["run library.ruin", "no scenario in library.ruin"],
  ["run good.ruin --scenario Two", '"One", "A sweep"'],
  ["run good.ruin --format xml", "table, json, csv"],
  ["run good.ruin --jobs 0", "whole number"],
  ["run good.ruin --set capital", "name=value"],
  ["run good.ruin --set capitl=1", "capitl"],
  ["run good.ruin --set capital=-1", "-1"],
  ["run good.ruin --output absent/out.csv", "Cannot write absent/out.csv"],
  ["run good.ruin --output good.ruin", "overwrite the model"],
])("`ruin %s` is refused with a reason", (call, reason) => {
  const { status, stdout, stderr } = ruin(...call.split(" ").filter(Boolean));
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(reason);
  expect(stderr).not.toMatch(/^\s+at /m);
});
