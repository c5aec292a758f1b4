import { symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compileFile } from "../src";
import { completionsAt } from "../src/editor/completion";
import { hoverAt } from "../src/editor/hover";
import { inlayHintsIn } from "../src/editor/inlay-hints";
import { BASE, expectFaults, folderWith, programOf, scenario } from "./support";

const compileIn = (folder, options = {}) => compileFile(join(folder, "main.ruin"), options);
const capitals = ({ scenarios }) => scenarios[0].points.map(({ problem }) => problem.model.capital);

it("a path starts from the file that names it, through imports, functions and sweeps", async () => {
  const folder = folderWith({
    "main.ruin": `import "lib/a.ruin" let file = "none.csv" ${scenario('sweep file in ["c.csv", theirs] capital = total(file)')}`,
    "lib/a.ruin": 'let theirs = "c.csv" let total(path) = sum(data(path))',
    "c.csv": "Loss\n1\n2",
    "lib/c.csv": "Loss\n10\n20",
  });
  expect(capitals(await compileIn(folder))).toEqual([3, 30]);
});

it("a column is a list like any other, and `data` may also name it", async () => {
  const folder = folderWith({
    "main.ruin": `let data = data("c.csv", decimal: ",") ${scenario("let x = 0 sweep x in data capital = x + count(data) + mean(data) + max(data) - min(data)")}`,
    "c.csv": "Loss\n1,000\n5,000",
  });
  expect(capitals(await compileIn(folder))).toEqual([10, 14]);
});

it("a long column is one array until its file changes, and its faults are told once", async () => {
  const folder = folderWith({
    "main.ruin": scenario('claims = empirical(data("c.csv")) sweep capital in 1..3 premium = rate(0)'),
    "c.csv": `Loss\n${"1.5\n".repeat(1_000_001)}`,
  });
  const column = ({ scenarios }) => scenarios[0].points[2].problem.model.claims.data;
  const first = await compileIn(folder);
  expect(first.diagnostics).toMatchObject([{ message: expect.stringContaining("also at 2 more points") }]);
  expect(column(first).length).toBe(1_000_001);
  expect(column(await compileIn(folder)) === column(first)).toBe(true);
  writeFileSync(join(folder, "c.csv"), "Loss\n2");
  expect(column(await compileIn(folder))).toEqual([2]);
});

it("a scenario lists each column that it uses once, and no other", async () => {
  const folder = folderWith({
    "main.ruin": `let unused = data("c.csv", column: "Fee") let file = "" ${scenario('sweep file in ["c.csv", "d.csv"] capital = sum(data(file, column: "loss")) + max(data("c.csv", column: "A"))')}`,
    "c.csv": "Loss,Fee\n1,7\n2.5,8",
    "d.csv": `Loss\n${"0.1\n".repeat(1000)}`,
  });
  expect((await compileIn(folder)).scenarios[0].data).toEqual([
    { file: "c.csv", column: "Loss", count: 2, sum: 3.5, largest: 2.5 },
    { file: "d.csv", column: "Loss", count: 1000, sum: 100, largest: 0.1 },
  ]);
});

it("a hint after `data` tells what was read, however long the column", async () => {
  const folder = folderWith({ "c.csv": `Loss\n${"1.25\n".repeat(300_001)}20000` });
  const text = `let losses = data("${join(folder, "c.csv")}")`;
  const end = { line: 0, character: text.length };
  expect(await inlayHintsIn(programOf(text), { start: { line: 0, character: 0 }, end })).toMatchObject([
    { position: end, label: "Loss: 300,002 values, sum 395,001.25, largest 20,000" },
  ]);
});

it("a totals row is a warning that can be silenced", async () => {
  const use = 'let losses = data(\n"c.csv")\n';
  const folder = folderWith({
    "main.ruin": use + scenario("capital = sum(losses)"),
    "c.csv": "Id,Loss\na,1\nb,2\nTotal,3",
  });
  const warned = await compileIn(folder);
  expect(warned.diagnostics).toMatchObject([{ code: "data-file", severity: "warning", line: 2 }]);
  expect(capitals(warned)).toEqual([3]);
  writeFileSync(
    join(folder, "main.ruin"),
    `// ruin-ignore data-file\n${use}${scenario("capital = sum(losses)")}`,
  );
  expect((await compileIn(folder)).diagnostics).toEqual([]);
});

it.each([
  ['data(«"DIR/no.csv"»)', "data-file", /does not exist/],
  ['data(«"DIR"»)', "data-file", /folder/],
  ['data("DIR/c.csv", column: «"Cost"»)', "data-file", /`Id` and `Loss`/],
  ['data(«"DIR/c.csv"»)', "data-file", /`open` in row 3/],
  ['data(«"DIR/huge.csv"»)', "limit", /100 MB/],
  ['data("DIR/c.csv", decimal: «";"»)', "parameter-range", /must be/],
  ['data("DIR/c.csv", sheet: «2024»)', "type", /text in quotes/],
  ['data("DIR/c.csv", «colum»: "Loss")', "argument", /Did you mean `column`/],
  ["«data»()", "argument", /needs the path/],
])("%s is at fault", (call, code, message) => {
  const folder = folderWith({ "c.csv": "Id,Loss\na,1\nb,open", "huge.csv": "" });
  truncateSync(join(folder, "huge.csv"), 100 * 2 ** 20 + 1);
  expectFaults(`let losses = ${call.replace("DIR", folder)}`, code, message);
});

describe("where the workspace is not trusted", () => {
  async function messages(text, isTrusted = false) {
    const home = folderWith({
      "work/main.ruin": text,
      "work/lib/a.ruin": BASE,
      "work/c.csv": "Loss\n1",
      "work-private/a.ruin": BASE,
      "work-private/c.csv": "Loss\n1",
    });
    const folder = join(home, "work");
    symlinkSync(join(home, "work-private"), join(folder, "link"), "junction");
    const { diagnostics } = await compileIn(folder, { confinedTo: isTrusted ? undefined : [folder] });
    return diagnostics.map(({ message }) => message);
  }

  it("files inside are read", async () => {
    expect(await messages('import "lib/a.ruin" let x = data("lib/../c.csv")')).toEqual([]);
    expect(await messages('let x = data("no.csv")')).toEqual([expect.stringContaining("does not exist")]);
  });

  it.each(["../work-private", "link"])("files in %s are not", async (place) => {
    const refusal = [expect.stringContaining("outside this workspace")];
    for (const text of [`import "${place}/a.ruin"`, `let x = data("${place}/c.csv")`]) {
      expect(await messages(text, true)).toEqual([]);
      expect(await messages(text)).toEqual(refusal);
    }
    expect(await messages(`let x = data("${place}/no.csv")`)).toEqual(refusal);
  });
});

it("completion and hover know `data` and its arguments", () => {
  const labels = (text) => completionsAt(programOf(text), text.length).map(({ label }) => label);
  expect(labels("let x = mean(")).toContain("data");
  expect(labels('let x = data("c.csv", sheet: "a", ')).toEqual(["column", "decimal"]);
  const program = programOf('let x = data("c.csv", decimal: ",")');
  expect(hoverAt(program, 9)?.contents).toMatchObject({ value: expect.stringContaining(".xlsx") });
  expect(hoverAt(program, 23)?.contents).toMatchObject({ value: expect.stringContaining("decimal mark") });
});
