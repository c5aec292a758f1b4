import type { ClaimSampler, Family } from "./family";

export interface Independent {
  readonly kind: "independent";
}

export const independent: Family<Independent> = {
  name: "independent",
  category: "dependence",
  doc: "The size of one claim says nothing about the size of another.",
  example: "independent",
  parameters: [],
  samplingCost: 1,
  association: () => ({ tau: 0, lowerTail: 0, upperTail: 0 }),
  isIndependent: () => true,
  sampler: (_, law, random): ClaimSampler => ({ startPath() {}, nextScore: () => law.sample(random) }),
};
