import type { Accuracy } from "../../answers/accuracy";
import type { Answer } from "../../answers/answer";
import type { Steps } from "../../answers/steps";
import { LAST_RESORT, settledMethod, answerCells } from "../../methods";
import { DISAGREED, disputeIn } from "../../methods/cross-check";
import type { NetProblem } from "../../problem";
import { toRuinProblem } from "../../process/compile";
import type { Cell } from "../../process/ruin-problem";
import { kinkOf } from "./kinks";
import { grainOf, ladderOf } from "./scale";
import { accuracyAround, Search, type Goal } from "./search";

/** A probability of ruin to stay at or under. */
export interface Wanted {
  readonly horizon: number;
  readonly target: number;
}

/** The first round only finds the order of size, and a method without time for a second had better hand over. */
const FEWEST_ROUNDS = 2;

/** Ruin at each cell, in one batch of the problem's method. */
export function ruinAt(
  problem: NetProblem,
  cells: readonly Cell[],
  accuracy: Accuracy,
  deadline: number,
  solves: number = 1,
): Steps<Answer[]> {
  return answerCells({ ...toRuinProblem(problem, cells, deadline), accuracy, solves }, problem.method);
}

/** Multiples of a like answer. Small capitals cost the most, and these leave them out. */
const AROUND_PRECEDENT = [0.35, 0.5, 0.7, 1, 1.4, 2, 3];

function startingAround(amount: number, ladder: Goal["ladder"]): Pick<Goal, "ladder" | "descent"> {
  return {
    ladder: (rung) => (rung === 0 ? AROUND_PRECEDENT.map((times) => times * amount) : ladder(rung - 1)),
    descent: [0],
  };
}

/** The finished search for the least capital that meets each target. All of them share their passes. */
export function* searchCapitals(
  problem: NetProblem,
  wanted: readonly Wanted[],
  purpose: Pick<Goal, "noun" | "budget" | "isForMinimum">,
  deadline: number,
): Steps<Search[]> {
  const keyOf = ({ horizon, target }: Wanted): string => `${horizon} ${target}`;
  const distinct = new Map(wanted.map((one) => [keyOf(one), one]));
  const rarest = wanted.reduce((least, { target }) => Math.min(least, target), 1);
  const shapes = new Map(
    [...new Set(wanted.map(({ horizon }) => horizon))].map((horizon) => {
      const ladder = ladderOf({ ...problem, horizon }, rarest);
      const near = problem.precedent?.amount;
      const grain = grainOf({ ...problem, horizon }, ladder(0).at(-1) ?? 0);
      return [
        horizon,
        {
          ...(near ? startingAround(near, ladder) : { ladder }),
          grain,
          kink: !grain || grain.kind === "passes" ? kinkOf({ ...problem, horizon }, rarest, true) : undefined,
        },
      ];
    }),
  );
  const searches = new Map<string, { horizon: number; search: Search }>();
  for (const [key, { horizon, target }] of distinct) {
    const shape = shapes.get(horizon) as Pick<Goal, "ladder" | "descent" | "grain" | "kink">;
    const goal = { ...purpose, ...shape, target, origin: 0, leastSize: 0, isShared: true };
    searches.set(key, { horizon, search: new Search(goal, problem, deadline) });
  }

  let open = [...searches.values()];
  // The two meanings of ruin differ only at a jump, and so give the same least capital.
  let asked: NetProblem = { ...problem, ruinWhen: "negative" };
  for (;;) {
    const asking = open
      .map((one) => ({ ...one, probes: one.search.probes() }))
      .filter(({ probes }) => probes.length > 0);
    if (asking.length === 0) return wanted.map((one) => searches.get(keyOf(one))?.search as Search);
    const cells = new Map<string, Cell>();
    for (const { horizon, probes } of asking)
      for (const capital of probes) cells.set(`${horizon} ${capital}`, { capital, horizon, event: "ruin" });
    const accuracy = accuracyAround(asking.map(({ search }) => search.mark));
    const solves = asking.some(({ search }) => search.bracket.under) ? 1 : FEWEST_ROUNDS;
    const answers = yield* ruinAt(asked, [...cells.values()], accuracy, deadline, solves);
    if (asked.method?.isAutomatic && problem.horizon < Infinity && answers.some(disputeIn)) {
      // The earlier readings are no more to be believed than these.
      const again = yield* searchCapitals({ ...problem, method: LAST_RESORT }, wanted, purpose, deadline);
      for (const search of again)
        search.choices.set(LAST_RESORT.kind, `Chosen because ${asked.method.kind} ${DISAGREED}.`);
      return again;
    }
    // A capital of 0 may be easy for a method that the others are too much for.
    const telling = [...cells.values()].flatMap(({ capital }, index) =>
      capital > 0 ? [answers[index]] : [],
    );
    if (telling.length > 0) asked = { ...asked, method: settledMethod(asked.method, telling, rarest) };
    const found = new Map([...cells.keys()].map((key, index) => [key, answers[index]]));
    for (const { horizon, search, probes } of asking)
      search.take(probes.map((x) => ({ x, answer: found.get(`${horizon} ${x}`) as Answer })));
    open = asking;
  }
}
