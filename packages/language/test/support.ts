import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { compileFile } from "../src";
import { analyse } from "../src/analysis";
import { FaultLog } from "../src/checks/fault-log";
import { quickFixes } from "../src/editor/fixes";
import { toDiagnostics } from "../src/editor/lsp-diagnostics";
import { loadProgram } from "../src/program/program";
import { SourceStore } from "../src/program/source-store";

export const MAIN = resolve("/models/main.ruin");

/** A sound model, for scenarios and other models to build on. */
export const BASE = `model Base {
  capital = 5  premium = rate(2)  arrivals = poisson(rate: 1)  claims = exponential(mean: 1)
}\n`;

export function scenario(body) {
  return `${BASE}scenario S for Base { horizon = 1\n${body}\n}`;
}

export function compile(text, overrides = {}) {
  return compileFile(MAIN, { texts: new Map([[MAIN, text]]), overrides: new Map(Object.entries(overrides)) });
}

export async function plan(text, overrides = {}) {
  const { diagnostics, scenarios } = await compile(text, overrides);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return scenarios[0];
}

export function programOf(text, others = {}) {
  const store = new SourceStore(
    (path) => Object.entries(others).find(([name]) => resolve("/models", name) === path)?.[1],
  );
  return loadProgram(store.parse(MAIN, text), store);
}

/** Asserts that the faults of a text are exactly at its «marked» ranges, each with a code and a message. */
export function expectFaults(marked, code, message = /./) {
  const text = marked.replace(/[«»]/g, "");
  const log = new FaultLog();
  Array.from(analyse(programOf(text), log, { keepsPoints: false }));
  const faults = log.faults();
  const remarked = faults.reduceRight(
    (result, { place: { start, end } }) =>
      `${result.slice(0, start)}«${result.slice(start, end)}»${result.slice(end)}`,
    text,
  );
  expect(remarked, faults.map((fault) => fault.message).join("\n")).toBe(marked);
  for (const fault of faults) expect(fault).toMatchObject({ code, message: expect.stringMatching(message) });
  return faults;
}

export function diagnose(text, others = {}) {
  const [program, log] = [programOf(text, others), new FaultLog()];
  Array.from(analyse(program, log, { keepsPoints: false }));
  return toDiagnostics(log.faults(), program);
}

/** The text after each fix of the diagnostics with a code. */
export function fixed(text, code, others = {}) {
  const diagnostics = diagnose(text, others).filter((each) => each.code === code);
  expect(diagnostics).not.toEqual([]);
  return quickFixes(programOf(text, others), "uri", diagnostics).map(({ edit }) =>
    TextDocument.applyEdits(TextDocument.create("uri", "ruin", 0, text), edit.changes.uri),
  );
}

export function expectFixes(text, code, expected, others = {}) {
  const results = fixed(text, code, others);
  expect(results).toEqual(expected.map((part) => expect.stringContaining(part)));
  for (const result of results) expect(diagnose(result, others), result).toEqual([]);
}

/** Writes files to a folder that lasts for the test. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "ruin-language-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
