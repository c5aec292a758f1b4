import type { Finding, Parameter } from "../../catalog/entry";
import { limitError } from "../../catalog/findings";
import type { Distribution } from "./spec";

/** The first parameter of a distribution that is made from another. */
export function innerDistribution(doc: string): Parameter {
  return { name: "distribution", type: "distribution", unnamed: true, doc };
}

/** Each cut evaluates the law inside it several times, so the work grows geometrically. */
const MOST_CUTS = 4;

function cutsIn(spec: Distribution): number {
  const deepest = (parts: readonly Distribution[]): number =>
    parts.reduce((most, part) => Math.max(most, cutsIn(part)), 0);
  if (spec.kind === "truncated" || spec.kind === "layer") return 1 + cutsIn(spec.distribution);
  if (spec.kind === "scaled" || spec.kind === "shifted") return cutsIn(spec.distribution);
  if (spec.kind === "spliced") return 1 + deepest([spec.body, spec.tail]);
  return spec.kind === "mixture" ? deepest(spec.parts) : 0;
}

export function checkNesting(spec: Distribution): Finding[] {
  if (cutsIn(spec) <= MOST_CUTS) return [];
  const message = `\`truncated\`, \`layer\` and \`spliced\` may be nested at most ${MOST_CUTS} deep. Merge the limits into fewer calls.`;
  return [limitError([], message)];
}
