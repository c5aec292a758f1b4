import {
  compileFile,
  scenarioAtLine,
  listScenarios,
  readText,
  type Compilation,
  type NumericLet,
} from "@ruin/language";
import { sourceText, tunedValue } from "../slider-scale";
import type { ModelFacts, RunRequest } from "./protocol";

interface Written {
  readonly compilation: Compilation;
  readonly scenario?: string;
}

/**
 * Compiles a model with its sliders' values put into its text. So a slider gives just what writing it back will,
 * also where two models define the same name.
 */
export class TunedCompiler {
  private last?: { readonly key: string; readonly written: Written };

  async compile(request: RunRequest): Promise<{ compilation: Compilation; facts: ModelFacts }> {
    const { file, confinedTo, revision, tuning = {} } = request;
    const key = `${revision} ${file}`;
    if (revision === undefined || this.last?.key !== key)
      this.last = { key, written: await asWritten(request) };
    const { compilation: written, scenario } = this.last.written;
    const tuned = new Map(written.sources.map((source) => [source.file, source.text]));
    const lets = written.scenarios.find(({ name }) => name === scenario)?.lets;

    const moved = (lets ?? []).filter((numeric) => tunedValue(numeric, tuning) !== undefined);
    for (const numeric of moved.toSorted((a, b) => b.start - a.start)) {
      const value = tunedValue(numeric, tuning) ?? numeric.value;
      tuned.set(numeric.file, withValue(tuned.get(numeric.file) ?? "", numeric, value));
    }
    const compilation =
      moved.length > 0
        ? await compileFile(file, { texts: tuned, confinedTo, scenarios: only(scenario) })
        : written;
    const inputs = [...new Set([...written.inputs, ...compilation.inputs])];
    const { scenarioNames: scenarios, namedFiles } = written;
    return { compilation, facts: { scenario, scenarios, lets, inputs, namedFiles } };
  }
}

/** Compiles only the scenario to be run, so that the faults of the others neither stop it nor show with it. */
async function asWritten(request: RunRequest): Promise<Written> {
  const { file, texts, confinedTo } = request;
  const stored = texts.get(file) ?? readText(file);
  const text = typeof stored === "string" ? stored : "";
  const names = listScenarios(text).map(({ name }) => name);
  const scenario = followRename(request, names) ?? scenarioAtLine(text, request.cursorLine);
  return { scenario, compilation: await compileFile(file, { texts, confinedTo, scenarios: only(scenario) }) };
}

function only(scenario: string | undefined): string[] {
  return scenario === undefined ? [] : [scenario];
}

function withValue(text: string, numeric: NumericLet, value: number): string {
  return text.slice(0, numeric.start) + sourceText(numeric, value) + text.slice(numeric.end);
}

/** A scenario whose name is being edited is the new one in its place. */
function followRename({ scenario, formerScenarios = [] }: RunRequest, names: string[]): string | undefined {
  if (scenario === undefined || names.includes(scenario) || names.length !== formerScenarios.length) {
    return scenario;
  }
  const successor = names[formerScenarios.indexOf(scenario)] as string | undefined;
  return successor === undefined || formerScenarios.includes(successor) ? scenario : successor;
}
