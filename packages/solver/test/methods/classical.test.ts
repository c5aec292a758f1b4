import { describe, expect, test } from "vitest";
import { solve, solveAll } from "../../src";
import { Convolver } from "../../src/numerics/convolution";
import { aggregateOf, panjer } from "../../src/methods/classical/panjer";
import { gammaP, poissonMass } from "../../src/numerics/special";
import { h } from "../model/time/parse";
import { discrete, expectCovers, exponential, model, RUIN, SURVIVAL } from "../support/models";
import { ruinByChain, survivalByConvolution } from "../support/oracles";

const FORWARD_AND_BACK = [{ kind: "de_vylder_goovaerts" }, { kind: "rulliere_loisel" }];
const RECURSION = { kind: "picard_lefevre" };
const POLYNOMIAL = { kind: "picard_lefevre", form: "polynomial" };
const EXPLICIT = { kind: "picard_lefevre", form: "explicit" };
const DICKSON_WATERS = { kind: "dickson_waters" };
const SEAL = { kind: "seal" };
const GENERAL = [...FORWARD_AND_BACK, RECURSION, POLYNOMIAL];
const ALL = [...GENERAL, DICKSON_WATERS, SEAL, EXPLICIT];

const CLAIMS = discrete([1, 2, 5], [0.7, 0.2, 0.1]);
const MASSES = [0, 0.7, 0.2, 0, 0, 0.1];
const UNIT = discrete([1], [1]);

const ruin = (method, risk, horizon, more = {}) =>
  solve({ model: risk, horizon, method, quantity: RUIN, ...more });

/** With one claim expected in a unit of time. */
function survivalAtRate(capital, rate, horizon) {
  const periods = [];
  for (let level = Math.floor(capital), from = 0; from < horizon; level++) {
    const to = Math.min(horizon, (level + 1 - capital) / rate);
    periods.push([to - from, level]);
    from = to;
  }
  return survivalByConvolution(MASSES, periods);
}

describe.each(ALL)("%j at a constant rate", (method) => {
  test("is exact on the claims' lattice, over a sweep of real capitals and horizons", () => {
    const questions = [0, 0.4, 3, 3.3, 6.3].flatMap((capital) =>
      [0.1, 2, 4.5, 4.7].flatMap((horizon) =>
        [RUIN, SURVIVAL].map((quantity) => ({
          model: model(capital, 2, 1, CLAIMS),
          horizon,
          method,
          quantity,
        })),
      ),
    );
    solveAll(questions).forEach((answer, i) => {
      const { model: risk, horizon, quantity } = questions[i];
      const survival = survivalAtRate(risk.capital, 2, horizon);
      expect(answer.errorKind).toBe("exact");
      expect(answer.error).toBeLessThan(1e-11);
      expectCovers(answer, quantity === RUIN ? 1 - survival : survival, 2e-15);
    });
  });

  test.each([
    [0, 3],
    [Math.PI, 2.31],
    [0.01, 0.2],
  ])("refines exponential claims from a capital of %d over %d", (capital, horizon) => {
    const risk = model(capital, 1.1, 1, exponential(1));
    expectCovers(ruin(method, risk, horizon), ruin({ kind: "closed_form" }, risk, horizon).value, 1e-13);
  });
});

