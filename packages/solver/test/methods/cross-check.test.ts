import { expect, test } from "vitest";
import { runTask, solve, solveSteps } from "../../src";
import { exponential, expectCovers, model, RUIN, SURVIVAL } from "../support/models";

const book = model(3, 1.5, 1, { kind: "lognormal", mean: 1, sd: 1 });
const tied = model(3, 1.5, 1, exponential(1), { dependence: { kind: "clayton", theta: 1 } });

/** Solves with a fault planted in every computed probability. */
function withFault(question, distort) {
  const steps = solveSteps([question], Date.now() + 60_000);
  const run = (task) =>
    task.method === "lattice" || task.method === "pollaczek_khinchine"
      ? runTask(task).map((estimate) => ({ ...estimate, value: distort(estimate.value) }))
      : runTask(task);
  let step = steps.next();
  while (!step.done) step = steps.next(step.value.tasks.map(run));
  return step.value[0];
}

test.each([
  ["a ruin of 0", book, RUIN, () => 0],
  ["a survival of 1", book, SURVIVAL, () => 1],
  ["half the ruin", tied, RUIN, (value) => value / 2],
  ["twice the ruin", tied, RUIN, (value) => 2 * value],
])("auto does not believe %s, and turns to the next method", (_, riskModel, quantity, distort) => {
  const question = { model: riskModel, horizon: 10, quantity };
  const answer = withFault(question, distort);
  expect(answer.method).toBe("simulation");
  expect(answer.notes).toContain("Chosen because lattice disagreed with a simulation.");
  expectCovers(answer, solve(question).value, answer.error);
});

test("over all time, where no method follows, the row is not converged and says why", () => {
  const question = { model: tied, horizon: Infinity, quantity: RUIN };
  const answer = withFault(question, (value) => value / 10);
  expect(answer.converged).toBe(false);
  expect(answer.notes[0]).toMatch(/^A simulation disagrees: .* within 50 claims/);
  expect(Math.abs(answer.value - solve(question).value)).toBeLessThanOrEqual(answer.error);
});

test("a search notices a fault that comes only after it has settled on the lattice", () => {
  const question = { model: tied, horizon: 10, quantity: { kind: "value_at_risk", level: 0.9 } };
  const steps = solveSteps([question], Date.now() + 60_000);
  let passes = 0;
  const run = (task) =>
    task.method === "lattice" && passes++ > 0
      ? runTask(task).map((estimate) => ({ ...estimate, value: 0 }))
      : runTask(task);
  let step = steps.next();
  while (!step.done) step = steps.next(step.value.tasks.map(run));
  const [answer] = step.value;
  expect(answer.notes).toContain("Chosen because lattice disagreed with a simulation.");
  expectCovers(answer, solve(question).value, answer.error);
});

test("a method that is named is left to speak for itself", () => {
  const question = { model: book, horizon: 10, quantity: RUIN, method: { kind: "lattice" } };
  expect(withFault(question, () => 0)).toMatchObject({ value: 0, method: "lattice" });
});
