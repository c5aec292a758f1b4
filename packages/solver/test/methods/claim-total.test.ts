import { expect, test } from "vitest";
import { ClaimTotal } from "../../src/engines/paths/claim-total";
import { claimSampler } from "../../src/laws/dependence";
import { lawOf } from "../../src/laws/distributions";
import { Random } from "../../src/numerics/random";

const laws = [
  { kind: "pareto", shape: 1.5, scale: 2 },
  { kind: "discrete", values: [0, 1, 1000], probabilities: [0.5, 0.49, 0.01] },
].map(lawOf);

test.each([
  ...["clayton", "gumbel", "frank", "joe"].flatMap((kind) => [
    { kind, tau: 0.001 },
    { kind, theta: 3, rotated: true },
    { kind, theta: 500 },
  ]),
  { kind: "gaussian", rho: 0.4 },
  { kind: "student", rho: 0.4, df: 0.1 },
  { kind: "common_shock", p: 0.5 },
])("under %j, putting claims off changes no total, and the bounds hold", (dependence) => {
  for (const law of laws) {
    const plain = claimSampler(dependence, law, new Random(3));
    const lazy = new ClaimTotal(plain.claimAt);
    for (let path = 0; path < 100; path++) {
      lazy.reset();
      plain.startPath();
      let total = 0;
      let shortfall = 0;
      for (let left = path === 0 ? 3000 : path % 10; left > 0; left--) {
        const score = plain.nextScore();
        total += plain.claimAt?.(score) ?? score;
        shortfall = Math.max(shortfall, total - lazy.add(score));
      }
      expect(lazy.atLeast()).toBeLessThanOrEqual((1 + 1e-13) * total);
      expect(shortfall).toBeLessThanOrEqual(1e-13 * total);
      expect(Math.abs(lazy.exact() - total)).toBeLessThanOrEqual(1e-13 * total);
    }
  }
});

test("Kahan's sum keeps a million tenths exact", () => {
  const total = new ClaimTotal(undefined);
  for (let claim = 0; claim < 1e6; claim++) total.add(0.1);
  expect(total.exact()).toBe(100_000);
});
