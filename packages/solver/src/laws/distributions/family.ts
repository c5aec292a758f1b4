import type { Entry, Finding, Spec } from "../../catalog/entry";
import { argumentError, rangeError } from "../../catalog/findings";
import { positive } from "../../catalog/parameters";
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

/** The other way to give a family of two parameters. */
export interface ByMoments {
  readonly mean: number;
  readonly sd: number;
}

export const MOMENTS = [
  positive("mean", "The expected size."),
  positive("sd", "The standard deviation of the size."),
];

/** Further apart than this, a mean and a standard deviation leave the shape too few digits. */
const MOST_APART = 1e5;

export function checkMoments(name: string, { mean, sd }: Partial<ByMoments>): Finding[] {
  if (mean === undefined || sd === undefined || Math.abs(Math.log(sd / mean)) <= Math.log(MOST_APART))
    return [];
  const message = `The \`sd\` of \`${name}\` must be within a factor of 100,000 of its \`mean\`.`;
  return [rangeError(["sd"], sd < mean ? `${message} For a single size, use \`constant\`.` : message)];
}
