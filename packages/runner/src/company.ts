import { chargesReinstatements, hasYearlyTerms, treatiesOf, type RiskModel } from "@ruin/solver";

/** A model and its lines, at all depths. */
export function partsOf(model: RiskModel): RiskModel[] {
  return [model, ...(model.lines ?? []).flatMap(partsOf)];
}

/** The model without one setting, which its lines lose too. */
export function without<Model extends RiskModel>(model: Model, setting: "dependence" | "reinsurance"): Model {
  const lines = model.lines?.map((line) => without(line, setting));
  return { ...model, [setting]: undefined, ...(lines && { lines }) };
}

export function isReinsured(model: RiskModel): boolean {
  return partsOf(model).some((part) => treatiesOf(part).length > 0);
}

export function paysReinstatements(model: RiskModel): boolean {
  return partsOf(model).flatMap(treatiesOf).some(chargesReinstatements);
}

export function hasYearlyCovers(model: RiskModel): boolean {
  return partsOf(model).flatMap(treatiesOf).some(hasYearlyTerms);
}

/** Whether the price of a treaty rests on the law of a year's total, and so on more than the mean claim. */
export function isPricedOnTotal(model: RiskModel): boolean {
  return partsOf(model)
    .flatMap(treatiesOf)
    .some((treaty) => hasYearlyTerms(treaty) && treaty.cost === undefined);
}
