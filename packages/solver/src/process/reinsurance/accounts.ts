// A model's programmes, worked through from its innermost lines: what is retained, what is paid for, and what each treaty sees.
import { plainArrivals } from "../../model/arrivals";
import type { LineClaims } from "../../model/claims";
import {
  cedesNothing,
  chargesReinstatements,
  hasYearlyTerms,
  stagesOf,
  treatiesOf,
  type Treaty,
} from "../../model/reinsurance";
import { asPriced, type GrossModel, type RiskModel } from "../../model/risk-model";
import { claimTermsOf, type Cover } from "../covers";
import type { NetPremium, Price } from "../process";
import { cededStream } from "./arrivals";
import { isOutOfReach, joinedTerms, loweredBy, retainedLine } from "./per-claim";
import { quotedPrice } from "./premium";

/** A treaty as it is written, with the claims that come to it. */
export interface Placement {
  readonly treaty: Treaty;
  /** Those of the line that holds it, from the outside in. */
  readonly names: readonly string[];
  /** Its lines, net of all earlier treaties but the `covers`. */
  readonly incoming: readonly LineClaims[];
  /** Its part of each claim, in those of the lines that can reach it. None for a stop loss. */
  readonly ceded: readonly LineClaims[];
  /** Those that come before its stage, on the `incoming` lines, and the placements that they stand for. */
  readonly covers: readonly Cover[];
  readonly after: readonly Placement[];
  /** It is `idle` if it can cede nothing, folded into the claims if it is `perClaim`, and otherwise a `cover`. */
  readonly role: "idle" | "perClaim" | "cover";
}

/** A model's lines at all depths, with the premiums that it receives and the initial premiums that it pays. */
export interface Accounts extends Omit<NetPremium, "kind"> {
  /** Net of all treaties but the `covers`. */
  readonly retained: readonly LineClaims[];
  readonly covers: readonly Cover[];
  /** The placement of each of the `covers`. */
  readonly followed: readonly Placement[];
  /** Every treaty: those of the lines first, and then the model's own as they are written. */
  readonly placements: readonly Placement[];
}

/** A model without lines counts as its own only line. Premiums may be left out, and `paid` lacks any cover that `isUnpriced`. */
export function accountsOf(model: RiskModel): Accounts {
  const [own, priced] = [ownAccountsOf(model), asPriced(model)];
  const { received, paid } = priced === model ? own : ownAccountsOf(priced);
  return { ...own, received, paid };
}

function ownAccountsOf(model: RiskModel, names: readonly string[] = []): Accounts {
  const parts = model.lines?.map((line) => ownAccountsOf(line, [...names, line.name])) ?? [];
  const gross = grossLinesOf(model, names);
  const { premium } = model;
  const priced = premium?.kind === "loading" ? gross : gross.slice(0, 1);
  let first = 0;
  const ofLines: Accounts = {
    received: premium
      ? priced.map(({ arrivals, claims }): Price => ({ premium, arrivals, claims }))
      : parts.flatMap((part) => part.received),
    paid: parts.flatMap((part) => part.paid),
    retained: model.lines ? parts.flatMap((part) => part.retained) : gross,
    covers: parts.flatMap(({ covers, retained }) => {
      const offset = (first += retained.length) - retained.length;
      return covers.map((cover) => ({ ...cover, lines: cover.lines.map((place) => place + offset) }));
    }),
    followed: parts.flatMap((part) => part.followed),
    placements: parts.flatMap((part) => part.placements),
  };
  return stagesOf(treatiesOf(model), (treaty) => treaty).reduce(
    (accounts, stage) => afterStage(accounts, stage, gross, names),
    ofLines,
  );
}

