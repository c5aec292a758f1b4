// Takes every feature to every consumer, which must refuse it or agree with the audit's own simulation.
import { checkProblem, runTask, solve, surplusPathsTask } from "@ruin/solver";
import { describe, expect, test } from "vitest";
import { NOT_SMOOTH } from "../packages/solver/src/engines/transform";
import { METHODS } from "../packages/solver/src/methods";
import { QUANTITIES } from "../packages/solver/src/quantities";
import {
  DISAGREEMENT,
  distanceFromPaths,
  OF_TREATIES,
  pathsOf,
  QUANTITIES as OF_ANY_MODEL,
  totalsAt,
} from "./audit/against-paths";
import { isIndependent } from "./audit/lines";
import { plainPaths, premiumOf } from "./audit/plain-paths";
import { HORIZON, SPECIMENS } from "./feature-specimens";

const SIMULATED = [...OF_ANY_MODEL, ...totalsAt({ amount: 3, line: "Seldom" }), ...OF_TREATIES];
const [OF_RUIN] = SIMULATED;
const ROUGHLY = { accuracy: 2e-3, relativeAccuracy: 0.03 };
/** Long enough for ruin to have come, if it ever will, under a wide loading and independent claims. */
const LONG = 100;

/** One formula for a single total, and one for ruin at any time. Neither may claim an error. */
const ARGUMENTS = { approximation: [{ formula: "normal" }, { formula: "de_vylder" }] };
const SPECS = METHODS.flatMap(({ name, isForTail }) =>
  (ARGUMENTS[name] ?? [{}]).map((given) => ({ name, isForTail, method: { kind: name, ...given } })),
);

const shareOf = (paths, holds) => paths.filter(holds).length / paths.length;
const isRuined = ({ time }) => time !== undefined;

/** Whether the checks refuse the question. They may do so only in the words for what does not apply. */
function isRefused(problem, quantity) {
  const errors = checkProblem(problem, [quantity]).filter(({ severity }) => severity === "error");
  const isOfTotal = ({ message }) => /(total claims|sum) up to the horizon|this model has none/.test(message);
  for (const error of errors.filter((one) => !isOfTotal(one)))
    expect(["method-not-applicable", "no-adjustment-coefficient"]).toContain(error.code);
  return errors.length > 0;
}

/** How each quantity that the audit does not simulate is held against paths. */
const OTHER_QUANTITIES = {
  survival: ({ value, ...rest }, problem, paths) =>
    distanceFromPaths(OF_RUIN, problem, { ...rest, value: 1 - value }, paths),
  // The bound is tight for these light tails: ruin over all time is a fair share of it.
  lundberg_bound({ value }, problem) {
    const ruin = shareOf(pathsOf({ ...problem, horizon: LONG }, 1), isRuined);
    return ruin <= value && ruin > value / 10 ? 0 : Infinity;
  },
  adjustment_coefficient({ value }, problem) {
    const factor = problem.model.arrivals?.kind === "after_claim" ? 2 : 1;
    return OTHER_QUANTITIES.lundberg_bound(
      { value: factor * Math.exp(-value * problem.model.capital) },
      problem,
    );
  },
};

const CASES = SPECIMENS.flatMap(({ feature, problem }) =>
  (problem.horizon === HORIZON ? [HORIZON, Infinity] : [problem.horizon]).map((horizon) => ({
    feature,
    horizon,
    problem: { ...problem, horizon },
  })),
);

