import { runTask, solveSteps } from "@ruin/solver";
import { afterEach, expect, test, vi } from "vitest";
import { exponential, model } from "../support/specs";
import { exponentialStopLoss, layer, share } from "./programme-specs";

afterEach(() => vi.useRealTimers());

/** The clock stands still, but a round of tasks that `isSlow` takes until its deadline, before or after it has its result. */
function meanCeded(reinsurance, isSlow, hasResult) {
  vi.useFakeTimers({ toFake: ["Date"], now: 0 });
  const question = {
    model: model(5, 40, 4, exponential(1), { reinsurance }),
    horizon: 1,
    quantity: { kind: "mean_ceded" },
  };
  const steps = solveSteps([question], 60_000);
  let step = steps.next();
  while (!step.done) {
    const { tasks } = step.value;
    const slow = tasks.find(isSlow)?.input;
    const wait = () => slow && vi.setSystemTime(Math.max(Date.now(), (slow.problem ?? slow).deadline + 1));
    if (!hasResult) wait();
    const results = tasks.map(runTask);
    wait();
    step = steps.next(results);
  }
  return step.value[0];
}

test("paths stand in for recoveries that are not computed in time", () => {
  const isComputing = ({ method }) => method.startsWith("periods");
  // No claim reaches the limit, but it rules out the closed form.
  const reinsurance = layer(0, 40, { aggregate_deductible: 5, cost: 1 });
  const { value, error, method } = meanCeded(reinsurance, isComputing, false);
  expect(method).toBe("simulation");
  expect(Math.abs(value - exponentialStopLoss(4, 5))).toBeLessThan(error);
  expect(error).toBeLessThan(0.02 * value);
});

test("paths that use up their time leave the computed recoveries a value", () => {
  // The first layer takes what a year has above 5, and the last takes all that is left.
  const reinsurance = [
    layer(0, undefined, { aggregate_deductible: 5, cost: 1 }),
    share(1, { cost: 0 }),
    layer(0, undefined, { cost: 1 }),
  ];
  const { value, error } = meanCeded(reinsurance, ({ method }) => method === "mean_ceded", true);
  expect(Math.abs(value - 4)).toBeLessThan(error);
  expect(error).toBeLessThan(0.1);
});
