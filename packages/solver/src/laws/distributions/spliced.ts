import type { Finding } from "../../catalog/entry";
import { rangeError } from "../../catalog/findings";
import { formatNumber } from "../../numerics/format";
import { positive, type Family } from "./family";
import type { Law } from "./law";
import { mixtureLaw } from "./mixture";
import { checkNesting } from "./nesting";
import type { Distribution, Spliced } from "./spec";
import { LEAST_MASS } from "./truncated";
import { openEnd, windowLaw, windowMass } from "./window";

interface Side {
  readonly name: "body" | "tail";
  readonly law: Law;
  readonly share: number;
  readonly above: number;
  readonly below: number;
}

/** Those that have a share. */
function sidesOf({ at, tail_share }: Spliced, body: Law, tail: Law): Side[] {
  const below = openEnd(body, at);
  const sides: Side[] = [
    {
      name: "body",
      law: body,
      share: tail_share === undefined ? body.cdf(below) : 1 - tail_share,
      above: 0,
      below,
    },
    { name: "tail", law: tail, share: tail_share ?? body.survival(below), above: at, below: Infinity },
  ];
  return sides.filter(({ share }) => share >= LEAST_MASS);
}

function checkSide({ name, law, above, below }: Side, at: number): Finding[] {
  if (windowMass(law, above, below) >= LEAST_MASS) return [];
  const bulk = `from ${formatNumber(law.quantile(0.005), 3)} to ${formatNumber(law.upperQuantile(0.005), 3)}`;
  const message =
    `The \`${name}\` gives sizes ${name === "body" ? "under" : "of at least"} ${formatNumber(at)} no probability, ` +
    `or too little to compute with. Most of its sizes are ${bulk}.`;
  return [rangeError(["at"], message)];
}

/** Takes `lawOf` as an argument, because the list of distributions imports this file. */
export function splicedFamily(lawOf: (spec: Distribution) => Law): Family<Spliced> {
  const sides = (spec: Spliced): Side[] => sidesOf(spec, lawOf(spec.body), lawOf(spec.tail));
  return {
    name: "spliced",
    category: "distribution",
    doc: "One distribution for the ordinary claims and another for the large: `body` given a size under `at`, and `tail` given one of at least `at`.",
    example: "spliced(body: lognormal(mean: 1, sd: 1), tail: pareto1(shape: 2.5, min: 4), at: 4)",
    parameters: [
      { name: "body", type: "distribution", doc: "The distribution of the claims under `at`." },
      {
        name: "tail",
        type: "distribution",
        doc: "The distribution of the claims of at least `at`. It is not shifted.",
      },
      positive("at", "The size at which the tail takes over."),
      {
        name: "tail_share",
        type: "number",
        range: { atLeast: 0, atMost: 1 },
        optional: true,
        doc: "The share of the claims that are in the tail. The default is the body's own `P(X >= at)`.",
      },
    ],
    check(spec) {
      const tooDeep = checkNesting(spec);
      return tooDeep.length > 0 ? tooDeep : sides(spec).flatMap((side) => checkSide(side, spec.at));
    },
    law(spec) {
      const parts = sides(spec);
      const laws = parts.map(({ law, above, below }) => windowLaw(law, above, below));
      return laws.length === 1
        ? laws[0]
        : mixtureLaw(
            parts.map(({ share }) => share),
            laws,
          );
    },
  };
}
