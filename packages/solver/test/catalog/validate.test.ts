import fc from "fast-check";
import { expect, it } from "vitest";
import type { Parameter, Spec } from "../../src/catalog/entry";
import { CATALOG } from "../../src/validation/catalog";
import { checkSpec, checkValue } from "../../src/validation/values";

const unit = { kind: "exponential", mean: 1 };
const chain = (rates: number[][]) => ({ kind: "phase_type", initial: [1, 0], rates });
const cut = (distribution: object, limits: object) => ({ kind: "truncated", distribution, ...limits });

it.each<[unknown, string, string, string]>([
  [null, "type", "", "is `null`"],
  [{ kind: "gama" }, "type", "", "Did you mean `gamma`?"],
  [{ kind: "exponential" }, "argument", "", "needs `mean` or `rate`"],
  [{ ...unit, rate: 1 }, "argument", "rate", "cannot take `mean` and `rate` together"],
  [{ kind: "lognormal", mean: 1 }, "argument", "", "needs `sd` to go with `mean`"],
  [
    { kind: "lognormal", mean: 1, sdlog: 1 },
    "argument",
    "sdlog",
    "`meanlog` and `sdlog`, or `mean` and `sd`",
  ],
  [{ kind: "pareto", shape: 2 }, "argument", "", "needs `scale`"],
  [{ kind: "pareto", shape: 2, scal: 1 }, "argument", "scal", "Did you mean `scale`?"],
  [{ ...unit, mean: "1" }, "type", "mean", 'is the text "1", but it must be a number'],
  [
    { ...unit, mean: -2 },
    "parameter-range",
    "mean",
    "The `mean` of `exponential` is -2, but it must be above 0.",
  ],
  [{ ...unit, mean: NaN }, "parameter-range", "mean", "not a number"],
  [{ ...unit, mean: Infinity }, "parameter-range", "mean", "must be finite"],
  [
    { kind: "erlang", shape: 2.0000001, rate: 1 },
    "parameter-range",
    "shape",
    "2.0000001, but it must be a whole",
  ],
  [
    { kind: "geometric", p: 1 + 1e-9 },
    "parameter-range",
    "p",
    "1.000000001, but it must be above 0 and at most 1",
  ],
  [{ kind: "uniform", min: 2, max: 2 }, "parameter-range", "max", "use `constant`"],
  [
    { kind: "discrete", values: [1, -2], probabilities: [0.5, 0.5] },
    "parameter-range",
    "values.1",
    "Item 2 of",
  ],
  [
    { kind: "discrete", values: [1, 2], probabilities: [0.5, 0.4] },
    "parameter-range",
    "probabilities",
    "up to 0.9,",
  ],
  [{ kind: "discrete", values: [1, 2], probabilities: [1] }, "argument", "probabilities", "equally long"],
  [{ kind: "mixture", weights: [1], parts: [] }, "argument", "parts", "empty list"],
  [
    { kind: "mixture", weights: [1], parts: [{ ...unit, mean: 0 }] },
    "parameter-range",
    "parts.0.mean",
    "is 0",
  ],
  [
    cut({ kind: "poisson", rate: 1 }, { above: 1 }),
    "type",
    "distribution",
    "`poisson` is a process of arrivals",
  ],
  [cut(unit, {}), "argument", "", "needs `above:`"],
  [cut(unit, { above: 3, below: 2 }), "parameter-range", "below", "is 2, which is under `above` at 3"],
  [cut(unit, { above: 1e4 }), "parameter-range", "above", "at least 10000"],
  [
    cut({ kind: "geometric", p: 0.5 }, { above: 1.2, below: 1.8 }),
    "parameter-range",
    "above",
    "No claims are left",
  ],
  [cut({ kind: "pareto1", shape: 2, min: 5 }, { below: 5 }), "parameter-range", "below", "at most 5"],
  [chain([[-1, 1], [-1]]), "argument", "rates.1", "has length 1"],
  [
    chain([
      [-1, 1],
      [0, 2],
    ]),
    "parameter-range",
    "rates.1.1",
    "must be negative",
  ],
  [
    chain([
      [-1, 2],
      [0, -1],
    ]),
    "parameter-range",
    "rates.0",
    "adds up to 1",
  ],
  [
    chain([
      [-1, 1],
      [1, -1],
    ]),
    "parameter-range",
    "rates.0",
    "never ends",
  ],
])("finds the one fault in %j", (spec, code, path, words) => {
  const findings = checkSpec(spec as Spec).map((finding) => ({ ...finding, path: finding.path.join(".") }));
  expect(findings).toEqual([{ code, path, severity: "error", message: expect.stringContaining(words) }]);
});

it.each<object>([
  { ...unit, rate: undefined },
  { kind: "discrete", values: [1, 2, 3], probabilities: [0.7, 0.2, 0.1] },
  cut({ kind: "constant", x: 2 }, { above: 2, below: 2 }),
  cut(unit, { below: Infinity }),
  {
    kind: "phase_type",
    initial: [1, 0, 0],
    rates: [
      [-0.3, 0.1, 0.2],
      [0, -1, 0],
      [0, 0, -1],
    ],
  },
])("accepts %j", (spec) => expect(checkSpec(spec as Spec)).toEqual([]));

it("checks one setting", () => {
  const theta: Parameter = {
    name: "theta",
    type: "number",
    range: { atLeast: 0 },
    whyNotLower: "Why.",
    doc: "",
  };
  const word: Parameter = { name: "word", type: { oneOf: ["this", "that"] }, optional: true, doc: "" };
  const messages = (parameter: Parameter, value: unknown) =>
    checkValue(parameter, value).map((f) => f.message);
  expect(messages(theta, -1)).toEqual(["`theta` is -1, but it must be at least 0. Why."]);
  expect(messages(theta, undefined)).toEqual(["`theta` is missing, but it must be a number."]);
  expect(messages({ ...theta, range: { atLeast: 0, infinite: true } }, Infinity)).toEqual([]);
  expect(messages(word, undefined)).toEqual([]);
  expect(messages(word, 3)).toEqual(["`word` is 3, but it must be `this` or `that`."]);
});

it("stops at a value that holds itself, explodes in size or would take too long to evaluate", () => {
  const loop = { kind: "mixture", weights: [0.5, 0.5], parts: [] as object[] };
  loop.parts.push(loop, loop);
  let doubled: Spec = unit;
  for (let i = 0; i < 60; i++) doubled = { ...loop, parts: [doubled, doubled] } as Spec;
  let nested: Spec = unit;
  for (let i = 0; i < 40; i++) nested = cut(nested, { above: i, below: 100 - i });
  for (const spec of [loop, doubled, nested])
    expect(checkSpec(spec).map(({ code }) => code)).toEqual(["limit"]);
});

it("never throws, whatever the arguments", () => {
  const value = fc.oneof(
    fc.double(),
    fc.double({ min: 0, max: 3 }),
    fc.array(fc.double()),
    fc.anything(),
    fc.constant(unit),
  );
  const specs = fc.constantFrom(...CATALOG).chain(({ name, parameters }) =>
    fc
      .record(Object.fromEntries(parameters.map((parameter) => [parameter.name, value])), {
        requiredKeys: [],
      })
      .map((given) => ({ ...given, kind: name })),
  );
  const readable = (spec: unknown) =>
    checkSpec(spec as Spec).every(({ message }) => !message.includes("[object"));
  fc.assert(fc.property(fc.oneof(specs, fc.anything()), readable), { seed: 1, numRuns: 2000 });
});
