import { noValue, type Estimate } from "../../answers/answer";
import { formatNumber } from "../../numerics/format";
import { LIMITED_BY_ROUNDING } from "../../numerics/refinement";
import type { Algorithm, Evaluation } from "./algorithm";

/** A value is worth showing while rounding is under this share of it. */
const TWO_DIGITS = 0.01;

export function hasDigits(value: number, noise: number): boolean {
  return noise <= TWO_DIGITS * value && value <= 1 + noise;
}

function adviceFor({ instability }: Algorithm): string {
  return instability
    ? `, because ${instability}. The method lattice is stable.`
    : ". The method lattice keeps the digits of small probabilities.";
}

/** No value, because rounding has taken too much of it. */
export function lostToRounding(algorithm: Algorithm, noise: number): Estimate {
  const extent =
    noise < 1
      ? `left an error of up to ${formatNumber(noise, 2)}, too much for this probability`
      : "taken all the digits";
  return noValue(`Rounding has ${extent}${adviceFor(algorithm)}`);
}

export function limitedByRounding(algorithm: Algorithm): string {
  return LIMITED_BY_ROUNDING + adviceFor(algorithm);
}

export const LIMITED_BY_TRUNCATION = "The truncation allows no better accuracy. Lower it, or leave it out.";

/** For a row that has no error to show it in. */
export function truncationNotes({ truncation }: Evaluation): string[] {
  return truncation
    ? [`The truncation lowers the probability of ruin by at most ${formatNumber(truncation)}.`]
    : [];
}
