import { isIndependent } from "../../laws/dependence";
import { lawOf, type Distribution } from "../../laws/distributions";
import { massBetween, windowMass } from "../../laws/distributions/window";
import { justOver } from "../../laws/retained/mapped-law";
import { retainedAmount, type ClaimTerms, type LayerTerms } from "../../laws/retained/treaty";
import { claimDriven, type AfterClaim, type Arrivals, type Threshold } from "../../model/arrivals";
import { partOf, type LineClaims } from "../../model/claims";
import { TIE } from "../../numerics/common-unit";
import { steadyClaims, type ClaimStream } from "../claim-stream";
import { chancesOf, thresholdLaw } from "../threshold";

const TOO_RARE = 1e-250;

/** The same arrivals, still led by the gross claims when the model's claims are a part of those. */
export function ledByGross(arrivals: Arrivals): Arrivals {
  const driven = claimDriven(arrivals);
  return driven ? { ...driven, seesGross: true } : arrivals;
}

/** The reinsurer's part of the claims, as they arrive. */
export function cededStream({ arrivals, claims }: ClaimStream, treaty: ClaimTerms): ClaimStream {
  return { arrivals: ledByGross(arrivals), claims: partOf(claims, "ceded", treaty) };
}

/** The arrivals in terms of the retained claims. Undefined where those tell less than the gross ones. */
export function netArrivals(model: Omit<LineClaims, "names">, treaty: ClaimTerms): Arrivals | undefined {
  const arrivals = claimDriven(model.arrivals);
  if (!arrivals) return model.arrivals;
  if (arrivals.seesGross) return undefined;
  const threshold =
    treaty.kind === "excess_of_loss" && fallsInLayer(arrivals, treaty)
      ? thresholdAtAtom(model, arrivals.threshold, treaty)
      : retainedThreshold(arrivals.threshold, treaty);
  return threshold === undefined ? undefined : { ...arrivals, threshold };
}

function fallsInLayer({ threshold }: AfterClaim, { retention, limit = Infinity }: LayerTerms): boolean {
  // A threshold within rounding of the top ties with the whole layer.
  return massBetween(thresholdLaw(threshold), retention, (retention + limit) * (1 + 4 * TIE)) > 0;
}

function retainedThreshold(threshold: Threshold, treaty: ClaimTerms): Threshold {
  return typeof threshold === "number"
    ? retainedAmount(treaty, threshold)
    : { kind: "part", side: "retained", treaty, gross: threshold };
}

/**
 * Under an unlimited layer, all that a claim at the retention hides is its side of the threshold. For independent
 * claims that is a fresh toss of a coin, as is a threshold that lies either at the retention or beyond every claim.
 */
function thresholdAtAtom(
  model: Omit<LineClaims, "names">,
  threshold: Threshold,
  treaty: LayerTerms,
): Threshold | undefined {
  const { retention, limit = Infinity } = treaty;
  const claims = steadyClaims(model);
  if (!claims || limit < Infinity || !isIndependent(model.dependence)) return undefined;
  const beyondAll = 2 * retention;
  const law = thresholdLaw(threshold);
  const [under, over] = [law.cdf(retention), law.survival(retention)];
  if (over < TOO_RARE) return undefined;
  const outcomes: [weight: number, threshold: Distribution][] = [];
  if (typeof threshold !== "number" && under > TOO_RARE)
    outcomes.push([under, { kind: "truncated", distribution: threshold, below: retention }]);
  const high: Threshold =
    typeof threshold === "number"
      ? threshold
      : { kind: "truncated", distribution: threshold, above: justOver(retention) };
  const { below, above } =
    windowMass(lawOf(claims), retention, Infinity) < TOO_RARE
      ? { below: 1, above: 0 }
      : chancesOf(high, lawOf({ kind: "truncated", distribution: claims, above: retention }));
  outcomes.push(
    [over * above, { kind: "constant", x: retention }],
    [over * below, { kind: "constant", x: beyondAll }],
  );
  return {
    kind: "mixture",
    weights: outcomes.map(([weight]) => weight),
    parts: outcomes.map(([, part]) => part),
  };
}
