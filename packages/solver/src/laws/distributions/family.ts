import type { Entry, Finding, Spec } from "../../catalog/entry";
import { argumentError, rangeError } from "../../catalog/findings";
import { formatApart } from "../../numerics/format";
import { sum } from "../../numerics/lists";
import type { Law } from "./law";

/** The catalog entry of a distribution, with its mathematics. */
export interface Family<S extends Spec = Spec> extends Entry<S> {
  readonly category: "distribution";
  /** Cheap to call. The spec must be valid. */
  law(spec: S): Law;
}

export { nonNegative, positive, probabilityList } from "../../catalog/parameters";

/** Removes what `checkProbabilities` lets pass as rounding. */
export function normalise(probabilities: readonly number[]): number[] {
  const total = sum(probabilities);
  return probabilities.map((probability) => probability / total);
}

function checkProbabilities(name: string, probabilities: readonly number[]): Finding[] {
  const total = sum(probabilities);
  if (Math.abs(total - 1) <= 1e-9) return [];
  const message = `The numbers in \`${name}\` add up to ${formatApart(total, 1)}, but they must add up to 1.`;
  return [rangeError([name], message)];
}

/** Checks that the probabilities called `name` pair off with the list called `listName`, and add up to 1. */
export function checkWeights(
  name: string,
  probabilities: readonly number[],
  listName: string,
  list: readonly unknown[],
): Finding[] {
  if (probabilities.length === list.length) return checkProbabilities(name, probabilities);
  const lengths = `\`${name}\` has length ${probabilities.length} and \`${listName}\` has length ${list.length}`;
  return [argumentError([name], `${lengths}. They must be equally long.`)];
}
