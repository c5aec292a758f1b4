import { positive, type Family } from "./family";
import { gammaLaw, type GammaArguments } from "./gamma";

export type Erlang = { readonly kind: "erlang" } & GammaArguments;

export const erlang: Family<Erlang> = {
  name: "erlang",
  category: "distribution",
  doc:
    "The sum of `shape` independent exponential stages, with the mean `shape * scale`. " +
    "For a shape that is not a whole number, use `gamma`.",
  example: "erlang(shape: 2, rate: 2)",
  parameters: [
    { name: "shape", type: "integer", range: { atLeast: 1 }, doc: "The number of stages." },
    positive("scale", "The mean of one stage."),
    positive("rate", "One over the scale."),
  ],
  alternatives: [["scale"], ["rate"]],
  law: gammaLaw,
};
