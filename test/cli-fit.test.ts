import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeEach, expect, test } from "vitest";
import { folderWith } from "../packages/language/test/support";

const CLI = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));

// The quantiles of a Pareto law of shape 1.5, in money.
const HEAVY = Array.from({ length: 400 }, (_, i) => Math.round(250_000 * ((i + 0.5) / 400) ** (-1 / 1.5)));

const FILES = {
  "small.csv": "Paid\n2\n8\n4\n1\n",
  "heavy.csv": `Loss\n${HEAVY.join("\n")}\n`,
  "two.csv": "Paid;Loss \u001b[2J\n1,5;-3\n2,5;4\n7;9\n3,25;11\n",
  "open.csv": "Date,Paid,Incurred\n01/02/2020,5.5,7.5\n03/04/2021,6,9\n",
  "same.csv": "Paid\n5\n5\n5\n5\n",
};

let folder: string;
beforeEach(() => {
  folder = folderWith(FILES);
});
const fit = (...args: string[]) =>
  spawnSync(process.execPath, [CLI, "fit", ...args], { cwd: folder, encoding: "utf8" });
const close = (value: number) => expect.closeTo(value, 6);

test("JSON has every family, the least AIC first and those without a fit last", () => {
  const { status, stdout } = fit("small.csv", "--format", "json");
  const { fits, ...rest } = JSON.parse(stdout);
  expect([status, rest]).toEqual([0, { format: 1, count: 4 }]);
  const aics = fits.map(({ aic }) => aic ?? Infinity);
  expect(aics).toHaveLength(16);
  expect(aics).toEqual(aics.toSorted((a, b) => a - b));

  const [rate, logLikelihood] = [4 / 15, 4 * Math.log(4 / 15) - 4];
  const tails = [1, 2, 4, 8].map((x) => Math.exp(-rate * x));
  const terms = tails.map((tail, i) => ((2 * i + 1) * Math.log((1 - tail) * tails[3 - i])) / 4);
  expect(fits.find(({ family }) => family === "exponential")).toEqual({
    family: "exponential",
    parameters: { rate: close(rate) },
    standardErrors: { rate: close(rate / 2) },
    logLikelihood: close(logLikelihood),
    aic: close(2 - 2 * logLikelihood),
    bic: close(Math.log(4) - 2 * logLikelihood),
    ks: close(1 - tails[0]),
    ad: close(terms.reduce((sum, term) => sum - term, -4)),
    notes: [],
  });
  expect(fits.at(-1)).toMatchObject({
    family: "beta",
    parameters: null,
    notes: [expect.stringMatching(/under 1/)],
  });
});

test("--above leaves out, --limit censors, and --output chooses the format", () => {
  expect(fit("small.csv", "--above", "1.5", "--limit", "6", "-o", "out.json")).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/values of up to 8, over the limit of 6/),
  });
  const { count, fits } = JSON.parse(readFileSync(join(folder, "out.json"), "utf8"));
  expect(count).toBe(3);
  expect(fits.find(({ family }) => family === "exponential").parameters.rate).toBeCloseTo(2 / 7.5, 12);
});

test("the table fits in 100 columns, with the answers of each family under those of the data", () => {
  const { status, stdout } = fit("heavy.csv", "--above", "250000");
  const lines = stdout.split("\n");
  expect(status).toBe(0);
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(100);
  const answers = (name: string) =>
    lines
      .find((line) => line.startsWith(name))!
      .match(/\d+(,\d+)+/g)!
      .map((text) => Number(text.replaceAll(",", "")));
  const mean = HEAVY.reduce((sum, loss) => sum + loss) / 400;
  const shape = 400 / HEAVY.reduce((sum, loss) => sum + Math.log(loss / 250_000), 0);
  const rounded = (values: number[]) => values.map((value) => Number(value.toPrecision(4)));
  expect(answers("the data")).toEqual(rounded([mean, HEAVY[2]]));
  expect(answers("pareto1")).toEqual(
    rounded([(250_000 * shape) / (shape - 1), 250_000 * 200 ** (1 / shape)]),
  );
  expect(stdout).toMatch(/^beta +no fit +\[\d+\]$/m);
  expect(stdout).toMatch(
    new RegExp(`^ +250,000 +400 +${rounded([mean - 250_000])[0].toLocaleString("en")} `, "m"),
  );
});

test("a header cannot send commands to the terminal", () => {
  const { status, stdout } = fit("two.csv", "--column", "B", "--above", "0");
  expect(status).toBe(0);
  expect(stdout).toContain("Fitted to 3 values of at least 0, which leaves out 1.");
  expect(stdout).not.toContain("\u001b");
});

test.each([
  [["same.csv"], 1, /No family can be fitted.*no spread/],
  [["small.csv", "--limit", "9"], 0, /warning: .* no value that reaches the limit of 9/],
  [["heavy.csv"], 0, /warning: .* record losses only from 250000.* `--above 250000`/],
  [["absent.csv"], 2, /Cannot read absent.csv/],
  [["two.csv", "--column", "B"], 2, /-3 in row 2.*`--above 0`/],
  [["small.csv", "--sheet", "A"], 2, /Remove `--sheet`/],
  [["small.csv", "--above", "9"], 2, /the largest is 8. Lower `--above`/],
  [["small.csv", "--above", "1,5"], 2, /without separators/],
  [["small.csv", "--above", "2", "--limit", "2"], 2, /--limit must be over 2/],
  [["small.csv", "-o", "./small.csv"], 2, /would overwrite .*small.csv, which holds the claims/],
])("ruin fit %j exits with %d", (args, status, message) => {
  expect(fit(...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test("--format ruin gives a model that runs from where it is written, and replaces none", () => {
  mkdirSync(join(folder, "models"));
  const printed = fit("heavy.csv", "--format", "ruin").stdout;
  expect(printed).toContain("let threshold = 250000");
  expect(fit("heavy.csv", "--output", "models/heavy.ruin").status).toBe(0);
  const model = join(folder, "models", "heavy.ruin");
  expect(readFileSync(model, "utf8")).toBe(printed.replace('"heavy.csv"', '"../heavy.csv"'));
  const run = spawnSync(process.execPath, [CLI, "run", model], { encoding: "utf8" });
  expect(run).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("required_capital") });
  expect(fit("small.csv", "--output", model)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("overwrite"),
  });
});

test("--format ruin names the flags that settle what the file leaves open", () => {
  const { status, stderr } = fit("open.csv", "--format", "ruin");
  expect(status).toBe(2);
  expect(stderr).toMatch(/--column "Incurred" \(7.5; 9\)\n {2}--column "Paid"/);
  const chosen = ["open.csv", "--format", "ruin", "--column", "Paid"];
  expect(fit(...chosen).stderr).toContain('--order "dmy" (row 2 is 2020-02-01)');
  expect(fit(...chosen, "--order", "mdy").stdout).toContain("from 2020-01-02 to 2021-03-04");
});
