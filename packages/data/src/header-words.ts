// What a header says about its column.

const AMOUNT_NAME =
  /paid|loss|claims|amount|cost|incurred|size|severity|value|betrag|aufwand|montant|co[uû]t|import[eo]|bedrag|bel[oø][bp]|kwota|částka|valor/i;
const NUMBERING_NAME =
  /(?<!\p{L})(?:no|nr|n[°º]|num|id|ref|reference|index|row|key|code|policy|year|date|jahr|année|rok)(?!\p{L})|number|nummer|num[eé]ro?|číslo|#/iu;
/** `Loss no` is a claim number, whereas `Paid to date` is an amount. */
const ENDS_IN_NUMBERING = /[\s_](?:no|nr|id|ref|number)\.?$/i;

/** `ClaimID` and `claim_ID` as `Claim ID`. */
export function words(name: string): string {
  return name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").replaceAll("_", " ");
}

export function namesAmounts(name: string): boolean {
  return AMOUNT_NAME.test(name);
}

export function namesOnlyAmounts(name: string): boolean {
  return namesAmounts(name) && !NUMBERING_NAME.test(words(name));
}

export function namesNumbering(name: string): boolean {
  return (namesAmounts(name) ? ENDS_IN_NUMBERING : NUMBERING_NAME).test(words(name));
}
