import { basename } from "node:path";
import { finish } from "@ruin/data";
import { analyse } from "./analysis";
import { FaultLog } from "./checks/fault-log";
import { isError, type Fault } from "./fault";
import type { Compilation, CompileOptions, SourceDiagnostic } from "./plan";
import { sourcePlace } from "./planner";
import { namedFiles } from "./program/named-files";
import { loadProgram, type Program } from "./program/program";
import { isSameUpToCase, SourceStore } from "./program/source-store";
import { namedScenarios } from "./syntax/outline";
import { quote } from "./wording";

/** Checks a file and evaluates its scenarios. Whatever is wrong with the input comes back as a diagnostic. */
export async function compileFile(path: string, options: CompileOptions = {}): Promise<Compilation> {
  const texts = [...(options.texts ?? [])];
  const store = new SourceStore((file) => texts.find(([open]) => isSameUpToCase(open, file))?.[1]);
  store.confinedTo = options.confinedTo;
  const root = store.load(path);
  if ("cause" in root) {
    const message = `${quote(basename(path))} ${root.cause}.`;
    return {
      diagnostics: [{ file: path, line: 1, column: 1, severity: "error", code: root.code, message }],
      scenarios: [],
      scenarioNames: [],
      namedFiles: [path],
      inputs: [path],
      sources: [],
    };
  }
  const program = loadProgram(root, store);
  const log = new FaultLog();
  const inputs = new Set([path, ...program.importedPaths]);
  const scenarioNames = namedScenarios(root.lexed.tokens).map(({ name }) => name);
  const chosen = scenarioNames.filter((name) => options.scenarios?.includes(name));
  const analysis = analyse(program, log, {
    chosen: chosen.length > 0 ? chosen : undefined,
    overrides: options.overrides,
    keepsPoints: true,
    onDataPath: (file) => inputs.add(file),
  });
  const scenarios = finish(analysis);
  const faults = log.faults();
  const named = namedFiles(program, options.overrides?.values() ?? []).filter((file) => store.allows(file));
  return {
    diagnostics: faults.map((fault) => toDiagnostic(fault, program)),
    scenarios: faults.some(isError) ? [] : scenarios,
    scenarioNames,
    namedFiles: [...new Set([...inputs, ...named])],
    inputs: [...inputs],
    sources: [...program.files.keys()].reverse().map(({ path: file, text }) => ({ file, text })),
  };
}

function toDiagnostic({ place, severity, code, message }: Fault, program: Program): SourceDiagnostic {
  const isOverride = place.source.path === "";
  if (!isOverride) return { ...sourcePlace(place), severity, code, message };
  const located = `In the override ${quote(place.source.text)}: ${message}`;
  return { file: program.root.path, line: 1, column: 1, severity, code, message: located };
}
