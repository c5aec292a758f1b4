import type { Steps } from "../../answers/steps";

/** Runs several computations round by round together, so that a deadline leaves none of them unstarted. */
export function* sideBySide<Result>(computations: readonly Steps<Result>[]): Steps<Result[]> {
  const states = computations.map((computation) => computation.next());
  while (!states.every(({ done }) => done)) {
    const rounds = states.map((state) => (state.done ? { tasks: [], progress: 1 } : state.value));
    const progress = rounds.reduce((sum, round) => sum + (round.progress ?? NaN), 0) / rounds.length;
    const results = yield {
      tasks: rounds.flatMap(({ tasks }) => tasks),
      progress: Number.isNaN(progress) ? undefined : Math.min(1, progress),
    };
    let next = 0;
    rounds.forEach(({ tasks }, i) => {
      if (!states[i].done) states[i] = computations[i].next(results.slice(next, (next += tasks.length)));
    });
  }
  return states.map(({ value }) => value as Result);
}
