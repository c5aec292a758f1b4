// Where resamples are known to give too narrow a range. docs/uncertainty.md has the measurements behind these limits.
import { lawOf, type Empirical, type Fit } from "../laws/distributions";
import { observedSizes } from "../laws/distributions/empirical";
import type { LineClaims } from "../model/claims";
import { isCountFit } from "../model/fitted-counts";
import type { RiskModel } from "../model/risk-model";
import { claimsAt, streamsOf } from "./claim-stream";
import { dataDistributionsIn, fitted, withFitsResolved } from "./from-data";
import { accountsOf } from "./reinsurance/accounts";

/** Of the sum of the squared claims. Samples from a light tail mostly stay under it, and those from a heavy one hardly ever. */
const MOST_SHARE_OF_LARGEST = 0.04;
const FEWEST_FITTED = 100;

const UNSEEN_TAIL =
  "The range is likely too narrow, and understates the risk: the largest claims weigh heavily, and no resample of `empirical` has a larger one. Fit the tail.";
const EVENT_TABLE =
  "The range treats the table of events as a sample of observed claims. It says nothing of the model that made the table.";
const FITTED_COUNTS =
  "The range is likely too narrow: resampling claims does not show how little a few years say of the spread of the counts.";
const FAMILY_TAKEN = "The range takes the fitted family as right. Another family may lie far outside it.";

function leavesOf(model: RiskModel): RiskModel[] {
  return model.lines?.flatMap(leavesOf) ?? [model];
}

/** Whether the largest claim that the insurer keeps, out of `count`, is too large a part of their variance. */
function leansOnLargest(retained: LineClaims, count: number): boolean {
  return streamsOf(retained).some((stream) => {
    const { tail, mean, variance } = lawOf(claimsAt(stream, 0));
    return tail.kind === "bounded" && tail.max ** 2 > MOST_SHARE_OF_LARGEST * count * (variance + mean ** 2);
  });
}

function doubtsOnSamples(samples: readonly Empirical[], retained: LineClaims): string[] {
  if (samples.some(({ weights }) => weights)) return [EVENT_TABLE];
  const count = samples.reduce((all, sample) => all + observedSizes(sample).length, 0);
  return count > 0 && leansOnLargest(retained, count) ? [UNSEEN_TAIL] : [];
}

function doubtsOnFit(fit: Fit): string[] {
  const { used, censored } = fitted(fit);
  const count = used.length - censored;
  const few = `The range may be too narrow, since a fit rests on only ${count} known sizes.`;
  return [FAMILY_TAKEN, ...(count < FEWEST_FITTED ? [few] : [])];
}

/** What a range from the data owes its reader, for a valid model. */
export function rangeNotes(model: RiskModel): string[] {
  const { retained } = accountsOf(withFitsResolved(model));
  const notes = leavesOf(model).flatMap(({ claims, arrivals }, place) => {
    const specs = dataDistributionsIn(claims);
    const fits = specs.filter((spec) => spec.kind === "fit");
    const hasFittedSpread = !!arrivals && isCountFit(arrivals) && arrivals.family === "negative_binomial";
    return [
      ...(fits.length > 0
        ? fits.flatMap(doubtsOnFit)
        : doubtsOnSamples(specs as Empirical[], retained[place])),
      ...(hasFittedSpread ? [FITTED_COUNTS] : []),
    ];
  });
  return [...new Set(notes)];
}