describe.each(CASES)("$feature, up to $horizon", ({ problem }) => {
  const isEndless = problem.horizon === Infinity;
  // Dependent claims can come near break-even, where ruin takes any time. Paths then give only a lower bound.
  const settles = !isEndless || isIndependent(problem.model);
  const simulated = isEndless && settles ? { ...problem, horizon: LONG } : problem;
  let known;
  const paths = () => (known ??= pathsOf(simulated, 1));

  test("each method refuses it, or agrees", () => {
    const answered = SPECS.filter(({ method }) => !isRefused({ ...problem, method }, OF_RUIN.quantity));
    for (const { name, isForTail, method } of answered) {
      const answer = solve({ ...problem, ...ROUGHLY, method, quantity: OF_RUIN.quantity });
      if (method.formula) {
        expect([answer.error, answer.errorKind], method.formula).toEqual([null, "none"]);
        continue;
      }
      // A formula for large capitals claims no error.
      if (isForTail && answer.errorKind === "none") continue;
      // Only by trying does the transform find that an answer is too rough for it.
      if (answer.value === null && answer.notes.includes(NOT_SMOOTH)) continue;
      expect(distanceFromPaths(OF_RUIN, simulated, answer, paths()), name).toBeLessThan(DISAGREEMENT);
    }
    if (!isEndless) expect(answered.map(({ name }) => name)).toContain("simulation");
  });

  test.runIf(settles)("each quantity refuses it, or agrees", () => {
    for (const { name } of QUANTITIES) {
      const entry = SIMULATED.find(({ quantity }) => quantity.kind === name);
      expect(entry ?? OTHER_QUANTITIES[name], `a way to simulate ${name}`).toBeDefined();
      const quantity = entry?.quantity ?? { kind: name };
      // The loading that meets the target is narrow, so that ruin can come late.
      if (isRefused(problem, quantity) || (isEndless && name === "required_loading")) continue;
      const answer = solve({ ...problem, ...ROUGHLY, quantity });
      expect(answer.value, `${name}: ${answer.notes}`).not.toBeNull();
      const distance = entry
        ? distanceFromPaths(entry, simulated, answer, paths())
        : OTHER_QUANTITIES[name](answer, simulated, paths());
      // A mean over too few ruined paths has no distance.
      expect(distance ?? 0, name).toBeLessThan(DISAGREEMENT);
    }
  });

  test.runIf(isEndless && !isRefused(problem, OF_RUIN.quantity))("each check says nothing, or agrees", () => {
    const unpaid = {
      ...problem,
      model: { ...problem.model, premium: { kind: "rate", c: 0 } },
      horizon: 4 * LONG,
    };
    const far = plainPaths(unpaid, { claims: 0, fewest: 400, most: 400 });
    const outgo = far.reduce((sum, { total, reinstating }) => sum + total + reinstating, 0) / far.length;
    const meanRate = (outgo - premiumOf(unpaid)(4 * LONG)) / (4 * LONG);
    const warningsAt = (c) =>
      checkProblem({ ...problem, model: { ...problem.model, premium: { kind: "rate", c } } });
    const warnsOfLoss = (c) => warningsAt(c).some(({ code }) => code === "net-profit");
    expect([warnsOfLoss(0.8 * meanRate), warnsOfLoss(1.2 * meanRate)]).toEqual([true, false]);

    const floor = warningsAt(1.5 * meanRate).find(({ code }) => code === "ruin-floor");
    const losing = shareOf(far, ({ total }) => total > 1.5 * meanRate * 4 * LONG);
    expect(Math.abs(Number(floor?.message.match(/below (\S+)\. /)[1] ?? 0) - losing)).toBeLessThan(0.07);
  });

  test.runIf(!isEndless)("the chart of paths refuses it, or agrees", () => {
    const tasks = Array.from({ length: 200 }, (_, seed) => surplusPathsTask({ ...problem, seed }));
    if (!tasks[0]) return;
    const drawn = tasks.flatMap((task) => runTask(task).paths);
    const value = shareOf(drawn, ({ ruined }) => ruined);
    const answer = {
      value,
      error: 2 * Math.sqrt((value * (1 - value)) / drawn.length),
      errorKind: "estimate",
    };
    expect(distanceFromPaths(OF_RUIN, problem, answer, paths())).toBeLessThan(DISAGREEMENT);
  });
});
