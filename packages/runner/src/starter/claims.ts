// The family that the losses support best, of those on which a loading makes sense.
import { lawOf, rankFits, type Distribution, type FitEvidence } from "@ruin/solver";
import { figure } from "./source-text";

/** Their fits end at the largest loss or at 1, whatever the tail. */
const BOUNDED_FAMILIES = ["uniform", "beta"];
/** Fewer losses cannot tell one family from another. */
const FEWEST_TO_FIT = 10;
/**
 * A tail whose index is just over 1 has a mean far beyond anything seen. A loading on that is a premium that nobody
 * would pay, and under which hardly any capital is needed.
 */
const MOST_MEAN_RATIO = 2;
/** So many losses are not all the largest by chance. */
const FEWEST_AT_A_LIMIT = 3;
const MOST_NAMED = 3;

export interface ChosenClaims {
  /** In terms of `losses` and `threshold`. */
  readonly expression: string;
  /** Sentences for a comment. */
  readonly remarks: readonly (string | false)[];
}

function objectionTo(family: string, claims: Distribution, mostMean: number): string | undefined {
  if (BOUNDED_FAMILIES.includes(family)) return "no room for a larger loss";
  const { mean } = lawOf(claims);
  if (mean === Infinity) return "an infinite mean, which no loading can price";
  return mean > mostMean ? "a mean of over twice that of the losses" : undefined;
}

function named({ family, aic }: FitEvidence): string {
  return `${family} (AIC ${aic?.toFixed(1)})`;
}

/** `losses` are over 0, and at least `above`. */
export function chooseClaims(losses: readonly number[], above?: number, limit?: number): ChosenClaims {
  const censored = limit === undefined ? undefined : losses.map((loss) => loss >= limit);
  // Losses that were cut short say little about the mean.
  const mostMean = censored?.includes(true)
    ? Infinity
    : (MOST_MEAN_RATIO * losses.reduce((sum, loss) => sum + loss)) / losses.length;
  // To censor a value at its own size because it is large would make the tail too heavy.
  const isOver = limit !== undefined && losses.some((loss) => loss > limit);
  const data = isOver ? losses.map((loss) => Math.min(loss, limit)) : losses;
  const ranked = losses.length < FEWEST_TO_FIT ? [] : rankFits({ data, above, censored });
  const passedOver = new Map<string, FitEvidence[]>();
  let best: FitEvidence | undefined;
  for (const fit of ranked) {
    if (!fit.claims) continue;
    const objection = objectionTo(fit.family, fit.claims, mostMean);
    if (objection) passedOver.set(objection, [...(passedOver.get(objection) ?? []), fit]);
    else {
      best = fit;
      break;
    }
  }
  const reasons = [...passedOver].map(([objection, fits]) => {
    const more = fits.length > MOST_NAMED ? ` and ${fits.length - MOST_NAMED} more` : "";
    return `Passed over for ${objection}: ${fits.slice(0, MOST_NAMED).map(named).join(", ")}${more}.`;
  });
  if (!best) {
    const cause = ranked.length === 0 ? "There are too few losses to fit a family" : "No family will do";
    return {
      expression: "empirical(losses)",
      remarks: [
        `${cause}, so no claim exceeds the largest one seen.`,
        ...reasons,
        "The true capital may be far higher.",
      ],
    };
  }
  const terms = [
    best.family,
    isOver ? `data: min(losses, ${limit})` : "data: losses",
    above !== undefined && "above: threshold",
    censored && `censored: losses >= ${limit}`,
  ];
  return {
    expression: `fit(${terms.filter(Boolean).join(", ")})`,
    remarks: [
      ...reasons,
      reasons.length === 0
        ? `Of all families, the losses support ${named(best)} best.`
        : `Of the rest, the losses support ${named(best)} best. The true tail may be heavier.`,
      censored ? "The claims are the whole losses, also beyond the policy limit." : signOfLimit(losses),
    ],
  };
}

/** A heap of losses at the largest, above the heaps that rounding makes. */
function signOfLimit(losses: readonly number[]): string | false {
  const largestUnder = (bound: number): number =>
    losses.reduce((most, loss) => (loss < bound ? Math.max(most, loss) : most), 0);
  const largest = largestUnder(Infinity);
  const [atLargest, atNext] = [largest, largestUnder(largest)].map(
    (size) => losses.filter((loss) => loss === size).length,
  );
  return (
    atNext > 0 &&
    atLargest >= FEWEST_AT_A_LIMIT * atNext &&
    `CHECK: ${figure(atLargest)} losses are exactly the largest. If that is a policy limit, the fit needs \`censored: losses >= ${largest}\`.`
  );
}
