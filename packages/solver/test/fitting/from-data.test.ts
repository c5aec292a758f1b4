import { expect, test } from "vitest";
import { batchKey, checkProblem, lawOf, solve, solveSteps } from "../../src";

const question = (claims, capital = 5) =>
  ({
    model: { capital, premium: { kind: "rate", c: 4 }, arrivals: { kind: "poisson", rate: 1 }, claims },
    horizon: Infinity,
    quantity: { kind: "ruin" },
  }) as const;

test("empirical gives each value an equal share", () => {
  const law = lawOf({ kind: "empirical", data: [4, 0, 1, 1] });
  expect([law.mean, law.variance, law.cdf(1), law.stopLoss(0.5), law.quantile(0.75)]).toEqual([
    1.5, 2.25, 0.75, 1.125, 1,
  ]);
  expect(law.atoms(1)).toEqual([
    { value: 0, mass: 0.25 },
    { value: 1, mass: 0.5 },
  ]);
});

test("a list that is changed between calls is read again", () => {
  const data = [1, 3];
  expect(lawOf({ kind: "empirical", data }).mean).toBe(2);
  data[1] = 5;
  expect(lawOf({ kind: "empirical", data }).mean).toBe(3);
});

test("answers cover the truth for the model, and say what their error leaves out", () => {
  const fit = solve(question({ kind: "fit", family: "exponential", data: [1, 2, 3] }));
  expect(fit.value).toBeCloseTo(0.5 * Math.exp(-5 / 4), 12);
  expect(fit.notes).toContain("The error is numerical: it leaves out the uncertainty of the fit.");
  // Without capital, ruin is the expected claims over the premium.
  const sample = solve(question({ kind: "empirical", data: [1, 2, 6] }, 0));
  expect(Math.abs(sample.value - 0.75)).toBeLessThanOrEqual(sample.error);
  expect(sample.notes.join()).toContain("uncertainty of the sample");
  const cut = solve(question({ kind: "fit", family: "exponential", data: [1, 2, 3, 4], above: 2 }));
  expect(cut.notes.join()).toContain("leaves out 1 of 4 values for being under 2");
  const tail = { kind: "fit", family: "exponential", data: [1, 2, 3, 4], above: 2 };
  const spliced = solve(question({ kind: "spliced", body: { kind: "exponential", mean: 1 }, tail, at: 2 }));
  expect(spliced.notes.join()).toContain("uncertainty of the fit");
  expect(spliced.notes.join()).not.toContain("arrivals should count");
  expect(solve(question({ kind: "exponential", mean: 1 })).notes.join()).not.toContain("uncertainty");
});

test.each([{ kind: "empirical" }, { kind: "fit", family: "gamma" }])(
  "a sweep over %j does not read a frozen list again",
  (claims) => {
    let reads = 0;
    const values = Object.freeze(Array.from({ length: 1000 }, (_, i) => 1 + i / 500));
    const data = new Proxy(values, { get: (list, key) => ((reads += Number(key === "500")), list[key]) });
    const visit = (capital) => {
      const asked = { ...question({ ...claims, data }, capital), horizon: 1 };
      expect(checkProblem(asked, [asked.quantity])).toEqual([]);
      solveSteps([asked], Infinity).next();
      return batchKey(asked);
    };
    const key = visit(1);
    expect(reads).toBeGreaterThan(0);
    reads = 0;
    expect([2, 3].map(visit)).toEqual([key, key]);
    expect(reads).toBe(0);
    const other = Object.freeze(values.map((x) => 2 * x));
    expect(batchKey({ ...question({ ...claims, data: other }), horizon: 1 })).not.toBe(key);
  },
);

test("the ruin floor of a large sample is that of its distribution, to two digits", () => {
  const floor = (claims) => {
    const model = { ...question(claims).model, dependence: { kind: "clayton", theta: 3 } };
    return Number(/below (0\.\d+)/.exec(checkProblem({ model, horizon: Infinity })[0].message)[1]);
  };
  const data = Object.freeze(Array.from({ length: 50_000 }, (_, i) => -2 * Math.log((i + 0.5) / 50_000)));
  expect(floor({ kind: "empirical", data })).toBe(
    Number(floor({ kind: "exponential", mean: 2 }).toPrecision(2)),
  );
});
