import { expect, test } from "vitest";
import { runTask, surplusPathsTask, type SurplusFan } from "../src";
import { Outline } from "../src/numerics/outline";

const base = {
  capital: 0,
  premium: { kind: "rate", c: 2 },
  arrivals: { kind: "poisson", rate: 1 },
  claims: { kind: "exponential", mean: 1 },
};
const draw = (changes, horizon, seed = 1) =>
  runTask(surplusPathsTask({ model: { ...base, ...changes }, horizon, seed })) as SurplusFan;

test("the share of ruined paths is the probability of ruin, which is 1/2 here", () => {
  const paths = Array.from({ length: 40 }, (_, seed) => draw({}, 60, seed + 1).paths).flat();
  const share = paths.filter(({ ruined }) => ruined).length / paths.length;
  expect(Math.abs(share - 0.5)).toBeLessThan(3 * Math.sqrt(0.25 / paths.length));
  for (const { line, ruined } of paths) expect(line.at(-1)! < 0).toBe(ruined);
});

test("a seed gives the same paths again, and another seed others", () => {
  expect(draw({}, 5, 7)).toEqual(draw({}, 5, 7));
  expect(draw({}, 5, 7).paths).not.toEqual(draw({}, 5, 8).paths);
});

test("paths are net of reinsurance", () => {
  const { funds, paths } = draw(
    {
      capital: 10,
      premium: { kind: "rate", c: 5 },
      arrivals: { kind: "renewal", wait: { kind: "constant", x: 1 } },
      claims: { kind: "constant", x: 4 },
      reinsurance: { kind: "quota_share", retained: 0.75, loading: 0.5 },
    },
    2,
  );
  // The cover costs 1.5 for each unit of time, and each claim leaves 3 to pay.
  expect(funds.slice(-2)).toEqual([2, expect.closeTo(17, 9)]);
  expect(paths[0].line.slice(-2)).toEqual([2, expect.closeTo(11, 9)]);
});

test("a surplus of 0 at time 0 is no ruin if premium comes in at once, as in the answers", () => {
  const wait = { kind: "discrete", values: [0, 10], probabilities: [0.5, 0.5] };
  const model = {
    ...base,
    capital: 4,
    arrivals: { kind: "renewal", wait },
    claims: { kind: "constant", x: 4 },
  };
  const { paths } = runTask(surplusPathsTask({ model, horizon: 1, ruinWhen: "nonpositive" })) as SurplusFan;
  // No claim, one that uses up the capital, or a second that ruins.
  expect(new Set(paths.map(({ line, ruined }) => `${line.at(-1)} ${ruined}`))).toEqual(
    new Set(["6 false", "2 false", "-4 true"]),
  );
});

test("thousands of claims give short lines, and billions none", () => {
  const busy = (rate) =>
    draw({ capital: 50, premium: { kind: "loading", x: 0.1 }, arrivals: { kind: "poisson", rate } }, 1);
  const { paths } = busy(5000);
  expect(paths).toHaveLength(30);
  expect(Math.max(...paths.map(({ line }) => line.length))).toBeLessThanOrEqual(808);
  expect(busy(1e9).paths).toEqual([]);
});

test("an outline keeps the ends and the extremes of a column, in order", () => {
  const outline = new Outline(100, 1);
  [5, 6, 2, 7, 9, 3, 1, 4, 8, 5].forEach((y, x) => outline.add(x, y));
  expect(outline.finish()).toEqual([0, 5, 4, 9, 6, 1, 9, 5]);
});
