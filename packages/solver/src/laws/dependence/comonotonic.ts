import type { Family } from "./family";

export interface Comonotonic {
  readonly kind: "comonotonic";
}

export const comonotonic: Family<Comonotonic> = {
  name: "comonotonic",
  category: "dependence",
  doc: "The strongest dependence: one size is drawn, and every claim has it.",
  example: "comonotonic",
  parameters: [],
  samplingCost: 1,
  association: () => ({ tau: 1, lowerTail: 1, upperTail: 1 }),
  isIndependent: () => false,
  sharedChance: () => 1,
  sampler(_, law, random) {
    let shared = 0;
    return {
      startPath(): void {
        shared = law.sample(random);
      },
      nextScore: () => shared,
    };
  },
};
