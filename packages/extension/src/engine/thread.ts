import { basename, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { parentPort } from "node:worker_threads";
import { testedScenarios, type Compilation } from "@ruin/language";
import {
  FORMATS,
  htmlReport,
  presentScenario,
  problemsView,
  runScenario,
  startingModel,
  WorkerPool,
  type ResultsView,
  type ScenarioResult,
} from "@ruin/runner";
import type {
  Answer,
  MessageFromEngine,
  MessageToEngine,
  Queries,
  Query,
  RunNews,
  RunRequest,
} from "./protocol";
import { TunedCompiler } from "./tuned-compiler";
import { verdictOn } from "./verdict";

/** A new worker takes about this long to start and warm up, so a cancelled task may use as much to finish. */
const GRACE_MILLISECONDS = 300;

interface FinishedRun {
  readonly view: ResultsView;
  readonly result: ScenarioResult;
  readonly sources: Compilation["sources"];
}

const compiler = new TunedCompiler();
let workers: { readonly pool: WorkerPool; readonly threads?: number } | undefined;
let current = new AbortController();

const QUERIES: { [Name in keyof Queries]: (input: Query<Name>) => Answer<Name> | Promise<Answer<Name>> } = {
  facts: async (request) => (await new TunedCompiler().compile(request)).facts,
  tests: ({ file, text }) => testedScenarios(file, text),
  startingModel,
  export({ record, format, version }) {
    const { view, result, sources } = deserialize(record) as FinishedRun;
    if (format === "html") return htmlReport({ views: [view], sources, version }, __dirname);
    return FORMATS[format]([{ ...result, file: basename(result.file) }]);
  },
};

const post = (message: MessageFromEngine): void => parentPort?.postMessage(message);

parentPort?.on("message", (message: MessageToEngine) => {
  if (message.type === "ask") return void answer(message.query, message.name, message.input);
  current.abort();
  if (message.type === "cancel") return;
  current = new AbortController();
  const tell = (news: RunNews): void => post({ run: message.run, ...news });
  // A rejection ends this thread, which the extension reports.
  void present(message.request, current.signal, tell).then((view) => tell({ view }));
});

async function answer(query: number, name: keyof Queries, input: unknown): Promise<void> {
  try {
    post({ query, answer: await QUERIES[name](input as never) });
  } catch (error) {
    post({ query, failure: (error as Error).message });
  }
}

function poolOf(threads?: number): WorkerPool {
  if (!workers || workers.threads !== threads) {
    workers?.pool.close();
    workers = { threads, pool: new WorkerPool(join(__dirname, "worker.cjs"), threads, GRACE_MILLISECONDS) };
  }
  void workers.pool.warmUp();
  return workers.pool;
}

async function present(
  request: RunRequest,
  signal: AbortSignal,
  tell: (news: RunNews) => void,
): Promise<ResultsView> {
  const pool = poolOf(request.threads);
  const { compilation, facts } = await compiler.compile(request);
  const { diagnostics, scenarios, sources } = compilation;
  tell({ facts });
  const fileName = basename(request.file);
  const refusal = (message: string): ResultsView => ({
    title: request.scenario ?? fileName,
    subtitle: `${fileName} · not run`,
    state: "failed",
    message,
    problems: problemsView(diagnostics),
  });

  if (diagnostics.some(({ severity }) => severity === "error")) {
    return refusal(
      `Nothing was run, because the model has errors${facts.lets ? " at the sliders' values" : ""}.`,
    );
  }
  if (scenarios.length === 0) {
    return refusal(
      'This file has no scenario. Add one, such as: scenario "One year" for MyModel { horizon = 1 }',
    );
  }
  const plan = scenarios.find(({ name }) => name === facts.scenario);
  if (!plan) return refusal(`This file has no scenario "${facts.scenario}".`);

  let result: ScenarioResult | undefined;
  const onResult = (found: ScenarioResult): void => {
    result = found;
    if (!signal.aborted) tell({ verdict: verdictOn(plan, found) });
  };
  if (request.rowsOnly) {
    onResult(await runScenario(plan, { pool, signal }));
    return { title: plan.name, subtitle: fileName, state: signal.aborted ? "cancelled" : "finished" };
  }
  const view = await presentScenario(plan, diagnostics, {
    pool,
    signal,
    findsRanges: request.findsRanges,
    onResult,
    onView: (view) => tell({ view }),
  });
  if (result && !signal.aborted) tell({ record: serialize({ view, result, sources } satisfies FinishedRun) });
  return view;
}
