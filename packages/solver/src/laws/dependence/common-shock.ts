import type { Family } from "./family";

export interface CommonShock {
  readonly kind: "common_shock";
  readonly p: number;
}

export const commonShock: Family<CommonShock> = {
  name: "common_shock",
  category: "dependence",
  doc:
    "One shared size is drawn. Each claim has that size with probability `p`, and otherwise an independent " +
    "size of its own. Two claims have correlation p².",
  example: "common_shock(p: 0.5)",
  parameters: [
    {
      name: "p",
      type: "number",
      range: { atLeast: 0, atMost: 1 },
      doc: "The probability that a claim is the shared one: 0 is independent, and 1 comonotonic.",
    },
  ],
  samplingCost: 1,
  // Two claims are comonotonic with probability p², and otherwise independent.
  association: ({ p }) => ({ tau: (p ** 2 * (p ** 2 + 2)) / 3, lowerTail: p ** 2, upperTail: p ** 2 }),
  isIndependent: ({ p }) => p === 0,
  sharedChance: ({ p }) => p,
  sampler({ p }, law, random) {
    let shared = 0;
    return {
      startPath(): void {
        shared = law.sample(random);
      },
      nextScore: () => (random.uniform() < p ? shared : law.sample(random)),
    };
  },
};
