// The tables and figure captions of Dimitrova, Kaishev and Zhao (2016).
import { describe, expect, test } from "vitest";
import { solve } from "../../src";
import { RECURRENCES } from "../../src/engines/appell";
import { expectCovers, exponential, model, pareto, SURVIVAL } from "../support/models";
import { survivalByConvolution } from "../support/oracles";

const survival = (riskModel, horizon, choices = {}, more = {}) =>
  solve({
    model: riskModel,
    horizon,
    quantity: SURVIVAL,
    method: { kind: "ignatov_kaishev", ...choices },
    ...more,
  });
const logarithmic = (p) => ({ kind: "logarithmic", p });
const example62 = (rate) => model(1, rate, 1, exponential(2));
const closedForm = (riskModel) =>
  solve({ model: riskModel, horizon: 1, quantity: SURVIVAL, method: { kind: "closed_form" } });

describe.each(["by_count", "by_crossing"])("the slowest case of Tables 1 and 2, %s", (formula) => {
  const masses = Array.from({ length: 23 }, (_, i) => (i === 0 ? 0 : 0.5 ** i / (i * Math.LN2)));
  const periods = Array.from({ length: 13 }, (_, i) => [i < 12 ? 0.8 : 0.4, 10 + i]);

  test.each(RECURRENCES)("%s", (recurrence) => {
    const answer = survival(model(10, 1.25, 1, logarithmic(0.5)), 10, { formula, recurrence });
    expectCovers(answer, survivalByConvolution(masses, periods), 1e-15);
    expect(answer.errorKind).toBe("exact");
    expect(answer.error).toBeLessThan(1e-10);
  });
});

test.each([
  [1.0, 0.599488, 0.599481, 8, 0.599478],
  [1.1, 0.605719, 0.605711, 8, 0.605705],
  [1.2, 0.611831, 0.611821, 8, 0.611811],
  [1.3, 0.617826, 0.617815, 9, 0.617823],
  [1.4, 0.623707, 0.623693, 9, 0.623702],
  [1.5, 0.629475, 0.629459, 9, 0.629468],
])("Table 3: c = %s", (rate, five, four, crossings, byCrossing) => {
  const partial = (choices) => survival(example62(rate), 1, choices);
  expect(partial({ terms: 5 })).toMatchObject({
    value: expect.closeTo(five, 6),
    error: null,
    errorKind: "none",
    converged: true,
  });
  expect(partial({ terms: 4 }).value).toBeCloseTo(four, 6);
  expect(partial({ formula: "by_crossing", terms: crossings }).value).toBeCloseTo(byCrossing, 6);
});

test.each([
  [6, 0, 1e-3, 5, 0.614843],
  [6, 1, 1e-3, 5, 0.614843],
  [6, 2, 1e-3, 4, 0.614832],
  [6, 3, 1e-3, 4, 0.614832],
  [7, 2, 1e-2, 3, 0.614573],
  [7, 2, 1e-4, 6, 0.614843],
  [7, 2, 1e-5, 7, 0.614843],
  [7, 2, 1e-6, 8, 0.614843],
])("Table %s: k* = %s, accuracy %s", (_, refine, accuracy, last, printed) => {
  const answer = survival(example62(1.25), 1, { refine }, { accuracy });
  expect(answer.notes).toEqual([`Kept the terms for 0 to ${last} claims.`]);
  expect(answer.value).toBeCloseTo(printed, 6);
  expectCovers(answer, closedForm(example62(1.25)).value);
});

test.each([
  ["2a", 5, 10, 0.9, 0.0507],
  ["2b", 5, 10, 0.5, 0.4602],
  ["3a", 15, 5, 0.9, 0.5744],
  ["3b", 15, 5, 0.5, 0.994],
])("Figure %s", (_, capital, horizon, p, printed) => {
  const riskModel = model(capital, 1, 1, logarithmic(p));
  const full = survival(riskModel, horizon);
  expect(full.value).toBeCloseTo(printed, 4);
  const truncated = survival(riskModel, horizon, {}, { accuracy: 1e-4 });
  expect(truncated.notes[0]).toMatch(/ to 15 claims/);
  expect(truncated.errorKind).toBe("bound");
  expectCovers(truncated, full.value);
});

// The paper could only simulate the next ones, apart from 5a. The digits are from a separate lattice computation.
test.each([
  [0.9, 0.616895295272],
  [0.5, 0.984504583004],
])("Figure 4, p = %s", (p, truth) => {
  const riskModel = model(15, 1, 1, logarithmic(p), { dependence: { kind: "clayton", theta: 1 } });
  expectCovers(survival(riskModel, 5, {}, { accuracy: 1e-9 }), truth, 1e-12);
});

const rotatedClayton = { dependence: { kind: "clayton", theta: 1, rotated: true } };

test("Figure 5a", () => {
  const answer = survival(model(10, 3, 1, pareto(2, 2), rotatedClayton), 1, {}, { accuracy: 1e-6 });
  expect(answer.value).toBeCloseTo(0.97206, 6);
  expect(answer.notes).toEqual(["Kept the terms for 0 to 9 claims."]);
  expectCovers(answer, 0.972060464812);
});

test.each([
  ["5b", 5, 1, 0.931404391866],
  ["6", 4, "t + 0.2 * min(floor(t), 5)", 0.924142274255],
])("Figure %s", (_, capital, premium, truth) => {
  const answer = survival(
    model(capital, premium, 1, pareto(4, 2), rotatedClayton),
    5,
    {},
    { accuracy: 1e-4 },
  );
  expect(answer.notes).toEqual(["Kept the terms for 0 to 15 claims."]);
  expectCovers(answer, truth);
});
