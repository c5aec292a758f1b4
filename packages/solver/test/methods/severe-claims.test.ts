import { describe, expect, test } from "vitest";
import { SevereClaims, streamCounts } from "../../src/methods/asymptotic/severe-claims";
import { poissonTailFactor, tailFactor } from "../../src/methods/asymptotic/tail-factor";
import { gapRuleOf, SEVERE, USUAL } from "../../src/model/claims";
import { Random } from "../../src/numerics/random";
import { exponential } from "../support/models";

const [QUAKES, FLOODS] = ["after_long_gaps", "after_short_gaps"];
const ruleOf = (kind, count, threshold) =>
  gapRuleOf({ claims: { kind, count, threshold, usual: exponential(1), severe: exponential(2) } });

function lawGiven(n, rule, horizon) {
  const severe = new SevereClaims(rule, horizon);
  for (let i = 0; i < n; i++) severe.addClaim();
  return [...severe.law()];
}

const expectNear = (value, truth, share) => expect(Math.abs(value / truth - 1)).toBeLessThan(share);
const meanOf = (law) => law.reduce((sum, chance, j) => sum + j * chance, 0);

test.each([
  [QUAKES, "LLLLSLSLL", ".!.!....!"],
  [FLOODS, "SSSSLSLSS", ".!......!"],
])("%s marks the severe claims of %s", (kind, waits, marks) => {
  const rule = ruleOf(kind, 2, 1);
  let { start: state } = rule;
  const found = [...waits].map((wait) => {
    const step = rule.next(state, wait === "L" ? 1.001 : 1);
    state = step.state;
    return step.stream === SEVERE ? "!" : ".";
  });
  expect(found.join("")).toBe(marks);
});

describe("the number of severe claims among n", () => {
  test.each([
    [QUAKES, [0.53379, 0.44309784375, 0.02311115625, 0.000001]],
    [FLOODS, [0.10204328125, 0.75443484375, 0.143521875, 0]],
  ])("%s with six claims", (kind, truth) => {
    const law = lawGiven(6, ruleOf(kind, 2, 1.5), 10);
    truth.forEach((chance, j) => expect(law[j]).toBeCloseTo(chance, 14));
  });

  // From the alternating formula (2.3) of Biard et al. and a count of the orders, in exact rationals.
  test.each([
    [
      QUAKES,
      1,
      {
        20: 7.068889219548571e-107,
        100: 2.6365615799294964e-12,
        142: 0.06531532515972234,
        280: 4.289379364183091e-127,
      },
    ],
    [QUAKES, 3, { 0: 7.947974912219307e-12, 20: 0.11014876156212575, 65: 1.4436629561924923e-44 }],
    [FLOODS, 3, { 0: 2.4922560326739453e-16, 20: 0.13321198372138546, 65: 3.8711407744852394e-55 }],
  ])("%s of %i keeps its digits for 300 claims, far into both tails", (kind, count, truth) => {
    const law = lawGiven(300, ruleOf(kind, count, 1), 400.5);
    for (const [j, chance] of Object.entries(truth)) expectNear(law[j], chance, 1e-12);
  });

  test.each([0, 1e-320, 1e-30, 1e-4, 1 / 2000, 0.25, 1, 2])(
    "2,000 claims and a threshold of %d",
    (threshold) => {
      const law = lawGiven(2000, ruleOf(QUAKES, 1, threshold), 1);
      expect(law.reduce((a, b) => a + b)).toBeCloseTo(1, 11);
      const mean = 2000 * Math.max(0, 1 - threshold) ** 2000;
      expect(Math.abs(meanOf(law) - mean)).toBeLessThanOrEqual(1e-11 * mean);
    },
  );

  test.each([QUAKES, FLOODS])("%s agrees with sorted uniform times", (kind) => {
    const [n, paths, rule, random] = [40, 20_000, ruleOf(kind, 3, 0.7), new Random(5, 0)];
    const seen = new Array(n + 1).fill(0);
    for (let path = 0; path < paths; path++) {
      const times = Float64Array.from({ length: n }, () => 40 * random.uniform()).sort();
      const waits = Array.from(times, (time, i) => (time - (times[i - 1] ?? 0) > 0.7 ? "L" : "S")).join("");
      seen[waits.match(kind === QUAKES ? /LLL/g : /SSS+/g)?.length ?? 0]++;
    }
    lawGiven(n, rule, 40).forEach((chance, j) =>
      expect(Math.abs(seen[j] - paths * chance)).toBeLessThan(4 * Math.sqrt(paths * chance) + 2),
    );
  });
});

describe("the numbers of claims by a horizon", () => {
  test.each([
    [300, 0.004],
    [200, 0.9],
  ])("at rate %d and threshold %d, the long waits have their known mean", (rate, threshold) => {
    const setting = { rate, horizon: 1, power: 1 };
    const [usual, severe] = streamCounts(ruleOf(QUAKES, 1, threshold), [USUAL, SEVERE], setting, Infinity);
    expectNear(meanOf(severe), rate * (1 - threshold) * Math.exp(-rate * threshold), 1e-11);
    expectNear(meanOf(usual) + meanOf(severe), rate, 1e-11);
  });

  test("a flood that needs far more claims than expected keeps its digits", () => {
    const [law] = streamCounts(ruleOf(FLOODS, 30, 5), [SEVERE], { rate: 1, horizon: 1, power: 1 }, Infinity);
    let [mass, atLeast30] = [Math.exp(-1), 0];
    for (let n = 1; n < 60; n++) atLeast30 += (mass /= n) * Number(n >= 30);
    expectNear(law[1], atLeast30, 1e-12);
  });
});

test("q has the closed forms of whole tail indices", () => {
  expectNear(tailFactor([0, 0, 0, 0, 0, 1], 0.3, 2), 5 + 20 * 0.09, 1e-14);
  for (const mean of [1e-9, 2, 900, 1e5, 1e12]) {
    const shared = 0.4 * mean;
    expectNear(poissonTailFactor(mean, 0.4, 3), mean + 3 * shared ** 2 + shared ** 3, 1e-11);
  }
});