describe.each(GENERAL)("%j under any h(t)", (method) => {
  test.each([
    ["negative", 2],
    ["nonpositive", 1],
  ])("decides ties on stairs when ruin is a %s surplus", (ruinWhen, most) => {
    // In tenths, so that the ties hold only up to rounding.
    const risk = model(0.2, "0.1 * floor(t)", 1, discrete([0.1, 0.2, 0.5], [0.7, 0.2, 0.1]));
    const periods = [1, 1, 0.5].map((load, k) => [load, most + k]);
    expectCovers(ruin(method, risk, 2.5, { ruinWhen }), 1 - survivalByConvolution(MASSES, periods), 1e-15);
  });

  test.each([
    ["t^2", (t) => t * t, (t) => 2 * t, []],
    ["floor(t)", Math.floor, () => 0, [1, 2]],
  ])("refines under %s", (source, income, slope, breaks) => {
    const truth = ruinByChain({
      h: (t) => 1.37 + income(t),
      slope,
      breaks,
      horizon: 2.5,
      rate: () => 1,
      steps: 400,
    });
    expectCovers(ruin(method, model(1.37, source, 1, exponential(1)), 2.5), truth, 1e-9);
  });

  test("takes claims whose probabilities vary in time", () => {
    // Claims of 1 come at the rate 1 - t / 4, and claims of 2 at t / 4. One claim of 1 can be paid.
    const claims = discrete([1, 2], [h("1 - t / 4"), h("t / 4")]);
    expectCovers(ruin(method, model(1, 0, 1, claims), 2), 1 - Math.exp(-2) * (1 + 1.5), 1e-15);
  });

  test("takes claims that jump in size", () => {
    const answer = ruin(method, model(2, "floor(t)", 1, { kind: "constant", x: h("1 + floor(t)") }), 2);
    // At most two claims of 1 in the first year, and then one of 2 if there were under two.
    expectCovers(answer, 1 - Math.exp(-2) * (2 * 2 + 0.5), 1e-15);
  });

  test("agrees with the lattice under inflation", () => {
    const risk = model(1, 1.5, 1, exponential(h("exp(0.2 * t)")));
    const other = ruin({ kind: "lattice" }, risk, 1);
    expectCovers(ruin(method, risk, 1), other.value, other.error);
  });
});

test.each([...FORWARD_AND_BACK, SEAL])("%j keeps the digits of a tiny probability", (method) => {
  // No premium level is passed by the horizon, so ruin is 21 claims or more.
  const answer = ruin(method, model(20, 0.5, 1, UNIT), 1);
  expectCovers(answer, gammaP(21, 1), 1e-33);
  expect(answer.error).toBeLessThan(1e-8 * answer.value);
});

describe("thousands of expected claims", () => {
  test("Panjer's recursion gives Poisson probabilities", () => {
    const masses = panjer(new Float64Array(6000).fill(5000, 0, 1), Infinity);
    for (const n of [3500, 5000, 5999]) expect(masses[n] / poissonMass(n, 5000)).toBeCloseTo(1, 10);
  });

  test("the tail keeps its digits", () => {
    const { tail } = aggregateOf(new Float64Array(3000).fill(2000, 0, 1), Infinity);
    for (const n of [1900, 2999]) expect(tail[n] / gammaP(n + 1, 2000)).toBeCloseTo(1, 9);
  });

  test.each([...FORWARD_AND_BACK, POLYNOMIAL])("%j takes them in one period", (method) => {
    expectCovers(ruin(method, model(3050, 0, 3000, UNIT), 1), gammaP(3051, 3000), 1e-13);
  });

  test("seal reaches the ultimate probability from no capital", () => {
    expectCovers(ruin(SEAL, model(0, 1, 0.8, UNIT), 2500), 0.8, 1e-15);
  });
});

test("a transform stays within its noise of the direct sums", () => {
  const kernel = new Float64Array(3000).map((_, j) => 1 / ((j + 1) * (j + 2)));
  const values = new Float64Array(2000).map((_, j) => 1 / Math.sqrt(j + 1));
  const [fast, direct] = [true, false].map((isFast) => new Convolver(kernel, isFast).apply(values, 2048));
  expect(fast.noise).toBeGreaterThan(0);
  expect(Math.hypot(...fast.values.map((value, n) => value - direct.values[n]))).toBeLessThan(fast.noise);
});

describe("truncation", () => {
  const risk = model(6, 2, 1, CLAIMS);

  test("lowers the probability of ruin by no more than it says", () => {
    const answer = ruin({ kind: "de_vylder_goovaerts", truncation: 1e-3 }, risk, 20, { accuracy: 2e-3 });
    const truth = 1 - survivalAtRate(6, 2, 20);
    expect(answer.errorKind).toBe("bound");
    expect(truth - answer.value).toBeGreaterThan(1e-9);
    expectCovers(answer, truth);
  });

  test("says when it stands in the way of the accuracy", () => {
    const answer = ruin({ kind: "de_vylder_goovaerts", truncation: 1e-3 }, risk, 20);
    expect(answer.converged).toBe(false);
    expect(answer.notes[0]).toMatch(/truncation/);
  });
});

