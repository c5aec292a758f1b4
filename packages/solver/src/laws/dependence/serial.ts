import { typeError } from "../../catalog/findings";
import { TIE } from "../../numerics/common-unit";
import type { Random } from "../../numerics/random";
import type { Law } from "../distributions/law";
import type { ClaimSampler, Family } from "./family";
import { pairOf } from "./pair-copula";
import { INDEPENDENT_PAIR } from "./pairs/frechet";
import { inside, uniformLevel, type Level, type Pair } from "./pairs/pair";
import type { Dependence, Serial } from "./spec";

/** The levels between which a claim's uniform lies, given its amount. They differ only at an atom. */
function levelsAround(law: Law, amount: number): readonly [low: Level, high: Level] {
  const before = amount > 0 ? amount * (1 - 4 * TIE) : -1;
  return [
    { below: law.cdf(before), above: law.survival(before) },
    { below: law.cdf(amount), above: law.survival(amount) },
  ];
}

/** The score is the log-odds of the claim's uniform. */
function continuousChain(pair: Pair, law: Law, random: Random): ClaimSampler {
  let last: Level | undefined;
  return {
    startPath(): void {
      last = undefined;
    },
    nextScore(): number {
      const { below, above } = last ? pair.next(last, random) : uniformLevel(random);
      last = inside(below, above);
      return Math.log(last.below / last.above);
    },
    claimAt(score): number {
      const tail = 1 / (1 + Math.exp(Math.abs(score)));
      return score < 0 ? law.quantile(tail) : law.upperQuantile(tail);
    },
  };
}

/** The next claim depends on the last amount alone, so where within an atom the uniform fell is drawn afresh. */
function chainWithAtoms(pair: Pair, law: Law, random: Random): ClaimSampler {
  let lastAmount: number | undefined;
  const levelGiven = (amount: number): Level => {
    const [low, high] = levelsAround(law, amount);
    const share = random.uniform();
    return inside(low.below + share * (high.below - low.below), low.above + share * (high.above - low.above));
  };
  return {
    startPath(): void {
      lastAmount = undefined;
    },
    nextScore(): number {
      if (lastAmount === undefined) return (lastAmount = law.sample(random));
      const drawn = pair.next(levelGiven(lastAmount), random);
      const { below, above } = inside(drawn.below, drawn.above);
      return (lastAmount = below < 0.5 ? law.quantile(below) : law.upperQuantile(above));
    },
  };
}

export const serial: Omit<Family<Serial>, "association"> = {
  name: "serial",
  category: "dependence",
  doc:
    "Each claim is tied to the one before, so that the claims are a Markov chain. Two claims in a row have the " +
    "joint law that the copula gives to any two claims, and the tie fades with distance. " +
    "`clayton`, `frank`, `gaussian` and `student` also allow negative dependence here.",
  example: "serial(clayton(theta: 2))",
  parameters: [
    {
      name: "copula",
      type: "dependence",
      unnamed: true,
      doc: "The tie between two claims in a row. With `common_shock(p)`, a claim repeats the last with probability p².",
    },
  ],
  check({ copula }) {
    if ((copula as Dependence).kind !== "serial") return [];
    const message =
      "The argument of `serial` is another `serial`, but it must be a copula for two claims. " +
      "Write `serial` once, as in `serial(clayton(theta: 2))`.";
    return [typeError(["copula"], message)];
  },
  samplingCost: 5,
  isIndependent: (spec) => pairOf(spec) === INDEPENDENT_PAIR,
  sampler: (spec, law, random) =>
    (law.atomicMass === 0 ? continuousChain : chainWithAtoms)(pairOf(spec), law, random),
};