function afterStage(
  before: Accounts,
  stage: readonly Treaty[],
  gross: readonly LineClaims[],
  names: readonly string[],
): Accounts {
  const { retained: incoming, covers, followed: after } = before;
  const placements = stage.map((treaty): Placement => {
    const terms = claimTermsOf(treaty);
    // The waits of `after_claim` follow the gross claims, whose threshold an earlier treaty may have moved.
    const parts = incoming.flatMap((line, place) =>
      isOutOfReach(line, terms)
        ? []
        : [{ ...line, ...cededStream({ ...line, arrivals: gross[place].arrivals }, terms) }],
    );
    const isIdle = cedesNothing(treaty) || parts.length === 0;
    const role = isIdle ? "idle" : covers.length > 0 || hasYearlyTerms(treaty) ? "cover" : "perClaim";
    return { treaty, names, incoming, ceded: treaty.kind === "stop_loss" ? [] : parts, covers, after, role };
  });
  const perClaim = joinedTerms(
    placements.filter(({ role }) => role === "perClaim").map(({ treaty }) => claimTermsOf(treaty)),
  );
  const heightOf = ({ treaty }: Placement): number => (treaty.kind === "quota_share" ? 0 : treaty.retention);
  const followed = placements
    .filter(({ role }) => role === "cover")
    .sort((a, b) => heightOf(b) - heightOf(a));
  const lines = incoming.map((_, place) => place);
  return {
    received: before.received,
    paid: [...before.paid, ...placements.flatMap(pricesOf)],
    retained: incoming.map((line, place) => retainedLine(line, perClaim, gross[place].arrivals)),
    covers: [...covers, ...followed.map(({ treaty }) => coverOf(loweredBy(perClaim, treaty), lines))],
    followed: [...after, ...followed],
    placements: [...before.placements, ...placements],
  };
}

/** The initial premium of each year, where it is quoted or has been worked out. */
export function initialPremiumsOf({ cost, costByYear }: Treaty): readonly number[] | undefined {
  return costByYear ?? (cost === undefined ? undefined : [cost]);
}

/** Whether its price has still to be found from the law of a year's total. */
export function isUnpriced({ treaty, role }: Placement): boolean {
  return role === "cover" && !initialPremiumsOf(treaty);
}

function pricesOf({ treaty, role, ceded }: Placement): Price[] {
  const quoted = initialPremiumsOf(treaty);
  if (quoted) return [quotedPrice(quoted)];
  const premium = { kind: "loading", x: treaty.loading as number } as const;
  return role === "perClaim" ? ceded.map(({ arrivals, claims }) => ({ premium, arrivals, claims })) : [];
}

/** Its price is left behind, so that totals which differ only in that are seen to be the same. */
function coverOf(priced: Treaty, lines: readonly number[]): Cover {
  const treaty = { ...priced, loading: undefined, cost: undefined, costByYear: undefined };
  const initialPremiums = chargesReinstatements(treaty) ? initialPremiumsOf(priced) : undefined;
  return { treaty, lines, ...(initialPremiums && { initialPremiums }) };
}

/** The model with the initial premiums that `costs` has for its `placements`, in their order. */
export function withCosts(model: RiskModel, costs: readonly (readonly number[] | undefined)[]): RiskModel {
  let next = 0;
  const priced = <Model extends RiskModel>(part: Model): Model => {
    const lines = part.lines?.map(priced);
    const reinsurance = treatiesOf(part).map((treaty) => {
      const costByYear = costs[next++];
      return costByYear ? { ...treaty, costByYear } : treaty;
    });
    return { ...part, ...(lines && { lines }), ...(reinsurance.length > 0 && { reinsurance }) };
  };
  return priced(model);
}

/** The lines of a model at all depths, before any reinsurance. */
export function grossLinesOf(model: RiskModel, names: readonly string[] = []): LineClaims[] {
  return (
    model.lines?.flatMap((line) => grossLinesOf(line, [...names, line.name])) ?? [
      lineOf(model as GrossModel, names),
    ]
  );
}

function lineOf({ arrivals, claims, dependence }: GrossModel, names: readonly string[]): LineClaims {
  return { names, arrivals: plainArrivals(arrivals), claims, dependence };
}
