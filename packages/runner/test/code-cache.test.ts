import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterEach, beforeEach, expect, test } from "vitest";

// Each start is a process of its own, because V8 remembers within one what it has compiled.
const [{ text: START }] = buildSync({
  stdin: {
    contents: `
      const vm = require("node:vm");
      let cached;
      vm.Script = class extends vm.Script {
        constructor(...args) {
          super(...args);
          cached = this.cachedDataRejected === false;
        }
      };
      const { exports, keepCode } = require("./code-cache").loadBundle(process.argv[1]);
      console.log(exports.word(), cached ? "cached" : "compiled");
      keepCode();`,
    resolveDir: fileURLToPath(new URL("../src", import.meta.url)),
  },
  bundle: true,
  write: false,
  format: "iife",
  platform: "node",
}).outputFiles;

let folder;
const write = (word) => writeFileSync(join(folder, "bundle.cjs"), `exports.word = () => "${word}";`);
const cache = () =>
  join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".cache")),
  );
const start = (...flags) =>
  execFileSync(process.execPath, [...flags, "-e", START, join(folder, "bundle.cjs")], {
    encoding: "utf8",
  }).trim();

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "ruin-code-"));
  write("ψ one");
  expect(start()).toBe("ψ one compiled");
});
afterEach(() => rmSync(folder, { recursive: true }));

test("a changed bundle of the same length does not run the old code", () => {
  write("ψ two");
  expect([start(), start()]).toEqual(["ψ two compiled", "ψ two cached"]);
});

test.each([
  ["empty", (bytes) => bytes.subarray(0, 0)],
  ["damaged", (bytes) => bytes.fill(255, 100, 200)],
])("a cache that is %s is replaced", (_, spoil) => {
  writeFileSync(cache(), spoil(readFileSync(cache())));
  expect([start(), start()]).toEqual(["ψ one compiled", "ψ one cached"]);
});

test("a cache that V8 rejects is replaced", () => {
  expect([start("--no-opt"), start("--no-opt")]).toEqual(["ψ one compiled", "ψ one cached"]);
});

test("a cache that cannot be written is done without, and leaves no draft", () => {
  const path = cache();
  rmSync(path);
  mkdirSync(path);
  expect(start()).toBe("ψ one compiled");
  expect(readdirSync(folder)).toHaveLength(2);
});
