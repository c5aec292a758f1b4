import { spawnSync } from "node:child_process";
import { linkSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inputAt } from "@ruin/runner/same-file";
import { describe, expect, test } from "vitest";
import { compileFile } from "../packages/language/src";
import { BASE, folderWith } from "../packages/language/test/support";

const CLI = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));
const CLAIMS = "amount\n1\n2\n3\n";

const ruin = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [CLI, ...args], { cwd, encoding: "utf8" });

describe("no output replaces an input", () => {
  const project = () =>
    folderWith({
      "m.ruin": `import "lib/base.txt"
        let file = "named.csv"
        scenario A for Base { horizon = 1 claims = empirical(data: losses) }
        scenario "out.csv" for Base { horizon = 1 sweep file in ["swept.csv"] claims = empirical(data: data(file)) }
        scenario Damaged for Base { claims = empirical(data: data("lib\\\\damaged.csv") }`,
      "lib/base.txt": `let losses = data("claims.csv")\n${BASE}`,
      "lib/claims.csv": CLAIMS,
      "swept.csv": CLAIMS,
    });

  test("whatever names it, read or not", async () => {
    const folder = project();
    const overrides = new Map([["losses", `data(${JSON.stringify(join(folder, "set.csv"))})`]]);
    const { namedFiles } = await compileFile(join(folder, "m.ruin"), { overrides, scenarios: ["A"] });
    const names = "m.ruin lib/base.txt lib/claims.csv named.csv swept.csv lib/damaged.csv set.csv".split(" ");
    expect(namedFiles.toSorted()).toEqual(names.map((name) => join(folder, name)).sort());
  });

  test.skipIf(process.platform === "win32")("by any link or spelling", () => {
    const folder = project();
    const inputs = [join(folder, "lib/claims.csv"), join(folder, "lib/absent.csv")];
    symlinkSync(inputs[0], join(folder, "soft.csv"));
    linkSync(inputs[0], join(folder, "hard.csv"));
    symlinkSync(join(folder, "lib"), join(folder, "linked"));
    for (const path of ["soft.csv", "hard.csv", "linked/claims.csv", "lib/../lib/.//claims.csv"])
      expect(inputAt(`${folder}/${path}`, inputs), path).toBe(inputs[0]);
    expect(inputAt(inputs[0], [join(folder, "soft.csv")])).toBe(join(folder, "soft.csv"));
    expect(inputAt(join(folder, "linked/absent.csv"), inputs)).toBe(inputs[1]);
    for (const path of ["swept.csv", "claims.csv"])
      expect(inputAt(join(folder, path), inputs)).toBeUndefined();
  });

  test.each([
    ["lib/claims.csv", "run m.ruin -s A --set losses=[1,2] -o"],
    ["swept.csv", "run m.ruin -s A -o"],
    ["lib/base.txt", "run m.ruin -s A -o"],
    ["swept.csv", "format"],
  ])("%s survives `ruin %s`", (input, call) => {
    const folder = project();
    const before = readFileSync(join(folder, input), "utf8");
    const { status, stderr } = ruin(folder, ...call.split(" "), input);
    expect([status, readFileSync(join(folder, input), "utf8")]).toEqual([2, before]);
    expect(stderr).toContain(call === "format" ? "[syntax]" : "would overwrite");
  });
});

describe("folders and patterns", () => {
  const untidy = "let  a = 1\n";
  const tree = () =>
    folderWith({
      "b.ruin": untidy,
      "a.ruin": untidy,
      "notes.txt": untidy,
      "old (2) [x]/c.RUIN": untidy,
      "old (2) [x]/deep/d[1].ruin": untidy,
      ".hidden/e.ruin": untidy,
      "node_modules/f/g.ruin": untidy,
    });
  const [c, d] = [join("old (2) [x]", "c.RUIN"), join("old (2) [x]", "deep", "d[1].ruin")];

  test.each([
    [["."], ["a.ruin", "b.ruin", c, d]],
    [
      ["b.ruin", "*.*"],
      ["b.ruin", "a.ruin"],
    ],
    [
      ["old (2) [x]\\*", d],
      [c, d],
    ],
    [
      ["**/d*.ruin", ".hidden"],
      [d, join(".hidden", "e.ruin")],
    ],
  ])("%j", (args, files) => {
    expect(ruin(tree(), "format", "--check", ...args).stdout).toBe(files.join("\n") + "\n");
  });

  test("a folder runs with --set, though its libraries do not know the name", () => {
    const folder = folderWith({
      "base.ruin": BASE,
      "m.ruin": 'import "base.ruin" let u = 1 scenario S for Base { horizon = infinity capital = u }',
    });
    const { scenarios } = JSON.parse(ruin(folder, "run", folder, "--set", "u=0", "-f", "json").stdout);
    expect(scenarios).toMatchObject([
      { file: join(folder, "m.ruin"), rows: [{ value: expect.closeTo(0.5, 10) }] },
    ]);
  });
});
