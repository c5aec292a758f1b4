import { expect, it } from "vitest";
import { ListBudget } from "../src/evaluation/lists/budget";
import { remembered } from "../src/evaluation/lists/remembered";
import { vectorOf } from "../src/evaluation/lists/vector";
import { programOf } from "./support";

const vector = (length) => vectorOf({ type: "boolean", elements: new Float32Array(length), sources: [] });

it("what was used longest ago is forgotten first", () => {
  const [owner, computed] = [vector(1), []];
  const eightyMegabytes = () => 80 * 2 ** 20;
  for (const key of "abacab") remembered(owner, key, () => computed.push(key), eightyMegabytes);
  expect(computed.join("")).toBe("abcb");
});

it("a list that goes into a model counts once, however many points share it", () => {
  const [budget, node, long] = [new ListBudget(), programOf("let x = 1").root.root.lets[0], vector(5e6)];
  for (let point = 0; point < 10; point++) budget.keep(long, node);
  budget.keep({ ...long }, node);
  expect(() => budget.keep({ ...long }, node)).toThrow(/more than 12,000,000 values/);
});
