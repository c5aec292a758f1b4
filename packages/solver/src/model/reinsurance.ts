import type { Entry, Finding, Parameter } from "../catalog/entry";
import { argumentError, limitError } from "../catalog/findings";
import type { LayerTerms, ShareTerms } from "../laws/retained/treaty";

/** A user gives one of `loading` and `cost`. */
interface Priced {
  readonly loading?: number;
  /** The initial premium for a year. */
  readonly cost?: number;
  /** What a `loading` comes to in each year, where it takes solving to know. The last goes on. Only `withCosts` sets it. */
  readonly costByYear?: readonly number[];
}

export interface QuotaShare extends ShareTerms, Priced {}

export interface ExcessOfLoss extends LayerTerms, Priced {
  readonly aggregate_deductible?: number;
  readonly reinstatements?: number;
  readonly reinstatement_premium?: number | readonly number[];
}

export interface StopLoss extends Priced {
  readonly kind: "stop_loss";
  readonly retention: number;
  readonly limit?: number;
}

export type Treaty = QuotaShare | ExcessOfLoss | StopLoss;

export type Reinsurance = { readonly kind: "none" } | Treaty;

/** In a list, each treaty takes what those before it leave, and neighbouring layers are one tower. */
export type Programme = Reinsurance | readonly Reinsurance[];

export const MOST_TREATIES = 50;
const MOST_LISTED_REINSTATEMENTS = 100;

interface Reinsured {
  readonly reinsurance?: Programme;
}

export function entriesOf({ reinsurance = [] }: Reinsured): readonly Reinsurance[] {
  return "kind" in reinsurance ? [reinsurance] : reinsurance;
}

/** A model's own treaties as they are written, those that cede nothing too. */
export function treatiesOf(model: Reinsured): Treaty[] {
  return entriesOf(model).filter((entry) => entry.kind !== "none");
}

/** The treaties in groups that look at the same incoming claim: a tower, or any other treaty alone. */
export function stagesOf<Item>(items: readonly Item[], treatyOf: (item: Item) => Treaty): Item[][] {
  const stages: Item[][] = [];
  items.forEach((item, place) => {
    const isLayer = (one: Item): boolean => treatyOf(one).kind === "excess_of_loss";
    if (place > 0 && isLayer(item) && isLayer(items[place - 1])) stages[stages.length - 1].push(item);
    else stages.push([item]);
  });
  return stages;
}

export function cedesNothing(treaty: Treaty): boolean {
  return treaty.kind === "quota_share"
    ? treaty.retained === 1
    : treaty.retention === Infinity || treaty.limit === 0;
}

/** Whether the reinsurer's part of one claim has no ceiling. */
export function isUnlimited(treaty: Treaty): boolean {
  return treaty.kind === "quota_share" || (treaty.limit ?? Infinity) === Infinity;
}

/** Whether the insurer's part of one claim has a ceiling. */
export function takesTheTail(treaty: Treaty): boolean {
  return treaty.kind === "quota_share" ? treaty.retained === 0 : isUnlimited(treaty) && !cedesNothing(treaty);
}

/** Whether what a treaty does with a claim depends on the year's earlier ones, or costs a reinstatement premium. */
export function hasYearlyTerms(treaty: Treaty): boolean {
  if (treaty.kind !== "excess_of_loss") return treaty.kind === "stop_loss";
  const { aggregate_deductible = 0, reinstatements = Infinity } = treaty;
  return aggregate_deductible > 0 || reinstatements < Infinity || chargesReinstatements(treaty);
}

export function chargesReinstatements(treaty: Treaty): boolean {
  if (treaty.kind !== "excess_of_loss" || treaty.reinstatements === 0) return false;
  return [treaty.reinstatement_premium ?? 0].flat().some((share) => share > 0);
}