describe("instability", () => {
  test.each([
    [DICKSON_WATERS, (size) => [size, 5]],
    [EXPLICIT, (size) => [size, 5]],
    [POLYNOMIAL, (size) => [3, 2 * size]],
  ])("%j is right within its error until it gives no value", (method, cellOf) => {
    const answers = [5, 10, 15, 20, 25, 30, 40, 50, 60, 80].map((size) => {
      const [capital, horizon] = cellOf(size);
      const risk = model(capital, 2, 1, CLAIMS);
      const [answer, fixed] = [method, { ...method, span: 1 }].map((spec) => ruin(spec, risk, horizon));
      const truth = 1 - survivalAtRate(capital, 2, horizon);
      if (answer.value !== null)
        expect(Math.abs(answer.value - truth)).toBeLessThanOrEqual(answer.error + 1e-14);
      if (fixed.value !== null)
        expect(Math.abs(fixed.value - truth)).toBeLessThan(Math.min(1e-6, 1e-3 * truth));
      return answer;
    });
    expect(answers[0].converged).toBe(true);
    expect(answers.at(-1)).toMatchObject({ value: null, converged: false });
    expect(answers.at(-1).notes[0]).toMatch(/^Rounding has taken all the digits.*lattice is stable/);
  });
});

describe("an infinite horizon", () => {
  test.each([0, 0.5, 3.3])("unit claims from a capital of %d follow Erlang's formula", (capital) => {
    const load = 0.8;
    let survival = 0;
    for (let k = 0, factorial = 1; k <= capital; factorial *= ++k)
      survival += ((1 - load) * (load * (k - capital)) ** k * Math.exp(load * (capital - k))) / factorial;
    expectCovers(ruin(EXPLICIT, model(capital, 1, load, UNIT), Infinity), 1 - survival, 1e-14);
  });

  test.each([0, 2, Math.E])("exponential claims from a capital of %d are refined", (capital) => {
    const answer = ruin(RECURSION, model(capital, 1.25, 1, exponential(1)), Infinity);
    expectCovers(answer, 0.8 * Math.exp(-0.2 * capital), 1e-15);
  });

  test("ruin is certain without a net profit", () => {
    expect(ruin(EXPLICIT, model(3, 1, 1, UNIT), Infinity)).toMatchObject({ value: 1, error: 0 });
  });

  test("a large capital gets no value", () => {
    expect(ruin(EXPLICIT, model(60, 1.05, 1, UNIT), Infinity).value).toBeNull();
  });
});

test.each([
  [SEAL, model(1, "t^2", 1, CLAIMS), 2, /premium does not come in at a constant rate/],
  [SEAL, model(1, 0, 1, CLAIMS), 2, /no premium/],
  [DICKSON_WATERS, model(1, 1, 1, exponential(h("1 + t"))), 2, /claims vary in time/],
  [POLYNOMIAL, model(1, 2, 1, CLAIMS), Infinity, /horizon is infinite/],
  [RECURSION, model(1, 2, 1, CLAIMS, { dependence: { kind: "comonotonic" } }), 2, /not independent/],
  [RECURSION, model(1, 2, 1, exponential(1)), 1e6, /too long/],
  [{ ...SEAL, span: 1e-9 }, model(1, 2, 1, CLAIMS), 2, /too long/],
  [RECURSION, model(2, "floor(t)", 1, discrete([1, Math.SQRT2], [0.5, 0.5])), 3, /h\(t\) rests/],
])("%j refuses what it cannot do (%#)", (method, risk, horizon, reason) => {
  const answer = ruin(method, risk, horizon);
  expect(answer.value).toBeNull();
  expect(answer.notes[0]).toMatch(reason);
});

test.each(ALL)("%j stops at the deadline", (method) => {
  const answer = solve({ model: model(3, 2, 1, CLAIMS), horizon: 2, method, quantity: RUIN }, -1);
  expect(answer.notes[0]).toMatch(/time limit/);
});
