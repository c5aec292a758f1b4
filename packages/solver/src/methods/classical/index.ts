// The classical algorithms for independent claims and Poisson arrivals, as reviewed by Lefèvre and Loisel (2007), whose
// formula numbers the files cite. They run only by name, to reproduce papers and to check the lattice, which is faster.
//
// All put the claims on the multiples of a span, and cut time wherever the funds can pay one more span. With S(t) the
// claims so far in spans, and `top` what can be paid at first, they are so many ways to compute
//
//   survival = P(S(t_1) <= top, S(t_2) <= top + 1, ..., S(horizon) <= top + n - 1).
//
//   solve.ts             a fixed span, the claims' own lattice, or refining (refine.ts, from the grid of fit.ts)
//   inputs.ts, query.ts  what that choice and the cost depend on, and a cell's `top` and times
//   evaluate.ts          runs an algorithm (algorithm.ts) on one grid (grid.ts); verdict.ts words what rounding has left
//   de-vylder-goovaerts.ts, dickson-waters.ts, seal.ts, rulliere-loisel.ts, picard-lefevre/   the algorithms
//   panjer.ts, claim-counts.ts, convolution.ts, varying-claims.ts   the sums that they share

import type { Entry, Parameter, Spec } from "../../catalog/entry";
import { longestHorizon, type RuinProblem } from "../../process/ruin-problem";
import { inOneTask, type Method } from "../method";
import type { Algorithm } from "./algorithm";
import { deVylderGoovaertsAlgorithm } from "./de-vylder-goovaerts";
import { dicksonWatersAlgorithm } from "./dickson-waters";
import { explicitAlgorithm } from "./picard-lefevre/explicit";
import { polynomialAlgorithm } from "./picard-lefevre/polynomial";
import { recursionAlgorithm } from "./picard-lefevre/recursion";
import { rulliereLoiselAlgorithm } from "./rulliere-loisel";
import { sealAlgorithm } from "./seal";
import { classicalLimit, solveClassically } from "./solve";

const FORMS = { recursion: recursionAlgorithm, polynomial: polynomialAlgorithm, explicit: explicitAlgorithm };

interface OnSpan<Kind extends string> {
  readonly kind: Kind;
  readonly span?: number;
}

type DeVylderGoovaerts = OnSpan<"de_vylder_goovaerts"> & { readonly truncation?: number };
type PicardLefevre = OnSpan<"picard_lefevre"> & { readonly form?: keyof typeof FORMS };

export type ClassicalMethod =
  DeVylderGoovaerts | OnSpan<"dickson_waters"> | OnSpan<"seal"> | OnSpan<"rulliere_loisel"> | PicardLefevre;

const SPAN: Parameter = {
  name: "span",
  type: "number",
  range: { above: 0 },
  optional: true,
  doc: "Fixes the grid, whose error is then unknown. Without it, claims on a lattice use their own, and others are refined.",
};

interface Definition<S extends Spec> extends Omit<Entry<S>, "category"> {
  /** Those that decide what it takes. The first is run, unless `algorithmFor` chooses. */
  readonly algorithms: readonly Algorithm[];
  readonly algorithmFor?: (spec: S, problem: RuinProblem) => Algorithm;
}

function classicalMethod<S extends OnSpan<string>>(definition: Definition<S>): Method<S> {
  const { algorithms, algorithmFor = (): Algorithm => algorithms[0], ...entry } = definition;
  return {
    ...entry,
    category: "method",
    takes: algorithms.map(({ takes }) => takes),
    limit: (problem, spec) => classicalLimit(problem, algorithmFor(spec, problem), spec.span),
    ...inOneTask<S>((problem, spec) => solveClassically(problem, algorithmFor(spec, problem), spec.span)),
  };
}

export const CLASSICAL_METHODS: readonly Method[] = [
  classicalMethod<DeVylderGoovaerts>({
    name: "de_vylder_goovaerts",
    doc:
      "The recursion over time of De Vylder and Goovaerts (1988), backward from the horizon. " +
      "It is stable, takes independent claims and any h(t), and one pass gives every capital.",
    example: "de_vylder_goovaerts(span: 0.05, truncation: 1e-7)",
    parameters: [
      SPAN,
      {
        name: "truncation",
        type: "number",
        range: { atLeast: 0, below: 1 },
        optional: true,
        doc:
          "The most that the probability of ruin may lose by dropping small terms. Over n steps, those under " +
          "truncation / (3 n) are dropped. The default is 0.",
      },
    ],
    algorithms: [deVylderGoovaertsAlgorithm()],
    algorithmFor: ({ truncation }) => deVylderGoovaertsAlgorithm(truncation),
  }),
  classicalMethod<OnSpan<"dickson_waters">>({
    name: "dickson_waters",
    doc:
      "The recursion over the capital of Dickson and Waters (1991), for independent claims and a constant premium " +
      "rate. It is unstable beyond a capital of about twenty mean claims, and then gives no value.",
    example: "dickson_waters(span: 0.05)",
    parameters: [SPAN],
    algorithms: [dicksonWatersAlgorithm],
  }),
  classicalMethod<OnSpan<"seal">>({
    name: "seal",
    doc:
      "The formula of Prabhu and Seal, which conditions on the last time that the surplus is 0, with the ballot " +
      "formula at capital 0. It is stable, and takes independent claims and a constant premium rate.",
    example: "seal(span: 0.05)",
    parameters: [SPAN],
    algorithms: [sealAlgorithm],
  }),
  classicalMethod<OnSpan<"rulliere_loisel">>({
    name: "rulliere_loisel",
    doc:
      "The recursion over time of Rullière and Loisel (2004), forward from time 0. " +
      "It is stable, takes independent claims and any h(t), and one pass gives every horizon.",
    example: "rulliere_loisel(span: 0.05)",
    parameters: [SPAN],
    algorithms: [rulliereLoiselAlgorithm],
  }),
  classicalMethod<PicardLefevre>({
    name: "picard_lefevre",
    doc: "The formulas of Picard and Lefèvre (1997), which split survival by the total of the claims, for independent claims.",
    example: "picard_lefevre(form: polynomial)",
    parameters: [
      {
        name: "form",
        type: { oneOf: Object.keys(FORMS) },
        optional: true,
        doc:
          "`recursion`, the default, is stable and takes any h(t). `polynomial` takes any h(t), and loses its digits " +
          "over long horizons. `explicit` needs a constant premium rate, and loses its digits at a large capital; " +
          "it alone takes an infinite horizon, and is the default there.",
      },
      SPAN,
    ],
    algorithms: [FORMS.recursion, FORMS.explicit],
    algorithmFor: ({ form }, problem) =>
      FORMS[form ?? (longestHorizon(problem) === Infinity ? "explicit" : "recursion")],
  }),
];