function checkReinstatements(layer: ExcessOfLoss): Finding[] {
  const { reinstatements = Infinity, reinstatement_premium: premium } = layer;
  if (isUnlimited(layer) && (reinstatements < Infinity || chargesReinstatements(layer))) {
    const name = reinstatements < Infinity ? "reinstatements" : "reinstatement_premium";
    const message = `A reinstatement restores the layer's \`limit\`, and this layer has none. Give a finite \`limit\`, or leave out \`${name}\`.`;
    return [argumentError([name], message)];
  }
  if (typeof premium !== "object") return [];
  const path = ["reinstatement_premium"];
  if (premium.length > MOST_LISTED_REINSTATEMENTS)
    return [
      limitError(path, `The list has over ${MOST_LISTED_REINSTATEMENTS} premiums, which is the limit.`),
    ];
  const message =
    `A list of reinstatement premiums has one for each reinstatement, and this has ${premium.length}. ` +
    `Write \`reinstatements: ${premium.length}\`, or give one premium for all.`;
  return premium.length === reinstatements ? [] : [argumentError(path, message)];
}

const PRICES = {
  parameters: [
    {
      name: "loading",
      type: "number",
      range: { atLeast: -1 },
      doc: "The reinsurer's safety loading: its premiums are expected to be (1 + `loading`) times what it pays.",
    },
    {
      name: "cost",
      type: "number",
      range: { atLeast: 0 },
      doc: "The initial premium for a year, as quoted.",
    },
  ] satisfies Parameter[],
  alternatives: [["loading"], ["cost"]],
};

const PRICE = "Its price, by a `loading` or a quoted `cost`, comes off the premium continuously.";

function edgeOfLayer(name: "retention" | "limit", doc: string): Parameter {
  const range = { atLeast: 0, infinite: true };
  return { name, type: "number", range, doc, ...(name === "limit" && { optional: true }) };
}

const excessOfLoss: Entry<ExcessOfLoss> = {
  name: "excess_of_loss",
  category: "reinsurance",
  doc:
    "Of each claim `X`, the layer has `min(max(X - retention, 0), limit)`. The reinsurer pays that, within the yearly terms. " +
    `Neighbouring layers in a list are one tower. ${PRICE}`,
  example: "excess_of_loss(retention: 2, loading: 40%)",
  alternatives: PRICES.alternatives,
  parameters: [
    edgeOfLayer("retention", "The size of claim at which the layer starts."),
    edgeOfLayer(
      "limit",
      "The width of the layer: the most that the reinsurer pays of one claim. Infinite by default.",
    ),
    ...PRICES.parameters,
    {
      name: "aggregate_deductible",
      type: "number",
      range: { atLeast: 0 },
      optional: true,
      doc: "In each year, the insurer bears this much of the layer's claims first. The default is 0.",
    },
    {
      name: "reinstatements",
      type: "integer",
      range: { atLeast: 0, infinite: true },
      optional: true,
      doc: "In each year, the layer pays at most (`reinstatements` + 1) times its `limit`. Unlimited by default.",
    },
    {
      name: "reinstatement_premium",
      type: { oneOrListOf: "number" },
      range: { atLeast: 0 },
      optional: true,
      doc:
        "The share of the initial premium that reinstating a whole `limit` costs, such as `100%`, or a list with one for " +
        "each reinstatement. It is paid at once, in proportion to the recovery. The default is 0.",
    },
  ],
  check: checkReinstatements,
};

export const REINSURANCES: readonly Entry<Reinsurance>[] = [
  {
    name: "none",
    category: "reinsurance",
    doc: "The insurer pays every claim in full.",
    example: "none",
    parameters: [],
  },
  {
    name: "quota_share",
    category: "reinsurance",
    doc: `The insurer pays the share \`retained\` of every claim. ${PRICE}`,
    example: "quota_share(retained: 80%, loading: 30%)",
    alternatives: PRICES.alternatives,
    parameters: [
      {
        name: "retained",
        type: "number",
        range: { atLeast: 0, atMost: 1 },
        doc: "The share of each claim that the insurer keeps.",
      },
      ...PRICES.parameters,
    ],
  },
  excessOfLoss,
  {
    name: "stop_loss",
    category: "reinsurance",
    doc: `The reinsurer pays what each year's claims have above \`retention\`, up to \`limit\`, as they fall due. ${PRICE}`,
    example: "stop_loss(retention: 15, limit: 10, loading: 50%)",
    alternatives: PRICES.alternatives,
    parameters: [
      edgeOfLayer("retention", "The total of a year's claims above which the reinsurer pays."),
      edgeOfLayer("limit", "The most that the reinsurer pays in a year. Infinite by default."),
      ...PRICES.parameters,
    ],
  },
];
