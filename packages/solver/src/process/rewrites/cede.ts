import { isIndependent } from "../../laws/dependence";
import { partOf } from "../../model/claims";
import { cedesAll, treatyOf, type Treaty } from "../../model/reinsurance";
import type { RiskModel } from "../../model/risk-model";
import { streamsOf, steadyClaims } from "../claim-stream";
import { meanAndTail } from "../expected-claims";
import { netArrivals } from "../reinsurance/arrivals";
import { netPremium } from "../reinsurance/premium";

type Model = Omit<RiskModel, "capital">;

/**
 * The same risk without the setting `reinsurance`: the retained claims, and the premium less the cost of the cover.
 * The model must pass its checks; one without reinsurance is returned as it is. To vary the gross premium or claims,
 * change the gross model and net it again. A cost above a constant premium leaves a rate of 0.
 */
export function netOf<Gross extends Model>(model: Gross): Gross {
  if (!model.reinsurance) return model;
  const plain = { ...model };
  delete (plain as { reinsurance?: unknown }).reinsurance;
  const treaty = treatyOf(model);
  if (!treaty || isOutOfReach(model, treaty)) return plain;
  const premium = netPremium(plain, treaty);
  if (cedesAll(treaty))
    return { ...plain, premium, claims: { kind: "constant", x: 0 }, dependence: undefined };
  const claims = partOf(model.claims, "retained", treaty);
  return { ...plain, premium, arrivals: netArrivals(plain, treaty), claims };
}

function isOutOfReach(model: Model, treaty: Treaty): boolean {
  if (treaty.kind === "quota_share") return false;
  return streamsOf(model).every((stream) => {
    const claims = steadyClaims(stream);
    const tail = claims && meanAndTail(claims).tail;
    return tail?.kind === "bounded" && tail.max <= treaty.retention;
  });
}

/** The treaty that a net model's claims are retained under. */
export function treatyBehind(model: Pick<Model, "claims">): Treaty | undefined {
  const [{ claims }] = streamsOf(model);
  return claims.kind === "part" ? (claims.treaty as Treaty) : undefined;
}

/** Why the retained claims of a net model do not tell its future, as a clause. Only drawing the gross claims does. */
export function grossObstacle(model: Model): string | undefined {
  const { arrivals, dependence } = model;
  const hidden = "and inside the layer the retained claim does not show it";
  if (arrivals.kind === "after_claim" && arrivals.seesGross)
    return `each wait depends on the gross claim before it, ${hidden}`;
  const isChain = dependence?.kind === "serial" && !isIndependent(dependence);
  return isChain && treatyBehind(model)?.kind === "excess_of_loss"
    ? `each claim depends on the gross claim before it, ${hidden}`
    : undefined;
}
