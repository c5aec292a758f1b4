// `optimise`: turns a plan whose points each hold a search into one whose points lie at their optima.
// search.ts asks the questions, probes.ts chooses them, landscape.ts weighs the answers, and verdict.ts words the result.
// All the searches of a scenario take each round together, so they share work and the time limit as sweep points do.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { PlannedPoint, PlannedSearch, ScenarioPlan } from "@ruin/language";
import type { Question } from "@ruin/solver";
import { answerQuestions, CANCELLED, outOfTime, type AnswerOptions } from "../answer-questions";
import type { Trial } from "./landscape";
import type { Probe } from "./probes";
import { Search } from "./search";
import { verdictOn, type Verdict } from "./verdict";

/** A jump takes 31 halvings, each of which may wait a few rounds for smaller errors. */
const MOST_ROUNDS = 200;
/** Evaluating and checking points holds this thread, which must hear a cancellation. */
const MILLISECONDS_AT_ONCE = 20;
/** For the progress bar: the first round is about half of the work, and each later one this much of the rest. */
const ROUND_SHARE = 0.15;

export interface SettledPoint extends PlannedPoint {
  /** That of the first quantity, unless no optimum was found. */
  readonly verdict?: Verdict;
  /** In the order of x. */
  readonly tried?: readonly Trial[];
  /** The work of the whole search, summed over the threads. */
  readonly seconds?: number;
}

export interface SettledPlan extends ScenarioPlan {
  readonly points: readonly SettledPoint[];
}

type Options = Omit<AnswerOptions, "onAnswer"> & { readonly deadline: number };

export async function settle(plan: ScenarioPlan, options: Options): Promise<SettledPlan> {
  const searches = new Map(
    plan.points.flatMap((point) => (point.search ? [[point, new Search(point, point.search)] as const] : [])),
  );
  const stops = await runSearches([...searches.values()], options);
  const points = plan.points.map(({ search: planned, ...point }, place) => {
    const search = searches.get(plan.points[place]);
    return search && planned ? settled(point, planned, search, stops.get(search)) : point;
  });
  return { ...plan, points };
}

/** Gives the reason for each search that was cut short. */
async function runSearches(searches: readonly Search[], options: Options): Promise<Map<Search, string>> {
  const { signal, deadline, timeLimit, onProgress } = options;
  const whyStopped = (): string | undefined =>
    signal?.aborted ? CANCELLED : Date.now() >= deadline ? outOfTime(timeLimit) : undefined;
  const piloted = searches.flatMap((search) => {
    const question = search.pilot();
    return question ? [{ search, question }] : [];
  });
  await answerQuestions(
    piloted.map(({ question }) => question),
    {
      ...options,
      onProgress: undefined,
      onAnswer: (place, answer) => piloted[place].search.hearPilot(answer),
    },
  );

  let [open, done] = [searches, 0];
  for (let round = 0; round < MOST_ROUNDS && !whyStopped(); round++) {
    const rounds = open.map((search) => ({ search, probes: search.probes() }));
    open = rounds.filter(({ probes }) => probes.length > 0).map(({ search }) => search);
    if (open.length === 0) break;
    const asked: { search: Search; probe: Probe; question: Question }[] = [];
    let rested = performance.now();
    for (const { search, probe } of rounds.flatMap(({ search, probes }) =>
      probes.map((probe) => ({ search, probe })),
    )) {
      const question = search.questionAt(probe);
      if (typeof question === "string") search.refuse(probe, question);
      else asked.push({ search, probe, question });
      if (performance.now() - rested < MILLISECONDS_AT_ONCE) continue;
      await nextTurn();
      if (whyStopped()) break;
      rested = performance.now();
    }
    const [before, share] = [done, (1 - done) * (round === 0 ? 0.5 : ROUND_SHARE)];
    const answers = await answerQuestions(
      asked.map(({ question }) => question),
      {
        ...options,
        onProgress: (part) => onProgress?.(before + part * share),
        onAnswer: (place, _, seconds) => (asked[place].search.seconds += seconds),
      },
    );
    const isLate = whyStopped() !== undefined;
    // In the order asked, not that in which the threads finish.
    asked.forEach(({ search, probe }, place) => search.hear(probe, answers[place], isLate));
    done += share;
  }
  const stop = whyStopped() ?? `The search did not settle in ${MOST_ROUNDS} rounds.`;
  return new Map(open.map((search) => [search, stop]));
}

function settled(start: PlannedPoint, planned: PlannedSearch, search: Search, stop?: string): SettledPoint {
  const { landscape } = search;
  const { best, trials: tried } = landscape;
  const point = best && stop !== CANCELLED ? planned.at(best.trial.x) : undefined;
  if (best && typeof point === "object") {
    const verdict = verdictOn(landscape, best, planned.name, point.warnings ?? [], stop);
    return { ...point, tried, verdict, seconds: search.seconds };
  }

  const { [planned.name]: x, ...others } = start.point;
  const cause = tried.find((trial) => trial.x === x)?.answer.notes[0] ?? "";
  const reason =
    stop ??
    `No ${planned.name} that was tried from ${planned.from} to ${planned.to} has an answer. At ${x}: ${cause}`;
  return { ...start, point: others, refusals: start.quantities.map(() => reason) };
}
